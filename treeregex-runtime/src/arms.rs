//! What the code of `match_tree!` calls: taking its subject, typing its captures, and `descend`.

use std::convert::Infallible;
use std::mem::ManuallyDrop;

use crate::engine::{Cache, FromCaptures, Miss, Program};
use crate::error::MatchError;
use crate::matcher::Matcher;
use crate::tree::{Cursor, Draft, Node, Slice, Tree};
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

/// What becomes of a tree: `None` if it is known to stay as it is.
type Rebuilt<E> = Result<Option<Tree>, E>;

/// A function of `try_descend`. The third argument is the parent, whose lifetime the children have.
#[inline]
pub fn try_descender<'t, In: 'static, Out, E>(
    input: Witness<In>,
    _: Witness<Out>,
    _: Node<'t>,
    mut function: impl FnMut(TypedNode<'t, In>) -> Result<Typed<Out>, E>,
) -> impl FnMut(Node<'t>) -> Rebuilt<E> {
    move |child| Ok(Some(function(input.proven_node(child))?.into_tree()))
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

/// A function of `descend`, where the build has relied on a child not becoming a comment.
#[inline]
pub fn without_new_comments<'t, E>(
    mut function: impl FnMut(Node<'t>) -> Rebuilt<E>,
) -> impl FnMut(Node<'t>) -> Rebuilt<E> {
    move |child| {
        let result = function(child)?;
        let is_new_comment = result.as_ref().is_some_and(|tree| tree.node().is_comment() && !child.is_comment());
        assert!(!is_new_comment, "a function of `descend` has made a comment of a form");
        Ok(result)
    }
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

/// What `descend` does with each child of one tree: the number of an action, or nothing.
pub enum ChildActions {
    /// The same for each.
    Every(Option<usize>),
    /// One for each child that is still to come.
    InOrder(&'static [Option<usize>]),
    /// For some children, last first: the [position](crate::tree::Position) after it, and its action.
    Marked(Vec<(usize, usize)>),
}

impl ChildActions {
    /// Each slice is one child, and each list of them has its action.
    pub fn marked(marks: &[(&[Slice<'_>], usize)]) -> Self {
        let marks =
            marks.iter().flat_map(|&(slices, action)| slices.iter().map(move |slice| (slice.end().child, action)));
        let mut marks: Vec<_> = marks.collect();
        marks.sort_unstable_by(|a, b| b.cmp(a));
        ChildActions::Marked(marks)
    }

    /// The action for the next child, which `cursor` has just passed.
    #[inline]
    fn next(&mut self, cursor: &Cursor<'_>) -> Option<usize> {
        match self {
            ChildActions::Every(action) => *action,
            ChildActions::InOrder(actions) => *actions.split_off_first().expect("there is one for each child"),
            ChildActions::Marked(marks) => {
                marks.pop_if(|(after, _)| *after == cursor.position().child).map(|(_, action)| action)
            }
        }
    }
}

/// `node` with what `apply` makes of each child and its action, left to right.
#[inline]
pub fn map_children<'t, E>(
    node: Node<'t>,
    mut actions: ChildActions,
    mut apply: impl FnMut(usize, Node<'t>) -> Rebuilt<E>,
) -> Rebuilt<E> {
    if node.child_count() == 0 {
        return Ok(None);
    }
    let mut change = |cursor: &Cursor<'t>, child| actions.next(cursor).map_or(Ok(None), |action| apply(action, child));
    let mut cursor = Cursor::new(node);
    let first_changed = loop {
        let Some(child) = cursor.next_child() else { return Ok(None) };
        if let Some(changed) = change(&cursor, child)?.filter(|result| result.node().id() != child.id()) {
            break changed;
        }
    };
    let mut draft = Draft::like(node);
    draft.copy_before_child(node, cursor.position());
    draft.link(first_changed);
    loop {
        draft.text(cursor.run());
        let Some(child) = cursor.next_child() else { return Ok(Some(draft.into_tree())) };
        draft.link(change(&cursor, child)?.unwrap_or_else(|| child.to_tree()));
    }
}
