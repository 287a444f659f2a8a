//! Symbolic trees and hedges, and the questions that can be asked of them.
//!
//! A term says how its tree comes about, as in "what this rule makes of that tree". It is never built:
//! a question about it is turned into questions about what it is made from.

use std::ops::Range;

use treeregex_runtime::support::Slot;

use super::ids::{AnswerTableId, DfaId, HedgeId, HedgeListId, TermId, Var};
use crate::problem::{FormulaId, RoutineId, RuleId, StepId};
use crate::rules::PieceId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TreeTerm {
    Unknown(Var),
    /// The tree that the solver is taking apart.
    Parts {
        kind: Var,
        items: Var,
    },
    /// The tree that the piece `open` of a rule's template starts, where the rule has matched `matched`.
    Instance {
        rule: RuleId,
        open: PieceId,
        matched: TermId,
    },
    /// `tree` with each child replaced by what `step` makes of it.
    Visited {
        step: StepId,
        tree: TermId,
    },
    /// What `step` makes of an opaque tree, when that is known to be one tree.
    Output {
        step: StepId,
        input: TermId,
    },
    /// The tree of a hedge that is known to be just one tree.
    Only(Hedge),
    /// A tree without a kind around a hedge.
    Wrapped(Hedge),
    /// The context that the piece `context` of a rule's template refers to, filled by the piece after it.
    Refilled {
        rule: RuleId,
        context: PieceId,
        matched: TermId,
    },
    /// `tree`, with a [`TreeTerm::Tabulated`] in the hole that the routine `descent` finds in it.
    Plugged {
        tree: TermId,
        descent: RoutineId,
        filler: AnswerTableId,
    },
    /// A tree that is known only by a table of answers.
    Tabulated(AnswerTableId),
    /// A tree with the kind of another, and these items.
    Built {
        like: TermId,
        items: HedgeListId,
    },
}

impl TreeTerm {
    /// Whether it cannot be looked into, so that all questions about it are passed on.
    pub fn is_opaque(self) -> bool {
        matches!(
            self,
            TreeTerm::Unknown(_)
                | TreeTerm::Output { .. }
                | TreeTerm::Only(_)
                | TreeTerm::Tabulated(_)
                | TreeTerm::Refilled { .. }
        )
    }
}

/// A sequence of items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Hedge {
    Char(char),
    Tree(TermId),
    /// Unknown characters.
    Text(Var),
    /// Unknown items.
    Unknown(Var),
    /// The pieces `start..end` of a rule's template, where the rule has matched `matched`.
    Template {
        rule: RuleId,
        start: PieceId,
        end: PieceId,
        matched: TermId,
    },
    /// A capture of a routine that accepts `matched`.
    Captured {
        routine: RoutineId,
        slot: Slot,
        matched: TermId,
    },
    /// What `step` makes of `input`.
    Output {
        step: StepId,
        input: TermId,
    },
    /// `items` with each tree replaced by what `step` makes of it.
    Mapped {
        step: StepId,
        items: HedgeId,
    },
}

impl Hedge {
    pub fn template(rule: RuleId, Range { start, end }: Range<PieceId>, matched: TermId) -> Hedge {
        Hedge::Template { rule, start, end, matched }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Kind(KindTest),
    /// What a DFA answers once it has read all items of the tree, or the rest of them.
    Items(DfaId),
    /// What `reader` becomes by reading an unknown text or hedge. `is_last` says that no character follows.
    Read {
        reader: DfaId,
        is_last: bool,
    },
    Accepts(RoutineId),
    /// Whether the routine would accept the tree if it compared no repeated names. If not, it does not accept it.
    MayAccept(RoutineId),
    /// What `reader` becomes by reading a capture of a routine that accepts the tree.
    Captured {
        routine: RoutineId,
        slot: Slot,
        reader: DfaId,
    },
    /// What `reader` becomes by reading what `step` makes of the tree. Asking this computes a pre-image.
    Output {
        step: StepId,
        reader: DfaId,
    },
    /// Whether the step gives a result.
    Defined(StepId),
    Satisfies(FormulaId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum KindTest {
    /// Whether a routine allows the kind.
    AllowedBy(RoutineId),
    HasLayout,
    IsComment,
}
