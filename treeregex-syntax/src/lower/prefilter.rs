//! The prefilter of a routine: the kinds and the numbers of children that a matching tree can have.

use std::borrow::Cow;

use treeregex_runtime::support::Prefilter;

use crate::form::{CodePart, Seq, TreePattern};

/// What a tree must be like to match. For `Any` and `Items` it is the whole test of the kind.
pub fn prefilter(tree: &TreePattern) -> Prefilter {
    let owned = |kinds: &[String]| kinds.iter().cloned().map(Cow::Owned).collect();
    match tree {
        TreePattern::Any { kinds, comment, .. } => Prefilter { kinds: owned(kinds), comment: *comment, ..any_tree() },
        TreePattern::Items(kinds, items, _) => {
            let (min_children, max_children) = children(items);
            Prefilter { kinds: owned(kinds), comment: true, min_children, max_children }
        }
        TreePattern::Capture(_, inner) => prefilter(inner),
        TreePattern::Either(trees) => trees.iter().map(prefilter).reduce(union).unwrap_or_else(any_tree),
        TreePattern::All(trees) => trees.iter().map(prefilter).fold(any_tree(), intersection),
        TreePattern::Code(code) => {
            let has_subtree = code.parts.iter().any(|part| matches!(part, CodePart::Tree { .. }));
            Prefilter { comment: false, min_children: usize::from(has_subtree), ..any_tree() }
        }
        TreePattern::Context(..) | TreePattern::Reference(..) | TreePattern::Not(_) => any_tree(),
    }
}

pub(super) fn any_tree() -> Prefilter {
    Prefilter { kinds: Vec::new().into(), comment: true, min_children: 0, max_children: usize::MAX }
}

/// It keeps only the first list of kinds, since an empty intersection would read as every kind.
fn intersection(a: Prefilter, b: Prefilter) -> Prefilter {
    Prefilter {
        kinds: if a.kinds.is_empty() { b.kinds } else { a.kinds },
        comment: a.comment && b.comment,
        min_children: a.min_children.max(b.min_children),
        max_children: a.max_children.min(b.max_children),
    }
}

pub(super) fn union(mut a: Prefilter, b: Prefilter) -> Prefilter {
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
