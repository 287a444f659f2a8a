//! The linked rules of one pass or transducer, and what a least fixed point over their templates tells of each state.

use treeregex_runtime::support::Selection;
use treeregex_syntax::template::Piece;
use treeregex_syntax::{CaptureType, Count, Notation};

use super::code::RustCode;
use super::lhs::Lhs;
use super::link::LinkedRule;
use super::rhs::{Rhs, Value};
use super::rule::{Action, Rule, StateId, Trigger};
use crate::id::{IdVec, ids};

ids! {
    /// A rule within its set, in the order of declaration.
    pub(crate) struct RuleIndex;
}

/// The rules of one pass or transducer.
pub struct RuleSet {
    pub(crate) name: String,
    pub(crate) kind: RuleSetKind,
    /// Only a pass goes by it.
    pub(crate) selection: Selection,
    pub(crate) rules: IdVec<RuleIndex, LinkedRule>,
    pub(crate) states: IdVec<StateId, State>,
}

/// How the rules of a set are applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleSetKind {
    /// Every rule is tried at every tree.
    Pass,
    /// Every rule is tried at the root, and no child is visited: one step of a proof by induction.
    PassAtRoot,
    /// A state takes its first rule that fires, and that says where to go on.
    Transducer,
}

pub(crate) struct State {
    pub name: String,
    /// In the order of declaration.
    pub rules: Vec<RuleIndex>,
    pub shape: OutputShape,
    /// Whether it is plain to see that it gives a result for every tree, as do the states that it calls.
    pub is_total: bool,
}

/// What some items can be. Each includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum OutputShape {
    OneTree,
    /// Any number of trees.
    Trees,
    /// Trees and text.
    Items,
}

impl RuleSet {
    /// For each rule, whether it has a guard that analyses follow.
    pub fn understood_guards(&self) -> impl Iterator<Item = bool> {
        self.rules.ids().map(|index| self.rules[index].guard.is_some())
    }

    /// Links the rules of a pass. Its templates may call states, each of which has one rule among these.
    pub fn pass(name: &str, rules: Vec<(Rule, Lhs)>) -> Self {
        let called = rules.iter().filter(|(rule, _)| matches!(rule.trigger, Trigger::State(_))).count();
        let rules = rules.into_iter().map(|(rule, lhs)| LinkedRule::new(rule, lhs, None));
        RuleSet::new(name, RuleSetKind::Pass, &vec![name; 1 + called], rules.collect())
    }

    /// The same pass, with another selection.
    pub fn selecting(self, selection: Selection) -> Self {
        RuleSet { selection, ..self }
    }

    /// Links the rules of a transducer with these states.
    pub fn transducer(name: &str, states: &[&str], rules: Vec<(Rule, Lhs, Option<RustCode>)>) -> Self {
        let rules = rules.into_iter().map(|(rule, lhs, code)| LinkedRule::new(rule, lhs, code));
        RuleSet::new(name, RuleSetKind::Transducer, states, rules.collect())
    }

    fn new(name: &str, kind: RuleSetKind, states: &[&str], rules: IdVec<RuleIndex, LinkedRule>) -> Self {
        let optimistic =
            |&name: &&str| State { name: name.into(), rules: Vec::new(), shape: OutputShape::OneTree, is_total: true };
        let mut set = RuleSet {
            name: name.into(),
            kind,
            selection: Selection::default(),
            rules,
            states: states.iter().map(optimistic).collect(),
        };
        for index in set.rules.ids() {
            let state = match (kind, set.rules[index].trigger) {
                (RuleSetKind::Pass | RuleSetKind::PassAtRoot, Trigger::Phase(_)) => StateId::START,
                (_, Trigger::State(state)) => state,
                _ => unreachable!("a transducer has no phases"),
            };
            set.states[state].rules.push(index);
        }
        while set.weaken_states() {}
        set
    }

    /// One round of the fixed point. It returns whether anything changed.
    fn weaken_states(&mut self) -> bool {
        let mut has_changed = false;
        // States tend to call later ones, so going backwards takes few rounds.
        for id in self.states.ids().rev() {
            let rules = || self.states[id].rules.iter().map(|&index| &self.rules[index]);
            let shape = rules().map(|rule| self.shape(&rule.action)).fold(OutputShape::OneTree, Ord::max);
            let is_total = self.kind == RuleSetKind::Transducer
                && rules().any(LinkedRule::always_fires)
                && !rules().any(LinkedRule::can_fail)
                && rules().flat_map(LinkedRule::calls).all(|callee| self.states[callee].is_total);
            let state = &mut self.states[id];
            has_changed |= state.shape != shape || state.is_total != is_total;
            state.shape = shape;
            state.is_total = is_total;
        }
        has_changed
    }

    fn shape(&self, action: &Action<Rhs>) -> OutputShape {
        let rhs = match action {
            Action::Keep | Action::Descend(_) => return OutputShape::OneTree,
            Action::Opaque(_) => return OutputShape::Items,
            Action::Fill(rhs) => rhs,
        };
        if rhs.form.notation == Notation::Sexp && rhs.outermost(rhs.all()).count() > 1 {
            return OutputShape::Items;
        }
        let shapes = rhs.outermost(rhs.all()).map(|piece| match (rhs.piece(piece), rhs.value(piece)) {
            (Piece::Open { .. }, _) | (_, Some(Value { holds: CaptureType::Context, .. })) => OutputShape::OneTree,
            (_, Some(value)) if value.holds == CaptureType::Tree && rhs.separator(piece).is_empty() => {
                let each = value.call.map_or(OutputShape::OneTree, |callee| self.states[callee].shape);
                if value.count == Count::One { each } else { each.max(OutputShape::Trees) }
            }
            _ => OutputShape::Items,
        });
        shapes.reduce(|before, next| before.max(next).max(OutputShape::Trees)).unwrap_or(OutputShape::Trees)
    }
}
