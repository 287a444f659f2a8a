//! The two forms of a block, and the two handles to a tree in one. A branch owns its children, so they share a module.

use ecow::EcoString;
use smallvec::SmallVec;
use triomphe::{Arc, UniqueArc};

use super::kind::{Flags, Label};
use super::place::OwnedPlace;
use super::place_table::PlaceTable;
use super::small_string::SmallString;

/// The largest tree that can be read, built or rewritten: 2³⁰, counting one
/// for each tree and each byte of text.
pub const MAX_SIZE: usize = 1 << 30;

/// An owned tree: an optional kind and a sequence of characters and trees.
///
/// Cloning takes constant time. `Display` and `FromStr` use the serialized
/// form, in which `(%` and `%)` enclose each tree.
///
/// ```
/// use treeregex::Tree;
///
/// let tree: Tree = "(%2+(%3*4%)%)".parse()?;
/// assert_eq!(tree.text(), "2+3*4");
/// assert_eq!(tree.descendants().count(), 2);
/// assert_eq!(tree.to_string(), "(%2+(%3*4%)%)");
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    pub(super) block: Arc<Block>,
    /// Into the nodes of a flat block, and 0 for a branch.
    pub(super) index: u32,
}

/// A borrowed tree: the root of a [`Tree`] or any tree inside it.
///
/// Subtrees are shared between trees, so a node has no parent; a [`Walk`](crate::Walk)
/// carries the path. Nodes compare and hash by content, and display in the
/// serialized form.
///
/// ```
/// use treeregex::Tree;
///
/// let tree: Tree = r"(%2+(%\k{product}3*4%)%)".parse()?;
/// let product = tree.child(0).unwrap();
/// assert_eq!(product.kind(), Some("product"));
/// assert_eq!(product.text(), "3*4");
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) block: &'t Arc<Block>,
    /// Into the nodes of a flat block, and 0 for a branch.
    pub(super) index: u32,
}

impl Tree {
    /// Borrows the root.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let tree = tree!("(%(%a%)%)");
    /// let innermost = tree.child(0).unwrap_or(tree.node());
    /// assert_eq!(innermost.to_string(), "(%a%)");
    /// ```
    #[inline]
    pub fn node(&self) -> Node<'_> {
        Node { block: &self.block, index: self.index }
    }
}

impl Node<'_> {
    /// One for each tree and each byte of text. Saturates, since sharing can double it at will.
    #[inline]
    pub(crate) fn size(self) -> usize {
        match &**self.block {
            Block::Flat(flat) => {
                let stored = &flat.nodes[self.index as usize];
                (stored.trees + (stored.end - stored.start)) as usize
            }
            Block::Branch(branch) => branch.size,
        }
    }
}

pub(super) enum Block {
    Flat(Flat),
    Branch(Branch),
}

pub(super) struct Flat {
    pub nodes: Vec<FlatNode>,
    pub text: String,
    /// Indexed by [`Label::index`]. The first is empty: no kind.
    pub kinds: Vec<EcoString>,
    pub places: Option<Box<PlaceTable>>,
}

impl Flat {
    /// Every flat block is finished here, so that a debug build checks the invariants.
    #[inline]
    pub fn into_block(self) -> Arc<Block> {
        debug_assert!((0..self.nodes.len()).all(|index| self.is_well_formed(index)), "a flat block is malformed");
        Arc::new(Block::Flat(self))
    }

    /// Whether the node at `index` agrees with its children.
    fn is_well_formed(&self, index: usize) -> bool {
        let node = &self.nodes[index];
        let end = index + node.trees as usize;
        let mut next = index + 1;
        let mut offset = node.start;
        let mut children = 0;
        while next < end && offset <= self.nodes[next].start {
            offset = self.nodes[next].end;
            next += self.nodes[next].trees as usize;
            children += 1;
        }
        next == end
            && children == node.children
            && offset <= node.end
            && self.text.is_char_boundary(node.start as usize)
            && self.text.is_char_boundary(node.end as usize)
    }
}

/// One tree of a flat block.
#[derive(Clone, Copy, Default)]
pub(super) struct FlatNode {
    /// `start..end` is its text in that of the block, with the text of its descendants.
    pub start: u32,
    pub end: u32,
    /// The number of trees in it, with itself. Its next sibling is so many nodes further on.
    pub trees: u32,
    pub children: u32,
    pub label: Label,
}

/// A single tree with its own text, and links to its children.
#[derive(Clone)]
pub(super) struct Branch {
    pub kind: EcoString,
    pub flags: Flags,
    pub text: SmallString,
    pub links: SmallVec<[Link; 2]>,
    /// See [`Node::size`].
    pub size: usize,
    /// The most branches below this one on any path. It saturates.
    pub height: u8,
    /// The number of trees in it, with itself, or [`Branch::NOT_PACKABLE`].
    pub branches: u16,
    pub place: Option<OwnedPlace>,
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
        Branch {
            kind: EcoString::new(),
            flags: Flags::default(),
            text: SmallString::default(),
            links: SmallVec::new(),
            size: 1,
            height: 0,
            branches: 1,
            place: None,
        }
    }
}

impl Branch {
    /// The value of `branches` if a tree inside is flat, or if there are too many to count. Sums saturate to it.
    pub const NOT_PACKABLE: u16 = u16::MAX;
    /// The greatest height at which recursion is safe on any stack.
    const SHALLOW_HEIGHT: u8 = 32;

    /// Resets a branch whose links have been taken out.
    #[inline]
    pub fn clear(&mut self) {
        debug_assert!(self.links.is_empty());
        if self.links.spilled() {
            self.links = SmallVec::new();
        }
        self.kind = EcoString::new();
        self.flags = Flags::default();
        self.text = SmallString::default();
        self.size = 1;
        self.height = 0;
        self.branches = 1;
        self.place = None;
    }

    /// Adds a child after all its text so far.
    #[inline(always)]
    pub fn link(&mut self, tree: Tree) {
        let (size, height, branches) = match &*tree.block {
            Block::Branch(child) => (child.size, child.height.saturating_add(1), child.branches),
            Block::Flat(_) => (tree.node().size(), 0, Self::NOT_PACKABLE),
        };
        self.size = self.size.saturating_add(size);
        self.height = self.height.max(height);
        self.branches = self.branches.saturating_add(branches);
        self.links.push(Link { offset: self.text.len(), tree });
    }

    /// Whether recursion over it is safe, because it is not deep.
    #[inline]
    pub fn is_shallow(&self) -> bool {
        self.height <= Self::SHALLOW_HEIGHT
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

// A large tree is mostly nodes, a pass mostly makes branches, and a handle is passed in two registers.
const _: () = assert!(size_of::<FlatNode>() == 20);
const _: () = assert!(size_of::<Block>() <= 144);
const _: () = assert!(size_of::<Option<Tree>>() <= 16);
const _: () = assert!(size_of::<Option<Node<'_>>>() <= 16);
