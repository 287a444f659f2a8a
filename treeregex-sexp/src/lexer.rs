//! The tokens of S-expressions: those of Scheme, with the spellings of Guile, Racket and Common Lisp that do not conflict.

use treeregex_runtime::Kind;
use treeregex_runtime::support::is_space;

use crate::error::ReadErrorKind;
use crate::kind::{CHARACTER, QUOTED_SYMBOL, STRING};

/// Longer ones come first.
const QUOTE_MARKS: [&str; 8] = ["#,@", ",@", "#'", "#`", "#,", "'", "`", ","];

/// What follows `#!` in a directive to the reader, which is no form.
const DIRECTIVES: [&str; 6] =
    ["r6rs", "r7rs", "fold-case", "no-fold-case", "curly-infix", "curly-infix-and-bracket-lists"];

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// White space.
    Space,
    /// A whole comment. One that starts with `;` stops before its line end.
    Comment,
    /// `#;`, which makes a comment of the next form.
    FormComment,
    /// `(`, `[`, or the start of a vector, such as `#(` and `#u8(`.
    Open(Bracket),
    /// `)` or `]`.
    Close(Bracket),
    /// `'`, or another mark that makes one form with the next.
    Quote,
    /// A leaf of this kind.
    Atom(Kind<'static>),
}

/// A pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `(` and `)`
    Round,
    /// `[` and `]`
    Square,
}

/// Splits one text into tokens.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'s> {
    source: &'s str,
    /// Once a search for `!#` has failed, later ones would too, and would not be linear.
    lacks_script_end: bool,
}

impl<'s> Lexer<'s> {
    /// A lexer for `source`, which is to be read from left to right.
    pub fn new(source: &'s str) -> Self {
        Lexer { source, lacks_script_end: false }
    }

    /// The token that starts at byte `at`, which is before the end, and its length.
    ///
    /// # Errors
    /// If the token does not end.
    pub fn token(&mut self, at: usize) -> Result<(Token, usize), ReadErrorKind> {
        let text = &self.source[at..];
        let first = text.chars().next().expect("a token starts before the end");
        if let Some(mark) = QUOTE_MARKS.iter().find(|mark| text.starts_with(**mark)) {
            return Ok((Token::Quote, mark.len()));
        }
        Ok(match first {
            '(' => (Token::Open(Bracket::Round), 1),
            '[' => (Token::Open(Bracket::Square), 1),
            ')' => (Token::Close(Bracket::Round), 1),
            ']' => (Token::Close(Bracket::Square), 1),
            ';' => (Token::Comment, line_length(text)),
            '"' => string(text, 0)?,
            '#' => self.after_hash(text)?,
            _ if is_space(first) => (Token::Space, text.len() - text.trim_start_matches(is_space).len()),
            _ => symbol(text)?,
        })
    }

    fn after_hash(&mut self, text: &str) -> Result<(Token, usize), ReadErrorKind> {
        Ok(match text.as_bytes().get(1) {
            Some(b';') => (Token::FormComment, "#;".len()),
            Some(b'|') => (Token::Comment, block_comment_length(text).ok_or(ReadErrorKind::UnclosedComment)?),
            Some(b'!') => self.after_bang(text),
            Some(b'\\') => (Token::Atom(CHARACTER), character_length(text).ok_or(ReadErrorKind::Incomplete)?),
            Some(b'{') => {
                let end = end_of(text, "#{".len(), "}#").ok_or(ReadErrorKind::UnclosedSymbol)?;
                (Token::Atom(QUOTED_SYMBOL), end)
            }
            _ => {
                let length = word_length(text);
                match text.as_bytes().get(length) {
                    Some(b'(') if is_prefix(&text[1..length]) => (Token::Open(Bracket::Round), length + 1),
                    Some(b'[') if is_prefix(&text[1..length]) => (Token::Open(Bracket::Square), length + 1),
                    Some(b'"') if is_prefix(&text[1..length]) => string(text, length)?,
                    _ => symbol(text)?,
                }
            }
        })
    }

    /// A directive, an atom such as `#!eof`, or the head of a script: up to Guile's `!#`, or else one line.
    fn after_bang(&mut self, text: &str) -> (Token, usize) {
        let rest = &text["#!".len()..];
        if rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let length = word_length(text);
            let is_directive = DIRECTIVES.contains(&&text["#!".len()..length]);
            return (if is_directive { Token::Comment } else { Token::Atom(Kind::default()) }, length);
        }
        let inside = if self.lacks_script_end { None } else { rest.find("!#") };
        self.lacks_script_end = inside.is_none();
        (Token::Comment, inside.map_or_else(|| line_length(text), |inside| "#!".len() + inside + "!#".len()))
    }
}

/// Whether `c` ends an atom.
pub fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | '[' | ']' | '"' | ';') || is_space(c)
}

/// Whether nothing may follow this comment on its line.
pub fn is_line_comment(comment: &str) -> bool {
    comment.starts_with(';') || comment.strip_prefix("#!").is_some_and(|rest| !rest.ends_with("!#"))
}

fn word_length(text: &str) -> usize {
    text.find(is_delimiter).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// Whether `#word` belongs to a bracket or string right after it, as in `#u8(`, `#2f64@1@1(` and `#rx"`.
fn is_prefix(word: &str) -> bool {
    let is_boolean = ["t", "f", "true", "false", "nil"].iter().any(|name| word.eq_ignore_ascii_case(name));
    let is_shape = |c: char| c.is_ascii_alphanumeric() || matches!(c, '@' | ':' | '-');
    !is_boolean && !word.starts_with([':', '-']) && word.chars().all(is_shape)
}

/// The end of the first `closer` from byte `from` on that no backslash escapes.
fn end_of(text: &str, from: usize, closer: &str) -> Option<usize> {
    let mut at = from;
    loop {
        match text.as_bytes().get(at..)? {
            [b'\\', ..] => at += 2,
            rest if rest.starts_with(closer.as_bytes()) => return Some(at + closer.len()),
            _ => at += 1,
        }
    }
}

/// The string whose quote is at byte `quote`.
fn string(text: &str, quote: usize) -> Result<(Token, usize), ReadErrorKind> {
    Ok((Token::Atom(STRING), end_of(text, quote + 1, "\"").ok_or(ReadErrorKind::UnclosedString)?))
}

/// A bar quotes at the start, or after a package or keyword prefix. Elsewhere it is a letter, as in Guile.
fn symbol(text: &str) -> Result<(Token, usize), ReadErrorKind> {
    let word = &text[..word_length(text)];
    let bar = word.find('|').filter(|&bar| bar == 0 || word[..bar].ends_with(':'));
    let Some(bar) = bar else { return Ok((Token::Atom(Kind::default()), word.len())) };
    let end = end_of(text, bar + 1, "|").ok_or(ReadErrorKind::UnclosedSymbol)?;
    Ok((Token::Atom(QUOTED_SYMBOL), end + word_length(&text[end..])))
}

fn character_length(text: &str) -> Option<usize> {
    let name = &text[r"#\".len()..];
    let first = name.chars().next()?;
    Some(r"#\".len() + if is_delimiter(first) { first.len_utf8() } else { word_length(name) })
}

fn block_comment_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut at = 0;
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"#|" => (depth, at) = (depth + 1, at + 2),
            b"|#" if depth == 1 => return Some(at + 2),
            b"|#" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}
