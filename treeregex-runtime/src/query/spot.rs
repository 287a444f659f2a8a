//! A tree together with the path to it, which is how a query gets to parents and siblings.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::{Children, Node};

/// Only trees that a query stops at get one, with those around them.
pub(crate) struct Spot<'t> {
    pub node: Node<'t>,
    pub parent: Option<Rc<Spot<'t>>>,
    /// The position after it among its parent's children.
    after: usize,
    /// The positions before and after each of its children that is no comment, once something has gone backwards.
    bounds: OnceCell<Vec<(usize, usize)>>,
}

impl<'t> Spot<'t> {
    pub fn new(node: Node<'t>, parent: Option<Rc<Spot<'t>>>, after: usize) -> Rc<Self> {
        Rc::new(Spot { node, parent, after, bounds: OnceCell::new() })
    }

    /// The spot of the last tree of a walk's path. `spots` keeps those of the first so many.
    #[inline]
    pub fn of_path<T>(spots: &mut Vec<Rc<Self>>, path: &[T], left: impl Fn(&T) -> &Children<'t>) -> Option<Rc<Self>> {
        for depth in spots.len()..path.len() {
            let after = path[..depth].last().map_or(0, |outer| left(outer).mark());
            spots.push(Spot::new(left(&path[depth]).parent(), spots.last().cloned(), after));
        }
        spots.last().cloned()
    }

    /// The first of `children`, which are this tree's, that is no comment.
    fn first_of(self: &Rc<Self>, mut children: Children<'t>) -> Option<Rc<Self>> {
        let child = children.find(|child| !child.is_comment())?;
        Some(Spot::new(child, Some(Rc::clone(self)), children.mark()))
    }

    pub fn next(&self) -> Option<Rc<Self>> {
        let parent = self.parent.as_ref()?;
        parent.first_of(parent.node.children().from(self.after))
    }

    pub fn previous(&self) -> Option<Rc<Self>> {
        let parent = self.parent.as_ref()?;
        let bounds = parent.bounds.get_or_init(|| {
            let mut children = parent.node.children();
            let each = std::iter::from_fn(|| Some((children.mark(), children.next()?, children.mark())));
            each.filter(|(_, child, _)| !child.is_comment()).map(|(before, _, after)| (before, after)).collect()
        });
        // In a pass this tree may have been replaced, so only its position says where it is among the others.
        let (before, _) = *bounds[..bounds.partition_point(|&(_, after)| after < self.after)].last()?;
        parent.first_of(parent.node.children().from(before))
    }

    /// Whether both are the same place in the tree, and not only equal trees.
    pub fn is(&self, other: &Spot<'t>) -> bool {
        let (mut a, mut b) = (self, other);
        loop {
            match (&a.parent, &b.parent) {
                _ if a.after != b.after || a.node.id() != b.node.id() => return false,
                (Some(x), Some(y)) if !Rc::ptr_eq(x, y) => (a, b) = (x, y),
                (x, y) => return x.is_some() == y.is_some(),
            }
        }
    }

    /// The spot of `node`, which is this tree or inside it.
    pub fn locate(self: &Rc<Self>, node: Node<'t>) -> Option<Rc<Self>> {
        if self.node.id() == node.id() {
            return Some(Rc::clone(self));
        }
        Scan::new(self).find(|inner| inner.may_hold(node), |inner| inner.id() == node.id())
    }
}

impl Drop for Spot<'_> {
    /// A path may be longer than the stack is deep.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut only) = next.and_then(Rc::into_inner) {
            next = only.parent.take();
        }
    }
}

/// A walk over the trees inside one.
pub(super) struct Scan<'t> {
    /// The children that are left of each tree on the path.
    path: Vec<Children<'t>>,
    /// The spots of the first so many trees on the path.
    spots: Vec<Rc<Spot<'t>>>,
}

impl<'t> Scan<'t> {
    pub fn new(root: &Rc<Spot<'t>>) -> Self {
        Scan { path: vec![root.node.children()], spots: vec![Rc::clone(root)] }
    }

    /// The next tree that is `wanted`, looking only inside those that it may `enter`.
    #[inline]
    pub fn find(
        &mut self,
        enter: impl Fn(Node<'t>) -> bool,
        mut wanted: impl FnMut(Node<'t>) -> bool,
    ) -> Option<Rc<Spot<'t>>> {
        loop {
            let Some(node) = self.path.last_mut()?.next() else {
                self.path.pop();
                self.spots.truncate(self.path.len());
                continue;
            };
            let is_wanted = wanted(node);
            if is_wanted || (node.child_count() > 0 && enter(node)) {
                self.path.push(if enter(node) { node.children() } else { node.children().from(usize::MAX) });
            }
            if is_wanted {
                return Spot::of_path(&mut self.spots, &self.path, |children| children);
            }
        }
    }
}
