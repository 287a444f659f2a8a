//! Trees that are known to be in a language.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;

use crate::rewrite::Subject;
use crate::tree::{Fragment, Node, Tree};

/// A tree that the matcher `L` matches. It dereferences to the [`Tree`].
///
/// It comes from `L::check`, from a pass whose output language is `L`, or from code that the build has proven.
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

impl<L> Typed<L> {
    /// The caller has checked or proven that `L` matches the tree.
    pub(crate) fn unchecked(tree: Tree) -> Self {
        Typed(tree, PhantomData)
    }

    /// The tree.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
    ///
    /// let tree = tree!("(%(%1%)+(%2%)%)");
    /// assert_eq!(Sum::check(&tree)?.into_tree(), tree);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn into_tree(self) -> Tree {
        self.0
    }

    /// As [`Tree::with_place_of`], which has an example.
    #[must_use]
    pub fn with_place_of<'t>(self, origin: impl Into<Node<'t>>) -> Self {
        Typed::unchecked(self.0.with_place_of(origin))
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

    fn __output(items: Fragment) -> Tree {
        items.into_tree()
    }
}
