//! The steps that take the items of one tree.

use super::{Flow, OutOfWork, Point, Thread};
use crate::engine::ItemTest;
use crate::engine::cache::spend;
use crate::indices::JoinIndex;
use crate::tree::Cursor;

impl<'t> Thread<'_, 't> {
    /// Takes a character that passes `test`, and returns its length, or 0.
    #[inline]
    pub(super) fn take_char(&mut self, test: ItemTest) -> usize {
        let before = self.cursor.position().offset;
        match test {
            ItemTest::Class(class) => self.cursor.char_in(&self.program.classes[class]),
            ItemTest::Any => self.cursor.char_if(|_| true),
            ItemTest::Space | ItemTest::Layout => self.cursor.space(),
        };
        let length = self.cursor.position().offset - before;
        self.step += length;
        length
    }

    #[inline]
    pub(super) fn take_tree(&mut self, test: ItemTest) -> bool {
        let taken = self.at_tree(test) && self.cursor.tree().is_some();
        self.step += usize::from(taken);
        taken
    }

    #[inline]
    fn at_tree(&self, test: ItemTest) -> bool {
        match test {
            ItemTest::Class(_) | ItemTest::Space => false,
            ItemTest::Any => self.cursor.peek_tree().is_some(),
            ItemTest::Layout => self.cursor.at_comment(),
        }
    }

    /// Leaves one choice for each run of text, and not one for each character.
    pub(super) fn take_run(&mut self, test: ItemTest, join: JoinIndex) -> Result<Flow, OutOfWork> {
        let start = self.step;
        let (mut spare, mut last) = (0, 0);
        let flow = loop {
            if !self.visit(join) {
                if last > 0 {
                    self.cursor.retreat(last);
                    self.offer(Point { step: self.step - last, ..self.point() }, spare - last);
                }
                break Flow::Fail;
            }
            last = self.take_char(test);
            spare += last;
            if last > 0 {
                continue;
            }
            if !self.at_tree(test) {
                self.offer_earlier(spare);
                break Flow::Go;
            }
            self.offer(self.point(), std::mem::take(&mut spare));
            self.take_tree(test);
        };
        if self.program.has_backreference {
            spend(self.allowance, (self.step - start) as u64)?;
        }
        Ok(flow)
    }

    /// A look-ahead can be tried at every position of a long stretch of layout, so the stretch is kept.
    pub(super) fn past_layout(&mut self) -> Cursor<'t> {
        let (mut cursor, mut step) = (self.cursor, self.step);
        let passed = &mut self.machine.frames[self.frame].passed;
        loop {
            if let Some((first, last, end)) = *passed
                && (first..=last).contains(&step)
            {
                *passed = Some((first.min(self.step), last, end));
                return Cursor::at(cursor.node(), end);
            }
            let before = cursor.position().offset;
            if cursor.space() {
                step += cursor.position().offset - before;
            } else if cursor.comment() {
                step += 1;
            } else {
                *passed = Some((self.step, step, cursor.position()));
                return cursor;
            }
        }
    }
}
