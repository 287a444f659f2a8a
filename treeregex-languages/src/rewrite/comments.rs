//! Comment attachment: where the comments of a match go that neither a capture nor a kept gap holds.

use std::ops::Range;

use super::original::Original;

/// What opens a block comment in the languages that have one, for a grammar whose dialect does not say.
const USUAL_BLOCK_OPENERS: [&str; 3] = ["/*", "(*", "{-"];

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

impl CommentPlan {
    /// Sends the comments of one capture to the front.
    pub fn detach(&mut self, capture: usize) {
        let Attached { leading, trailing } = std::mem::take(&mut self.attached[capture]);
        self.front.extend(leading.into_iter().chain(trailing));
    }
}

impl Original<'_> {
    /// The comments in `range`, without line continuations.
    pub fn comments_in(&self, range: &Range<usize>) -> impl Iterator<Item = Range<usize>> + use<'_> {
        self.file
            .outline
            .comments_in(range)
            .iter()
            .filter(|comment| !self.text[comment.start..].starts_with('\\'))
            .cloned()
    }

    /// Places the comments of the match at `whole` that are not `settled`. A capture that is used twice has them once.
    pub fn place_comments(
        &self,
        whole: &Range<usize>,
        captures: &[Option<Range<usize>>],
        is_settled: impl Fn(&Range<usize>) -> bool,
    ) -> CommentPlan {
        let mut plan = CommentPlan { attached: vec![Default::default(); captures.len()], front: Vec::new() };
        if self.file.outline.comments_in(whole).is_empty() {
            return plan;
        }
        let mut kept: Vec<_> =
            captures.iter().enumerate().filter_map(|(index, range)| Some((range.clone()?, Some(index)))).collect();
        kept.retain(|(range, _)| whole.start <= range.start && range.end <= whole.end);
        kept.sort_by_key(|(range, index)| (range.start, *index));
        let mut from = whole.start;
        let mut previous = None::<usize>;
        for (range, next) in kept.into_iter().chain([(whole.end..whole.end, None)]) {
            if range.start >= from {
                let tokens = self.file.outline.trim(from..range.start);
                for comment in self.comments_in(&(from..range.start)).filter(|comment| !is_settled(comment)) {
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
        let comment = end.checked_sub(1).and_then(|last| self.file.outline.comment_at(last));
        comment.is_some_and(|range| {
            range.end == end && self.ends_line(range) && !self.text[range.start..].starts_with('\\')
        })
    }

    /// Whether the comment at `range` runs to the end of its line.
    pub fn ends_line(&self, range: &Range<usize>) -> bool {
        let text = &self.text[range.clone()];
        // In a script, `<!--` starts a line comment.
        if text.starts_with("<!--") {
            return !text.ends_with("-->");
        }
        let opener = self.file.dialect.lexicon.block_comment.map(|(open, _)| open);
        !opener.iter().chain(&USUAL_BLOCK_OPENERS).any(|opener| text.starts_with(opener))
    }

    /// Whether `comment` documents the item after it.
    pub fn is_doc_comment(&self, comment: &str) -> bool {
        self.rewriting.doc_comments.iter().any(|opener| comment.starts_with(opener))
    }
}
