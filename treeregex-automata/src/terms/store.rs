//! The tables that hold all terms of one analysis.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::dfa::{Abort, DfaState, ThreadSet};
use super::ids::{AnswerTableId, DfaId, HedgeId, HedgeListId, IntegerTestId, QuestionId, StringId, TermId};
use super::tree::{Hedge, Question, TreeTerm};
use crate::id::{IdVec, Interner};
use crate::rules::IntegerTest;

#[derive(Default)]
pub(crate) struct Terms {
    states: Interner<DfaId, DfaState>,
    /// What [`Terms::matching`] has given.
    thread_sets: FxHashMap<Arc<ThreadSet>, DfaId>,
    /// How many states each is made of, one inside the other.
    depths: IdVec<DfaId, u32>,
    pub trees: Interner<TermId, TreeTerm>,
    pub hedges: Interner<HedgeId, Hedge>,
    pub hedge_lists: Interner<HedgeListId, Arc<[Hedge]>>,
    pub answer_tables: Interner<AnswerTableId, Vec<(Question, DfaId)>>,
    pub strings: Interner<StringId, String>,
    pub integer_tests: Interner<IntegerTestId, IntegerTest>,
    pub questions: Interner<QuestionId, Question>,
}

impl Terms {
    /// Deeper states arise only from rules that nest them without end.
    const MAX_DEPTH: u32 = 96;

    pub fn new() -> Self {
        let mut terms = Terms::default();
        for holds in [false, true] {
            assert_eq!(terms.dfa(DfaState::Constant(holds)), DfaId::of(holds));
        }
        terms
    }

    pub fn dfa(&mut self, state: DfaState) -> DfaId {
        if let Some(known) = self.states.find(&state) {
            return known;
        }
        let inner_depth = match &state {
            DfaState::Asking(question) => self.depth_of(*question),
            DfaState::Matching(set) => set.threads.iter().map(|thread| self.depths[thread.reader]).fold(0, Ord::max),
            other => other.inner().map_or(0, |inner| self.depths[inner]),
        };
        if inner_depth >= Terms::MAX_DEPTH {
            return self.dfa(DfaState::Aborted(Abort::TooDeep));
        }
        self.depths.push(inner_depth + 1);
        self.states.insert_new(state)
    }

    /// The [`DfaState::Matching`] of `set`, which is boxed only if it is new.
    pub fn matching(&mut self, set: ThreadSet) -> DfaId {
        if let Some(&known) = self.thread_sets.get(&set) {
            return known;
        }
        let set = Arc::new(set);
        let state = self.dfa(DfaState::Matching(set.clone()));
        self.thread_sets.insert(set, state);
        state
    }

    /// Like [`dfa`](Self::dfa), but an adapter around a sink has nothing left to do, and becomes that sink.
    pub fn simplified(&mut self, state: DfaState) -> DfaId {
        state.inner().filter(|&inner| self[inner].is_sink()).unwrap_or_else(|| self.dfa(state))
    }

    /// The state inside an adapter, or the sink that the adapter has become.
    pub fn without_adapter(&self, state: DfaId) -> DfaId {
        match self[state].inner() {
            Some(inner) => inner,
            None if self[state].is_sink() => state,
            None => unreachable!("an adapter stays one until its inner state is a sink"),
        }
    }

    /// How deeply the states in `question` nest.
    pub fn depth_of(&self, question: Question) -> u32 {
        match question {
            Question::Items(reader)
            | Question::Read { reader, .. }
            | Question::Captured { reader, .. }
            | Question::Output { reader, .. } => self.depths[reader],
            _ => 0,
        }
    }
}

impl Index<DfaId> for Terms {
    type Output = DfaState;

    fn index(&self, state: DfaId) -> &DfaState {
        &self.states[state]
    }
}

impl Index<TermId> for Terms {
    type Output = TreeTerm;

    fn index(&self, tree: TermId) -> &TreeTerm {
        &self.trees[tree]
    }
}
