//! Making one tree out of text and other trees, without copying those.

use std::fmt;

use ecow::EcoString;
use smallvec::SmallVec;

use super::block::{Block, Branch, Link};
use super::text::Text;
use super::{Context, Cursor, Fragment, Item, Kind, Node, Place, Tree};

/// A tree that is being put together by a template or a pass.
pub struct Draft<'t> {
    branch: Branch,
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
        let name = kind.name.map_or_else(EcoString::new, EcoString::from);
        Draft { branch: Branch::new(name, kind.flags(), Text::with_room(known, more)), unfilled: Vec::new() }
    }

    /// An empty tree with the kind and place of `node`.
    #[inline(always)]
    pub fn like(node: Node<'_>) -> Self {
        let kind = match &**node.block {
            Block::Flat(flat) => &flat.kinds[flat.entries[node.index as usize].label.index()],
            Block::Branch(branch) => &branch.kind,
        };
        let mut branch = Branch::new(kind.clone(), node.flags(), Text::with_room(0, 0));
        branch.place = node.place().map(Place::to_located);
        if node.child_count() > branch.links.inline_size() {
            branch.links = SmallVec::with_capacity(node.child_count());
        }
        Draft { branch, unfilled: Vec::new() }
    }

    /// Adds characters.
    #[inline]
    pub fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.branch.text.push(text);
        }
    }

    /// Adds a child, inside the contexts that wait for one.
    #[inline(always)]
    pub fn tree(&mut self, mut tree: Tree) {
        if !self.unfilled.is_empty() {
            tree = self.fill(tree);
        }
        match &*tree.block {
            Block::Branch(child) => {
                self.branch.height = self.branch.height.max(child.height.saturating_add(1));
                self.branch.branches = self.branch.branches.saturating_add(child.branches);
            }
            Block::Flat(_) => self.branch.branches = u16::MAX,
        }
        self.branch.size = self.branch.size.saturating_add(tree.node().size());
        self.branch.links.push(Link { offset: self.branch.text.len(), tree });
    }

    #[cold]
    fn fill(&mut self, filler: Tree) -> Tree {
        self.unfilled.drain(..).rfold(filler, |inner, context| context.fill(inner))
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
        for Link { offset, tree } in std::mem::take(&mut other.branch.links) {
            self.text(&other.branch.text[std::mem::replace(&mut copied, offset)..offset]);
            self.tree(tree);
        }
        self.text(&other.branch.text[copied..]);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.branch.text.is_empty() && self.branch.links.is_empty()
    }

    /// Whether `c` is the last character, at any depth.
    pub(crate) fn ends_with(&self, c: char) -> bool {
        let mut branch = &self.branch;
        while let Some(last) = branch.links.last().filter(|last| last.offset == branch.text.len()) {
            match &*last.tree.block {
                Block::Branch(inner) => branch = inner,
                Block::Flat(_) => return last.tree.text().ends_with(c),
            }
        }
        branch.text.ends_with(c)
    }

    /// Whether it holds more than a tree may.
    pub fn is_too_large(&self) -> bool {
        self.branch.size.saturating_add(self.branch.text.len()) > super::MAX_SIZE
    }

    /// The tree.
    #[inline(always)]
    pub fn into_tree(mut self) -> Tree {
        self.branch.size = self.branch.size.saturating_add(self.branch.text.len());
        Tree::new(Block::Branch(self.branch), 0)
    }

    /// The items, of a draft that has no kind.
    #[inline]
    pub fn into_fragment(mut self) -> Fragment {
        if self.branch.text.is_empty()
            && self.branch.links.len() == 1
            && let Some(only) = self.branch.links.pop()
        {
            return only.tree.into();
        }
        Fragment::held_by(self.into_tree())
    }
}

/// What takes the place of a child.
pub(crate) struct Change {
    /// The [mark](super::Children::mark) after that child.
    pub after: usize,
    pub items: Fragment,
}

impl Node<'_> {
    /// A tree like this one, with `changes`, which are in order.
    #[inline]
    pub(crate) fn with_changes(self, mut changes: std::vec::Drain<'_, Change>) -> Tree {
        let (mut draft, mut cursor) = (Draft::like(self), Cursor::new(self));
        loop {
            draft.text(cursor.run());
            let Some(child) = cursor.next_child() else { return draft.into_tree() };
            let is_replaced = changes.as_slice().first().is_some_and(|next| next.after == cursor.position().child);
            let tree = match is_replaced.then(|| changes.next()).flatten() {
                None => child.to_tree(),
                Some(Change { items, .. }) if items.as_tree().is_some() => items.into_tree(),
                Some(Change { items, .. }) => {
                    draft.fragment(&items);
                    continue;
                }
            };
            draft.tree(tree);
        }
    }
}

impl fmt::Write for Draft<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text(text);
        Ok(())
    }
}
