//! Shapes: patterns with no captures and no assertions, which over-approximate a pattern or what a template makes.

use treeregex_syntax::CharSet;
use treeregex_syntax::form::{Part, Repetition, Seq, TreePattern};

/// What a shape calls a tree that the pass already had. No matcher can have this name.
pub const CAPTURED: &str = "$";

pub fn captured_tree() -> Seq {
    Seq::Tree(TreePattern::Reference(CAPTURED.into(), 0..0))
}

pub fn any_tree() -> TreePattern {
    TreePattern::Any { kinds: Vec::new(), comment: true, span: 0..0 }
}

pub fn any_char() -> Seq {
    Seq::Class(CharSet::all(), 0..0)
}

pub fn any_text() -> Seq {
    repeated(any_char())
}

/// What Rust code may give.
pub fn any_items() -> Seq {
    repeated(Seq::AnyItem(0..0))
}

pub fn nothing() -> Seq {
    Seq::Concat(Vec::new())
}

pub fn text(text: &str) -> Seq {
    if text.is_empty() { nothing() } else { Seq::Literal(text.into(), vec![0..0; text.chars().count()]) }
}

pub fn repeated(seq: Seq) -> Seq {
    Seq::Repeat(Repetition { min: 0, max: None, greedy: true }, Box::new(seq))
}

/// A tree of any kind with these items.
pub fn tree_around(items: Seq) -> TreePattern {
    TreePattern::Items(Vec::new(), Box::new(items), 0..0)
}

/// The shape of `seq`, with what `child` gives in place of each tree.
pub fn map_children(seq: &Seq, child: &mut dyn FnMut(&TreePattern) -> Seq) -> Seq {
    match seq {
        Seq::Literal(..) | Seq::Class(..) => seq.clone(),
        Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. } => nothing(),
        Seq::Tree(tree) => child(tree),
        Seq::AnyItem(_) => Seq::Either(vec![any_char(), child(&any_tree())]),
        Seq::Layout(layout) if layout.comments => map_children(&any_items(), child),
        Seq::Layout(_) => any_text(),
        Seq::Concat(parts) => Seq::Concat(parts.iter().map(|part| map_children(part, child)).collect()),
        Seq::Either(parts) => Seq::Either(parts.iter().map(|part| map_children(part, child)).collect()),
        Seq::Repeat(repetition, inner) => Seq::Repeat(*repetition, Box::new(map_children(inner, child))),
        Seq::Capture(_, _, inner) => map_children(inner, child),
    }
}

/// The tree, if it is plain that `seq` is exactly one.
pub fn only_tree(seq: &Seq) -> Option<&TreePattern> {
    match seq {
        Seq::Tree(tree) => Some(tree),
        Seq::Concat(parts) | Seq::Either(parts) if parts.len() == 1 => only_tree(&parts[0]),
        _ => None,
    }
}

pub fn has_children(seq: &Seq) -> bool {
    Part::Seq(seq).descendants().any(|part| matches!(part, Part::Tree(_) | Part::Seq(Seq::AnyItem(_))))
}

/// Whether there may be text outside of its trees.
pub fn has_text(seq: &Seq) -> bool {
    let outside = map_children(seq, &mut |_| nothing());
    Part::Seq(&outside).descendants().any(|part| matches!(part, Part::Seq(Seq::Literal(..) | Seq::Class(..))))
}

/// The trees whose items `part` spells out, outermost first, each with those items.
pub fn spelled_trees(part: Part<'_>) -> impl Iterator<Item = (&TreePattern, &Seq)> {
    part.descendants().filter_map(|part| match part {
        Part::Tree(tree @ TreePattern::Items(_, items, _)) => Some((tree, &**items)),
        _ => None,
    })
}

/// Those of the spelled trees that are in every match of `part`.
pub fn required_trees(part: Part<'_>) -> Vec<&TreePattern> {
    match part {
        Part::Tree(tree @ TreePattern::Items(_, items, _)) => [vec![tree], required_trees(Part::Seq(items))].concat(),
        Part::Tree(TreePattern::Capture(_, tree) | TreePattern::Context(_, tree)) => required_trees(Part::Tree(tree)),
        Part::Seq(Seq::Tree(tree)) => required_trees(Part::Tree(tree)),
        Part::Seq(Seq::Concat(parts)) => parts.iter().map(Part::Seq).flat_map(required_trees).collect(),
        Part::Seq(Seq::Capture(_, _, inner)) => required_trees(Part::Seq(inner)),
        Part::Seq(Seq::Repeat(repetition, inner)) if repetition.min > 0 => required_trees(Part::Seq(inner)),
        _ => Vec::new(),
    }
}
