//! What the code of `match_tree!` calls: taking its subject, typing its captures, and `descend`.

use std::convert::Infallible;
use std::mem::ManuallyDrop;

use smallvec::SmallVec;

use crate::engine::{Cache, FromCaptures, Miss, Program};
use crate::error::MatchError;
use crate::matcher::Matcher;
use crate::tree::{Change, Cursor, Node, Slice, Tree};
use crate::typed::Typed;
use crate::typed_node::{TypedNode, Witness};

/// What `match_tree!` takes with the language `L`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be in the language `{L}`",
    label = "expected a `TypedNode<'_, {L}>` or a `&Typed<{L}>`",
    note = "`check` of a language turns a `Tree` into a `Typed`, and `widen` changes its language",
    note = "to match any tree, leave the language out"
)]
pub trait TypedSubject<'t, L>: Into<Node<'t>> {}

#[diagnostic::do_not_recommend]
impl<'t, L> TypedSubject<'t, L> for TypedNode<'t, L> {}
#[diagnostic::do_not_recommend]
impl<'t, L> TypedSubject<'t, L> for &TypedNode<'t, L> {}
#[diagnostic::do_not_recommend]
impl<'t, L> TypedSubject<'t, L> for &'t Typed<L> {}

/// The node of a subject in the language `L`.
#[inline]
pub fn typed_subject<'t, L>(subject: impl TypedSubject<'t, L>) -> Node<'t> {
    subject.into()
}

/// The captures of `node`, by the matcher whose type the arm's pattern has.
#[inline]
pub fn inferred_captures<'t, M: Matcher<Captures<'t> = M>>(node: Node<'t>) -> Option<M> {
    M::matches(node)
}

/// The straight-line code of a pattern. As a pointer, it lets arms with the same captures share their helpers in a debug build.
type StraightLine<'t, T> = fn(Node<'t>, &mut Cache<'t>, bool) -> Result<T, Miss>;

/// The captures of `node`, by code that is never unsure.
#[inline]
pub fn direct_captures<'t, T>(node: Node<'t>, direct: StraightLine<'t, T>) -> Option<T> {
    // Such code leaves the cache empty, so there is nothing to free, and the compiler can leave it out.
    direct(node, &mut ManuallyDrop::new(Cache::unlimited(node)), true).ok()
}

/// The captures of `node`, by the engine where `direct` is unsure.
#[inline]
pub fn settled_captures<'t, T: FromCaptures<'t>>(
    node: Node<'t>,
    direct: StraightLine<'t, T>,
    program: &Program,
) -> Option<T> {
    let mut cache = Cache::unlimited(node);
    let found = direct(node, &mut cache, true);
    cache.settle_captures(found, program, 0, node, None).ok().flatten()
}

/// Runs `step` with a cache that is gone before the arm starts, so that the arm can await.
#[inline]
pub fn with_cache<'t, T>(node: Node<'t>, step: impl FnOnce(&mut Cache<'t>) -> Result<T, MatchError>) -> Option<T> {
    step(&mut Cache::unlimited(node)).ok()
}

/// The value of a tree capture.
pub trait TreeCapture<L> {
    /// The same with `TypedNode`s.
    type Typed;

    /// The build has proven that each tree is in the language.
    fn proven(self, language: Witness<L>) -> Self::Typed;
}

impl<'t, L: 'static> TreeCapture<L> for Node<'t> {
    type Typed = TypedNode<'t, L>;

    #[inline]
    fn proven(self, language: Witness<L>) -> Self::Typed {
        language.proven_node(self)
    }
}

impl<'t, L: 'static> TreeCapture<L> for Option<Node<'t>> {
    type Typed = Option<TypedNode<'t, L>>;

    #[inline]
    fn proven(self, language: Witness<L>) -> Self::Typed {
        self.map(|node| language.proven_node(node))
    }
}

impl<'t, L: 'static> TreeCapture<L> for Vec<Node<'t>> {
    type Typed = Vec<TypedNode<'t, L>>;

    #[inline]
    fn proven(self, language: Witness<L>) -> Self::Typed {
        self.into_iter().map(|node| language.proven_node(node)).collect()
    }
}

/// What becomes of a tree: `None` if it stays as it is.
type Rebuilt<E> = Result<Option<Tree>, E>;

/// A function of `try_descend`. The third argument is the parent, whose lifetime the children have.
#[inline]
pub fn try_descender<'t, In: 'static, Out, E>(
    input: Witness<In>,
    _: Witness<Out>,
    _: Node<'t>,
    mut function: impl FnMut(TypedNode<'t, In>) -> Result<Typed<Out>, E>,
) -> impl FnMut(Node<'t>) -> Rebuilt<E> {
    move |child| {
        let result = function(input.proven_node(child))?.into_tree();
        Ok((result.node().id() != child.id()).then_some(result))
    }
}

/// A function of `descend`.
#[inline]
pub fn descender<'t, In: 'static, Out>(
    input: Witness<In>,
    output: Witness<Out>,
    parent: Node<'t>,
    mut function: impl FnMut(TypedNode<'t, In>) -> Typed<Out>,
) -> impl FnMut(Node<'t>) -> Rebuilt<Infallible> {
    try_descender(input, output, parent, move |child| Ok(function(child)))
}

/// Gives `rebuilt` the error type of `function`, also if no child gets that.
#[inline]
pub fn with_error_of<'t, E>(rebuilt: Rebuilt<E>, _: &impl FnMut(Node<'t>) -> Rebuilt<E>) -> Rebuilt<E> {
    rebuilt
}

/// The result of `descend`.
#[inline]
pub fn infallible<T>(result: Result<T, Infallible>) -> T {
    let Ok(value) = result;
    value
}

/// Stands for an expression that has a build error, so that the code around it raises no more.
pub fn after_error<T>() -> T {
    unreachable!("the build has failed")
}

/// Tells apart the children of one tree, also those that share their storage.
#[derive(Clone, Copy)]
pub struct ChildPosition(usize);

/// `node` with what `change` makes of each child, left to right.
#[inline]
pub fn map_children<'t, E>(
    node: Node<'t>,
    mut change: impl FnMut(ChildPosition, Node<'t>) -> Rebuilt<E>,
) -> Rebuilt<E> {
    let mut changes = SmallVec::<[Change; 4]>::new();
    let mut cursor = Cursor::new(node);
    while let Some(child) = cursor.next_child() {
        let after = cursor.position().child;
        if let Some(tree) = change(ChildPosition(after), child)? {
            changes.push(Change { after, items: tree.into() });
        }
    }
    Ok((!changes.is_empty()).then(|| node.with_changes(changes.drain(..))))
}

/// Some children of a tree, each captured as a slice, in order.
pub struct MarkedChildren<'t>(std::vec::IntoIter<Slice<'t>>);

impl<'t> MarkedChildren<'t> {
    /// Each slice is one child.
    #[inline]
    pub fn new(slices: Vec<Slice<'t>>) -> Self {
        MarkedChildren(slices.into_iter())
    }

    /// Whether the child at `position` is the next of them. If so, it is taken.
    #[inline]
    pub fn take(&mut self, position: ChildPosition) -> bool {
        let is_next = self.0.as_slice().first().is_some_and(|next| next.end().child == position.0);
        is_next && self.0.next().is_some()
    }
}
