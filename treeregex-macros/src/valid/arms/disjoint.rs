//! A quick test that no tree matches two patterns, by their numbers of children and the items at their two ends.
//!
//! It may miss that two patterns are disjoint, and never claims it wrongly.

use treeregex_syntax::CharSet;
use treeregex_syntax::form::{Seq, TreePattern};
use treeregex_syntax::lower::prefilter;

/// What every tree has that a `TreePattern::Items` matches.
pub(super) struct Signature<'p> {
    children: std::ops::RangeInclusive<usize>,
    /// Its items from each side inwards, as far as each has a fixed position.
    sides: [Vec<Item<'p>>; 2],
}

#[derive(Clone, Copy)]
enum Side {
    First,
    Last,
}

enum Item<'p> {
    Char(char),
    Class(&'p CharSet),
    Tree,
    /// The other end of the tree.
    End,
}

impl<'p> Signature<'p> {
    /// `None` unless `tree` spells out its items.
    pub fn of(tree: &'p TreePattern) -> Option<Self> {
        let TreePattern::Items(_, items, _) = tree else { return None };
        let prefilter = prefilter(tree);
        let sides = [Side::First, Side::Last].map(|side| {
            let mut fixed = Vec::new();
            if add_fixed(items, side, &mut fixed) {
                fixed.push(Item::End);
            }
            fixed
        });
        Some(Signature { children: prefilter.min_children..=prefilter.max_children, sides })
    }

    pub fn is_disjoint(&self, other: &Signature<'_>) -> bool {
        self.children.end() < other.children.start()
            || other.children.end() < self.children.start()
            || self.sides.iter().zip(&other.sides).any(|(a, b)| a.iter().zip(b).any(|(a, b)| a.is_disjoint(b)))
    }
}

/// Adds the items that `seq` is sure to have at `side`, and tells whether those are all that it takes.
fn add_fixed<'p>(seq: &'p Seq, side: Side, items: &mut Vec<Item<'p>>) -> bool {
    match (seq, side) {
        (Seq::Literal(text, _), Side::First) => items.extend(text.chars().map(Item::Char)),
        (Seq::Literal(text, _), Side::Last) => items.extend(text.chars().rev().map(Item::Char)),
        (Seq::Class(set, _), _) => items.push(Item::Class(set)),
        (Seq::Tree(_), _) => items.push(Item::Tree),
        (Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. }, _) => {}
        (Seq::Capture(_, _, inner), _) => return add_fixed(inner, side, items),
        (Seq::Concat(parts), Side::First) => return parts.iter().all(|part| add_fixed(part, side, items)),
        (Seq::Concat(parts), Side::Last) => return parts.iter().rev().all(|part| add_fixed(part, side, items)),
        (Seq::Repeat(repetition, inner), _) if repetition.min > 0 => {
            add_fixed(inner, side, items);
            return false;
        }
        (Seq::Repeat(..) | Seq::Either(_) | Seq::AnyItem(_) | Seq::Layout(_), _) => return false,
    }
    true
}

impl Item<'_> {
    fn is_disjoint(&self, other: &Item<'_>) -> bool {
        match (self, other) {
            (Item::Char(a), Item::Char(b)) => a != b,
            (Item::Char(c), Item::Class(set)) | (Item::Class(set), Item::Char(c)) => {
                set.ranges().all(|(first, last)| !(first..=last).contains(c))
            }
            (Item::Class(a), Item::Class(b)) => !a.overlaps(b),
            (Item::Tree, Item::Tree) | (Item::End, Item::End) => false,
            _ => true,
        }
    }
}
