//! Comment attachment: where the comments of a match go that no capture holds.

use std::ops::Range;

use treeregex_runtime::support::is_space;

use crate::source::Source;

/// What opens a block comment in the languages that have one, for a grammar whose dialect does not say.
const USUAL_BLOCK_OPENERS: [&str; 3] = ["/*", "(*", "{-"];

/// Every comment of a source, in order.
pub struct Comments<'s> {
    source: &'s str,
    ranges: Vec<Range<usize>>,
    block_opener: Option<&'static str>,
}

/// The comments that go with one capture.
#[derive(Clone, Default)]
pub struct Attached {
    pub leading: Vec<Range<usize>>,
    pub trailing: Vec<Range<usize>>,
}

/// The comments of one match, by where they go.
pub struct CommentPlan {
    /// For each capture.
    pub attached: Vec<Attached>,
    /// Those for the front of the replacement.
    pub front: Vec<Range<usize>>,
}

impl<'s> Comments<'s> {
    pub fn of(source: &'s Source) -> Self {
        let comments = source.tree.descendants().filter(|node| node.is_comment());
        Comments {
            source: source.text(),
            ranges: comments.map(|node| node.place().expect("every tree of a source has a place").range()).collect(),
            block_opener: source.language.dialect.lexicon.block_comment.map(|(open, _)| open),
        }
    }

    /// Those in `range`, without line continuations.
    pub fn inside(&self, range: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let [first, end] = [range.start, range.end].map(|at| self.ranges.partition_point(|comment| comment.start < at));
        self.ranges[first..end.max(first)]
            .iter()
            .filter(|comment| !self.source[comment.start..].starts_with('\\'))
            .cloned()
    }

    /// `range` without the layout at its ends.
    pub fn trim(&self, mut range: Range<usize>) -> Range<usize> {
        loop {
            let before = range.clone();
            range.end = range.start + self.source[range.clone()].trim_end_matches(is_space).len();
            range.start = range.end - self.source[range.clone()].trim_start_matches(is_space).len();
            if let Ok(index) = self.ranges.binary_search_by_key(&range.start, |comment| comment.start) {
                range.start = self.ranges[index].end.min(range.end);
            }
            if let Ok(index) = self.ranges.binary_search_by_key(&range.end, |comment| comment.end) {
                range.end = self.ranges[index].start.max(range.start);
            }
            if range == before {
                return range;
            }
        }
    }

    /// Places the comments of the match at `whole`. A capture that is used twice has them the first time.
    pub fn place(&self, whole: &Range<usize>, captures: &[Option<Range<usize>>]) -> CommentPlan {
        let mut plan = CommentPlan { attached: vec![Default::default(); captures.len()], front: Vec::new() };
        let mut kept: Vec<_> =
            captures.iter().enumerate().filter_map(|(index, range)| Some((range.clone()?, Some(index)))).collect();
        kept.retain(|(range, _)| whole.start <= range.start && range.end <= whole.end);
        kept.sort_by_key(|(range, index)| (range.start, *index));
        let mut from = whole.start;
        let mut previous = None::<usize>;
        for (range, next) in kept.into_iter().chain([(whole.end..whole.end, None)]) {
            if range.start >= from {
                let tokens = self.trim(from..range.start);
                for comment in self.inside(&(from..range.start)) {
                    let after = next.filter(|_| tokens.is_empty() || comment.start >= tokens.end);
                    let before = previous.filter(|_| tokens.is_empty() || comment.end <= tokens.start);
                    match (after, before) {
                        (Some(index), _) => plan.attached[index].leading.push(comment),
                        (_, Some(index)) => plan.attached[index].trailing.push(comment),
                        _ => plan.front.push(comment),
                    }
                }
            }
            if range.end > from {
                from = range.end;
                previous = next;
            }
        }
        plan
    }

    pub fn line_comment_ends_at(&self, end: usize) -> bool {
        let found = self.ranges.binary_search_by_key(&end, |comment| comment.end).map(|index| &self.ranges[index]);
        found.is_ok_and(|range| self.ends_line(range) && !self.source[range.start..].starts_with('\\'))
    }

    /// Whether the comment at `range` runs to the end of its line.
    pub fn ends_line(&self, range: &Range<usize>) -> bool {
        let text = &self.source[range.clone()];
        // In a script, `<!--` starts a line comment.
        if text.starts_with("<!--") {
            return !text.ends_with("-->");
        }
        !self.block_opener.iter().chain(&USUAL_BLOCK_OPENERS).any(|opener| text.starts_with(opener))
    }
}
