//! Everything that one analysis is about: programs, rule sets and formulas, each under an id.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use treeregex_runtime::support::{Callee, ExternIndex, Inst, Program, Routine, RoutineIndex};

use crate::id::{IdVec, ids};
use crate::rules::{LinkedRule, RuleIndex, RuleSet, RuleSetKind, SharedProgram, State, StateId};
use crate::summary::{ProgramSummary, RoutineSummary};

ids! {
    pub(crate) struct ProgramId;
    pub(crate) struct RuleSetId;
    pub(crate) struct FormulaId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RoutineId {
    pub program: ProgramId,
    pub index: RoutineIndex,
}

impl RoutineId {
    /// Another routine of the same program.
    pub fn sibling(self, index: RoutineIndex) -> RoutineId {
        RoutineId { index, ..self }
    }
}

/// A function from a tree to items: a whole pass, or one state of a transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StepId {
    pub rule_set: RuleSetId,
    pub state: StateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RuleId {
    pub rule_set: RuleSetId,
    pub index: RuleIndex,
}

impl RuleId {
    /// The step that this rule means by `state`.
    pub fn callee(self, state: StateId) -> StepId {
        StepId { rule_set: self.rule_set, state }
    }
}

/// A property of a tree.
pub(crate) enum Formula {
    Matches(RoutineId),
    All(Vec<FormulaId>),
    Any(Vec<FormulaId>),
    Not(FormulaId),
    /// The tree gets through all these stages.
    Survives(Vec<FormulaStage>),
}

#[derive(Clone, Copy)]
pub(crate) enum FormulaStage {
    /// The step is defined on the tree, and its result goes on.
    Apply(StepId),
    /// The formula holds for the tree.
    Require(FormulaId),
}

pub(crate) struct LoadedProgram {
    pub program: SharedProgram,
    pub summary: ProgramSummary,
    /// What each `Callee::Extern` means. In a macro they are not known, and this is empty.
    externs: Vec<ProgramId>,
}

struct LoadedRuleSet {
    rule_set: Arc<RuleSet>,
    /// The program of each rule's pattern.
    programs: IdVec<RuleIndex, ProgramId>,
}

/// A matcher of another macro call, which a macro cannot see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MissingExtern(pub ExternIndex);

#[derive(Default)]
pub(crate) struct Problem {
    pub programs: IdVec<ProgramId, LoadedProgram>,
    pub formulas: IdVec<FormulaId, Formula>,
    rule_sets: IdVec<RuleSetId, LoadedRuleSet>,
    /// The tables above keep what they hold alive, so no address is used twice.
    programs_by_address: FxHashMap<usize, ProgramId>,
    rule_sets_by_address: FxHashMap<usize, RuleSetId>,
}

impl Problem {
    /// Loads `program` and, breadth first, all that it refers to.
    pub fn add_program(&mut self, program: &SharedProgram) -> ProgramId {
        let mut unlinked = self.programs.next_id();
        let id = self.add_unlinked(program.clone());
        while let Some(loaded) = self.programs.get(unlinked) {
            let externs = loaded.program.externs.to_vec();
            self.programs[unlinked].externs =
                externs.into_iter().map(|get| self.add_unlinked(SharedProgram::Static(get()))).collect();
            unlinked = ProgramId::new(unlinked.index() + 1);
        }
        id
    }

    fn add_unlinked(&mut self, program: SharedProgram) -> ProgramId {
        *self.programs_by_address.entry(address::<Program>(&program)).or_insert_with(|| {
            self.programs.push(LoadedProgram { summary: ProgramSummary::of(&program), program, externs: Vec::new() })
        })
    }

    /// Loads `rule_set`, and returns the step that gets the root.
    pub fn add_rule_set(&mut self, rule_set: &Arc<RuleSet>) -> StepId {
        let address = address::<RuleSet>(rule_set);
        let id = self.rule_sets_by_address.get(&address).copied().unwrap_or_else(|| {
            let programs = rule_set.rules.iter().map(|rule| self.add_program(&rule.lhs.program)).collect();
            self.rule_sets.push(LoadedRuleSet { rule_set: rule_set.clone(), programs })
        });
        self.rule_sets_by_address.insert(address, id);
        StepId { rule_set: id, state: StateId::START }
    }

    pub fn program(&self, routine: RoutineId) -> &Program {
        &self.programs[routine.program].program
    }

    pub fn routine(&self, routine: RoutineId) -> &Routine {
        &self.program(routine).routines[routine.index]
    }

    pub fn summary(&self, routine: RoutineId) -> &RoutineSummary {
        &self.programs[routine.program].summary.routines[routine.index.index()]
    }

    /// What a routine of `program` means by `callee`.
    pub fn callee(&self, program: ProgramId, callee: Callee) -> Result<RoutineId, MissingExtern> {
        match callee {
            Callee::Part(index) | Callee::Named(index) => Ok(RoutineId { program, index }),
            Callee::Extern(index) => match self.programs[program].externs.get(index.index()) {
                Some(&program) => Ok(RoutineId { program, index: RoutineIndex::MAIN }),
                None => Err(MissingExtern(index)),
            },
        }
    }

    pub fn rule_set(&self, id: RuleSetId) -> &RuleSet {
        &self.rule_sets[id].rule_set
    }

    pub fn is_pass(&self, step: StepId) -> bool {
        self.rule_set(step.rule_set).kind != RuleSetKind::Transducer && step.state == StateId::START
    }

    pub fn state(&self, step: StepId) -> &State {
        &self.rule_set(step.rule_set).states[step.state]
    }

    pub fn rule(&self, rule: RuleId) -> &LinkedRule {
        &self.rule_set(rule.rule_set).rules[rule.index]
    }

    /// The rules of `step`, in the order of declaration.
    pub fn rules_of(&self, step: StepId) -> impl Iterator<Item = RuleId> {
        self.state(step).rules.iter().map(move |&index| RuleId { rule_set: step.rule_set, index })
    }

    pub fn all_rules(&self) -> impl Iterator<Item = RuleId> {
        let rules_of = |rule_set| self.rule_set(rule_set).rules.ids().map(move |index| RuleId { rule_set, index });
        self.rule_sets.ids().flat_map(rules_of)
    }

    /// The routine of the pattern of `rule`.
    pub fn pattern(&self, rule: RuleId) -> RoutineId {
        RoutineId { program: self.rule_sets[rule.rule_set].programs[rule.index], index: self.rule(rule).lhs.routine }
    }

    /// Every routine that a pattern refers to by name, or that is a formula by itself.
    pub fn named_routines(&self) -> Vec<RoutineId> {
        let mut named = Vec::new();
        for program in self.programs.ids() {
            named.extend(self.programs[program].program.insts.iter().filter_map(|inst| match *inst {
                Inst::Call(Callee::Part(_), _) | Inst::Reject(Callee::Part(_), _) => None,
                Inst::Call(callee, _) | Inst::Reject(callee, _) => self.callee(program, callee).ok(),
                _ => None,
            }));
        }
        named.extend(self.formulas.iter().filter_map(|formula| match formula {
            Formula::Matches(routine) => Some(*routine),
            _ => None,
        }));
        named.sort();
        named.dedup();
        named
    }
}

pub(crate) fn address<T>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}
