//! What a trace is made of.

use std::fmt;
use std::ops::Range;

use treeregex_runtime::support::{PatternSource, Slot};

use super::sheet::Sheet;

/// What happened in a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepKind {
    /// A part of the pattern matched, or was captured.
    Forward,
    /// A part of the pattern did not match.
    Failure,
    /// There is more than one way to go on.
    Branch,
    /// The match has returned to a branch, for its next way.
    Backtrack,
    /// The match has come to a `(?#break)`.
    Break,
}

/// What a step says about itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Note {
    Starts,
    Matches,
    Layout,
    Enters,
    Leaves,
    Captures,
    Repeats,
    Passes,
    Absent,
    Known,
    Done,
    Choice,
    Again,
    Negation,
    Returns,
    Break,
    Mismatch,
    NoMore,
    NotEnd,
    NoTree,
    WrongKind,
    Differs,
    Forbidden,
    KnownNot,
    Tried,
    NotWhole,
}

impl Note {
    /// What it says, in the order of the variants.
    pub const TEXTS: [&str; 26] = [
        "starts at this tree",
        "matches",
        "passes layout",
        "goes into this tree",
        "comes to the end of the tree",
        "captures",
        "finds the same as before",
        "passes this in search of the hole",
        "finds nothing forbidden",
        "is already known to match",
        "the whole tree matches",
        "tries the first of two ways",
        "may take one more",
        "looks for what must not match",
        "goes back for the next way",
        "stops here",
        "does not match",
        "finds no more of this",
        "expects the end of the tree",
        "expects a tree",
        "expects a tree of another kind",
        "differs from the earlier use of its name",
        "matches, but must not",
        "is already known not to match",
        "has been tried from here before",
        "a code pattern matches neither a wrapper nor a bare argument list",
    ];

    pub fn kind(self) -> StepKind {
        match self {
            Note::Choice | Note::Again | Note::Negation => StepKind::Branch,
            Note::Returns => StepKind::Backtrack,
            Note::Break => StepKind::Break,
            _ if self as u8 > Note::Break as u8 => StepKind::Failure,
            _ => StepKind::Forward,
        }
    }
}

#[derive(Clone)]
pub(super) struct State {
    pub note: Note,
    /// The state that it follows from, in its attempt.
    pub parent: Option<u32>,
    pub source: u32,
    pub pattern: Range<u32>,
    /// The member of a class that holds the character.
    pub member: Option<Range<u32>>,
    pub tree: Range<usize>,
    /// The last capture so far.
    pub captures: Option<u32>,
    /// How much of the pattern has matched on the way here.
    pub progress: u32,
    /// The source and the byte of the last part that added to that.
    pub reached: Option<(u32, u32)>,
}

#[derive(Clone)]
pub(super) struct Captured {
    pub earlier: Option<u32>,
    pub source: u32,
    pub slot: Slot,
    pub tree: Range<usize>,
}

/// The steps of matching one tree.
#[derive(Clone, Default)]
pub(super) struct Attempt {
    pub states: Vec<State>,
    pub captures: Vec<Captured>,
    /// `None` if it was cut.
    pub is_match: Option<bool>,
    /// The failures that came furthest, all at one place in the tree.
    pub furthest: Vec<u32>,
}

/// One state of a match.
#[derive(Clone, Copy)]
pub struct Step<'t> {
    pub(super) sheet: &'t Sheet,
    pub(super) sources: &'t [PatternSource],
    pub(super) attempt: &'t Attempt,
    pub(super) state: &'t State,
}

pub(super) fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl<'t> Step<'t> {
    /// What happened.
    pub fn kind(&self) -> StepKind {
        self.state.note.kind()
    }

    /// The index, in its attempt, of the step that it follows from. For a backtrack that is the branch.
    pub fn parent(&self) -> Option<usize> {
        self.state.parent.map(|parent| parent as usize)
    }

    /// The text of the pattern that it is in, which after a `(?&Name)` is that of `Name`.
    pub fn pattern(&self) -> &'t str {
        &self.sources[self.state.source as usize].text
    }

    /// Its bytes of that pattern.
    pub fn pattern_range(&self) -> Range<usize> {
        wide(&self.state.pattern)
    }

    /// The character, range or named class inside a class that holds the character.
    pub fn class_member(&self) -> Option<&'t str> {
        self.state.member.as_ref().map(|member| &self.pattern()[wide(member)])
    }

    /// The whole tree with its markers, and without kinds or escapes.
    pub fn tree(&self) -> &'t str {
        &self.sheet.text
    }

    /// Its bytes of that tree.
    pub fn tree_range(&self) -> Range<usize> {
        self.state.tree.clone()
    }

    /// The name or number of each capture so far, with its part of [`tree`](Self::tree). A context gives its hole.
    pub fn captures(&self) -> Vec<(&'t str, &'t str)> {
        let get = |index: Option<u32>| index.map(|index| &self.attempt.captures[index as usize]);
        let named = |own: &Captured| {
            (&*self.sources[own.source as usize].captures[own.slot.index()], &self.sheet.text[own.tree.clone()])
        };
        let mut captures: Vec<_> =
            std::iter::successors(get(self.state.captures), |own| get(own.earlier)).map(named).collect();
        captures.reverse();
        captures
    }
}

impl fmt::Display for Step<'_> {
    /// One line: the kind, the part of the pattern, what happened, and the part of the tree.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [pattern, tree] = [&self.pattern()[self.pattern_range()], &self.tree()[self.tree_range()]]
            .map(treeregex_runtime::support::excerpt);
        write!(f, "{:?} `{pattern}` {}: `{tree}`", self.kind(), Note::TEXTS[self.state.note as usize])
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
