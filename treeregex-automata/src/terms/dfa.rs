//! The states of the DFAs that read hedges.
//!
//! No DFA is built ahead. A state is a description of what is left to do, and `eval` computes its successor when an
//! item is read, as with derivatives of regular expressions. Some states are *adapters*: they
//! change the items in some way, and hand them on to an `inner` state.

use std::sync::Arc;

use smallvec::SmallVec;
use treeregex_runtime::support::{InstIndex, Slot};

use super::ids::{AnswerTableId, DfaId, HedgeListId, IntegerTestId, QuestionId, StringId};
use super::tree::Question;
use crate::problem::{MissingExtern, RoutineId, RuleId, StepId};
use crate::rules::{Digits, IntegerScan, PieceId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DfaState {
    Constant(bool),
    Aborted(Abort),
    /// Puts a question to the first tree that it reads.
    Asking(Question),
    /// The answer that [`DfaState::Asking`] got.
    Answered(DfaId),
    /// Matches the items against a routine.
    Matching(Arc<ThreadSet>),
    /// True while the step is defined on each tree.
    AllDefined(StepId),
    /// True while the routine matches each tree.
    AllIn(RoutineId),
    Counting(TreeCount),
    /// Tests the integer that the text spells.
    Integer {
        test: IntegerTestId,
        scan: IntegerScan,
    },
    /// Compares the text with a string, of which `matched` bytes have been read.
    Equals {
        string: StringId,
        matched: u32,
    },
    Covering(Coverage),
    /// Keeps the hedges that it is given. Fusion gets a step's result this way.
    Collecting(HedgeListId),

    /// Hands on what `step` makes of each tree.
    Mapping {
        step: StepId,
        inner: DfaId,
    },
    /// Hands on a text capture, and marks that no character comes after it.
    Sealing {
        inner: DfaId,
    },
    /// Hands on an integer as Rust prints it.
    Printing {
        digits: Digits,
        inner: DfaId,
    },
    /// Puts the separator of a template's piece before each member of a list but the first.
    Joining {
        rule: RuleId,
        piece: PieceId,
        has_started: bool,
        inner: DfaId,
    },
    /// Drops white space at both ends. `inner` has read up to the last other item.
    /// Once there was one, `with_space` has also read the white space since.
    Trimming {
        inner: DfaId,
        with_space: Option<DfaId>,
    },
    /// Waits for a context, and hands it on with a tabulated tree in its hole.
    AwaitingContext {
        filler: AnswerTableId,
        inner: DfaId,
    },
    /// Hands on the items, with `filler` in the first hole that the routine `descent` finds in a child.
    Plugging {
        descent: RoutineId,
        filler: AnswerTableId,
        inner: DfaId,
    },
}

impl DfaState {
    /// The state that an adapter hands items on to.
    pub fn inner(&self) -> Option<DfaId> {
        match *self {
            DfaState::Mapping { inner, .. }
            | DfaState::Sealing { inner }
            | DfaState::Printing { inner, .. }
            | DfaState::Joining { inner, .. }
            | DfaState::Trimming { inner, .. }
            | DfaState::AwaitingContext { inner, .. }
            | DfaState::Plugging { inner, .. } => Some(inner),
            _ => None,
        }
    }

    /// The same adapter around another state.
    pub fn with_inner(&self, new: DfaId) -> DfaState {
        match *self {
            DfaState::Mapping { step, .. } => DfaState::Mapping { step, inner: new },
            DfaState::Sealing { .. } => DfaState::Sealing { inner: new },
            DfaState::Joining { rule, piece, has_started, .. } => {
                DfaState::Joining { rule, piece, has_started, inner: new }
            }
            DfaState::Plugging { descent, filler, .. } => DfaState::Plugging { descent, filler, inner: new },
            _ => unreachable!("only an adapter that text leaves as it is gets another inner state"),
        }
    }

    /// Whether no item changes it.
    pub fn is_sink(&self) -> bool {
        matches!(
            self,
            DfaState::Constant(_) | DfaState::Aborted(_) | DfaState::Answered(_) | DfaState::Counting(TreeCount::Other)
        )
    }
}

/// What a hedge is, as far as a pass cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TreeCount {
    Nothing,
    OneTree,
    /// Several trees, or any text.
    Other,
}

/// A state of the subset construction: all NFA threads of a routine that are alive, best first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ThreadSet {
    pub routine: RoutineId,
    /// The capture that the threads' readers read.
    pub slot: Option<Slot>,
    pub has_layout: bool,
    pub is_after_word: bool,
    pub threads: SmallVec<[Thread; 2]>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Thread {
    pub pc: InstIndex,
    /// How many bytes of the literal at `pc` it has matched.
    pub matched: u32,
    /// The positions of the look-aheads that wait for the end of layout.
    pub look_aheads: SmallVec<[InstIndex; 2]>,
    pub is_in_capture: bool,
    /// It has read what the thread has captured, and is the answer if the thread wins. With no slot it is `TRUE`.
    pub reader: DfaId,
}

impl Clone for Thread {
    /// A `SmallVec` clones itself item by item, which is slow even when it is empty.
    fn clone(&self) -> Self {
        let look_aheads = if self.look_aheads.is_empty() { SmallVec::new() } else { self.look_aheads.clone() };
        Thread { look_aheads, ..*self }
    }
}

/// Takes the place of a thread's reader, and only notes which part of a hedge the capture took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Coverage {
    /// The position of the thread that it started in.
    pub origin: u32,
    pub took_some: bool,
    pub left_some: bool,
    /// Whether the reader that it stands for notices where a member of a list starts.
    pub sees_members: bool,
}

impl Coverage {
    /// The state for a capture that is neither all of the hedge nor none of it.
    pub fn partial(self) -> DfaState {
        DfaState::Covering(Coverage { took_some: true, left_some: true, ..self })
    }
}

/// An answer that also ends every question that depends on it, like an exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Abort {
    /// The real run fails here, because text is not the integer that a rule needs.
    Conversion,
    /// The real run fails here, because a state has no rule for the tree.
    NoRule,
    /// A [`TreeTerm::Tabulated`](super::TreeTerm::Tabulated) lacks this answer. Whoever made it adds that, and asks again.
    Untabulated {
        table: AnswerTableId,
        question: QuestionId,
    },

    OpaqueAction(RuleId),
    OpaqueGuard(RuleId),
    FeedsItself(RuleId),
    CodePattern(RoutineId),
    Backreference(RoutineId),
    MissingExtern(MissingExtern),
    TooDeep,
}
