//! A case: one way for a tree or hedge to be in a class. It gives the class of each part.
//!
//! The parts are the first unknowns of an evaluation, in this order:
//!
//! ```text
//! kind, hedge₀, text₀, child₀, hedge₁, text₁, child₁, …
//! ```
//!
//! `hedgeₙ` is all that comes after `n` children. A case has either that, or its parts: `textₙ`, and then perhaps
//! `childₙ` and `hedgeₙ₊₁`. The later unknowns stand for what is guessed.

use std::rc::Rc;

use crate::id::ids;
use crate::problem::RuleId;
use crate::terms::{TermId, Var};

ids! {
    pub(crate) struct ClassId;
    /// Something that no tree shows, such as what a Rust guard decides.
    pub(super) struct GuessId;
}

impl ClassId {
    pub(super) const KINDS: ClassId = ClassId::new(0);
    pub(super) const TEXTS: ClassId = ClassId::new(1);
    pub(crate) const TREES: ClassId = ClassId::new(2);
    pub(super) const HEDGES: ClassId = ClassId::new(3);

    /// The class of a part that a case does not have. An `Option` would double the size of a case.
    const ABSENT: ClassId = ClassId::new(u32::MAX as usize);
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Hedge,
    Text,
    Child,
}

impl Part {
    const COUNT: usize = Part::Child as usize + 1;

    /// The unknown for this part, after so many children.
    pub const fn after(self, children: usize) -> Var {
        Var::new(1 + Part::COUNT * children + self as usize)
    }
}

pub(super) const KIND: Var = Var::new(0);

/// The most children that a case of a tree lists by itself.
pub(super) const MAX_UNROLLED: usize = 3;

/// The number of unknowns that are parts. The last is the hedge after one child too many.
const PARTS: usize = Part::Hedge.after(MAX_UNROLLED + 1).index() + 1;

impl GuessId {
    pub fn var(self) -> Var {
        Var::new(PARTS + self.index())
    }
}

#[derive(Clone)]
pub(super) struct Case {
    parts: [ClassId; PARTS],
    guesses: Vec<(Var, ClassId)>,
    last_decision: Option<Rc<Decision>>,
}

/// Memoizes whether a rule fires on a term, which is the same for all trees of a case.
struct Decision {
    rule: RuleId,
    tree: TermId,
    fires: bool,
    earlier: Option<Rc<Decision>>,
    earlier_count: u32,
}

impl Case {
    /// Looking through more would take longer than deciding again.
    const MAX_DECISIONS: u32 = 256;

    fn without_parts() -> Self {
        Case { parts: [ClassId::ABSENT; PARTS], guesses: Vec::new(), last_decision: None }
    }

    /// The case of every tree.
    pub fn any_tree() -> Self {
        let mut case = Case::without_parts();
        case.set(KIND, ClassId::KINDS);
        case.set(Part::Hedge.after(0), ClassId::HEDGES);
        case
    }

    /// The case of every hedge that has a tree, or of every one that has none.
    pub fn any_hedge(has_child: bool) -> Self {
        let mut case = Case::without_parts();
        case.unroll(0, has_child);
        case
    }

    pub fn decision(&self, rule: RuleId, tree: TermId) -> Option<bool> {
        let mut decisions = std::iter::successors(self.last_decision.as_deref(), |later| later.earlier.as_deref());
        decisions.find(|decision| decision.tree == tree && decision.rule == rule).map(|decision| decision.fires)
    }

    pub fn decide(&mut self, rule: RuleId, tree: TermId, fires: bool) {
        let earlier_count = self.last_decision.as_ref().map_or(0, |last| last.earlier_count + 1);
        if earlier_count < Self::MAX_DECISIONS {
            let earlier = self.last_decision.take();
            self.last_decision = Some(Rc::new(Decision { rule, tree, fires, earlier, earlier_count }));
        }
    }

    /// The classes of its parts, in order.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = ClassId> {
        self.parts.iter().copied().filter(|&class| class != ClassId::ABSENT)
    }

    pub fn has_guesses(&self) -> bool {
        !self.guesses.is_empty()
    }

    pub fn get(&self, var: Var) -> Option<ClassId> {
        match self.parts.get(var.index()) {
            Some(&class) => (class != ClassId::ABSENT).then_some(class),
            None => self.guesses.iter().find(|(guess, _)| *guess == var).map(|&(_, class)| class),
        }
    }

    pub fn class(&self, var: Var) -> ClassId {
        self.get(var).expect("an evaluation asks only about the unknowns that its case has")
    }

    /// Replaces the hedge after so many children, which may be any hedge, by its parts.
    pub fn unroll(&mut self, children: usize, has_child: bool) {
        debug_assert!(children <= MAX_UNROLLED);
        self.set(Part::Hedge.after(children), ClassId::ABSENT);
        self.set(Part::Text.after(children), ClassId::TEXTS);
        if has_child {
            self.set(Part::Child.after(children), ClassId::TREES);
            self.set(Part::Hedge.after(children + 1), ClassId::HEDGES);
        }
    }

    pub fn set(&mut self, var: Var, class: ClassId) {
        if let Some(part) = self.parts.get_mut(var.index()) {
            *part = class;
        } else {
            self.guesses.retain(|(guess, _)| *guess != var);
            self.guesses.push((var, class));
        }
    }
}
