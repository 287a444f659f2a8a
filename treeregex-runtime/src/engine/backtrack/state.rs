//! The stacks and registers of the interpreter, and the choice points that save and restore them.
//!
//! Invariant: a choice point notes the heights of the frame stack and of the log, and nothing below those heights is
//! popped while it is on its stack. So backtracking only has to truncate them.

use crate::engine::log::{CaptureLog, EntryIndex, MemoKey};
use crate::engine::program::Program;
use crate::engine::visited::{FrameMarks, Visited};
use crate::indices::{InstIndex, JoinIndex};
use crate::tree::{Cursor, Node, Position};

/// Answers a `(?&Name)` in place of the engine, or leaves it. It gets `None` for the program that the run started with.
pub(crate) type CallHook<'o, 't> = &'o mut dyn FnMut(Option<&'static Program>, Node<'t>) -> Option<bool>;

/// The memory of the engine. The stacks are emptied for each run, and the memo table in `log` is kept.
#[derive(Default)]
pub(crate) struct Backtracker<'t> {
    pub(super) frames: Vec<Frame<'t>>,
    pub(super) choices: Vec<ChoicePoint>,
    /// An arena, which only grows during a run.
    pub(super) levels: Vec<Level<'t>>,
    pub(super) log: CaptureLog<'t>,
    pub(super) visited: Visited,
    /// The source of serial numbers and epochs.
    pub(super) clock: u64,
    /// Whether every match is wanted, so that each capture counts as a backreference does.
    pub(super) is_exhaustive: bool,
    /// Whether the stepper looks on.
    pub(super) is_watched: bool,
}

/// One call of a routine on a tree. Unless the call is atomic, its frame stays after it has returned.
pub(super) struct Frame<'t> {
    pub node: Node<'t>,
    /// `None` for the program that the run started with, which need not be `'static`.
    pub program: Option<&'static Program>,
    /// Where the caller goes on. `None` for the first frame.
    pub caller: Option<Continuation>,
    /// The number of choice points before the call.
    pub choices: usize,
    /// The length of the log before the call.
    pub log: usize,
    /// Whether the caller goes on only if the routine fails.
    pub is_negated: bool,
    /// Whether it is a named pattern, whose captures are dropped when it returns.
    pub hides_captures: bool,
    /// Whether its first match is final, as in an atomic group.
    pub is_atomic: bool,
    /// Where its answer goes, if that is memoized.
    pub memo_key: Option<MemoKey>,
    pub marks: FrameMarks,
    /// The last that a look-ahead has passed.
    pub layout_stretch: Option<LayoutStretch>,
}

/// Layout from one step to another, both included.
#[derive(Clone, Copy)]
pub(super) struct LayoutStretch {
    pub first_step: usize,
    pub last_step: usize,
    pub end: Position,
}

/// A subtree that the cursor has gone into. Levels are never changed, so any choice can return to one.
#[derive(Clone, Copy)]
pub(super) struct Level<'t> {
    pub node: Node<'t>,
    pub outer: Option<LevelIndex>,
    /// Where the tree around it goes on.
    pub after: Position,
    pub first_step: usize,
    /// How many of the trees around it have more to come.
    pub unfinished: u32,
}

/// An index into [`Backtracker::levels`].
#[derive(Clone, Copy)]
pub(super) struct LevelIndex(pub u32);

/// The saved registers of an [`Interpreter`], from which it can go on.
#[derive(Clone, Copy)]
pub(super) struct Continuation {
    pub frame: u32,
    pub pc: InstIndex,
    pub level: Option<LevelIndex>,
    pub at: Position,
    pub step: usize,
    pub bindings: Bindings,
}

/// The captures that matching still depends on, as the heads of two linked lists in the log.
#[derive(Clone, Copy, Default)]
pub(super) struct Bindings {
    /// The innermost capture that has started and not ended.
    pub open: Option<EntryIndex>,
    /// The repeated name that was bound last.
    pub bound: Option<EntryIndex>,
    /// Stands for both lists in the visited set.
    pub epoch: u64,
}

pub(super) enum ChoicePoint {
    /// Another path to try.
    Retry {
        continuation: Continuation,
        /// The number of frames to keep.
        frames: u32,
        /// The number of log entries to keep.
        log: u32,
        /// The bytes before it that a greedy run can give back as well, a character at a time.
        returnable: usize,
    },
    /// Backtracking this far means that the routine of this frame has failed.
    Call { frame: u32 },
}

/// The registers of one run.
pub(super) struct Interpreter<'r, 't> {
    pub backtracker: &'r mut Backtracker<'t>,
    /// The program that the run started with.
    pub root_program: &'r Program,
    pub allowance: &'r mut u64,
    pub hook: Option<CallHook<'r, 't>>,
    /// The program of the current frame.
    pub program: &'r Program,
    pub frame: usize,
    /// The next instruction. While one runs, it already points past that.
    pub pc: InstIndex,
    /// The subtree that a code pattern has gone into.
    pub level: Option<LevelIndex>,
    pub cursor: Cursor<'t>,
    /// Numbers the cursor's position within its tree, without gaps for the text of children.
    pub step: usize,
    pub bindings: Bindings,
}

/// What comes after an instruction.
pub(super) enum Flow {
    /// The one at `pc`.
    Go,
    /// Backtracking.
    Fail,
    /// Nothing: the first frame has returned.
    Matched,
}

impl From<bool> for Flow {
    #[inline]
    fn from(holds: bool) -> Self {
        if holds { Flow::Go } else { Flow::Fail }
    }
}

impl Interpreter<'_, '_> {
    /// Marks `join` at this position, and tells whether this path is the first to come here.
    #[inline]
    pub(super) fn visit(&mut self, join: JoinIndex) -> bool {
        let backtracker = &mut *self.backtracker;
        backtracker.visited.insert(&mut backtracker.frames[self.frame].marks, join, self.step, self.bindings.epoch)
    }

    /// Goes to the latest choice point, if there is one.
    pub(super) fn backtrack(&mut self) -> bool {
        while let Some(choice) = self.backtracker.choices.pop() {
            let (continuation, frames, log, returnable) = match choice {
                ChoicePoint::Retry { continuation, frames, log, returnable } => {
                    (continuation, frames as usize, log as usize, returnable)
                }
                // The failure of a negated call is its caller's success.
                ChoicePoint::Call { frame } => match self.backtracker.frames[frame as usize] {
                    Frame { is_negated: true, caller: Some(caller), log, .. } => (caller, frame as usize, log, 0),
                    _ => continue,
                },
            };
            debug_assert!(frames <= self.backtracker.frames.len(), "a choice point's frames outlive it");
            self.backtracker.frames.truncate(frames);
            self.backtracker.log.entries.truncate(log);
            self.resume(continuation);
            self.push_shorter_run(returnable);
            return true;
        }
        false
    }

    #[inline]
    pub(super) fn push_choice(&mut self, continuation: Continuation, returnable: usize) {
        let frames = self.backtracker.frames.len() as u32;
        let log = self.backtracker.log.entries.len() as u32;
        self.backtracker.choices.push(ChoicePoint::Retry { continuation, frames, log, returnable });
    }

    /// Leaves a choice point one character back, if a greedy run has `returnable` bytes before the cursor.
    #[inline]
    pub(super) fn push_shorter_run(&mut self, returnable: usize) {
        if returnable > 0
            && let Some(length) = self.cursor.previous_char().map(char::len_utf8)
        {
            let mut continuation = self.continuation();
            continuation.at.offset -= length;
            continuation.step -= length;
            self.push_choice(continuation, returnable - length);
        }
    }

    #[inline]
    pub(super) fn continuation(&self) -> Continuation {
        Continuation {
            frame: self.frame as u32,
            pc: self.pc,
            level: self.level,
            at: self.cursor.position(),
            step: self.step,
            bindings: self.bindings,
        }
    }

    #[inline]
    pub(super) fn resume(&mut self, continuation: Continuation) {
        let frame = &self.backtracker.frames[continuation.frame as usize];
        self.program = frame.program.unwrap_or(self.root_program);
        let node = continuation.level.map_or(frame.node, |level| self.backtracker.levels[level.0 as usize].node);
        self.level = continuation.level;
        self.cursor = Cursor::at(node, continuation.at);
        self.frame = continuation.frame as usize;
        self.pc = continuation.pc;
        self.step = continuation.step;
        self.bindings = continuation.bindings;
    }

    /// A number that has not been used before.
    #[inline]
    pub(super) fn tick(&mut self) -> u64 {
        self.backtracker.clock += 1;
        self.backtracker.clock
    }
}
