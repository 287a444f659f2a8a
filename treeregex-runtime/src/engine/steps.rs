//! The steps over items that the engine and straight-line code both take.
//!
//! A step that returns `false` has not moved the cursor.

use super::{Boundary, Class, is_word};
use crate::tree::{Cursor, Position, is_space};
use crate::{Node, Slice};

/// What comes after a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// A character.
    Char(char),
    /// A tree.
    Tree,
    /// Nothing.
    End,
}

impl<'t> Cursor<'t> {
    /// What comes next.
    #[inline]
    pub fn peek(&self) -> Next {
        match self.peek_char() {
            Some(c) => Next::Char(c),
            None if self.at_end() => Next::End,
            None => Next::Tree,
        }
    }

    /// Takes `literal`.
    #[inline]
    pub fn literal(&mut self, literal: &str) -> bool {
        let found = self.run_bytes().starts_with(literal.as_bytes());
        if found {
            self.advance(literal.len());
        }
        found
    }

    /// Takes one character that passes `test`.
    #[inline]
    pub(crate) fn char_if(&mut self, test: impl FnOnce(char) -> bool) -> bool {
        match self.peek_char() {
            Some(c) if test(c) => {
                self.advance(c.len_utf8());
                true
            }
            _ => false,
        }
    }

    /// Takes one character of `class`.
    #[inline]
    pub fn char_in(&mut self, class: &Class) -> bool {
        self.char_if(|c| class.contains(c))
    }

    /// Takes one item.
    #[inline]
    pub fn any_item(&mut self) -> bool {
        self.char_if(|_| true) || self.tree().is_some()
    }

    /// Takes one character of white space, if that is layout here.
    #[inline]
    pub(crate) fn space(&mut self) -> bool {
        self.has_layout() && self.char_if(is_space)
    }

    /// Whether the next item is a comment that is layout here.
    #[inline]
    pub fn at_comment(&self) -> bool {
        self.has_layout() && self.peek_tree().is_some_and(Node::is_comment)
    }

    /// Takes one comment, if that is layout here.
    #[inline]
    pub(crate) fn comment(&mut self) -> bool {
        self.at_comment() && self.tree().is_some()
    }

    /// Takes all white space that is layout here.
    #[inline]
    pub fn skip_space(&mut self) {
        while self.space() {}
    }

    /// Takes all layout.
    #[inline]
    pub fn skip_layout(&mut self) {
        self.skip_space();
        while self.comment() {
            self.skip_space();
        }
    }

    /// Whether `boundary` holds here.
    #[inline]
    pub fn at_boundary(&self, boundary: Boundary) -> bool {
        let after = self.peek_char().is_some_and(is_word);
        let before = || self.previous_char().is_some_and(is_word);
        match boundary {
            Boundary::Word => before() != after,
            Boundary::NotWord => before() == after,
            Boundary::Start => after && !before(),
            Boundary::End => !after && before(),
            Boundary::StartHalf => !before(),
            Boundary::EndHalf => !after,
            Boundary::OutsideWord => !(after && before()),
        }
    }

    /// The items from `start` to here, as layout mode captures them.
    pub fn trimmed_since(&self, start: Position) -> Slice<'t> {
        self.since(start).trim()
    }
}
