//! What an action can give.

use std::borrow::Cow;
use std::convert::Infallible;

use crate::{Fragment, Node, Slice, Tree};

/// What a rule did with a tree. The default is nothing.
#[derive(Default)]
pub struct Outcome {
    pub(super) replacement: Option<Fragment>,
}

/// What can take the place of a matched tree.
///
/// | Type | Effect |
/// |---|---|
/// | [`Tree`], [`Node`], [`Fragment`], [`Slice`] | these items replace the tree |
/// | `String`, `&str`, `Cow<str>` | this text replaces the tree |
/// | `()`, `None` | the tree is left alone |
/// | `Some(x)` | as for `x` |
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take the place of a tree",
    label = "expected a `Tree`, a `Fragment`, text, `()`, or an `Option` of one",
    note = "`tree!(\"$value\")` makes text of anything that implements `Display`"
)]
pub trait Replacement {
    #[doc(hidden)]
    fn __into_outcome(self) -> Outcome;
}

macro_rules! replacement {
    ($($type:ty),*) => {$(
        impl Replacement for $type {
            #[inline]
            fn __into_outcome(self) -> Outcome {
                Outcome { replacement: Some(self.into()) }
            }
        }
    )*};
}

replacement!(Tree, Node<'_>, Fragment, Slice<'_>, String, &str);

impl Replacement for Cow<'_, str> {
    fn __into_outcome(self) -> Outcome {
        self.as_ref().__into_outcome()
    }
}

impl Replacement for () {
    #[inline]
    fn __into_outcome(self) -> Outcome {
        Outcome::default()
    }
}

impl<T: Replacement> Replacement for Option<T> {
    #[inline]
    fn __into_outcome(self) -> Outcome {
        self.map(T::__into_outcome).unwrap_or_default()
    }
}

/// What the closure of a rule returns: a [`Replacement`], or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take the place of a tree",
    label = "expected a `Tree`, a `Fragment`, text, `()`, or an `Option` or `Result` of one",
    note = "`tree!(\"$value\")` makes text of anything that implements `Display`"
)]
pub trait Action {
    /// The error of a `Result`, and otherwise [`Infallible`].
    type Error;

    #[doc(hidden)]
    fn __into_result(self) -> Result<Outcome, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<T: Replacement> Action for T {
    type Error = Infallible;

    #[inline]
    fn __into_result(self) -> Result<Outcome, Infallible> {
        Ok(self.__into_outcome())
    }
}

impl<T: Replacement, E> Action for Result<T, E> {
    type Error = E;

    #[inline]
    fn __into_result(self) -> Result<Outcome, E> {
        self.map(T::__into_outcome)
    }
}
