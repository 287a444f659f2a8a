//! What is wrong with a program, shown under its line.

use std::fmt;
use std::ops::Range;

use treeregex::{Node, PassError, PassErrorKind, sexp};
use unicode_width::UnicodeWidthChar;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// It displays as `line:column: message`, then the line, then a caret under each character at fault.
#[derive(Debug)]
pub struct Error {
    message: String,
    line: usize,
    column: usize,
    /// The line, and the bytes in it that are at fault.
    text: String,
    fault: Range<usize>,
}

impl Error {
    /// Blames a part of the source, or a tree that has been given the place of one.
    pub fn at<'t>(culprit: impl Into<Node<'t>>, message: impl Into<String>) -> Self {
        let place = culprit.into().place().expect("every pass that can fail keeps the places");
        Error::new(message.into(), place.whole_text(), place.range(), place.line(), place.column())
    }

    pub fn unreadable(source: &str, error: &sexp::ReadError) -> Self {
        Error::new(error.message(), source, error.offset()..error.offset(), error.line(), error.column())
    }

    fn new(message: String, source: &str, fault: Range<usize>, line: usize, column: usize) -> Self {
        let start = source[..fault.start].rfind(['\n', '\r']).map_or(0, |before| before + 1);
        let end = source[fault.start..].find(['\n', '\r']).map_or(source.len(), |length| fault.start + length);
        let fault = fault.start - start..fault.end.min(end) - start;
        Error { message, line, column, text: source[start..end].into(), fault }
    }
}

impl From<PassError<Error>> for Error {
    fn from(error: PassError<Error>) -> Self {
        match error.into_kind() {
            PassErrorKind::Action(error) => error,
            other => unreachable!("no pass loops or needs a check, but: {other}"),
        }
    }
}

/// A control character would move the caret, or command the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

fn width(text: &str) -> usize {
    printable(text).chars().filter_map(UnicodeWidthChar::width).sum()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Error { message, line, column, text, fault } = self;
        let indent = " ".repeat(width(&text[..fault.start]));
        let carets = "^".repeat(width(&text[fault.clone()]).max(1));
        write!(f, "{line}:{column}: {}\n    {}\n    {indent}{carets}", printable(message), printable(text))
    }
}
