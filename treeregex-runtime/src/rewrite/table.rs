//! The rules of a pass, without their actions.

use std::rc::Rc;

use crate::engine::{Cache, Index, Program};
use crate::zipper::Zipper;
use crate::{MatchError, Matcher, Node};

/// When a rule is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Before the tree's children are visited.
    Pre,
    /// After them.
    Post,
}

/// What a walk knows about a rule.
#[derive(Clone, Copy)]
pub struct Entry<'p> {
    /// When it is tried.
    pub phase: Phase,
    /// What errors and counts call it.
    pub name: &'p str,
    /// Whether its pattern gains from a cache that lasts for the whole walk.
    pub remembers: bool,
    /// Its pattern.
    pub program: &'p Program,
    /// Its `where`.
    pub condition: Option<Condition>,
}

/// A query that must hold for a rule to fire, and the test of the rule's pattern, which is quicker and so comes first.
#[derive(Clone, Copy)]
pub struct Condition {
    pub(super) test: for<'t> fn(Node<'t>, &mut Cache<'t>) -> Result<bool, MatchError>,
    pub(super) holds: Predicate,
}

/// A question about a tree and its ancestors. The walk knows no more of queries than this.
type Predicate = fn(Rc<Zipper<'_>>) -> bool;

impl Entry<'static> {
    pub(crate) fn of<M: Matcher>(phase: Phase, name: &'static str) -> Self {
        Entry { phase, name, remembers: M::__REMEMBERS, program: M::__program(), condition: None }
    }

    /// The entry for the matcher that a function takes.
    pub fn inferred<M: Matcher>(phase: Phase, name: &'static str, holds: Option<Predicate>, _: fn(M)) -> Self {
        Entry { condition: holds.map(|holds| Condition { test: M::__test, holds }), ..Entry::of::<M>(phase, name) }
    }
}

/// The rules of a pass, indexed.
pub struct Table<'p> {
    pub(crate) name: &'p str,
    pub(crate) entries: Vec<Entry<'p>>,
    pre: Index,
    post: Index,
}

impl<'p> Table<'p> {
    /// The table of the pass `name`.
    pub fn new(name: &'p str, entries: impl IntoIterator<Item = Entry<'p>>) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        let [pre, post] = [Phase::Pre, Phase::Post].map(|phase| {
            let rules = entries.iter().enumerate().filter(|(_, entry)| entry.phase == phase);
            Index::new(rules.map(|(rule, entry)| (rule, entry.program, &*entry.program.variants)).collect())
        });
        Table { name, entries, pre, post }
    }

    #[inline]
    pub(super) fn index(&self, phase: Phase) -> &Index {
        match phase {
            Phase::Pre => &self.pre,
            Phase::Post => &self.post,
        }
    }
}
