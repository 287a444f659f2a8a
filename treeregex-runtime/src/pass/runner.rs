//! Running passes: the budget, the checks between them, and looking inside.

use std::fmt;

use super::budget::{Budget, LoopDetector};
use super::{Fits, Pass, Stage};
use crate::engine::{Cache, Program};
use crate::rewrite::{Attempted, Table, Tally, rewrite};
use crate::{Fragment, Node, PassError, PassErrorKind, Tree};

type Inspector<'a> = dyn FnMut(&str, &Tree) + 'a;

/// Runs passes with a budget of your choice, shows the tree after each, and counts how often each rule fires.
///
/// ```
/// use treeregex::{Runner, tree, treeregex};
///
/// treeregex! { pass Simplify { post r"(%@x\+(%0%)%)" => "$x" } }
///
/// let mut runner = Runner::new().budget(100).inspect(|pass, tree| println!("after {pass}: {tree}"));
/// runner.run(Simplify, tree!("(%(%(%a%)+(%0%)%)+(%0%)%)"))?;
/// assert_eq!(runner.counts()[0].to_string(), r"2 Simplify: (%@x\+(%0%)%)");
/// # Ok::<(), treeregex::PassError>(())
/// ```
#[must_use = "a runner does nothing until it runs a pass"]
pub struct Runner<'a> {
    budget: Option<u64>,
    inspect: Option<Box<Inspector<'a>>>,
    counts: Option<Vec<RuleCount>>,
}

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

impl<'a> Runner<'a> {
    /// A runner with the usual budget.
    pub fn new() -> Self {
        Runner { counts: Some(Vec::new()), ..Runner::without_counts() }
    }

    pub(super) fn without_counts() -> Self {
        Runner { budget: None, inspect: None, counts: None }
    }

    /// Sets how many trees each pass may replace.
    ///
    /// The usual budget is 100,000, plus 8 for each tree and each byte of text
    /// that the pass is given. The rounds of [`until_stable`](Pass::until_stable)
    /// share one budget. Those that look like a loop also have a limit on what they
    /// walk: 64 trees and bytes for each rewrite of this budget or the usual one, whichever is larger.
    pub fn budget(self, rewrites: u64) -> Self {
        Runner { budget: Some(rewrites), ..self }
    }

    /// Calls `inspect` with the name and the result of each pass, before that result is checked.
    pub fn inspect(self, inspect: impl FnMut(&str, &Tree) + 'a) -> Self {
        Runner { inspect: Some(Box::new(inspect)), ..self }
    }

    /// Like [`Pass::run`]. Pass `&mut pass` to keep the pass.
    ///
    /// # Errors
    /// As there.
    pub fn run<P: Pass>(&mut self, mut pass: P, input: impl Fits<P::Input>) -> Result<P::Output, PassError<P::Error>> {
        let mut run =
            Run { runner: self, budget: None, replaced: 0, language: P::Input::__language(), last: String::new() };
        run.complete(&mut pass, input.into())
    }

    /// Every rule of the passes that have run, in order, with its total over all runs.
    pub fn counts(&self) -> &[RuleCount] {
        self.counts.as_deref().unwrap_or_default()
    }

    fn count(&mut self, table: &Table<'_>, fired: &[u64]) {
        let Some(counts) = self.counts.as_mut().filter(|_| !fired.is_empty()) else { return };
        let is_table = |known: &[RuleCount]| {
            known.iter().zip(&table.entries).all(|(count, entry)| count.pass == table.name && count.rule == entry.name)
        };
        let start = counts.windows(fired.len()).position(is_table).unwrap_or(counts.len());
        if start == counts.len() {
            counts.extend(table.entries.iter().map(|entry| RuleCount {
                pass: table.name.into(),
                rule: entry.name.into(),
                fired: 0,
            }));
        }
        counts[start..].iter_mut().zip(fired).for_each(|(count, fired)| count.fired += fired);
    }
}

impl Default for Runner<'_> {
    fn default() -> Self {
        Runner::new()
    }
}

impl fmt::Debug for Runner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("budget", &self.budget).field("counts", &self.counts()).finish_non_exhaustive()
    }
}

/// One run of a pass or chain.
pub struct Run<'r, 'a> {
    runner: &'r mut Runner<'a>,
    /// What is left, while a pass is being repeated.
    budget: Option<Budget>,
    /// The sum of the sizes of the trees that rules have replaced.
    replaced: u64,
    /// The language that the current tree is known to be in.
    language: Option<&'static Program>,
    /// The pass that ran last.
    last: String,
}

impl Run<'_, '_> {
    fn budget(&self, tree: &Tree) -> Budget {
        self.budget.unwrap_or_else(|| Budget::new(tree, self.runner.budget))
    }

    /// Rewrites `tree` by the rules of `table`, which `attempt` tries by number.
    pub fn walk<E>(
        &mut self,
        table: &Table<'_>,
        tree: Tree,
        attempt: impl for<'n> FnMut(usize, Node<'n>, &mut Cache<'n>) -> Attempted<E>,
    ) -> Result<Tree, PassError<E>> {
        let mut fired = vec![0; table.entries.len()];
        let mut tally = Tally { fired: &mut fired, budget: self.budget(&tree).rewrites, replaced: self.replaced };
        let result = rewrite(tree.node(), false, table, &mut tally, attempt);
        if let Some(shared) = &mut self.budget {
            shared.rewrites = tally.budget;
        }
        self.replaced = tally.replaced;
        self.runner.count(table, &fired);
        let changed = result.map_err(|error| error.in_pass(table.name))?;
        Ok(self.report(table.name, tree, changed.map(Fragment::into_tree)))
    }

    /// Notes that the pass `name` has left `tree` alone, or `changed` it.
    pub fn report(&mut self, name: &str, tree: Tree, changed: Option<Tree>) -> Tree {
        name.clone_into(&mut self.last);
        self.language = self.language.filter(|_| changed.is_none());
        let tree = changed.unwrap_or(tree);
        if let Some(inspect) = &mut self.runner.inspect {
            inspect(name, &tree);
        }
        tree
    }

    /// Runs `walk`, which is proven to take every tree of `P::Input` into `P::Output`.
    ///
    /// A later round of `until_stable` can give it another tree, and then the proof says nothing.
    /// With `check_anyway`, as in a debug build, the result is checked like that of any pass.
    pub fn proven<P: Pass>(
        &mut self,
        check_anyway: bool,
        walk: impl FnOnce(&mut Self) -> Result<Tree, PassError<P::Error>>,
    ) -> Result<Tree, PassError<P::Error>> {
        let is_covered = P::Input::__language().is_none_or(|input| self.is_in(input));
        let tree = walk(self)?;
        if is_covered && !check_anyway {
            self.language = P::Output::__language();
        }
        Ok(tree)
    }

    fn is_in(&self, language: &Program) -> bool {
        self.language.is_some_and(|known| std::ptr::eq(known, language))
    }

    /// Applies `pass`, and checks its result unless that is known to be in the language.
    pub(super) fn complete<P: Pass>(&mut self, pass: &mut P, tree: Tree) -> Result<P::Output, PassError<P::Error>> {
        let tree = pass.__apply(tree, self)?;
        let Some(language) = P::Output::__language() else { return Ok(P::Output::__unchecked(tree, Proof(()))) };
        if self.is_in(language) {
            return Ok(P::Output::__unchecked(tree, Proof(())));
        }
        self.language = Some(language);
        P::Output::__check(tree).map_err(|error| {
            PassError::new(PassErrorKind::Output(error.clone()), None, error.node()).in_pass(&self.last)
        })
    }

    /// Applies `pass` until the tree stays the same, on one budget.
    pub(super) fn repeat<P: Pass>(&mut self, pass: &mut P, mut tree: Tree) -> Result<Tree, PassError<P::Error>> {
        let is_outermost = self.budget.is_none();
        self.budget = Some(self.budget(&tree));
        let mut detector = LoopDetector::new(&tree);
        loop {
            let replaced_before = self.replaced;
            let next = pass.__apply(tree.clone(), self)?;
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

/// Only a run can make one, so only a run can call a tree typed without checking it.
pub struct Proof(());
