//! The items of a tree as tokens, which examples are compared by.

use std::mem::take;

use treeregex_runtime::support::{is_space, is_word};
use treeregex_runtime::{Event, Item, Node};

/// A word, a run of operator characters, another character, or a child.
#[derive(Clone)]
pub struct Token<'t> {
    /// The white space before it, where that is layout.
    pub space: &'t str,
    pub tree: Option<Node<'t>>,
    /// Equal for equal tokens. For text it is the text.
    pub key: String,
}

impl Token<'_> {
    /// Whether it is text that starts so, with no layout before it.
    pub fn directly_starts_with(&self, first: impl Fn(char) -> bool) -> bool {
        self.space.is_empty() && self.tree.is_none() && self.key.starts_with(first)
    }

    /// Whether both are trees, or the same text.
    pub fn lines_up_with(&self, other: &Token<'_>) -> bool {
        self.tree.is_some() == other.tree.is_some() && (self.tree.is_some() || self.key == other.key)
    }
}

/// Whether a column, which has one token of each example, is all trees or all the same text.
pub fn lines_up(column: &[&Token<'_>]) -> bool {
    column.iter().all(|token| token.lines_up_with(column[0]))
}

#[derive(Clone, Copy)]
pub struct Tokenizer {
    pub has_layout: bool,
}

impl Tokenizer {
    pub fn skips_layout_in(self, node: Node<'_>) -> bool {
        self.has_layout && !node.is_verbatim() && !node.is_comment()
    }

    pub fn tokens(self, node: Node<'_>) -> Vec<Token<'_>> {
        let skips_layout = self.skips_layout_in(node);
        let mut tokens = Vec::new();
        let mut space = "";
        for item in node.items() {
            match item {
                Item::Tree(child) if skips_layout && child.is_comment() => space = " ",
                Item::Tree(child) => {
                    tokens.push(Token { space: take(&mut space), tree: Some(child), key: self.key(child) })
                }
                Item::Text(mut text) => {
                    while let Some((lexeme, rest)) = split_lexeme(text) {
                        text = rest;
                        if skips_layout && lexeme.starts_with(is_space) {
                            space = lexeme;
                        } else {
                            tokens.push(Token { space: take(&mut space), tree: None, key: lexeme.into() });
                        }
                    }
                }
            }
        }
        tokens
    }

    /// With layout, the text without it. Otherwise the serialized form.
    pub fn key(self, node: Node<'_>) -> String {
        if !self.has_layout {
            return node.to_string();
        }
        let mut key = String::new();
        let mut walk = node.walk();
        while let Some(event) = walk.next() {
            match event {
                Event::Enter(inner) if inner.is_comment() => walk.skip_subtree(),
                Event::Text(text) if walk.path().next_back().is_some_and(Node::is_verbatim) => key.push_str(text),
                Event::Text(text) => key.extend(text.chars().filter(|&c| !is_space(c))),
                _ => {}
            }
        }
        key
    }
}

/// The longest word, operator or white space at the start of `text`, or else its first character, and then the rest.
fn split_lexeme(text: &str) -> Option<(&str, &str)> {
    const OPERATOR_CHARACTERS: &str = "+-*/%<>=!&|^~?:.";
    let is_operator = |c: char| OPERATOR_CHARACTERS.contains(c);
    let rest = match text.chars().next()? {
        first if is_word(first) => text.trim_start_matches(is_word),
        first if is_operator(first) => text.trim_start_matches(is_operator),
        first if is_space(first) => text.trim_start_matches(is_space),
        first => &text[first.len_utf8()..],
    };
    Some(text.split_at(text.len() - rest.len()))
}
