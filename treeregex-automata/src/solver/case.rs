//! One way for a tree or row to be in a class.

use std::rc::Rc;

use super::{ClassId, KINDS, ROWS, TEXTS, TREES};
use crate::terms::{Subject, Var};
use crate::world::RuleId;

/// The parts of a case. A row is a text, and then perhaps a child and the next row.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Row,
    Text,
    Child,
}

impl Part {
    /// The part that comes after so many children.
    pub fn at(self, children: u32) -> Var {
        Var(1 + 3 * children + self as u32)
    }
}

pub(super) const KIND: Var = Var(0);

/// The most children that a case of a tree lists by itself.
pub(super) const UNROLLED: u32 = 3;

/// The first variable that is not a part.
pub(super) const HIDDEN: u32 = 3 * (UNROLLED + 2);

/// The class of a part that a case does not have.
const ABSENT: ClassId = ClassId::MAX;

#[derive(Clone)]
pub(super) struct Case {
    /// The class of each part.
    parts: [ClassId; HIDDEN as usize],
    /// The classes of the later variables, which stand for what Rust code decides.
    hidden: Vec<(Var, ClassId)>,
    decided: Option<Rc<Decision>>,
}

impl Default for Case {
    fn default() -> Self {
        Case { parts: [ABSENT; _], hidden: Vec::new(), decided: None }
    }
}

/// Whether a rule fires on a subject, in all trees of a case.
struct Decision {
    rule: RuleId,
    subject: Subject,
    fires: bool,
    earlier: Option<Rc<Decision>>,
    count: u32,
}

impl Case {
    /// Looking through more would take longer than deciding again.
    const MAX_DECISIONS: u32 = 256;

    /// The case of every tree.
    pub fn tree() -> Self {
        let mut case = Case::default();
        case.set(KIND, KINDS);
        case.set(Part::Row.at(0), ROWS);
        case
    }

    pub fn fires(&self, rule: RuleId, subject: Subject) -> Option<bool> {
        let mut decisions = std::iter::successors(self.decided.as_deref(), |own| own.earlier.as_deref());
        decisions.find(|own| own.subject == subject && own.rule == rule).map(|own| own.fires)
    }

    pub fn decide(&mut self, rule: RuleId, subject: Subject, fires: bool) {
        let count = self.decided.as_ref().map_or(0, |last| last.count + 1);
        if count < Self::MAX_DECISIONS {
            self.decided = Some(Rc::new(Decision { rule, subject, fires, earlier: self.decided.take(), count }));
        }
    }

    /// The classes of its parts, in order.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = ClassId> {
        self.parts.iter().copied().filter(|&class| class != ABSENT)
    }

    pub fn has_hidden(&self) -> bool {
        !self.hidden.is_empty()
    }

    pub fn get(&self, var: Var) -> Option<ClassId> {
        match self.parts.get(var.0 as usize) {
            Some(&class) => (class != ABSENT).then_some(class),
            None => self.hidden.iter().find(|(own, _)| *own == var).map(|(_, class)| *class),
        }
    }

    /// Replaces the row after so many children, which may be any row, by its parts.
    pub fn unroll(&mut self, children: u32, has_child: bool) {
        self.set(Part::Row.at(children), ABSENT);
        self.set(Part::Text.at(children), TEXTS);
        if has_child {
            self.set(Part::Child.at(children), TREES);
            self.set(Part::Row.at(children + 1), ROWS);
        }
    }

    pub fn set(&mut self, var: Var, class: ClassId) {
        if let Some(own) = self.parts.get_mut(var.0 as usize) {
            *own = class;
        } else {
            self.hidden.retain(|(own, _)| *own != var);
            self.hidden.push((var, class));
        }
    }
}
