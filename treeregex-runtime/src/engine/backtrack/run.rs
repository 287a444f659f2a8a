//! The main loop: fetch an instruction, execute it, and backtrack if it fails.

use super::state::{Backtracker, Bindings, CallHook, Continuation, Flow, Interpreter};
use crate::engine::found::{CaptureValue, Found};
use crate::engine::log::LogEntry;
use crate::engine::program::{Callee, Inst, Program};
use crate::engine::work::{OutOfWork, spend};
use crate::indices::InstIndex;
use crate::tree::{Context, Cursor, Node};

impl<'t> Backtracker<'t> {
    /// Whether the routine `callee` of `program` accepts `node`.
    pub fn run<'r>(
        &'r mut self,
        program: &'r Program,
        callee: Callee,
        node: Node<'t>,
        allowance: &'r mut u64,
        hook: Option<CallHook<'r, 't>>,
    ) -> Result<bool, OutOfWork> {
        self.reset();
        let mut interpreter = self.interpreter(program, node, allowance, hook);
        match interpreter.enter(callee, node, None, false) {
            Some(answer) => Ok(answer),
            None => interpreter.run().inspect_err(|OutOfWork| interpreter.backtracker.log.forget()),
        }
    }

    #[inline]
    pub(super) fn reset(&mut self) {
        self.frames.clear();
        self.choices.clear();
        self.levels.clear();
        self.log.entries.clear();
        self.visited.clear();
    }

    /// An engine that can be asked for further matches. It treats every capture as if its name were repeated.
    pub fn exhaustive() -> Self {
        Backtracker { is_exhaustive: true, ..Backtracker::default() }
    }

    /// Goes on from the last match to the next.
    pub fn run_again(&mut self, program: &Program, node: Node<'t>, allowance: &mut u64) -> Result<bool, OutOfWork> {
        let mut interpreter = self.interpreter(program, node, allowance, None);
        if interpreter.backtrack() { interpreter.run() } else { Ok(false) }
    }

    pub(super) fn interpreter<'r>(
        &'r mut self,
        root_program: &'r Program,
        node: Node<'t>,
        allowance: &'r mut u64,
        hook: Option<CallHook<'r, 't>>,
    ) -> Interpreter<'r, 't> {
        Interpreter {
            backtracker: self,
            root_program,
            allowance,
            hook,
            program: root_program,
            frame: 0,
            pc: InstIndex::default(),
            level: None,
            cursor: Cursor::new(node),
            step: 0,
            bindings: Bindings::default(),
        }
    }

    /// Visits each `(?&Name)` that the hook has answered on the path of the last match, with its tree.
    pub fn references(&mut self, mut visit: impl FnMut(Option<&'static Program>, Node<'t>)) {
        self.log.for_each(0..self.log.entries.len(), |entry| {
            if let LogEntry::Reference { language, node } = *entry {
                visit(language, node);
            }
        });
    }

    /// The captures of the last match.
    pub fn found(&mut self) -> Found<'_, 't> {
        self.log.found()
    }
}

impl Interpreter<'_, '_> {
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
    pub(super) fn execute(&mut self, inst: &Inst) -> Result<Flow, OutOfWork> {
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
                self.push_choice(Continuation { pc: second, ..self.continuation() }, 0);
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
                let open = LogEntry::Open { at: self.cursor.position(), outer: self.bindings.open };
                self.bindings.open = Some(self.backtracker.log.push(open));
                // Where the capture starts now bears on what can match, so earlier marks no longer count.
                if repeated || self.backtracker.is_exhaustive {
                    self.bindings.epoch = self.tick();
                }
            }
            Inst::HoleHere => self.backtracker.log.entries.push(LogEntry::Hole { node: self.cursor.node(), tail: 0 }),
            Inst::HoleInChild => {
                let Some(LogEntry::Hole { tail, .. }) = self.backtracker.log.entries.last_mut() else {
                    unreachable!("the search of a context logs its hole last")
                };
                *tail = tail.saturating_add(self.cursor.size_left());
            }
            Inst::CaptureContext(slot) => {
                let Some(LogEntry::Hole { node, tail }) = self.backtracker.log.entries.pop() else {
                    unreachable!("the search of a context logs its hole last")
                };
                if let Some(slot) = slot {
                    let value = CaptureValue::Context(Context::new(self.cursor.node(), node, tail));
                    self.log(slot, value);
                }
            }
        }
        Ok(Flow::Go)
    }
}
