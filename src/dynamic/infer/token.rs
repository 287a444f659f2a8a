//! The items of a tree as tokens, which examples are compared by.

use treeregex_runtime::support::{is_space, is_word};

use crate::{Event, Item, Node};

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
    /// Whether both are trees, or the same text.
    pub fn lines_up_with(&self, other: &Token<'_>) -> bool {
        self.tree.is_some() == other.tree.is_some() && (self.tree.is_some() || self.key == other.key)
    }
}

#[derive(Clone, Copy)]
pub struct Reader {
    pub has_layout: bool,
}

impl Reader {
    pub fn skips_layout_in(self, node: Node<'_>) -> bool {
        self.has_layout && !node.is_verbatim() && !node.is_comment()
    }

    pub fn tokens(self, node: Node<'_>) -> Vec<Token<'_>> {
        let (mut tokens, mut space, skips) = (Vec::new(), "", self.skips_layout_in(node));
        for item in node.items() {
            match item {
                Item::Tree(child) if skips && child.is_comment() => space = " ",
                Item::Tree(child) => {
                    tokens.push(Token { space: std::mem::take(&mut space), tree: Some(child), key: self.key(child) })
                }
                Item::Text(mut text) => {
                    while let Some(first) = text.chars().next() {
                        let is_operator = |c: char| "+-*/%<>=!&|^~?:.".contains(c);
                        let rest = match first {
                            _ if is_word(first) => text.trim_start_matches(is_word),
                            _ if is_operator(first) => text.trim_start_matches(is_operator),
                            _ if is_space(first) => text.trim_start_matches(is_space),
                            _ => &text[first.len_utf8()..],
                        };
                        let own = &std::mem::replace(&mut text, rest);
                        let own = &own[..own.len() - rest.len()];
                        match skips && is_space(first) {
                            true => space = own,
                            false => {
                                tokens.push(Token { space: std::mem::take(&mut space), tree: None, key: own.into() })
                            }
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
        let (mut key, mut walk) = (String::new(), node.walk());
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
