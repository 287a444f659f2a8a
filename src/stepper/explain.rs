//! The short answer: the farthest failure of the best attempt, as a parser would report it.

use std::fmt;
use std::ops::Range;

use treeregex_runtime::Node;
use treeregex_runtime::support::{PatternSource, excerpt};
use treeregex_syntax::caret;

use super::attempt::{Attempt, StepRecord};
use super::marked::MarkedTree;
use super::note::Note;
use super::sources::{SELF, SourceId, Sources};
use super::step::Step;

/// Why a pattern matches no tree, or which it matches.
///
/// It displays the attempt that came furthest: what it expected and what it found, with a caret under each.
#[derive(Clone, PartialEq, Eq)]
pub struct Explanation {
    pub(super) is_match: bool,
    pub(super) text: String,
}

impl Explanation {
    /// Whether a tree matches.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let explanation = Pattern::new("(%-@operand%)")?.explain(&tree!("(%f((%-(%1%)%))%)"));
    /// assert!(explanation.is_match());
    /// assert!(explanation.to_string().ends_with("operand: (%1%)"));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn is_match(&self) -> bool {
        self.is_match
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Puts one attempt into words.
pub(super) struct Explainer<'e> {
    pub marked: &'e MarkedTree,
    pub sources: &'e Sources,
    pub attempt: &'e Attempt,
}

impl<'e> Explainer<'e> {
    /// The most alternatives that are named.
    const MAX_EXPECTED: usize = 5;

    /// The most captures that are listed.
    const MAX_CAPTURES: usize = 20;

    /// The tree that was tried.
    pub fn tree(&self) -> Node<'e> {
        self.marked.tree_at(self.attempt.start()).expect("an attempt starts at a tree")
    }

    /// `name` is what it calls the pattern.
    pub fn explanation(&self, name: &str) -> Explanation {
        let place = self.tree().place().map_or_else(String::new, |place| format!(" at {place}"));
        let text = match self.attempt.is_match {
            Some(true) => self.success(name, &place),
            Some(false) => self.failure(name, &place),
            None => format!("{name} was stopped at the limit of a trace, in the tree{place}"),
        };
        Explanation { is_match: self.attempt.is_match == Some(true), text }
    }

    fn success(&self, name: &str, place: &str) -> String {
        let record = self.attempt.steps.last().expect("an attempt starts with a step");
        let step = Step { marked: self.marked, sources: self.sources, attempt: self.attempt, record };
        let captures = step.captures().into_iter().take(Self::MAX_CAPTURES);
        let captures: String = captures.map(|(name, text)| format!("\n    {name}: {}", excerpt(text))).collect();
        format!("{name} matches the tree{place}\n{}{captures}", self.tree_with_caret(record))
    }

    fn failure(&self, name: &str, place: &str) -> String {
        let failures = || self.attempt.furthest.iter().map(|&id| &self.attempt[id]);
        // The end of a repetition is worth naming, but what follows it is the likelier fault.
        let Some(main) = failures().rfind(|step| step.note != Note::NoMore).or(failures().next()) else {
            return format!("{name} does not match the tree{place}");
        };
        let mut expected = Vec::new();
        for alternative in failures().map(|step| self.expected(step)) {
            if expected.len() < Self::MAX_EXPECTED && !expected.contains(&alternative) {
                expected.push(alternative);
            }
        }
        let PatternSource { title, text, .. } = &self.sources[main.pattern.source];
        let is_named_already = name.trim_matches('`') == title || title == SELF;
        let inside = if is_named_already { String::new() } else { format!(", in `{title}`") };
        format!(
            "{name} does not match. It came furthest in the tree{place}{inside}:\nexpected {}\n{}\nfound {}\n{}",
            expected.join(" or "),
            caret(text, &main.pattern.bytes()),
            self.found(main),
            self.tree_with_caret(main),
        )
    }

    fn expected(&self, step: &StepRecord) -> String {
        let written = excerpt(self.sources.text(step.pattern));
        match step.note {
            Note::NotEnd => "the end of the tree".into(),
            Note::NoMore => format!("another `{written}`"),
            Note::NoTree | Note::MemoizedFailure => format!("a tree for `{written}`"),
            Note::WrongKind => format!("a tree of the kind that `{written}` allows"),
            Note::BackreferenceDiffers => format!("the same as at the earlier use of the name of `{written}`"),
            Note::Forbidden => "a tree that the look-ahead does not match".into(),
            Note::NotWhole => "a tree that is neither a wrapper nor an argument list".into(),
            _ => format!("`{written}`"),
        }
    }

    fn is_code(&self) -> bool {
        self.sources[SourceId::FIRST].is_code
    }

    fn found(&self, step: &StepRecord) -> String {
        let text = &self.marked.text[step.tree.clone()];
        match self.marked.tree_at(step.tree.start).filter(|_| !text.is_empty()) {
            Some(node) => {
                let kind = node.kind().map_or_else(String::new, |kind| format!(" of kind `{kind}`"));
                format!("a tree{kind}, `{}`", excerpt(if self.is_code() { node.text() } else { text.into() }))
            }
            None if self.marked.is_end_marker(&step.tree) => "the end of the tree".into(),
            None => format!("`{}`", excerpt(text)),
        }
    }

    /// The attempt's tree with a caret under the range of `step`. For a code pattern it is plain source.
    fn tree_with_caret(&self, step: &StepRecord) -> String {
        let whole = self.marked.range(self.tree());
        let part = |range: Range<usize>| {
            if self.is_code() { self.marked.plain(range) } else { self.marked.text[range].into() }
        };
        let before = part(whole.start..step.tree.start);
        let under = part(step.tree.clone());
        let after = part(step.tree.end..whole.end);
        caret(&format!("{before}{under}{after}"), &(before.len()..before.len() + under.len()))
    }
}
