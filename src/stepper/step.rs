//! The public view of one step.

use std::fmt;
use std::ops::Range;

use treeregex_runtime::support::excerpt;

use super::attempt::{Attempt, CaptureId, CaptureRecord, StepRecord};
use super::marked::MarkedTree;
use super::note::StepKind;
use super::sources::Sources;

/// One state of a match: a part of the pattern, a part of the tree, and what happened there.
///
/// ```
/// # use treeregex::{Pattern, tree};
/// let trace = Pattern::new("(%ab%)")?.trace(&tree!("(%ax%)"));
/// assert_eq!(trace.attempts().flatten().last().unwrap().to_string(), "Failure `b` does not match: `x`");
/// # Ok::<(), treeregex::PatternError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Step<'t> {
    pub(super) marked: &'t MarkedTree,
    pub(super) sources: &'t Sources,
    pub(super) attempt: &'t Attempt,
    pub(super) record: &'t StepRecord,
}

impl<'t> Step<'t> {
    /// What happened. [`parent`](Self::parent) has an example.
    pub fn kind(&self) -> StepKind {
        self.record.note.kind()
    }

    /// The index, in its attempt, of the step that it follows from. For a backtrack that is the branch.
    ///
    /// ```
    /// # use treeregex::{Pattern, stepper::StepKind, tree};
    /// let trace = Pattern::new("(%a|b%)")?.trace(&tree!("(%b%)"));
    /// let steps: Vec<_> = trace.attempts().next().unwrap().collect();
    /// let backtrack = steps.iter().find(|step| step.kind() == StepKind::Backtrack).unwrap();
    /// assert_eq!(steps[backtrack.parent().unwrap()].kind(), StepKind::Branch);
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn parent(&self) -> Option<usize> {
        self.record.parent.map(|parent| parent.0 as usize)
    }

    /// The text of the pattern that it is in, which after a `(?&Name)` is that of `Name`.
    ///
    /// [`pattern_range`](Self::pattern_range) has an example.
    pub fn pattern(&self) -> &'t str {
        &self.sources[self.record.pattern.source].text
    }

    /// Its bytes of that pattern.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let trace = Pattern::new(r"(%a\d%)")?.trace(&tree!("(%ax%)"));
    /// let failure = trace.attempts().flatten().last().unwrap();
    /// assert_eq!(&failure.pattern()[failure.pattern_range()], r"\d");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn pattern_range(&self) -> Range<usize> {
        self.record.pattern.bytes()
    }

    /// The character, range or named class inside a class that holds the character.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let trace = Pattern::new("(%[0-9a-f]%)")?.trace(&tree!("(%c%)"));
    /// assert_eq!(trace.attempts().flatten().find_map(|step| step.class_member()), Some("a-f"));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn class_member(&self) -> Option<&'t str> {
        self.record.class_member.map(|member| self.sources.text(member))
    }

    /// The whole tree with its markers, and without kinds or escapes. [`tree_range`](Self::tree_range) has an example.
    pub fn tree(&self) -> &'t str {
        &self.marked.text
    }

    /// Its bytes of that tree.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let trace = Pattern::new(r"(%a\d%)")?.trace(&tree!(r"(%\k{word}ax%)"));
    /// let failure = trace.attempts().flatten().last().unwrap();
    /// assert_eq!(failure.tree(), "(%ax%)");
    /// assert_eq!(failure.tree_range(), 3..4);
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn tree_range(&self) -> Range<usize> {
        self.record.tree.clone()
    }

    /// The name or number of each capture so far, with its part of [`tree`](Self::tree). A context gives its hole.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let trace = Pattern::new(r"(%@a\+@b%)")?.trace(&tree!("(%(%1%)-(%2%)%)"));
    /// let failure = trace.attempts().next().unwrap().last().unwrap();
    /// assert_eq!(failure.captures(), [("a", "(%1%)")]);
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn captures(&self) -> Vec<(&'t str, &'t str)> {
        let get = |id: Option<CaptureId>| id.map(|id| &self.attempt[id]);
        let named = |capture: &CaptureRecord| {
            let name = &*self.sources[capture.source].captures[capture.slot.index()];
            (name, &self.marked.text[capture.tree.clone()])
        };
        let newest_first = std::iter::successors(get(self.record.last_capture), |capture| get(capture.earlier));
        let mut captures: Vec<_> = newest_first.map(named).collect();
        captures.reverse();
        captures
    }
}

impl fmt::Display for Step<'_> {
    /// One line: the kind, the part of the pattern, what happened, and the part of the tree.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pattern = excerpt(&self.pattern()[self.pattern_range()]);
        let tree = excerpt(&self.tree()[self.tree_range()]);
        write!(f, "{:?} `{pattern}` {}: `{tree}`", self.kind(), self.record.note.text())
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
