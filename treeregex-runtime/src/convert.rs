//! Turning captures into the types that a matcher lists for its fields.
//!
//! Each type of capture has a trait of its own, so that the compiler has a message for each wrong type of field.

use std::fmt::Display;
use std::str::FromStr;

use crate::engine::Cache;
use crate::error::{MatchError, MatchErrorKind, excerpt};
use crate::matcher::Matcher;
use crate::tree::{Context, Fragment, Node, Slice, Tree};

/// The field that is being filled, for an error.
#[derive(Clone, Copy)]
pub struct FieldInfo<'t> {
    /// The matcher's name.
    pub matcher: &'static str,
    /// The field's name.
    pub name: &'static str,
    /// The tree that matched.
    pub node: Node<'t>,
}

impl FieldInfo<'_> {
    /// The error for a field that `node` does not convert to.
    pub fn error(self, cause: String, node: Node<'_>) -> MatchError {
        MatchError::new(MatchErrorKind::Conversion { matcher: self.matcher, field: self.name, cause }, node)
    }

    /// The error for `text` that `FromStr` refused.
    #[cold]
    fn refused(self, text: &str, reason: Option<String>) -> MatchError {
        let reason = reason.map_or(String::new(), |reason| format!(": {reason}"));
        self.error(format!("cannot convert `{}`{reason}", excerpt(text)), self.node)
    }
}

/// The type of a field for a text capture.
#[diagnostic::on_unimplemented(
    message = "a text capture cannot be converted to `{Self}`",
    label = "this type does not implement `FromStr`",
    note = "the field of a text capture is `&str`, or any type that implements `FromStr`",
    note = "to convert with another matcher, capture a tree: `@name`"
)]
pub trait FromText<E>: Sized {
    /// `FromStr::from_str`.
    fn from_text(text: &str) -> Result<Self, E>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromText<T::Err> for T {
    #[inline]
    fn from_text(text: &str) -> Result<Self, T::Err> {
        text.parse()
    }
}

/// An error of `FromStr`. `(&Reason(error)).reason()` gives its message if it
/// has one, by autoref specialization: method lookup tries [`Displayed`] before [`Silent`].
pub struct Reason<E>(pub E);

/// See [`Reason`].
pub trait Displayed {
    /// The message.
    fn reason(&self) -> Option<String>;
}

impl<E: Display> Displayed for Reason<E> {
    fn reason(&self) -> Option<String> {
        Some(self.0.to_string())
    }
}

/// See [`Reason`].
pub trait Silent {
    /// Nothing.
    fn reason(&self) -> Option<String> {
        None
    }
}

impl<E> Silent for &Reason<E> {}

/// The type of a field for a tree capture.
#[diagnostic::on_unimplemented(
    message = "a tree capture cannot be converted to `{Self}`",
    label = "this is not a matcher",
    note = "the field of a tree capture is `Node<'_>`, `Tree`, or another matcher",
    note = "to convert the tree's text with `FromStr`, capture the text: `(%(?<name>.*)%)`"
)]
pub trait FromTree<'t>: Sized {
    /// Whether converting gains from a cache that outlives one attempt.
    ///
    /// A matcher that is converted into itself makes this a cycle, which does not compile.
    const MEMOIZES: bool = false;

    /// Converts `node`.
    fn from_tree(node: Node<'t>, field: FieldInfo<'t>, cache: &mut Cache<'t>) -> Result<Self, MatchError>;
}

#[diagnostic::do_not_recommend]
impl<'t> FromTree<'t> for Node<'t> {
    #[inline]
    fn from_tree(node: Node<'t>, _: FieldInfo<'t>, _: &mut Cache<'t>) -> Result<Self, MatchError> {
        Ok(node)
    }
}

#[diagnostic::do_not_recommend]
impl<'t> FromTree<'t> for Tree {
    #[inline]
    fn from_tree(node: Node<'t>, _: FieldInfo<'t>, _: &mut Cache<'t>) -> Result<Self, MatchError> {
        Ok(node.to_tree())
    }
}

#[diagnostic::do_not_recommend]
impl<'t, M: Matcher<Captures<'t> = M>> FromTree<'t> for M {
    const MEMOIZES: bool = M::__MEMOIZES;

    #[inline]
    fn from_tree(node: Node<'t>, field: FieldInfo<'t>, cache: &mut Cache<'t>) -> Result<Self, MatchError> {
        M::__capture(node, cache, None)?
            .ok_or_else(|| field.error(format!("`{}` does not match `{}`", M::__NAME, excerpt(node)), node))
    }
}

/// The type of a field for a slice capture.
#[diagnostic::on_unimplemented(
    message = "a slice capture cannot be converted to `{Self}`",
    label = "this group can match several items, trees among them",
    note = "the field of a slice capture is `Slice<'_>` or `Fragment`",
    note = "for a `Vec` of trees, repeat the capture: `(?:@name,?)*`"
)]
pub trait FromSlice<'t> {
    /// Converts `slice`.
    fn from_slice(slice: Slice<'t>) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'t> FromSlice<'t> for Slice<'t> {
    fn from_slice(slice: Slice<'t>) -> Self {
        slice
    }
}

#[diagnostic::do_not_recommend]
impl<'t> FromSlice<'t> for Fragment {
    fn from_slice(slice: Slice<'t>) -> Self {
        slice.to_fragment()
    }
}

/// The type of a field for a context capture.
#[diagnostic::on_unimplemented(
    message = "a context capture cannot be converted to `{Self}`",
    label = "the field of a context is `Context<'_>`"
)]
pub trait FromContext<'t> {
    /// Converts `context`.
    fn from_context(context: Context<'t>) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'t> FromContext<'t> for Context<'t> {
    fn from_context(context: Context<'t>) -> Self {
        context
    }
}

/// Converts text. `reason` gives the message of an error.
#[inline]
pub fn from_text<T: FromText<E>, E>(
    text: &str,
    field: FieldInfo<'_>,
    reason: fn(E) -> Option<String>,
) -> Result<T, MatchError> {
    T::from_text(text).map_err(|error| field.refused(text, reason(error)))
}

/// Converts a slice.
#[inline]
pub fn from_slice<'t, T: FromSlice<'t>>(slice: Slice<'t>) -> Result<T, MatchError> {
    Ok(T::from_slice(slice))
}

/// Converts a context.
#[inline]
pub fn from_context<'t, T: FromContext<'t>>(context: Context<'t>) -> Result<T, MatchError> {
    Ok(T::from_context(context))
}

/// Converts a capture that is always there.
#[inline]
pub fn convert_one<A, B>(value: A, convert: impl FnOnce(A) -> Result<B, MatchError>) -> Result<B, MatchError> {
    convert(value)
}

/// Converts an optional capture.
#[inline]
pub fn convert_option<A, B>(
    value: Option<A>,
    convert: impl FnOnce(A) -> Result<B, MatchError>,
) -> Result<Option<B>, MatchError> {
    value.map(convert).transpose()
}

/// Converts a list.
#[inline]
pub fn convert_list<A, B>(
    values: Vec<A>,
    convert: impl FnMut(A) -> Result<B, MatchError>,
) -> Result<Vec<B>, MatchError> {
    values.into_iter().map(convert).collect()
}
