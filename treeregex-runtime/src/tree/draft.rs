//! Making one branch out of text and other trees, which are shared and not copied.

use std::fmt;

use smallvec::SmallVec;
use triomphe::UniqueArc;

use super::block::{Block, Branch, Link, MAX_SIZE, Node, Tree};
use super::context::Context;
use super::cursor::{Cursor, Item, Position};
use super::fragment::Fragment;
use super::free_list;
use super::kind::Kind;
use super::place::Place;
use super::slice::Slice;

/// A tree that is being put together by a template or a pass.
pub struct Draft<'t> {
    /// Always a branch. Its size leaves out its own text until `into_tree`.
    block: UniqueArc<Block>,
    /// Contexts that wait for the next tree, outermost first.
    unfilled: Vec<Context<'t>>,
}

impl<'t> Draft<'t> {
    /// An empty tree. The caller has checked the name of the kind.
    #[inline]
    pub fn new<'k>(kind: impl Into<Kind<'k>>) -> Self {
        Draft::with_room(kind.into(), 0, 0)
    }

    /// Like `new`, for at least `known` bytes of text, and perhaps `more`.
    #[inline]
    pub fn with_room(kind: Kind<'_>, known: usize, more: usize) -> Self {
        let mut draft = Draft { block: free_list::take(), unfilled: Vec::new() };
        let branch = draft.branch_mut();
        if let Some(name) = kind.name {
            (branch.kind, branch.flags) = (name.into(), kind.flags());
        }
        branch.text.reserve(known, more);
        draft
    }

    /// An empty tree with the kind and place of `node`.
    #[inline(always)]
    pub fn like(node: Node<'_>) -> Self {
        let kind = match &**node.block {
            Block::Flat(flat) => &flat.kinds[flat.nodes[node.index as usize].label.index()],
            Block::Branch(branch) => &branch.kind,
        };
        let mut draft = Draft { block: free_list::take(), unfilled: Vec::new() };
        let branch = draft.branch_mut();
        if !kind.is_empty() {
            (branch.kind, branch.flags) = (kind.clone(), node.flags());
        }
        branch.place = node.place().map(Place::to_owned_place);
        if node.child_count() > branch.links.inline_size() {
            branch.links = SmallVec::with_capacity(node.child_count());
        }
        draft
    }

    #[inline(always)]
    fn branch(&self) -> &Branch {
        let Block::Branch(branch) = &*self.block else { unreachable!("a draft is a branch") };
        branch
    }

    #[inline(always)]
    fn branch_mut(&mut self) -> &mut Branch {
        let Block::Branch(branch) = &mut *self.block else { unreachable!("a draft is a branch") };
        branch
    }

    /// Adds characters.
    #[inline]
    pub fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.branch_mut().text.push(text);
        }
    }

    /// Adds a child, inside the contexts that wait for one.
    #[inline]
    pub fn tree(&mut self, tree: Tree) {
        let tree = if self.unfilled.is_empty() { tree } else { self.fill(tree) };
        self.link(tree);
    }

    /// Adds a child, while no context waits.
    #[inline]
    pub(crate) fn link(&mut self, tree: Tree) {
        debug_assert!(self.unfilled.is_empty());
        self.branch_mut().link(tree);
    }

    #[cold]
    fn fill(&mut self, filler: Tree) -> Tree {
        self.unfilled.drain(..).rfold(filler, |inner, context| context.fill(inner))
    }

    /// The last item, if that is a tree.
    #[inline]
    pub fn last_tree(&self) -> Option<Node<'_>> {
        let Branch { text, links, .. } = self.branch();
        links.last().filter(|last| last.offset == text.len()).map(Link::node)
    }

    /// Adds a space if the last item is a tree.
    #[inline]
    pub fn space_after_tree(&mut self) {
        if self.last_tree().is_some() {
            self.text(" ");
        }
    }

    /// Adds a context, whose hole the next tree fills.
    pub fn context(&mut self, context: Context<'t>) {
        self.unfilled.push(context);
    }

    /// Adds a run of text or a child.
    #[inline]
    pub fn item(&mut self, item: Item<'_>) {
        match item {
            Item::Text(text) => self.text(text),
            Item::Tree(node) => self.tree(node.to_tree()),
        }
    }

    /// Adds each of `items`.
    #[inline]
    pub fn items<'i>(&mut self, items: impl Iterator<Item = Item<'i>>) {
        items.for_each(|item| self.item(item));
    }

    /// Adds the items of `node` before the child that ends at `after`.
    #[inline]
    pub(crate) fn copy_before_child(&mut self, node: Node<'_>, after: Position) {
        let mut cursor = Cursor::new(node);
        loop {
            self.text(cursor.run());
            let child = cursor.next_child().expect("a child of this tree ends there");
            if cursor.position().child == after.child {
                return;
            }
            self.link(child.to_tree());
        }
    }

    /// Adds the items of `fragment`.
    #[inline]
    pub fn fragment(&mut self, fragment: &Fragment) {
        match fragment.as_tree() {
            Some(node) => self.tree(node.to_tree()),
            None => self.items(fragment.node().items()),
        }
    }

    /// Moves the items of `other` to the end.
    pub(crate) fn append(&mut self, mut other: Draft<'_>) {
        let mut copied = 0;
        for Link { offset, tree } in std::mem::take(&mut other.branch_mut().links) {
            self.text(&other.branch().text[std::mem::replace(&mut copied, offset)..offset]);
            self.tree(tree);
        }
        self.text(&other.branch().text[copied..]);
        free_list::recycle(other.block.shareable());
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.branch().text.is_empty() && self.branch().links.is_empty()
    }

    pub(crate) fn own_text(&self) -> &str {
        &self.branch().text
    }

    pub(crate) fn has_children(&self) -> bool {
        !self.branch().links.is_empty()
    }

    /// Whether `c` is the last character. Far down, the text that a tree has replaced stands for its own,
    /// or nested replacements would take quadratic time.
    pub(crate) fn ends_with(&self, c: char) -> bool {
        const FAR_DOWN: usize = 64;
        let mut branch = self.branch();
        let mut depth = 0;
        while let Some(last) = branch.links.last().filter(|last| last.offset == branch.text.len()) {
            depth += 1;
            if let Some(place) = last.node().place().filter(|_| depth > FAR_DOWN) {
                return place.whole_text()[place.range()].ends_with(c);
            }
            match &*last.tree.block {
                Block::Branch(inner) => branch = inner,
                Block::Flat(_) if last.node().text().is_empty() => return self.last_char() == Some(c),
                Block::Flat(_) => return last.node().text().ends_with(c),
            }
        }
        branch.text.chars().next_back().or_else(|| self.last_char()) == Some(c)
    }

    /// The slow way, for a draft that ends with a tree without text.
    #[cold]
    fn last_char(&self) -> Option<char> {
        let Branch { text, links, .. } = self.branch();
        let last = links.iter().rev().take_while(|link| link.offset == text.len());
        last.filter_map(|link| link.node().text().chars().next_back()).next().or_else(|| text.chars().next_back())
    }

    /// Whether it holds more than a tree may.
    pub fn is_too_large(&self) -> bool {
        self.branch().size.saturating_add(self.branch().text.len()) > MAX_SIZE
    }

    /// The tree.
    #[inline]
    pub fn into_tree(mut self) -> Tree {
        let branch = self.branch_mut();
        branch.size = branch.size.saturating_add(branch.text.len());
        Tree { block: self.block.shareable(), index: 0 }
    }

    /// The items, of a draft that has no kind.
    pub fn into_fragment(mut self) -> Fragment {
        let branch = self.branch_mut();
        if branch.text.is_empty()
            && branch.links.len() == 1
            && let Some(only) = branch.links.pop()
        {
            free_list::recycle(self.block.shareable());
            return only.tree.into();
        }
        Fragment::held_by(self.into_tree())
    }
}

/// What takes the place of a child.
pub(crate) struct Change {
    /// The [index](super::slice::Children::next_index) after that child.
    pub after: usize,
    pub items: Fragment,
}

impl Node<'_> {
    /// A tree with the kind and place of this one, and with `items` in it.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let number = tree!(r"(%\k{number}0x10%)");
    /// assert_eq!(number.node().with_items("16"), tree!(r"(%\k{number}16%)"));
    /// ```
    pub fn with_items(self, items: impl Into<Fragment>) -> Tree {
        let mut draft = Draft::like(self);
        draft.fragment(&items.into());
        draft.into_tree()
    }

    /// A tree like this one, with `changes`, which are in order.
    #[inline]
    pub(crate) fn with_changes(self, changes: impl IntoIterator<Item = Change>) -> Tree {
        let mut draft = Draft::like(self);
        let mut cursor = Cursor::new(self);
        let mut changes = changes.into_iter().peekable();
        loop {
            draft.text(cursor.run());
            let Some(child) = cursor.next_child() else {
                debug_assert!(changes.peek().is_none(), "each change is to a child, in order");
                return draft.into_tree();
            };
            let tree = match changes.next_if(|next| next.after == cursor.position().child) {
                None => child.to_tree(),
                Some(Change { items, .. }) if items.as_tree().is_some() => items.into_tree(),
                Some(Change { items, .. }) => {
                    draft.fragment(&items);
                    continue;
                }
            };
            draft.link(tree);
        }
    }
}

impl Context<'_> {
    /// The whole tree with `filler` in the hole. Only the path to the hole is rebuilt.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct HasZero = r"(?<around>(*0*))"; }
    ///
    /// let tree = tree!("(%1+(%0%)%)");
    /// let HasZero { around } = HasZero::matches(&tree).unwrap();
    /// assert_eq!(around.fill(tree!("(%x%)")), tree!("(%1+(%x%)%)"));
    /// ```
    pub fn fill(self, filler: impl Into<Tree>) -> Tree {
        self.path().into_iter().rev().fold(filler.into(), |inner, (parent, after)| {
            parent.with_changes([Change { after: after.child, items: inner.into() }])
        })
    }
}

impl Slice<'_> {
    /// An owned copy of the run, which shares its trees.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let items = tree!("(%-(%x%)%)").contents().to_fragment();
    /// assert_eq!(items.to_string(), "-(%x%)");
    /// ```
    pub fn to_fragment(self) -> Fragment {
        let mut draft = Draft::new(None);
        draft.items(self.items());
        draft.into_fragment()
    }
}

impl Default for Fragment {
    fn default() -> Self {
        Draft::new(None).into_fragment()
    }
}

impl From<Slice<'_>> for Fragment {
    fn from(slice: Slice<'_>) -> Self {
        slice.to_fragment()
    }
}

impl From<&str> for Fragment {
    /// Plain text. Markers in it stay text; use `parse` to read them.
    fn from(text: &str) -> Self {
        let mut draft = Draft::new(None);
        draft.text(text);
        draft.into_fragment()
    }
}

impl From<String> for Fragment {
    /// Plain text. Markers in it stay text; use `parse` to read them.
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl fmt::Write for Draft<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text(text);
        Ok(())
    }
}
