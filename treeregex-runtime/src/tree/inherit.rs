//! Giving the trees that a rule has made the place of its match.

use smallvec::SmallVec;
use triomphe::Arc;

use super::block::{Block, Branch, Node, Tree};
use super::place::Place;

/// Gives `place` to the branches in `root` that were just made and have none.
///
/// Those are the ones that nothing else holds: whatever came from the match is still shared with it.
/// A root without a place gets one even if it is shared, by copy-on-write.
#[inline]
pub(super) fn inherit_place(root: &mut Arc<Block>, place: Place<'_>) {
    give_place(root, place, AtPlaced::GoOn);
}

/// What to do at a branch that has a place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AtPlaced {
    GoOn,
    Stop,
}

impl Tree {
    /// The same tree, in which what a template has just made has the place of `origin`. Inserted trees keep theirs.
    ///
    /// A pass does this for its rules. A function does it so that an error about its result can point into the source.
    ///
    /// ```
    /// # use treeregex::{Tree, tree};
    /// let source: Tree = "(%1+(%-(%x%)%)%)".parse()?;
    /// let negation = source.child(0).unwrap();
    /// let operand = negation.child(0).unwrap();
    /// let difference = tree!("(%(%0%)-$operand%)").with_place_of(negation);
    /// assert!(difference.descendants().map(|node| node.place().unwrap().column()).eq([5, 5, 8]));
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    #[must_use]
    pub fn with_place_of<'t>(mut self, origin: impl Into<Node<'t>>) -> Tree {
        if let Some(place) = origin.into().place() {
            // A recursion that calls this at each level must not walk the levels below again.
            give_place(&mut self.block, place, AtPlaced::Stop);
        }
        self
    }
}

#[inline]
fn give_place(root: &mut Arc<Block>, place: Place<'_>, at_placed: AtPlaced) {
    if let Block::Branch(shared) = &**root
        && shared.place.is_none()
        && !root.is_unique()
    {
        *root = Arc::new(Block::Branch(shared.clone()));
    }
    if let Some(Block::Branch(branch)) = Arc::get_mut(root) {
        branch.place.get_or_insert_with(|| place.to_owned_place());
        if branch.links.iter().any(|link| link.tree.block.is_unique()) {
            pass_down(branch, place, at_placed);
        }
    }
}

fn pass_down(root: &mut Branch, place: Place<'_>, at_placed: AtPlaced) {
    let mut pending = SmallVec::<[&mut Branch; 8]>::new();
    pending.push(root);
    while let Some(branch) = pending.pop() {
        branch.place.get_or_insert_with(|| place.to_owned_place());
        for link in &mut branch.links {
            if let Some(Block::Branch(child)) = Arc::get_mut(&mut link.tree.block)
                && (at_placed == AtPlaced::GoOn || child.place.is_none())
            {
                pending.push(child);
            }
        }
    }
}
