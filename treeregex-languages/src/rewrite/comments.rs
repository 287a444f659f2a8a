//! Where the comments of a match go that no capture holds.

use std::ops::Range;

use treeregex_runtime::Node;
use treeregex_runtime::support::is_space;

/// Every comment of a source, in order.
pub struct Comments<'s> {
    source: &'s str,
    ranges: Vec<Range<usize>>,
}

/// The comments of one match, by where they go.
pub struct Placed {
    /// For each capture, those before it and those after it.
    pub around: Vec<[Vec<Range<usize>>; 2]>,
    /// Those for the front of the replacement.
    pub front: Vec<Range<usize>>,
}

impl<'s> Comments<'s> {
    pub fn of(root: Node<'s>, source: &'s str) -> Self {
        let comments = root.descendants().filter(|node| node.is_comment());
        Comments { source, ranges: comments.filter_map(|node| Some(node.place()?.range())).collect() }
    }

    /// Those in `range`, without line continuations.
    pub fn inside(&self, range: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let [first, end] = [range.start, range.end].map(|at| self.ranges.partition_point(|own| own.start < at));
        self.ranges[first..end.max(first)].iter().filter(|own| !self.source[own.start..].starts_with('\\')).cloned()
    }

    /// `range` without the layout at its ends.
    pub fn trim(&self, mut range: Range<usize>) -> Range<usize> {
        loop {
            let before = range.clone();
            range.end = range.start + self.source[range.clone()].trim_end_matches(is_space).len();
            range.start = range.end - self.source[range.clone()].trim_start_matches(is_space).len();
            if let Ok(index) = self.ranges.binary_search_by_key(&range.start, |own| own.start) {
                range.start = self.ranges[index].end.min(range.end);
            }
            if let Ok(index) = self.ranges.binary_search_by_key(&range.end, |own| own.end) {
                range.end = self.ranges[index].start.max(range.start);
            }
            if range == before {
                return range;
            }
        }
    }

    /// Places the comments of the match at `whole`. A capture that is used twice has them the first time.
    pub fn place(&self, whole: &Range<usize>, captures: &[Option<Range<usize>>]) -> Placed {
        let mut placed = Placed { around: vec![Default::default(); captures.len()], front: Vec::new() };
        let mut kept: Vec<_> =
            captures.iter().enumerate().filter_map(|(index, range)| Some((range.clone()?, Some(index)))).collect();
        kept.retain(|(range, _)| whole.start <= range.start && range.end <= whole.end);
        kept.sort_by_key(|(range, index)| (range.start, *index));
        let (mut from, mut previous) = (whole.start, None::<usize>);
        for (range, next) in kept.into_iter().chain([(whole.end..whole.end, None)]) {
            if range.start >= from {
                let solid = self.trim(from..range.start);
                for comment in self.inside(&(from..range.start)) {
                    let after = next.filter(|_| solid.is_empty() || comment.start >= solid.end);
                    let before = previous.filter(|_| solid.is_empty() || comment.end <= solid.start);
                    match (after, before) {
                        (Some(index), _) => placed.around[index][0].push(comment),
                        (_, Some(index)) => placed.around[index][1].push(comment),
                        _ => placed.front.push(comment),
                    }
                }
            }
            if range.end > from {
                (from, previous) = (range.end, next);
            }
        }
        placed
    }

    pub fn line_comment_ends_at(&self, end: usize) -> bool {
        let found = self.ranges.binary_search_by_key(&end, |own| own.end).map(|index| &self.ranges[index]);
        found.is_ok_and(|range| self.ends_line(range) && !self.source[range.start..].starts_with('\\'))
    }

    /// Whether the comment at `range` runs to the end of its line.
    pub fn ends_line(&self, range: &Range<usize>) -> bool {
        let text = &self.source[range.clone()];
        !["/*", "<!--", "(*", "{-"].iter().any(|opener| text.starts_with(opener))
            || (text.starts_with("<!--") && !text.ends_with("-->"))
    }
}
