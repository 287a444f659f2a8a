//! The decision tree that is left for run time, built lazily. Paths that lead to the same snapshot share what follows.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Entry;
use super::partial::{Progress, Specializer, Trail, WORK};
use super::residual::{Probe, Snapshot};
use super::step_lists::StepLists;
use crate::eval::{Eval, Evaluated, Oracle};
use crate::id::{IdVec, ids};
use crate::problem::{Problem, RuleId};
use crate::terms::{DfaId, Question, TermId, Var};

ids! {
    pub(super) struct OpId;
}

pub(super) enum Op {
    Branch(Branch),
    /// All steps are done, and this is their result.
    Emit(Arc<Snapshot>),
    /// The step after so many must see a real tree.
    Materialize {
        done: usize,
    },
}

pub(super) struct Branch {
    pub probe: Probe,
    pub integer_answers: IntegerAnswers,
    /// For the answers that runs have got so far.
    next: Vec<(DfaId, OpId)>,
    pub snapshot: Arc<Snapshot>,
    trail: Trail,
}

impl Branch {
    /// The op that follows `answer`, if a run has got that before.
    #[inline]
    pub fn next(&self, answer: DfaId) -> Option<OpId> {
        self.next.iter().find(|(known, _)| *known == answer).map(|&(_, next)| next)
    }
}

/// For a [`Probe::Read`], the answer that all integers of one sign give, if they agree. It saves printing them.
#[derive(Clone, Copy, Default)]
pub(super) struct IntegerAnswers {
    pub negative: Option<DfaId>,
    pub other: Option<DfaId>,
}

pub(crate) struct Plan {
    pub(super) ops: IdVec<OpId, Op>,
    by_entry: FxHashMap<Entry, OpId>,
    by_snapshot: FxHashMap<Arc<Snapshot>, OpId>,
    specializer: Specializer,
}

impl Plan {
    /// Past this many, steps are run one after another.
    const MAX_OPS: usize = 1 << 18;

    pub fn new() -> Self {
        Plan {
            ops: IdVec::default(),
            by_entry: FxHashMap::default(),
            by_snapshot: FxHashMap::default(),
            specializer: Specializer::new(),
        }
    }

    pub(super) fn lists(&mut self) -> &mut StepLists {
        &mut self.specializer.lists
    }

    /// The first op after the first step has chosen a rule.
    pub(super) fn start(&mut self, problem: &Problem, entry: Entry) -> OpId {
        if let Some(&op) = self.by_entry.get(&entry) {
            return op;
        }
        let snapshot = entry.first_snapshot(problem, self.lists());
        let op = self.specialize(problem, Arc::new(snapshot), Trail::new());
        self.by_entry.insert(entry, op);
        op
    }

    /// The op that follows once the probe of `op` has given `answer`. It is made if no run has got that before.
    pub(super) fn follow(&mut self, problem: &Problem, op: OpId, answer: DfaId) -> OpId {
        self.branch(op).next(answer).unwrap_or_else(|| self.extend(problem, op, answer))
    }

    #[cold]
    fn extend(&mut self, problem: &Problem, op: OpId, answer: DfaId) -> OpId {
        let Branch { probe, snapshot, trail, .. } = self.branch(op);
        let snapshot = snapshot.clone();
        let trail = trail.iter().cloned().chain([(probe.clone(), answer)]).collect();
        let next = self.specialize(problem, snapshot, trail);
        self.branch(op).next.push((answer, next));
        next
    }

    fn branch(&mut self, op: OpId) -> &mut Branch {
        let Op::Branch(branch) = &mut self.ops[op] else { unreachable!("only a branch gets an answer") };
        branch
    }

    /// Applies steps to `snapshot` until one needs an answer that is not in `trail`.
    fn specialize(&mut self, problem: &Problem, mut snapshot: Arc<Snapshot>, mut trail: Trail) -> OpId {
        let op = loop {
            if let Some(&known) = self.by_snapshot.get(&snapshot).filter(|_| trail.is_empty()) {
                return known;
            }
            let Some(&step) = self.lists().steps(snapshot.steps).get(snapshot.done) else {
                break Op::Emit(snapshot.clone());
            };
            if self.ops.len() > Self::MAX_OPS {
                break Op::Materialize { done: snapshot.done };
            }
            match self.specializer.apply(problem, &snapshot, step, &trail) {
                Progress::Next(next) => {
                    snapshot = Arc::new(next);
                    trail.clear();
                }
                Progress::Stuck => break Op::Materialize { done: snapshot.done },
                Progress::Needs(probe) => {
                    let integer_answers = self.integer_answers(problem, &probe);
                    let next = Vec::new();
                    break Op::Branch(Branch {
                        probe,
                        integer_answers,
                        next,
                        snapshot: snapshot.clone(),
                        trail: trail.clone(),
                    });
                }
            }
        };
        let op = self.ops.push(op);
        if trail.is_empty() {
            self.by_snapshot.insert(snapshot, op);
        }
        op
    }

    /// The answer to a [`Probe::Read`] of `text`.
    pub(super) fn read(&mut self, problem: &Problem, reader: DfaId, text: &str, is_last: bool) -> DfaId {
        self.specializer.memo.work = u64::MAX;
        let mut eval = Eval::new(problem, &mut self.specializer.memo, NoUnknowns);
        let after = eval.step_text(reader, text).expect("reading text fails only at a work limit");
        if is_last { eval.seal(after) } else { after }
    }

    fn integer_answers(&mut self, problem: &Problem, probe: &Probe) -> IntegerAnswers {
        let &Probe::Read { reader, is_last, .. } = probe else { return IntegerAnswers::default() };
        self.specializer.memo.work = WORK;
        let mut eval = Eval::new(problem, &mut self.specializer.memo, NoUnknowns);
        let mut common_answer = |sign| {
            let mut unexplored = vec![eval.step_text(reader, sign).ok()?];
            let mut seen = FxHashSet::default();
            let mut answers = FxHashSet::default();
            while let Some(state) = unexplored.pop() {
                for digit in '0'..='9' {
                    let next = eval.step_char(state, digit).ok()?;
                    if seen.insert(next) {
                        unexplored.push(next);
                        answers.insert(if is_last { eval.seal(next) } else { next });
                    }
                }
            }
            answers.iter().next().copied().filter(|_| answers.len() == 1)
        };
        IntegerAnswers { negative: common_answer("-"), other: common_answer("") }
    }
}

/// The oracle for DFAs that read only known characters.
struct NoUnknowns;

impl Oracle for NoUnknowns {
    fn ask(_: &mut Eval<'_, Self>, _: Var, _: Question) -> Evaluated {
        unreachable!("a character asks nothing")
    }

    fn guard(_: &mut Eval<'_, Self>, _: RuleId, _: TermId) -> Evaluated<bool> {
        unreachable!("a character fires no rule")
    }

    fn computed(_: &mut Eval<'_, Self>, _: RuleId, _: u32, _: TermId, _: DfaId) -> Evaluated {
        unreachable!("a character fires no rule")
    }
}
