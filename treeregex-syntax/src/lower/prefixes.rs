//! Literal prefix extraction, for the dispatch index of a pass or enum.
//!
//! It reads the text of a tree without white space and without its children, and then that of its first child, and so on.
//! As in `regex-syntax`, a literal is *exact* if it is all that its part matches, and only then can it be extended.

use std::ops::ControlFlow::{self, Break, Continue};

use treeregex_runtime::support::{TextPrefix, is_space};

use crate::form::{Seq, TreePattern};

/// How far down the first children prefixes are followed.
const DEPTHS: usize = 3;
/// The most prefixes of one tree.
const MAX_PREFIXES: usize = 16;
/// The length at which a prefix is not extended.
const MAX_LENGTH: usize = 16;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Literal {
    text: String,
    is_exact: bool,
}

impl Literal {
    /// Of a part that takes no text.
    const EMPTY: Literal = Literal { text: String::new(), is_exact: true };
    /// Of a part that can start with anything.
    const UNKNOWN: Literal = Literal { text: String::new(), is_exact: false };
}

pub(super) fn prefixes(tree: &TreePattern) -> Vec<TextPrefix> {
    let at = |depth| texts(tree, depth).into_iter().flatten().map(move |text| TextPrefix { depth, text: text.into() });
    let mut prefixes: Vec<_> = (0..DEPTHS).flat_map(at).collect();
    prefixes.sort();
    prefixes.dedup();
    prefixes
}

/// `None` if the tree at `depth` can start with anything.
fn texts(tree: &TreePattern, depth: usize) -> Option<Vec<String>> {
    match tree {
        TreePattern::Capture(_, inner) => texts(inner, depth),
        TreePattern::All(trees) => trees.iter().find_map(|tree| texts(tree, depth)),
        TreePattern::Either(trees) => {
            Some(trees.iter().map(|tree| texts(tree, depth)).collect::<Option<Vec<_>>>()?.concat())
        }
        TreePattern::Items(_, items, _) if depth > 0 => texts(first_child(items).break_value()??, depth - 1),
        TreePattern::Items(_, items, _) => {
            literals(items).into_iter().map(|literal| Some(literal.text).filter(|text| !text.is_empty())).collect()
        }
        _ => None,
    }
}

/// Breaks at the first part that can take a tree, with its pattern if it always does.
fn first_child(seq: &Seq) -> ControlFlow<Option<&TreePattern>> {
    match seq {
        Seq::Tree(tree) => Break(Some(tree)),
        Seq::AnyItem(_) => Break(None),
        Seq::Capture(_, _, inner) => first_child(inner),
        Seq::Concat(parts) => parts.iter().try_for_each(first_child),
        Seq::Either(parts) => parts.iter().try_for_each(first_child).map_break(|_| None),
        Seq::Repeat(_, inner) => first_child(inner).map_break(|_| None),
        _ => Continue(()),
    }
}

/// Every match of `seq` starts with one of these.
fn literals(seq: &Seq) -> Vec<Literal> {
    let mut found = match seq {
        Seq::Literal(text, _) => {
            let solid = || text.chars().filter(|&c| !is_space(c));
            let text: String = solid().take_while(char::is_ascii).take(MAX_LENGTH).collect();
            vec![Literal { is_exact: solid().nth(text.len()).is_none(), text }]
        }
        Seq::Class(set, _) => {
            let chars = set.ranges().flat_map(|(first, last)| first..=last).take(MAX_PREFIXES + 1);
            chars.flat_map(|c| literals(&Seq::Literal(c.into(), Vec::new()))).collect()
        }
        Seq::AnyItem(_) => vec![Literal::UNKNOWN],
        Seq::Tree(_) | Seq::Layout(_) | Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. } => vec![Literal::EMPTY],
        Seq::Capture(_, _, inner) => literals(inner),
        Seq::Either(parts) => parts.iter().flat_map(literals).collect(),
        Seq::Repeat(repetition, inner) => {
            let once = literals(inner);
            let is_whole = repetition.max == Some(1) || once.iter().all(|literal| literal.text.is_empty());
            let rounds = once.into_iter().map(|literal| Literal { is_exact: literal.is_exact && is_whole, ..literal });
            rounds.chain((repetition.min == 0).then_some(Literal::EMPTY)).collect()
        }
        Seq::Concat(parts) => parts.iter().fold(vec![Literal::EMPTY], |before, part| cross(before, &literals(part))),
    };
    if found.len() > MAX_PREFIXES {
        return vec![Literal::UNKNOWN];
    }
    found.sort();
    found.dedup();
    found
}

/// The cross product, as far as the limits allow.
fn cross(before: Vec<Literal>, after: &[Literal]) -> Vec<Literal> {
    let fits = before.len() * after.len() <= MAX_PREFIXES;
    let extend = |Literal { text, is_exact }| match is_exact && fits && text.len() < MAX_LENGTH {
        true => after.iter().map(|more| Literal { text: format!("{text}{}", more.text), ..*more }).collect(),
        false => vec![Literal { text, is_exact: false }],
    };
    before.into_iter().flat_map(extend).collect()
}
