//! Stepping over the items of one tree, whichever way it is stored.
//!
//! A *run* is the text between two neighbouring children, or between a child and an end of the tree. It may be empty.
//! A cursor is always in one: `at.run_start <= at.offset <= head.len() <= end`.

use std::borrow::Cow;

use super::block::{Block, FlatNode, Link, Node};

/// A run of text, or a tree.
///
/// Neighbouring characters come as one `Text`, which is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item<'t> {
    /// Characters with no tree between them.
    Text(&'t str),
    /// A tree.
    Tree(Node<'t>),
}

impl<'t> Item<'t> {
    /// The run itself, or all the text of the tree.
    ///
    /// ```
    /// # use treeregex::{Item, tree};
    /// let tree = tree!("(%-(%(%a%)*b%)%)");
    /// assert!(tree.items().map(Item::text).eq(["-", "a*b"]));
    /// ```
    pub fn text(self) -> Cow<'t, str> {
        match self {
            Item::Text(text) => Cow::Borrowed(text),
            Item::Tree(node) => node.text(),
        }
    }
}

/// A gap between two items of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// In the text of the block.
    pub(crate) offset: usize,
    /// The index of the next child among the nodes of a flat block, or the links of a branch.
    pub(crate) child: usize,
    /// The offset at which the current run of text began.
    run_start: usize,
}

/// A position in a tree, with what it takes to move on from it quickly.
#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    node: Node<'t>,
    /// The block's text.
    text: &'t str,
    /// The offset at which the tree ends.
    end: usize,
    table: ChildTable<'t>,
    at: Position,
    /// The block's text, up to the end of the current run.
    head: &'t [u8],
    has_layout: bool,
}

/// What [`Position::child`] indexes, cut off at the end of the tree.
#[derive(Clone, Copy)]
enum ChildTable<'t> {
    Flat(&'t [FlatNode]),
    Branch(&'t [Link]),
}

impl<'t> Cursor<'t> {
    /// A cursor before the first item of `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(node: Node<'t>) -> Self {
        let (text, table, offset, end, child, flags) = match &**node.block {
            Block::Flat(flat) => {
                let index = node.index as usize;
                let stored = &flat.nodes[index];
                let table = ChildTable::Flat(&flat.nodes[..index + stored.trees as usize]);
                (&*flat.text, table, stored.start as usize, stored.end as usize, index + 1, stored.label.flags())
            }
            Block::Branch(branch) => {
                (&*branch.text, ChildTable::Branch(&branch.links), 0, branch.text.len(), 0, branch.flags)
            }
        };
        let at = Position { offset, child, run_start: offset };
        let mut cursor = Cursor { node, text, end, table, at, head: &[], has_layout: flags.has_layout() };
        cursor.seek(at);
        cursor
    }

    #[inline]
    pub(crate) fn at(node: Node<'t>, position: Position) -> Self {
        let mut cursor = Cursor::new(node);
        cursor.seek(position);
        cursor
    }

    #[inline]
    fn seek(&mut self, at: Position) {
        self.at = at;
        let stop = match self.table {
            ChildTable::Flat(nodes) => nodes.get(at.child).map(|stored| stored.start as usize),
            ChildTable::Branch(links) => links.get(at.child).map(|link| link.offset),
        }
        .unwrap_or(self.end);
        self.head = &self.text.as_bytes()[..stop];
    }

    /// The tree whose items these are.
    #[inline]
    pub fn node(&self) -> Node<'t> {
        self.node
    }

    /// Where the cursor stands.
    #[inline]
    pub fn position(&self) -> Position {
        self.at
    }

    /// False in a verbatim tree or a comment.
    #[inline]
    pub fn has_layout(&self) -> bool {
        self.has_layout
    }

    /// Whether a child or the start of the tree comes just before.
    #[inline]
    pub(crate) fn at_start_of_run(&self) -> bool {
        self.at.offset == self.at.run_start
    }

    /// Whether no item is left.
    #[inline]
    pub fn at_end(&self) -> bool {
        self.at.offset == self.end && self.at.child == self.table_len()
    }

    #[inline]
    fn table_len(&self) -> usize {
        match self.table {
            ChildTable::Flat(nodes) => nodes.len(),
            ChildTable::Branch(links) => links.len(),
        }
    }

    /// The text from here to the next child or the end.
    #[inline]
    pub fn run(&self) -> &'t str {
        &self.text[self.at.offset..self.head.len()]
    }

    #[inline]
    pub(crate) fn run_bytes(&self) -> &'t [u8] {
        debug_assert!(self.at.offset <= self.head.len());
        // Unlike indexing, this adds no panic path to each step of the generated code.
        self.head.get(self.at.offset..).unwrap_or_default()
    }

    /// Moves over `bytes` bytes of the current run.
    #[inline]
    pub(crate) fn advance(&mut self, bytes: usize) {
        debug_assert!(bytes <= self.head.len() - self.at.offset, "a move must stay in its run");
        self.at.offset += bytes;
    }

    /// Moves back over `bytes` bytes of the current run.
    #[inline]
    pub(crate) fn retreat(&mut self, bytes: usize) {
        debug_assert!(bytes <= self.at.offset - self.at.run_start, "a move must stay in its run");
        self.at.offset -= bytes;
    }

    /// The next item, if it is a character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_char(&self) -> Option<char> {
        match *self.head.get(self.at.offset)? {
            byte if byte.is_ascii() => Some(char::from(byte)),
            _ => self.run().chars().next(),
        }
    }

    /// The item before, if it is a character.
    #[inline]
    pub(crate) fn previous_char(&self) -> Option<char> {
        self.text[self.at.run_start..self.at.offset].chars().next_back()
    }

    /// The next item, if it is a tree.
    #[inline]
    pub fn peek_tree(&self) -> Option<Node<'t>> {
        { *self }.tree()
    }

    /// Takes the next item if it is a tree.
    #[inline]
    pub fn tree(&mut self) -> Option<Node<'t>> {
        if self.at.offset == self.head.len() { self.next_child() } else { None }
    }

    /// Takes the next child, passing any text before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_child(&mut self) -> Option<Node<'t>> {
        let (node, offset, trees) = match self.table {
            ChildTable::Flat(nodes) => {
                let stored = nodes.get(self.at.child)?;
                (
                    Node { block: self.node.block, index: self.at.child as u32 },
                    stored.end as usize,
                    stored.trees as usize,
                )
            }
            ChildTable::Branch(links) => {
                let link = links.get(self.at.child)?;
                (link.node(), link.offset, 1)
            }
        };
        self.seek(Position { offset, child: self.at.child + trees, run_start: offset });
        Some(node)
    }

    /// Takes the rest of the current run, or else the next child.
    #[inline]
    pub(crate) fn next_item(&mut self) -> Option<Item<'t>> {
        if self.at.offset == self.head.len() {
            return self.next_child().map(Item::Tree);
        }
        let run = self.run();
        self.at.offset = self.head.len();
        Some(Item::Text(run))
    }

    /// The text from `start`, which is in the current run, to here.
    #[inline]
    pub fn text_since(&self, start: Position) -> &'t str {
        &self.text[start.offset..self.at.offset]
    }

    /// The position after the last item.
    #[inline]
    pub(super) fn end(&self) -> Position {
        Position { offset: self.end, child: self.table_len(), run_start: self.end }
    }

    /// Makes the tree seem to end at `end`.
    #[inline]
    pub(super) fn truncate(&mut self, end: Position) {
        self.end = end.offset;
        self.table = match self.table {
            ChildTable::Flat(nodes) => ChildTable::Flat(&nodes[..end.child]),
            ChildTable::Branch(links) => ChildTable::Branch(&links[..end.child]),
        };
        self.seek(self.at);
    }

    /// All remaining text at any depth, if it is stored in one piece.
    pub(super) fn whole_text(&self) -> Option<&'t str> {
        let whole = matches!(self.table, ChildTable::Flat(_)) || self.at.child == self.table_len();
        whole.then(|| &self.text[self.at.offset..self.end])
    }

    /// The total [size](Node::size) of the remaining items.
    pub(crate) fn size_left(&self) -> usize {
        let text = self.end - self.at.offset;
        match self.table {
            ChildTable::Flat(nodes) => text + (nodes.len() - self.at.child),
            ChildTable::Branch(links) => {
                links[self.at.child..].iter().fold(text, |size, link| size.saturating_add(link.node().size()))
            }
        }
    }
}

// The engine copies these at every choice point.
const _: () = assert!(size_of::<Position>() <= 24);
const _: () = assert!(size_of::<Cursor<'_>>() <= 112);
