//! The JSON tokens of a tree, each with the subtree that it stands in.
//!
//! A template writes JSON as the text of one tree, so the structure is read from the tokens and not from kinds. But a
//! `string` or `number` is one token whatever it holds, so text that was put into one never becomes structure.

use std::borrow::Cow;

use treeregex_runtime::{Event, Node, Walk};

use super::kind;

const PUNCTUATION: [char; 6] = ['{', '}', '[', ']', ',', ':'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Punctuation(char),
    String,
    Number,
    /// `true`, `false`, `null`, or what is not JSON.
    Word,
    End,
}

pub struct Token<'t> {
    pub kind: TokenKind,
    pub text: Cow<'t, str>,
    pub node: Node<'t>,
}

impl Token<'_> {
    pub fn is_word(&self, word: &str) -> bool {
        self.kind == TokenKind::Word && self.text == word
    }
}

pub struct Tokens<'t> {
    root: Node<'t>,
    walk: Walk<'t>,
    /// What is left of the current run of text.
    run: &'t str,
    peeked: Option<Token<'t>>,
}

impl<'t> Tokens<'t> {
    pub fn new(root: Node<'t>) -> Self {
        Tokens { root, walk: root.walk(), run: "", peeked: None }
    }

    pub fn peek(&mut self) -> &Token<'t> {
        let token = self.take();
        self.peeked.insert(token)
    }

    pub fn take(&mut self) -> Token<'t> {
        self.peeked.take().unwrap_or_else(|| self.scan())
    }

    /// Takes the next token if it is this punctuation.
    pub fn skip(&mut self, punctuation: char) -> bool {
        self.peek();
        self.peeked.take_if(|token| token.kind == TokenKind::Punctuation(punctuation)).is_some()
    }

    fn scan(&mut self) -> Token<'t> {
        loop {
            self.run = self.run.trim_start_matches(is_layout);
            if let Some((kind, length)) = first_token(self.run) {
                let (text, rest) = self.run.split_at(length);
                self.run = rest;
                let node = self.walk.path().next_back().expect("text stands in a tree");
                return Token { kind, text: text.into(), node };
            }
            match self.walk.next() {
                None => return Token { kind: TokenKind::End, text: "".into(), node: self.root },
                Some(Event::Text(text)) => self.run = text,
                Some(Event::Leave(_)) => {}
                Some(Event::Enter(node)) if node.is_comment() => self.walk.skip_subtree(),
                Some(Event::Enter(node)) => {
                    let kind = match node.kind() {
                        Some(kind::STRING) => TokenKind::String,
                        Some(kind::NUMBER) => TokenKind::Number,
                        _ => continue,
                    };
                    self.walk.skip_subtree();
                    return Token { kind, text: node.text(), node };
                }
            }
        }
    }
}

fn is_layout(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r' | '\u{feff}')
}

/// The kind and length of the token that `text` starts with.
fn first_token(text: &str) -> Option<(TokenKind, usize)> {
    let word_length = || text.find(|c| is_layout(c) || c == '"' || PUNCTUATION.contains(&c)).unwrap_or(text.len());
    Some(match text.chars().next()? {
        '"' => (TokenKind::String, string_length(text)),
        '-' | '0'..='9' => (TokenKind::Number, word_length()),
        c if PUNCTUATION.contains(&c) => (TokenKind::Punctuation(c), 1),
        _ => (TokenKind::Word, word_length()),
    })
}

/// Up to and with the closing quote, or else all of `text`.
fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => return offset + 1,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    text.len()
}
