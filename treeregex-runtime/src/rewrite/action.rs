//! What an action can give.

use std::borrow::Cow;
use std::convert::Infallible;

use crate::error::MatchError;
use crate::tree::{Fragment, Node, Slice, Tree};

/// What a rule does with a tree. An action returns it to skip, or when its branches have different types.
///
/// ```
/// use treeregex::{Outcome, tree, treeregex};
///
/// treeregex! {
///     pass Expand {
///         pre r"(%(?<name>\w+)!@body%)" => match name {
///             "quote" => Outcome::new(body).skip(),
///             "drop" => Outcome::new(""),
///             _ => Outcome::keep(),
///         }
///     }
/// }
///
/// let tree = Expand.run(tree!("(%(%drop!(%a%)%)(%quote!(%(%drop!(%b%)%)%)%)%)"))?;
/// assert_eq!(tree.text(), "drop!b");
/// # Ok::<(), treeregex::PassError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "an outcome does nothing unless an action returns it"]
pub struct Outcome {
    pub(super) replacement: Option<Fragment>,
    pub(super) skip: bool,
}

impl Outcome {
    /// The effect of any [`Replacement`].
    ///
    /// ```
    /// # use treeregex::{Outcome, tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let spelled = Byte::replace_all(&tree!("(%(%0%),(%1%)%)"), |Byte { value }| match value {
    ///     0 => Outcome::new("zero"),
    ///     _ => Outcome::new(tree!("(%#$value%)")),
    /// })?;
    /// assert_eq!(spelled.to_string(), "(%zero,(%#1%)%)");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    #[inline]
    pub fn new(replacement: impl Replacement) -> Self {
        replacement.__into_outcome()
    }

    /// Leaves the tree alone.
    ///
    /// ```
    /// # use treeregex::{Outcome, tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let tree = tree!("(%(%0%),(%1%)%)");
    /// assert_eq!(Byte::replace_all(&tree, |_| Outcome::keep())?, tree);
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    #[inline]
    pub fn keep() -> Self {
        Outcome::default()
    }

    /// The same, and no further rule of the pass is tried on the result or inside it.
    ///
    /// ```
    /// # use treeregex::{Outcome, tree, treeregex};
    /// treeregex! {
    ///     pass Rename {
    ///         pre r"(%quote @%)" => Outcome::keep().skip(),
    ///         post r"(%x%)" => "(%y%)",
    ///     }
    /// }
    ///
    /// assert_eq!(Rename.run(tree!("(%(%x%), (%quote (%x%)%)%)"))?.text(), "y, quote x");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    #[inline]
    pub fn skip(self) -> Self {
        Outcome { skip: true, ..self }
    }
}

/// What can take the place of a matched tree. It is not meant to be implemented by hand.
///
/// | Type | Effect |
/// |---|---|
/// | [`Tree`], [`Node`], [`Fragment`], [`Slice`] | these items replace the tree |
/// | `String`, `&str`, `Cow<str>` | this text replaces the tree |
/// | `()`, `None` | the tree is left alone |
/// | `Some(x)` | as for `x` |
/// | [`Outcome`] | any of these, and it can skip the subtree |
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
                Outcome { replacement: Some(self.into()), skip: false }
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

impl Replacement for Outcome {
    #[inline]
    fn __into_outcome(self) -> Outcome {
        self
    }
}

/// The return type of a function type. Through it stable Rust can name `!`, and generated code can name a matcher
/// without knowing whether that has a lifetime parameter.
pub trait Returns {
    /// The result.
    type Type;
}

impl<A, T> Returns for fn(A) -> T {
    type Type = T;
}

/// For an action that only returns an error.
#[doc(hidden)]
impl Replacement for <fn(()) -> ! as Returns>::Type {
    fn __into_outcome(self) -> Outcome {
        self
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
        self.map_or_else(Outcome::keep, T::__into_outcome)
    }
}

/// What the closure of `replace_all` returns: a [`Replacement`], or a `Result` of one. It is not meant to be implemented by hand.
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

/// What came of trying a rule: `None` unless its action ran.
pub type Attempted<E> = Result<Option<Outcome>, AttemptError<E>>;

/// Why one attempt of a rule failed.
pub enum AttemptError<E> {
    /// Matching did.
    Match(MatchError),
    /// The action did.
    Action(E),
    /// The action did, because of one part of the match.
    Blamed {
        /// Its error.
        cause: E,
        /// That part.
        culprit: Tree,
    },
}

impl<E> AttemptError<E> {
    /// The same, with the error of an action converted.
    pub(super) fn map<T>(self, convert: impl FnOnce(E) -> T) -> AttemptError<T> {
        match self {
            AttemptError::Match(error) => AttemptError::Match(error),
            AttemptError::Action(cause) => AttemptError::Action(convert(cause)),
            AttemptError::Blamed { cause, culprit } => AttemptError::Blamed { cause: convert(cause), culprit },
        }
    }
}

impl<E> From<MatchError> for AttemptError<E> {
    fn from(error: MatchError) -> Self {
        AttemptError::Match(error)
    }
}

/// Runs the Rust action of a rule, in which `?` and `return` end the action alone.
#[inline]
pub fn act<E>(action: impl FnOnce() -> Result<Outcome, E>) -> Result<Outcome, AttemptError<E>> {
    action().map_err(AttemptError::Action)
}

/// The error of an action in a pass that declares none. Its name is what the compiler shows for a `?` there.
pub enum PassWithoutTypeError {}

impl From<Infallible> for PassWithoutTypeError {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

impl From<AttemptError<PassWithoutTypeError>> for AttemptError<Infallible> {
    fn from(fault: AttemptError<PassWithoutTypeError>) -> Self {
        let AttemptError::Match(error) = fault;
        AttemptError::Match(error)
    }
}
