//! Pattern text to [`Ast`], by recursive descent without a separate lexer.

mod atom;
mod bracket;
mod code;
mod difference;
mod parser;
mod repetition;
mod sequence;
mod sexp;

use std::collections::HashMap;

pub(crate) use self::code::Percent;
pub use self::parser::RegexDifference;
pub(crate) use self::parser::name_length;
use self::parser::{Flags, Parser, Result};
use crate::ast::{Ast, Breaks};
use crate::error::{PatternError, PatternErrorKind as Kind};
use crate::limits;
use crate::mode::{Mode, Notation};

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
    let ast = match notation.in_mode(mode) {
        Notation::Tree => parser.alternatives()?,
        Notation::Code => parser.code(None, 0)?,
        Notation::Sexp => parser.sexp()?,
    };
    // The error points at the innermost part that is too large.
    let mut largest = &ast;
    while let Some(part) = largest.parts().iter().find(|part| part.size() > limits::SIZE) {
        largest = part;
    }
    if largest.size() > limits::SIZE {
        return Err(too_large(largest.span.clone(), "parts once its counts are written out"));
    }
    Ok(Parsed { ast, breaks: parser.breaks, differences: parser.differences })
}
