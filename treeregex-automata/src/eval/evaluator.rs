//! The evaluator's state, its memo tables, and what it needs from an oracle.

use rustc_hash::FxHashMap;
use treeregex_runtime::support::Slot;

use crate::id::IdVec;
use crate::problem::{Problem, RoutineId, RuleId};
use crate::terms::{Abort, DfaId, DfaState, Question, TermId, Terms, TreeTerm, Var};

/// Why an evaluation gives no answer. What cannot happen is not among these: that panics.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    /// It is an answer of its own kind, which [`Eval::catch`] turns into a state.
    Abort(Abort),
    /// The work limit is reached. Nothing may be concluded.
    OutOfWork,
    /// The oracle has no answer yet. It has noted the question, and evaluates again once it has one.
    Suspended,
    /// The oracle has guessed answers that no real tree gives together, so there is nothing to evaluate.
    Infeasible,
    /// The oracle can never answer this. Only fusion may say so: it then builds the tree.
    Unanswerable,
}

impl From<Abort> for Stop {
    fn from(abort: Abort) -> Self {
        Stop::Abort(abort)
    }
}

pub(crate) type Evaluated<T = DfaId> = Result<T, Stop>;

/// Knows the unknowns, and what the Rust code of a rule does.
pub(crate) trait Oracle: Sized {
    fn ask(eval: &mut Eval<'_, Self>, var: Var, question: Question) -> Evaluated;

    /// Whether `rule` fires on a tree that its pattern matches.
    fn guard(eval: &mut Eval<'_, Self>, rule: RuleId, matched: TermId) -> Evaluated<bool>;

    /// Gives `reader` a text that the code of `rule` computes.
    fn computed(eval: &mut Eval<'_, Self>, rule: RuleId, output: u32, matched: TermId, reader: DfaId) -> Evaluated;

    /// Whether the fields of opaque types convert, where `rule` has matched.
    fn converts(_: &mut Eval<'_, Self>, _rule: RuleId, _matched: TermId) -> Evaluated<bool> {
        Err(Stop::Unanswerable)
    }

    /// Whether `rule` fires on `tree`, which `decide` works out unless the oracle has memoized it.
    fn fires(
        eval: &mut Eval<'_, Self>,
        _rule: RuleId,
        _tree: TermId,
        decide: impl FnOnce(&mut Eval<'_, Self>) -> Evaluated<bool>,
    ) -> Evaluated<bool> {
        decide(eval)
    }

    /// A simpler tree to ask in place of the output of a pass.
    fn stand_in(_: &mut Eval<'_, Self>, _output: TermId, _: Question) -> Evaluated<Option<TermId>> {
        Ok(None)
    }

    /// What it means that a hedge which was one tree a moment ago now has none.
    fn contradiction(&self) -> Stop {
        Stop::Unanswerable
    }
}

/// A function of a DFA state that is memoized, as long as computing it looked at no tree.
#[derive(Clone, Copy)]
pub(super) enum Transition {
    Finish,
    Seal,
    AnyTree,
    CoverText,
    CoverItems,
}

impl Transition {
    const COUNT: usize = Transition::CoverItems as usize + 1;
}

/// What decides the first state of the DFA for the items of a routine.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct StartKey {
    pub routine: RoutineId,
    pub slot: Option<Slot>,
    pub reader: DfaId,
    pub has_layout: bool,
}

/// What outlives one evaluation: the terms, the transitions that have been computed, and the work that is left.
pub(crate) struct Memo {
    pub terms: Terms,
    pub(super) char_transitions: FxHashMap<(DfaId, char), DfaId>,
    transitions: IdVec<DfaId, [Option<DfaId>; Transition::COUNT]>,
    pub(super) starts: FxHashMap<StartKey, DfaId>,
    pub work: u64,
}

impl Memo {
    pub fn new(work: u64) -> Self {
        Memo {
            terms: Terms::new(),
            char_transitions: FxHashMap::default(),
            transitions: IdVec::default(),
            starts: FxHashMap::default(),
            work,
        }
    }

    pub fn spend(&mut self, work: usize) -> Evaluated<()> {
        self.work = self.work.saturating_sub(work as u64);
        if self.work == 0 { Err(Stop::OutOfWork) } else { Ok(()) }
    }
}

pub(crate) struct Eval<'e, O> {
    pub problem: &'e Problem,
    pub memo: &'e mut Memo,
    pub oracle: O,
    /// The calls of [`nested`](Self::nested) that are under way.
    depth: u32,
    /// Counts the times that a tree was looked at or kept. While it stands still, results are the same for all trees.
    pub(super) looks: u32,
}

impl<'e, O> Eval<'e, O> {
    /// It keeps the evaluation within a small stack.
    const MAX_DEPTH: u32 = 100;

    pub fn new(problem: &'e Problem, memo: &'e mut Memo, oracle: O) -> Self {
        Eval { problem, memo, oracle, depth: 0, looks: 0 }
    }

    pub fn dfa(&mut self, state: DfaState) -> DfaId {
        self.memo.terms.dfa(state)
    }

    pub fn term(&mut self, tree: TreeTerm) -> TermId {
        self.memo.terms.trees.intern(tree)
    }

    pub fn is_sink(&self, state: DfaId) -> bool {
        self.memo.terms[state].is_sink()
    }

    /// Turns an abort into an answer.
    pub fn catch(&mut self, result: Evaluated) -> Evaluated {
        if let Err(Stop::Abort(abort)) = result { Ok(self.dfa(DfaState::Aborted(abort))) } else { result }
    }

    /// The reverse of [`catch`](Self::catch).
    pub fn raise(&self, state: DfaId) -> Evaluated {
        if let DfaState::Aborted(abort) = self.memo.terms[state] { Err(abort.into()) } else { Ok(state) }
    }

    /// The answer to a question of yes or no.
    pub fn truth(&self, answer: DfaId) -> Evaluated<bool> {
        match self.memo.terms[answer] {
            DfaState::Constant(holds) => Ok(holds),
            DfaState::Aborted(abort) => Err(abort.into()),
            ref other => unreachable!("{other:?} is neither yes nor no"),
        }
    }

    /// Runs one level of a recursion, within the limits on work and depth.
    pub fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        self.memo.spend(1)?;
        if self.depth == Self::MAX_DEPTH {
            return Err(Abort::TooDeep.into());
        }
        self.depth += 1;
        let result = run(self);
        self.depth -= 1;
        result
    }

    pub(super) fn memoized(
        &mut self,
        state: DfaId,
        transition: Transition,
        compute: impl FnOnce(&mut Self) -> Evaluated,
    ) -> Evaluated {
        if let Some(known) = self.memo.transitions.get(state).and_then(|known| known[transition as usize]) {
            return Ok(known);
        }
        let looks_before = self.looks;
        let next = compute(self)?;
        if self.looks == looks_before {
            self.memo.transitions.entry(state)[transition as usize] = Some(next);
        }
        Ok(next)
    }
}
