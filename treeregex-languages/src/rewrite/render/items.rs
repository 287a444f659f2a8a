//! What is known about the items of a replacement before it is written.

use std::ops::Range;

use treeregex_runtime::support::is_space;
use treeregex_runtime::{Item, Node};
use treeregex_syntax::dialect::Site;

use super::state::Renderer;
use crate::rewrite::plan::{NAME, Skeleton};
use crate::rewrite::removal::KeptItem;
use crate::rewrite::unit::Form;

/// The items of a replacement, with what is known about each.
pub struct Items<'s> {
    pub kept: Vec<KeptItem<'s>>,
    /// Where each capture is in the source.
    pub ranges: Vec<Option<Range<usize>>>,
    /// Whether each item goes on from the one before it, as it did in the source. It has one more, at the end.
    pub is_further: Vec<bool>,
}

impl<'s> Renderer<'s, '_> {
    /// Where the child of the replacement for `whole` is in the source.
    fn capture_range(&self, node: Node<'_>, whole: &Range<usize>) -> Option<Range<usize>> {
        if node.kind().is_some() {
            return self.old.range(node);
        }
        // It is tokens that were not parsed, or else a tree that an action made, which has the place of the whole match.
        let length = |item: Option<Item<'_>>| if let Some(Item::Text(text)) = item { text.len() } else { 0 };
        let first = self.old.range(node.children().next()?).filter(|range| range != whole)?;
        let last = self.old.range(node.children().last()?)?;
        let range = first.start.checked_sub(length(node.items().next()))?..last.end + length(node.items().last());
        self.old.text.get(range.clone()).map(|_| range)
    }

    pub fn items_of(&self, node: Node<'s>, whole: &Range<usize>) -> Items<'s> {
        let kept = self.old.kept_items(node);
        let range_of = |item: &KeptItem<'s>| match *item {
            KeptItem::Text(_) => None,
            KeptItem::Tree(node) | KeptItem::Removed { node, .. } => self.capture_range(node, whole),
        };
        let ranges: Vec<_> = kept.iter().map(range_of).collect();
        let mut is_further = vec![false; kept.len() + 1];
        for at in 1..kept.len() {
            let (between, previous) =
                if let KeptItem::Text(text) = kept[at - 1] { (text, at.checked_sub(2)) } else { ("", Some(at - 1)) };
            if let (Some(Some(previous)), Some(current)) = (previous.map(|previous| &ranges[previous]), &ranges[at])
                && self.old.text.get(previous.end..current.start) == Some(between)
                && between.chars().all(|c| is_space(c) || matches!(c, ',' | ';'))
            {
                is_further[at] = true;
                is_further[at - 1] |= !between.is_empty();
            }
        }
        Items { kept, ranges, is_further }
    }

    /// It has a hole for each item. A list has one stand-in for all its members.
    pub fn skeleton(&self, items: &Items<'s>) -> Skeleton {
        let precedence = &self.old.file.dialect.precedence;
        let mut skeleton = Skeleton::default();
        for (at, item) in items.kept.iter().enumerate() {
            let start = skeleton.text.len();
            let text = items.ranges[at].clone().map_or("", |range| &self.old.text[range]);
            let is_statement =
                |node: Node<'_>| node.kind().is_some_and(|kind| self.old.rewriting.statements.contains(kind));
            match *item {
                KeptItem::Text(text) if items.is_further[at] && !text.contains(',') => {}
                KeptItem::Text(_) if items.is_further[at] => skeleton.text.push_str(", "),
                KeptItem::Text(text) => skeleton.text.push_str(text),
                KeptItem::Tree(node) if node.is_comment() => {}
                KeptItem::Tree(_) if items.is_further[at] && !skeleton.text.ends_with(", ") => {}
                // Rust's blocks are operands, and one of them would end the statement here.
                KeptItem::Tree(node) if start == 0 && node.kind().is_some_and(|kind| precedence.has_kind(kind)) => {
                    skeleton.text.push_str(NAME)
                }
                KeptItem::Tree(node) if is_statement(node) && text.starts_with('{') => skeleton.text.push_str("{}"),
                KeptItem::Tree(node) if is_statement(node) && text.ends_with([';', '}']) => {
                    skeleton.text.extend([NAME, ";"])
                }
                KeptItem::Tree(_) => skeleton.text.push_str(NAME),
                KeptItem::Removed { .. } => {}
            }
            skeleton.holes.push(start..skeleton.text.len());
        }
        skeleton
    }

    pub fn form_of(&self, site: Site<'_>) -> Form {
        let rewriting = self.old.rewriting;
        match site.kind() {
            // Rust's blocks are operands too.
            _ if site.operator().is_some() && !self.old.file.dialect.precedence.members.contains(site.kind()) => {
                Form::Operation
            }
            kind if rewriting.statements.contains(kind) || rewriting.statement_lists.contains(kind) => Form::Statements,
            kind if self.old.file.dialect.precedence.members.contains(kind) => Form::Member,
            kind if rewriting.operations.contains(kind) => Form::Operation,
            _ => Form::Operand,
        }
    }
}
