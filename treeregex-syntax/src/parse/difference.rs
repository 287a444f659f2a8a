//! Text that is accepted here and by the `regex` crate, with different meanings that are easy to miss.

use regex_syntax::ast;

use super::parser::{Parser, RegexDifference};
use crate::ast::{Ast, AstKind};

impl Parser<'_> {
    /// Notes a difference in the atom that starts here. `previous` is the part before it in its sequence.
    pub(super) fn note_difference(&mut self, previous: Option<&Ast>) {
        let is_repeatable =
            previous.is_some_and(|part| part.span.end == self.at && !matches!(part.kind, AstKind::Space));
        let count = || self.spaced_count().filter(|_| is_repeatable);
        self.differences.extend(self.angle_boundary().or_else(count));
    }

    fn angle_boundary(&self) -> Option<RegexDifference> {
        let boundaries = [(r"\<", "start"), (r"\>", "end")];
        let (escape, side) = boundaries.into_iter().find(|(escape, _)| self.rest().starts_with(escape))?;
        let character = escape.trim_start_matches('\\');
        Some(RegexDifference {
            span: self.at..self.at + escape.len(),
            message: format!("`{escape}` is the character `{character}` here, and in `regex` the {side} of a word"),
            hint: format!(r"write `{character}` for the character, or `\b{{{side}}}` for the {side} of a word"),
        })
    }

    /// A count without white space has been read as a repetition already.
    fn spaced_count(&self) -> Option<RegexDifference> {
        let is_in_count = |c: char| c.is_ascii_digit() || c.is_whitespace() || c == ',';
        let after = self.rest().strip_prefix('{')?.trim_start_matches(is_in_count).strip_prefix('}')?;
        let span = self.at..self.source.len() - after.len();
        let written = &self.source[span.clone()];
        ast::parse::Parser::new().parse(&format!(".{written}")).ok()?;
        let count: String = written.split_whitespace().collect();
        Some(RegexDifference {
            span,
            message: "braces with white space in them are text here, and in `regex` a count".into(),
            hint: format!(r"write `{count}` for the count, or `\{{` for the text"),
        })
    }
}
