//! The walk that every rewrite shares. It allocates only along paths that change.

use typed_arena::Arena;

use super::site::Current;
use super::{Fault, Outcome, PassError, PassErrorKind, Site};
use crate::engine::Cache;
use crate::tree::{Cursor, Draft, Position};
use crate::{Fragment, Item, MAX_SIZE, Node, Tree};

/// What can be rewritten: `&Tree` and [`Node`] give a [`Tree`], and `&Fragment` gives a [`Fragment`].
///
/// If a tree ends as anything but one tree, the result is a tree around those items.
pub trait Subject {
    /// The result.
    type Output;

    /// The tree to walk, and whether it is only there to hold the items of a fragment.
    #[doc(hidden)]
    fn __root(&self) -> (Node<'_>, bool);

    #[doc(hidden)]
    fn __output(items: Fragment) -> Self::Output;
}

macro_rules! tree_subject {
    ($($type:ty),*) => {$(
        impl Subject for $type {
            type Output = Tree;

            fn __root(&self) -> (Node<'_>, bool) {
                ((*self).into(), false)
            }

            fn __output(items: Fragment) -> Tree {
                items.into_tree()
            }
        }
    )*};
}

tree_subject!(Node<'_>, &Node<'_>, &Tree);

impl Subject for &Fragment {
    type Output = Fragment;

    fn __root(&self) -> (Node<'_>, bool) {
        (self.node(), self.as_tree().is_none())
    }

    fn __output(items: Fragment) -> Fragment {
        items
    }
}

/// When a rule is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Before the tree's children are visited.
    Pre,
    /// After them.
    Post,
}

/// The rules of a pass.
pub trait Rules {
    /// The error of the actions.
    type Error;

    /// Tries each rule of `phase` once, in order.
    fn apply(&mut self, phase: Phase, site: &mut Site<'_>) -> Result<(), PassError<Self::Error>>;
}

/// One `post` rule.
pub struct Rule<'n, F> {
    name: &'n str,
    remembers: bool,
    attempt: F,
}

impl<E, F> Rules for Rule<'_, F>
where
    F: for<'n> FnMut(Node<'n>, &mut Cache<'n>) -> Result<Outcome, Fault<E>>,
{
    type Error = E;

    #[inline]
    fn apply(&mut self, phase: Phase, site: &mut Site<'_>) -> Result<(), PassError<E>> {
        match phase {
            Phase::Pre => Ok(()),
            Phase::Post => site.apply(self.name, self.remembers, &mut self.attempt),
        }
    }
}

/// Runs a pass of one `post` rule.
pub fn replace_with<S: Subject, E>(
    subject: S,
    name: &str,
    remembers: bool,
    attempt: impl for<'n> FnMut(Node<'n>, &mut Cache<'n>) -> Result<Outcome, Fault<E>>,
) -> Result<S::Output, PassError<E>> {
    let (root, is_holder) = subject.__root();
    let unchanged = || if is_holder { Fragment::held_by(root.to_tree()) } else { root.into() };
    let changed = rewrite(root, is_holder, &mut Rule { name, remembers, attempt })?;
    Ok(S::__output(changed.unwrap_or_else(unchanged)))
}

/// A tree whose children are being visited.
struct Frame<'a> {
    node: Node<'a>,
    /// After the child being visited.
    at: Position,
    /// Where the changes to its children start.
    changes: usize,
    /// Whether a `pre` rule made it.
    is_new: bool,
    /// Whether it only holds the items of a fragment, so that no rule is tried on it.
    is_holder: bool,
}

/// Returns `None` if nothing changed.
fn rewrite<R: Rules>(root: Node<'_>, is_holder: bool, rules: &mut R) -> Result<Option<Fragment>, PassError<R::Error>> {
    let pins = Arena::with_capacity(0);
    let mut site = Site::new(root, &pins);
    let mut frames = Vec::<Frame<'_>>::new();
    // Each new fragment, with the position after the child that it replaces.
    let mut changes = Vec::<(Position, Fragment)>::new();
    let (mut node, mut is_holder) = (root, is_holder);
    loop {
        site.current = Current::Original(node);
        if !is_holder {
            rules.apply(Phase::Pre, &mut site)?;
        }
        let is_new = !matches!(site.current, Current::Original(_));
        match &site.current {
            Current::Original(_) => {}
            Current::Pinned(new) => node = *new,
            Current::Fresh(new) => (node, is_holder) = (site.pin(new), new.as_tree().is_none()),
        }
        let mut cursor = Cursor::new(node);
        let mut frame = Frame { node, at: cursor.position(), changes: changes.len(), is_new, is_holder };
        loop {
            if let Some(child) = cursor.next_child() {
                frames.push(Frame { at: cursor.position(), ..frame });
                (node, is_holder) = (child, false);
                break;
            }
            site.current = finish(&frame, &mut changes)?;
            if !frame.is_holder {
                rules.apply(Phase::Post, &mut site)?;
            }
            let change = std::mem::replace(&mut site.current, Current::Original(root)).into_change();
            let Some(parent) = frames.pop() else { return Ok(change) };
            frame = parent;
            cursor = Cursor::at(frame.node, frame.at);
            changes.extend(change.map(|fragment| (frame.at, fragment)));
        }
    }
}

/// What stands in the place of a tree once its children are done.
#[inline]
fn finish<'a, E>(frame: &Frame<'a>, changes: &mut Vec<(Position, Fragment)>) -> Result<Current<'a>, PassError<E>> {
    let tree = match (changes.len() > frame.changes, frame.is_new) {
        (false, false) => return Ok(Current::Original(frame.node)),
        (false, true) if !frame.is_holder => return Ok(Current::Pinned(frame.node)),
        (false, true) => frame.node.to_tree(),
        (true, _) => rebuild(frame.node, changes.drain(frame.changes..)),
    };
    if tree.node().size() > MAX_SIZE {
        return Err(PassError::new(PassErrorKind::TooLarge, None, frame.node));
    }
    Ok(Current::Fresh(if frame.is_holder { Fragment::held_by(tree) } else { tree.into() }))
}

fn rebuild(node: Node<'_>, changes: impl Iterator<Item = (Position, Fragment)>) -> Tree {
    let mut changes = changes.peekable();
    let mut draft = Draft::like(node);
    let mut cursor = Cursor::new(node);
    while let Some(item) = cursor.next_item() {
        let is_replaced =
            |(after, _): &(Position, _)| matches!(item, Item::Tree(_)) && after.child == cursor.position().child;
        match changes.next_if(is_replaced) {
            Some((_, new)) if new.as_tree().is_some() => draft.tree(new.into_tree()),
            Some((_, new)) => draft.fragment(&new),
            None => draft.item(item),
        }
    }
    draft.into_tree()
}
