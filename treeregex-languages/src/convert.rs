//! From a tree-sitter tree to an outline, in one pre-order walk with an explicit stack, and from that to our tree.
//!
//! The source is copied from left to right, each byte once, so the tree's text is the source whatever the grammar did.

use std::collections::HashMap;
use std::iter::Peekable;
use std::ops::Range;
use std::{slice, vec};

use memchr::memmem::Finder;
use treeregex_runtime::support::COMMENT;
use treeregex_runtime::{BuildError, Builder, Event, Kind, Node, Tree};
use treeregex_syntax::dialect::{Outline, Span, SpanId};

use crate::language::Language;
use crate::regroup;
use crate::symbols::SymbolClass;

/// Where a syntax error is.
#[derive(Clone, Debug)]
pub(crate) struct ErrorSpan {
    pub range: Range<usize>,
    /// The token or kind that is missing there.
    pub missing: Option<String>,
}

/// Records spans and comments as they come from left to right.
struct Outliner<'a> {
    outline: Outline<'a>,
    open: Vec<SpanId>,
    /// No edge is before it, whatever the grammar says.
    offset: usize,
    /// The line continuations that are still to come, if the grammar may make no nodes for them.
    continuations: Peekable<vec::IntoIter<Range<usize>>>,
}

fn continuations(source: &str) -> Vec<Range<usize>> {
    let length =
        |at: usize| ["\\\n", "\\\r\n", "\\\r"].into_iter().find(|form| source[at..].starts_with(form)).map(str::len);
    source.match_indices('\\').filter_map(|(at, _)| Some(at..at + length(at)?)).collect()
}

impl<'a> Outliner<'a> {
    fn new(outline: Outline<'a>, continuations: Vec<Range<usize>>) -> Self {
        Outliner { outline, open: Vec::new(), offset: 0, continuations: continuations.into_iter().peekable() }
    }

    #[inline]
    fn up_to(&mut self, offset: usize, has_layout: bool) -> &mut Self {
        while let Some(range) = self.continuations.next_if(|range| range.start < offset) {
            if has_layout && range.end <= offset {
                self.outline.comments.push(range);
            }
        }
        if offset > self.offset && self.outline.text.is_char_boundary(offset) {
            self.offset = offset;
        }
        self
    }

    #[inline]
    fn open(&mut self, symbol: u16, is_verbatim: bool) {
        let parent = self.open.last().copied().unwrap_or(0);
        self.open.push(self.outline.spans.len() as SpanId);
        self.outline.spans.push(Span { parent, ..Span::new(symbol, is_verbatim, &(self.offset..self.offset)) });
    }

    #[inline]
    fn close(&mut self) {
        let next = self.outline.spans.len() as SpanId;
        let span = &mut self.outline.spans[self.open.pop().expect("each tree is closed once") as usize];
        span.end = self.offset as u32;
        span.next = next;
    }

    fn comment_up_to(&mut self, end: usize) {
        let start = self.offset;
        let end = self.up_to(end, false).offset;
        self.outline.comments.push(start..end);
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
    is_operator: bool,
    /// How many of its named children are still to come.
    named_left: usize,
}

/// The language's tree of `source`. If there are `tokens`, subtrees whose text holds none of them may be left as leaves.
pub(crate) fn outline<'a>(
    parsed: &tree_sitter::Tree,
    source: &'a str,
    language: &'a Language,
    tokens: Option<&[&str]>,
) -> Outline<'a> {
    let mut prefilter = tokens.map(|tokens| TokenPrefilter::new(tokens, source));
    let symbols = &*language.symbols;
    let parsing = &language.dialect.parsing;
    let continuations = if parsing.has_continuations { continuations(source) } else { Vec::new() };
    let mut outliner = Outliner::new(Outline::new(source.into(), symbols), continuations);
    let mut cursor = parsed.walk();
    // The root also takes the layout before and after it.
    outliner.open(symbols.position(cursor.node()), false);
    let named_left = cursor.node().named_child_count();
    let mut ancestors = vec![Ancestor { end: Some(source.len()), is_verbatim: false, is_operator: false, named_left }];
    // Moving the cursor is most of the work, so it is spared the tokens after the last named child.
    let go_on = |cursor: &mut tree_sitter::TreeCursor<'_>, ancestors: &[Ancestor]| {
        ancestors.last().is_some_and(|parent| parent.named_left > 0) && cursor.goto_next_sibling()
    };
    let mut has_node = cursor.goto_first_child();
    while let Some(parent) = ancestors.last_mut() {
        let in_verbatim = parent.is_verbatim;
        if !has_node {
            if let Some(Ancestor { end: Some(end), .. }) = ancestors.pop() {
                outliner.up_to(end, !in_verbatim).close();
            }
            has_node = cursor.goto_parent() && go_on(&mut cursor, &ancestors);
            continue;
        }
        let node = cursor.node();
        let symbol = symbols.position(node);
        let class = symbols[usize::from(symbol)].class;
        let is_operator = !symbols[usize::from(symbol)].operators.is_empty();
        // Regrouping needs all of a chain.
        let is_in_chain = is_operator && parent.is_operator;
        parent.named_left = parent.named_left.saturating_sub(usize::from(class != SymbolClass::Token));
        let is_text = class == SymbolClass::Token || (in_verbatim && class != SymbolClass::Interpolation);
        let range = (!is_text).then(|| node.byte_range()).and_then(|range| extent(node, class, range, source));
        if class == SymbolClass::Comment {
            if parsing.swallows_trailing_comments {
                // The trees that end with this comment are closed before it.
                let ends_here = |ancestor: &&mut Ancestor| ancestor.end.is_none_or(|end| end == node.end_byte());
                let ended = ancestors.iter_mut().skip(1).rev().take_while(ends_here);
                for _ in ended.filter_map(|ancestor| ancestor.end.take()) {
                    outliner.up_to(source[..node.start_byte()].trim_end().len(), true).close();
                }
            }
            if let Some(range) = range {
                outliner.up_to(range.start, true).comment_up_to(range.end);
            }
            has_node = go_on(&mut cursor, &ancestors);
            continue;
        }
        if let Some(range) = &range {
            outliner.up_to(range.start, !in_verbatim).open(symbol, class == SymbolClass::Verbatim);
        }
        let is_skipped = class == SymbolClass::Tree
            && !is_in_chain
            && prefilter.as_mut().zip(range.as_ref()).is_some_and(|(prefilter, range)| prefilter.can_skip(node, range));
        let named_left = if is_skipped { 0 } else { node.named_child_count() };
        if named_left > 0 && cursor.goto_first_child() {
            let is_verbatim = if is_text { in_verbatim } else { class == SymbolClass::Verbatim };
            ancestors.push(Ancestor { end: range.map(|range| range.end), is_verbatim, is_operator, named_left });
            continue;
        }
        if let Some(range) = range {
            outliner.up_to(range.end, matches!(class, SymbolClass::Tree | SymbolClass::Interpolation)).close();
        }
        has_node = go_on(&mut cursor, &ancestors);
    }
    let mut outline = outliner.outline;
    regroup::correct(&mut outline, language);
    outline
}

/// The outline from which `root`, whose text is `source`, was made.
pub(crate) fn outline_of<'a>(root: Node<'_>, source: &'a str, language: &'a Language) -> Outline<'a> {
    let mut outliner = Outliner::new(Outline::new(source.into(), &language.symbols), Vec::new());
    // One tree stores each kind once.
    let mut symbols = HashMap::new();
    let mut comment_start = 0;
    for event in root.walk() {
        match event {
            Event::Text(text) => outliner.offset += text.len(),
            Event::Enter(node) if node.is_comment() => comment_start = outliner.offset,
            Event::Leave(node) if node.is_comment() => outliner.outline.comments.push(comment_start..outliner.offset),
            Event::Enter(node) => {
                let kind = node.kind().expect("every tree of a source has a kind");
                let find = || language.symbols.position_of(kind).expect("its kinds are the grammar's");
                outliner.open(*symbols.entry(kind.as_ptr()).or_insert_with(find), node.is_verbatim());
            }
            _ => outliner.close(),
        }
    }
    outliner.outline
}

/// Copies the source between the edges of trees, so that no byte can be lost or doubled.
struct SourceCopier<'s> {
    builder: Builder,
    source: &'s str,
    copied: usize,
    comments: Peekable<slice::Iter<'s, Range<usize>>>,
}

impl SourceCopier<'_> {
    #[inline]
    fn up_to(&mut self, offset: usize) -> &mut Builder {
        while let Some(comment) = self.comments.next_if(|comment| comment.start < offset) {
            self.copy(comment.start).open(COMMENT);
            self.copy(comment.end).close();
        }
        self.copy(offset)
    }

    #[inline]
    fn copy(&mut self, offset: usize) -> &mut Builder {
        if offset > self.copied {
            self.builder.text(&self.source[std::mem::replace(&mut self.copied, offset)..offset]);
        }
        &mut self.builder
    }
}

pub(crate) fn tree(outline: &Outline<'_>) -> Result<Tree, BuildError> {
    let source = &*outline.text;
    let comments = outline.comments.iter().peekable();
    let mut copier = SourceCopier { builder: Builder::for_source(source), source, copied: 0, comments };
    let mut open = Vec::<&Span>::new();
    for site in outline.sites() {
        while let Some(closed) = open.pop_if(|span| span.next <= site.id) {
            copier.up_to(closed.range().end).close();
        }
        let kind = if site.span().is_verbatim { Kind::verbatim(site.kind()) } else { site.kind().into() };
        copier.up_to(site.range().start).open(kind);
        open.push(site.span());
    }
    for closed in open.into_iter().rev() {
        copier.up_to(closed.range().end).close();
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
