//! Pattern text to [`Ast`]: sequences and alternatives.

mod atom;
mod bracket;
mod code;
mod difference;
mod repetition;

use std::collections::HashMap;

use self::bracket::{Bracket, Open};
pub(crate) use self::code::Percent;
pub use self::difference::RegexDifference;
use crate::ast::{Ast, Breaks, Node, Side};
use crate::dialect::Dialect;
use crate::{CharSet, Mode, Notation, PatternError, PatternErrorKind as Kind, Span, limits};

type Result<T> = std::result::Result<T, PatternError>;

#[derive(Clone, Copy)]
struct Flags {
    ignore_case: bool,
    layout: bool,
}

struct Parser<'s> {
    source: &'s str,
    at: usize,
    dialect: Option<&'static Dialect>,
    flags: Flags,
    open: Vec<Open>,
    /// A Unicode class is large, so one that is written again is shared.
    classes: HashMap<(&'s str, bool), CharSet>,
    breaks: Breaks,
    /// A break point that waits for a part to stand beside.
    last_break: Option<Span>,
    differences: Vec<RegexDifference>,
}

pub(crate) struct Parsed {
    pub ast: Ast,
    pub breaks: Breaks,
    pub differences: Vec<RegexDifference>,
}

pub(crate) fn parse(source: &str, notation: Notation, mode: Mode) -> Result<Parsed> {
    let flags = Flags { ignore_case: false, layout: mode != Mode::Exact || notation == Notation::Code };
    let mut parser = Parser {
        source,
        at: 0,
        dialect: mode.dialect(),
        flags,
        open: Vec::new(),
        classes: HashMap::new(),
        breaks: Breaks::new(),
        last_break: None,
        differences: Vec::new(),
    };
    let too_large = |span, what: &str| {
        let message = format!("this pattern has more than {} {what}", limits::SIZE);
        PatternError::new(Kind::TooLarge, source, span, message, "name a part of it, and refer to that by `(?&Name)`")
    };
    if source.len() > limits::SIZE {
        return Err(too_large(0..0, "bytes"));
    }
    let ast = match notation {
        Notation::Tree => parser.alternatives()?,
        Notation::Code => parser.code(None, 0)?,
    };
    let mut largest = &ast;
    while let Some(part) = largest.parts().iter().find(|part| part.size() > limits::SIZE) {
        largest = part;
    }
    if largest.size() > limits::SIZE {
        return Err(too_large(largest.span.clone(), "parts once its counts are written out"));
    }
    Ok(Parsed { ast, breaks: parser.breaks, differences: parser.differences })
}

/// The length of the name that `text` starts with, or 0.
pub(crate) fn name_length(text: &str) -> usize {
    let length = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.starts_with(|c: char| c.is_ascii_digit()) { 0 } else { length }
}

impl<'s> Parser<'s> {
    fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn next_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn error<T>(&self, kind: Kind, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Result<T> {
        Err(PatternError::new(kind, self.source, span, message, hint))
    }

    fn ast(&self, start: usize, node: Node) -> Ast {
        Ast { span: start..self.at, layout: self.flags.layout, node }
    }

    /// Reads up to the closer of the innermost bracket, or to the end.
    fn alternatives(&mut self) -> Result<Ast> {
        let start = self.at;
        let mut alternatives = Vec::new();
        loop {
            let (from, mut parts) = (self.at, Vec::new());
            self.sequence(&mut parts)?;
            let more = self.rest().starts_with('|');
            if parts.is_empty() && (more || !alternatives.is_empty()) {
                let bar = if alternatives.is_empty() { self.at } else { from - 1 };
                let hint = r"write `\|` for the character, as in `@a \|\| @b`; for something optional write `(?:…)?`";
                return self.error(Kind::MeantAsText, bar..bar + 1, "an alternative of this `|` is empty", hint);
            }
            alternatives.push(if parts.len() == 1 { parts.remove(0) } else { self.ast(from, Node::Concat(parts)) });
            if !self.eat("|") {
                break;
            }
        }
        Ok(if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            self.ast(start, Node::Alternatives(alternatives))
        })
    }

    /// Reads up to a `|`, the closer of the innermost bracket, or the end.
    fn sequence(&mut self, parts: &mut Vec<Ast>) -> Result<()> {
        let first = parts.len();
        loop {
            self.directives()?;
            let mut first_break = self.last_break.take();
            self.breaks
                .extend(parts.last().and_then(|last| Some(((last.span.clone(), Side::After), first_break.take()?))));
            if self.rest().is_empty() || self.rest().starts_with('|') || self.at_closer() {
                self.breaks.extend(first_break.map(|own| ((own.clone(), Side::Before), own)));
                return Ok(());
            }
            self.refuse_repetition_of_nothing()?;
            self.note_difference(parts[first..].last());
            let atom = match self.opener() {
                Some(Bracket::Text) => {
                    self.breaks.extend(first_break.map(|own| ((self.at..self.at + 1, Side::Before), own)));
                    self.text_parentheses(parts)?;
                    continue;
                }
                Some(bracket) => self.bracketed(bracket)?,
                None if self.rest().starts_with(')') => return self.unopened(),
                None => self.atom()?,
            };
            let part = self.repeated(atom)?;
            self.breaks.extend(first_break.map(|own| ((part.span.clone(), Side::Before), own)));
            parts.push(part);
        }
    }
}
