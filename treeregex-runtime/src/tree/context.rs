//! Trees with a hole.

use super::block::Node;
use super::cursor::{Cursor, Item, Position};

/// A tree with a hole in it, captured by `(*` … `*)`.
///
/// ```
/// use treeregex::{Tree, tree, treeregex};
///
/// treeregex! { struct HasZero = r"(?<around>(*0*))"; }
///
/// let tree: Tree = "(%1+(%2*(%0%)%)%)".parse()?;
/// let HasZero { around } = HasZero::matches(&tree).unwrap();
/// assert_eq!(around.hole().text(), "0");
/// assert_eq!(around.fill(tree!("(%x%)")).text(), "1+2*x");
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context<'t> {
    whole: Node<'t>,
    hole: Node<'t>,
    /// The size of all that follows the hole in `whole`. A shared subtree can
    /// stand in several places, and this says which one is meant.
    tail: usize,
}

impl<'t> Context<'t> {
    pub(crate) fn new(whole: Node<'t>, hole: Node<'t>, tail: usize) -> Self {
        Context { whole, hole, tail }
    }

    pub(crate) fn tail(self) -> usize {
        self.tail
    }

    /// The whole tree, with the hole as it was.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct HasZero = r"(?<around>(*0*))"; }
    ///
    /// let tree = tree!("(%1+(%0%)%)");
    /// let HasZero { around } = HasZero::matches(&tree).unwrap();
    /// assert_eq!(around.node(), tree);
    /// ```
    pub fn node(self) -> Node<'t> {
        self.whole
    }

    /// The tree in the hole.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct HasZero = r"(?<around>(*0*))"; }
    ///
    /// let tree = tree!("(%1+(%0%)%)");
    /// let HasZero { around } = HasZero::matches(&tree).unwrap();
    /// assert_eq!(around.hole(), tree!("(%0%)"));
    /// ```
    pub fn hole(self) -> Node<'t> {
        self.hole
    }

    /// The trees around the hole, outermost first, each with the position after the next one.
    pub(super) fn path(self) -> Vec<(Node<'t>, Position)> {
        let mut path = Vec::new();
        let mut node = self.whole;
        let mut tail = self.tail;
        'descend: while node.id() != self.hole.id() {
            let mut cursor = Cursor::new(node);
            let mut left = cursor.size_left();
            while let Some(item) = cursor.next_item() {
                match item {
                    Item::Text(text) => left = left.saturating_sub(text.len()),
                    Item::Tree(child) => {
                        left = left.saturating_sub(child.size());
                        if left <= tail {
                            path.push((node, cursor.position()));
                            node = child;
                            tail -= left;
                            continue 'descend;
                        }
                    }
                }
            }
            // Only sizes that have saturated, far past `MAX_SIZE`, can lead to a leaf that is not the hole.
            break;
        }
        path
    }
}
