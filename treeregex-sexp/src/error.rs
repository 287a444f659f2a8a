//! Why text is not an S-expression.

use std::{error, fmt};

use treeregex_runtime::MAX_SIZE;
use treeregex_runtime::support::line_and_column;

/// Why text is not an S-expression, and where.
///
/// ```
/// use treeregex::sexp::{ReadErrorKind, read};
///
/// let error = read("(a\n  (b").unwrap_err();
/// assert_eq!((error.kind(), error.line(), error.column()), (ReadErrorKind::UnclosedBracket, 2, 3));
/// assert_eq!(error.to_string(), "2:3: this bracket is never closed");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ReadError {
    kind: ReadErrorKind,
    offset: usize,
    line: usize,
    column: usize,
}

/// The cause of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// A `(` or `[` is not closed.
    UnclosedBracket,
    /// A `)` or `]` closes nothing.
    UnopenedBracket,
    /// A `(` is closed by `]`, or a `[` by `)`.
    WrongBracket,
    /// A string is not closed.
    UnclosedString,
    /// A symbol that starts with `|` or `#{` is not closed.
    UnclosedSymbol,
    /// A `#|` is not closed.
    UnclosedComment,
    /// No form follows a quote mark or a `#;`, or no character a `#\`.
    Incomplete,
    /// One form was expected, and there is none.
    NoForm,
    /// One form was expected, and there is a second.
    SecondForm,
    /// The tree would be larger than [`MAX_SIZE`].
    TooLarge,
}

impl ReadError {
    #[cold]
    pub(crate) fn new(kind: ReadErrorKind, source: &str, offset: usize) -> Self {
        let (line, column) = line_and_column(source, offset);
        ReadError { kind, offset, line, column }
    }

    /// The cause.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The byte at which the fault is.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault, in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What the error displays as, without its place, for a report that draws the source itself.
    pub fn message(&self) -> String {
        self.kind.to_string()
    }
}

impl fmt::Display for ReadErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ReadErrorKind::UnclosedBracket => "this bracket is never closed",
            ReadErrorKind::UnopenedBracket => "this bracket closes nothing",
            ReadErrorKind::WrongBracket => "this bracket is not of the kind that is open",
            ReadErrorKind::UnclosedString => "this string is never closed",
            ReadErrorKind::UnclosedSymbol => "this quoted symbol is never closed",
            ReadErrorKind::UnclosedComment => "this comment is never closed",
            ReadErrorKind::Incomplete => "something must follow this",
            ReadErrorKind::NoForm => "expected a form",
            ReadErrorKind::SecondForm => "expected only one form",
            ReadErrorKind::TooLarge => return write!(f, "a tree may hold at most {MAX_SIZE} trees and bytes of text"),
        })
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.kind)
    }
}

impl fmt::Debug for ReadError {
    /// `unwrap` and `main` print this, so it is the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for ReadError {}
