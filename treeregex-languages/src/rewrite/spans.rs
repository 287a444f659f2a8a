//! An index of the trees of a source, for binary search by where their tokens start and end.

use std::ops::{Index, Range};

use treeregex_runtime::support::is_space;
use treeregex_runtime::{Event, Node};
use treeregex_syntax::dialect::{Rewriting, Structure};

use super::output::LINE_ENDS;

/// A position in [`SpanIndex::spans`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SpanId(usize);

#[derive(Clone, Copy)]
pub struct NodeSpan<'t> {
    pub node: Node<'t>,
    /// Without the layout at its ends.
    pub start: usize,
    pub end: usize,
    pub parent: Option<SpanId>,
}

#[derive(Default)]
pub struct SpanIndex<'t> {
    /// Every tree that has a token, in pre-order.
    spans: Vec<NodeSpan<'t>>,
    /// The own text of verbatim trees and comments.
    quoted: Vec<Range<usize>>,
    /// The line ends inside expressions that no bracket encloses, if indentation makes blocks.
    pub bare_breaks: Vec<usize>,
}

impl<'t> SpanIndex<'t> {
    pub fn of(root: Node<'t>, rewriting: &Rewriting) -> Self {
        let mut index = SpanIndex::default();
        let mut offset = 0;
        let mut last_token_end = 0;
        let mut open_brackets = 0;
        // The trees around the offset. The first so many of them have a token, and so a span.
        let mut path = Vec::<Node<'t>>::new();
        let mut entered = Vec::new();
        for event in root.walk() {
            match (event, path.last().copied()) {
                (Event::Enter(node), _) => path.push(node),
                (Event::Text(text), Some(node)) => {
                    let start = offset;
                    offset += text.len();
                    if node.is_verbatim() || node.is_comment() {
                        index.quoted.push(start..offset);
                    } else if let Structure::Indented { multiline, .. } = rewriting.structure {
                        let is_expression = !node
                            .kind()
                            .is_some_and(|kind| rewriting.statements.contains(kind) || multiline.contains(kind));
                        for (at, c) in text.char_indices() {
                            match c {
                                '(' | '[' | '{' => open_brackets += 1,
                                ')' | ']' | '}' if open_brackets > 0 => open_brackets -= 1,
                                _ if LINE_ENDS.contains(&c) && open_brackets == 0 && is_expression => {
                                    index.bare_breaks.push(start + at)
                                }
                                _ => {}
                            }
                        }
                    }
                    let tokens = text.trim_start_matches(is_space);
                    if !node.is_comment() && !tokens.is_empty() {
                        for &node in &path[entered.len()..] {
                            let parent = entered.last().copied();
                            entered.push(SpanId(index.spans.len()));
                            index.spans.push(NodeSpan { node, start: offset - tokens.len(), end: 0, parent });
                        }
                        last_token_end = start + text.trim_end_matches(is_space).len();
                    }
                }
                _ => {
                    path.pop();
                    if let Some(id) = entered.get(path.len()) {
                        index.spans[id.0].end = last_token_end;
                        entered.pop();
                    }
                }
            }
        }
        debug_assert!(index.spans.is_sorted_by_key(|span| span.start), "pre-order is the order of the starts");
        index
    }

    /// The trees that start at `offset`, from the outermost.
    pub fn starting_at(&self, offset: usize) -> impl Iterator<Item = SpanId> + use<> {
        self.positions_at(offset).map(SpanId)
    }

    fn positions_at(&self, offset: usize) -> Range<usize> {
        self.spans.partition_point(|span| span.start < offset)..self.spans.partition_point(|span| span.start <= offset)
    }

    /// The outermost tree that starts where `range` does and does not go past it.
    pub fn first_in(&self, range: &Range<usize>) -> Option<SpanId> {
        let all = self.positions_at(range.start);
        let first = all.start + self.spans[all.clone()].partition_point(|span| span.end > range.end);
        all.contains(&first).then_some(SpanId(first))
    }

    /// The outermost tree that is exactly `range`.
    pub fn exactly(&self, range: &Range<usize>) -> Option<SpanId> {
        self.first_in(range).filter(|&id| self[id].end == range.end)
    }

    /// The first tree after this one's subtree.
    pub fn after(&self, id: SpanId) -> Option<SpanId> {
        let next = self.positions_at(self[id].end).start;
        (next < self.spans.len()).then_some(SpanId(next))
    }

    /// The child that this tree starts with.
    pub fn leading_child(&self, id: SpanId) -> Option<SpanId> {
        self.spans.get(id.0 + 1).filter(|next| next.start == self[id].start).map(|_| SpanId(id.0 + 1))
    }

    pub fn parent(&self, id: SpanId) -> Option<NodeSpan<'t>> {
        Some(self[self[id].parent?])
    }

    /// Whether the byte at `offset` and the one before it are own text of the same string or comment.
    pub fn is_quoted(&self, offset: usize) -> bool {
        self.quoted
            .get(self.quoted.partition_point(|range| range.end <= offset))
            .is_some_and(|range| range.start < offset)
    }
}

impl<'t> Index<SpanId> for SpanIndex<'t> {
    type Output = NodeSpan<'t>;

    fn index(&self, id: SpanId) -> &NodeSpan<'t> {
        &self.spans[id.0]
    }
}
