//! Changes to the checked form of a pattern.

use treeregex_runtime::support::{CaptureSite, Slot};
use treeregex_syntax::form::{Part, Seq, TreePattern};

use crate::valid::linked::declared;
use crate::valid::matcher::Matcher;

pub(super) fn any_tree() -> TreePattern {
    TreePattern::Any { kinds: Vec::new(), comment: true, span: 0..0 }
}

pub(super) fn reference(matcher: &Matcher) -> TreePattern {
    TreePattern::Reference(matcher.title.clone(), 0..0)
}

pub(super) fn site(slot: usize) -> CaptureSite {
    CaptureSite { slot: Slot::new(slot), comparison: None }
}

pub(super) fn references(tree: &TreePattern) -> impl Iterator<Item = &str> {
    Part::Tree(tree).descendants().filter_map(|part| match part {
        Part::Tree(TreePattern::Reference(name, _)) => Some(name.as_str()),
        _ => None,
    })
}

/// Whether the solver can read it: it has no repeated name and no code.
pub(super) fn is_regular(tree: &TreePattern) -> bool {
    let has_code = Part::Tree(tree).descendants().any(|part| matches!(part, Part::Tree(TreePattern::Code(_))));
    !has_code && !Part::Tree(tree).has_backreference()
}

/// What any variant of a regular matcher matches, with no captures.
pub(super) fn inlined(matcher: &Matcher) -> TreePattern {
    let mut trees: Vec<_> = matcher.variants.iter().map(|variant| without_captures(&variant.pattern.tree)).collect();
    if trees.len() == 1 { trees.remove(0) } else { TreePattern::Either(trees) }
}

/// For a regular pattern, it matches the same trees.
pub(super) fn without_captures(tree: &TreePattern) -> TreePattern {
    let in_tree = |tree: &mut TreePattern| match tree {
        TreePattern::Capture(_, inner) => *tree = std::mem::replace(inner, any_tree()),
        TreePattern::Context(slot, _) => *slot = None,
        _ => {}
    };
    let in_seq = |seq: &mut Seq| {
        if let Seq::Capture(_, _, inner) = seq {
            *seq = std::mem::replace(inner, Seq::Concat(Vec::new()));
        }
    };
    let mut tree = tree.clone();
    tree.change_all(in_tree, in_seq);
    tree
}

/// A regular pattern that matches at least what `tree` does, and then captures at least the same trees.
///
/// There is one if each child has a fixed position, so that comparing names cannot move a capture.
pub(super) fn without_comparisons(tree: &TreePattern) -> Option<TreePattern> {
    let takes_children =
        |seq| Part::Seq(seq).descendants().any(|part| matches!(part, Part::Seq(Seq::Tree(_) | Seq::AnyItem(_))));
    let moves_children = |part| match part {
        Part::Tree(tree) => !matches!(
            tree,
            TreePattern::Any { .. } | TreePattern::Items(..) | TreePattern::Reference(..) | TreePattern::Capture(..)
        ),
        Part::Seq(seq @ (Seq::Repeat(..) | Seq::Either(_))) => takes_children(seq),
        Part::Seq(Seq::Layout(layout)) => layout.comments,
        Part::Seq(seq) => matches!(seq, Seq::AnyItem(_) | Seq::Ahead { .. }),
        Part::Code(_) => true,
    };
    if Part::Tree(tree).descendants().any(moves_children) {
        return None;
    }
    let in_tree = |tree: &mut TreePattern| {
        if let TreePattern::Capture(site, _) = tree {
            site.comparison = None;
        }
    };
    let in_seq = |seq: &mut Seq| {
        if let Seq::Capture(site, ..) = seq {
            site.comparison = None;
        }
    };
    let mut tree = tree.clone();
    tree.change_all(in_tree, in_seq);
    Some(tree)
}

/// The references that a match goes through, in order: those outside negations, look-aheads and contexts.
///
/// With any of them made wider, the pattern has the matches that it had, in the same order, and perhaps more.
pub(super) fn positive_references(tree: &mut TreePattern) -> Vec<&mut TreePattern> {
    fn in_seq(seq: &mut Seq) -> Vec<&mut TreePattern> {
        match seq {
            Seq::Tree(tree) => positive_references(tree),
            Seq::Concat(parts) | Seq::Either(parts) => parts.iter_mut().flat_map(in_seq).collect(),
            Seq::Repeat(_, inner) | Seq::Capture(_, _, inner) => in_seq(inner),
            _ => Vec::new(),
        }
    }

    match tree {
        TreePattern::Reference(..) => vec![tree],
        TreePattern::Items(_, items, _) => in_seq(items),
        TreePattern::Either(trees) | TreePattern::All(trees) => {
            trees.iter_mut().flat_map(positive_references).collect()
        }
        TreePattern::Capture(_, inner) => positive_references(inner),
        _ => Vec::new(),
    }
}

/// Puts the patterns of a regular matcher in place of each reference to it that tests the tree itself.
pub(super) fn inline_at_root(tree: &mut TreePattern, call: &[Matcher]) {
    match tree {
        TreePattern::Reference(name, _) => {
            *tree = inlined(declared(call, name).expect("every reference has been resolved"));
            inline_at_root(tree, call);
        }
        TreePattern::Either(trees) | TreePattern::All(trees) => {
            trees.iter_mut().for_each(|tree| inline_at_root(tree, call))
        }
        TreePattern::Capture(_, inner) => inline_at_root(inner, call),
        _ => {}
    }
}

/// Whether a tree that it matches, or does not, stays so whatever its children become.
pub(super) fn ignores_children(tree: &TreePattern) -> bool {
    match tree {
        TreePattern::Any { .. } => true,
        TreePattern::Capture(_, inner) | TreePattern::Not(inner) => ignores_children(inner),
        TreePattern::Either(trees) | TreePattern::All(trees) => trees.iter().all(ignores_children),
        TreePattern::Items(_, items, _) => Part::Seq(items).descendants().all(|part| match part {
            Part::Tree(TreePattern::Any { kinds, comment, .. }) => kinds.is_empty() && *comment,
            Part::Tree(child) => matches!(child, TreePattern::Capture(..)),
            Part::Seq(Seq::Layout(layout)) => !layout.comments,
            Part::Seq(_) | Part::Code(_) => true,
        }),
        TreePattern::Context(..) | TreePattern::Reference(..) | TreePattern::Code(_) => false,
    }
}
