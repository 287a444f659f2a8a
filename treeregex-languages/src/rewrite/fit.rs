//! Whether each capture and replacement came back from the parser as one piece.

use std::ops::Range;

use treeregex_runtime::support::{Role, UNPARSED};

use super::comments::Comments;
use super::output::LINE_ENDS;
use super::removal::is_statement;
use super::render::{Rendered, Unit};
use super::shape::Shape;
use crate::Source;
use crate::grammars::Family;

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

pub struct Judge<'a> {
    pub(super) text: &'a str,
    rendered: &'a Rendered,
    pub(super) family: Family,
    pub(super) shape: Shape<'a>,
    comments: Comments<'a>,
    pub new_errors: Vec<Range<usize>>,
}

fn touch(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start <= b.end && b.start <= a.end
}

/// Whether one of `sorted`, which do not overlap, touches `range`.
fn any_touches(sorted: &[Range<usize>], range: &Range<usize>) -> bool {
    sorted.get(sorted.partition_point(|own| own.end < range.start)).is_some_and(|own| touch(own, range))
}

/// The errors of `new`, without those that can be old ones.
fn new_errors(old: &Source, new: &Source, rendered: &Rendered) -> Vec<Range<usize>> {
    let [before, mut after] =
        [old, new].map(|source| source.faults.iter().map(|fault| fault.range.clone()).collect::<Vec<_>>());
    let clean = rendered.units.iter().filter(|unit| unit.outer.is_none() && !any_touches(&before, &unit.origin));
    let clean: Vec<_> = clean.map(|unit| unit.range.clone()).collect();
    let has_more = after.len() > before.len();
    let old_texts: std::collections::HashSet<_> = before.iter().map(|range| &old.text()[range.clone()]).collect();
    let all = after.clone();
    after.retain(|range| any_touches(&clean, range) || (has_more && !old_texts.contains(&new.text()[range.clone()])));
    if has_more && after.is_empty() { all } else { after }
}

impl<'a> Judge<'a> {
    pub fn new(old: &Source, new: &'a Source, rendered: &'a Rendered) -> Self {
        let (text, root) = (new.text(), new.tree.node());
        let shape = if rendered.units.is_empty() { Shape::default() } else { Shape::of(root) };
        let (family, comments) = (old.language.family, Comments::of(root, text));
        Judge { text, rendered, family, shape, comments, new_errors: new_errors(old, new, rendered) }
    }

    pub fn quoted_breaks(&self) -> Vec<usize> {
        (0..self.rendered.breaks.len()).filter(|&number| self.shape.is_quoted(self.rendered.breaks[number])).collect()
    }

    pub fn fits(&self) -> Vec<Fit> {
        let units = &self.rendered.units;
        let mut fits: Vec<_> = units.iter().map(|unit| self.fit(unit)).collect();
        // The parser may overlook such a line end, but Python does not.
        for &at in self.shape.bare_breaks.iter().filter(|_| self.family == Family::Python) {
            let last = units.partition_point(|unit| unit.range.start <= at).checked_sub(1);
            let inner = std::iter::successors(last, |&index| units[index].outer)
                .find(|&index| units[index].range.contains(&at));
            if let Some(index) =
                inner.filter(|&index| fits[index] == Fit::Whole && self.takes_parentheses(&units[index]))
            {
                fits[index] = Fit::Split;
            }
        }
        fits
    }

    fn takes_parentheses(&self, unit: &Unit) -> bool {
        self.family != Family::Data && !unit.kind.as_deref().is_some_and(|kind| is_statement(kind) || kind == UNPARSED)
    }

    /// The tokens of a unit, inside its parentheses.
    fn tokens(&self, unit: &Unit) -> Range<usize> {
        let (edge, end) = (usize::from(unit.has_parentheses), unit.range.end.min(self.text.len()));
        self.comments.trim((unit.range.start + edge).min(end - edge)..end - edge)
    }

    fn fit(&self, unit: &Unit) -> Fit {
        let tokens = self.tokens(unit);
        if self.family == Family::Data || tokens.is_empty() || self.shape.is_quoted(tokens.start) {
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
        let Some(index) = self.shape.exactly(&unit.range) else { return Fit::Split };
        let (node, has_error) = (self.shape.entries[index].node, any_touches(&self.new_errors, tokens));
        match Role::of(node) {
            Role::Arguments if self.text[..unit.range.start].trim_end_matches([' ', '\t']).ends_with(LINE_ENDS) => {
                Fit::Called
            }
            _ if has_error || node.kind() == Some("ERROR") => Fit::Split,
            Role::Arguments | Role::Tokens => Fit::Split,
            _ => Fit::Whole,
        }
    }

    fn fit_alone(&self, unit: &Unit, tokens: &Range<usize>) -> Fit {
        // A statement takes the `;` after it.
        let rest = self.text[tokens.end..].trim_start();
        let with_semicolon =
            tokens.start..if rest.starts_with(';') { self.text.len() - rest.len() + 1 } else { tokens.end };
        let Some(first) = self.shape.first_in(&with_semicolon) else { return Fit::Split };
        // A whole body is looked at statement by statement.
        let is_body = Role::of(self.shape.entries[first].node) == Role::Statements
            && self.shape.starting_at(tokens.start).contains(&(first + 1));
        let first = first + usize::from(is_body);
        if unit.follows.is_some_and(|previous| self.are_parted(&self.rendered.units[previous], first)) {
            return Fit::Escapes;
        }
        let (mut last, parent) = (first, self.shape.parent(first).map(|parent| Role::of(parent.node)));
        let may_be_several =
            unit.kind.as_deref().is_none_or(|kind| is_statement(kind) || kind.ends_with("statement_list"));
        while let Some(next) = self.shape.after(last).filter(|&next| self.shape.entries[next].start < tokens.end) {
            let between = self.comments.trim(self.shape.entries[last].end..self.shape.entries[next].start);
            let is_sibling = self.shape.entries[next].parent == self.shape.entries[first].parent;
            match &self.text[between] {
                _ if parent == Some(Role::Tokens) => return Fit::Whole,
                "" if self.is_torn(self.shape.entries[last].end..self.shape.entries[next].start) => return Fit::Split,
                "," | ";" if is_sibling && may_be_several => {}
                "" if is_sibling && may_be_several && parent == Some(Role::Statements) => {}
                "" | ";" if may_be_several && self.is_statement_level(next) && !is_sibling => return Fit::Escapes,
                _ => return Fit::Split,
            }
            last = next;
        }
        let (end, beyond) =
            (self.shape.entries[last].end, |end: usize| self.text[end.min(tokens.end)..tokens.end].trim_start());
        let is_covered =
            end <= with_semicolon.end && (matches!(beyond(end), "" | "," | ";") || parent == Some(Role::Tokens));
        if is_covered && !self.is_misread(unit, tokens) { Fit::Whole } else { Fit::Split }
    }

    /// Whether only a comment's line end parts the tokens around `gap`.
    fn is_torn(&self, gap: Range<usize>) -> bool {
        let breaks = &self.rendered.forced_breaks;
        let is_forced = breaks.get(breaks.partition_point(|&at| at < gap.start)).is_some_and(|at| gap.contains(at));
        is_forced && !self.text[..gap.start].ends_with([';', '}'])
    }

    pub(super) fn is_statement_level(&self, index: usize) -> bool {
        self.shape.parent(index).is_some_and(|parent| Role::of(parent.node) == Role::Statements)
    }

    /// Whether the statement at `index` is no longer in one list with `previous`.
    fn are_parted(&self, previous: &Unit, index: usize) -> bool {
        let tokens = self.tokens(previous);
        let is_next = |before: usize| {
            self.text[tokens.end..self.shape.entries[index].start].trim_start().starts_with(|c| c != ',')
                || self.shape.after(before) == Some(index)
        };
        self.is_statement_level(index)
            && self.shape.first_in(&(tokens.start..self.shape.entries[index].start)).is_some_and(|before| {
                is_next(before) && self.shape.entries[before].parent != self.shape.entries[index].parent
            })
    }
}
