//! Passes made of passes.

use super::{Failure, Fits, Join, Pass, Run};
use crate::{PassError, Tree};

/// One pass and then another. See [`Pass::then`].
#[derive(Clone, Debug)]
#[must_use = "a pass does nothing until it is run"]
pub struct Chain<A, B>(pub(super) A, pub(super) B);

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
pub struct UntilStable<P>(pub(super) P);

impl<P: Pass> Pass for UntilStable<P> {
    type Input = P::Input;
    type Output = P::Output;
    type Error = P::Error;
    type __Failure = P::__Failure;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError<P::Error>> {
        run.repeat(&mut self.0, tree)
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

inherent!([A: Pass<__Failure: Join<B::__Failure>>, B: Pass] Chain<A, B>);
inherent!([P: Pass] UntilStable<P>);
inherent!([S, F: Failure] super::Rules<'_, S, F>);
