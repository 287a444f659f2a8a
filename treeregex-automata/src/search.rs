//! Looking for a tree in a language, and confirming it by running the real thing.

use treeregex_runtime::Tree;

use crate::solver::{OutOfWork, Solver};
use crate::world::World;
use crate::{Obstacle, TreeLanguage, Undecided};

/// The steps that one analysis may take when it is called from a program. A step can keep about 100 bytes.
pub const WORK: u64 = 10_000_000;

/// How many examples may fail to be confirmed before a search gives up.
const TRIES: usize = 200;

impl From<OutOfWork> for Undecided {
    fn from(OutOfWork: OutOfWork) -> Self {
        Undecided::new(Obstacle::WorkLimit)
    }
}

/// What `confirm` makes of the first tree of `formula` that it accepts, or `None` if the language is empty.
pub(crate) fn find<T>(
    solver: &mut Solver<'_>,
    world: &World,
    formula: u32,
    mut confirm: impl FnMut(Tree) -> Option<T>,
) -> Result<Option<T>, Undecided> {
    let (search, mut tried) = (solver.start(formula), 0);
    let finished = loop {
        let progress = solver.work();
        let (class, cases) = solver.members(search).unwrap_or_default();
        while tried < cases.min(TRIES) {
            if let Some(found) = solver.classes.example(class, Some(tried)).and_then(&mut confirm) {
                return Ok(Some(found));
            }
            tried += 1;
        }
        match progress {
            Ok(true) if tried < TRIES => {}
            other => break other,
        }
    };
    obstacle(solver, world, search)?;
    if tried > 0 {
        let open = solver.open_rules().next().map(|rule| Undecided::in_rule(Obstacle::RustCondition, world, rule));
        let otherwise = if solver.classes.has_stand_ins { Obstacle::WorkLimit } else { Obstacle::NoRealExample };
        return Err(open.unwrap_or_else(|| Undecided::new(otherwise)));
    }
    finished.map(|_| None).map_err(Undecided::from)
}

/// The first thing that kept `search` from deciding about a tree.
pub(crate) fn obstacle(solver: &Solver<'_>, world: &World, search: u32) -> Result<(), Undecided> {
    let first = solver.aborts(search).next();
    first.map_or(Ok(()), |(abort, class)| Err(Undecided::aborted(abort, world, solver.classes.example(class, None))))
}

/// For each language, whether it is certain that it has no tree. They share `work`, and what it finds out.
pub fn are_empty(languages: &[TreeLanguage], work: u64) -> Vec<bool> {
    let mut world = World::default();
    let formulas: Vec<_> = languages.iter().map(|language| world.add_language(language)).collect();
    let Ok(mut solver) = Solver::new(&world, work, u32::MAX) else { return vec![false; languages.len()] };
    formulas.into_iter().map(|formula| matches!(find(&mut solver, &world, formula, Some), Ok(None))).collect()
}
