//! Patterns of S-expressions without their layout, which the solver explores several times as fast.
//!
//! Call a tree *list-like* if its first item past layout is an opening bracket, a child or the end. Take the layout out
//! of every list-like tree, at any depth. A pattern of a list matches a tree just if it matches that smaller tree without
//! its own layout, and captures the same children. Every other pattern must refuse all list-like trees. So both sets of
//! patterns give the same answers, and an example of the one is an example of the other.

use treeregex_syntax::CharSet;
use treeregex_syntax::form::{Layout, Part, Seq, TreePattern};
use treeregex_syntax::lower::prefilter;

use super::first::FirstSet;

/// All of `trees` without the layout of their lists. `None` if there is no list, or if that could change an answer.
pub(super) fn unspaced<'p>(trees: impl Iterator<Item = &'p TreePattern> + Clone) -> Option<Vec<TreePattern>> {
    let mut has_list = false;
    for part in trees.clone().flat_map(|tree| Part::Tree(tree).descendants()) {
        match part {
            Part::Tree(TreePattern::Items(_, items, _)) if is_list(items) => has_list = true,
            Part::Tree(TreePattern::Items(_, items, _)) if may_be_list_like(items) => return None,
            Part::Tree(TreePattern::Context(..) | TreePattern::Code(_)) => return None,
            _ => {}
        }
    }
    let strip = |tree: &mut TreePattern| {
        if let TreePattern::Items(_, items, _) = tree
            && is_list(items)
        {
            remove_layout(items);
        }
    };
    let mut trees: Vec<_> = has_list.then(|| trees.cloned().collect())?;
    trees.iter_mut().for_each(|tree| tree.change_all(strip, |_| {}));
    Some(trees)
}

fn openers() -> CharSet {
    CharSet::new([('(', '('), ('[', '[')])
}

fn may_be_list_like(items: &Seq) -> bool {
    let first = FirstSet::of(items, &FirstSet::end());
    first.tree || first.end || first.chars.overlaps(&openers()) || first.takes_space()
}

/// Whether it matches only list-like trees, and takes any layout before and after each item.
fn is_list(items: &Seq) -> bool {
    is_spaced(items, false) == Some(true) && FirstSet::of(items, &FirstSet::end()).chars.union(&openers()) == openers()
}

/// Whether `seq` ends with layout. `None` if it takes an item with no layout before, or one that could be layout.
fn is_spaced(seq: &Seq, after_layout: bool) -> Option<bool> {
    match seq {
        Seq::Layout(Layout { comments: true, written: None, .. }) => Some(true),
        Seq::Class(set, _) => (after_layout && !set.overlaps(&CharSet::space())).then_some(false),
        Seq::Tree(child) => (after_layout && !prefilter(child).comment).then_some(false),
        Seq::Capture(_, _, inner) => is_spaced(inner, after_layout),
        Seq::Concat(parts) => parts.iter().try_fold(after_layout, |after_layout, part| is_spaced(part, after_layout)),
        Seq::Either(parts) => parts.iter().try_fold(true, |all, part| Some(is_spaced(part, after_layout)? && all)),
        Seq::Repeat(_, inner) => is_spaced(inner, after_layout).filter(|&ends| ends && after_layout),
        _ => None,
    }
}

fn remove_layout(seq: &mut Seq) {
    match seq {
        Seq::Layout(_) => *seq = Seq::Concat(Vec::new()),
        Seq::Concat(parts) | Seq::Either(parts) => parts.iter_mut().for_each(remove_layout),
        Seq::Repeat(_, inner) | Seq::Capture(_, _, inner) => remove_layout(inner),
        _ => {}
    }
}
