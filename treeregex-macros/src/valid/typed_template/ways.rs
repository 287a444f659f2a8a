//! What the holes of a template hold in the ways that it can match, in disjunctive normal form.

use std::collections::BTreeSet;

use super::shape::{Hole, Multiplicity};

/// More ways are taken together as one, which allows more than they did.
const MAX_WAYS: usize = 8;

/// A position among the languages that a template can name.
pub type LanguageIndex = usize;

/// What an inserted tree must be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wanted {
    Language(LanguageIndex),
    /// A pattern that is no language decides at run time.
    AnyTree,
    Comment,
}

/// What a hole holds in a match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    Trees(Multiplicity, Wanted),
    Text,
    Absent,
}

/// One way to match: each hole meets one of its demands.
pub type Demands = BTreeSet<(Hole, Demand)>;

/// At least one way.
#[derive(Clone, PartialEq, Eq)]
pub struct Ways(Vec<Demands>);

impl Ways {
    /// One way that demands nothing.
    pub fn free() -> Ways {
        Ways::one([])
    }

    pub fn one(demands: impl IntoIterator<Item = (Hole, Demand)>) -> Ways {
        Ways(vec![demands.into_iter().collect()])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Demands> {
        self.0.iter()
    }

    /// All that each hole holds in some way.
    pub fn projection(&self) -> Demands {
        self.iter().flatten().copied().collect()
    }

    /// Conjunction.
    pub fn and(&self, other: &Ways) -> Ways {
        let mut product = Ways(Vec::new());
        for first in self.iter() {
            other.iter().for_each(|second| product.add(first | second));
        }
        product
    }

    /// Disjunction. It only ever adds to what is allowed, so a fixed point is reached.
    pub fn or(&mut self, other: Ways) {
        other.0.into_iter().for_each(|way| self.add(way));
    }

    fn add(&mut self, mut way: Demands) {
        if self.iter().any(|known| way.is_subset(known)) {
            return;
        }
        while let Some(index) = self.0.iter().position(|known| known.is_subset(&way) || differ_in_one_hole(known, &way))
        {
            way.extend(self.0.remove(index));
        }
        self.0.push(way);
        if self.0.len() > MAX_WAYS {
            self.0 = vec![self.projection()];
        }
    }
}

/// If so, their union allows no more than the two do.
fn differ_in_one_hole(a: &Demands, b: &Demands) -> bool {
    let mut holes = a.symmetric_difference(b).map(|(hole, _)| hole);
    let first = holes.next();
    holes.all(|hole| Some(hole) == first)
}
