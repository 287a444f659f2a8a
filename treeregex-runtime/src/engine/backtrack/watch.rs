//! Single-stepping: a second main loop, which reports each instruction to the stepper.
//!
//! It is here because it reads the interpreter's stacks. The loop in `run` pays nothing for it.

use super::state::{Backtracker, ChoicePoint, Flow, Interpreter};
use crate::engine::found::{CaptureValue, Found};
use crate::engine::log::LogEntry;
use crate::engine::program::{Callee, Inst, Program};
use crate::engine::work::{OutOfWork, allowance_for, spend};
use crate::indices::{InstIndex, RoutineIndex, Slot};
use crate::tree::{Cursor, Node, Slice};

/// Tells apart the places from which the engine can go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ResumePoint {
    /// The depth of the call on the engine's stack.
    pub frame: usize,
    /// The next instruction.
    pub pc: InstIndex,
    /// The number of the position within the frame's tree.
    pub step: usize,
}

/// Where the engine stands.
#[derive(Clone, Copy)]
pub struct Snapshot<'r, 't> {
    /// The program that it is in.
    pub program: &'r Program,
    /// The frame, the next instruction, and the number of the position.
    pub at: ResumePoint,
    /// The position.
    pub cursor: Cursor<'t>,
}

/// What came of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The engine goes on.
    Holds,
    /// The engine backtracks.
    Fails,
    /// The whole tree matches.
    Matches,
}

/// An instruction that has run.
pub struct Executed<'m, 'r, 't> {
    /// The instruction.
    pub inst: &'r Inst,
    /// Where the engine stood.
    pub before: Snapshot<'r, 't>,
    /// Where it stands, before any backtracking.
    pub after: Snapshot<'r, 't>,
    /// What came of it.
    pub verdict: Verdict,
    /// Whether it is inside a look-ahead that must not match.
    pub is_negated: bool,
    /// For the end of a capture, where that started.
    pub open: Option<Cursor<'t>>,
    /// The places that it has left to come back to.
    pub choices: &'m [ResumePoint],
}

/// Follows a run.
pub trait Watcher<'r, 't> {
    /// The log of captures has been cut to `kept` entries, and the next holds these values.
    fn logged(&mut self, kept: usize, values: Found<'_, 't>, snapshot: Snapshot<'r, 't>);

    /// False stops the run.
    fn ran(&mut self, executed: Executed<'_, 'r, 't>) -> bool;

    /// The engine has backtracked to this place, where the log had `kept` entries.
    fn resumed(&mut self, snapshot: Snapshot<'r, 't>, kept: usize);
}

/// An engine that tells a [`Watcher`] what it does. It goes into a tree even if the number of children is wrong.
pub struct WatchedEngine<'t> {
    backtracker: Backtracker<'t>,
    allowance: u64,
}

impl<'t> WatchedEngine<'t> {
    /// An engine for trees in `root`, with the usual work limit.
    pub fn new(root: Node<'t>) -> Self {
        WatchedEngine {
            backtracker: Backtracker { is_watched: true, ..Backtracker::default() },
            allowance: allowance_for(root),
        }
    }

    /// Whether `program` accepts `node`. `None` if the watcher or the work limit has stopped the run.
    pub fn run<'r>(
        &'r mut self,
        program: &'r Program,
        node: Node<'t>,
        watcher: &mut impl Watcher<'r, 't>,
    ) -> Option<bool> {
        self.backtracker.reset();
        let mut interpreter = self.backtracker.interpreter(program, node, &mut self.allowance, None);
        let answer = interpreter
            .enter(Callee::Part(RoutineIndex::MAIN), node, None, false)
            .or_else(|| interpreter.watch(watcher).ok());
        if answer.is_none() {
            interpreter.backtracker.log.forget();
        }
        answer
    }

    /// Forgets what earlier runs have found out, so that the next goes through everything.
    pub fn forget(&mut self) {
        self.backtracker.log.forget();
    }
}

impl<'r, 't> Interpreter<'r, 't> {
    fn snapshot(&self) -> Snapshot<'r, 't> {
        Snapshot {
            program: self.program,
            at: ResumePoint { frame: self.frame, pc: self.pc, step: self.step },
            cursor: self.cursor,
        }
    }

    fn watch(&mut self, watcher: &mut impl Watcher<'r, 't>) -> Result<bool, OutOfWork> {
        let mut choices = Vec::new();
        let mut values = Vec::<(Slot, CaptureValue<'t>)>::new();
        // For each frame, whether it is inside a negation.
        let mut negations = vec![false];
        loop {
            if self.program.has_backreference {
                spend(self.allowance, 1)?;
            }
            let before = self.snapshot();
            let inst = &self.program.insts[self.pc];
            let backtracker = &*self.backtracker;
            let earlier_choices = backtracker.choices.len();
            let is_negated = negations[self.frame];
            // The first entry of the log that the instruction may change.
            let logged = match inst {
                Inst::Return if backtracker.frames[self.frame].memo_key.is_some() => backtracker.frames[self.frame].log,
                Inst::CaptureContext(_) => backtracker.log.entries.len().saturating_sub(1),
                _ => backtracker.log.entries.len(),
            };
            let open = match self.bindings.open.map(|index| &backtracker.log[index]) {
                Some(&LogEntry::Open { at, .. }) if matches!(inst, Inst::Close(..)) => {
                    Some(Cursor::at(self.cursor.node(), at))
                }
                _ => None,
            };
            self.pc += 1;
            let flow = self.execute(inst)?;
            if matches!(inst, Inst::Call(..) | Inst::Reject(..)) && self.frame != before.at.frame {
                negations.truncate(self.frame);
                negations.push(is_negated || matches!(inst, Inst::Reject(..)));
            }
            let log = &mut self.backtracker.log;
            for index in logged.min(log.entries.len())..=log.entries.len() {
                log.values_of(index..log.entries.len().min(index + 1), &mut values);
                watcher.logged(index, Found(&values), before);
            }
            choices.clear();
            choices.extend(self.backtracker.choices.iter().skip(earlier_choices).filter_map(|choice| {
                let continuation = match *choice {
                    ChoicePoint::Retry { continuation, .. } => continuation,
                    ChoicePoint::Call { frame } => {
                        self.backtracker.frames.get(frame as usize).filter(|callee| callee.is_negated)?.caller?
                    }
                };
                Some(ResumePoint { frame: continuation.frame as usize, pc: continuation.pc, step: continuation.step })
            }));
            let verdict = match flow {
                Flow::Go => Verdict::Holds,
                Flow::Fail => Verdict::Fails,
                Flow::Matched => Verdict::Matches,
            };
            if !watcher.ran(Executed {
                inst,
                before,
                after: self.snapshot(),
                verdict,
                is_negated,
                open,
                choices: &choices,
            }) {
                return Err(OutOfWork);
            }
            match flow {
                Flow::Go => {}
                Flow::Fail if self.backtrack() => watcher.resumed(self.snapshot(), self.backtracker.log.entries.len()),
                Flow::Fail => return Ok(false),
                Flow::Matched => return Ok(true),
            }
        }
    }
}

impl<'t> Cursor<'t> {
    /// In a tree that is one flat block: the index of the cursor's tree, that of the next, and the bytes of text before it.
    pub fn coordinates(&self) -> (usize, usize, usize) {
        (self.node().id().index as usize, self.position().child, self.position().offset)
    }

    /// The coordinates of the start of `slice`, and of its end.
    pub fn around(slice: Slice<'t>) -> [(usize, usize, usize); 2] {
        let (node, [start, first, end, last]) = slice.bounds();
        [(node.id().index as usize, first, start), (node.id().index as usize, last, end)]
    }
}
