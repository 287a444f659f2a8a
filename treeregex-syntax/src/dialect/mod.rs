//! The languages that patterns can be written for, and what must be known about their text.

mod table;

use std::ops::Range;

use treeregex_runtime::support::{UNPARSED, is_word};

pub use self::table::{ANY, DIALECTS};

/// What is known about a language without its grammar. Lists of words have spaces between them.
#[derive(Debug, PartialEq, Eq)]
pub struct Dialect {
    /// Its name, and then other names for it.
    pub names: &'static [&'static str],
    /// Its operators of several characters.
    pub operators: &'static str,
    /// What opens and closes its strings, longest first.
    pub quotes: &'static [&'static str],
    /// What starts a comment that ends with its line.
    pub line_comment: Option<&'static str>,
    /// What starts and ends another comment.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// Whether case matters only in strings.
    pub ignores_case: bool,
}

/// One line for each language: its name, and every kind that occurs in its trees.
const KINDS: &str = include_str!("kinds.txt");

impl Dialect {
    /// The language with this name or other name.
    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS.iter().find(|dialect| dialect.names.contains(&name))
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.names.first().copied().unwrap_or_default()
    }

    /// The kinds that occur in its trees, before and after rewriting.
    pub fn kinds(&self) -> impl Iterator<Item = &'static str> + Clone {
        let line = KINDS.lines().find_map(|line| line.strip_prefix(self.name())?.strip_prefix(": "));
        line.unwrap_or_default().split(' ').chain([UNPARSED])
    }

    /// The length of the token that `text` starts with.
    pub(crate) fn token_length(&self, text: &str) -> usize {
        let word = text.len() - text.trim_start_matches(is_name_char).len();
        let operators = self.operators.split(' ').filter(|operator| text.starts_with(operator)).map(str::len);
        operators.chain([word]).chain(text.chars().next().map(char::len_utf8)).max().unwrap_or(0)
    }

    /// The length of the comment that `text` starts with, if it does.
    pub(crate) fn comment_length(&self, text: &str) -> Option<usize> {
        if self.line_comment.is_some_and(|start| text.starts_with(start)) {
            return Some(text.find(['\n', '\r']).unwrap_or(text.len()));
        }
        let (start, end) = self.block_comment?;
        Some(text.strip_prefix(start)?.find(end)? + start.len() + end.len())
    }

    /// The parts of the string that starts at byte `at`, if one does, without its interpolations.
    pub(crate) fn quoted(&self, source: &str, at: usize) -> Option<Vec<Range<usize>>> {
        let quote = self.quotes.iter().find(|quote| source[at..].starts_with(**quote))?;
        // After any other word it is an apostrophe or a digit separator.
        let prefix = &source[source[..at].trim_end_matches(is_word).len()..at];
        (prefix.len() <= 3 && prefix.chars().all(|c| "bcfrtu8en_l".contains(c.to_ascii_lowercase())) || *quote != "'")
            .then_some(())?;
        let hole = match *quote {
            "`" => Some("${"),
            _ => prefix.contains(['f', 'F']).then_some("{"),
        };
        let (mut parts, mut start, mut end) = (Vec::new(), at, at + quote.len());
        while !source[end..].starts_with(quote) {
            let rest = &source[end..];
            if let Some(length) = hole.filter(|hole| rest.starts_with(hole)).and_then(|_| rest.find('}')) {
                parts.push(std::mem::replace(&mut start, end + length)..end);
                end += length;
            } else {
                let mut chars = rest.chars();
                chars.nth(usize::from(rest.starts_with('\\')))?;
                end = source.len() - chars.as_str().len();
            }
        }
        parts.push(start..end + quote.len());
        Some(parts)
    }
}

/// `$` is a letter in the names of several languages.
pub(crate) fn is_name_char(c: char) -> bool {
    is_word(c) || c == '$'
}
