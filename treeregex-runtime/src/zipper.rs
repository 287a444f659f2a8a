//! A zipper: a tree together with the path to it, which gives a [`Node`] a parent and siblings.
//!
//! The path is a linked list that ends at the root, so zippers share their ancestors. They are made lazily: a walk keeps
//! its path as plain [`Children`] and makes zippers only for a tree at which it stops, and for the ancestors of that.
//!
//! A zipper is placed among its siblings by position and not by identity, because in a pass its tree may be a replacement
//! that the parent does not hold yet. Moves to a sibling pass over comments.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use crate::tree::{Children, Node};

/// A tree and its ancestors.
pub struct Zipper<'t> {
    node: Node<'t>,
    parent: Option<Rc<Zipper<'t>>>,
    /// The position after this tree among its parent's children. It is 0 for the root.
    after: usize,
    /// The positions of the children that are not comments. [`Children`] only goes forwards, so the first move to a
    /// previous sibling fills this in.
    child_positions: OnceCell<Vec<Range<usize>>>,
}

impl<'t> Zipper<'t> {
    #[inline]
    fn new(node: Node<'t>, parent: Option<Rc<Self>>, after: usize) -> Rc<Self> {
        Rc::new(Zipper { node, parent, after, child_positions: OnceCell::new() })
    }

    /// A tree without ancestors.
    #[inline]
    pub fn root(node: Node<'t>) -> Rc<Self> {
        Zipper::new(node, None, 0)
    }

    /// The zipper of `child`, which `children`, an iterator over this tree's, has just returned.
    #[inline]
    pub fn down(self: &Rc<Self>, child: Node<'t>, children: &Children<'t>) -> Rc<Self> {
        Zipper::new(child, Some(Rc::clone(self)), children.next_index())
    }

    /// The zipper of the last tree of a walk's `path`, or `None` if that is empty.
    ///
    /// `unvisited` gives the children that the walk has yet to visit at a step of the path. `zippers` memoizes the
    /// zippers of a prefix of the path, and the walk truncates it whenever the path gets shorter.
    #[inline]
    pub(crate) fn of_path<T>(
        zippers: &mut Vec<Rc<Self>>,
        path: &[T],
        unvisited: impl Fn(&T) -> &Children<'t>,
    ) -> Option<Rc<Self>> {
        debug_assert!(zippers.len() <= path.len(), "the zippers are those of a prefix of the path");
        for depth in zippers.len()..path.len() {
            let after = path[..depth].last().map_or(0, |outer| unvisited(outer).next_index());
            zippers.push(Zipper::new(unvisited(&path[depth]).parent(), zippers.last().cloned(), after));
        }
        zippers.last().cloned()
    }

    /// The tree in focus.
    #[inline]
    pub fn node(&self) -> Node<'t> {
        self.node
    }

    /// The tree around this one.
    #[inline]
    pub fn parent(&self) -> Option<Rc<Self>> {
        self.parent.clone()
    }

    /// The sibling after this tree.
    pub fn next(&self) -> Option<Rc<Self>> {
        self.parent.as_ref()?.first_child_from(self.after)
    }

    /// The sibling before this tree.
    pub fn previous(&self) -> Option<Rc<Self>> {
        let parent = self.parent.as_ref()?;
        let positions = parent.child_positions.get_or_init(|| {
            let mut children = parent.node.children();
            let all = std::iter::from_fn(|| Some((children.next_index(), children.next()?, children.next_index())));
            all.filter(|(_, child, _)| !child.is_comment()).map(|(before, _, after)| before..after).collect()
        });
        let earlier = &positions[..positions.partition_point(|sibling| sibling.end < self.after)];
        parent.first_child_from(earlier.last()?.start)
    }

    fn first_child_from(self: &Rc<Self>, position: usize) -> Option<Rc<Self>> {
        let mut children = self.node.children().starting_at(position);
        let child = children.find(|child| !child.is_comment())?;
        Some(self.down(child, &children))
    }

    /// Whether both are at the same place. Comparing the trees is not enough, since a shared subtree is at several.
    pub fn is_same_place(&self, other: &Zipper<'t>) -> bool {
        let (mut a, mut b) = (self, other);
        loop {
            match (&a.parent, &b.parent) {
                _ if a.after != b.after || a.node.id() != b.node.id() => return false,
                (Some(x), Some(y)) if !Rc::ptr_eq(x, y) => (a, b) = (x, y),
                (x, y) => return x.is_some() == y.is_some(),
            }
        }
    }

    /// The zipper of the first place where `node` is stored, at or inside this tree.
    pub fn locate(self: &Rc<Self>, node: Node<'t>) -> Option<Rc<Self>> {
        if self.node.id() == node.id() {
            return Some(Rc::clone(self));
        }
        ZipperWalk::new(self).find(|inner| inner.may_hold(node), |inner| inner.id() == node.id())
    }
}

impl Drop for Zipper<'_> {
    /// Unlinks the ancestors in a loop, since a path may be longer than the stack is deep.
    #[inline]
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut unshared) = next.and_then(Rc::into_inner) {
            next = unshared.parent.take();
        }
    }
}

/// A pre-order walk over the trees strictly inside one, which makes a zipper only where it stops.
pub struct ZipperWalk<'t> {
    /// The children that are yet to be visited of each tree on the path.
    path: Vec<Children<'t>>,
    /// The zippers of a prefix of the path.
    zippers: Vec<Rc<Zipper<'t>>>,
}

impl<'t> ZipperWalk<'t> {
    /// A walk that has yet to visit the first child of `start`.
    #[inline]
    pub fn new(start: &Rc<Zipper<'t>>) -> Self {
        ZipperWalk { path: vec![start.node.children()], zippers: vec![Rc::clone(start)] }
    }

    /// The next tree that is `wanted`, looking only inside those that it may `enter`.
    #[inline]
    pub fn find(
        &mut self,
        enter: impl Fn(Node<'t>) -> bool,
        mut wanted: impl FnMut(Node<'t>) -> bool,
    ) -> Option<Rc<Zipper<'t>>> {
        loop {
            let Some(node) = self.path.last_mut()?.next() else {
                self.path.pop();
                self.zippers.truncate(self.path.len());
                continue;
            };
            let is_wanted = wanted(node);
            if is_wanted || (node.child_count() > 0 && enter(node)) {
                self.path.push(if enter(node) { node.children() } else { node.children().exhausted() });
            }
            if is_wanted {
                return Zipper::of_path(&mut self.zippers, &self.path, |children| children);
            }
        }
    }
}
