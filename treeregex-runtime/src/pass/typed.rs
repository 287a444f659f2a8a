//! Trees that are known to be in a language.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;

use super::runner::Proof;
use crate::engine::{Cache, Program};
use crate::{CheckError, Matcher, Node, Subject, Tree};

/// A tree that the matcher `L` matches. It dereferences to the [`Tree`].
///
/// The only ways to get one are `L::check` and a pass whose output language is `L`.
///
/// ```
/// use treeregex::{Typed, tree, treeregex};
///
/// treeregex! {
///     enum Sum {
///         Number = r"(%\d+%)",
///         Add = r"(%(?&Sum)\+(?&Sum)%)",
///     }
/// }
///
/// let sum: Typed<Sum> = Sum::check(tree!("(%(%1%)+(%2%)%)"))?;
/// assert_eq!(sum.text(), "1+2");
/// let error = Sum::check(tree!("(%(%1%)+(%(%2%)-(%3%)%)%)")).unwrap_err();
/// assert_eq!(error.node().text(), "2-3");
/// # Ok::<(), treeregex::CheckError>(())
/// ```
pub struct Typed<L>(Tree, PhantomData<fn() -> L>);

impl<L: Matcher> Typed<L> {
    pub(crate) fn check(tree: Tree) -> Result<Self, CheckError> {
        let answer = L::__test(tree.node(), &mut Cache::limited(tree.node()));
        match answer {
            Ok(true) => Ok(Typed(tree, PhantomData)),
            Ok(false) => Err(CheckError::diagnose(L::__program(), tree.node())),
            Err(error) => Err(CheckError::undecided(L::__program(), &error)),
        }
    }
}

impl<L> Typed<L> {
    /// The tree.
    pub fn into_tree(self) -> Tree {
        self.0
    }
}

impl<L> Deref for Typed<L> {
    type Target = Tree;

    fn deref(&self) -> &Tree {
        &self.0
    }
}

impl<L> Clone for Typed<L> {
    fn clone(&self) -> Self {
        Typed(self.0.clone(), PhantomData)
    }
}

impl<L> PartialEq for Typed<L> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<L> Eq for Typed<L> {}

impl<L> Hash for Typed<L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<L> fmt::Display for Typed<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl<L> fmt::Debug for Typed<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl<L> From<Typed<L>> for Tree {
    fn from(typed: Typed<L>) -> Tree {
        typed.0
    }
}

impl<L> From<&Typed<L>> for Tree {
    fn from(typed: &Typed<L>) -> Tree {
        typed.0.clone()
    }
}

impl<'t, L> From<&'t Typed<L>> for Node<'t> {
    fn from(typed: &'t Typed<L>) -> Self {
        typed.0.node()
    }
}

impl<L> Subject for &Typed<L> {
    type Output = Tree;

    fn __root(&self) -> (Node<'_>, bool) {
        (self.0.node(), false)
    }

    fn __output(items: crate::Fragment) -> Tree {
        items.into_tree()
    }
}

/// What a pass takes or gives: [`Tree`] or [`Typed`]. It is not meant to be implemented by hand.
pub trait Stage: Into<Tree> {
    #[doc(hidden)]
    fn __language() -> Option<&'static Program>;

    #[doc(hidden)]
    fn __check(tree: Tree) -> Result<Self, CheckError>;

    #[doc(hidden)]
    fn __unchecked(tree: Tree, proof: Proof) -> Self;
}

impl Stage for Tree {
    fn __language() -> Option<&'static Program> {
        None
    }

    fn __check(tree: Tree) -> Result<Tree, CheckError> {
        Ok(tree)
    }

    fn __unchecked(tree: Tree, _: Proof) -> Tree {
        tree
    }
}

impl<L: Matcher> Stage for Typed<L> {
    fn __language() -> Option<&'static Program> {
        Some(L::__program())
    }

    fn __check(tree: Tree) -> Result<Self, CheckError> {
        Typed::check(tree)
    }

    fn __unchecked(tree: Tree, _: Proof) -> Self {
        Typed(tree, PhantomData)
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
}
