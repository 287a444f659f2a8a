//! The types of what goes into a pass and comes out of it, by which the compiler checks a chain.

use crate::check::CheckError;
use crate::engine::Program;
use crate::matcher::{Matcher, check};
use crate::tree::{Node, Tree};
use crate::typed::Typed;
use crate::typed_node::TypedNode;

/// Only this crate can make one, so no other can call a tree typed without checking it.
pub struct Permit(pub(super) ());

/// What a pass takes or gives: [`Tree`] or [`Typed`]. It is not meant to be implemented by hand.
pub trait Stage: Into<Tree> {
    #[doc(hidden)]
    fn __language() -> Option<&'static Program>;

    #[doc(hidden)]
    fn __check(tree: Tree) -> Result<Self, CheckError>;

    #[doc(hidden)]
    fn __unchecked(tree: Tree, permit: Permit) -> Self;
}

impl Stage for Tree {
    fn __language() -> Option<&'static Program> {
        None
    }

    fn __check(tree: Tree) -> Result<Tree, CheckError> {
        Ok(tree)
    }

    fn __unchecked(tree: Tree, _: Permit) -> Tree {
        tree
    }
}

impl<L: Matcher> Stage for Typed<L> {
    fn __language() -> Option<&'static Program> {
        Some(L::__program())
    }

    fn __check(tree: Tree) -> Result<Self, CheckError> {
        check(tree)
    }

    fn __unchecked(tree: Tree, _: Permit) -> Self {
        Typed::unchecked(tree)
    }
}

/// What can be given to a pass that takes `Input`.
///
/// A pass without an input language takes a [`Tree`], a [`Node`] or any
/// [`Typed`] tree. One with the language `L` takes only `Typed<L>`. References to them do as well.
#[diagnostic::on_unimplemented(
    message = "this pass takes `{Input}`, but it would be given `{Self}`",
    label = "takes `{Input}`",
    note = "each pass of a chain must take the language that the one before it gives",
    note = "for a matcher `L`, `L::check(tree)` turns a `Tree` into a `Typed<L>`"
)]
pub trait Fits<Input>: Into<Tree> + sealed::Sealed<Input> {}

mod sealed {
    /// Another implementation could pass any tree off as typed.
    pub trait Sealed<Input> {}
}

macro_rules! fits {
    ($([$($parameter:ident)?] $given:ty => $input:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameter)?> Fits<$input> for $given {}
        impl<$($parameter)?> sealed::Sealed<$input> for $given {}
    )*};
}

fits! {
    [] Tree => Tree;
    [] &Tree => Tree;
    [] Node<'_> => Tree;
    [L] Typed<L> => Tree;
    [L] &Typed<L> => Tree;
    [L] Typed<L> => Typed<L>;
    [L] &Typed<L> => Typed<L>;
    [L] TypedNode<'_, L> => Tree;
    [L] TypedNode<'_, L> => Typed<L>;
}
