//! The test of a trial parse: whether each capture and replacement came back from the parser as one piece.

use std::ops::Range;

use treeregex_runtime::support::{KindRole, RoleTable, UNPARSED, is_word};
use treeregex_syntax::dialect::{Placement, Rewriting, Structure};

use super::comments::Comments;
use super::output::{BLANKS, LINE_ENDS};
use super::render::Rendered;
use super::spans::{SpanId, SpanIndex};
use super::unit::{PerUnit, Unit};
use crate::source::Source;
use crate::symbols::ERROR;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// It did, or parentheses could not help it.
    Whole,
    /// Its neighbours took parts of it.
    Split,
    /// There is a new syntax error in it or next to it.
    AtError,
    /// It has several statements, and only the first is in the body that it was put into.
    Escapes,
    /// Its parentheses were read as a call of the line before.
    Called,
}

pub struct FitChecker<'a> {
    text: &'a str,
    rendered: &'a Rendered,
    rewriting: &'static Rewriting,
    roles: &'a RoleTable,
    spans: SpanIndex<'a>,
    comments: Comments<'a>,
    pub new_errors: Vec<Range<usize>>,
}

fn touch(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start <= b.end && b.start <= a.end
}

/// Whether one of `sorted`, which do not overlap, touches `range`.
fn any_touches(sorted: &[Range<usize>], range: &Range<usize>) -> bool {
    sorted.get(sorted.partition_point(|other| other.end < range.start)).is_some_and(|next| touch(next, range))
}

/// The errors of `new`, without those that can be old ones.
fn new_errors(old: &Source, new: &Source, rendered: &Rendered) -> Vec<Range<usize>> {
    let [before, mut after] =
        [old, new].map(|source| source.errors.iter().map(|error| error.range.clone()).collect::<Vec<_>>());
    let clean = rendered.units.iter().filter(|unit| unit.outer.is_none() && !any_touches(&before, &unit.origin));
    let clean: Vec<_> = clean.map(|unit| unit.range.clone()).collect();
    let has_more = after.len() > before.len();
    let old_texts: std::collections::HashSet<_> = before.iter().map(|range| &old.text()[range.clone()]).collect();
    let all = after.clone();
    after.retain(|range| any_touches(&clean, range) || (has_more && !old_texts.contains(&new.text()[range.clone()])));
    if has_more && after.is_empty() { all } else { after }
}

impl<'a> FitChecker<'a> {
    pub fn new(old: &Source, new: &'a Source, rendered: &'a Rendered) -> Self {
        let rewriting = &old.language.dialect.rewriting;
        FitChecker {
            text: new.text(),
            rendered,
            rewriting,
            roles: &new.language.roles,
            spans: if rendered.units.is_empty() {
                SpanIndex::default()
            } else {
                SpanIndex::of(new.tree.node(), rewriting)
            },
            comments: Comments::of(new),
            new_errors: new_errors(old, new, rendered),
        }
    }

    pub fn quoted_breaks(&self) -> Vec<usize> {
        (0..self.rendered.breaks.len()).filter(|&number| self.spans.is_quoted(self.rendered.breaks[number])).collect()
    }

    pub fn fits(&self) -> PerUnit<Fit> {
        let units = &self.rendered.units;
        let mut fits = PerUnit(units.iter().map(|unit| self.fit(unit)).collect());
        // The parser may overlook such a line end, but the language does not.
        for &at in &self.spans.bare_breaks {
            if let Some(id) = units.at(at)
                && fits[id] == Fit::Whole
                && self.takes_parentheses(&units[id])
            {
                fits[id] = Fit::Split;
            }
        }
        fits
    }

    fn takes_parentheses(&self, unit: &Unit) -> bool {
        !unit.kind.as_deref().is_some_and(|kind| self.rewriting.statements.contains(kind) || kind == UNPARSED)
    }

    /// The tokens of a unit, inside its parentheses.
    fn tokens(&self, unit: &Unit) -> Range<usize> {
        let edge = usize::from(unit.has_parentheses);
        let end = unit.range.end.min(self.text.len());
        self.comments.trim((unit.range.start + edge).min(end - edge)..end - edge)
    }

    fn fit(&self, unit: &Unit) -> Fit {
        let tokens = self.tokens(unit);
        if self.rewriting.structure == Structure::Data || tokens.is_empty() || self.spans.is_quoted(tokens.start) {
            return Fit::Whole;
        }
        let fit =
            if unit.has_parentheses { self.fit_in_parentheses(unit, &tokens) } else { self.fit_alone(unit, &tokens) };
        let end = unit.range.end.min(self.text.len());
        let around = self.text[..unit.range.start.min(end)].trim_end().len()
            ..self.text.len() - self.text[end..].trim_start().len();
        match fit {
            Fit::Split | Fit::Whole if !self.takes_parentheses(unit) => Fit::Whole,
            Fit::Whole if unit.has_parentheses => Fit::Whole,
            Fit::Split | Fit::Whole if any_touches(&self.new_errors, &around) => Fit::AtError,
            other => other,
        }
    }

    fn fit_in_parentheses(&self, unit: &Unit, tokens: &Range<usize>) -> Fit {
        let Some(id) = self.spans.exactly(&unit.range) else { return Fit::Split };
        let node = self.spans[id].node;
        let has_error = any_touches(&self.new_errors, tokens);
        match self.roles.role(node) {
            Some(KindRole::Arguments)
                if self.text[..unit.range.start].trim_end_matches(BLANKS).ends_with(LINE_ENDS) =>
            {
                Fit::Called
            }
            _ if has_error || node.kind() == Some(ERROR) => Fit::Split,
            Some(KindRole::Arguments | KindRole::Tokens) => Fit::Split,
            _ => Fit::Whole,
        }
    }

    fn fit_alone(&self, unit: &Unit, tokens: &Range<usize>) -> Fit {
        // A statement takes the `;` after it.
        let rest = self.text[tokens.end..].trim_start();
        let with_semicolon =
            tokens.start..if rest.starts_with(';') { self.text.len() - rest.len() + 1 } else { tokens.end };
        let Some(first) = self.spans.first_in(&with_semicolon) else { return Fit::Split };
        // A whole body is looked at statement by statement.
        let is_body = self.roles.has_role(self.spans[first].node, KindRole::Statements);
        let first = self.spans.leading_child(first).filter(|_| is_body).unwrap_or(first);
        if unit.follows.is_some_and(|previous| self.are_parted(&self.rendered.units[previous], first)) {
            return Fit::Escapes;
        }
        let parent = self.spans.parent(first).and_then(|parent| self.roles.role(parent.node));
        let mut last = first;
        let may_be_several = unit.kind.as_deref().is_none_or(|kind| {
            self.rewriting.statements.contains(kind) || self.rewriting.statement_lists.contains(kind)
        });
        while let Some(next) = self.spans.after(last).filter(|&next| self.spans[next].start < tokens.end) {
            let between = self.comments.trim(self.spans[last].end..self.spans[next].start);
            let is_sibling = self.spans[next].parent == self.spans[first].parent;
            match &self.text[between] {
                _ if parent == Some(KindRole::Tokens) => return Fit::Whole,
                "" if self.is_torn(self.spans[last].end..self.spans[next].start) => return Fit::Split,
                "," | ";" if is_sibling && may_be_several => {}
                "" if is_sibling && may_be_several && parent == Some(KindRole::Statements) => {}
                "" | ";" if may_be_several && self.is_statement_level(next) && !is_sibling => return Fit::Escapes,
                _ => return Fit::Split,
            }
            last = next;
        }
        let end = self.spans[last].end;
        let beyond = self.text[end.min(tokens.end)..tokens.end].trim_start();
        let is_covered =
            end <= with_semicolon.end && (matches!(beyond, "" | "," | ";") || parent == Some(KindRole::Tokens));
        if is_covered && !self.is_misread(unit, tokens) { Fit::Whole } else { Fit::Split }
    }

    /// Whether `tokens` are one tree, and yet not the one that was meant.
    fn is_misread(&self, unit: &Unit, tokens: &Range<usize>) -> bool {
        if self.is_cut_off_by_comment(unit, tokens) {
            return true;
        }
        let Some(id) = self.spans.exactly(tokens) else { return false };
        let node = self.spans[id].node;
        let parent = self.spans.parent(id);
        let placement = Placement {
            node,
            parent: parent.map(|parent| parent.node),
            grandparent: parent.and_then(|parent| parent.parent).map(|id| self.spans[id].node),
            is_first: parent.is_some_and(|parent| parent.start == tokens.start),
            starts_kind: &|kind| {
                self.spans.starting_at(tokens.start).any(|id| self.spans[id].node.kind() == Some(kind))
            },
            captured_kind: unit.kind.as_deref(),
            before: &self.text[..unit.range.start],
            text: &self.text[tokens.clone()],
            after: &self.text[tokens.end..],
        };
        parent.is_some_and(|parent| (self.rewriting.needs_parentheses)(parent.node, node))
            || (self.rewriting.misreads)(&placement)
    }

    /// Whether the line end of a comment in front of `tokens` ends the statement that they were to be in.
    fn is_cut_off_by_comment(&self, unit: &Unit, tokens: &Range<usize>) -> bool {
        let before = self.text[..unit.range.start].trim_end_matches(BLANKS);
        let word = &before[before.trim_end_matches(is_word).len()..];
        let is_in_line = !before.is_empty() && !before.ends_with(['\n', '\r', '\u{feff}', ';', '{', '}', ':']);
        let starts_statement =
            || self.spans.starting_at(tokens.start).next().is_some_and(|id| self.is_statement_level(id));
        self.text[unit.range.start..tokens.start].contains(LINE_ENDS)
            && (self.rewriting.same_line_keywords.contains(&word) || (is_in_line && starts_statement()))
    }

    /// Whether only a comment's line end parts the tokens around `gap`.
    fn is_torn(&self, gap: Range<usize>) -> bool {
        let breaks = &self.rendered.forced_breaks;
        let is_forced = breaks.get(breaks.partition_point(|&at| at < gap.start)).is_some_and(|at| gap.contains(at));
        is_forced && !self.text[..gap.start].ends_with([';', '}'])
    }

    fn is_statement_level(&self, id: SpanId) -> bool {
        self.spans.parent(id).is_some_and(|parent| self.roles.has_role(parent.node, KindRole::Statements))
    }

    /// Whether the statement at `id` is no longer in one list with `previous`.
    fn are_parted(&self, previous: &Unit, id: SpanId) -> bool {
        let tokens = self.tokens(previous);
        let is_next = |before: SpanId| {
            self.text[tokens.end..self.spans[id].start].trim_start().starts_with(|c| c != ',')
                || self.spans.after(before) == Some(id)
        };
        self.is_statement_level(id)
            && self
                .spans
                .first_in(&(tokens.start..self.spans[id].start))
                .is_some_and(|before| is_next(before) && self.spans[before].parent != self.spans[id].parent)
    }
}
