//! The engine one instruction at a time, for the stepper.

use super::{Backtracker, Choice, Flow, OutOfWork, Thread};
use crate::Node;
use crate::engine::cache::spend;
use crate::engine::log::Entry;
use crate::engine::{Cache, Callee, CaptureValue, Found, Inst, Program};
use crate::indices::{InstIndex, RoutineIndex, Slot};
use crate::tree::Cursor;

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
    fn logged(&mut self, kept: usize, values: Found<'_, 't>, stand: Snapshot<'r, 't>);

    /// False stops the run.
    fn ran(&mut self, moment: Executed<'_, 'r, 't>) -> bool;

    /// The engine has backtracked to this place, where the log had `kept` entries.
    fn resumed(&mut self, stand: Snapshot<'r, 't>, kept: usize);
}

/// An engine that tells a [`Watcher`] what it does. It goes into a tree even if the number of children is wrong.
pub struct WatchedEngine<'t> {
    machine: Backtracker<'t>,
    allowance: u64,
}

impl<'t> WatchedEngine<'t> {
    /// An engine for trees in `root`, with the usual work limit.
    pub fn new(root: Node<'t>) -> Self {
        WatchedEngine {
            machine: Backtracker { is_watched: true, ..Backtracker::default() },
            allowance: Cache::limited(root).allowance,
        }
    }

    /// Whether `program` accepts `node`. `None` if the watcher or the work limit has stopped the run.
    pub fn run<'r>(
        &'r mut self,
        program: &'r Program,
        node: Node<'t>,
        watcher: &mut impl Watcher<'r, 't>,
    ) -> Option<bool> {
        self.machine.reset();
        let mut thread = self.machine.thread(program, node, &mut self.allowance, None);
        let answer =
            thread.enter(Callee::Part(RoutineIndex::MAIN), node, None, false).or_else(|| thread.watch(watcher).ok());
        if answer.is_none() {
            thread.machine.log.forget();
        }
        answer
    }

    /// Forgets what earlier runs have found out, so that the next goes through everything.
    pub fn forget(&mut self) {
        self.machine.log.forget();
    }
}

impl<'r, 't> Thread<'r, 't> {
    fn stand(&self) -> Snapshot<'r, 't> {
        Snapshot {
            program: self.program,
            at: ResumePoint { frame: self.frame, pc: self.pc, step: self.step },
            cursor: self.cursor,
        }
    }

    fn watch(&mut self, watcher: &mut impl Watcher<'r, 't>) -> Result<bool, OutOfWork> {
        let (mut choices, mut values) = (Vec::new(), Vec::<(Slot, CaptureValue<'t>)>::new());
        // For each frame, whether it is inside a negation.
        let mut negations = vec![false];
        loop {
            if self.program.has_backreference {
                spend(self.allowance, 1)?;
            }
            let (before, inst, machine) = (self.stand(), &self.program.insts[self.pc], &*self.machine);
            let (waiting, is_negated) = (machine.choices.len(), negations[self.frame]);
            let logged = match inst {
                Inst::Return if machine.frames[self.frame].question.is_some() => machine.frames[self.frame].log,
                Inst::CaptureContext(_) => machine.log.entries.len().saturating_sub(1),
                _ => machine.log.entries.len(),
            };
            let open = match self.scope.open.map(|index| &machine.log.entries[index as usize]) {
                Some(&Entry::Open { at, .. }) if matches!(inst, Inst::Close(..)) => {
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
            let log = &mut self.machine.log;
            for index in logged.min(log.entries.len())..=log.entries.len() {
                log.values_of(index..log.entries.len().min(index + 1), &mut values);
                watcher.logged(index, Found(&values), before);
            }
            choices.clear();
            choices.extend(self.machine.choices.iter().skip(waiting).filter_map(|choice| {
                let point = match *choice {
                    Choice::Retry { point, .. } => point,
                    Choice::Call(frame) => self.machine.frames.get(frame as usize).filter(|own| own.negated)?.caller?,
                };
                Some(ResumePoint { frame: point.frame as usize, pc: point.pc, step: point.step })
            }));
            let verdict = match flow {
                Flow::Go => Verdict::Holds,
                Flow::Fail => Verdict::Fails,
                Flow::Matched => Verdict::Matches,
            };
            if !watcher.ran(Executed {
                inst,
                before,
                after: self.stand(),
                verdict,
                is_negated,
                open,
                choices: &choices,
            }) {
                return Err(OutOfWork);
            }
            match flow {
                Flow::Go => {}
                Flow::Fail if self.backtrack() => watcher.resumed(self.stand(), self.machine.log.entries.len()),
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
    pub fn around(slice: crate::Slice<'t>) -> [(usize, usize, usize); 2] {
        let (node, [start, first, end, last]) = slice.bounds();
        [(node.id().index as usize, first, start), (node.id().index as usize, last, end)]
    }
}
