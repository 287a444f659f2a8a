//! Turning a small tree of branches into one flat block.
//!
//! A pass that translates a large tree makes a branch for each of its trees.
//! Left alone they would lie all over the heap, and every later walk would wait
//! for memory. Packed as they are finished, they are freed while still in the
//! processor's cache, and the next ones take their room.

use ecow::EcoString;
use triomphe::Arc;

use super::block::{Block, Branch, Entry, Flat, Label};
use super::place::{Origin, Places, Span};
use super::spare;

/// Fewer trees than this take less room as branches.
const FEWEST_TREES: u16 = 8;
/// The most trees and bytes of text. A tree in a block keeps all of it alive.
const LARGEST: usize = 1 << 16;

struct Packer<'b> {
    flat: Flat,
    /// Every tree must have a place in it. One without a place may yet inherit one, which only a branch can.
    origin: &'b Arc<Origin>,
    spans: Vec<Span>,
}

/// Stores a tree as one block if that pays, and if no part of it is shared. Nothing else about it changes.
#[inline]
pub(super) fn pack(block: &mut Arc<Block>) {
    if let Block::Branch(branch) = &**block
        && (FEWEST_TREES..u16::MAX).contains(&branch.branches)
        && branch.size <= LARGEST
        && branch.is_shallow()
        && let Some(flat) = packed(block, branch)
    {
        spare::recycle(std::mem::replace(block, Arc::new(Block::Flat(flat))));
    }
}

fn packed(block: &Arc<Block>, root: &Branch) -> Option<Flat> {
    let (trees, origin) = (usize::from(root.branches), &root.place.as_ref()?.origin);
    let (entries, text) = (Vec::with_capacity(trees), String::with_capacity(root.size - trees));
    let flat = Flat { entries, text, kinds: vec![EcoString::new()], places: None };
    let mut packer = Packer { flat, origin, spans: Vec::with_capacity(trees) };
    packer.add(block)?;
    let places = Some(Box::new(Places::Inherited(Arc::clone(origin), packer.spans)));
    Some(Flat { places, ..packer.flat })
}

impl Packer<'_> {
    /// Its recursion is safe, because the tree is shallow.
    fn add(&mut self, block: &Arc<Block>) -> Option<()> {
        let (Block::Branch(branch), true) = (&**block, block.is_unique()) else { return None };
        self.spans.push(branch.place.as_ref().filter(|own| Arc::ptr_eq(&own.origin, self.origin))?.span);
        let (start, trees) = (self.flat.text.len(), usize::from(branch.branches));
        let label = Label::new(if branch.kind.is_empty() { 0 } else { self.number(&branch.kind) }, branch.flags);
        let [start, end, trees, children] =
            [start, start + branch.size - trees, trees, branch.links.len()].map(|number| number as u32);
        self.flat.entries.push(Entry { start, end, trees, children, label });
        let (text, mut copied) = (&*branch.text, 0);
        for link in &branch.links {
            if link.offset > copied {
                self.flat.text.push_str(&text[std::mem::replace(&mut copied, link.offset)..link.offset]);
            }
            self.add(&link.tree.block)?;
        }
        self.flat.text.push_str(&text[copied..]);
        Some(())
    }

    fn number(&mut self, kind: &EcoString) -> usize {
        let kinds = &mut self.flat.kinds;
        kinds.iter().position(|known| known == kind).unwrap_or_else(|| {
            kinds.push(kind.clone());
            kinds.len() - 1
        })
    }
}
