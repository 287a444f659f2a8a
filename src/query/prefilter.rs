//! A prefilter: the first test of a goal, run by itself on a bare [`Node`].
//!
//! Most trees fail that test, and then need neither a zipper nor a choice point.
//! Invariant: it rejects a tree only if the goal has no solution there.

use treeregex_runtime::Node;
use treeregex_runtime::support::Cache;

use super::plan::{Goal, PatternGoal, TreeTest};
use super::store::{Closure, Store};

/// Whether `node` passes `test`. A query cannot report an error, so a capture that does not convert is no match.
#[inline]
pub(super) fn passes<'t>(test: TreeTest<'_>, node: Node<'t>, cache: &mut Cache<'t>) -> bool {
    test(node, cache).unwrap_or(false)
}

/// A part of a goal that has to hold at the same tree.
#[derive(Clone, Copy)]
pub(super) struct Prefilter<'p>(&'p Goal<'p>);

impl<'p> Prefilter<'p> {
    /// Looks into conjunctions, past a leading variable, and through parameters.
    #[inline]
    pub fn of(mut closure: Closure<'p>, store: &Store<'p, '_>) -> Self {
        loop {
            match closure.goal {
                Goal::All([Goal::Unify { .. }, first, ..] | [first, ..]) => closure.goal = first,
                Goal::Apply { parameter, arguments: [] } => closure = store.argument(*parameter, closure.environment),
                goal => return Prefilter(goal),
            }
        }
    }

    /// The test, if the prefilter is no more than one.
    #[inline]
    pub fn as_test(self) -> Option<TreeTest<'p>> {
        match self.0 {
            Goal::Test(test) | Goal::Pattern(PatternGoal { test, .. }) => Some(*test),
            _ => None,
        }
    }

    /// Whether the goal may hold at `node`.
    #[inline]
    pub fn admits<'t>(self, node: Node<'t>, cache: &mut Cache<'t>) -> bool {
        match self.as_test() {
            Some(test) => passes(test, node, cache),
            None => self.admits_by_parts(node, cache),
        }
    }

    /// This follows no parameter, so it recurses no deeper than the query is written.
    fn admits_by_parts<'t>(self, node: Node<'t>, cache: &mut Cache<'t>) -> bool {
        match self.0 {
            Goal::Any(goals) => goals.iter().any(|goal| Prefilter(goal).admits(node, cache)),
            Goal::All([first, ..]) => Prefilter(first).admits(node, cache),
            _ => true,
        }
    }
}
