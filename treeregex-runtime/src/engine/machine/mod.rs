//! The engine: a backtracking matcher over items whose stacks are on the heap.
//!
//! Three things keep it linear when no name is repeated. A routine never goes
//! through one join at one position twice. A routine that has matched is never
//! re-entered for another way to match. The routines of contexts and named
//! patterns, which can meet a tree many times, remember their answers.
//!
//! A routine that uses a repeated name keeps its frame and its choices after it
//! returns, so that a later disagreement can backtrack into it.

mod code;
mod items;
#[cfg(feature = "stepper")]
pub(super) mod watch;

use self::code::Level;
use super::cache::{agree, spend};
use super::log::{Entry, EntryIndex, Log, Question};
use super::visited::{Far, Near};
use super::{CallTarget, Callee, CaptureShape, CaptureSite, CaptureValue, Found, Inst, Program};
use crate::indices::{InstIndex, JoinIndex, RoutineIndex, Slot};
use crate::tree::{Cursor, Position};
use crate::{Context, Node};

pub(crate) struct OutOfWork;

/// Answers a `(?&Name)` in place of the engine, or leaves it. It gets `None` for the program that the run started with.
pub(crate) type Oracle<'o, 't> = &'o mut dyn FnMut(Option<&'static Program>, Node<'t>) -> Option<bool>;

#[derive(Default)]
pub(crate) struct Backtracker<'t> {
    frames: Vec<Frame<'t>>,
    choices: Vec<Choice>,
    levels: Vec<Level<'t>>,
    log: Log<'t>,
    far: Far,
    /// The source of serial numbers and epochs.
    clock: u64,
    is_exhaustive: bool,
    is_watched: bool,
}

/// One run of a routine on a tree.
struct Frame<'t> {
    node: Node<'t>,
    /// `None` for the program that the run started with.
    program: Option<&'static Program>,
    /// Where the caller goes on. `None` for the first frame.
    caller: Option<Point>,
    /// The lengths of the stacks before the call.
    choices: usize,
    log: usize,
    negated: bool,
    /// Whether the captures are the routine's own, and are dropped when it returns.
    private: bool,
    /// Whether its first match is final.
    committed: bool,
    question: Option<Question>,
    near: Near,
    /// The last stretch of layout that a look-ahead passed: its first and last step, and its end.
    passed: Option<(usize, usize, Position)>,
}

/// A state to go on from.
#[derive(Clone, Copy)]
struct Point {
    frame: u32,
    pc: InstIndex,
    level: Option<u32>,
    at: Position,
    step: usize,
    scope: Scope,
}

/// The captures that matching still depends on.
#[derive(Clone, Copy, Default)]
struct Scope {
    open: Option<EntryIndex>,
    bound: Option<EntryIndex>,
    epoch: u64,
}

enum Choice {
    /// Another way to go on. `spare` bytes before it can be given back as well, a character at a time.
    Retry { point: Point, frames: u32, log: u32, spare: usize },
    /// Backtracking this far means that the routine of this frame has failed.
    Call(u32),
}

/// The state that is being run.
struct Thread<'r, 't> {
    machine: &'r mut Backtracker<'t>,
    first: &'r Program,
    allowance: &'r mut u64,
    oracle: Option<Oracle<'r, 't>>,
    program: &'r Program,
    frame: usize,
    pc: InstIndex,
    /// The subtree that a code pattern has gone into.
    level: Option<u32>,
    cursor: Cursor<'t>,
    /// Numbers the cursor's position within its tree, without gaps for the text of children.
    step: usize,
    scope: Scope,
}

enum Flow {
    Go,
    Fail,
    Matched,
}

impl From<bool> for Flow {
    #[inline]
    fn from(holds: bool) -> Self {
        if holds { Flow::Go } else { Flow::Fail }
    }
}

impl<'t> Backtracker<'t> {
    pub fn run<'r>(
        &'r mut self,
        program: &'r Program,
        callee: Callee,
        node: Node<'t>,
        allowance: &'r mut u64,
        oracle: Option<Oracle<'r, 't>>,
    ) -> Result<bool, OutOfWork> {
        self.reset();
        let mut thread = self.thread(program, node, allowance, oracle);
        match thread.enter(callee, node, None, false) {
            Some(answer) => Ok(answer),
            None => thread.run().inspect_err(|OutOfWork| thread.machine.log.forget()),
        }
    }

    #[inline]
    fn reset(&mut self) {
        self.frames.clear();
        self.choices.clear();
        self.levels.clear();
        self.log.entries.clear();
        self.far.clear();
    }

    /// A machine that can be asked for further matches. It treats every capture as if its name were repeated.
    pub fn exhaustive() -> Self {
        Backtracker { is_exhaustive: true, ..Backtracker::default() }
    }

    /// Goes on from the last match to the next.
    pub fn run_again(&mut self, program: &Program, node: Node<'t>, allowance: &mut u64) -> Result<bool, OutOfWork> {
        let mut thread = self.thread(program, node, allowance, None);
        if thread.backtrack() { thread.run() } else { Ok(false) }
    }

    fn thread<'r>(
        &'r mut self,
        first: &'r Program,
        node: Node<'t>,
        allowance: &'r mut u64,
        oracle: Option<Oracle<'r, 't>>,
    ) -> Thread<'r, 't> {
        let (cursor, scope) = (Cursor::new(node), Scope::default());
        Thread {
            machine: self,
            first,
            allowance,
            oracle,
            program: first,
            frame: 0,
            pc: InstIndex::default(),
            level: None,
            cursor,
            step: 0,
            scope,
        }
    }

    /// The captures of the last match.
    pub fn found(&mut self) -> Found<'_, 't> {
        self.log.found()
    }
}

impl<'r, 't> Thread<'r, 't> {
    fn run(&mut self) -> Result<bool, OutOfWork> {
        loop {
            if self.program.has_backreference {
                spend(self.allowance, 1)?;
            }
            let inst = &self.program.insts[self.pc];
            self.pc += 1;
            match self.execute(inst)? {
                Flow::Go => {}
                Flow::Fail if self.backtrack() => {}
                Flow::Fail => return Ok(false),
                Flow::Matched => return Ok(true),
            }
        }
    }

    #[inline]
    fn execute(&mut self, inst: &Inst) -> Result<Flow, OutOfWork> {
        match *inst {
            Inst::Literal(ref literal) => {
                self.step += literal.len();
                return Ok(self.cursor.literal(literal).into());
            }
            Inst::One(test) => return Ok((self.take_char(test) > 0 || self.take_tree(test)).into()),
            Inst::Run(test, join) => return self.take_run(test, join),
            Inst::Assert(boundary) => return Ok(self.cursor.at_boundary(boundary).into()),
            Inst::End => return Ok(self.cursor.at_end().into()),
            Inst::Join(join) => return Ok(self.visit(join).into()),
            Inst::Call(callee, target) => return Ok(self.call(callee, target, false)),
            Inst::Reject(callee, target) => return Ok(self.call(callee, target, true)),
            Inst::Close(site, shape) => return self.close(site, shape),
            Inst::CaptureTree(site) => return self.capture(site, CaptureValue::Tree(self.cursor.node())),
            Inst::Code(ref step) => return Ok(self.code(step)),
            Inst::Fail => return Ok(Flow::Fail),
            Inst::Return => return Ok(self.leave()),
            Inst::Split { first, second } => {
                self.offer(Point { pc: second, ..self.point() }, 0);
                self.pc = first;
            }
            Inst::SkipText => {
                let length = self.cursor.run_bytes().len();
                self.cursor.advance(length);
                self.step += length;
            }
            Inst::Jump(target) => self.pc = target,
            Inst::IfVerbatim(target) if !self.cursor.has_layout() => self.pc = target,
            Inst::IfVerbatim(_) | Inst::Break => {}
            Inst::Open { repeated } => {
                let open = Entry::Open { at: self.cursor.position(), outer: self.scope.open };
                self.scope.open = Some(self.machine.log.push(open));
                if repeated || self.machine.is_exhaustive {
                    self.scope.epoch = self.tick();
                }
            }
            Inst::HoleHere => self.machine.log.entries.push(Entry::Hole { node: self.cursor.node(), tail: 0 }),
            Inst::HoleInChild => {
                if let Some(Entry::Hole { tail, .. }) = self.machine.log.entries.last_mut() {
                    *tail = tail.saturating_add(self.cursor.size_left());
                }
            }
            Inst::CaptureContext(slot) => {
                if let (Some(Entry::Hole { node, tail }), Some(slot)) = (self.machine.log.entries.pop(), slot) {
                    let value = CaptureValue::Context(Context::new(self.cursor.node(), node, tail));
                    self.log(slot, value);
                }
            }
        }
        Ok(Flow::Go)
    }

    #[inline]
    fn visit(&mut self, join: JoinIndex) -> bool {
        let machine = &mut *self.machine;
        machine.far.visit(&mut machine.frames[self.frame].near, join, self.step, self.scope.epoch)
    }

    fn close(&mut self, site: CaptureSite, shape: CaptureShape) -> Result<Flow, OutOfWork> {
        let open = self.scope.open.map(|index| &self.machine.log.entries[index as usize]);
        let Some(&Entry::Open { at, outer }) = open else { return Ok(Flow::Fail) };
        self.scope.open = outer;
        self.capture(site, CaptureValue::Items(self.cursor.since(at), shape))
    }

    #[inline]
    fn log(&mut self, slot: Slot, value: CaptureValue<'t>) {
        self.machine.log.push(Entry::Value { slot, value, earlier: None });
        if self.machine.is_exhaustive {
            self.scope.epoch = self.tick();
        }
    }

    fn capture(
        &mut self,
        CaptureSite { slot, comparison }: CaptureSite,
        value: CaptureValue<'t>,
    ) -> Result<Flow, OutOfWork> {
        let earlier = self.scope.bound;
        let Some(comparison) = comparison else {
            self.log(slot, value);
            return Ok(Flow::Go);
        };
        if let Some(first) = self.machine.log.bound(earlier, slot) {
            return agree(comparison, first.compared(), value.compared(), self.allowance).map(Flow::from);
        }
        self.scope.bound = Some(self.machine.log.push(Entry::Value { slot, value, earlier }));
        self.scope.epoch = self.tick();
        Ok(Flow::Go)
    }

    fn call(&mut self, callee: Callee, target: CallTarget, negated: bool) -> Flow {
        let node = match target {
            CallTarget::This => Some(self.cursor.node()),
            CallTarget::Next => self.cursor.tree().inspect(|_| self.step += 1),
            CallTarget::Ahead => self.cursor.peek_tree(),
            CallTarget::PastLayout => self.past_layout().tree(),
        };
        let Some(node) = node else { return negated.into() };
        let log = self.machine.log.entries.len();
        match self.enter(callee, node, Some(self.point()), negated) {
            None => Flow::Go,
            Some(answer) => {
                if negated {
                    self.machine.log.entries.truncate(log);
                }
                (answer != negated).into()
            }
        }
    }

    /// Starts a routine on `node`, unless the answer can be given at once.
    fn enter(&mut self, callee: Callee, node: Node<'t>, caller: Option<Point>, negated: bool) -> Option<bool> {
        let current = caller.and_then(|_| self.machine.frames[self.frame].program);
        let (owner, index, private) = match callee {
            Callee::Part(index) => (current, index, false),
            Callee::Named(index) => (current, index, true),
            Callee::Extern(index) => (Some(self.program.externs[index.index()]()), RoutineIndex::MAIN, true),
        };
        if private && let Some(answer) = self.oracle.as_mut().and_then(|oracle| oracle(owner, node)) {
            return Some(answer);
        }
        let program = owner.unwrap_or(self.first);
        let routine = &program.routines[index];
        let is_watched = cfg!(feature = "stepper") && self.machine.is_watched;
        if !(routine.prefilter.admits(node) || is_watched && routine.prefilter.admits_kind(node)) {
            return Some(false);
        }
        let is_open = routine.has_backreference || self.machine.is_exhaustive;
        // A small leaf is quicker to test again than to look up.
        let worth_keeping = routine.is_memoized && !is_open && (node.child_count() > 0 || node.size() > 64);
        let question = (private || worth_keeping).then(|| Question {
            program: std::ptr::from_ref(program).addr(),
            routine: index,
            captures: !private,
            node: node.id(),
        });
        let log = self.machine.log.entries.len();
        if let Some(answer) = question.and_then(|question| self.machine.log.recall(question)) {
            return Some(answer);
        }
        let near = Near::new(self.tick(), routine.joins);
        let committed = private || negated || !is_open;
        let choices = self.machine.choices.len();
        self.frame = self.machine.frames.len();
        self.machine.choices.push(Choice::Call(self.frame as u32));
        let frame = Frame {
            node,
            program: owner,
            caller,
            choices,
            log,
            negated,
            private,
            committed,
            question,
            near,
            passed: None,
        };
        self.machine.frames.push(frame);
        (self.program, self.pc, self.cursor, self.step) = (program, routine.start, Cursor::new(node), 0);
        self.level = None;
        if private {
            self.scope.bound = None;
        }
        None
    }

    fn leave(&mut self) -> Flow {
        let machine = &mut *self.machine;
        let Frame { caller, choices, log, negated, private, committed, question, .. } = machine.frames[self.frame];
        if private {
            machine.log.entries.truncate(log);
        }
        if let Some(question) = question {
            machine.log.remember(question, log);
        }
        let Some(caller) = caller else { return Flow::Matched };
        if committed {
            machine.choices.truncate(choices);
            machine.frames.truncate(self.frame);
        }
        if negated {
            return Flow::Fail;
        }
        self.resume(if committed { caller } else { Point { scope: self.scope, ..caller } });
        Flow::Go
    }

    /// Goes to the latest choice, if there is one.
    fn backtrack(&mut self) -> bool {
        while let Some(choice) = self.machine.choices.pop() {
            let (point, frames, log, spare) = match choice {
                Choice::Retry { point, frames, log, spare } => (point, frames as usize, log as usize, spare),
                Choice::Call(index) => match self.machine.frames[index as usize] {
                    Frame { negated: true, caller: Some(caller), log, .. } => (caller, index as usize, log, 0),
                    _ => continue,
                },
            };
            self.machine.frames.truncate(frames);
            self.machine.log.entries.truncate(log);
            self.resume(point);
            self.offer_earlier(spare);
            return true;
        }
        false
    }

    #[inline]
    fn offer(&mut self, point: Point, spare: usize) {
        let (frames, log) = (self.machine.frames.len() as u32, self.machine.log.entries.len() as u32);
        self.machine.choices.push(Choice::Retry { point, frames, log, spare });
    }

    /// Offers to give back the `spare` bytes before the cursor.
    #[inline]
    fn offer_earlier(&mut self, spare: usize) {
        if spare > 0
            && let Some(length) = self.cursor.previous_char().map(char::len_utf8)
        {
            let mut point = self.point();
            point.at.offset -= length;
            point.step -= length;
            self.offer(point, spare - length);
        }
    }

    #[inline]
    fn point(&self) -> Point {
        Point {
            frame: self.frame as u32,
            pc: self.pc,
            level: self.level,
            at: self.cursor.position(),
            step: self.step,
            scope: self.scope,
        }
    }

    #[inline]
    fn resume(&mut self, point: Point) {
        let frame = &self.machine.frames[point.frame as usize];
        self.program = frame.program.unwrap_or(self.first);
        let node = point.level.map_or(frame.node, |level| self.machine.levels[level as usize].node);
        (self.level, self.cursor) = (point.level, Cursor::at(node, point.at));
        (self.frame, self.pc, self.step, self.scope) = (point.frame as usize, point.pc, point.step, point.scope);
    }

    #[inline]
    fn tick(&mut self) -> u64 {
        self.machine.clock += 1;
        self.machine.clock
    }
}
