//! The transitions over items that the engine and straight-line code share, so that the two cannot disagree.
//!
//! Invariant: a step that returns `false` has not moved the cursor.

use super::class::Class;
use super::program::Boundary;
use crate::tree::{Cursor, Node, Position, Slice, is_space, is_word};

/// What was taken as layout.
#[derive(Clone, Copy, Debug, Default)]
pub struct LayoutTaken {
    /// Whether anything was.
    pub any: bool,
    /// Whether a comment was.
    pub comment: bool,
}

impl Boundary {
    /// Whether it holds between two items, given whether each is a word character.
    #[inline]
    pub fn holds(self, before: impl Fn() -> bool, after: bool) -> bool {
        match self {
            Boundary::Word => before() != after,
            Boundary::NotWord => before() == after,
            Boundary::Start => after && !before(),
            Boundary::End => !after && before(),
            Boundary::StartHalf => !before(),
            Boundary::EndHalf => !after,
            Boundary::OutsideWord => !(after && before()),
        }
    }
}

impl<'t> Cursor<'t> {
    /// Takes `literal`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn literal(&mut self, literal: &str) -> bool {
        let found = self.run_bytes().starts_with(literal.as_bytes());
        if found {
            self.advance(literal.len());
        }
        found
    }

    /// Takes one character that passes `test`.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn char_in(&mut self, class: &Class) -> bool {
        self.char_if(|c| class.contains(c))
    }

    /// Takes all characters of `class` that come next, and tells whether there was one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_in(&mut self, class: &Class) -> bool {
        let start = self.position().offset;
        let run = self.run_bytes();
        let end = if class.is_everything() { None } else { run.iter().position(|&byte| !class.has_ascii(byte)) };
        self.advance(end.unwrap_or(run.len()));
        if end.is_some_and(|end| !run[end].is_ascii()) {
            self.advance(class.count_bytes(self.run()));
        }
        self.position().offset > start
    }

    /// Takes one item.
    #[inline]
    pub fn any_item(&mut self) -> bool {
        self.char_if(|_| true) || self.tree().is_some()
    }

    /// Takes all items but `suffix`, with which the tree ends.
    pub fn all_before(&mut self, suffix: &str) -> bool {
        let mut ahead = *self;
        while ahead.next_child().is_some() {}
        let Some(before) = ahead.run().strip_suffix(suffix) else { return false };
        ahead.advance(before.len());
        *self = ahead;
        true
    }

    /// Takes one character of white space, if that is layout here.
    #[inline]
    pub(crate) fn space(&mut self) -> bool {
        self.has_layout() && self.char_if(is_space)
    }

    /// Whether the next item is a comment that is layout here.
    #[inline]
    pub(crate) fn at_comment(&self) -> bool {
        self.has_layout() && self.peek_tree().is_some_and(Node::is_comment)
    }

    /// Takes one comment, if that is layout here.
    #[inline]
    pub(crate) fn comment(&mut self) -> bool {
        self.at_comment() && self.tree().is_some()
    }

    /// Takes all layout, or all that is white space.
    #[inline]
    pub fn layout(&mut self, comments: bool) -> LayoutTaken {
        let mut passed = LayoutTaken::default();
        loop {
            while self.space() {
                passed.any = true;
            }
            if !(comments && self.comment()) {
                return passed;
            }
            passed = LayoutTaken { any: true, comment: true };
        }
    }

    /// Takes the layout that the white space `written` in a pattern stands for.
    #[inline]
    pub fn written_layout(&mut self, comments: bool, written: &str) -> Option<LayoutTaken> {
        if !self.has_layout() {
            return self.literal(written).then(LayoutTaken::default);
        }
        Some(self.layout(comments)).filter(|passed| passed.any || self.at_boundary(Boundary::OutsideWord))
    }

    /// The next item that is not layout, if it is a tree.
    #[inline]
    pub fn peek_past_layout(&self) -> Option<Node<'t>> {
        let mut ahead = *self;
        ahead.layout(true);
        ahead.tree()
    }

    /// Whether `boundary` holds here.
    #[inline]
    pub fn at_boundary(&self, boundary: Boundary) -> bool {
        boundary.holds(|| self.previous_char().is_some_and(is_word), self.peek_char().is_some_and(is_word))
    }

    /// The items from `start` to here, as layout mode captures them.
    pub fn trimmed_since(&self, start: Position) -> Slice<'t> {
        self.since(start).trim()
    }
}
