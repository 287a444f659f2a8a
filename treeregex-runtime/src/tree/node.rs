//! The borrowed handle to a tree.

use std::borrow::Cow;
use std::fmt;

use triomphe::Arc;

use super::block::Block;
use super::kind::Flags;
use super::outline::Outline;
use super::{BuildError, Children, Cursor, Descendants, Draft, Event, Fragment, Items, Kind, Place, Slice, Tree, Walk};

/// A borrowed tree: the root of a [`Tree`] or any tree inside it.
///
/// Subtrees are shared between trees, so a node has no parent; a [`Walk`]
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
    pub(super) index: u32,
}

/// Where a tree is stored. It tells trees apart for as long as they live.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct NodeAddress {
    pub block: usize,
    pub index: u32,
}

/// Stands in [`Node::edges`] for a character that is not there, not near or not ASCII.
pub(crate) const NO_EDGE: usize = 128;

/// The most children that an index passes to get to a tree's text. A query may ask it about one wide tree again and again.
pub(crate) const MOST_PASSED: usize = 8;

impl<'t> Node<'t> {
    /// The tree's kind, if it has one.
    #[inline]
    pub fn kind(self) -> Option<&'t str> {
        let name: &str = match &**self.block {
            Block::Flat(flat) => &flat.kinds[flat.entries[self.index as usize].label.index()],
            Block::Branch(branch) => &branch.kind,
        };
        (!name.is_empty()).then_some(name)
    }

    /// Whether the tree is marked verbatim, so that its own text holds no layout.
    #[inline]
    pub fn is_verbatim(self) -> bool {
        self.flags().is_verbatim()
    }

    /// Whether the tree's kind is `comment`.
    #[inline]
    pub fn is_comment(self) -> bool {
        self.flags().is_comment()
    }

    /// All the tree's characters in order, without markers.
    ///
    /// The text is borrowed if the tree was read or has no children.
    #[inline]
    pub fn text(self) -> Cow<'t, str> {
        match self.whole_text() {
            Some(text) => Cow::Borrowed(text),
            None => Cow::Owned(self.gather_text()),
        }
    }

    /// The tree's runs of text and children, in order.
    #[inline]
    pub fn items(self) -> Items<'t> {
        self.contents().items()
    }

    /// The tree's items as a slice.
    #[inline]
    pub fn contents(self) -> Slice<'t> {
        Cursor::new(self).remainder()
    }

    /// The trees directly inside this one.
    #[inline]
    pub fn children(self) -> Children<'t> {
        Children::of(self)
    }

    /// The child at `index`, counting trees only, comments among them.
    #[inline]
    pub fn child(self, index: usize) -> Option<Node<'t>> {
        self.children().nth(index)
    }

    /// The number of trees directly inside this one.
    #[inline]
    pub fn child_count(self) -> usize {
        match &**self.block {
            Block::Flat(flat) => flat.entries[self.index as usize].children as usize,
            Block::Branch(branch) => branch.links.len(),
        }
    }

    /// This tree and all trees inside it, in pre-order.
    #[inline]
    pub fn descendants(self) -> Descendants<'t> {
        Descendants::new(self)
    }

    /// This tree and all trees inside it, each after its children.
    pub fn post_order(self) -> impl Iterator<Item = Node<'t>> {
        self.walk().filter_map(|event| match event {
            Event::Leave(node) => Some(node),
            _ => None,
        })
    }

    /// Every start, run of text and end in the tree, with the path to it.
    pub fn walk(self) -> Walk<'t> {
        Walk::new(self)
    }

    /// Where the tree was read from, if it was.
    #[inline]
    pub fn place(self) -> Option<Place<'t>> {
        match &**self.block {
            Block::Flat(flat) => flat.places.as_ref()?.get(self.index as usize),
            Block::Branch(branch) => Some(branch.place.as_ref()?.place()),
        }
    }

    /// An indented view for people, with one tree a line.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// let tree: Tree = r"(%\k{sum}(%\k{number}2%) + (%x%)%)".parse()?;
    /// assert_eq!(tree.outline().to_string(), "sum @ \" + \" @\n  number \"2\"\n  _ \"x\"\n");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn outline(self) -> impl fmt::Display {
        Outline(self)
    }

    /// An owned tree that shares this one's storage. It takes constant time.
    #[inline]
    pub fn to_tree(self) -> Tree {
        Tree { block: Arc::clone(self.block), index: self.index }
    }

    /// A tree with the kind and place of this one, and with `items` in it.
    pub fn with_items(self, items: impl Into<Fragment>) -> Tree {
        let mut draft = Draft::like(self);
        draft.fragment(&items.into());
        draft.into_tree()
    }

    /// A copy in storage of its own, so that what this tree shares can be freed.
    ///
    /// # Errors
    /// If the tree has grown past [`MAX_SIZE`](super::MAX_SIZE) by sharing subtrees.
    pub fn compact(self) -> Result<Tree, BuildError> {
        super::builder::copy(self)
    }

    /// Whether both were read or parsed together, so that no rewrite has touched this one.
    #[doc(hidden)]
    pub fn __is_from(self, other: Node<'_>) -> bool {
        Arc::ptr_eq(self.block, other.block)
    }

    /// False if the stored tree `other` is certainly not this one or inside it.
    pub(crate) fn may_hold(self, other: Node<'_>) -> bool {
        let Block::Flat(flat) = &**self.block else { return true };
        self.__is_from(other)
            && (self.index..self.index + flat.entries[self.index as usize].trees).contains(&other.index)
    }

    /// One for each tree and each byte of text. Saturates, since sharing can double it at will.
    #[inline]
    pub(crate) fn size(self) -> usize {
        match &**self.block {
            Block::Flat(flat) => {
                let entry = &flat.entries[self.index as usize];
                (entry.trees + (entry.end - entry.start)) as usize
            }
            Block::Branch(branch) => branch.size,
        }
    }

    /// The first character of the tree's own text, and its last item. If that is a tree, the second means nothing.
    #[inline(always)]
    pub(crate) fn edges(self) -> [usize; 2] {
        let text = match &**self.block {
            Block::Flat(flat) => {
                let (entry, mut child) = (&flat.entries[self.index as usize], self.index + 1);
                let (mut start, mut passed) = (entry.start, 0);
                while child < self.index + entry.trees
                    && let Some(inner) = flat.entries.get(child as usize).filter(|inner| inner.start == start)
                {
                    if passed == MOST_PASSED {
                        return [NO_EDGE; 2];
                    }
                    (start, child, passed) = (inner.end, child + inner.trees, passed + 1);
                }
                flat.text.as_bytes().get(start as usize..entry.end as usize).unwrap_or_default()
            }
            Block::Branch(branch) => branch.text.as_bytes(),
        };
        match (text.first(), text.last()) {
            (Some(&first), Some(&last)) => [usize::from(first).min(NO_EDGE), usize::from(last).min(NO_EDGE)],
            _ => [NO_EDGE; 2],
        }
    }

    #[inline]
    pub(crate) fn id(self) -> NodeAddress {
        NodeAddress { block: Arc::as_ptr(self.block).addr(), index: self.index }
    }

    #[inline]
    pub(super) fn flags(self) -> Flags {
        match &**self.block {
            Block::Flat(flat) => flat.entries[self.index as usize].label.flags(),
            Block::Branch(branch) => branch.flags,
        }
    }

    pub(super) fn full_kind(self) -> Kind<'t> {
        Kind { name: self.kind(), verbatim: self.is_verbatim() }
    }

    /// The text, if it is stored in one piece.
    #[inline]
    fn whole_text(self) -> Option<&'t str> {
        match &**self.block {
            Block::Flat(flat) => {
                let entry = &flat.entries[self.index as usize];
                Some(&flat.text[entry.start as usize..entry.end as usize])
            }
            Block::Branch(branch) => branch.links.is_empty().then(|| &*branch.text),
        }
    }

    fn gather_text(self) -> String {
        let mut text = String::with_capacity(self.size().min(super::MAX_SIZE));
        // The rest of each branch on the path: its text from an offset on, and its children.
        let mut path = Vec::new();
        let mut next = Some(self);
        while let Some(node) = next.take() {
            match &**node.block {
                Block::Branch(branch) if !branch.links.is_empty() => path.push((&*branch.text, 0, branch.links.iter())),
                _ => text.push_str(node.whole_text().unwrap_or_default()),
            }
            while let (None, Some((own, offset, links))) = (next, path.last_mut()) {
                let link = links.next();
                let end = link.map_or(own.len(), |link| link.offset);
                if end > *offset {
                    text.push_str(&own[std::mem::replace(offset, end)..end]);
                }
                next = link.map(|link| link.node());
                path.truncate(path.len() - usize::from(next.is_none()));
            }
        }
        text
    }
}

impl<'t> From<&'t Tree> for Node<'t> {
    #[inline]
    fn from(tree: &'t Tree) -> Self {
        tree.node()
    }
}

impl<'t> From<&Node<'t>> for Node<'t> {
    #[inline]
    fn from(node: &Node<'t>) -> Self {
        *node
    }
}
