//! What a `TreeLanguage` and a `Transducer` hold: expressions that can be run on a real tree, or given to the solver.
//!
//! They share a module because each is made of the other: a set can be the
//! domain of a pipeline, and a stage of a pipeline can require a set.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use treeregex_runtime::support::{Cache, RoutineIndex};
use treeregex_runtime::{MatchErrorKind, Node, PassError, PassErrorKind, Tree};

use crate::fusion::{self, Plan};
use crate::problem::{Formula, FormulaId, FormulaStage, Problem, RoutineId, StepId, address};
use crate::rules::{RuleSet, SharedProgram};

/// A set of trees.
pub(crate) enum Set {
    Matches { program: SharedProgram, routine: RoutineIndex },
    All(Vec<Arc<Set>>),
    Any(Vec<Arc<Set>>),
    Not(Arc<Set>),
    Domain(Arc<Pipeline>),
}

#[derive(Clone)]
pub(crate) enum Stage {
    Apply(Arc<RuleSet>),
    Require(Arc<Set>),
}

/// Transducers and restrictions, one after another.
pub(crate) struct Pipeline {
    pub stages: Vec<Stage>,
    /// Made by the first run, with the step of each [`Stage::Apply`] in order.
    loaded: OnceLock<(Problem, Vec<StepId>)>,
    /// What earlier runs have fused. A run takes one out, so runs on several threads do not wait for each other.
    plans: Mutex<Vec<Plan>>,
}

impl Set {
    /// Whether `node` is in it. `None` if a limit was reached on the way.
    pub fn decide(&self, node: Node<'_>) -> Option<bool> {
        let first_other_than = |parts: &[Arc<Set>], neutral| {
            parts.iter().map(|part| part.decide(node)).find(|&holds| holds != Some(neutral)).unwrap_or(Some(neutral))
        };
        match self {
            Set::Matches { program, routine } => Cache::unlimited(node).test(program, *routine, node).ok(),
            Set::All(parts) => first_other_than(parts, true),
            Set::Any(parts) => first_other_than(parts, false),
            Set::Not(inner) => inner.decide(node).map(|holds| !holds),
            Set::Domain(pipeline) => match pipeline.run(node).as_ref().map_err(PassError::kind) {
                Ok(_) => Some(true),
                Err(PassErrorKind::NoRule | PassErrorKind::Restricted) => Some(false),
                Err(PassErrorKind::Match(error)) if matches!(error.kind(), MatchErrorKind::Conversion { .. }) => {
                    Some(false)
                }
                Err(_) => None,
            },
        }
    }

    pub fn contains(&self, node: Node<'_>) -> bool {
        self.decide(node) == Some(true)
    }
}

impl Pipeline {
    pub fn new(stages: Vec<Stage>) -> Self {
        Pipeline { stages, loaded: OnceLock::new(), plans: Mutex::default() }
    }

    fn rule_sets(&self) -> impl Iterator<Item = &Arc<RuleSet>> {
        self.stages.iter().filter_map(|stage| match stage {
            Stage::Apply(rule_set) => Some(rule_set),
            Stage::Require(_) => None,
        })
    }

    pub fn name(&self) -> String {
        self.rule_sets().map(|rule_set| &*rule_set.name).collect::<Vec<_>>().join(", ")
    }

    pub fn run(&self, input: Node<'_>) -> Result<Tree, PassError> {
        // Only `pop` and `push` run under the lock, so a panic cannot leave the list broken.
        let spare_plans = || self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = spare_plans().pop();
        let mut plan = spare.unwrap_or_else(Plan::new);
        let result = self.run_with(&mut plan, input.to_tree());
        spare_plans().push(plan);
        result
    }

    /// Transducers with no restriction between them run in one walk.
    fn run_with(&self, plan: &mut Plan, mut tree: Tree) -> Result<Tree, PassError> {
        let (problem, steps) = self.loaded.get_or_init(|| {
            let mut problem = Problem::default();
            let steps = self.rule_sets().map(|rule_set| problem.add_rule_set(rule_set)).collect();
            (problem, steps)
        });
        let mut steps = &steps[..];
        for group in self.stages.chunk_by(|a, b| matches!((a, b), (Stage::Apply(_), Stage::Apply(_)))) {
            match &group[0] {
                Stage::Apply(_) => {
                    let fused = steps.split_off(..group.len()).expect("each rule set has a step");
                    tree = fusion::run(problem, plan, fused, &tree)?;
                }
                Stage::Require(set) if set.contains(tree.node()) => {}
                Stage::Require(_) => {
                    return Err(PassError::__new(PassErrorKind::Restricted, &self.name(), None, tree.node()));
                }
            }
        }
        Ok(tree)
    }
}

/// Turns sets into the formulas of one problem. A set that is shared becomes one formula.
#[derive(Default)]
pub(crate) struct Loader<'s> {
    pub problem: Problem,
    /// By the address of the set, which is borrowed for `'s` and so stays unique.
    loaded: FxHashMap<usize, (FormulaId, &'s Set)>,
}

impl<'s> Loader<'s> {
    pub fn load(&mut self, set: &'s Set) -> FormulaId {
        if let Some(&(formula, _)) = self.loaded.get(&address(set)) {
            return formula;
        }
        let formula = match set {
            Set::Matches { program, routine } => {
                Formula::Matches(RoutineId { program: self.problem.add_program(program), index: *routine })
            }
            Set::All(parts) => Formula::All(parts.iter().map(|part| self.load(part)).collect()),
            Set::Any(parts) => Formula::Any(parts.iter().map(|part| self.load(part)).collect()),
            Set::Not(inner) => Formula::Not(self.load(inner)),
            Set::Domain(pipeline) => {
                Formula::Survives(pipeline.stages.iter().map(|stage| self.load_stage(stage)).collect())
            }
        };
        let id = self.problem.formulas.push(formula);
        self.loaded.insert(address(set), (id, set));
        id
    }

    fn load_stage(&mut self, stage: &'s Stage) -> FormulaStage {
        match stage {
            Stage::Apply(rule_set) => FormulaStage::Apply(self.problem.add_rule_set(rule_set)),
            Stage::Require(set) => FormulaStage::Require(self.load(set)),
        }
    }
}

impl fmt::Debug for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // That is the name of every run-time pattern.
            Set::Matches { program, .. } if program.name == "Self" => program.variants[0].source.fmt(f),
            Set::Matches { program, .. } => f.write_str(&program.name),
            Set::All(parts) => f.debug_tuple("Intersection").field(parts).finish(),
            Set::Any(parts) => f.debug_tuple("Union").field(parts).finish(),
            Set::Not(inner) => f.debug_tuple("Complement").field(inner).finish(),
            Set::Domain(pipeline) => f.debug_tuple("Domain").field(pipeline).finish(),
        }
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Transducer");
        for stage in &self.stages {
            match stage {
                Stage::Apply(rule_set) => tuple.field(&rule_set.name),
                Stage::Require(set) => tuple.field(set),
            };
        }
        tuple.finish()
    }
}
