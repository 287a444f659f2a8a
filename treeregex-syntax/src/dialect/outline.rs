//! A syntax tree as nested ranges of a text. Unlike a `Tree`, it can be regrouped in place, and its nodes have parents.
//!
//! Invariants: the spans are in pre-order, each lies inside its parent, and the first is the root.
//! The comments are sorted and do not overlap.

use std::borrow::Cow;
use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use treeregex_runtime::support::is_space;

use super::operator::Operator;

/// What a kind of node becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolClass {
    /// Text.
    Token,
    /// A tree.
    Tree,
    /// A leaf of kind `comment`.
    Comment,
    /// A tree whose white space counts.
    Verbatim,
    /// A tree, even inside a verbatim one.
    Interpolation,
}

/// A kind of node of a grammar, with what the dialect says about it.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Its name.
    pub kind: String,
    /// What its nodes become.
    pub class: SymbolClass,
    /// The rows of the precedence table that have this kind.
    pub operators: Vec<&'static Operator>,
    /// False for a part of an operator, such as a keyword or an argument list.
    pub can_be_operand: bool,
}

/// A position among the spans of an [`Outline`].
pub type SpanId = u32;

/// One node of an [`Outline`].
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// A position among the symbols.
    pub symbol: u16,
    /// Whether its own white space counts.
    pub is_verbatim: bool,
    /// Its first byte.
    pub start: u32,
    /// The byte after it.
    pub end: u32,
    /// The root is its own parent.
    pub parent: SpanId,
    /// The first span after its subtree.
    pub next: SpanId,
}

impl Span {
    /// One whose links are still to be set.
    pub fn new(symbol: u16, is_verbatim: bool, range: &Range<usize>) -> Self {
        Span { symbol, is_verbatim, start: range.start as u32, end: range.end as u32, parent: 0, next: 0 }
    }

    /// Its bytes.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The nodes and comments of a text.
pub struct Outline<'a> {
    /// The text.
    pub text: Cow<'a, str>,
    /// The symbols of its grammar.
    pub symbols: &'a [Symbol],
    /// Every tree but the comments.
    pub spans: Vec<Span>,
    /// The comments and line continuations.
    pub comments: Vec<Range<usize>>,
    /// Whether the text is a template in a frame, so that what is around its root means nothing.
    pub is_template: bool,
    /// A memo table for `Site::chain_root`.
    pub(super) chain_roots: RefCell<HashMap<SpanId, SpanId>>,
}

impl<'a> Outline<'a> {
    /// One that has no spans yet.
    pub fn new(text: Cow<'a, str>, symbols: &'a [Symbol]) -> Self {
        let chain_roots = RefCell::default();
        Outline { text, symbols, spans: Vec::new(), comments: Vec::new(), is_template: false, chain_roots }
    }

    /// Restores the invariants after ranges were changed or added. Of equal ranges, the earlier is the outer.
    pub fn nest_by_range(&mut self) {
        self.spans[1..].sort_by_key(|span| (span.start, span.start != span.end, Reverse(span.end)));
        self.comments.sort_by_key(|comment| comment.start);
        self.link();
    }

    /// Sets the links of spans that are in pre-order.
    fn link(&mut self) {
        let mut open = vec![0];
        for id in 1..self.spans.len() {
            let start = self.spans[id].start;
            while let Some(closed) = open.pop_if(|&mut last| last > 0 && self.spans[last].end <= start) {
                self.spans[closed].next = id as SpanId;
            }
            self.spans[id].parent = open[open.len() - 1] as SpanId;
            open.push(id);
        }
        for id in open {
            self.spans[id].next = self.spans.len() as SpanId;
        }
        self.chain_roots.take();
    }

    /// Takes the layout off the ends of each span but the root, and drops those that have no token.
    pub fn trim_spans(&mut self) {
        let mut spans = std::mem::take(&mut self.spans);
        let mut is_root = true;
        spans.retain_mut(|span| {
            std::mem::take(&mut is_root) || {
                *span = Span::new(span.symbol, span.is_verbatim, &self.trim(span.range()));
                span.start < span.end
            }
        });
        self.spans = spans;
        self.link();
    }

    /// The first offset from `at` on that is not layout.
    pub fn skip_layout(&self, mut at: usize) -> usize {
        loop {
            at = self.text.len() - self.text[at..].trim_start_matches(is_space).len();
            match self.comments.binary_search_by_key(&at, |comment| comment.start) {
                Ok(index) if self.comments[index].end > at => at = self.comments[index].end,
                _ => return at,
            }
        }
    }

    /// The end of the last token before `at`.
    pub fn skip_layout_back(&self, mut at: usize) -> usize {
        loop {
            at = self.text[..at].trim_end_matches(is_space).len();
            // A comment may end with white space.
            match self.comments.get(self.comments.partition_point(|comment| comment.end < at)) {
                Some(comment) if comment.start < at => at = comment.start,
                _ => return at,
            }
        }
    }

    /// `range` without the layout at its ends. If it has no token, this is empty and at its end.
    pub fn trim(&self, range: Range<usize>) -> Range<usize> {
        let start = self.skip_layout(range.start);
        if start >= range.end { range.end..range.end } else { start..self.skip_layout_back(range.end).max(start) }
    }

    /// The comments that start in `range`.
    pub fn comments_in(&self, range: &Range<usize>) -> &[Range<usize>] {
        let [first, end] = [range.start, range.end].map(|at| self.comments.partition_point(|other| other.start < at));
        &self.comments[first..end.max(first)]
    }

    /// The comment that holds the byte at `offset`.
    pub fn comment_at(&self, offset: usize) -> Option<&Range<usize>> {
        self.comments.get(self.comments.partition_point(|other| other.end <= offset)).filter(|it| it.start <= offset)
    }
}
