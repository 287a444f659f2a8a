//! What every match of a pattern has in common, so that most trees can be turned down early.

use std::borrow::Cow;

use treeregex_runtime::support::Prefilter;

use crate::form::{CodePart, Seq, TreePattern};

/// What a tree must be like to match. For `Any` and `Items` it is the whole test of the kind.
pub fn prefilter(tree: &TreePattern) -> Prefilter {
    let of_kinds = |kinds: &[String], comment, (min_children, max_children)| Prefilter {
        kinds: kinds.iter().cloned().map(Cow::Owned).collect(),
        comment,
        min_children,
        max_children,
    };
    let open = of_kinds(&[], true, (0, usize::MAX));
    match tree {
        TreePattern::Any { kinds, comment, .. } => of_kinds(kinds, *comment, (0, usize::MAX)),
        TreePattern::Items(kinds, items, _) => of_kinds(kinds, true, children(items)),
        TreePattern::Capture(_, inner) => prefilter(inner),
        TreePattern::Either(trees) => trees.iter().map(prefilter).reduce(either).unwrap_or(open),
        TreePattern::All(trees) => trees.iter().map(prefilter).fold(open, |a, b| Prefilter {
            kinds: if a.kinds.is_empty() { b.kinds } else { a.kinds },
            comment: a.comment && b.comment,
            min_children: a.min_children.max(b.min_children),
            max_children: a.max_children.min(b.max_children),
        }),
        TreePattern::Code(code) => {
            let has_subtree = code.parts.iter().any(|part| matches!(part, CodePart::Tree { .. }));
            of_kinds(&[], false, (usize::from(has_subtree), usize::MAX))
        }
        TreePattern::Context(..) | TreePattern::Reference(..) | TreePattern::Not(_) => open,
    }
}

pub(super) fn either(mut a: Prefilter, b: Prefilter) -> Prefilter {
    if a.kinds.is_empty() || b.kinds.is_empty() {
        a.kinds.to_mut().clear();
    } else {
        a.kinds.to_mut().extend_from_slice(&b.kinds);
    }
    Prefilter {
        kinds: a.kinds,
        comment: a.comment || b.comment,
        min_children: a.min_children.min(b.min_children),
        max_children: a.max_children.max(b.max_children),
    }
}

/// The fewest and the most trees that `seq` takes.
fn children(seq: &Seq) -> (usize, usize) {
    match seq {
        Seq::Tree(_) => (1, 1),
        Seq::AnyItem(_) => (0, 1),
        Seq::Layout(layout) if layout.comments => (0, usize::MAX),
        Seq::Literal(..) | Seq::Class(..) | Seq::Assert(..) | Seq::Break(_) | Seq::Layout(_) | Seq::Ahead { .. } => {
            (0, 0)
        }
        Seq::Capture(_, _, inner) => children(inner),
        Seq::Concat(parts) => parts.iter().map(children).fold((0, 0), |a, b| (a.0 + b.0, a.1.saturating_add(b.1))),
        Seq::Either(parts) => parts.iter().map(children).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0, 0)),
        Seq::Repeat(repetition, inner) => {
            let (min, max) = children(inner);
            (min * repetition.min as usize, max.saturating_mul(repetition.max.map_or(usize::MAX, |max| max as usize)))
        }
    }
}
