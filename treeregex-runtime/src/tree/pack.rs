//! Turning a small tree of branches into one flat block.
//!
//! A pass that translates a large tree makes a branch for each of its trees.
//! Left alone they would lie all over the heap, and every later walk would wait
//! for memory. Packed as they are finished, they are freed while still in the
//! processor's cache, and the next ones take their room.

use ecow::EcoString;
use triomphe::Arc;

use super::block::{Block, Branch, Flat, FlatNode};
use super::free_list;
use super::kind::Label;
use super::place::{ByteRange, SourceText};
use super::place_table::PlaceTable;

/// Fewer trees than this take less room as branches.
const FEWEST_TREES: u16 = 8;
/// The most trees and bytes of text. A tree in a block keeps all of it alive.
const LARGEST: usize = 1 << 16;

struct Packer<'b> {
    flat: Flat,
    /// Every tree must have a place in it. One without a place may yet inherit one, which only a branch can.
    source: &'b Arc<SourceText>,
    ranges: Vec<ByteRange>,
}

/// Stores a tree as one block if that pays, and if no part of it is shared. Nothing else about it changes.
#[inline]
pub(super) fn pack(block: &mut Arc<Block>) {
    if let Block::Branch(branch) = &**block
        && (FEWEST_TREES..Branch::NOT_PACKABLE).contains(&branch.branches)
        && branch.size <= LARGEST
        && branch.is_shallow()
        && let Some(flat) = flatten(block, branch)
    {
        free_list::recycle(std::mem::replace(block, flat.into_block()));
    }
}

fn flatten(block: &Arc<Block>, root: &Branch) -> Option<Flat> {
    let source = &root.place.as_ref()?.source;
    let trees = usize::from(root.branches);
    let flat = Flat {
        nodes: Vec::with_capacity(trees),
        text: String::with_capacity(root.size - trees),
        kinds: vec![EcoString::new()],
        places: None,
    };
    let mut packer = Packer { flat, source, ranges: Vec::with_capacity(trees) };
    packer.add(block)?;
    let places = PlaceTable::Inherited { source: Arc::clone(source), ranges: packer.ranges };
    Some(Flat { places: Some(Box::new(places)), ..packer.flat })
}

impl Packer<'_> {
    /// Gives `None` if a part is shared or has no place in the source. The tree is shallow, so recursion is safe.
    fn add(&mut self, block: &Arc<Block>) -> Option<()> {
        let (Block::Branch(branch), true) = (&**block, block.is_unique()) else { return None };
        self.ranges.push(branch.place.as_ref().filter(|place| Arc::ptr_eq(&place.source, self.source))?.bytes);
        let start = self.flat.text.len() as u32;
        let trees = u32::from(branch.branches);
        let label = Label::new(if branch.kind.is_empty() { 0 } else { self.intern(&branch.kind) }, branch.flags);
        let end = start + branch.size as u32 - trees;
        self.flat.nodes.push(FlatNode { start, end, trees, children: branch.links.len() as u32, label });
        let text = &*branch.text;
        let mut copied = 0;
        for link in &branch.links {
            if link.offset > copied {
                self.flat.text.push_str(&text[std::mem::replace(&mut copied, link.offset)..link.offset]);
            }
            self.add(&link.tree.block)?;
        }
        self.flat.text.push_str(&text[copied..]);
        Some(())
    }

    fn intern(&mut self, kind: &EcoString) -> usize {
        let kinds = &mut self.flat.kinds;
        kinds.iter().position(|known| known == kind).unwrap_or_else(|| {
            kinds.push(kind.clone());
            kinds.len() - 1
        })
    }
}
