//! How trees are stored.
//!
//! A tree lives in a [`Block`] of one of two forms. Whatever is read or built
//! in one go is [`Flat`]. Whatever a template or a pass makes is a [`Branch`]
//! that links to trees in other blocks, until `pack` flattens it.
//!
//! Invariants:
//! - A flat block links to nothing. Its entries are in pre-order, and the text
//!   range of each lies inside its parent's, after its earlier siblings'.
//! - The links of a branch are sorted by offset.
//! - Every offset is on a character boundary.
//! - A block that is shared never changes, so trees cannot form a cycle.

use ecow::EcoString;
use smallvec::SmallVec;
use triomphe::{Arc, UniqueArc};

use super::kind::Flags;
use super::place::{Located, Places};
use super::text::Text;
use super::{Node, Place, Tree};

/// The largest tree that can be read, built or rewritten: 2³⁰, counting one
/// for each tree and each byte of text.
pub const MAX_SIZE: usize = 1 << 30;

pub(super) enum Block {
    Flat(Flat),
    Branch(Branch),
}

pub(super) struct Flat {
    pub entries: Vec<Entry>,
    pub text: String,
    /// Indexed by [`Label::index`]. The first is empty: no kind.
    pub kinds: Vec<EcoString>,
    pub places: Option<Box<Places>>,
}

/// One tree of a flat block.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub start: u32,
    pub end: u32,
    /// This tree and all its descendants.
    pub trees: u32,
    pub children: u32,
    pub label: Label,
}

/// An index into a block's kinds, with the flags of that kind.
#[derive(Clone, Copy, Default)]
pub(super) struct Label(u32);

impl Label {
    pub fn new(index: usize, flags: Flags) -> Self {
        Label((index as u32) << Flags::BITS | u32::from(flags.bits()))
    }

    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> Flags::BITS) as usize
    }

    #[inline]
    pub fn flags(self) -> Flags {
        Flags::from_bits(self.0 as u8)
    }
}

/// A single tree with its own text, and links to its children.
#[derive(Clone)]
pub(super) struct Branch {
    pub kind: EcoString,
    pub flags: Flags,
    pub text: Text,
    pub links: SmallVec<[Link; 2]>,
    /// See [`Node::size`].
    pub size: usize,
    /// The most branches below this one on any path. It saturates.
    pub height: u8,
    /// The trees in it, with itself, if all are branches. Otherwise, or if there are more, the largest number.
    pub branches: u16,
    pub place: Option<Located>,
}

#[derive(Clone)]
pub(super) struct Link {
    /// Where the child stands in the branch's text.
    pub offset: usize,
    pub tree: Tree,
}

impl Link {
    #[inline]
    pub fn node(&self) -> Node<'_> {
        self.tree.node()
    }
}

impl Drop for Branch {
    #[inline]
    fn drop(&mut self) {
        if !self.is_shallow() {
            self.take_apart();
        }
    }
}

impl Default for Branch {
    #[inline]
    fn default() -> Self {
        let (kind, flags, text, links) = (EcoString::new(), Flags::default(), Text::default(), SmallVec::new());
        Branch { kind, flags, text, links, size: 1, height: 0, branches: 1, place: None }
    }
}

impl Branch {
    /// Makes a branch that has no links the default.
    #[inline]
    pub fn clear(&mut self) {
        if self.links.spilled() {
            self.links = SmallVec::new();
        }
        (self.kind, self.flags, self.text) = Default::default();
        (self.size, self.height, self.branches, self.place) = (1, 0, 1, None);
    }

    /// Adds a child after all its text so far.
    #[inline(always)]
    pub fn link(&mut self, tree: Tree) {
        let (size, height, branches) = match &*tree.block {
            Block::Branch(child) => (child.size, child.height.saturating_add(1), child.branches),
            Block::Flat(_) => (tree.node().size(), 0, u16::MAX),
        };
        self.size = self.size.saturating_add(size);
        self.height = self.height.max(height);
        self.branches = self.branches.saturating_add(branches);
        self.links.push(Link { offset: self.text.len(), tree });
    }

    /// Whether recursion over it is safe, because it is not deep.
    #[inline]
    pub fn is_shallow(&self) -> bool {
        self.height <= 32
    }

    /// Drops descendants in a loop, because a tree may be deeper than the stack.
    fn take_apart(&mut self) {
        let mut orphans = std::mem::take(&mut self.links);
        while let Some(link) = orphans.pop() {
            if let Some(Block::Branch(mut branch)) = Arc::into_unique(link.tree.block).map(UniqueArc::into_inner)
                && !branch.is_shallow()
            {
                orphans.append(&mut branch.links);
            }
        }
    }
}

/// Gives `place` to the branches in `root` that were just made and have none.
///
/// Those are the ones that nothing else holds: whatever came from the match is still shared with it.
#[inline]
pub(super) fn inherit_place(root: &mut Arc<Block>, place: Place<'_>) {
    if let Block::Branch(shared) = &**root
        && shared.place.is_none()
        && !root.is_unique()
    {
        *root = Arc::new(Block::Branch(shared.clone()));
    }
    if let Some(Block::Branch(branch)) = Arc::get_mut(root) {
        branch.place.get_or_insert_with(|| place.to_located());
        if branch.links.iter().any(|link| link.tree.block.is_unique()) {
            pass_down(branch, place);
        }
    }
}

fn pass_down(root: &mut Branch, place: Place<'_>) {
    let mut pending = SmallVec::<[&mut Branch; 8]>::new();
    pending.push(root);
    while let Some(branch) = pending.pop() {
        branch.place.get_or_insert_with(|| place.to_located());
        for link in &mut branch.links {
            if let Some(Block::Branch(child)) = Arc::get_mut(&mut link.tree.block) {
                pending.push(child);
            }
        }
    }
}

const _: () = assert!(size_of::<Entry>() == 20);
const _: () = assert!(size_of::<Option<Node<'_>>>() <= 16);
