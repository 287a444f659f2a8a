//! A tree as one string with its markers, in which every step has a range.

use std::ops::Range;

use treeregex_runtime::support::{CaptureValue, Cursor};

use crate::{Event, Node, Tree};

#[derive(Clone)]
pub(super) struct Sheet {
    /// A copy in one block, so that a subtree which was shared has a place for each time that it occurs.
    pub tree: Tree,
    /// Its text with `(%` and `%)`, and without kinds or escapes.
    pub text: String,
    /// Each tree in pre-order: its depth, and its range of that text.
    pub trees: Vec<(usize, Range<usize>)>,
}

/// The length of `(%` and of `%)`.
pub(super) const MARKER: usize = 2;

impl Sheet {
    /// `tree` is one flat block, or has no children.
    pub fn of(tree: Tree) -> Self {
        let (mut text, mut trees, mut open) = (String::new(), Vec::new(), Vec::new());
        for event in tree.walk() {
            match event {
                Event::Enter(_) => {
                    trees.push((open.len(), text.len()..0));
                    open.push(trees.len() - 1);
                    text.push_str("(%");
                }
                Event::Text(own) => text.push_str(own),
                Event::Leave(_) => {
                    text.push_str("%)");
                    open.pop().into_iter().for_each(|own: usize| trees[own].1.end = text.len());
                }
            }
        }
        Sheet { tree, text, trees }
    }

    fn locate(&self, (tree, next, bytes): (usize, usize, usize)) -> usize {
        let (opened, still_open) = (next, self.trees[tree].0 + 1);
        bytes + MARKER * (2 * opened.max(1) - still_open)
    }

    pub fn offset(&self, cursor: &Cursor<'_>) -> usize {
        self.locate(cursor.coordinates())
    }

    pub fn range(&self, node: Node<'_>) -> Range<usize> {
        self.trees[Cursor::new(node).coordinates().0].1.clone()
    }

    /// The item after `cursor`, or the marker that ends its tree.
    pub fn next_item(&self, cursor: &Cursor<'_>) -> Range<usize> {
        let start = self.offset(cursor);
        cursor
            .peek_tree()
            .map_or(start..start + cursor.peek_char().map_or(MARKER, char::len_utf8), |node| self.range(node))
    }

    pub fn value(&self, value: CaptureValue<'_>) -> Range<usize> {
        match value {
            CaptureValue::Tree(node) => self.range(node),
            CaptureValue::Context(context) => self.range(context.hole()),
            CaptureValue::Items(slice, _) => {
                let [start, end] = Cursor::around(slice).map(|own| self.locate(own));
                start..end
            }
        }
    }

    /// The text of `range` without markers.
    pub fn plain(&self, range: Range<usize>) -> String {
        let around = self.trees.iter().take_while(|(_, own)| own.start < range.end);
        let mut markers: Vec<_> = around
            .flat_map(|(_, own)| [own.start, own.end - MARKER])
            .filter(|at| at + MARKER > range.start && *at < range.end)
            .collect();
        markers.sort_unstable();
        let (mut plain, mut from) = (String::new(), range.start);
        for marker in markers {
            plain.push_str(&self.text[from..marker.max(from)]);
            from = (marker + MARKER).min(range.end);
        }
        plain + &self.text[from..range.end]
    }
}
