//! Depth-first traversals, with explicit stacks. In a flat block, pre-order is a plain scan.

use std::iter::FusedIterator;
use std::ops::Range;
use std::{fmt, slice};

use memchr::memmem::Finder;
use smallvec::SmallVec;
use triomphe::Arc;

use super::block::{Block, FlatNode, Link, Node};
use super::cursor::{Cursor, Item, Position};

impl<'t> Node<'t> {
    /// This tree and all trees inside it, in pre-order.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let tree = tree!("(%(%a%)+(%-(%b%)%)%)");
    /// assert!(tree.descendants().map(|node| node.text()).eq(["a+-b", "a", "-b", "b"]));
    /// ```
    #[inline]
    pub fn descendants(self) -> Descendants<'t> {
        Descendants::new(self)
    }

    /// This tree and all trees inside it, each after its children.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let tree = tree!("(%(%a%)+(%-(%b%)%)%)");
    /// assert!(tree.post_order().map(|node| node.text()).eq(["a", "b", "-b", "a+-b"]));
    /// ```
    pub fn post_order(self) -> impl Iterator<Item = Node<'t>> {
        self.walk().filter_map(|event| match event {
            Event::Leave(node) => Some(node),
            _ => None,
        })
    }

    /// Every start, run of text and end in the tree, with the path to it.
    ///
    /// ```
    /// # use treeregex::{Event, tree};
    /// let tree = tree!("(%(%a%)+(%-(%b%)%)%)");
    /// let bracketed: String = tree
    ///     .walk()
    ///     .map(|event| match event {
    ///         Event::Enter(_) => "[",
    ///         Event::Text(text) => text,
    ///         Event::Leave(_) => "]",
    ///     })
    ///     .collect();
    /// assert_eq!(bracketed, "[[a]+[-[b]]]");
    /// ```
    pub fn walk(self) -> Walk<'t> {
        Walk::new(self)
    }
}

/// A tree and all trees inside it, in pre-order. See [`Node::descendants`].
///
/// ```
/// use treeregex::Tree;
///
/// let tree: Tree = r"(%(%\k{quote}(%a%)%)(%b%)%)".parse()?;
/// let mut seen = Vec::new();
/// let mut trees = tree.descendants();
/// while let Some(node) = trees.next() {
///     match node.kind() {
///         Some("quote") => trees.skip_subtree(),
///         _ => seen.push(node.text()),
///     }
/// }
/// assert_eq!(seen, ["ab", "b"]);
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone)]
pub struct Descendants<'t> {
    root: Option<Node<'t>>,
    /// The block being scanned. A flat block links to no other, so it is always the innermost.
    block: &'t Arc<Block>,
    /// Its nodes and the end of its text, as far as the subtree being scanned goes.
    nodes: &'t [FlatNode],
    text_end: usize,
    /// The index of the next node.
    next: usize,
    /// Where `next` would be without the descendants of the last tree.
    after_last: usize,
    /// The children still to come of each branch on the path.
    branches: Vec<slice::Iter<'t, Link>>,
    /// Whether the last tree was a branch.
    entered: bool,
    /// The next occurrence of the wanted text in `block`, once it is known. If there is none, it is past every end.
    occurrence: Option<Range<usize>>,
}

impl<'t> Descendants<'t> {
    #[inline]
    fn new(root: Node<'t>) -> Self {
        Descendants {
            root: Some(root),
            block: root.block,
            nodes: &[],
            text_end: 0,
            next: 0,
            after_last: 0,
            branches: Vec::new(),
            entered: false,
            occurrence: None,
        }
    }

    /// Leaves out the trees inside the one that was returned last. [`Descendants`] has an example.
    pub fn skip_subtree(&mut self) {
        if std::mem::take(&mut self.entered) {
            self.branches.pop();
        } else {
            self.next = self.after_last;
        }
    }

    /// Like `next` with a literal prefilter: it skips the flat subtrees whose text does not hold `wanted`.
    #[inline]
    pub(crate) fn next_holding(&mut self, wanted: &Finder<'_>) -> Option<Node<'t>> {
        loop {
            let node = self.next()?;
            let (false, Block::Flat(flat)) = (self.entered, &**self.block) else { return Some(node) };
            let stored = &self.nodes[node.index as usize];
            let (start, end) = (stored.start as usize, stored.end as usize);
            let occurrence = match &self.occurrence {
                Some(known) if known.start >= start => known,
                _ => {
                    let found = wanted.find(&flat.text.as_bytes()[start..self.text_end]);
                    let range =
                        found.map_or(usize::MAX..usize::MAX, |at| start + at..start + at + wanted.needle().len());
                    self.occurrence.insert(range)
                }
            };
            if occurrence.end <= end {
                return Some(node);
            }
            self.next = self.after_last;
        }
    }

    fn next_outside_scan(&mut self) -> Option<Node<'t>> {
        let node = match self.root.take() {
            Some(root) => root,
            None => loop {
                self.entered = false;
                match self.branches.last_mut()?.next() {
                    Some(link) => break link.node(),
                    None => self.branches.pop(),
                };
            },
        };
        match &**node.block {
            Block::Flat(flat) => {
                let index = node.index as usize;
                self.after_last = index + flat.nodes[index].trees as usize;
                self.block = node.block;
                self.nodes = &flat.nodes[..self.after_last];
                self.next = index + 1;
                self.text_end = flat.nodes[index].end as usize;
                self.occurrence = None;
            }
            Block::Branch(branch) => {
                self.branches.push(branch.links.iter());
                self.after_last = self.next;
                self.entered = true;
            }
        }
        Some(node)
    }
}

impl<'t> Iterator for Descendants<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        let index = self.next;
        let Some(stored) = self.nodes.get(index) else { return self.next_outside_scan() };
        self.after_last = index + stored.trees as usize;
        self.next += 1;
        Some(Node { block: self.block, index: index as u32 })
    }
}

impl FusedIterator for Descendants<'_> {}

impl fmt::Debug for Descendants<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Descendants").finish_non_exhaustive()
    }
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event<'t> {
    /// A tree starts.
    Enter(Node<'t>),
    /// A run of the current tree's own text. It is never empty.
    Text(&'t str),
    /// A tree ends.
    Leave(Node<'t>),
}

/// Every start, run of text and end in a tree. See [`Node::walk`].
///
/// ```
/// use treeregex::{Event, Tree};
///
/// let tree: Tree = r"(%\k{call}f((%\k{name}x%))%)".parse()?;
/// let mut walk = tree.walk();
/// walk.find(|event| *event == Event::Text("x"));
/// let path: Vec<_> = walk.path().filter_map(|node| node.kind()).collect();
/// assert_eq!(path, ["call", "name"]);
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone)]
pub struct Walk<'t> {
    root: Option<Node<'t>>,
    current: Option<Cursor<'t>>,
    /// The trees around the current one, each with the position to go on from.
    around: SmallVec<[(Node<'t>, Position); 8]>,
    skipping: bool,
}

impl<'t> Walk<'t> {
    fn new(root: Node<'t>) -> Self {
        Walk { root: Some(root), current: None, around: SmallVec::new(), skipping: false }
    }

    /// Leaves out the rest of the innermost open tree, so that its `Leave` comes next.
    ///
    /// ```
    /// # use treeregex::{Event, tree};
    /// let tree = tree!("(%(%a%)+(%-(%b%)%)%)");
    /// let mut walk = tree.walk();
    /// assert_eq!(walk.next(), Some(Event::Enter(tree.node())));
    /// walk.skip_subtree();
    /// assert_eq!(walk.next(), Some(Event::Leave(tree.node())));
    /// ```
    pub fn skip_subtree(&mut self) {
        self.skipping = self.current.is_some();
    }

    /// The trees that were entered and not yet left, outermost first.
    ///
    /// ```
    /// # use treeregex::{Event, tree};
    /// let tree = tree!("(%(%a%)+(%-(%b%)%)%)");
    /// let mut walk = tree.walk();
    /// walk.find(|event| *event == Event::Text("b"));
    /// let parent = walk.path().nth_back(1).unwrap();
    /// assert_eq!(parent.text(), "-b");
    /// ```
    pub fn path(&self) -> impl DoubleEndedIterator<Item = Node<'t>> {
        self.around.iter().map(|&(node, _)| node).chain(self.current.as_ref().map(Cursor::node))
    }

    /// The length of the [`path`](Self::path).
    ///
    /// ```
    /// # use treeregex::{Event, tree};
    /// let tree = tree!("(%(%a%)+(%-(%b%)%)%)");
    /// let mut walk = tree.walk();
    /// walk.find(|event| *event == Event::Text("b"));
    /// assert_eq!(walk.depth(), 3);
    /// ```
    pub fn depth(&self) -> usize {
        self.around.len() + usize::from(self.current.is_some())
    }

    /// Whether the innermost open tree has no more items.
    pub(super) fn at_end_of_tree(&self) -> bool {
        self.current.as_ref().is_some_and(Cursor::at_end)
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Event<'t>;

    #[inline]
    fn next(&mut self) -> Option<Event<'t>> {
        let Some(cursor) = &mut self.current else {
            let root = self.root.take()?;
            self.current = Some(Cursor::new(root));
            return Some(Event::Enter(root));
        };
        let item = if std::mem::take(&mut self.skipping) { None } else { cursor.next_item() };
        Some(match item {
            Some(Item::Text(text)) => Event::Text(text),
            Some(Item::Tree(child)) => {
                self.around.push((cursor.node(), cursor.position()));
                *cursor = Cursor::new(child);
                Event::Enter(child)
            }
            None => {
                let left = cursor.node();
                self.current = self.around.pop().map(|(node, position)| Cursor::at(node, position));
                Event::Leave(left)
            }
        })
    }
}

impl FusedIterator for Walk<'_> {}

impl fmt::Debug for Walk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("depth", &self.depth()).finish_non_exhaustive()
    }
}
