//! The state of one run of a pass or chain: its budget, its counts, and the language that its tree is known to be in.

use std::fmt;

use super::budget::{Budget, LoopDetector};
use super::stage::{Permit, Stage};
use crate::engine::{Cache, Program};
use crate::rewrite::{Attempted, Focus, PassError, PassErrorKind, RuleTable, Tally, rewrite};
use crate::tree::{Fragment, Node, Tree};

type Inspector<'a> = dyn FnMut(&str, &Tree) + 'a;

/// How often a rule matched, passed its guard and ran its action.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleCount {
    /// The name of the pass.
    pub pass: String,
    /// The name of the rule's matcher, or its pattern.
    pub rule: String,
    /// The number of times.
    pub fired: u64,
}

impl fmt::Display for RuleCount {
    /// A width applies to the number.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fired.fmt(f)?;
        write!(f, " {}: {}", self.pass, self.rule)
    }
}

/// What a [`Runner`](crate::Runner) keeps from run to run. The default is that of a plain `run`.
#[derive(Default)]
pub(super) struct Monitor<'a> {
    pub budget: Option<u64>,
    pub inspect: Option<Box<Inspector<'a>>>,
    /// `None` if nothing is counted.
    pub counts: Option<Vec<RuleCount>>,
}

impl Monitor<'_> {
    /// Adds to the counts of the same pass, which is known by its name and those of its rules, or starts them.
    fn count(&mut self, table: &RuleTable<'_>, fired: &[u64]) {
        let Some(counts) = self.counts.as_mut().filter(|_| !fired.is_empty()) else { return };
        let is_table = |known: &[RuleCount]| {
            known.iter().zip(&table.rules).all(|(count, info)| count.pass == table.name && count.rule == info.name)
        };
        let start = counts.windows(fired.len()).position(is_table).unwrap_or(counts.len());
        if start == counts.len() {
            counts.extend(table.rules.iter().map(|info| RuleCount {
                pass: table.name.into(),
                rule: info.name.into(),
                fired: 0,
            }));
        }
        counts[start..].iter_mut().zip(fired).for_each(|(count, fired)| count.fired += fired);
    }
}

/// One run of a pass or chain.
pub struct Run<'r, 'a> {
    monitor: &'r mut Monitor<'a>,
    /// What is left, while a pass is being repeated.
    budget: Option<Budget>,
    /// The sum of the sizes of the trees that rules have replaced.
    replaced: u64,
    /// The language that the current tree is known to be in.
    pub(super) language: Option<&'static Program>,
    /// The pass that ran last.
    last: String,
}

impl<'r, 'a> Run<'r, 'a> {
    /// A run on a tree that is known to be in the language of `Input`.
    pub(super) fn new<Input: Stage>(monitor: &'r mut Monitor<'a>) -> Self {
        Run { monitor, budget: None, replaced: 0, language: Input::__language(), last: String::new() }
    }

    fn budget(&self, tree: &Tree) -> Budget {
        self.budget.unwrap_or_else(|| Budget::new(tree, self.monitor.budget))
    }

    /// Rewrites `tree` by the rules of `table`, which `attempt` tries by index.
    pub fn walk<E>(
        &mut self,
        table: &RuleTable<'_>,
        tree: Tree,
        attempt: impl for<'n> FnMut(usize, Node<'n>, &mut Cache<'n>, Focus<'_, 'n>) -> Attempted<E>,
    ) -> Result<Tree, PassError<E>> {
        let mut fired = vec![0; table.rules.len()];
        let mut tally = Tally { fired: &mut fired, budget: self.budget(&tree).rewrites, replaced: self.replaced };
        let result = rewrite(tree.node(), false, table, &mut tally, attempt);
        if let Some(shared) = &mut self.budget {
            shared.rewrites = tally.budget;
        }
        self.replaced = tally.replaced;
        self.monitor.count(table, &fired);
        let changed = result.map_err(|error| error.in_pass(table.name))?;
        Ok(self.report(table.name, tree, changed.map(Fragment::into_tree)))
    }

    /// Notes that the pass `name` has left `tree` alone, or `changed` it.
    pub fn report(&mut self, name: &str, tree: Tree, changed: Option<Tree>) -> Tree {
        name.clone_into(&mut self.last);
        self.language = self.language.filter(|_| changed.is_none());
        let tree = changed.unwrap_or(tree);
        if let Some(inspect) = &mut self.monitor.inspect {
            inspect(name, &tree);
        }
        tree
    }

    pub(super) fn is_in(&self, language: &Program) -> bool {
        self.language.is_some_and(|known| std::ptr::eq(known, language))
    }

    /// Checks that `tree`, the result of the last pass, is in the language of `S`, unless that is known already.
    pub(super) fn check<S: Stage, E>(&mut self, tree: Tree) -> Result<S, PassError<E>> {
        let Some(language) = S::__language().filter(|language| !self.is_in(language)) else {
            return Ok(S::__unchecked(tree, Permit(())));
        };
        self.language = Some(language);
        S::__check(tree).map_err(|error| {
            PassError::new(PassErrorKind::Output(error.clone()), None, error.node()).in_pass(&self.last)
        })
    }

    /// Applies `round` until the tree stays the same, on one budget.
    pub(super) fn repeat<E>(
        &mut self,
        mut tree: Tree,
        mut round: impl FnMut(Tree, &mut Self) -> Result<Tree, PassError<E>>,
    ) -> Result<Tree, PassError<E>> {
        let is_outermost = self.budget.is_none();
        self.budget = Some(self.budget(&tree));
        let mut detector = LoopDetector::new(&tree);
        loop {
            let replaced_before = self.replaced;
            let next = round(tree.clone(), self)?;
            if next == tree {
                self.budget = self.budget.filter(|_| !is_outermost);
                return Ok(next);
            }
            let replaced = self.replaced - replaced_before;
            let budget = self.budget.as_mut().expect("only the outermost repetition ends the budget");
            // A transducer does not count its rewrites, so its round is one.
            if replaced == 0 {
                let used_up = || PassError::new(PassErrorKind::Budget, None, tree.node()).in_pass(&self.last);
                budget.rewrites = budget.rewrites.checked_sub(1).ok_or_else(used_up)?;
            }
            if detector.is_suspect(&next, replaced) {
                budget.charge_suspect_round(&next);
            }
            tree = next;
        }
    }
}
