//! Giving the trees that a rule has made the place of its match.

use smallvec::SmallVec;
use triomphe::Arc;

use super::block::{Block, Branch};
use super::place::Place;

/// Gives `place` to the branches in `root` that were just made and have none.
///
/// Those are the ones that nothing else holds: whatever came from the match is still shared with it.
/// A root without a place gets one even if it is shared, by copy-on-write.
#[inline]
pub(super) fn inherit_place(root: &mut Arc<Block>, place: Place<'_>) {
    if let Block::Branch(shared) = &**root
        && shared.place.is_none()
        && !root.is_unique()
    {
        *root = Arc::new(Block::Branch(shared.clone()));
    }
    if let Some(Block::Branch(branch)) = Arc::get_mut(root) {
        branch.place.get_or_insert_with(|| place.to_owned_place());
        if branch.links.iter().any(|link| link.tree.block.is_unique()) {
            pass_down(branch, place);
        }
    }
}

fn pass_down(root: &mut Branch, place: Place<'_>) {
    let mut pending = SmallVec::<[&mut Branch; 8]>::new();
    pending.push(root);
    while let Some(branch) = pending.pop() {
        branch.place.get_or_insert_with(|| place.to_owned_place());
        for link in &mut branch.links {
            if let Some(Block::Branch(child)) = Arc::get_mut(&mut link.tree.block) {
                pending.push(child);
            }
        }
    }
}
