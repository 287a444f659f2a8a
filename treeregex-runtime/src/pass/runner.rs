//! Running passes with a chosen budget, and looking inside.

use std::fmt;

use super::compose::Pass;
use super::run::{Monitor, RuleCount, Run};
use super::stage::Fits;
use crate::rewrite::PassError;
use crate::tree::Tree;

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
pub struct Runner<'a>(Monitor<'a>);

impl<'a> Runner<'a> {
    /// A runner with the usual budget.
    pub fn new() -> Self {
        Runner(Monitor { counts: Some(Vec::new()), ..Monitor::default() })
    }

    /// Sets how many trees each pass may replace.
    ///
    /// The usual budget is 100,000, plus 8 for each tree and each byte of text
    /// that the pass is given. The rounds of [`until_stable`](Pass::until_stable)
    /// share one budget. Those that look like a loop also have a limit on what they
    /// walk: 64 trees and bytes for each rewrite of this budget or the usual one, whichever is larger.
    ///
    /// ```
    /// # use treeregex::{PassErrorKind, Runner, tree, treeregex};
    /// treeregex! { pass Simplify { post r"(%@x\+(%0%)%)" => "$x" } }
    ///
    /// let error = Runner::new().budget(1).run(Simplify, tree!("(%(%(%a%)+(%0%)%)+(%0%)%)")).unwrap_err();
    /// assert_eq!(error.kind(), &PassErrorKind::Budget);
    /// ```
    pub fn budget(self, rewrites: u64) -> Self {
        Runner(Monitor { budget: Some(rewrites), ..self.0 })
    }

    /// Calls `inspect` with the name and the result of each pass, before that result is checked.
    ///
    /// ```
    /// # use treeregex::{Runner, tree, treeregex};
    /// treeregex! { pass Simplify { post r"(%@x\+(%0%)%)" => "$x" } }
    ///
    /// let mut log = Vec::new();
    /// Runner::new().inspect(|pass, tree| log.push(format!("{pass}: {tree}"))).run(Simplify, tree!("(%(%(%a%)+(%0%)%)+(%0%)%)"))?;
    /// assert_eq!(log, ["Simplify: (%a%)"]);
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    pub fn inspect(self, inspect: impl FnMut(&str, &Tree) + 'a) -> Self {
        Runner(Monitor { inspect: Some(Box::new(inspect)), ..self.0 })
    }

    /// Like [`Pass::run`]. Pass `&mut pass` to keep the pass.
    ///
    /// ```
    /// # use treeregex::{Runner, tree, treeregex};
    /// treeregex! { pass Count(leaves: usize) { post r"(%.*%)" => { *leaves += 1; } } }
    ///
    /// let mut count = Count::new(0);
    /// Runner::new().run(&mut count, tree!("(%(%a%)+(%b%)%)"))?;
    /// assert_eq!(count.leaves, 2);
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    ///
    /// # Errors
    /// As there.
    pub fn run<P: Pass>(&mut self, mut pass: P, input: impl Fits<P::Input>) -> Result<P::Output, PassError<P::Error>> {
        Run::new::<P::Input>(&mut self.0).complete(&mut pass, input.into())
    }

    /// Every rule of the passes that have run, in order, with its total over all runs.
    ///
    /// ```
    /// # use treeregex::{Runner, tree, treeregex};
    /// treeregex! { pass Simplify { post r"(%@x\+(%0%)%)" => "$x" } }
    ///
    /// let mut runner = Runner::new();
    /// runner.run(Simplify, tree!("(%(%(%a%)+(%0%)%)+(%0%)%)"))?;
    /// runner.run(Simplify, tree!("(%(%b%)+(%0%)%)"))?;
    /// assert_eq!(runner.counts()[0].fired, 3);
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    pub fn counts(&self) -> &[RuleCount] {
        self.0.counts.as_deref().expect("a runner always counts")
    }
}

impl Default for Runner<'_> {
    fn default() -> Self {
        Runner::new()
    }
}

impl fmt::Debug for Runner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("budget", &self.0.budget).field("counts", &self.counts()).finish_non_exhaustive()
    }
}
