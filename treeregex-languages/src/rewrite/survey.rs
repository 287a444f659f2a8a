//! Where a tree differs from the source, and which parts of the source cannot matter to those changes.

use std::ops::Range;

use treeregex_runtime::support::{KindRole, UNPARSED};
use treeregex_runtime::{Item, Node};
use treeregex_syntax::dialect::{Site, Structure};

use super::original::Original;

/// A tree of fewer bytes is not worth abridging.
const SMALL_TREE: usize = 128;

/// The outermost matches in order, if code templates have made every change.
pub fn matches(old: &Original<'_>, tree: Node<'_>) -> Option<Vec<Range<usize>>> {
    let mut matches = Vec::new();
    let mut pending = vec![(tree, false)];
    while let Some((node, is_in_match)) = pending.pop() {
        let is_match = node.kind() == Some(UNPARSED);
        if is_match && !is_in_match {
            matches.push(old.range(node)?);
        } else if !(is_match || (is_in_match && node.kind().is_none()) || has_only_new_children(old, node)) {
            return None;
        }
        pending
            .extend(node.children().filter(|&child| !old.holds(child)).map(|child| (child, is_in_match || is_match)));
    }
    matches.sort_by_key(|range| range.start);
    Some(matches)
}

/// Whether `node` has the own text of the tree in its place, with one child for each of that tree's.
fn has_only_new_children(old: &Original<'_>, node: Node<'_>) -> bool {
    old.range(node).is_some_and(|range| {
        let end = node.items().try_fold(range.start, |at, item| match item {
            Item::Text(text) => old.text[at..].starts_with(text).then_some(at + text.len()),
            Item::Tree(child) => old.range(child).filter(|child| child.start == at).map(|child| child.end),
        });
        end == Some(range.end)
    })
}

/// The runs of statements or members that are not beside one with a match, in order.
/// Each goes up to the start of the next tree, so the text without them is still a file.
pub fn cuts(old: &Original<'_>, matches: &[Range<usize>]) -> Vec<Range<usize>> {
    let first_match_in = |site: Site<'_>| {
        let next = matches.get(matches.partition_point(|found| found.end <= site.range().start));
        next.filter(|found| found.start < site.range().end)
    };
    let is_data = old.rewriting.structure == Structure::Data;
    let mut cuts = Vec::<Range<usize>>::new();
    let mut pending = vec![old.file.outline.site(0)];
    while let Some(parent) = pending.pop() {
        let range = parent.range();
        let is_matched =
            first_match_in(parent).is_some_and(|found| found.start <= range.start && range.end <= found.end);
        if is_matched || range.len() < SMALL_TREE {
            continue;
        }
        let is_list =
            old.file.role(parent) == Some(KindRole::Statements) || (is_data && parent.text().starts_with(['[', '{']));
        let mut was_changed = false;
        for child in parent.children() {
            let is_changed = first_match_in(child).is_some();
            let is_member = is_list && (is_data || old.rewriting.statements.contains(child.kind()));
            match child
                .next_sibling()
                .filter(|&next| is_member && !was_changed && !is_changed && first_match_in(next).is_none())
            {
                Some(next) => match cuts.last_mut().filter(|last| last.end == child.range().start) {
                    Some(last) => last.end = next.range().start,
                    None => cuts.push(child.range().start..next.range().start),
                },
                None => pending.push(child),
            }
            was_changed = is_changed;
        }
    }
    cuts.sort_by_key(|cut| cut.start);
    cuts
}
