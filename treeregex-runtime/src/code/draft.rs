//! Filling in a code template.

use crate::Tree;
use crate::tree::Draft;

/// The kind of the tree that a code template gives. Its own text is the template's, and its children are the captures.
pub const UNPARSED: &str = "unparsed";

/// The tree of a code template, in which an empty list takes one separator with it.
pub struct CodeDraft<'t> {
    draft: Draft<'t>,
    /// The template's text since the last value. It is not added yet, because the next value may be empty.
    held: String,
    last: Last,
}

/// What the last value asks of the text after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    /// It was empty, and took no separator before it.
    Empty,
    /// It ended with a `;` of its own.
    Semicolon,
}

impl<'t> CodeDraft<'t> {
    /// An empty tree.
    pub fn new() -> Self {
        CodeDraft { draft: Draft::new(UNPARSED), held: String::new(), last: Last::Nothing }
    }

    /// Adds text of the template.
    pub fn text(&mut self, mut text: &str) {
        let before = self.held.trim_end_matches([' ', '\t']);
        let starts_statement = before.is_empty() || before.ends_with(['{', '}', ';', ':', '\n']);
        match std::mem::replace(&mut self.last, Last::Nothing) {
            Last::Nothing => {}
            Last::Semicolon => text = text.strip_prefix(';').unwrap_or(text),
            Last::Empty => {
                let separators: &[char] = if starts_statement { &[',', ';'] } else { &[','] };
                match text.trim_start().strip_prefix(separators) {
                    Some(rest) if !rest.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']) => {
                        text = rest.trim_start()
                    }
                    rest => text = rest.unwrap_or(text),
                }
                if text.starts_with([' ', '\t', '\n', '\r', ';', '>', ')', ']']) {
                    self.held.truncate(self.held.trim_end().len());
                }
            }
        }
        self.held.push_str(text);
    }

    /// Adds whatever `add` puts into the draft that it is given.
    pub fn value(&mut self, add: impl FnOnce(&mut Draft<'t>)) {
        let mut value = Draft::new(None);
        add(&mut value);
        if value.is_empty() {
            let before = self.held.trim_end().strip_suffix(',').map(str::len);
            self.last = if before.is_some() { Last::Nothing } else { Last::Empty };
            return self.held.truncate(before.unwrap_or(self.held.len()));
        }
        self.last = if value.ends_with(';') { Last::Semicolon } else { Last::Nothing };
        self.draft.text(&self.held);
        self.held.clear();
        self.draft.append(value);
    }

    /// The tree.
    pub fn into_tree(mut self) -> Tree {
        self.draft.text(if self.last == Last::Empty { self.held.trim_end() } else { &self.held });
        self.draft.into_tree()
    }
}

impl Default for CodeDraft<'_> {
    fn default() -> Self {
        CodeDraft::new()
    }
}
