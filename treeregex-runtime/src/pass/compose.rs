//! The trait of passes, and its combinators. It returns them and they implement it, so they share a module.

use super::run::{Monitor, Run};
use super::stage::{Fits, Stage};
use crate::rewrite::{Failure, Join, PassError};
use crate::tree::Tree;

/// A list of rules that rewrites a tree, or several such in a row.
///
/// Declare one with `pass` in `treeregex!`, or assemble [`Rules`](crate::Rules). A declared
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
    /// What it takes: [`Tree`], or a [`Typed`](crate::Typed) tree.
    type Input: Stage;

    /// What it gives: [`Tree`], or a [`Typed`](crate::Typed) tree.
    type Output: Stage;

    /// The error of its actions.
    type Error;

    /// Runs the pass, and checks that the result is in its output language.
    ///
    /// A [`Runner`](crate::Runner) does the same with a budget of your choice, and lets you look inside.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { pass Simplify { post r"(%@x\+(%0%)%)" => "$x" } }
    ///
    /// assert_eq!(Simplify.run(tree!("(%(%(%a%)+(%0%)%)+(%0%)%)"))?, tree!("(%a%)"));
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    ///
    /// # Errors
    /// If an action fails, a field does not convert, a limit is reached, or the check fails.
    fn run(&mut self, input: impl Fits<Self::Input>) -> Result<Self::Output, PassError<Self::Error>> {
        Run::new::<Self::Input>(&mut Monitor::default()).complete(self, input.into())
    }

    /// This pass, and then `next`.
    ///
    /// It does not compile unless `next` takes what this pass gives. If both
    /// can fail, the error of `next` is converted into that of this pass.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! {
    ///     pass AToB { post r"(%a%)" => "(%b%)" }
    ///     pass BToC { post r"(%b%)" => "(%c%)" }
    /// }
    ///
    /// assert_eq!(AToB.then(BToC).run(tree!("(%a%)"))?.text(), "c");
    /// assert_eq!(BToC.then(AToB).run(tree!("(%a%)"))?.text(), "b");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    fn then<P: Pass>(self, next: P) -> Chain<Self, P>
    where
        Self::Output: Fits<P::Input>,
        Self::__Failure: Join<P::__Failure>,
    {
        Chain(self, next)
    }

    /// This pass, again and again until the tree stays the same. Only the last result is checked.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { pass Unpad { post r"(%0(?<rest>.+)%)" => "(%$rest%)" } }
    ///
    /// assert_eq!(Unpad.run(tree!("(%007%)"))?.text(), "07");
    /// assert_eq!(Unpad.until_stable().run(tree!("(%007%)"))?.text(), "7");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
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

impl Run<'_, '_> {
    /// Applies `pass`, and checks its result.
    pub(super) fn complete<P: Pass>(&mut self, pass: &mut P, tree: Tree) -> Result<P::Output, PassError<P::Error>> {
        let tree = pass.__apply(tree, self)?;
        self.check(tree)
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
}

/// One pass and then another. See [`Pass::then`].
#[derive(Clone, Debug)]
#[must_use = "a pass does nothing until it is run"]
pub struct Chain<A, B>(A, B);

impl<A: Pass<__Failure: Join<B::__Failure>>, B: Pass> Pass for Chain<A, B> {
    type Input = A::Input;
    type Output = B::Output;
    type Error = <Self::__Failure as Failure>::Error;
    type __Failure = <A::__Failure as Join<B::__Failure>>::Joined;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError<Self::Error>> {
        let between = run.complete(&mut self.0, tree).map_err(|error| error.map(A::__Failure::first))?;
        self.1.__apply(between.into(), run).map_err(|error| error.map(A::__Failure::second))
    }
}

/// A pass that is repeated. See [`Pass::until_stable`].
#[derive(Clone, Debug)]
#[must_use = "a pass does nothing until it is run"]
pub struct UntilStable<P>(P);

impl<P: Pass> Pass for UntilStable<P> {
    type Input = P::Input;
    type Output = P::Output;
    type Error = P::Error;
    type __Failure = P::__Failure;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError<P::Error>> {
        run.repeat(tree, |tree, run| self.0.__apply(tree, run))
    }
}

/// The functions of [`Pass`], so that they need no import.
macro_rules! inherent {
    ([$($parameter:tt)*] $type:ty) => {
        impl<$($parameter)*> $type {
            /// See [`Pass::run`].
            ///
            /// # Errors
            /// As there.
            pub fn run(
                &mut self,
                input: impl Fits<<Self as Pass>::Input>,
            ) -> Result<<Self as Pass>::Output, PassError<<Self as Pass>::Error>> {
                Pass::run(self, input)
            }

            /// See [`Pass::then`].
            pub fn then<N: Pass>(self, next: N) -> Chain<Self, N>
            where
                <Self as Pass>::Output: Fits<N::Input>,
                <Self as Pass>::__Failure: Join<N::__Failure>,
            {
                Pass::then(self, next)
            }

            /// See [`Pass::until_stable`].
            pub fn until_stable(self) -> UntilStable<Self> {
                Pass::until_stable(self)
            }
        }
    };
}

pub(super) use inherent;

inherent!([A: Pass<__Failure: Join<B::__Failure>>, B: Pass] Chain<A, B>);
inherent!([P: Pass] UntilStable<P>);
