//! The ids through which terms refer to each other.

use crate::id::ids;

ids! {
    /// A [`DfaState`](super::DfaState).
    pub(crate) struct DfaId;
    /// A [`TreeTerm`](super::TreeTerm).
    pub(crate) struct TermId;
    /// A [`Hedge`](super::Hedge).
    pub(crate) struct HedgeId;
    /// Several hedges, one after another.
    pub(crate) struct HedgeListId;
    /// A [`Question`](super::Question).
    pub(crate) struct QuestionId;
    /// Some questions, each with its answer.
    pub(crate) struct AnswerTableId;
    /// A text that a guard compares with.
    pub(crate) struct StringId;
    /// An [`IntegerTest`](crate::rules::IntegerTest), which would make every DFA state large if it were held in place.
    pub(crate) struct IntegerTestId;
    /// An unknown: a tree, text, hedge or kind about which only the oracle can tell.
    pub(crate) struct Var;
}

impl DfaId {
    pub const FALSE: DfaId = DfaId::new(0);
    pub const TRUE: DfaId = DfaId::new(1);

    pub fn of(holds: bool) -> DfaId {
        if holds { DfaId::TRUE } else { DfaId::FALSE }
    }
}
