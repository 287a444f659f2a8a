//! Stepping over the items of one tree, whichever way it is stored.

use super::block::{Block, Entry, Link};
use super::{Item, Node, Slice};

/// A gap between two items of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// In the text of the block.
    pub(crate) offset: usize,
    /// The entry or link of the next child.
    pub(crate) child: usize,
    /// The offset at which the current run of text began.
    run: usize,
}

/// A position in a tree, with what it takes to move on from it quickly.
#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    node: Node<'t>,
    /// The block's text.
    text: &'t str,
    /// The offset at which the tree ends.
    end: usize,
    table: Table<'t>,
    at: Position,
    /// The block's text, up to the end of the current run.
    head: &'t [u8],
    has_layout: bool,
}

/// The block's trees, up to the end of the tree.
#[derive(Clone, Copy)]
enum Table<'t> {
    Flat(&'t [Entry]),
    Branch(&'t [Link]),
}

impl<'t> Cursor<'t> {
    /// A cursor before the first item of `node`.
    #[inline(always)]
    pub fn new(node: Node<'t>) -> Self {
        let (text, table, offset, end, child, flags) = match &**node.block {
            Block::Flat(flat) => {
                let index = node.index as usize;
                let entry = &flat.entries[index];
                let table = Table::Flat(&flat.entries[..index + entry.trees as usize]);
                (&*flat.text, table, entry.start as usize, entry.end as usize, index + 1, entry.label.flags())
            }
            Block::Branch(branch) => {
                (&*branch.text, Table::Branch(&branch.links), 0, branch.text.len(), 0, branch.flags)
            }
        };
        let at = Position { offset, child, run: offset };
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
            Table::Flat(entries) => entries.get(at.child).map(|entry| entry.start as usize),
            Table::Branch(links) => links.get(at.child).map(|link| link.offset),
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

    /// Whether the item before is no character.
    #[inline]
    pub(crate) fn at_start_of_run(&self) -> bool {
        self.at.offset == self.at.run
    }

    /// Whether no item is left.
    #[inline]
    pub fn at_end(&self) -> bool {
        self.at.offset == self.end && self.at.child == self.table_len()
    }

    #[inline]
    fn table_len(&self) -> usize {
        match self.table {
            Table::Flat(entries) => entries.len(),
            Table::Branch(links) => links.len(),
        }
    }

    /// The text from here to the next child or the end.
    #[inline]
    pub fn run(&self) -> &'t str {
        &self.text[self.at.offset..self.head.len()]
    }

    #[inline]
    pub(crate) fn run_bytes(&self) -> &'t [u8] {
        self.head.get(self.at.offset..).unwrap_or_default()
    }

    /// Moves over `bytes` bytes of the current run.
    #[inline]
    pub(crate) fn advance(&mut self, bytes: usize) {
        self.at.offset += bytes;
    }

    /// Moves back over `bytes` bytes of the current run.
    #[inline]
    pub(crate) fn retreat(&mut self, bytes: usize) {
        self.at.offset -= bytes;
    }

    /// The next item, if it is a character.
    #[inline(always)]
    pub fn peek_char(&self) -> Option<char> {
        match *self.head.get(self.at.offset)? {
            byte @ ..0x80 => Some(char::from(byte)),
            _ => self.run().chars().next(),
        }
    }

    /// The item before, if it is a character.
    #[inline]
    pub(crate) fn previous_char(&self) -> Option<char> {
        self.text[self.at.run..self.at.offset].chars().next_back()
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
    #[inline(always)]
    pub(crate) fn next_child(&mut self) -> Option<Node<'t>> {
        let (node, offset, trees) = match self.table {
            Table::Flat(entries) => {
                let entry = entries.get(self.at.child)?;
                (Node { block: self.node.block, index: self.at.child as u32 }, entry.end as usize, entry.trees as usize)
            }
            Table::Branch(links) => {
                let link = links.get(self.at.child)?;
                (link.node(), link.offset, 1)
            }
        };
        self.seek(Position { offset, child: self.at.child + trees, run: offset });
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

    /// The items from `start` to here.
    #[inline]
    pub fn since(&self, start: Position) -> Slice<'t> {
        Slice::new(self.node, start, self.at)
    }

    /// The text from `start`, which is in the current run, to here.
    #[inline]
    pub fn text_since(&self, start: Position) -> &'t str {
        &self.text[start.offset..self.at.offset]
    }

    /// The items from here to the end.
    #[inline]
    pub(crate) fn remainder(&self) -> Slice<'t> {
        let offset = self.end;
        Slice::new(self.node, self.at, Position { offset, child: self.table_len(), run: offset })
    }

    /// Makes the tree seem to end at `end`.
    #[inline]
    pub(super) fn truncate(&mut self, end: Position) {
        self.end = end.offset;
        self.table = match self.table {
            Table::Flat(entries) => Table::Flat(&entries[..end.child]),
            Table::Branch(links) => Table::Branch(&links[..end.child]),
        };
        self.seek(self.at);
    }

    /// All remaining text at any depth, if it is stored in one piece.
    pub(super) fn whole_text(&self) -> Option<&'t str> {
        let whole = matches!(self.table, Table::Flat(_)) || self.at.child == self.table_len();
        whole.then(|| &self.text[self.at.offset..self.end])
    }

    /// The total [size](Node::size) of the remaining items.
    pub(crate) fn size_left(&self) -> usize {
        let text = self.end - self.at.offset;
        match self.table {
            Table::Flat(entries) => text + (entries.len() - self.at.child),
            Table::Branch(links) => {
                links[self.at.child..].iter().fold(text, |size, link| size.saturating_add(link.node().size()))
            }
        }
    }
}
