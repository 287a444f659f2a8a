//! Looks for a tree that satisfies a formula, and has the caller confirm it on that concrete tree.
//!
//! A language confirms by testing membership. A pass is not run as compiled code: `confirm` interprets its rules.
//! The solver over-approximates what it has to guess. So "there is none" is a proof, but an example is only a candidate.

use treeregex_runtime::Tree;

use crate::error::{Obstacle, Undecided};
use crate::problem::FormulaId;
use crate::solver::{OutOfWork, Solver, SplitId};

/// The steps that one analysis may take when it is called from a program. A step can keep about 100 bytes.
pub(crate) const WORK: u64 = 10_000_000;

/// How many candidates may fail to be confirmed before a search gives up.
const MAX_CANDIDATES: usize = 200;

impl From<OutOfWork> for Undecided {
    fn from(OutOfWork: OutOfWork) -> Self {
        Undecided::new(Obstacle::WorkLimit)
    }
}

/// What `confirm` makes of the first tree of `formula` that it accepts, or `None` if no tree satisfies the formula.
pub(crate) fn find<T>(
    solver: &mut Solver<'_>,
    formula: FormulaId,
    mut confirm: impl FnMut(Tree) -> Option<T>,
) -> Result<Option<T>, Undecided> {
    let search = solver.start(formula);
    let mut rejected = 0;
    let mut has_more = Ok(true);
    while matches!(has_more, Ok(true)) && rejected < MAX_CANDIDATES {
        has_more = solver.work();
        let Some(class) = solver.members(search) else { continue };
        while rejected < solver.partition.case_count(class).min(MAX_CANDIDATES) {
            if let Some(found) = solver.partition.example(class, Some(rejected)).and_then(&mut confirm) {
                return Ok(Some(found));
            }
            rejected += 1;
        }
    }
    require_no_abort(solver, search)?;
    if solver.members(search).is_some() {
        return Err(match solver.guessed_rules().next() {
            Some(rule) => Undecided::in_rule(Obstacle::RustCondition, solver.problem, rule),
            None if solver.partition.has_stand_ins => Undecided::new(Obstacle::WorkLimit),
            None => Undecided::new(Obstacle::NoRealExample),
        });
    }
    assert!(!has_more?, "a formula is unsatisfiable only once no task is left");
    Ok(None)
}

/// Fails with the first thing that kept `search` from deciding about a tree.
pub(crate) fn require_no_abort(solver: &Solver<'_>, search: SplitId) -> Result<(), Undecided> {
    let Some((abort, class)) = solver.aborts(search).next() else { return Ok(()) };
    Err(Undecided::aborted(abort, solver.problem, solver.partition.example(class, None)))
}
