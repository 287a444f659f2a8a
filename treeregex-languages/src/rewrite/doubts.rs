//! The refusals that the source alone decides: a change that rests on a tree which may be wrong, or leaves an operator bare.

use std::collections::HashSet;
use std::ops::Range;

use treeregex_runtime::support::{KindRole, is_word};
use treeregex_syntax::dialect::{Site, SpanId};

use super::error::RewriteErrorKind;
use super::original::Original;
use super::rendered::Rendered;
use super::unit::Unit;

/// The cause of the first doubt, and where in the source it is.
pub fn first(old: &Original<'_>, rendered: &Rendered) -> Option<(RewriteErrorKind, usize)> {
    // A replacement inside another may have its old text too.
    let has_old_text = |unit: &Unit| rendered.text[unit.range.clone()] == old.text[unit.origin.clone()];
    let is_changed = |unit: &&Unit| {
        let replacement = unit.outer.filter(|_| !unit.is_replacement).map_or(*unit, |outer| &rendered.units[outer]);
        !unit.is_unchanged && !has_old_text(replacement)
    };
    let changed = || rendered.units.iter().filter(is_changed);
    let matches = || {
        let replaced = changed().filter(|unit| unit.is_replacement).map(|unit| &unit.origin);
        replaced.chain(rendered.removals.iter().map(|removal| &removal.old))
    };
    let captures = || changed().filter(|unit| !unit.is_replacement).filter_map(|unit| unit.old);
    if !old.source.errors.is_empty() {
        let mut captured: Vec<_> = captures().map(|id| old.file.outline.site(id).range()).collect();
        captured.sort_by_key(|range| range.start);
        let errors = old.source.errors.iter().map(|error| error.range.clone());
        let errors: Vec<_> = errors.filter(|error| !is_deep_in_a_capture(error, &captured)).collect();
        if let Some(found) = matches().find(|found| touches_error(old, found, &errors)) {
            return Some((RewriteErrorKind::AtSyntaxError, found.start));
        }
    }
    let guesses = Guesses::of(old);
    let is_guessed = |found: &&Range<usize>| old.place(found).is_some_and(|site| guesses.decide_match(site));
    let capture = || captures().find(|id| guesses.parts.contains(id)).map(|id| old.file.outline.site(id).range().start);
    let ambiguous =
        (!guesses.parts.is_empty()).then(|| matches().find(is_guessed).map(|found| found.start).or_else(capture));
    Some((RewriteErrorKind::Ambiguous, ambiguous??))
}

/// Such an error moves with its capture, whatever it is.
fn is_deep_in_a_capture(error: &Range<usize>, captures: &[Range<usize>]) -> bool {
    let before = &captures[..captures.partition_point(|capture| capture.start < error.start)];
    before.iter().rev().any(|capture| error.end < capture.end)
}

/// An error that holds all of the statement around a match does not count.
fn touches_error(old: &Original<'_>, found: &Range<usize>, errors: &[Range<usize>]) -> bool {
    let outline = &old.file.outline;
    let tokens = outline.trim(found.clone());
    let before = outline.skip_layout_back(tokens.start);
    let start = if old.text[..before].ends_with([';', '{', '}']) { tokens.start } else { before };
    let end = if old.text[..tokens.end].ends_with([';', '}']) { tokens.end } else { outline.skip_layout(tokens.end) };
    let statement =
        old.file.place(&tokens).and_then(|place| place.ancestry().find(|&site| old.file.is_statement(site)));
    let holds_statement = |error: &Range<usize>| {
        statement.is_some_and(|site| site.id > 0 && error.start <= site.range().start && site.range().end <= error.end)
    };
    let near = &errors[errors.partition_point(|error| error.end < start)..];
    near.iter().take_while(|error| error.start <= end).any(|error| !holds_statement(error))
}

/// The nodes whose extent depends on a guess.
struct Guesses {
    /// Those that are no trees in the other reading.
    parts: HashSet<SpanId>,
    /// Those that are, but with another operator at the top.
    wholes: HashSet<SpanId>,
}

impl Guesses {
    fn of(old: &Original<'_>) -> Self {
        let mut guesses = Guesses { parts: HashSet::new(), wholes: HashSet::new() };
        for guess in (old.file.dialect.precedence.guesses)(&old.file.outline) {
            // An assignment or a conditional binds more loosely than either reading.
            let is_operation =
                |site: &Site<'_>| site.operator().is_some_and(|row| row.left.is_none_or(|left| left == row.level));
            let mut top = guess;
            while let Some(parent) =
                top.parent().filter(|parent| (top.is_left_operand() || top.is_right_operand()) && is_operation(parent))
            {
                if !guesses.parts.insert(std::mem::replace(&mut top, parent).id) {
                    break;
                }
            }
            guesses.wholes.insert(top.id);
            let is_unsure =
                |child: &Site<'_>| child.operator().is_some() || child.text().starts_with('(') || !child.is_last();
            guesses.parts.extend(guess.children().filter(is_unsure).map(|child| child.innermost().id));
        }
        guesses
    }

    fn decide_match(&self, place: Site<'_>) -> bool {
        let id = place.innermost().id;
        self.parts.contains(&id) || self.wholes.contains(&id)
    }
}

/// Where the first operand was that has been deleted.
pub fn missing_operand(old: &Original<'_>, rendered: &Rendered) -> Option<usize> {
    let is_operand = |place: Site<'_>| {
        let is_listed = place.parent().and_then(Site::operator).is_some_and(|operator| operator.tokens == [","]);
        let before = place.before();
        let word = &before[before.trim_end_matches(is_word).len()..];
        let follows_keyword = old.rewriting.same_line_keywords.contains(&word)
            && !place.is_first()
            && !place.after().starts_with(',')
            && old.file.role_around(place) != Some(KindRole::Statements);
        !is_listed && (place.is_left_operand() || place.is_right_operand() || follows_keyword)
    };
    rendered
        .removals
        .iter()
        .map(|removal| &removal.old)
        .find(|range| old.place(range).is_some_and(is_operand))
        .map(|range| range.start)
}
