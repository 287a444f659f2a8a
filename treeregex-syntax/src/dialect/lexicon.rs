//! The lexer of code patterns: maximal munch over names and operators, and the extent of strings and comments.

use std::ops::Range;

use treeregex_runtime::support::is_word;

/// What the prefix of a character literal is made of in any language: `b'a'`, `u8'a'`, `rf'a'`, `N'a'`.
const PREFIX_CHARACTERS: &str = "bcfrtu8en_l";
const MAX_PREFIX_LENGTH: usize = 3;
/// In any language, a prefix with one of these makes a format string, which has code between braces.
const FORMAT_PREFIXES: [char; 2] = ['f', 'F'];

/// The lexical syntax of a language. No delimiter is empty.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    /// Its operators of several characters.
    pub operators: &'static [&'static str],
    /// What opens and closes its strings. The first that fits is taken.
    pub strings: &'static [(&'static str, &'static str)],
    /// The length of a literal without escapes that starts `rest`, such as a raw string. It is asked before `strings`.
    pub literal: fn(before: &str, rest: &str) -> Option<usize>,
    /// The strings that have code in them without a prefix.
    pub interpolation: Option<Interpolation>,
    /// What starts a comment that ends with its line.
    pub line_comment: Option<&'static str>,
    /// What opens and closes another comment.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// Whether case matters only in strings.
    pub ignores_case: bool,
}

/// Code inside a string, which goes up to the next `}`.
#[derive(Clone, Copy, Debug)]
pub struct Interpolation {
    /// What opens such a string.
    pub quote: &'static str,
    /// What opens the code.
    pub opener: &'static str,
}

impl Lexicon {
    /// The length of the token that `text` starts with.
    pub(crate) fn token_length(&self, text: &str) -> usize {
        let name = text.len() - text.trim_start_matches(is_name_char).len();
        let character = text.chars().next().map_or(0, char::len_utf8);
        let operators = self.operators.iter().filter(|operator| text.starts_with(**operator));
        operators.map(|operator| operator.len()).fold(name.max(character), usize::max)
    }

    /// Whether `before` ends with something that the start of `after` would make a comment or a longer operator.
    pub fn fuses(&self, before: &str, after: &str, divisible: &[&str]) -> bool {
        let comments = self.line_comment.into_iter().chain(self.block_comment.map(|(open, _)| open));
        let operators = self.operators.iter().copied().filter(|operator| !divisible.contains(operator));
        // By maximal munch, the end of a longer operator starts no other.
        let taken = self.operators.iter().filter(|operator| before.ends_with(**operator)).map(|last| last.len()).max();
        comments.chain(operators).any(|token| {
            let mut splits = token.char_indices().skip(1).map(|(at, _)| token.split_at(at));
            splits.any(|(start, end)| before.ends_with(start) && after.starts_with(end) && Some(start.len()) >= taken)
        })
    }

    /// The length of the comment that `text` starts with, if it does.
    pub(crate) fn comment_length(&self, text: &str) -> Option<usize> {
        // A block comment may start like a line comment, as Lua's `--[[` does.
        if let Some((open, close)) = self.block_comment
            && let Some(inside) = text.strip_prefix(open)
        {
            return Some(open.len() + inside.find(close)? + close.len());
        }
        text.starts_with(self.line_comment?).then(|| text.find(['\n', '\r']).unwrap_or(text.len()))
    }

    /// The parts of the string that starts at byte `at`, if one does, without its interpolations.
    pub(crate) fn string_parts(&self, source: &str, at: usize) -> Option<Vec<Range<usize>>> {
        if let Some(length) = (self.literal)(&source[..at], &source[at..]) {
            return Some(std::iter::once(at..at + length).collect());
        }
        let &(open, close) = self.strings.iter().find(|(open, _)| source[at..].starts_with(open))?;
        let prefix = &source[source[..at].trim_end_matches(is_word).len()..at];
        // After any other word it is an apostrophe or a digit separator.
        if open == "'" && !is_literal_prefix(prefix) {
            return None;
        }
        let code_opener = match self.interpolation {
            Some(Interpolation { quote, opener }) if quote == open => Some(opener),
            _ => prefix.contains(FORMAT_PREFIXES).then_some("{"),
        };
        let mut parts = Vec::new();
        let mut part = at..at + open.len();
        while !source[part.end..].starts_with(close) {
            let rest = &source[part.end..];
            if code_opener.is_some_and(|opener| rest.starts_with(opener))
                && let Some(length @ 1..) = rest.find('}')
            {
                let brace = part.end + length;
                parts.push(std::mem::replace(&mut part, brace..brace));
            } else {
                let mut chars = rest.chars();
                chars.nth(usize::from(rest.starts_with('\\')))?;
                part.end = source.len() - chars.as_str().len();
            }
        }
        parts.push(part.start..part.end + close.len());
        Some(parts)
    }
}

/// The length of `text` up to and with the first `close` from `from` on.
pub(super) fn length_through(text: &str, from: usize, close: &str) -> Option<usize> {
    Some(from + text.get(from..)?.find(close)? + close.len())
}

fn is_literal_prefix(word: &str) -> bool {
    word.len() <= MAX_PREFIX_LENGTH && word.chars().all(|c| PREFIX_CHARACTERS.contains(c.to_ascii_lowercase()))
}

/// `$` is a letter in the names of several languages.
pub(crate) fn is_name_char(c: char) -> bool {
    is_word(c) || c == '$'
}
