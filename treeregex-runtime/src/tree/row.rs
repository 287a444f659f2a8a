//! Matching a *row*: a fixed number of children, with fixed text around them. Most patterns are made of rows.

use super::block::{Block, Node};

impl<'t> Node<'t> {
    /// The children, if the tree has just these: one after each text of `before`, and then the text `last`.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn __row<const N: usize>(self, before: &[&str; N], last: &str) -> Option<[Node<'t>; N]> {
        let mut children = [self; N];
        let is_row = match &**self.block {
            Block::Flat(flat) => {
                let text = flat.text.as_bytes();
                let stored = flat.nodes.get(self.index as usize).filter(|stored| stored.children as usize == N)?;
                let mut offset = stored.start as usize;
                let mut index = self.index + 1;
                for position in 0..N {
                    let child = flat.nodes.get(index as usize)?;
                    is_run(text, offset, child.start as usize, before[position]).then_some(())?;
                    children[position].index = index;
                    offset = child.end as usize;
                    index += child.trees;
                }
                is_run(text, offset, stored.end as usize, last)
            }
            Block::Branch(branch) => {
                let text = branch.text.as_bytes();
                let links: &[_; N] = branch.links[..].try_into().ok()?;
                let mut offset = 0;
                for position in 0..N {
                    is_run(text, offset, links[position].offset, before[position]).then_some(())?;
                    children[position] = links[position].node();
                    offset = links[position].offset;
                }
                is_run(text, offset, text.len(), last)
            }
        };
        is_row.then_some(children)
    }
}

/// Whether `start..end` of `text` is `expected`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_run(text: &[u8], start: usize, end: usize, expected: &str) -> bool {
    start + expected.len() == end && (expected.is_empty() || text.get(start..end) == Some(expected.as_bytes()))
}
