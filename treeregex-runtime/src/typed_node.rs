//! Borrowed trees that are known to be in a language, and which languages hold which.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;

use crate::rewrite::{Outcome, Replacement, Subject};
use crate::tree::{Fragment, Node, Tree};
use crate::typed::Typed;

/// A [`Node`] that the matcher `L` matches. It is `Copy`, and dereferences to the node.
///
/// It comes from a [`Typed`], or from a capture of `match_tree!`.
///
/// ```
/// use treeregex::{TypedNode, match_tree, tree, treeregex};
///
/// treeregex! {
///     enum Sum { Number = r"(%\d%)", Add = r"(%(?&Sum)\+(?&Sum)%)" }
/// }
///
/// fn terms(sum: TypedNode<'_, Sum>) -> usize {
///     match_tree!(sum: Sum {
///         r"(%@a\+@b%)" => terms(a) + terms(b),
///         _ => 1,
///     })
/// }
///
/// let sum = Sum::check(tree!("(%(%1%)+(%2%)%)"))?;
/// assert_eq!(terms((&sum).into()), 2);
/// # Ok::<(), treeregex::CheckError>(())
/// ```
pub struct TypedNode<'t, L>(Node<'t>, PhantomData<fn() -> L>);

/// Holds if every tree of the language `L` is in this one. `treeregex!` implements it; do not do so by hand.
///
/// See [`TypedNode::widen`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to hold every `{L}`",
    note = "a language holds those of its own call that a variant refers to, or whose variants it all has",
    note = "for another pair, `match_tree!(node: Narrow {{ wide @ Wide => wide }})` proves it"
)]
pub trait Includes<L> {}

#[diagnostic::do_not_recommend]
impl<L> Includes<L> for L {}

impl<'t, L> TypedNode<'t, L> {
    /// The node, without its language.
    #[inline]
    pub fn node(self) -> Node<'t> {
        self.0
    }

    /// An owned tree of the same language, which shares its storage.
    #[inline]
    pub fn to_typed(self) -> Typed<L> {
        Typed::unchecked(self.0.to_tree())
    }

    /// The same node in a language that holds `L`. Nothing is checked at run time.
    ///
    /// ```
    /// use treeregex::{TypedNode, tree, treeregex};
    ///
    /// treeregex! {
    ///     struct Name = r"(%[a-z]+%)";
    ///     enum Expr { Variable = r"(?&Name)", Negate = r"(%-(?&Expr)%)" }
    /// }
    ///
    /// let name = Name::check(tree!("(%x%)"))?;
    /// let variable: TypedNode<'_, Expr> = name.typed_node().widen();
    /// assert_eq!(variable.text(), "x");
    /// # Ok::<(), treeregex::CheckError>(())
    /// ```
    #[inline]
    pub fn widen<Wide: Includes<L>>(self) -> TypedNode<'t, Wide> {
        TypedNode(self.0, PhantomData)
    }
}

impl<L> Typed<L> {
    /// The root, with its language. See [`TypedNode`].
    #[inline]
    pub fn typed_node(&self) -> TypedNode<'_, L> {
        TypedNode(self.node(), PhantomData)
    }

    /// The same tree in a language that holds `L`. See [`TypedNode::widen`].
    #[inline]
    pub fn widen<Wide: Includes<L>>(self) -> Typed<Wide> {
        Typed::unchecked(self.into_tree())
    }
}

/// A value that stands for the language `L`, so that generated code can use one whose name is not in scope.
pub struct Witness<L>(PhantomData<fn() -> L>);

impl<L> Witness<L> {
    /// The only value.
    pub const VALUE: Self = Witness(PhantomData);
}

impl<L: 'static> Witness<L> {
    /// A language that this one refers to. The closure is never called.
    #[inline]
    pub fn follow<M>(self, _: impl FnOnce(&'static L) -> Witness<M>) -> Witness<M> {
        Witness::VALUE
    }

    /// The build has proven that `node` is in the language.
    #[inline]
    pub fn proven_node(self, node: Node<'_>) -> TypedNode<'_, L> {
        TypedNode(node, PhantomData)
    }

    /// The build has proven that `tree` is in the language.
    #[inline]
    pub fn proven_tree(self, tree: Tree) -> Typed<L> {
        Typed::unchecked(tree)
    }
}

impl<L> Clone for Witness<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for Witness<L> {}

impl<L> Clone for TypedNode<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for TypedNode<'_, L> {}

impl<'t, L> Deref for TypedNode<'t, L> {
    type Target = Node<'t>;

    #[inline]
    fn deref(&self) -> &Node<'t> {
        &self.0
    }
}

impl<L> PartialEq for TypedNode<'_, L> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<L> Eq for TypedNode<'_, L> {}

impl<L> Hash for TypedNode<'_, L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<L> fmt::Display for TypedNode<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl<L> fmt::Debug for TypedNode<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl<'t, L> From<&'t Typed<L>> for TypedNode<'t, L> {
    #[inline]
    fn from(typed: &'t Typed<L>) -> Self {
        typed.typed_node()
    }
}

impl<'t, L> From<&TypedNode<'t, L>> for TypedNode<'t, L> {
    #[inline]
    fn from(typed: &TypedNode<'t, L>) -> Self {
        *typed
    }
}

impl<'t, L> From<TypedNode<'t, L>> for Node<'t> {
    #[inline]
    fn from(typed: TypedNode<'t, L>) -> Self {
        typed.0
    }
}

impl<'t, L> From<&TypedNode<'t, L>> for Node<'t> {
    #[inline]
    fn from(typed: &TypedNode<'t, L>) -> Self {
        typed.0
    }
}

impl<L> From<TypedNode<'_, L>> for Tree {
    #[inline]
    fn from(typed: TypedNode<'_, L>) -> Self {
        typed.0.to_tree()
    }
}

impl<L> From<TypedNode<'_, L>> for Typed<L> {
    #[inline]
    fn from(typed: TypedNode<'_, L>) -> Self {
        typed.to_typed()
    }
}

impl<L> Replacement for TypedNode<'_, L> {
    #[inline]
    fn __into_outcome(self) -> Outcome {
        self.0.__into_outcome()
    }
}

impl<L> Replacement for Typed<L> {
    #[inline]
    fn __into_outcome(self) -> Outcome {
        self.into_tree().__into_outcome()
    }
}

impl<L> Subject for TypedNode<'_, L> {
    type Output = Tree;

    fn __root(&self) -> (Node<'_>, bool) {
        (self.0, false)
    }

    fn __output(items: Fragment) -> Tree {
        items.into_tree()
    }
}
