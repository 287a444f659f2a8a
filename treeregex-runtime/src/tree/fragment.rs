//! Owned runs of items.
//!
//! A fragment that is exactly one tree is stored as that tree. Any other is the items of a *holder*: a tree without a
//! kind, which is the first of its block.

use std::borrow::Cow;

use triomphe::Arc;

use super::block::{Block, Node, Tree};
use super::cursor::Item;
use super::place::Place;
use super::{free_list, inherit, pack};

/// An owned run of characters and trees, with no tree around it.
///
/// This is what a template gives in general. The default is empty.
///
/// ```
/// use treeregex::Fragment;
///
/// let fragment: Fragment = "x = (%1%); y = (%2%)".parse()?;
/// assert_eq!(fragment.trees().count(), 2);
/// assert_eq!(fragment.into_tree().to_string(), "(%x = (%1%); y = (%2%)%)");
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone)]
pub struct Fragment {
    block: Arc<Block>,
    /// The index of the tree that is the only item, or [`HOLDER`].
    index: u32,
}

/// Says that the items are those of the block's first tree. A separate flag would take a third register.
const HOLDER: u32 = u32::MAX;

const _: () = assert!(size_of::<Option<Fragment>>() <= 16);

impl Fragment {
    /// The items of `holder`, the first tree of its block, which has no kind.
    pub(crate) fn held_by(holder: Tree) -> Self {
        debug_assert!(holder.index == 0 && holder.node().kind().is_none(), "this tree is no holder");
        let mut items = holder.node().items();
        match (items.next(), items.next()) {
            (Some(Item::Tree(only)), None) => only.into(),
            _ => Fragment { block: holder.block, index: HOLDER },
        }
    }

    /// The runs of text and the trees, in order.
    ///
    /// ```
    /// # use treeregex::{Fragment, Item};
    /// let fragment: Fragment = "x = (%1%)".parse()?;
    /// assert_eq!(fragment.items().next(), Some(Item::Text("x = ")));
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    #[inline]
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> + Clone {
        let only = self.as_tree().map(Item::Tree);
        let several = only.is_none().then(|| self.node().items());
        only.into_iter().chain(several.into_iter().flatten())
    }

    /// The trees, without the text between them.
    ///
    /// ```
    /// # use treeregex::Fragment;
    /// let fragment: Fragment = "x = (%1%)".parse()?;
    /// assert!(fragment.trees().map(|node| node.text()).eq(["1"]));
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn trees(&self) -> impl Iterator<Item = Node<'_>> + Clone {
        self.items().filter_map(|item| match item {
            Item::Tree(node) => Some(node),
            Item::Text(_) => None,
        })
    }

    /// Whether there are no items.
    ///
    /// ```
    /// # use treeregex::{Fragment, tree};
    /// assert!(Fragment::default().is_empty());
    /// assert!(!Fragment::from(tree!("(%%)")).is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.items().next().is_none()
    }

    /// All characters in order, at any depth.
    ///
    /// ```
    /// # use treeregex::Fragment;
    /// let fragment: Fragment = "x = (%1%)".parse()?;
    /// assert_eq!(fragment.text(), "x = 1");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn text(&self) -> Cow<'_, str> {
        self.node().text()
    }

    /// The tree, if the fragment is exactly one tree.
    ///
    /// ```
    /// # use treeregex::Fragment;
    /// assert!(Fragment::read("(%1%)")?.as_tree().is_some());
    /// assert!(Fragment::read("-(%1%)")?.as_tree().is_none());
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    #[inline]
    pub fn as_tree(&self) -> Option<Node<'_>> {
        (self.index != HOLDER).then_some(Node { block: &self.block, index: self.index })
    }

    /// The tree if the fragment is exactly one, and otherwise a tree around its items.
    ///
    /// ```
    /// # use treeregex::Fragment;
    /// assert_eq!(Fragment::read("(%1%)")?.into_tree().to_string(), "(%1%)");
    /// assert_eq!(Fragment::read("-(%1%)")?.into_tree().to_string(), "(%-(%1%)%)");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    #[inline]
    pub fn into_tree(self) -> Tree {
        Tree { index: self.node().index, block: self.block }
    }

    /// What [`into_tree`](Self::into_tree) would give.
    #[inline]
    pub(crate) fn node(&self) -> Node<'_> {
        Node { block: &self.block, index: if self.index == HOLDER { 0 } else { self.index } }
    }

    #[inline]
    pub(crate) fn recycle(self) {
        free_list::recycle(self.block);
    }

    #[inline]
    pub(crate) fn pack(&mut self) {
        pack::pack(&mut self.block);
    }

    #[inline]
    pub(crate) fn inherit_place(&mut self, place: Place<'_>) {
        inherit::inherit_place(&mut self.block, place);
    }
}

impl From<Tree> for Fragment {
    #[inline]
    fn from(tree: Tree) -> Self {
        Fragment { block: tree.block, index: tree.index }
    }
}

impl From<Node<'_>> for Fragment {
    #[inline]
    fn from(node: Node<'_>) -> Self {
        node.to_tree().into()
    }
}
