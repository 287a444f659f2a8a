//! Type checking of a pass: whether it takes one regular tree language into another.
//!
//! It does exactly if no tree is in the input language and has an output outside the output language. That is one
//! formula for the solver. `docs/prover.md` follows a proof from end to end.

use std::sync::Arc;

use crate::confirm;
use crate::error::{Counterexample, ProofError, Undecided};
use crate::expression::Loader;
use crate::language::TreeLanguage;
use crate::problem::{Formula, FormulaStage};
use crate::rules::RuleSet;
use crate::search;
use crate::solver::Solver;

/// How deep the questions about a rule's result are answered exactly, in the first search and in the next.
const EXACT_DEPTHS: [u32; 2] = [1, 5];

/// Proves that `pass` takes every tree of `input` into `output`, within so many steps of `work`.
///
/// # Errors
/// With an input that shows the claim to be false, or with what stands in the way of a proof.
pub fn prove_rules(
    pass: RuleSet,
    input: &TreeLanguage,
    output: &TreeLanguage,
    mut work: u64,
) -> Result<(), ProofError> {
    let pass = Arc::new(pass);
    let mut loader = Loader::default();
    let is_input = loader.load(&input.0);
    let step = loader.problem.add_rule_set(&pass);
    let is_output = loader.load(&output.0);
    let mut problem = loader.problem;
    let is_outside = problem.formulas.push(Formula::Not(is_output));
    let stages = vec![FormulaStage::Require(is_input), FormulaStage::Apply(step), FormulaStage::Require(is_outside)];
    let refutes = problem.formulas.push(Formula::Survives(stages));

    let confirm = |candidate| {
        let (result, fired) = confirm::run_pass(&pass, &candidate).filter(|_| input.contains(&candidate))?;
        let rules = fired.into_iter().map(|index| (index.index(), pass.rules[index].name.clone())).collect();
        (output.0.decide(result.node()) == Some(false)).then_some(Counterexample {
            input: candidate,
            output: result,
            rules,
        })
    };
    let mut found = Ok(None);
    for depth in EXACT_DEPTHS {
        let mut solver = Solver::new(&problem, work, Some(depth)).map_err(Undecided::from)?;
        found = search::find(&mut solver, refutes, confirm);
        work = solver.memo.work;
        let may_gain_from_more_depth = found.is_err() && solver.partition.has_stand_ins && work > 0;
        if !may_gain_from_more_depth {
            break;
        }
    }
    found?.map_or(Ok(()), |example| Err(ProofError::Refuted(example)))
}
