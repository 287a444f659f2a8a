//! The trees of a source, to be looked up by where their tokens start and end.

use std::ops::Range;

use treeregex_runtime::support::is_space;
use treeregex_runtime::{Event, Node};

use super::output::LINE_ENDS;
use super::removal::is_statement;

#[derive(Clone, Copy)]
pub struct Entry<'t> {
    pub node: Node<'t>,
    /// Without the layout at its ends.
    pub start: usize,
    pub end: usize,
    pub parent: Option<usize>,
}

#[derive(Default)]
pub struct Shape<'t> {
    /// Every tree that has a token, in pre-order.
    pub entries: Vec<Entry<'t>>,
    /// The own text of verbatim trees and comments.
    quoted: Vec<Range<usize>>,
    /// The line ends inside expressions that no bracket encloses.
    pub bare_breaks: Vec<usize>,
}

impl<'t> Shape<'t> {
    pub fn of(root: Node<'t>) -> Self {
        let (mut shape, mut offset, mut end, mut brackets) = (Shape::default(), 0, 0, 0usize);
        // The trees around the offset. The first so many of them have a token, and so an entry.
        let (mut path, mut entered) = (Vec::<Node<'t>>::new(), Vec::new());
        for event in root.walk() {
            match (event, path.last().copied()) {
                (Event::Enter(node), _) => path.push(node),
                (Event::Text(text), Some(node)) => {
                    let (start, solid) = (offset, text.trim_start_matches(is_space));
                    offset += text.len();
                    if node.is_verbatim() || node.is_comment() {
                        shape.quoted.push(start..offset);
                    } else {
                        let is_expression = !node.kind().is_some_and(|kind| {
                            is_statement(kind) || kind.ends_with("clause") || kind == "module" || kind == "decorator"
                        });
                        for (at, c) in text.char_indices() {
                            match c {
                                '(' | '[' | '{' => brackets += 1,
                                ')' | ']' | '}' => brackets = brackets.saturating_sub(1),
                                _ if LINE_ENDS.contains(&c) && brackets == 0 && is_expression => {
                                    shape.bare_breaks.push(start + at)
                                }
                                _ => {}
                            }
                        }
                    }
                    if !node.is_comment() && !solid.is_empty() {
                        for &node in &path[entered.len()..] {
                            shape.entries.push(Entry {
                                node,
                                start: offset - solid.len(),
                                end: 0,
                                parent: entered.last().copied(),
                            });
                            entered.push(shape.entries.len() - 1);
                        }
                        end = start + text.trim_end_matches(is_space).len();
                    }
                }
                _ => {
                    path.pop();
                    entered.drain(path.len().min(entered.len())..).for_each(|index| shape.entries[index].end = end);
                }
            }
        }
        shape
    }

    /// The entries that start at `offset`, from the outermost.
    pub fn starting_at(&self, offset: usize) -> Range<usize> {
        self.entries.partition_point(|entry| entry.start < offset)
            ..self.entries.partition_point(|entry| entry.start <= offset)
    }

    /// The outermost entry that starts where `range` does and does not go past it.
    pub fn first_in(&self, range: &Range<usize>) -> Option<usize> {
        let all = self.starting_at(range.start);
        Some(all.start + self.entries[all.clone()].partition_point(|entry| entry.end > range.end))
            .filter(|index| all.contains(index))
    }

    /// The outermost entry that is exactly `range`.
    pub fn exactly(&self, range: &Range<usize>) -> Option<usize> {
        self.first_in(range).filter(|&index| self.entries[index].end == range.end)
    }

    /// The first entry after this one's subtree.
    pub fn after(&self, index: usize) -> Option<usize> {
        Some(self.starting_at(self.entries[index].end).start).filter(|&next| next < self.entries.len())
    }

    pub fn parent(&self, index: usize) -> Option<Entry<'t>> {
        Some(self.entries[self.entries[index].parent?])
    }

    /// Whether the byte at `offset` and the one before it are own text of the same string or comment.
    pub fn is_quoted(&self, offset: usize) -> bool {
        self.quoted
            .get(self.quoted.partition_point(|range| range.end <= offset))
            .is_some_and(|range| range.start < offset)
    }
}
