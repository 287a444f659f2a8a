//! A rough picture of a pattern's text, by which an error picks the variants that a tree comes closest to.

use treeregex_runtime::support::{Variant, is_space};

use crate::form::{CodePart, Seq, TreePattern};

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

/// The atom that a list of the `sexp` dialect starts with, if it is always the same.
pub fn keyword(tree: &TreePattern) -> Option<&str> {
    let TreePattern::Items(_, items, _) = tree.allowing_comments().unwrap_or(tree) else { return None };
    let Seq::Concat(parts) = &**items else { return None };
    let first = parts.iter().find(|part| !matches!(part, Seq::Layout(_) | Seq::Class(..) | Seq::Literal(..)))?;
    let Seq::Tree(first) = first else { return None };
    let TreePattern::Items(_, atom, _) = first.allowing_comments()? else { return None };
    if let Seq::Literal(text, _) = &**atom { Some(text) } else { None }
}
