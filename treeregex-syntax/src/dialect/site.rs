//! A node of an outline together with all that is around it. The rules of each language are written against this.

use std::ops::Range;

use treeregex_runtime::support::is_word;

use super::operator::Operator;
use super::outline::{Outline, Span, SpanId};

/// A node of an [`Outline`].
#[derive(Clone, Copy)]
pub struct Site<'o> {
    /// What it is a node of.
    pub outline: &'o Outline<'o>,
    /// Its span.
    pub id: SpanId,
}

impl PartialEq for Site<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.outline, other.outline) && self.id == other.id
    }
}

impl Outline<'_> {
    /// The node of a span.
    pub fn site(&self, id: SpanId) -> Site<'_> {
        Site { outline: self, id }
    }

    /// Every node, in pre-order.
    pub fn sites(&self) -> impl Iterator<Item = Site<'_>> {
        (0..self.spans.len() as SpanId).map(|id| self.site(id))
    }

    /// The outermost node, other than the root, that starts where `range` does and does not go past it.
    pub fn first_in(&self, range: &Range<usize>) -> Option<Site<'_>> {
        let is_before = |span: &Span| (span.range().start, range.end) < (range.start, span.range().end);
        let id = 1 + self.spans[1..].partition_point(is_before);
        self.spans.get(id).filter(|span| span.range().start == range.start).map(|_| self.site(id as SpanId))
    }

    /// The outermost node, other than the root, that is exactly `range`.
    pub fn exactly(&self, range: &Range<usize>) -> Option<Site<'_>> {
        self.first_in(range).filter(|site| site.range().end == range.end)
    }

    /// The innermost node that holds the byte at `offset`.
    pub fn around(&self, offset: usize) -> Site<'_> {
        let last = self.site(self.spans[1..].partition_point(|span| span.range().start <= offset) as SpanId);
        last.ancestry().find(|site| offset < site.range().end).unwrap_or(self.site(0))
    }
}

impl<'o> Site<'o> {
    /// Its span.
    pub fn span(self) -> &'o Span {
        &self.outline.spans[self.id as usize]
    }

    /// Its kind.
    pub fn kind(self) -> &'o str {
        &self.outline.symbols[usize::from(self.span().symbol)].kind
    }

    /// Its bytes.
    pub fn range(self) -> Range<usize> {
        self.span().range()
    }

    /// Its text.
    pub fn text(self) -> &'o str {
        &self.outline.text[self.range()]
    }

    /// The word that it starts with, or nothing.
    pub fn first_word(self) -> &'o str {
        let text = self.text();
        &text[..text.len() - text.trim_start_matches(is_word).len()]
    }

    /// The text up to the last token before it.
    pub fn before(self) -> &'o str {
        &self.outline.text[..self.outline.skip_layout_back(self.range().start)]
    }

    /// The text from the first token after it on.
    pub fn after(self) -> &'o str {
        &self.outline.text[self.outline.skip_layout(self.range().end)..]
    }

    /// The node around it.
    pub fn parent(self) -> Option<Self> {
        (self.id > 0).then(|| self.outline.site(self.span().parent))
    }

    /// The kind of its parent, or nothing.
    pub fn parent_kind(self) -> &'o str {
        self.parent().map_or("", Site::kind)
    }

    /// Itself, and then each node around it.
    pub fn ancestry(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |site| site.parent())
    }

    /// The first node directly in it.
    pub fn first_child(self) -> Option<Self> {
        (self.id + 1 < self.span().next).then(|| self.outline.site(self.id + 1))
    }

    /// The node after it in its parent.
    pub fn next_sibling(self) -> Option<Self> {
        (self.span().next < self.parent()?.span().next).then(|| self.outline.site(self.span().next))
    }

    /// The nodes directly in it.
    pub fn children(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.first_child(), |child| child.next_sibling())
    }

    /// Whether its parent starts with it.
    pub fn is_first(self) -> bool {
        self.parent().is_some_and(|parent| parent.span().start == self.span().start)
    }

    /// Whether its parent ends with it.
    pub fn is_last(self) -> bool {
        self.parent().is_some_and(|parent| parent.span().end == self.span().end)
    }

    /// Itself, and each node in it that starts where it does.
    pub fn left_edge(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |site| site.first_child().filter(|child| child.is_first()))
    }

    /// The innermost node with the same text.
    pub fn innermost(self) -> Self {
        self.left_edge().take_while(|site| site.span().end == self.span().end).last().unwrap_or(self)
    }

    fn can_be_operand(self) -> bool {
        self.outline.symbols[usize::from(self.span().symbol)].can_be_operand
    }

    fn leading_operand(self) -> Option<Self> {
        self.first_child().filter(|child| child.is_first() && child.can_be_operand())
    }

    fn trailing_operand(self) -> Option<Self> {
        self.children().last().filter(|child| child.is_last() && !child.is_first() && child.can_be_operand())
    }

    /// The text from its first token that is no part of a left operand on.
    pub fn operator_text(self) -> &'o str {
        self.leading_operand().map_or(&self.outline.text[self.range().start..], Site::after)
    }

    /// Its row of the precedence table. A primary has none.
    pub fn operator(self) -> Option<&'static Operator> {
        let candidates = &self.outline.symbols[usize::from(self.span().symbol)].operators;
        if candidates.is_empty() {
            return None;
        }
        let has_left = self.leading_operand().is_some();
        let mut text = None;
        let mut longest = None::<(usize, &'static Operator)>;
        for &operator in candidates.iter().filter(|operator| has_left || operator.left.is_none()) {
            let length = match operator.tokens {
                [] => Some(0),
                _ if has_left != operator.left.is_some() => None,
                _ => operator.token_length(text.get_or_insert_with(|| self.operator_text())),
            };
            if length > longest.map(|(length, _)| length) {
                longest = length.map(|length| (length, operator));
            }
        }
        let (_, operator) = longest?;
        (!operator.may_close || self.trailing_operand().is_some()).then_some(operator)
    }

    /// Whether it is an operator with `token`.
    pub fn has_operator(self, token: &str) -> bool {
        self.operator().is_some_and(|operator| {
            let text = self.operator_text();
            operator.token_length(text).is_some_and(|length| text[..length].eq_ignore_ascii_case(token))
        })
    }

    /// The operands that it starts and ends with, if it is `operator`.
    pub fn operands_as(self, operator: &Operator) -> [Option<Self>; 2] {
        [operator.left.and_then(|_| self.leading_operand()), operator.right.and_then(|_| self.trailing_operand())]
    }

    /// The operands that it starts and ends with.
    pub fn operands(self) -> [Option<Self>; 2] {
        self.operator().map_or([None; 2], |operator| self.operands_as(operator))
    }

    /// Whether its parent is an operator that starts with it.
    pub fn is_left_operand(self) -> bool {
        self.is_first() && self.parent().and_then(Site::operator).is_some_and(|operator| operator.left.is_some())
    }

    /// Whether its parent is an operator that ends with it.
    pub fn is_right_operand(self) -> bool {
        self.is_last()
            && !self.is_first()
            && self.can_be_operand()
            && self.parent().and_then(Site::operator).is_some_and(|operator| operator.right.is_some())
    }

    /// The largest operation that it is a part of with no bracket between them, or else itself.
    pub fn chain_root(self) -> Self {
        let mut known = self.outline.chain_roots.borrow_mut();
        let mut path = Vec::new();
        let mut site = self;
        let root = loop {
            if let Some(&root) = known.get(&site.id) {
                break root;
            }
            match site.parent().filter(|_| site.is_left_operand() || site.is_right_operand()) {
                Some(parent) => path.push(std::mem::replace(&mut site, parent).id),
                None => break site.id,
            }
        };
        known.extend(path.into_iter().map(|id| (id, root)));
        self.outline.site(root)
    }

    /// Whether `test` holds for it, or for a part of it that no bracket encloses.
    pub fn exposes(self, test: impl Fn(Self) -> bool) -> bool {
        let mut pending = vec![self];
        while let Some(site) = pending.pop() {
            if test(site) {
                return true;
            }
            pending.extend(site.operands().into_iter().flatten());
        }
        false
    }

    /// Itself, its right operand, the right operand of that, and so on.
    pub fn right_edge(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |site| site.operands()[1])
    }
}
