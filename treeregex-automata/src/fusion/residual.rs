//! Results that are not built, and the questions that are left for run time.

use super::step_lists::{StepListId, StepLists};
use crate::problem::{Problem, RoutineId, RuleId, StepId};
use crate::rules::{OutputShape, PieceId, RegisterId};
use crate::terms::{DfaId, KindTest};

/// A part of a result that is not built.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Residual {
    Literal(String),
    Text(RegisterId),
    Pending(Pending),
    /// A tree of the kind that the piece `open` of a rule's template gives.
    Instance {
        rule: RuleId,
        open: PieceId,
        items: Vec<Residual>,
    },
    /// A tree with the kind of the one in `register`.
    Like {
        register: RegisterId,
        items: Vec<Residual>,
    },
}

/// The real tree or items of a register, on which some steps have yet to be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pending {
    pub register: RegisterId,
    pub steps: StepListId,
    /// What that will give.
    pub shape: OutputShape,
    /// Whether it will start with a tree, unless it is empty.
    pub starts_with_tree: bool,
}

impl Pending {
    /// The one tree in `register`, as it is.
    pub fn real_tree(register: RegisterId) -> Pending {
        Pending { register, steps: StepListId::EMPTY, shape: OutputShape::OneTree, starts_with_tree: true }
    }

    /// The same, with one more step to be run.
    pub fn then(self, step: StepId, problem: &Problem, lists: &mut StepLists) -> Pending {
        let step_shape = problem.state(step).shape;
        let shape = self.shape.max(step_shape);
        let starts_with_tree =
            self.starts_with_tree && (step_shape == OutputShape::OneTree || shape < OutputShape::Items);
        Pending { steps: lists.append(self.steps, step), shape, starts_with_tree, ..self }
    }
}

/// The result at one place, after some of the steps that are to be run there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Snapshot {
    pub steps: StepListId,
    /// How many of them are done.
    pub done: usize,
    /// At the root, a result that is not one tree is wrapped in one.
    pub is_root: bool,
    pub items: Vec<Residual>,
    /// What a later step has dropped, but an earlier one may fail on.
    pub dropped: Vec<Pending>,
    pub free_register: RegisterId,
}

/// A question that only the run can answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Probe {
    /// What `reader` becomes by reading a text. `is_last` says that no character follows.
    Read {
        text: RegisterId,
        reader: DfaId,
        is_last: bool,
    },
    Kind {
        tree: RegisterId,
        test: KindTest,
    },
    Accepts {
        tree: RegisterId,
        routine: RoutineId,
    },
    /// Puts these texts, joined, into the next free register.
    Concatenate(Vec<Residual>),
    /// Whether the guard of `rule` holds. If it does, what the rule computes goes into the next free registers.
    Guard {
        rule: RuleId,
        arguments: Vec<RegisterId>,
    },
}

/// Adds `residual`, and keeps neighbouring literals as one.
pub(super) fn push(items: &mut Vec<Residual>, residual: Residual) {
    match (items.last_mut(), residual) {
        (Some(Residual::Literal(text)), Residual::Literal(more)) => text.push_str(&more),
        (_, residual) => items.push(residual),
    }
}

/// Every pending part of `items`, at any depth.
pub(super) fn pendings(items: &[Residual]) -> Vec<Pending> {
    let within = |residual: &Residual| match residual {
        Residual::Instance { items, .. } | Residual::Like { items, .. } => pendings(items),
        Residual::Pending(pending) => vec![*pending],
        Residual::Literal(_) | Residual::Text(_) => Vec::new(),
    };
    items.iter().flat_map(within).collect()
}

/// The number of parts, of which a long literal counts as several.
pub(super) fn size(items: &[Residual]) -> usize {
    const BYTES_PER_PART: usize = 8;
    let within = |residual: &Residual| match residual {
        Residual::Instance { items, .. } | Residual::Like { items, .. } => size(items),
        Residual::Literal(text) => text.len() / BYTES_PER_PART,
        Residual::Pending(_) | Residual::Text(_) => 0,
    };
    items.len() + items.iter().map(within).sum::<usize>()
}

/// `items` without the pending parts of `registers`.
pub(super) fn without(items: &[Residual], registers: &[RegisterId]) -> Vec<Residual> {
    let mut kept = Vec::new();
    for residual in items {
        match *residual {
            Residual::Pending(pending) if registers.contains(&pending.register) => {}
            Residual::Instance { rule, open, ref items } => {
                kept.push(Residual::Instance { rule, open, items: without(items, registers) });
            }
            Residual::Like { register, ref items } => {
                kept.push(Residual::Like { register, items: without(items, registers) })
            }
            _ => push(&mut kept, residual.clone()),
        }
    }
    kept
}
