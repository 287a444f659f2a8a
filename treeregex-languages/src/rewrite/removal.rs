//! Deletion: what goes with a tree that was replaced by nothing.

use treeregex_runtime::support::{KindRole, UNPARSED, is_space};
use treeregex_runtime::{Item, Node};
use treeregex_syntax::dialect::Structure;

use super::output::{BLANKS, LINE_ENDS};
use crate::source::Source;

/// An item of a tree, once removals are taken into account.
#[derive(Clone, Copy)]
pub enum KeptItem<'t> {
    Text(&'t str),
    Tree(Node<'t>),
    /// Only the comments of this tree are left.
    Removed(Node<'t>),
    /// The same, and `filler` stands in for it, because a body cannot be empty.
    Emptied {
        body: Node<'t>,
        filler: &'static str,
    },
}

/// Whether nothing is left of `node` but separators and layout. `root` is the old source's tree.
fn is_deleted(node: Node<'_>, root: Node<'_>) -> bool {
    let mut pending = vec![node];
    let mut has_template = false;
    while let Some(node) = pending.pop() {
        let is_template = node.kind() == Some(UNPARSED);
        let is_token = |c| !is_space(c) && (is_template || !matches!(c, ',' | ';'));
        let has_token = |item| matches!(item, Item::Text(text) if text.contains(is_token));
        if node.__is_from(root) || node.items().any(has_token) {
            return false;
        }
        has_template |= is_template;
        pending.extend(node.children().filter(|child| !child.is_comment()));
    }
    has_template
}

/// The items of `parent`, where each that is deleted has taken one separator with it.
pub fn kept_items<'t>(parent: Node<'t>, old: &Source) -> Vec<KeptItem<'t>> {
    let rewriting = &old.language.dialect.rewriting;
    let role = old.language.roles.role(parent);
    let kind = parent.kind().unwrap_or_default();
    let mut members = parent.child_count();
    let mut items = parent.items().peekable();
    let mut kept = Vec::new();
    while let Some(item) = items.next() {
        let child = match item {
            Item::Tree(child) if is_deleted(child, old.tree.node()) => child,
            Item::Tree(child) => {
                kept.push(KeptItem::Tree(child));
                continue;
            }
            Item::Text(text) => {
                kept.push(KeptItem::Text(text));
                continue;
            }
        };
        members -= 1;
        let next = if let Some(&Item::Text(text)) = items.peek() { text.trim_start() } else { "" };
        let old_text = child.place().map_or("", |place| &place.whole_text()[place.range()]);
        let is_in_header = next.starts_with([')', ';'])
            || matches!(kept.last(), Some(KeptItem::Text(text)) if text.trim_end().ends_with(['(', ';']));
        let is_body = match rewriting.structure {
            Structure::Indented { blocks, .. } => child.kind().is_some_and(|kind| blocks.contains(kind)),
            Structure::Delimited | Structure::Data => {
                (rewriting.body_holders.contains(kind) || role == Some(KindRole::Else))
                    && role != Some(KindRole::Statements)
                    && !is_in_header
                    && (old_text.ends_with([';', '}'])
                        || child.kind().is_some_and(|kind| rewriting.statements.contains(kind)))
            }
        };
        if is_body && let Some(filler) = rewriting.empty_body {
            kept.push(KeptItem::Emptied { body: child, filler });
        } else if next.starts_with(',')
            || (next.starts_with(';')
                && (role == Some(KindRole::Statements) || rewriting.semicolon_lists.contains(kind)))
        {
            items.next();
            let rest = next[1..].trim_start_matches(BLANKS);
            kept.extend([KeptItem::Removed(child), KeptItem::Text(rest)]);
        } else {
            cut_comma(&mut kept);
            kept.push(KeptItem::Removed(child));
        }
    }
    if role == Some(KindRole::Tuple) && members == 1 && !old.language.roles.comma_counts(parent) {
        keep_tuple(&mut kept);
    }
    kept
}

/// Removes the comma after the last member, if there is one.
fn cut_comma(kept: &mut Vec<KeptItem<'_>>) {
    let has_token = |item: &KeptItem<'_>| match item {
        KeptItem::Text(text) => !text.trim_start().is_empty(),
        KeptItem::Tree(node) => !node.is_comment(),
        _ => false,
    };
    if let Some(at) = kept.iter().rposition(has_token)
        && let KeptItem::Text(text) = kept[at]
        && let Some(before) = text.trim_end().strip_suffix(',')
    {
        let after = Some(&text[before.len() + 1..]).filter(|after| at + 1 < kept.len() || after.contains(LINE_ENDS));
        kept.splice(at..=at, [before, after.unwrap_or_default()].map(KeptItem::Text));
    }
}

/// Gives the last member that is left of a tuple its comma.
fn keep_tuple(kept: &mut Vec<KeptItem<'_>>) {
    let has_comma = kept.iter().any(|item| matches!(item, KeptItem::Text(text) if text.contains(',')));
    if !has_comma && let Some(at) = kept.iter().position(|item| matches!(item, KeptItem::Tree(_))) {
        kept.insert(at + 1, KeptItem::Text(","));
    }
}
