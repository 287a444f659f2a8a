//! The text of a rewritten tree, with all that the check is to find in it.

use std::ops::Range;

use super::output::LINE_ENDS;
use super::unit::{PerUnit, Unit, UnitId};

/// How many characters an error shows on each side of its cause.
const EXCERPT_RADIUS: usize = 40;

#[derive(Default)]
pub struct Rendered {
    pub text: String,
    pub units: PerUnit<Unit>,
    /// The trees around and beside the changes, which must stay trees.
    pub bystanders: Vec<Moved>,
    pub removals: Vec<Moved>,
    /// The layout that replacements have kept.
    pub gaps: Vec<(UnitId, Moved)>,
    /// Where each comment starts that a replacement has moved.
    pub comments: Vec<(UnitId, usize)>,
    /// Where each line end of a template is.
    pub breaks: Vec<Option<usize>>,
    /// Where a line ends only because of a comment.
    pub forced_breaks: Vec<usize>,
    /// The first character outside ASCII that a code template wrote, and about where.
    pub first_non_ascii: Option<(usize, char)>,
}

/// Where something was in the old text, and is in the new.
pub struct Moved {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Rendered {
    /// Where, in the `old` text, the change starts that is nearest to `range`.
    pub fn origin(&self, range: &Range<usize>, old: &str) -> usize {
        let first_difference =
            || old.char_indices().zip(self.text.chars()).find(|((_, a), b)| a != b).map(|((at, _), _)| at);
        self.nearest_change(range).map(|(_, origin)| origin).or_else(first_difference).unwrap_or(0)
    }

    /// The new text of the change that is nearest to `range`, and where that is in the old text.
    fn nearest_change(&self, range: &Range<usize>) -> Option<(Range<usize>, usize)> {
        let units =
            self.units.iter().filter(|unit| !unit.is_unchanged).map(|unit| (unit.range.clone(), unit.origin.start));
        let changes = units.chain(self.removals.iter().map(|removal| (removal.new.clone(), removal.old.start)));
        changes.min_by_key(|(change, _)| {
            change.start.saturating_sub(range.end).max(range.start.saturating_sub(change.end))
        })
    }

    /// The part of a line that shows the cause of `error`, which may start many lines before that.
    pub fn line_at(&self, error: &Range<usize>) -> &str {
        let change = self.nearest_change(error).map(|(change, _)| error.start.max(change.start).min(change.end));
        let line = change.map(|offset| self.line_around(self.text.floor_char_boundary(offset)));
        line.filter(|line| !line.is_empty()).unwrap_or_else(|| self.line_around(error.start))
    }

    fn line_around(&self, offset: usize) -> &str {
        let (before, after) = self.text.split_at(offset);
        let length = |chars: &mut dyn Iterator<Item = char>| {
            chars.take_while(|c| !LINE_ENDS.contains(c)).take(EXCERPT_RADIUS).map(char::len_utf8).sum::<usize>()
        };
        self.text[offset - length(&mut before.chars().rev())..offset + length(&mut after.chars())].trim()
    }

    /// `range`, cut to the text. Blanks that were written may have been taken back.
    pub fn clamp(&self, range: &Range<usize>) -> Range<usize> {
        let end = self.text.floor_char_boundary(range.end);
        self.text.floor_char_boundary(range.start).min(end)..end
    }
}
