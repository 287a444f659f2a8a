//! Alternation and concatenation.

use super::parser::{Bracket, Parser, Result};
use crate::ast::{Ast, AstKind, Side};
use crate::error::PatternErrorKind as Kind;

impl Parser<'_> {
    /// Reads up to the closer of the innermost bracket, or to the end.
    pub(super) fn alternatives(&mut self) -> Result<Ast> {
        let start = self.at;
        let mut alternatives = Vec::new();
        loop {
            let from = self.at;
            let mut parts = Vec::new();
            self.sequence(&mut parts)?;
            let more = self.rest().starts_with('|');
            if parts.is_empty() && (more || !alternatives.is_empty()) {
                let bar = if alternatives.is_empty() { self.at } else { from - 1 };
                let hint = r"write `\|` for the character, as in `@a \|\| @b`; for something optional write `(?:…)?`";
                return self.error(Kind::MeantAsText, bar..bar + 1, "an alternative of this `|` is empty", hint);
            }
            alternatives.push(if parts.len() == 1 { parts.remove(0) } else { self.ast(from, AstKind::Concat(parts)) });
            if !self.eat("|") {
                break;
            }
        }
        Ok(if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            self.ast(start, AstKind::Alternatives(alternatives))
        })
    }

    /// Reads up to a `|`, the closer of the innermost bracket, or the end.
    pub(super) fn sequence(&mut self, parts: &mut Vec<Ast>) -> Result<()> {
        let first = parts.len();
        loop {
            self.directives()?;
            let mut first_break = self.last_break.take();
            self.breaks
                .extend(parts.last().and_then(|last| Some(((last.span.clone(), Side::After), first_break.take()?))));
            if self.rest().is_empty() || self.rest().starts_with('|') || self.at_closer() {
                self.breaks.extend(first_break.map(|span| ((span.clone(), Side::Before), span)));
                return Ok(());
            }
            self.refuse_repetition_of_nothing()?;
            self.note_difference(parts[first..].last());
            let atom = match self.opener() {
                Some(Bracket::Text) => {
                    self.breaks.extend(first_break.map(|span| ((self.at..self.at + 1, Side::Before), span)));
                    self.text_parentheses(parts)?;
                    continue;
                }
                Some(bracket) => self.bracketed(bracket)?,
                None if self.rest().starts_with(')') => return self.unopened(),
                None => self.atom()?,
            };
            let part = self.repeated(atom)?;
            self.breaks.extend(first_break.map(|span| ((part.span.clone(), Side::Before), span)));
            parts.push(part);
        }
    }
}
