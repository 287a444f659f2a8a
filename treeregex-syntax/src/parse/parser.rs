//! The state of the parser, and its steps over characters.
//!
//! Invariant: `at` is on a character boundary of `source`.

use std::collections::HashMap;

use crate::ast::{Ast, AstKind, Breaks};
use crate::chars::CharSet;
use crate::dialect::Dialect;
use crate::error::{PatternError, PatternErrorKind as Kind, Span};

pub(super) type Result<T> = std::result::Result<T, PatternError>;

#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub layout: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    Text,
    Group,
    Tree,
    Context,
    Question,
}

/// A bracket that has not been closed yet.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub bracket: Bracket,
    pub at: usize,
}

impl Bracket {
    /// Its opener and its closer.
    pub fn ends(self) -> (&'static str, &'static str) {
        match self {
            Bracket::Text => ("(", ")"),
            Bracket::Group => ("((", "))"),
            Bracket::Tree => ("(%", "%)"),
            Bracket::Context => ("(*", "*)"),
            Bracket::Question => ("(?", ")"),
        }
    }
}

/// A part of a pattern that is text, and that the `regex` crate reads as an operator.
#[derive(Clone, Debug)]
pub struct RegexDifference {
    /// Where it stands.
    pub span: Span,
    /// Both meanings.
    pub message: String,
    /// How to write each.
    pub hint: String,
}

pub(super) struct Parser<'s> {
    pub source: &'s str,
    /// The next byte.
    pub at: usize,
    pub dialect: Option<&'static Dialect>,
    pub flags: Flags,
    /// The brackets around `at`, innermost last. The limit on their number bounds the recursion.
    pub open: Vec<Open>,
    /// By text and `ignore_case`. A Unicode class is large, so one that is written again is shared.
    pub classes: HashMap<(&'s str, bool), CharSet>,
    pub breaks: Breaks,
    /// A break point that waits for a part to stand beside.
    pub last_break: Option<Span>,
    pub differences: Vec<RegexDifference>,
}

/// The length of the name that `text` starts with, or 0.
pub(crate) fn name_length(text: &str) -> usize {
    let length = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.starts_with(|c: char| c.is_ascii_digit()) { 0 } else { length }
}

impl<'s> Parser<'s> {
    pub(super) fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub(super) fn next_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    pub(super) fn error<T>(
        &self,
        kind: Kind,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Result<T> {
        Err(PatternError::new(kind, self.source, span, message, hint))
    }

    pub(super) fn ast(&self, start: usize, kind: AstKind) -> Ast {
        Ast { span: start..self.at, layout: self.flags.layout, kind }
    }
}
