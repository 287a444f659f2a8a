//! What goes with a tree that was replaced by nothing.

use treeregex_runtime::support::{Role, UNPARSED, comma_counts, is_space};
use treeregex_runtime::{Item, Node};

use super::output::{BLANKS, LINE_ENDS};
use crate::grammars::Family;

/// An item of a tree, once removals are taken into account.
#[derive(Clone, Copy)]
pub enum Piece<'t> {
    Text(&'t str),
    Tree(Node<'t>),
    /// Only the comments of this tree are left.
    Removed(Node<'t>),
    /// The same, and this stands in for it, because a body cannot be empty.
    Emptied(Node<'t>, &'static str),
}

/// Whether nothing is left of `node` but separators and layout. `root` is the old source's tree.
fn is_void(node: Node<'_>, root: Node<'_>) -> bool {
    let (mut pending, mut has_template) = (vec![node], false);
    while let Some(node) = pending.pop() {
        let is_template = node.kind() == Some(UNPARSED);
        let is_solid = |item| matches!(item, Item::Text(text) if text.chars().any(|c| !is_space(c) && (is_template || !matches!(c, ',' | ';'))));
        if node.__is_from(root) || node.items().any(is_solid) {
            return false;
        }
        has_template |= is_template;
        pending.extend(node.children().filter(|child| !child.is_comment()));
    }
    has_template
}

pub fn is_statement(kind: &str) -> bool {
    ["statement", "block", "_definition", "_declaration", "_item"].iter().any(|end| kind.ends_with(end))
}

/// The items of `parent`, where each that is void has taken one separator with it.
pub fn pieces<'t>(parent: Node<'t>, root: Node<'_>, family: Family) -> Vec<Piece<'t>> {
    let (mut pieces, mut items) = (Vec::new(), parent.items().peekable());
    let (kind, mut members) = (parent.kind().unwrap_or_default(), parent.child_count());
    let has_bodies = (kind.ends_with("_statement") || kind.ends_with("_loop") || Role::of(parent) == Role::Else)
        && Role::of(parent) != Role::Statements;
    while let Some(item) = items.next() {
        let child = match item {
            Item::Tree(child) if is_void(child, root) => child,
            Item::Tree(child) => {
                pieces.push(Piece::Tree(child));
                continue;
            }
            Item::Text(text) => {
                pieces.push(Piece::Text(text));
                continue;
            }
        };
        members -= 1;
        let next = if let Some(&Item::Text(text)) = items.peek() { text.trim_start() } else { "" };
        let old = child.place().map_or("", |place| &place.whole_text()[place.range()]);
        let is_in_header = next.starts_with([')', ';'])
            || matches!(pieces.last(), Some(Piece::Text(text)) if text.trim_end().ends_with(['(', ';']));
        if family == Family::Python && child.kind() == Some("block") {
            pieces.push(Piece::Emptied(child, "pass"));
        } else if family != Family::Python
            && has_bodies
            && !is_in_header
            && (old.ends_with([';', '}']) || child.kind().is_some_and(is_statement))
        {
            pieces.push(Piece::Emptied(child, "{}"));
        } else if next.starts_with(',')
            || (next.starts_with(';') && (Role::of(parent) == Role::Statements || kind.ends_with("_type")))
        {
            items.next();
            let rest = next[1..].trim_start_matches(BLANKS);
            pieces.extend([Piece::Removed(child), Piece::Text(rest)]);
        } else {
            cut_comma(&mut pieces);
            pieces.push(Piece::Removed(child));
        }
    }
    if !comma_counts(parent) {
        keep_tuple(&mut pieces, parent, members);
    }
    pieces
}

/// Removes the comma after the last member, if there is one.
fn cut_comma(pieces: &mut Vec<Piece<'_>>) {
    let is_solid = |piece: &Piece<'_>| match piece {
        Piece::Text(text) => !text.trim_start().is_empty(),
        Piece::Tree(node) => !node.is_comment(),
        _ => false,
    };
    if let Some(at) = pieces.iter().rposition(is_solid)
        && let Piece::Text(text) = pieces[at]
        && let Some(before) = text.trim_end().strip_suffix(',')
    {
        let after = Some(&text[before.len() + 1..]).filter(|after| at + 1 < pieces.len() || after.contains(LINE_ENDS));
        pieces.splice(at..=at, [before, after.unwrap_or_default()].map(Piece::Text));
    }
}

/// Gives the last member that is left of a tuple its comma.
fn keep_tuple(pieces: &mut Vec<Piece<'_>>, parent: Node<'_>, members: usize) {
    let is_tuple = Role::of(parent) == Role::Tuple && parent.kind().is_some_and(|kind| kind.starts_with("tuple"));
    let has_comma = || pieces.iter().any(|piece| matches!(piece, Piece::Text(text) if text.contains(',')));
    if is_tuple
        && members == 1
        && !has_comma()
        && let Some(at) = pieces.iter().position(|piece| matches!(piece, Piece::Tree(_)))
    {
        pieces.insert(at + 1, Piece::Text(","));
    }
}
