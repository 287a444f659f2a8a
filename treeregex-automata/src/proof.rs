//! Type checking of a pass: whether it takes one regular tree language into another.
//!
//! It does exactly if no tree is in the input language and has an output outside the output language. That is one
//! formula for the solver. `docs/prover.md` follows a proof from end to end.

use std::sync::Arc;

use treeregex_runtime::Tree;

use crate::confirm;
use crate::error::{Counterexample, ProofError, Undecided};
use crate::expression::Loader;
use crate::language::TreeLanguage;
use crate::problem::{Formula, FormulaId, FormulaStage, Problem, StepId};
use crate::rules::{LinkedRule, OutputShape, RuleSet, RuleSetKind, StateId};
use crate::search;
use crate::solver::Solver;

/// How deep the questions about a rule's result are answered exactly, in the first search and in the next.
const EXACT_DEPTHS: [u32; 2] = [1, 5];

/// Proves that `pass` takes every tree of `input` into `output`, within so many steps of `work`.
///
/// # Errors
/// With an input that shows the claim to be false, or with what stands in the way of a proof.
pub fn prove_rules(pass: RuleSet, input: &TreeLanguage, output: &TreeLanguage, work: u64) -> Result<(), ProofError> {
    prove_rules_suspecting(pass, input, output, work, None)
}

/// The same. If the search is undecided, it tries whether `suspect` shows the claim to be false.
///
/// # Errors
/// As [`prove_rules`].
pub fn prove_rules_suspecting(
    pass: RuleSet,
    input: &TreeLanguage,
    output: &TreeLanguage,
    mut work: u64,
    suspect: Option<Tree>,
) -> Result<(), ProofError> {
    let pass = Arc::new(pass);
    let mut loader = Loader::default();
    let is_input = loader.load(&input.0);
    let step = loader.problem.add_rule_set(&pass);
    let is_output = loader.load(&output.0);
    let mut problem = loader.problem;
    let refutes = refutation(&mut problem, is_input, step, is_output);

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
    let found = found.or_else(|undecided| suspect.and_then(confirm).map(Some).ok_or(undecided))?;
    found.map_or(Ok(()), |example| Err(ProofError::Refuted(example)))
}

/// The step of a proof by induction: that the rules of `pass`, tried at the root alone, take the first language of each
/// pair into the second. It fails unless each rule comes after the children and gives one tree.
///
/// # Errors
/// With a tree for which the step may not hold, if one was found.
pub fn prove_at_root(mut pass: RuleSet, pairs: &[[TreeLanguage; 2]], work: u64) -> Result<(), Option<Tree>> {
    if pass.rules.iter().any(LinkedRule::is_pre) || pass.states[StateId::START].shape != OutputShape::OneTree {
        return Err(None);
    }
    pass.kind = RuleSetKind::PassAtRoot;
    let mut loader = Loader::default();
    let step = loader.problem.add_rule_set(&Arc::new(pass));
    let mut refutations = Vec::new();
    for [before, after] in pairs {
        let is_before = loader.load(&before.0);
        let is_after = loader.load(&after.0);
        refutations.push(refutation(&mut loader.problem, is_before, step, is_after));
    }
    let mut solver = Solver::new(&loader.problem, work, None).map_err(|_| None)?;
    for refutes in refutations {
        if let Some(suspect) = search::find(&mut solver, refutes, Some).map_err(|_| None)? {
            return Err(Some(suspect));
        }
    }
    Ok(())
}

/// The formula of the inputs that `step` takes out of the output.
fn refutation(problem: &mut Problem, is_input: FormulaId, step: StepId, is_output: FormulaId) -> FormulaId {
    let is_outside = problem.formulas.push(Formula::Not(is_output));
    let stages = vec![FormulaStage::Require(is_input), FormulaStage::Apply(step), FormulaStage::Require(is_outside)];
    problem.formulas.push(Formula::Survives(stages))
}
