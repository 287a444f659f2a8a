//! The text that every match of a pattern holds, so that other files and subtrees can be passed over.

use crate::dialect::is_name_char;
use crate::form::{CodePart, Seq, TreePattern};

/// Characters that stand together in the text of every matching tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Required<'p> {
    /// They are never empty.
    pub text: &'p str,
    /// Whether they are a whole word, and not part of a longer one.
    pub is_word: bool,
}

/// All that is known to be required.
pub fn required(tree: &TreePattern) -> Vec<Required<'_>> {
    match tree {
        TreePattern::Items(_, items) => required_by(items),
        TreePattern::Capture(_, inner) | TreePattern::Context(_, inner) => required(inner),
        TreePattern::Either(trees) => common(trees.iter().map(required)),
        TreePattern::All(trees) => trees.iter().flat_map(required).collect(),
        TreePattern::Code(code) => {
            let each = code.parts.iter().enumerate().flat_map(|(index, part)| match part {
                CodePart::Token(token) if code.ignores_case && token.text.contains(char::is_alphabetic) => Vec::new(),
                CodePart::Token(token) => {
                    // A variable that touches it may bring the rest of a word.
                    let touches_next = code.parts.get(index + 1).is_some_and(|next| match next {
                        CodePart::Token(_) => false,
                        CodePart::Tree { gap, .. } => gap.written.is_empty(),
                        CodePart::List(list) => list.gap.written.is_empty() && list.before.is_none(),
                    });
                    let touches_last = index > 0
                        && token.gap.written.is_empty()
                        && !matches!(code.parts[index - 1], CodePart::Token(_));
                    vec![Required {
                        text: &token.text,
                        is_word: token.text.starts_with(is_name_char) && !touches_next && !touches_last,
                    }]
                }
                CodePart::Tree { tree, .. } => required(tree),
                CodePart::List(_) => Vec::new(),
            });
            each.collect()
        }
        TreePattern::Any { .. } | TreePattern::Reference(_) | TreePattern::Not(_) => Vec::new(),
    }
}

fn required_by(seq: &Seq) -> Vec<Required<'_>> {
    match seq {
        Seq::Literal(text) => vec![Required { text, is_word: false }],
        Seq::Tree(tree) | Seq::Ahead { negated: false, tree, .. } => required(tree),
        Seq::Capture(_, _, inner) => required_by(inner),
        Seq::Repeat(repetition, inner) if repetition.min > 0 => required_by(inner),
        Seq::Concat(parts) => parts.iter().flat_map(required_by).collect(),
        Seq::Either(parts) => common(parts.iter().map(required_by)),
        _ => Vec::new(),
    }
}

/// The longest text of one of `choices`, if all the others hold it.
pub(super) fn common<'p>(choices: impl Iterator<Item = Vec<Required<'p>>>) -> Vec<Required<'p>> {
    let shared = choices.reduce(|a, b| {
        let (Some(a), Some(b)) = (longest(&a), longest(&b)) else { return Vec::new() };
        let inside = [(a, b), (b, a)].into_iter().find(|(x, y)| y.contains(x));
        inside.map(|(text, _)| Required { text, is_word: false }).into_iter().collect()
    });
    shared.unwrap_or_default()
}

pub(super) fn longest<'p>(all: &[Required<'p>]) -> Option<&'p str> {
    all.iter().map(|required| required.text).max_by_key(|text| text.len())
}

impl Required<'_> {
    /// Whether `source` holds it.
    pub fn is_in(self, source: &str) -> bool {
        memchr::memmem::find_iter(source.as_bytes(), self.text).any(|at| {
            // A digit before it can end a number, as in Python's `1or x`.
            let before = source[..at].ends_with(|c: char| c.is_ascii_alphabetic() || c == '_');
            let after = source[at + self.text.len()..].starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
            !self.is_word || !(before || (after && !self.text.starts_with(|c: char| c.is_ascii_digit())))
        })
    }
}
