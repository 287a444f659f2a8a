//! From a tree-sitter tree to ours, in one walk.

use std::iter::Peekable;
use std::ops::Range;
use std::vec;

use memchr::memmem::Finder;
use treeregex_runtime::support::COMMENT;
use treeregex_runtime::{BuildError, Builder, Kind, Tree};

use crate::Language;
use crate::grammars::Family;
use crate::source::Fault;

/// What a kind of node becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Text.
    Token,
    Tree,
    Comment,
    Verbatim,
    /// A tree, even inside a verbatim one.
    Interpolation,
}

/// Copies the source between the edges of trees, so that no byte can be lost or doubled.
struct Writer<'s> {
    builder: Builder,
    source: &'s str,
    copied: usize,
    /// The line continuations that are still to come, if the grammar makes no nodes for them.
    continuations: Peekable<vec::IntoIter<Range<usize>>>,
}

fn continuations(source: &str) -> Vec<Range<usize>> {
    let length =
        |at: usize| ["\\\n", "\\\r\n", "\\\r"].into_iter().find(|form| source[at..].starts_with(form)).map(str::len);
    source.match_indices('\\').filter_map(|(at, _)| Some(at..at + length(at)?)).collect()
}

impl Writer<'_> {
    #[inline]
    fn up_to(&mut self, offset: usize, has_layout: bool) -> &mut Builder {
        while let Some(range) = self.continuations.next_if(|range| range.start < offset) {
            if has_layout && range.end <= offset {
                self.copy(range.start).open(COMMENT);
                self.copy(range.end).close();
            }
        }
        self.copy(offset)
    }

    #[inline]
    fn copy(&mut self, offset: usize) -> &mut Builder {
        if offset > self.copied
            && let Some(text) = self.source.get(self.copied..offset)
        {
            self.builder.text(text);
            self.copied = offset;
        }
        &mut self.builder
    }
}

/// The next occurrence of each token that a search looks for.
struct Wanted<'s> {
    source: &'s [u8],
    tokens: Vec<(Finder<'s>, Option<usize>)>,
}

impl<'s> Wanted<'s> {
    fn new(tokens: &[&'s str], source: &'s str) -> Self {
        Wanted { source: source.as_bytes(), tokens: tokens.iter().map(|&token| (Finder::new(token), None)).collect() }
    }

    /// Whether no token is even partly in `node`, which starts no earlier than the last one did.
    fn can_skip(&mut self, node: tree_sitter::Node<'_>, range: &Range<usize>) -> bool {
        let is_clear = self.tokens.iter_mut().all(|(finder, next)| {
            let from = (range.start + 1).saturating_sub(finder.needle().len());
            let find = || finder.find(&self.source[from..]).map_or(usize::MAX, |at| from + at);
            *next.insert(next.filter(|&known| known >= from).unwrap_or_else(find)) >= range.end
        });
        // It must have a token of its own, because a wrapper would give way to the tree in it.
        is_clear && node.child_count() as usize > node.named_child_count() && !node.kind().ends_with("_list")
    }
}

/// A node around the cursor.
struct Around {
    /// Where its tree ends, if it has one.
    end: Option<usize>,
    is_verbatim: bool,
    named_left: usize,
}

pub(crate) fn tree(
    parsed: &tree_sitter::Tree,
    source: &str,
    language: &Language,
    tokens: Option<&[&str]>,
) -> Result<Tree, BuildError> {
    let mut wanted = tokens.map(|tokens| Wanted::new(tokens, source));
    let symbols = &*language.symbols;
    // Only `ERROR` has a number past the table.
    let symbol = |node: tree_sitter::Node<'_>| {
        symbols.get(usize::from(node.kind_id())).map_or(("ERROR", Role::Tree), |(kind, role)| (kind.as_str(), *role))
    };
    let continuations = if language.has_continuations { continuations(source) } else { Vec::new() };
    let mut writer = Writer {
        builder: Builder::for_source(source),
        source,
        copied: 0,
        continuations: continuations.into_iter().peekable(),
    };
    let mut cursor = parsed.walk();
    // The root also takes the layout before and after it.
    writer.builder.open(symbol(cursor.node()).0);
    let mut around =
        vec![Around { end: Some(source.len()), is_verbatim: false, named_left: cursor.node().named_child_count() }];
    // Moving the cursor is most of the work, so it is spared the tokens after the last named child.
    let go_on = |cursor: &mut tree_sitter::TreeCursor<'_>, around: &[Around]| {
        around.last().is_some_and(|parent| parent.named_left > 0) && cursor.goto_next_sibling()
    };
    let mut has_node = cursor.goto_first_child();
    while let Some(parent) = around.last_mut() {
        let in_verbatim = parent.is_verbatim;
        if !has_node {
            if let Some(Around { end: Some(end), .. }) = around.pop() {
                writer.up_to(end, !in_verbatim).close();
            }
            has_node = cursor.goto_parent() && go_on(&mut cursor, &around);
            continue;
        }
        let node = cursor.node();
        let (kind, role) = symbol(node);
        parent.named_left = parent.named_left.saturating_sub(usize::from(role != Role::Token));
        let is_text = role == Role::Token || (in_verbatim && role != Role::Interpolation);
        let range = (!is_text).then(|| node.byte_range()).and_then(|range| extent(node, role, range, source));
        if role == Role::Comment && language.family == Family::JavaScript {
            // Where a `;` is left out, this grammar takes the comment after a statement into it.
            let ended =
                around.iter_mut().skip(1).rev().take_while(|own| own.end.is_none_or(|end| end == node.end_byte()));
            for _ in ended.filter_map(|own| own.end.take()) {
                writer.up_to(source[..node.start_byte()].trim_end().len(), true).close();
            }
        }
        if let Some(range) = &range {
            writer.up_to(range.start, !in_verbatim).open(match role {
                Role::Comment => COMMENT.into(),
                Role::Verbatim => Kind::verbatim(kind),
                _ => kind.into(),
            });
        }
        let is_unwanted = role == Role::Tree
            && wanted.as_mut().zip(range.as_ref()).is_some_and(|(wanted, range)| wanted.can_skip(node, range));
        let named_left = if role == Role::Comment || is_unwanted { 0 } else { node.named_child_count() };
        if named_left > 0 && cursor.goto_first_child() {
            let is_verbatim = if is_text { in_verbatim } else { role == Role::Verbatim };
            around.push(Around { end: range.map(|range| range.end), is_verbatim, named_left });
            continue;
        }
        if let Some(range) = range {
            writer.up_to(range.end, matches!(role, Role::Tree | Role::Interpolation)).close();
        }
        has_node = go_on(&mut cursor, &around);
    }
    writer.builder.finish()
}

/// What of a node's `range` becomes a tree, if anything does.
#[inline]
fn extent(node: tree_sitter::Node<'_>, role: Role, range: Range<usize>, source: &str) -> Option<Range<usize>> {
    let text = || source.get(range.clone()).unwrap_or_default();
    match role {
        _ if range.is_empty() => (!node.is_missing()).then_some(range),
        // Some grammars take the line end into a comment, or half of it.
        Role::Comment if !text().starts_with('\\') => {
            Some(range.start..range.start + text().trim_end_matches(['\r', '\n']).len())
        }
        // The indentation between the elements of markup is layout.
        Role::Verbatim if text().trim_start().is_empty() && text().contains(['\n', '\r']) => None,
        _ => Some(range),
    }
}

/// The outermost syntax errors, in order.
pub(crate) fn faults(parsed: &tree_sitter::Tree) -> Vec<Fault> {
    let (mut faults, mut cursor) = (Vec::new(), parsed.walk());
    let mut pending = vec![parsed.root_node()];
    while let Some(node) = pending.pop() {
        if !node.has_error() {
            continue;
        }
        let before = pending.len();
        if !node.is_error() {
            pending.extend(node.children(&mut cursor).filter(tree_sitter::Node::has_error));
            pending[before..].reverse();
        }
        // A node can also be at fault for a missing token that the grammar hides.
        if pending.len() == before {
            faults.push(Fault { range: node.byte_range(), missing: node.is_missing().then(|| node.kind().into()) });
        }
    }
    faults
}
