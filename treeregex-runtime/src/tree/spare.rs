//! Empty branches that each thread keeps, because a pass frees about as many as it makes.

use std::cell::RefCell;

use triomphe::{Arc, UniqueArc};

use super::block::{Block, Branch};

/// The most that a thread keeps: about 40 kB.
const MOST: usize = 256;

thread_local! {
    static SPARE: RefCell<Vec<UniqueArc<Block>>> = const { RefCell::new(Vec::new()) };
}

/// An empty branch.
#[inline]
pub(super) fn take() -> UniqueArc<Block> {
    let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
    spare.ok().flatten().unwrap_or_else(new)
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
        let _ = SPARE.try_with(|spare| keep(block, &mut spare.borrow_mut()));
    }
}

fn keep(mut block: UniqueArc<Block>, spare: &mut Vec<UniqueArc<Block>>) {
    let Block::Branch(branch) = &mut *block else { return };
    if !branch.is_shallow() || spare.len() >= MOST {
        return;
    }
    while let Some(link) = branch.links.pop() {
        if let Ok(child) = Arc::try_unique(link.tree.block) {
            keep(child, spare);
        }
    }
    if spare.len() < MOST {
        branch.clear();
        spare.push(block);
    }
}
