//! A tree as one string with its markers, so that every position in the tree is a byte offset.

use std::ops::Range;

use treeregex_runtime::support::{CaptureValue, Cursor};
use treeregex_runtime::{Event, Node, Tree};

/// The length of `(%` and of `%)`.
pub(super) const MARKER: usize = 2;

#[derive(Clone)]
pub(super) struct MarkedTree {
    /// A copy in one block, so that a subtree which was shared has a place for each time that it occurs.
    pub tree: Tree,
    /// Its text with `(%` and `%)`, and without kinds or escapes.
    pub text: String,
    /// One for each tree in pre-order, so they are sorted by their start.
    pub extents: Vec<Extent>,
}

#[derive(Clone)]
pub(super) struct Extent {
    depth: usize,
    /// The tree's part of the text, with both its markers.
    pub bytes: Range<usize>,
}

impl MarkedTree {
    /// `tree` is one flat block, or has no children.
    pub fn of(tree: Tree) -> Self {
        let mut text = String::new();
        let mut extents = Vec::new();
        let mut open = Vec::new();
        for event in tree.walk() {
            match event {
                Event::Enter(_) => {
                    extents.push(Extent { depth: open.len(), bytes: text.len()..text.len() });
                    open.push(extents.len() - 1);
                    text.push_str("(%");
                }
                Event::Text(run) => text.push_str(run),
                Event::Leave(_) => {
                    text.push_str("%)");
                    let left = open.pop().expect("a walk leaves only what it has entered");
                    extents[left].bytes.end = text.len();
                }
            }
        }
        MarkedTree { tree, text, extents }
    }

    /// The offset of a position inside the tree of index `tree`, with `opened` trees and `bytes` of text before it.
    fn locate(&self, (tree, opened, bytes): (usize, usize, usize)) -> usize {
        // A lone leaf need not be in a flat block, and then does not count itself.
        let opened = opened.max(1);
        let closed = opened - (self.extents[tree].depth + 1);
        bytes + MARKER * (opened + closed)
    }

    pub fn offset(&self, cursor: &Cursor<'_>) -> usize {
        self.locate(cursor.coordinates())
    }

    pub fn range(&self, node: Node<'_>) -> Range<usize> {
        let (tree, ..) = Cursor::new(node).coordinates();
        self.extents[tree].bytes.clone()
    }

    /// The tree whose `(%` is at `start`.
    pub fn tree_at(&self, start: usize) -> Option<Node<'_>> {
        let index = self.extents.binary_search_by_key(&start, |extent| extent.bytes.start).ok()?;
        self.tree.descendants().nth(index)
    }

    /// Whether `range` is the `%)` of a tree.
    pub fn is_end_marker(&self, range: &Range<usize>) -> bool {
        range.len() == MARKER && self.extents.iter().any(|extent| extent.bytes.end == range.end)
    }

    /// The item after `cursor`, or the marker that ends its tree.
    pub fn next_item(&self, cursor: &Cursor<'_>) -> Range<usize> {
        if let Some(node) = cursor.peek_tree() {
            return self.range(node);
        }
        let start = self.offset(cursor);
        start..start + cursor.peek_char().map_or(MARKER, char::len_utf8)
    }

    /// What a capture holds. For a context it is the hole.
    pub fn value(&self, value: CaptureValue<'_>) -> Range<usize> {
        match value {
            CaptureValue::Tree(node) => self.range(node),
            CaptureValue::Context(context) => self.range(context.hole()),
            CaptureValue::Items(slice, _) => {
                let [start, end] = Cursor::around(slice).map(|coordinates| self.locate(coordinates));
                start..end
            }
        }
    }

    /// The text of `range` without markers.
    pub fn plain(&self, range: Range<usize>) -> String {
        let started = self.extents.iter().take_while(|extent| extent.bytes.start < range.end);
        let mut markers: Vec<_> = started
            .flat_map(|extent| [extent.bytes.start, extent.bytes.end - MARKER])
            .filter(|at| at + MARKER > range.start && *at < range.end)
            .collect();
        markers.sort_unstable();
        let mut plain = String::new();
        let mut from = range.start;
        for marker in markers {
            plain.push_str(&self.text[from..marker.max(from)]);
            from = (marker + MARKER).min(range.end);
        }
        plain + &self.text[from..range.end]
    }
}
