//! A free list of empty branches for each thread, because a pass frees about as many as it makes.

use std::cell::RefCell;

use triomphe::{Arc, UniqueArc};

use super::block::{Block, Branch};

/// The most that a thread keeps: about 40 kB.
const CAPACITY: usize = 256;

thread_local! {
    static FREE: RefCell<Vec<UniqueArc<Block>>> = const { RefCell::new(Vec::new()) };
}

/// An empty branch.
#[inline]
pub(super) fn take() -> UniqueArc<Block> {
    let free = FREE.try_with(|free| free.borrow_mut().pop());
    free.ok().flatten().unwrap_or_else(new)
}

#[inline(never)]
fn new() -> UniqueArc<Block> {
    UniqueArc::new(Block::Branch(Branch::default()))
}

/// Like dropping it, but the branches that nothing else holds are kept to be used again.
#[inline]
pub(super) fn recycle(block: Arc<Block>) {
    if let Ok(block) = Arc::try_unique(block) {
        // This fails only while the thread ends, and then the block is just dropped.
        let _ = FREE.try_with(|free| keep(block, &mut free.borrow_mut()));
    }
}

/// It recurses only into shallow branches. Whatever it does not keep is dropped.
fn keep(mut block: UniqueArc<Block>, free: &mut Vec<UniqueArc<Block>>) {
    let Block::Branch(branch) = &mut *block else { return };
    if !branch.is_shallow() || free.len() >= CAPACITY {
        return;
    }
    while let Some(link) = branch.links.pop() {
        if let Ok(child) = Arc::try_unique(link.tree.block) {
            keep(child, free);
        }
    }
    if free.len() < CAPACITY {
        branch.clear();
        free.push(block);
    }
}
