//! What a block says about one tree, without stepping over its items.

use std::borrow::Cow;

use triomphe::Arc;

use super::block::{Block, MAX_SIZE, Node, Tree};
use super::kind::{Flags, Kind};
use super::place::Place;

/// Where a tree is stored. It tells trees apart for as long as they live.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct NodeAddress {
    pub block: usize,
    pub index: u32,
}

/// Stands in [`Node::edges`] for a character that is not there, not near or not ASCII.
pub(crate) const NO_EDGE: usize = 128;

/// The most children that a prefilter skips to get to a tree's own text.
///
/// The limit keeps it constant in time, since a query may ask about one wide tree again and again.
pub(crate) const MOST_PASSED: usize = 8;

impl<'t> Node<'t> {
    /// The tree's kind, if it has one.
    ///
    /// ```
    /// # use treeregex::tree;
    /// assert_eq!(tree!(r"(%\k{number}1%)").kind(), Some("number"));
    /// assert_eq!(tree!("(%1%)").kind(), None);
    /// ```
    #[inline]
    pub fn kind(self) -> Option<&'t str> {
        let name: &str = match &**self.block {
            Block::Flat(flat) => &flat.kinds[flat.nodes[self.index as usize].label.index()],
            Block::Branch(branch) => &branch.kind,
        };
        (!name.is_empty()).then_some(name)
    }

    /// Whether the tree is marked verbatim, so that its own text holds no layout.
    ///
    /// ```
    /// # use treeregex::tree;
    /// assert!(tree!(r"(%\k{string!}'a  b'%)").is_verbatim());
    /// assert!(!tree!(r"(%\k{sum}a + b%)").is_verbatim());
    /// ```
    #[inline]
    pub fn is_verbatim(self) -> bool {
        self.flags().is_verbatim()
    }

    /// Whether the tree's kind is `comment`.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let call = tree!(r"(%f((%\k{comment}/* size */%)(%1%))%)");
    /// assert_eq!(call.children().filter(|child| !child.is_comment()).count(), 1);
    /// ```
    #[inline]
    pub fn is_comment(self) -> bool {
        self.flags().is_comment()
    }

    /// All the tree's characters in order, without markers.
    ///
    /// The text is borrowed, and not copied, if the tree was read or has no children.
    ///
    /// ```
    /// # use treeregex::tree;
    /// assert_eq!(tree!("(%2+(%3*4%)%)").text(), "2+3*4");
    /// ```
    #[inline]
    pub fn text(self) -> Cow<'t, str> {
        match self.whole_text() {
            Some(text) => Cow::Borrowed(text),
            None => Cow::Owned(self.gather_text()),
        }
    }

    /// The number of trees directly inside this one.
    ///
    /// ```
    /// # use treeregex::tree;
    /// assert_eq!(tree!("(%(%a%)+(%-(%b%)%)%)").child_count(), 2);
    /// ```
    #[inline]
    pub fn child_count(self) -> usize {
        match &**self.block {
            Block::Flat(flat) => flat.nodes[self.index as usize].children as usize,
            Block::Branch(branch) => branch.links.len(),
        }
    }

    /// Where the tree was read from, if it was.
    ///
    /// ```
    /// # use treeregex::{Tree, tree};
    /// let read: Tree = "(%1+(%x%)%)".parse()?;
    /// assert_eq!(read.child(0).unwrap().place().unwrap().to_string(), "1:5");
    /// assert_eq!(tree!("(%x%)").place(), None);
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    #[inline]
    pub fn place(self) -> Option<Place<'t>> {
        match &**self.block {
            Block::Flat(flat) => flat.places.as_ref()?.get(self.index as usize),
            Block::Branch(branch) => Some(branch.place.as_ref()?.place()),
        }
    }

    /// An owned tree that shares this one's storage. It takes constant time.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let sum = tree!("(%1+(%x%)%)");
    /// let x = sum.child(0).unwrap().to_tree();
    /// drop(sum);
    /// assert_eq!(x.text(), "x");
    /// ```
    #[inline]
    pub fn to_tree(self) -> Tree {
        Tree { block: Arc::clone(self.block), index: self.index }
    }

    /// Whether both were read or parsed together, so that no rewrite has touched this one.
    #[doc(hidden)]
    pub fn __is_from(self, other: Node<'_>) -> bool {
        Arc::ptr_eq(self.block, other.block)
    }

    /// Whether both are the same stored tree, and not only equal.
    #[doc(hidden)]
    pub fn __is(self, other: Node<'_>) -> bool {
        self.id() == other.id()
    }

    /// Whether sharing has made the tree larger than [`MAX_SIZE`].
    #[doc(hidden)]
    pub fn __is_too_large(self) -> bool {
        self.size() > MAX_SIZE
    }

    /// False if the stored tree `other` is certainly not this one or inside it.
    pub(crate) fn may_hold(self, other: Node<'_>) -> bool {
        let Block::Flat(flat) = &**self.block else { return true };
        self.__is_from(other) && (self.index..self.index + flat.nodes[self.index as usize].trees).contains(&other.index)
    }

    /// The first and the last character of the tree's own text, each an ASCII code or [`NO_EDGE`], for a prefilter.
    ///
    /// The second means nothing if the last item is a tree.
    #[inline(always)]
    pub(crate) fn edges(self) -> [usize; 2] {
        let text = match &**self.block {
            Block::Flat(flat) => {
                let stored = &flat.nodes[self.index as usize];
                let mut child = self.index + 1;
                let mut start = stored.start;
                let mut passed = 0;
                while child < self.index + stored.trees
                    && let Some(inner) = flat.nodes.get(child as usize).filter(|inner| inner.start == start)
                {
                    if passed == MOST_PASSED {
                        return [NO_EDGE; 2];
                    }
                    start = inner.end;
                    child += inner.trees;
                    passed += 1;
                }
                &flat.text.as_bytes()[start as usize..stored.end as usize]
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
            Block::Flat(flat) => flat.nodes[self.index as usize].label.flags(),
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
                let stored = &flat.nodes[self.index as usize];
                Some(&flat.text[stored.start as usize..stored.end as usize])
            }
            Block::Branch(branch) => branch.links.is_empty().then(|| &*branch.text),
        }
    }

    /// Concatenates the text of a branch, depth first with an explicit stack.
    fn gather_text(self) -> String {
        let mut text = String::with_capacity(self.size().min(MAX_SIZE));
        // For each branch on the path: its text, how much of that is copied, and the links still to come.
        let mut path = Vec::new();
        let mut node = self;
        loop {
            match &**node.block {
                Block::Branch(branch) if !branch.links.is_empty() => path.push((&*branch.text, 0, branch.links.iter())),
                _ => text.push_str(node.whole_text().expect("only a branch with links has its text in pieces")),
            }
            node = loop {
                let Some((branch_text, copied, links)) = path.last_mut() else { return text };
                let link = links.next();
                let end = link.map_or(branch_text.len(), |link| link.offset);
                if end > *copied {
                    text.push_str(&branch_text[std::mem::replace(copied, end)..end]);
                }
                match link {
                    Some(link) => break link.node(),
                    None => path.pop(),
                };
            };
        }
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

impl From<Node<'_>> for Tree {
    #[inline]
    fn from(node: Node<'_>) -> Self {
        node.to_tree()
    }
}

impl From<&Tree> for Tree {
    #[inline]
    fn from(tree: &Tree) -> Self {
        tree.clone()
    }
}
