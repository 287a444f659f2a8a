//! Emptiness of a tree automaton that is built on the fly, by lazy partition refinement.
//!
//! The solver finds every answer that a question has on some tree, and a tree for each. Trees are sorted into
//! *classes* by the answers that they give; these are the states of a deterministic bottom-up tree automaton. A class
//! is a list of *cases*, its transitions. A case of a tree is a class of kinds and a class of hedges, and a case of a
//! hedge is a class of texts, then perhaps a class of trees and a class of further hedges.
//!
//! Asking a class something new *splits* it. Each of its cases is evaluated, and asks the classes of its parts in
//! turn, going on once for each answer that those turn out to have. This is a worklist algorithm for a least fixed
//! point, and it ends when no split finds a new answer. Nothing is built that no question needs.
//!
//! Invariants:
//! - No class is empty, so each answer comes with an example.
//! - When no task is left, every tree is in some class of every split of its own class. A proof rests on this, so a
//!   task may be dropped only if it waits for an answer ([`Stop::Suspended`]) or has no trees ([`Stop::Infeasible`]).

mod case;
mod examples;
mod graph;
mod oracle;
mod partition;
mod refine;
mod texts;

pub(crate) use self::case::ClassId;
pub(crate) use self::examples::Sampler;
use self::oracle::CaseOracle;
use self::partition::Guess;
pub(crate) use self::partition::{Partition, SplitId};
use crate::alphabet::Alphabet;
use crate::eval::{Eval, Memo, Stop};
use crate::problem::{FormulaId, Problem, RuleId};
use crate::terms::{Abort, DfaId, DfaState, Question};

pub(crate) struct Solver<'p> {
    pub problem: &'p Problem,
    pub memo: Memo,
    pub partition: Partition,
}

/// Why a search could not go on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfWork;

impl<'p> Solver<'p> {
    /// With `exact_depth`, questions about the output of a pass that nest more deeply go to a stand-in.
    pub fn new(problem: &'p Problem, work: u64, exact_depth: Option<u32>) -> Result<Self, OutOfWork> {
        let alphabet = Alphabet::of(problem).ok_or(OutOfWork)?;
        Ok(Solver { problem, memo: Memo::new(work), partition: Partition::new(problem, alphabet, exact_depth) })
    }

    /// Starts to sort all trees by whether `formula` holds for them.
    pub fn start(&mut self, formula: FormulaId) -> SplitId {
        self.split(ClassId::TREES, Question::Satisfies(formula))
    }

    /// Starts to sort the trees of `class` by their answers to `question`.
    pub fn split(&mut self, class: ClassId, question: Question) -> SplitId {
        let question = self.memo.terms.questions.intern(question);
        self.partition.split(class, question)
    }

    /// Does one task. False if none was left, and so every split is complete.
    pub fn work(&mut self) -> Result<bool, OutOfWork> {
        // A task that ran out of work is lost, so an empty queue would prove nothing now.
        if self.memo.work == 0 {
            return Err(OutOfWork);
        }
        let Some(task) = self.partition.next_task() else { return Ok(false) };
        let mut eval = Eval::new(self.problem, &mut self.memo, CaseOracle::new(&mut self.partition, task));
        let answer = CaseOracle::evaluate(&mut eval);
        let answer = eval.catch(answer);
        let task = eval.oracle.into_task();
        match answer {
            Ok(answer) => {
                let cost = self.partition.record(task, answer);
                self.memo.spend(cost).map_err(|_| OutOfWork)?;
            }
            Err(Stop::Suspended | Stop::Infeasible) => {}
            Err(Stop::OutOfWork) => return Err(OutOfWork),
            Err(stop @ (Stop::Abort(_) | Stop::Unanswerable)) => unreachable!("the solver met {stop:?}"),
        }
        Ok(true)
    }

    /// The class of the trees for which the formula of `search` holds, once it has any.
    pub fn members(&self, search: SplitId) -> Option<ClassId> {
        self.class_of(search, DfaId::TRUE)
    }

    /// The class of the trees that give `answer`, once it has any.
    pub fn class_of(&self, split: SplitId, answer: DfaId) -> Option<ClassId> {
        self.partition.answers(split).iter().find(|(given, _)| *given == answer).map(|&(_, class)| class)
    }

    /// Whether no tree so far gives another answer.
    pub fn always_answers(&self, split: SplitId, answer: DfaId) -> bool {
        self.partition.answers(split).iter().all(|(given, _)| *given == answer)
    }

    /// What kept a search from deciding about some trees, each with the class of those.
    ///
    /// Trees on which a pass fails to convert a field are not among them: it gives an error there, and no result.
    pub fn aborts(&self, search: SplitId) -> impl Iterator<Item = (Abort, ClassId)> {
        self.partition.answers(search).iter().filter_map(|&(answer, class)| match self.memo.terms[answer] {
            DfaState::Constant(_) | DfaState::Aborted(Abort::Conversion) => None,
            DfaState::Aborted(abort) => Some((abort, class)),
            ref other => unreachable!("{other:?} is no answer to a formula"),
        })
    }

    /// The rules about whose Rust code something was guessed.
    pub fn guessed_rules(&self) -> impl Iterator<Item = RuleId> {
        self.partition.guesses.iter().filter_map(|guess| match *guess {
            Guess::Condition { rule, .. } | Guess::Conversion { rule, .. } | Guess::Computed { rule, .. } => Some(rule),
            Guess::StandIn { .. } => None,
        })
    }
}
