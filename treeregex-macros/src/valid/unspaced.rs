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

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use treeregex_runtime::support::Cache;
    use treeregex_runtime::{Item, Node, Tree};
    use treeregex_syntax::{Mode, Notation, Pattern};

    use crate::valid::linked::{Linked, holder};

    const LISTS: &[&str] =
        &["()", "(a %x)", "(%*x)", "(a %*_ %x)", "(%*([%x %_]%) b)", "%x %*_", "%*x", "('%x b)", "(#(%x))"];
    /// Those that can take a list-like tree must keep the layout in all patterns.
    const OTHERS: &[&str] =
        &["(%a%)", "(%[ab]+%)", "(%a(?:@x)*%)", r"(%\(\)%)", "(% ?%)", "(%@x @%)", r"(?L)(%\( a \)%)"];
    const TEXTS: &[&str] = &["", "", "", " ", "\n ", r"(%\k{comment};%)", "a", "'"];

    fn random(rng: &mut Rng, depth: usize) -> String {
        if depth == 0 || rng.u8(..4) == 0 {
            return rng.choice(["(%a%)", "(%a%)", "(%b%)", "(%'(%a%)%)", "(%#( (%a%))%)", "(% %)"]).unwrap().into();
        }
        let (open, close) = rng.choice([("[", ")"), ("[", "]"), ("[", "]"), ("", ""), ("[", "")]).unwrap();
        let children: Vec<_> = (0..rng.u8(..3)).map(|_| random(rng, depth - 1)).collect();
        let items = [open].into_iter().chain(children.iter().map(String::as_str)).chain([close, ""]);
        let kind = rng.choice(["", "", "", "", r"\k{k!}", r"\k{comment}"]).unwrap();
        let junk = if rng.u8(..8) == 0 { 0 } else { 2 };
        let items: String = items.flat_map(|item| [TEXTS[rng.usize(..TEXTS.len() - junk)], item]).collect();
        format!("(%{kind}{items}%)")
    }

    /// Serialized, with no layout in its list-like trees.
    fn stripped(node: Node<'_>) -> String {
        let has_layout = !node.is_comment() && !node.is_verbatim();
        let is_layout = |item: &Item<'_>| match item {
            Item::Text(text) => text.trim().is_empty(),
            Item::Tree(child) => child.is_comment(),
        };
        let first = node.items().find(|item| !is_layout(item));
        let strips = has_layout && !matches!(first, Some(Item::Text(text)) if !text.trim().starts_with(['(', '[']));
        let items = node.items().filter(|item| !(strips && is_layout(item))).map(|item| match item {
            Item::Text(text) if strips => text.split_whitespace().collect(),
            Item::Text(text) => text.into(),
            Item::Tree(child) => stripped(child),
        });
        let mark = if node.is_verbatim() { "!" } else { "" };
        let kind = node.kind().map_or(String::new(), |kind| format!(r"\k{{{kind}{mark}}}"));
        format!("(%{kind}{}%)", items.collect::<String>())
    }

    #[test]
    fn a_tree_without_its_layout_gives_the_same_answers() {
        let rng = &mut Rng::with_seed(1);
        let mut matches = 0;
        for (list, other) in LISTS.iter().flat_map(|list| OTHERS.iter().map(move |other| (list, other))) {
            let parse =
                |source, notation, mode| Pattern::parse(source, notation, mode, &Default::default()).unwrap().tree;
            let trees = vec![parse(list, Notation::Code, Mode::Sexp), parse(other, Notation::Tree, Mode::Exact)];
            if super::unspaced(trees.iter()).is_none() {
                continue;
            }
            let patterns = holder(trees);
            let linked = [Linked::new([&patterns], &[]), Linked::simplified(&patterns, &[], &[])];
            for _ in 0..300 {
                let tree: Tree = random(rng, 2).parse().unwrap();
                let trees = [tree.clone(), stripped(tree.node()).parse().unwrap()];
                let [whole, simplified] = [0, 1].map(|side| {
                    let (linked, node) = (&linked[side], trees[side].node());
                    [0, 1].map(|variant| {
                        Cache::unlimited(node)
                            .test(&linked.program, linked.routine(&patterns, Some(variant)), node)
                            .unwrap()
                    })
                });
                assert_eq!(whole, simplified, "{list} and {other} on {tree}");
                matches += usize::from(whole[0] && trees[0] != trees[1]);
            }
        }
        assert!(matches > 300, "{matches}");
    }
}
