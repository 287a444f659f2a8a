//! Required literals: a prefilter on the text that every match holds, by which other files and subtrees are passed over.

use treeregex_runtime::support::is_space;

use crate::dialect::is_name_char;
use crate::form::{Code, CodePart, List, Part, Seq, Token, TreePattern};

/// The starts of comments in the built-in languages, a line continuation, and a trailing comma.
const PASSED_OPENERS: [&str; 7] = ["//", "/*", "#", "--", "<!--", "\\", ","];

/// Characters that stand together in the text of every matching tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Required<'p> {
    /// They are never empty.
    pub text: &'p str,
    /// Whether they are a whole word, and not part of a longer one.
    is_word: bool,
    /// What comes next, layout aside. It may be empty.
    next: &'p str,
}

/// All that is known to be required.
pub fn required(tree: &TreePattern) -> Vec<Required<'_>> {
    match tree {
        TreePattern::Items(_, items, _) => required_by(items),
        TreePattern::Capture(_, inner) | TreePattern::Context(_, inner) => required(inner),
        TreePattern::Either(trees) => common(trees.iter().map(required)),
        TreePattern::All(trees) => trees.iter().flat_map(required).collect(),
        TreePattern::Code(code) => (0..code.parts.len()).flat_map(|index| required_at(code, index)).collect(),
        TreePattern::Any { .. } | TreePattern::Reference(..) | TreePattern::Not(_) => Vec::new(),
    }
}

fn required_by(seq: &Seq) -> Vec<Required<'_>> {
    match seq {
        Seq::Literal(text, _) => vec![Required::literal(text)],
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
        inside.map(|(text, _)| Required::literal(text)).into_iter().collect()
    });
    // Of no choices, nothing is required.
    shared.unwrap_or_default()
}

pub(super) fn longest<'p>(all: &[Required<'p>]) -> Option<&'p str> {
    all.iter().map(|required| required.text).max_by_key(|text| text.len())
}

impl<'p> Required<'p> {
    fn literal(text: &'p str) -> Self {
        Required { text, is_word: false, next: "" }
    }

    /// Whether `source` may hold it.
    pub fn is_in(self, source: &str) -> bool {
        let finder = memchr::memmem::Finder::new(self.text);
        let mut from = 0;
        while let Some(at) = finder.find(&source.as_bytes()[from..]).map(|at| from + at) {
            let (before, after) = (&source[..at], &source[at + self.text.len()..]);
            // A digit next to it can belong to a number, as in Python's `1or x`.
            let is_inside = ends_in_name(before)
                || (after.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
                    && !self.text.starts_with(|c: char| c.is_ascii_digit()));
            let solid = after.trim_start_matches(is_space);
            let goes_on = solid.starts_with(self.next) || PASSED_OPENERS.iter().any(|start| solid.starts_with(start));
            if goes_on && !(self.is_word && is_inside) {
                return true;
            }
            from = at + 1;
        }
        false
    }
}

/// Whether a word after `text` would be part of a name. It may be a token of its own after a number or an escape.
fn ends_in_name(text: &str) -> bool {
    const LONGEST_NUMBER: usize = 40;
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let length = text.bytes().rev().take(LONGEST_NUMBER).take_while(is_word).count();
    let (before, word) = text.split_at(text.len() - length);
    word.starts_with(|c: char| !c.is_ascii_digit())
        && !word.ends_with(|c: char| c.is_ascii_digit())
        && !before.ends_with('\\')
}

fn required_at(code: &Code, index: usize) -> Vec<Required<'_>> {
    let is_exact = |token: &Token| !(code.ignores_case && token.text.contains(char::is_alphabetic));
    let token = match &code.parts[index] {
        CodePart::Token(token) if is_exact(token) => token,
        CodePart::Tree { tree, .. } => return required(tree),
        _ => return Vec::new(),
    };
    // A variable that touches it may bring the rest of a word.
    let touches_last =
        index > 0 && token.gap.written.is_empty() && !matches!(code.parts[index - 1], CodePart::Token(_));
    let (touches_next, next) = match code.parts.get(index + 1) {
        Some(CodePart::Token(next)) if code.is_for_language && is_exact(next) => (false, &*next.text),
        Some(CodePart::Tree { gap, .. }) => (gap.written.is_empty(), ""),
        Some(CodePart::List(list)) => (list.gap.written.is_empty() && list.before.is_none(), ""),
        _ => (false, ""),
    };
    vec![Required {
        text: &token.text,
        is_word: token.text.starts_with(is_name_char) && !touches_next && !touches_last,
        next,
    }]
}

/// The tokens of a code pattern that takes every subtree without one of them whole, or not at all.
///
/// A search for it gives the same text when such subtrees are left as leaves.
pub fn only_tokens(tree: &TreePattern) -> Option<Vec<&str>> {
    let TreePattern::Code(code @ Code { ignores_case: false, .. }) = tree else { return None };
    let mut tokens = Vec::new();
    let mut after_variable = false;
    for part in &code.parts {
        match part {
            CodePart::Token(token) => tokens.push(&*token.text),
            CodePart::Tree { is_narrowed: false, .. } if !after_variable => {}
            CodePart::List(List { before: None, after: None, .. }) if !after_variable => {}
            _ => return None,
        }
        after_variable = !matches!(part, CodePart::Token(_));
    }
    Some(tokens).filter(|tokens| !tokens.is_empty() && !Part::Tree(tree).has_backreference())
}
