//! `*`, `+`, `?` and counts, and the places where they were probably meant as text.

use super::parser::{Parser, Result};
use crate::ast::{Ast, AstKind};
use crate::error::{PatternErrorKind as Kind, Span};
use crate::form::Repetition;
use crate::limits;

/// The most bytes of a repeated part that a hint quotes.
const MAX_QUOTED: usize = 24;

impl Parser<'_> {
    /// The repetition that starts here, without a lazy mark.
    fn repetition(&self) -> Option<(Repetition, Span)> {
        let (min, max, length) = match self.rest().bytes().next().filter(|_| !self.at_closer())? {
            b'*' => (0, None, 1),
            b'+' => (1, None, 1),
            b'?' => (0, Some(1), 1),
            b'{' => count(self.rest())?,
            _ => return None,
        };
        Some((Repetition { min, max, greedy: true }, self.at..self.at + length))
    }

    fn refuse<T>(&self, kind: Kind, span: Span, what: &str, otherwise: &str) -> Result<T> {
        let operator = &self.source[span.clone()];
        self.error(
            kind,
            span,
            format!("this `{operator}` {what}"),
            format!(r"write `\{operator}` for the text{otherwise}"),
        )
    }

    pub(super) fn refuse_repetition_of_nothing(&self) -> Result<()> {
        self.repetition()
            .map_or(Ok(()), |(_, span)| self.refuse(Kind::BadRepetition, span, "has nothing to repeat", ""))
    }

    pub(super) fn refuse_repeated_parentheses(&self) -> Result<()> {
        let Some((_, span)) = self.repetition() else { return Ok(()) };
        let otherwise = format!(", or `(?:…){}` to repeat a group", &self.source[span.clone()]);
        self.refuse(Kind::MeantAsGroup, span, "follows `(` and `)`, which are text and not a group", &otherwise)
    }

    /// `atom`, with the repetition that follows it.
    pub(super) fn repeated(&mut self, atom: Ast) -> Result<Ast> {
        let Some((mut repetition, span)) = self.repetition() else { return Ok(atom) };
        let operator = &self.source[span.clone()];
        self.at = span.end;
        repetition.greedy = !self.eat("?");
        if let Some((_, second)) = self.repetition() {
            let hint = r"escape each one that is text, as in `i\+\+`; to repeat a repetition, put it in `(?:…)`";
            return self.error(Kind::BadRepetition, span.start..second.end, "two repetitions stand in a row", hint);
        }
        if repetition.min > limits::COUNT || repetition.max.is_some_and(|max| max > limits::COUNT) {
            let message = format!("a count may be at most {}", limits::COUNT);
            return self.error(Kind::TooLarge, span, message, "use `*` or `+`, and test the length of the capture");
        }
        if let Some(max) = repetition.max.filter(|&max| max < repetition.min) {
            let hint = format!("write `{{{max},{}}}`", repetition.min);
            return self.error(Kind::BadRepetition, span, "the smaller count must come first", hint);
        }
        let written = &self.source[atom.span.clone()];
        if matches!(atom.kind, AstKind::Space) {
            let what = "follows white space, which in layout mode already matches any amount";
            return self.refuse(Kind::MeantAsText, span, what, ", or remove it");
        }
        if (atom.is_tree() || written.trim().is_empty()) && self.tree_follows() {
            let repeated = if atom.is_tree() { "tree" } else { "space" };
            let shown = if written.len() > MAX_QUOTED { "…" } else { written };
            let what = format!("repeats the {repeated} before it, but looks like an operator between two trees");
            return self.refuse(Kind::MeantAsText, span, &what, &format!(", or `(?:{shown}){operator}` to repeat"));
        }
        if written == " " && matches!(operator, "+" | "*") && repetition.greedy && self.rest().starts_with(' ') {
            return self.refuse(Kind::MeantAsText, span, "repeats the space before it, but looks like an operator", "");
        }
        if repetition.max.is_none() && atom.can_be_empty() {
            let message = format!("this `{operator}` repeats something that can match nothing");
            let hint = "make the repeated part take at least one item, as `(?:a+)*` does and `(?:a*)*` does not";
            return self.error(Kind::EmptyLoop, span, message, hint);
        }
        Ok(self.ast(atom.span.start, AstKind::Repeat(repetition, Box::new(atom))))
    }
}

/// The bounds and length of the `{n}`, `{n,}` or `{n,m}` that `text` starts with.
fn count(text: &str) -> Option<(u32, Option<u32>, usize)> {
    fn number(text: &str) -> (Option<u32>, &str) {
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        // A number that overflows is past the limit on counts as well.
        ((!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX)), rest)
    }
    let (min, rest) = number(text.strip_prefix('{')?);
    let (max, rest) = rest.strip_prefix(',').map_or((min, rest), number);
    Some((min?, max, text.len() - rest.strip_prefix('}')?.len()))
}
