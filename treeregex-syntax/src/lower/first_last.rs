//! FIRST and LAST sets: the ASCII characters with which a matching tree can start and end, for the dispatch index.

use treeregex_runtime::support::FirstLast;

use crate::chars::CharSet;
use crate::form::{Seq, TreePattern};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    /// The first character of the tree's own text, past any children.
    First,
    /// The last item. A tree there can end with anything.
    Last,
}

pub(super) fn first_last(tree: &TreePattern) -> FirstLast {
    FirstLast { first: of_tree(tree, Side::First), last: of_tree(tree, Side::Last) }
}

fn of_tree(tree: &TreePattern, side: Side) -> u128 {
    match tree {
        TreePattern::Capture(_, inner) => of_tree(inner, side),
        TreePattern::All(trees) => trees.iter().fold(u128::MAX, |all, tree| all & of_tree(tree, side)),
        TreePattern::Either(trees) => trees.iter().fold(0, |any, tree| any | of_tree(tree, side)),
        TreePattern::Items(_, items, _) => of_items(items, side, 0),
        _ => u128::MAX,
    }
}

/// `beyond` is what stands at that side if `seq` puts nothing there.
fn of_items(seq: &Seq, side: Side, beyond: u128) -> u128 {
    let tree = if side == Side::First { beyond } else { u128::MAX };
    match seq {
        Seq::Literal(text, _) => {
            let edge = if side == Side::First { text.chars().next() } else { text.chars().next_back() };
            edge.map_or(beyond, |c| if c.is_ascii() { 1 << u32::from(c) } else { 0 })
        }
        Seq::Class(set, _) => set.ascii(),
        Seq::AnyItem(_) => u128::MAX,
        Seq::Tree(_) => tree,
        Seq::Layout(layout) => CharSet::space().ascii() | if layout.comments { tree } else { beyond },
        Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. } => beyond,
        Seq::Capture(_, _, inner) => of_items(inner, side, beyond),
        Seq::Either(parts) => parts.iter().fold(0, |any, part| any | of_items(part, side, beyond)),
        Seq::Repeat(repetition, inner) => of_items(inner, side, beyond) | if repetition.min == 0 { beyond } else { 0 },
        Seq::Concat(parts) if side == Side::First => {
            parts.iter().rfold(beyond, |beyond, part| of_items(part, side, beyond))
        }
        Seq::Concat(parts) => parts.iter().fold(beyond, |beyond, part| of_items(part, side, beyond)),
    }
}
