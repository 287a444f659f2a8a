//! How the text of every matching tree starts, for the index of a pass or enum, and a sketch of it, for errors.

use treeregex_runtime::support::{TextPrefix, Variant, is_space};

use crate::form::{CodePart, Seq, TreePattern};

/// How far down the first children prefixes are followed.
const DEPTHS: usize = 3;
/// The most prefixes of one tree, and the most characters in each.
const MOST: usize = 16;

/// A start of the own text, and whether more can be added to it.
type Start = (String, bool);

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
        TreePattern::Items(_, items, _) if depth > 0 => texts(first_child(items).err()??, depth - 1),
        TreePattern::Items(_, items, _) => {
            starts(items).into_iter().map(|(text, _)| Some(text).filter(|text| !text.is_empty())).collect()
        }
        _ => None,
    }
}

/// Stops at the first part that can take a tree, with its pattern if it always does.
fn first_child(seq: &Seq) -> Result<(), Option<&TreePattern>> {
    match seq {
        Seq::Tree(tree) => Err(Some(tree)),
        Seq::AnyItem(_) => Err(None),
        Seq::Capture(_, _, inner) => first_child(inner),
        Seq::Concat(parts) => parts.iter().try_for_each(first_child),
        Seq::Either(parts) => parts.iter().try_for_each(first_child).map_err(|_| None),
        Seq::Repeat(_, inner) => first_child(inner).map_err(|_| None),
        _ => Ok(()),
    }
}

fn starts(seq: &Seq) -> Vec<Start> {
    let unknown = || vec![(String::new(), false)];
    let mut found = match seq {
        Seq::Literal(text, _) => {
            let solid = || text.chars().filter(|&c| !is_space(c));
            let start: String = solid().take_while(char::is_ascii).take(MOST).collect();
            vec![(start.clone(), solid().nth(start.len()).is_none())]
        }
        Seq::Class(set, _) => {
            let chars = set.ranges().flat_map(|(first, last)| first..=last).take(MOST + 1);
            chars.flat_map(|c| starts(&Seq::Literal(c.into(), Vec::new()))).collect()
        }
        Seq::AnyItem(_) => unknown(),
        Seq::Tree(_) | Seq::Layout(_) | Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. } => {
            vec![(String::new(), true)]
        }
        Seq::Capture(_, _, inner) => starts(inner),
        Seq::Either(parts) => parts.iter().flat_map(starts).collect(),
        Seq::Repeat(repetition, inner) => {
            let once = starts(inner);
            let is_whole = repetition.max == Some(1) || once.iter().all(|(text, _)| text.is_empty());
            let none = (repetition.min == 0).then(|| (String::new(), true));
            once.into_iter().map(|(text, open)| (text, open && is_whole)).chain(none).collect()
        }
        Seq::Concat(parts) => {
            parts.iter().fold(vec![(String::new(), true)], |before, part| joined(before, &starts(part)))
        }
    };
    if found.len() > MOST {
        return unknown();
    }
    found.sort();
    found.dedup();
    found
}

fn joined(before: Vec<Start>, after: &[Start]) -> Vec<Start> {
    let fits = before.len() * after.len() <= MOST;
    let extend = |(text, open): Start| match open && fits && text.len() < MOST {
        true => after.iter().map(|(more, open)| (format!("{text}{more}"), *open)).collect(),
        false => vec![(text, false)],
    };
    before.into_iter().flat_map(extend).collect()
}

pub(super) fn sketch(tree: &TreePattern) -> String {
    fn of_items(seq: &Seq) -> String {
        match seq {
            Seq::Literal(text, _) => text.replace(is_space, ""),
            Seq::Class(set, _) => set.ranges().map(|(first, _)| first).filter(char::is_ascii_graphic).take(1).collect(),
            Seq::Tree(_) | Seq::AnyItem(_) => "@".into(),
            Seq::Capture(_, _, inner) | Seq::Repeat(_, inner) => of_items(inner),
            Seq::Concat(parts) => parts.iter().map(of_items).collect(),
            Seq::Either(parts) => parts.iter().take(1).map(of_items).collect(),
            Seq::Layout(_) | Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. } => String::new(),
        }
    }
    match tree {
        TreePattern::Items(_, items, _) => of_items(items).chars().take(Variant::SKETCH).collect(),
        TreePattern::Code(code) => {
            let parts = code.parts.iter().map(|part| if let CodePart::Token(token) = part { &token.text } else { "@" });
            parts.flat_map(str::chars).take(Variant::SKETCH).collect()
        }
        TreePattern::Capture(_, inner) => sketch(inner),
        TreePattern::Either(trees) | TreePattern::All(trees) => trees.last().map(sketch).unwrap_or_default(),
        _ => String::new(),
    }
}
