//! The instructions that take the items of one tree. Each keeps `step` in line with the cursor.

use super::state::{Continuation, Flow, Interpreter, LayoutStretch};
use crate::engine::program::ItemTest;
use crate::engine::work::{OutOfWork, spend};
use crate::indices::JoinIndex;
use crate::tree::Cursor;

impl<'t> Interpreter<'_, 't> {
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

    /// A greedy loop. It leaves one choice point for each run of text, and not one for each character.
    pub(super) fn take_run(&mut self, test: ItemTest, join: JoinIndex) -> Result<Flow, OutOfWork> {
        let start = self.step;
        // The bytes of text since the last tree, and those of the last character.
        let mut returnable = 0;
        let mut last = 0;
        let flow = loop {
            if !self.visit(join) {
                // Another path has been here, but the shorter runs are still to be tried.
                if last > 0 {
                    self.cursor.retreat(last);
                    self.push_choice(Continuation { step: self.step - last, ..self.continuation() }, returnable - last);
                }
                break Flow::Fail;
            }
            last = self.take_char(test);
            returnable += last;
            if last > 0 {
                continue;
            }
            if !self.at_tree(test) {
                self.push_shorter_run(returnable);
                break Flow::Go;
            }
            self.push_choice(self.continuation(), std::mem::take(&mut returnable));
            self.take_tree(test);
        };
        if self.program.has_backreference {
            spend(self.allowance, (self.step - start) as u64)?;
        }
        Ok(flow)
    }

    /// A look-ahead can be tried at every position of a long stretch of layout, so its end is memoized.
    pub(super) fn past_layout(&mut self) -> Cursor<'t> {
        let mut cursor = self.cursor;
        let mut step = self.step;
        let layout_stretch = &mut self.backtracker.frames[self.frame].layout_stretch;
        loop {
            if let Some(known) = layout_stretch
                && (known.first_step..=known.last_step).contains(&step)
            {
                known.first_step = known.first_step.min(self.step);
                return Cursor::at(cursor.node(), known.end);
            }
            let before = cursor.position().offset;
            if cursor.space() {
                step += cursor.position().offset - before;
            } else if cursor.comment() {
                step += 1;
            } else {
                *layout_stretch =
                    Some(LayoutStretch { first_step: self.step, last_step: step, end: cursor.position() });
                return cursor;
            }
        }
    }
}
