//! Borrowed runs of items, and the iterators over what is directly inside a tree.

use std::borrow::Cow;
use std::iter::FusedIterator;

use super::block::{Block, Node};
use super::chars::is_space;
use super::cursor::{Cursor, Item, Position};
use super::marker::Marker;
use super::place::Place;
use super::place_table::{PlaceTable, offset_after};

impl<'t> Node<'t> {
    /// The tree's runs of text and children, in order.
    ///
    /// ```
    /// # use treeregex::{Item, tree};
    /// let tree = tree!("(%-(%x%)%)");
    /// let x = tree.child(0).unwrap();
    /// assert!(tree.items().eq([Item::Text("-"), Item::Tree(x)]));
    /// ```
    #[inline]
    pub fn items(self) -> Items<'t> {
        self.contents().items()
    }

    /// The tree's items as a slice.
    ///
    /// ```
    /// # use treeregex::tree;
    /// assert_eq!(tree!("(%-(%x%)%)").contents().to_string(), "-(%x%)");
    /// ```
    #[inline]
    pub fn contents(self) -> Slice<'t> {
        let cursor = Cursor::new(self);
        Slice { parent: self, start: cursor.position(), end: cursor.end() }
    }

    /// The trees directly inside this one.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let tree = tree!("(%(%a%)+(%-(%b%)%)%)");
    /// assert!(tree.children().map(|child| child.text()).eq(["a", "-b"]));
    /// ```
    #[inline]
    pub fn children(self) -> Children<'t> {
        Children::of(self)
    }

    /// The child at `index`, counting trees only, comments among them.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let tree = tree!("(%(%a%)+(%b%)%)");
    /// assert_eq!(tree.child(1).unwrap().text(), "b");
    /// assert_eq!(tree.child(2), None);
    /// ```
    #[inline]
    pub fn child(self, index: usize) -> Option<Node<'t>> {
        self.children().nth(index)
    }
}

impl<'t> Cursor<'t> {
    /// The items from `start` to here.
    #[inline]
    pub fn since(&self, start: Position) -> Slice<'t> {
        Slice { parent: self.node(), start, end: self.position() }
    }
}

/// A borrowed run of neighbouring characters and trees.
///
/// ```
/// use treeregex::{Tree, treeregex};
///
/// treeregex! { struct Call = r"(%f((?<args>\_*))%)"; }
///
/// let tree: Tree = "(%f((%a%), (%b%))%)".parse()?;
/// let Call { args } = Call::matches(&tree).unwrap();
/// assert_eq!(args.text(), "a, b");
/// assert_eq!(args.trees().count(), 2);
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Slice<'t> {
    parent: Node<'t>,
    start: Position,
    end: Position,
}

impl<'t> Slice<'t> {
    #[inline]
    pub(crate) fn end(self) -> Position {
        self.end
    }

    #[inline]
    fn cursor(self) -> Cursor<'t> {
        let mut cursor = Cursor::at(self.parent, self.start);
        cursor.truncate(self.end);
        cursor
    }

    /// The runs of text and the trees, in order.
    ///
    /// ```
    /// # use treeregex::{Item, tree};
    /// let tree = tree!("(%f((%x%))%)");
    /// assert!(tree.contents().items().map(Item::text).eq(["f(", "x", ")"]));
    /// ```
    #[inline]
    pub fn items(self) -> Items<'t> {
        Items(self.cursor())
    }

    /// The trees, without the text between them.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let tree = tree!("(%(%a%), (%b%)%)");
    /// assert!(tree.contents().trees().map(|node| node.text()).eq(["a", "b"]));
    /// ```
    #[inline]
    pub fn trees(self) -> Children<'t> {
        Children { parent: self.parent, next: self.start.child, end: self.end.child }
    }

    /// Whether there are no items.
    ///
    /// ```
    /// # use treeregex::tree;
    /// assert!(tree!("(%%)").contents().is_empty());
    /// assert!(!tree!("(%(%%)%)").contents().is_empty());
    /// ```
    pub fn is_empty(self) -> bool {
        (self.start.offset, self.start.child) == (self.end.offset, self.end.child)
    }

    /// All characters in order, at any depth.
    ///
    /// ```
    /// # use treeregex::tree;
    /// assert_eq!(tree!("(%(%a%), (%b%)%)").contents().text(), "a, b");
    /// ```
    pub fn text(self) -> Cow<'t, str> {
        match self.cursor().whole_text() {
            Some(text) => Cow::Borrowed(text),
            None => Cow::Owned(self.items().map(Item::text).collect()),
        }
    }

    /// Where the items were read from.
    ///
    /// There is no place if their tree was rewritten, or if its parser left out or changed some of its text.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! { struct Call = r"(%f((?<args>\_*))%)"; }
    ///
    /// let source = "(%f((%a%), (%b%))%)";
    /// let tree: Tree = source.parse()?;
    /// let place = Call::matches(&tree).unwrap().args.place().unwrap();
    /// assert_eq!(&source[place.range()], "(%a%), (%b%)");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn place(self) -> Option<Place<'t>> {
        let Block::Flat(flat) = &**self.parent.block else { return None };
        let whole = self.parent.place()?;
        let parent = &flat.nodes[self.parent.index as usize];
        let offset = |at: Position| match flat.places.as_deref()? {
            PlaceTable::Serialized { .. } => {
                // Scan from the last tree that opens before `at`. Node 0 only holds the items, and has no markers.
                let last = Node { index: at.child as u32 - 1, ..self.parent };
                let text_bytes = at.offset - flat.nodes[at.child - 1].start as usize;
                let close_marker = if self.parent.index == 0 { 0 } else { Marker::SHORT };
                let inside = &whole.whole_text()[..whole.range().end - close_marker];
                Some(offset_after(inside, last.place()?.range().start, last.index > 0, text_bytes))
            }
            PlaceTable::Inherited { .. } => None,
            PlaceTable::Parsed { .. } | PlaceTable::Mixed(_) => (whole.range().len()
                == (parent.end - parent.start) as usize)
                .then(|| whole.range().start + at.offset - parent.start as usize),
        };
        Some(whole.__at(offset(self.start)?..offset(self.end)?))
    }

    /// Without the white space at either end, unless that is verbatim text.
    pub(crate) fn trim(self) -> Self {
        let mut cursor = self.cursor();
        if !cursor.has_layout() {
            return self;
        }
        let run = cursor.run();
        cursor.advance(run.len() - run.trim_start_matches(is_space).len());
        let start = cursor.position();
        while cursor.next_child().is_some() {}
        cursor.advance(cursor.run().trim_end_matches(is_space).len());
        cursor.since(start)
    }

    /// The tree that it is in, and numbers that tell it from every other slice there.
    pub(crate) fn bounds(self) -> (Node<'t>, [usize; 4]) {
        (self.parent, [self.start.offset, self.start.child, self.end.offset, self.end.child])
    }

    /// The text before the first tree.
    pub(crate) fn leading_text(self) -> &'t str {
        self.cursor().run()
    }

    pub(super) fn has_layout(self) -> bool {
        self.parent.flags().has_layout()
    }
}

impl<'t> IntoIterator for Slice<'t> {
    type Item = Item<'t>;
    type IntoIter = Items<'t>;

    fn into_iter(self) -> Items<'t> {
        self.items()
    }
}

/// The iterator of [`Node::items`] and [`Slice::items`].
#[derive(Clone)]
pub struct Items<'t>(Cursor<'t>);

impl<'t> Iterator for Items<'t> {
    type Item = Item<'t>;

    #[inline]
    fn next(&mut self) -> Option<Item<'t>> {
        self.0.next_item()
    }
}

impl FusedIterator for Items<'_> {}

/// The iterator of [`Node::children`] and [`Slice::trees`].
#[derive(Clone)]
pub struct Children<'t> {
    parent: Node<'t>,
    /// `next..end` is what is left of the nodes of a flat block, or of the links of a branch.
    next: usize,
    end: usize,
}

impl<'t> Children<'t> {
    #[inline]
    fn of(parent: Node<'t>) -> Self {
        let index = parent.index as usize;
        match &**parent.block {
            Block::Flat(flat) => Children { parent, next: index + 1, end: index + flat.nodes[index].trees as usize },
            Block::Branch(branch) => Children { parent, next: 0, end: branch.links.len() },
        }
    }

    /// An iterator with the same parent, and no children left.
    #[inline]
    pub(crate) fn exhausted(self) -> Self {
        Children { next: self.end, ..self }
    }

    /// The children from `index` on, which [`next_index`](Self::next_index) has given.
    #[inline]
    pub(crate) fn starting_at(self, index: usize) -> Self {
        Children { next: index, ..self }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.next >= self.end
    }

    #[inline]
    pub(crate) fn parent(&self) -> Node<'t> {
        self.parent
    }

    /// The [`Position::child`] after the last one that was returned.
    #[inline]
    pub(crate) fn next_index(&self) -> usize {
        self.next
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        let index = Some(self.next).filter(|&next| next < self.end)?;
        let (child, trees) = match &**self.parent.block {
            Block::Flat(flat) => (Node { index: index as u32, ..self.parent }, flat.nodes[index].trees as usize),
            Block::Branch(branch) => (branch.links[index].node(), 1),
        };
        self.next += trees;
        Some(child)
    }
}

impl FusedIterator for Children<'_> {}

impl std::fmt::Debug for Items<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl std::fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

// Matchers hold slices, and a pass holds one `Children` for each level of the tree.
const _: () = assert!(size_of::<Slice<'_>>() <= 64);
const _: () = assert!(size_of::<Children<'_>>() <= 32);
