//! Many questions about the routines of one program, which share the work of one solver.
//!
//! A set of trees is a class of the solver's partition. So each question explores only the set that it is about, and no
//! question is answered twice.

use treeregex_runtime::support::{Cache, RoutineIndex, Slot};
use treeregex_runtime::{Node, Tree};

use crate::error::Undecided;
use crate::problem::{Formula, FormulaId, Problem, ProgramId, RoutineId};
use crate::rules::SharedProgram;
use crate::search::require_no_abort;
use crate::solver::{ClassId, Solver, SplitId};
use crate::terms::{DfaId, DfaState, Question};

/// A set of trees, which has a meaning only in the inquiry that made it.
#[derive(Clone, Copy)]
pub struct TreeSet(Option<ClassId>);

impl TreeSet {
    /// Every tree.
    pub const ALL: TreeSet = TreeSet(Some(ClassId::TREES));

    /// No tree.
    pub const EMPTY: TreeSet = TreeSet(None);

    /// Whether it has no tree.
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

/// A set, divided by a pattern.
#[derive(Clone, Copy)]
pub struct Division {
    /// The trees that match.
    pub inside: TreeSet,
    /// The others.
    pub outside: TreeSet,
}

/// See the module.
pub struct Inquiry<'p> {
    solver: Solver<'p>,
    program: ProgramId,
}

/// Lets `ask` put its questions, which together may take `work` steps.
///
/// # Errors
/// At the work limit, or if a question leads to a pattern that is not regular.
pub fn inquire<R>(
    program: &SharedProgram,
    work: u64,
    ask: impl FnOnce(&mut Inquiry<'_>) -> Result<R, Undecided>,
) -> Result<R, Undecided> {
    let mut problem = Problem::default();
    let id = problem.add_program(program);
    // A routine and its formula have the same number.
    for index in (0..program.routines.len()).map(RoutineIndex::new) {
        problem.formulas.push(Formula::Matches(RoutineId { program: id, index }));
    }
    ask(&mut Inquiry { solver: Solver::new(&problem, work, None)?, program: id })
}

impl Inquiry<'_> {
    /// Divides `set` by whether `routine` matches.
    pub fn divide(&mut self, set: TreeSet, routine: RoutineIndex) -> Result<Division, Undecided> {
        let Some(class) = set.0 else { return Ok(Division { inside: set, outside: set }) };
        let split = self.complete_split(class, Question::Satisfies(FormulaId::new(routine.index())))?;
        require_no_abort(&self.solver, split)?;
        let answering = |answer| TreeSet(self.solver.class_of(split, answer));
        Ok(Division { inside: answering(DfaId::TRUE), outside: answering(DfaId::FALSE) })
    }

    /// The trees that `routine` matches.
    pub fn matching(&mut self, routine: RoutineIndex) -> Result<TreeSet, Undecided> {
        Ok(self.divide(TreeSet::ALL, routine)?.inside)
    }

    /// For each of `languages`: whether it has every tree that `routine` captures in `slot` from a tree of `matched`.
    ///
    /// `routine` matches all of `matched`.
    pub fn capture_languages(
        &mut self,
        matched: TreeSet,
        routine: RoutineIndex,
        slot: Slot,
        languages: &[RoutineIndex],
    ) -> Result<Vec<bool>, Undecided> {
        let Some(class) = matched.0 else { return Ok(vec![true; languages.len()]) };
        let example = self.example(matched);
        let mut answers = Vec::new();
        for &language in languages {
            // One example rules most languages out, for a small part of the work.
            let is_refuted =
                example.as_ref().is_some_and(|tree| self.captures_outside(tree.node(), routine, slot, language));
            answers.push(!is_refuted && self.captures_are_in(class, routine, slot, language)?);
        }
        Ok(answers)
    }

    /// A small tree of `set`. `None` if it has none, or only huge ones.
    pub fn example(&self, set: TreeSet) -> Option<Tree> {
        self.solver.partition.example(set.0?, None)
    }

    /// Whether `routine` matches a real tree.
    pub fn matches(&self, routine: RoutineIndex, node: Node<'_>) -> bool {
        let program = &self.solver.problem.programs[self.program].program;
        matches!(Cache::unlimited(node).test(program, routine, node), Ok(true))
    }

    fn captures_outside(&self, node: Node<'_>, routine: RoutineIndex, slot: Slot, language: RoutineIndex) -> bool {
        let program = &self.solver.problem.programs[self.program].program;
        let mut cache = Cache::unlimited(node);
        let Ok(Some(found)) = cache.capture(program, routine, node) else { return false };
        found.values::<Node<'_>>(slot).any(|captured| !self.matches(language, captured))
    }

    fn captures_are_in(
        &mut self,
        class: ClassId,
        routine: RoutineIndex,
        slot: Slot,
        language: RoutineIndex,
    ) -> Result<bool, Undecided> {
        let [routine, language] = [routine, language].map(|index| RoutineId { program: self.program, index });
        let reader = self.solver.memo.terms.dfa(DfaState::AllIn(language));
        let split = self.complete_split(class, Question::Captured { routine, slot, reader })?;
        Ok(self.solver.always_answers(split, reader))
    }

    fn complete_split(&mut self, class: ClassId, question: Question) -> Result<SplitId, Undecided> {
        let split = self.solver.split(class, question);
        while self.solver.work()? {}
        Ok(split)
    }
}
