//! Calls of routines and returns from them, with memoization.
//!
//! A routine with a backreference keeps its frame and its choice points after it returns, so that a later disagreement
//! can backtrack into it. So does any routine while all matches are enumerated. All other calls are atomic, as are
//! negated calls and those of named patterns, whose captures the caller cannot see.

use super::state::{ChoicePoint, Continuation, Flow, Frame, Interpreter};
use crate::engine::log::{LogEntry, MemoKey};
use crate::engine::program::{CallTarget, Callee};
use crate::engine::visited::FrameMarks;
use crate::indices::RoutineIndex;
use crate::tree::{Cursor, Node};

/// A leaf up to this size is quicker to test again than to look up.
const SMALL_LEAF: usize = 64;

impl<'t> Interpreter<'_, 't> {
    pub(super) fn call(&mut self, callee: Callee, target: CallTarget, is_negated: bool) -> Flow {
        let node = match target {
            CallTarget::This => Some(self.cursor.node()),
            CallTarget::Next => self.cursor.tree().inspect(|_| self.step += 1),
            CallTarget::Ahead => self.cursor.peek_tree(),
            CallTarget::PastLayout => self.past_layout().tree(),
        };
        let Some(node) = node else { return is_negated.into() };
        let log = self.backtracker.log.entries.len();
        match self.enter(callee, node, Some(self.continuation()), is_negated) {
            None => Flow::Go,
            Some(answer) => {
                if is_negated {
                    self.backtracker.log.entries.truncate(log);
                }
                (answer != is_negated).into()
            }
        }
    }

    /// Starts a routine on `node`, unless the answer can be given at once.
    pub(super) fn enter(
        &mut self,
        callee: Callee,
        node: Node<'t>,
        caller: Option<Continuation>,
        is_negated: bool,
    ) -> Option<bool> {
        let current = caller.and_then(|_| self.backtracker.frames[self.frame].program);
        let (owner, index, hides_captures) = match callee {
            Callee::Part(index) => (current, index, false),
            Callee::Named(index) => (current, index, true),
            Callee::Extern(index) => (Some(self.program.externs[index.index()]()), RoutineIndex::MAIN, true),
        };
        if hides_captures && let Some(answer) = self.hook.as_mut().and_then(|hook| hook(owner, node)) {
            if answer {
                self.backtracker.log.push(LogEntry::Reference { language: owner, node });
            }
            return Some(answer);
        }
        let program = owner.unwrap_or(self.root_program);
        let routine = &program.routines[index];
        // The stepper shows where a tree with the wrong number of children goes wrong.
        let is_watched = cfg!(feature = "stepper") && self.backtracker.is_watched;
        if !(routine.prefilter.admits(node) || is_watched && routine.prefilter.admits_kind(node)) {
            return Some(false);
        }
        let can_reenter = routine.has_backreference || self.backtracker.is_exhaustive;
        let is_worth_memoizing =
            routine.is_memoized && !can_reenter && (node.child_count() > 0 || node.size() > SMALL_LEAF);
        let memo_key = (hides_captures || is_worth_memoizing).then(|| MemoKey {
            program: std::ptr::from_ref(program).addr(),
            routine: index,
            captures: !hides_captures,
            node: node.id(),
        });
        let log = self.backtracker.log.entries.len();
        if let Some(answer) = memo_key.and_then(|memo_key| self.backtracker.log.recall(memo_key)) {
            return Some(answer);
        }
        let marks = FrameMarks::new(self.tick(), routine.joins);
        let is_atomic = hides_captures || is_negated || !can_reenter;
        let choices = self.backtracker.choices.len();
        self.frame = self.backtracker.frames.len();
        self.backtracker.choices.push(ChoicePoint::Call { frame: self.frame as u32 });
        let frame = Frame {
            node,
            program: owner,
            caller,
            choices,
            log,
            is_negated,
            hides_captures,
            is_atomic,
            memo_key,
            marks,
            layout_stretch: None,
        };
        self.backtracker.frames.push(frame);
        self.program = program;
        self.pc = routine.start;
        self.cursor = Cursor::new(node);
        self.step = 0;
        self.level = None;
        if hides_captures {
            self.bindings.bound = None;
        }
        None
    }

    /// Returns from a routine that has matched.
    pub(super) fn leave(&mut self) -> Flow {
        let backtracker = &mut *self.backtracker;
        let Frame { caller, choices, log, is_negated, hides_captures, is_atomic, memo_key, .. } =
            backtracker.frames[self.frame];
        if hides_captures {
            backtracker.log.entries.truncate(log);
        }
        if let Some(memo_key) = memo_key {
            backtracker.log.memoize(memo_key, log);
        }
        let Some(caller) = caller else { return Flow::Matched };
        if is_atomic {
            backtracker.choices.truncate(choices);
            backtracker.frames.truncate(self.frame);
        }
        if is_negated {
            return Flow::Fail;
        }
        self.resume(if is_atomic { caller } else { Continuation { bindings: self.bindings, ..caller } });
        Flow::Go
    }
}
