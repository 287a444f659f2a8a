//! Whether a pass can fail, as a type, so that a chain can mix those that can and those that cannot.

use std::convert::Infallible;
use std::marker::PhantomData;

use super::action::{Outcome, Replacement};

/// Marks [`Rules`](crate::Rules) whose actions can fail with `E`.
#[derive(Debug)]
pub struct Fails<E>(PhantomData<fn() -> E>);

/// Whether the actions of a pass can fail: [`Infallible`] if they cannot, and [`Fails<E>`] if they can with `E`.
pub trait Failure: sealed::Sealed {
    /// The error of the actions.
    type Error;
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for super::Infallible {}
    impl<E> Sealed for super::Fails<E> {}
}

impl Failure for Infallible {
    type Error = Infallible;
}

impl<E> Failure for Fails<E> {
    type Error = E;
}

/// How two passes in a row fail. It is not meant to be implemented by hand.
///
/// If only one can fail, the chain has its error. If both can, the error of the second must convert into that of the first.
#[diagnostic::on_unimplemented(
    message = "these passes fail with errors that one type cannot hold",
    label = "the `Error` of this pass must convert into that of the passes before it",
    note = "give both the same `Error`, or implement `From`"
)]
pub trait Join<Next: Failure>: Failure {
    /// The failure of the chain.
    type Joined: Failure;

    #[doc(hidden)]
    fn first(error: Self::Error) -> <Self::Joined as Failure>::Error;

    #[doc(hidden)]
    fn second(error: Next::Error) -> <Self::Joined as Failure>::Error;
}

impl<Next: Failure> Join<Next> for Infallible {
    type Joined = Next;

    fn first(error: Infallible) -> Next::Error {
        match error {}
    }

    fn second(error: Next::Error) -> Next::Error {
        error
    }
}

impl<E> Join<Infallible> for Fails<E> {
    type Joined = Self;

    fn first(error: E) -> E {
        error
    }

    fn second(error: Infallible) -> E {
        match error {}
    }
}

#[diagnostic::do_not_recommend]
impl<E, N: Into<E>> Join<Fails<N>> for Fails<E> {
    type Joined = Self;

    fn first(error: E) -> E {
        error
    }

    fn second(error: N) -> E {
        error.into()
    }
}

/// What the closure of a [`Rule`](crate::Rule) returns. It is not meant to be implemented by hand.
///
/// That is any [`Replacement`], and in a pass made by [`Rules::fallible`](crate::Rules::fallible) also a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the result of this rule",
    label = "expected a `Tree`, a `Fragment`, text, `()`, an `Outcome`, or an `Option` of one",
    note = "to return a `Result`, start with `Rules::fallible`"
)]
pub trait ActionFor<F: Failure> {
    #[doc(hidden)]
    fn __into_result(self) -> Result<Outcome, F::Error>;
}

#[diagnostic::do_not_recommend]
impl<T: Replacement, F: Failure> ActionFor<F> for T {
    fn __into_result(self) -> Result<Outcome, F::Error> {
        Ok(Outcome::new(self))
    }
}

impl<T: Replacement, E> ActionFor<Fails<E>> for Result<T, E> {
    fn __into_result(self) -> Result<Outcome, E> {
        self.map(Outcome::new)
    }
}
