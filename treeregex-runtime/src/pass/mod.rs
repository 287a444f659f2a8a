//! Passes, the languages between them, and chains of them.

mod budget;
mod chain;
mod check;
mod failure;
mod rules;
mod runner;
mod typed;

pub use chain::{Chain, UntilStable};
pub use check::CheckError;
pub use failure::{ActionFor, Fails, Failure, Join};
pub use rules::{Rule, Rules};
pub use runner::{RuleCount, Run, Runner};
pub use typed::{Fits, Stage, Typed};

use crate::{PassError, Tree};

/// A list of rules that rewrites a tree, or several such in a row.
///
/// Declare one with `pass` in `treeregex!`, or assemble [`Rules`]. A declared
/// pass has these functions itself. The trait is not meant to be implemented by hand.
///
/// ```
/// use treeregex::{tree, treeregex};
///
/// treeregex! {
///     pass Double { post r"(%double @x%)" => "(%$x+$x%)" }
///     pass Fold { post r"(%(%(?<a>\d+)%)\+(%(?<b>\d+)%)%)" { a: u64, b: u64 } => { let sum = a + b; tree!("(%$sum%)") } }
/// }
///
/// let result = Double.then(Fold).run(tree!("(%double (%double (%3%)%)%)"))?;
/// assert_eq!(result.text(), "12");
/// # Ok::<(), treeregex::PassError>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a pass",
    label = "expected a `pass` declared by `treeregex!`"
)]
pub trait Pass: Sized {
    /// What it takes: [`Tree`], or a [`Typed`] tree.
    type Input: Stage;

    /// What it gives: [`Tree`], or a [`Typed`] tree.
    type Output: Stage;

    /// The error of its actions.
    type Error;

    /// Runs the pass, and checks that the result is in its output language.
    ///
    /// A [`Runner`] does the same with a budget of your choice, and lets you look inside.
    ///
    /// # Errors
    /// If an action fails, a field does not convert, a limit is reached, or the check fails.
    fn run(&mut self, input: impl Fits<Self::Input>) -> Result<Self::Output, PassError<Self::Error>> {
        Runner::without_counts().run(self, input)
    }

    /// This pass, and then `next`.
    ///
    /// It does not compile unless `next` takes what this pass gives. If both
    /// can fail, the error of `next` is converted into that of this pass.
    fn then<P: Pass>(self, next: P) -> Chain<Self, P>
    where
        Self::Output: Fits<P::Input>,
        Self::__Failure: Join<P::__Failure>,
    {
        Chain(self, next)
    }

    /// This pass, again and again until the tree stays the same. Only the last result is checked.
    fn until_stable(self) -> UntilStable<Self> {
        UntilStable(self)
    }

    #[doc(hidden)]
    type __Failure: Failure<Error = Self::Error>;

    /// Rewrites, and leaves the check of the result to the caller.
    #[doc(hidden)]
    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError<Self::Error>>;
}

/// A chain can borrow a pass, whose state is then still there to be read.
impl<P: Pass> Pass for &mut P {
    type Input = P::Input;
    type Output = P::Output;
    type Error = P::Error;
    type __Failure = P::__Failure;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError<P::Error>> {
        P::__apply(self, tree, run)
    }
}
