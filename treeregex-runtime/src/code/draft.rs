//! Template instantiation for code: the text is joined with the values, less the separators that they make needless.

use crate::Tree;
use crate::tree::{Draft, is_space};

/// The kind of the tree that a code template gives. Its text is the template's, and its children are the captures.
pub const UNPARSED: &str = "unparsed";

/// The tree of a code template, in which an empty list takes one separator with it.
pub struct CodeDraft<'t> {
    draft: Draft<'t>,
    /// The template's text since the last value. It is not added yet, because the next value may be empty.
    pending: String,
    last_value: LastValue,
}

/// What the last value asks of the text after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LastValue {
    Nothing,
    /// It was empty, and took no separator before it.
    Empty,
    /// It ended with this separator of its own.
    Separated(char),
}

impl<'t> CodeDraft<'t> {
    /// An empty tree.
    pub fn new() -> Self {
        CodeDraft { draft: Draft::new(UNPARSED), pending: String::new(), last_value: LastValue::Nothing }
    }

    /// Adds text of the template.
    pub fn text(&mut self, mut text: &str) {
        let before = self.pending.trim_end_matches([' ', '\t']);
        let starts_statement = before.is_empty() || before.ends_with(['{', '}', ';', ':', '\n']);
        match std::mem::replace(&mut self.last_value, LastValue::Nothing) {
            LastValue::Nothing => {}
            LastValue::Separated(separator) => text = text.strip_prefix(separator).unwrap_or(text),
            LastValue::Empty => {
                let separators: &[char] = if starts_statement { &[',', ';'] } else { &[','] };
                match text.trim_start().strip_prefix(separators) {
                    Some(rest) if !rest.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']) => {
                        text = rest.trim_start()
                    }
                    rest => text = rest.unwrap_or(text),
                }
                if text.starts_with([' ', '\t', '\n', '\r', ';', '>', ')', ']']) {
                    self.pending.truncate(self.pending.trim_end().len());
                }
            }
        }
        self.pending.push_str(text);
    }

    /// Adds whatever `add` puts into the draft that it is given.
    pub fn value(&mut self, add: impl FnOnce(&mut Draft<'t>)) {
        let mut value = Draft::new(None);
        add(&mut value);
        if value.is_empty() {
            let before = self.pending.trim_end().strip_suffix(',').map(str::len);
            self.last_value = if before.is_some() { LastValue::Nothing } else { LastValue::Empty };
            return self.pending.truncate(before.unwrap_or(self.pending.len()));
        }
        self.last_value = match value.own_text() {
            _ if value.ends_with(';') => LastValue::Separated(';'),
            text if value.has_children() && text.ends_with(',') && value.ends_with(',') => LastValue::Separated(','),
            _ => LastValue::Nothing,
        };
        self.draft.text(&self.pending);
        self.pending.clear();
        // Tokens that were not parsed become one child, or the template's own text could not be told from them.
        if value.has_children() && value.own_text().contains(|c| !is_space(c) && !matches!(c, ',' | ';')) {
            self.draft.tree(value.into_tree());
        } else {
            self.draft.append(value);
        }
    }

    /// The tree.
    pub fn into_tree(mut self) -> Tree {
        self.draft.text(if self.last_value == LastValue::Empty { self.pending.trim_end() } else { &self.pending });
        self.draft.into_tree()
    }
}

impl Default for CodeDraft<'_> {
    fn default() -> Self {
        CodeDraft::new()
    }
}
