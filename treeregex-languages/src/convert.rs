//! From a tree-sitter tree to ours, in one pre-order walk with an explicit stack.
//!
//! The source is copied from left to right, each byte once, so the tree's text is the source whatever the grammar did.

use std::iter::Peekable;
use std::ops::Range;
use std::vec;

use memchr::memmem::Finder;
use treeregex_runtime::support::COMMENT;
use treeregex_runtime::{BuildError, Builder, Kind, Tree};

use crate::language::Language;
use crate::symbols::SymbolClass;

/// Where a syntax error is.
#[derive(Clone, Debug)]
pub(crate) struct ErrorSpan {
    pub range: Range<usize>,
    /// The token or kind that is missing there.
    pub missing: Option<String>,
}

/// Copies the source between the edges of trees, so that no byte can be lost or doubled.
struct SourceCopier<'s> {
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

impl SourceCopier<'_> {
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

/// The next occurrence of each token that a search looks for, by which subtrees without any are passed over.
struct TokenPrefilter<'s> {
    source: &'s [u8],
    tokens: Vec<(Finder<'s>, Option<usize>)>,
}

impl<'s> TokenPrefilter<'s> {
    fn new(tokens: &[&'s str], source: &'s str) -> Self {
        TokenPrefilter {
            source: source.as_bytes(),
            tokens: tokens.iter().map(|&token| (Finder::new(token), None)).collect(),
        }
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

/// A node above the cursor.
struct Ancestor {
    /// Where its tree ends, if it has one.
    end: Option<usize>,
    is_verbatim: bool,
    /// How many of its named children are still to come.
    named_left: usize,
}

pub(crate) fn tree(
    parsed: &tree_sitter::Tree,
    source: &str,
    language: &Language,
    tokens: Option<&[&str]>,
) -> Result<Tree, BuildError> {
    let mut prefilter = tokens.map(|tokens| TokenPrefilter::new(tokens, source));
    let symbols = &*language.symbols;
    let parsing = &language.dialect.parsing;
    let continuations = if parsing.has_continuations { continuations(source) } else { Vec::new() };
    let mut copier = SourceCopier {
        builder: Builder::for_source(source),
        source,
        copied: 0,
        continuations: continuations.into_iter().peekable(),
    };
    let mut cursor = parsed.walk();
    // The root also takes the layout before and after it.
    copier.builder.open(symbols.of(cursor.node()).0);
    let mut ancestors =
        vec![Ancestor { end: Some(source.len()), is_verbatim: false, named_left: cursor.node().named_child_count() }];
    // Moving the cursor is most of the work, so it is spared the tokens after the last named child.
    let go_on = |cursor: &mut tree_sitter::TreeCursor<'_>, ancestors: &[Ancestor]| {
        ancestors.last().is_some_and(|parent| parent.named_left > 0) && cursor.goto_next_sibling()
    };
    let mut has_node = cursor.goto_first_child();
    while let Some(parent) = ancestors.last_mut() {
        let in_verbatim = parent.is_verbatim;
        if !has_node {
            if let Some(Ancestor { end: Some(end), .. }) = ancestors.pop() {
                copier.up_to(end, !in_verbatim).close();
            }
            has_node = cursor.goto_parent() && go_on(&mut cursor, &ancestors);
            continue;
        }
        let node = cursor.node();
        let (kind, class) = symbols.of(node);
        parent.named_left = parent.named_left.saturating_sub(usize::from(class != SymbolClass::Token));
        let is_text = class == SymbolClass::Token || (in_verbatim && class != SymbolClass::Interpolation);
        let range = (!is_text).then(|| node.byte_range()).and_then(|range| extent(node, class, range, source));
        if class == SymbolClass::Comment && parsing.swallows_trailing_comments {
            // The trees that end with this comment are closed before it.
            let ended = ancestors
                .iter_mut()
                .skip(1)
                .rev()
                .take_while(|ancestor| ancestor.end.is_none_or(|end| end == node.end_byte()));
            for _ in ended.filter_map(|ancestor| ancestor.end.take()) {
                copier.up_to(source[..node.start_byte()].trim_end().len(), true).close();
            }
        }
        if let Some(range) = &range {
            copier.up_to(range.start, !in_verbatim).open(match class {
                SymbolClass::Comment => COMMENT.into(),
                SymbolClass::Verbatim => Kind::verbatim(kind),
                _ => kind.into(),
            });
        }
        let is_skipped = class == SymbolClass::Tree
            && prefilter.as_mut().zip(range.as_ref()).is_some_and(|(prefilter, range)| prefilter.can_skip(node, range));
        let named_left = if class == SymbolClass::Comment || is_skipped { 0 } else { node.named_child_count() };
        if named_left > 0 && cursor.goto_first_child() {
            let is_verbatim = if is_text { in_verbatim } else { class == SymbolClass::Verbatim };
            ancestors.push(Ancestor { end: range.map(|range| range.end), is_verbatim, named_left });
            continue;
        }
        if let Some(range) = range {
            copier.up_to(range.end, matches!(class, SymbolClass::Tree | SymbolClass::Interpolation)).close();
        }
        has_node = go_on(&mut cursor, &ancestors);
    }
    copier.builder.finish()
}

/// What of a node's `range` becomes a tree, if anything does.
#[inline]
fn extent(node: tree_sitter::Node<'_>, class: SymbolClass, range: Range<usize>, source: &str) -> Option<Range<usize>> {
    let text = || source.get(range.clone()).unwrap_or_default();
    match class {
        _ if range.is_empty() => (!node.is_missing()).then_some(range),
        // Some grammars take the line end into a comment, or half of it.
        SymbolClass::Comment if !text().starts_with('\\') => {
            Some(range.start..range.start + text().trim_end_matches(['\r', '\n']).len())
        }
        // The indentation between the elements of markup is layout.
        SymbolClass::Verbatim if text().trim_start().is_empty() && text().contains(['\n', '\r']) => None,
        _ => Some(range),
    }
}

/// The outermost syntax errors, in order.
pub(crate) fn error_spans(parsed: &tree_sitter::Tree) -> Vec<ErrorSpan> {
    let mut spans = Vec::new();
    let mut cursor = parsed.walk();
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
            spans.push(ErrorSpan { range: node.byte_range(), missing: node.is_missing().then(|| node.kind().into()) });
        }
    }
    spans
}
