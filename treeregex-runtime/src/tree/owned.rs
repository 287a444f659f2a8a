//! The owned tree.

use std::borrow::Cow;
use std::fmt;

use triomphe::Arc;

use super::block::Block;
use super::{BuildError, Children, Descendants, Items, Node, Place, Slice, Walk};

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
    pub(super) index: u32,
}

macro_rules! as_on_node {
    ($(fn $name:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[doc = concat!("See [`Node::", stringify!($name), "`].")]
        #[inline]
        pub fn $name(&self, $($arg: $type),*) -> $result {
            self.node().$name($($arg),*)
        }
    )*};
}

impl Tree {
    /// Borrows the root.
    #[inline]
    pub fn node(&self) -> Node<'_> {
        Node { block: &self.block, index: self.index }
    }

    as_on_node! {
        fn kind() -> Option<&str>;
        fn is_verbatim() -> bool;
        fn is_comment() -> bool;
        fn text() -> Cow<'_, str>;
        fn items() -> Items<'_>;
        fn contents() -> Slice<'_>;
        fn children() -> Children<'_>;
        fn child(index: usize) -> Option<Node<'_>>;
        fn child_count() -> usize;
        fn descendants() -> Descendants<'_>;
        fn post_order() -> impl Iterator<Item = Node<'_>>;
        fn tokens() -> impl Iterator<Item = &str>;
        fn walk() -> Walk<'_>;
        fn place() -> Option<Place<'_>>;
        fn outline() -> impl fmt::Display;
        fn compact() -> Result<Tree, BuildError>;
    }

    #[inline]
    pub(super) fn new(block: Block, index: u32) -> Self {
        Tree { block: Arc::new(block), index }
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
