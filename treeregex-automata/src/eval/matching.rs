//! A routine of the engine as a deterministic machine.
//!
//! The machine follows all ways at once and keeps them in the engine's order,
//! so the first that gets to the end is the one whose captures the engine gives.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use treeregex_runtime::support::{Callee, Inst, Span, Target, Test, is_space, is_word};

use super::{Effect, Eval, Flow, Memory, Oracle};
use crate::terms::{Abort, Cover, KindTest, Machine, Matching, Question, Row, State, Subject, Thread};
use crate::world::Routine;

#[derive(Clone, Copy)]
pub(super) enum Next {
    Char(char),
    Tree(Subject),
    End,
}

/// The instructions that threads have come to in one step.
#[derive(Default)]
struct Seen {
    first: u128,
    others: FxHashSet<(u32, SmallVec<[u32; 2]>)>,
}

impl Seen {
    fn is_new(&mut self, thread: &Thread, start: u32) -> bool {
        match thread.pc - start {
            _ if thread.taken > 0 => true,
            bit @ 0..128 if thread.waiting.is_empty() => {
                let before = self.first;
                self.first |= 1 << bit;
                self.first != before
            }
            _ => self.others.insert((thread.pc, thread.waiting.clone())),
        }
    }
}

impl<O: Oracle> Eval<'_, O> {
    pub fn accepts(&mut self, routine: Routine, subject: Subject) -> Flow<bool> {
        let own = self.world.routine(routine);
        if self.world.summary(routine).is_gate && !own.repeats {
            return self.passes_gate(routine, subject);
        }
        self.holds(subject, Question::Accepts(routine))
    }

    fn passes_gate(&mut self, routine: Routine, subject: Subject) -> Flow<bool> {
        let gate = &self.world.routine(routine).gate;
        Ok((gate.comment && gate.kinds.is_empty()) || self.holds(subject, Question::Kind(KindTest::Gate(routine)))?)
    }

    /// Whether the search of a context ends at `subject` itself.
    pub(super) fn is_hole(&mut self, descent: Routine, subject: Subject) -> Flow<bool> {
        match self.world.program(descent).insts[self.world.routine(descent).start as usize + 1] {
            Inst::Call(hole, _) => self.accepts(self.callee(descent, hole)?, subject),
            _ => Ok(false),
        }
    }

    fn callee(&self, caller: Routine, callee: Callee) -> Flow<Routine> {
        self.world.callee(caller, callee).map_err(|index| Abort::Extern(index).into())
    }

    /// Runs the part of a routine that tests its tree as a whole, and then the rest as a machine.
    ///
    /// With a slot and a machine, the tree is known to match, and the machine reads that capture.
    pub(super) fn enter(&mut self, routine: Routine, subject: Subject, probe: Option<(u32, State)>) -> Flow {
        let (own, summary, insts) =
            (self.world.routine(routine), self.world.summary(routine), &self.world.program(routine).insts);
        let (slot, mut payload) = (probe.map(|(slot, _)| slot), probe.map_or(State::TRUE, |(_, payload)| payload));
        if slot.is_some_and(|slot| !summary.slots.contains(&slot) || self.memory.terms.is_final(payload)) {
            return Ok(payload);
        }
        if slot.is_none() && !self.passes_gate(routine, subject)? {
            return Ok(State::FALSE);
        }
        if summary.is_code || own.repeats {
            return Err(if summary.is_code { Abort::Code(routine) } else { Abort::RepeatedName(routine) }.into());
        }
        let (mut pc, mut otherwise) = (own.start as usize, None);
        loop {
            let mut holds = true;
            match insts[pc] {
                Inst::Split(_, second) if matches!(insts[pc + 1], Inst::Call(_, Target::This)) => {
                    otherwise = Some(second)
                }
                Inst::Jump(target) => pc = target as usize - 1,
                Inst::KeepTree(keep) if slot == Some(keep.slot) => payload = self.take_member(payload, subject)?,
                Inst::Call(callee, Target::This) | Inst::Reject(callee, Target::This) => {
                    let inner = self.callee(routine, callee)?;
                    let is_call = matches!(insts[pc], Inst::Call(..));
                    holds = self.accepts(inner, subject)? == is_call;
                    if holds && is_call {
                        payload = match (&insts[pc + 1], &self.memory.terms[payload]) {
                            (&Inst::KeepContext(context), &Machine::Fill(table, reader)) if context == slot => {
                                let filled = self.filled(subject, inner, table)?;
                                self.step_tree(reader, filled)?
                            }
                            _ => self.captured_inside(routine, callee, slot, subject, payload)?,
                        };
                    }
                }
                Inst::KeepTree(_) | Inst::KeepContext(_) | Inst::Join(_) | Inst::Hole => {}
                Inst::Fail => holds = false,
                Inst::Return => return Ok(payload),
                _ => break,
            }
            pc = match holds {
                true => pc + 1,
                false => match otherwise.take() {
                    Some(second) => second as usize,
                    None => return Ok(State::FALSE),
                },
            };
        }
        let has_layout = summary.sees_layout && self.holds(subject, Question::Kind(KindTest::HasLayout))?;
        let Memory { starts, terms, .. } = &mut *self.memory;
        let start = *starts.entry((routine, slot, payload, has_layout)).or_insert_with(|| {
            let threads =
                smallvec![Thread { pc: pc as u32, taken: 0, waiting: SmallVec::new(), inside: false, payload }];
            terms.matching(Matching { routine, slot, has_layout, after_word: false, threads })
        });
        self.ask(subject, Question::Items(start))
    }

    fn take_member(&mut self, payload: State, tree: Subject) -> Flow {
        let payload = self.start_member(payload)?;
        self.step_tree(payload, tree)
    }

    /// Gives `payload` what a call that has matched `tree` captures in `slot`.
    fn captured_inside(
        &mut self,
        caller: Routine,
        callee: Callee,
        slot: Option<u32>,
        tree: Subject,
        payload: State,
    ) -> Flow {
        let (Callee::Part(index), Some(slot)) = (callee, slot) else { return Ok(payload) };
        let (routine, terms) = (Routine(caller.0, index), &self.memory.terms);
        let summary = self.world.summary(routine);
        match terms[payload] {
            _ if !summary.slots.contains(&slot) || terms.is_final(payload) => Ok(payload),
            _ if summary.own_slots.contains(&slot) => self.take_member(payload, tree),
            Machine::Cover(cover) => Ok(self.state(cover.partial())),
            _ => self.ask(tree, Question::Captured(routine, slot, payload)),
        }
    }

    /// The machine after one more item, or its answer at the end.
    pub(super) fn advance(&mut self, matching: &Matching, next: Next) -> Flow {
        let (routine, world) = (matching.routine, self.world);
        let (insts, start) = (&world.program(routine).insts, world.routine(routine).start);
        let is_word = matches!(next, Next::Char(c) if is_word(c));
        let (mut seen, mut threads, mut pending) = (Seen::default(), SmallVec::new(), SmallVec::<[Thread; 4]>::new());
        let mut earlier = matching.threads.iter();
        while let Some(mut thread) = pending.pop().or_else(|| earlier.next().cloned()) {
            self.memory.spend(1)?;
            if !thread.waiting.is_empty() && !self.takes(matching, Test::Layout, next)? {
                let mut holds = true;
                for pc in std::mem::take(&mut thread.waiting) {
                    holds = holds && self.look(matching, pc, next, &mut thread)?;
                }
                pending.extend(holds.then_some(thread));
                continue;
            }
            if !seen.is_new(&thread, start) {
                continue;
            }
            let pc = thread.pc;
            thread.pc += 1;
            let mut goes_on = true;
            match insts[pc as usize] {
                Inst::Literal(ref text) => {
                    let rest = &text[thread.taken as usize..];
                    if let Next::Char(c) = next
                        && let Some(rest) = rest.strip_prefix(c)
                    {
                        let (pc, taken) =
                            if rest.is_empty() { (pc + 1, 0) } else { (pc, (text.len() - rest.len()) as u32) };
                        threads.push(self.take(Thread { pc, taken, ..thread }, next)?);
                    }
                    continue;
                }
                Inst::One(test) | Inst::Run(test, _) => {
                    goes_on = matches!(insts[pc as usize], Inst::Run(..));
                    if self.takes(matching, test, next)? {
                        threads.push(self.take(Thread { pc: pc + u32::from(!goes_on), ..thread.clone() }, next)?);
                    }
                }
                Inst::SkipText if matches!(next, Next::Char(_)) => {
                    threads.push(self.take(Thread { pc, ..thread }, next)?);
                    continue;
                }
                Inst::Assert(boundary) => goes_on = boundary.holds(|| matching.after_word, is_word),
                Inst::End => goes_on = matches!(next, Next::End),
                Inst::Split(first, second) => {
                    pending.push(Thread { pc: second, ..thread.clone() });
                    thread.pc = first;
                }
                Inst::Jump(target) => thread.pc = target,
                Inst::IfVerbatim(target) if !matching.has_layout => thread.pc = target,
                Inst::Call(_, Target::Next) => {
                    if self.look(matching, pc, next, &mut thread)? {
                        threads.push(if self.is_taken_whole(matching, pc) { thread } else { self.take(thread, next)? });
                    }
                    continue;
                }
                Inst::Call(_, Target::PastLayout) | Inst::Reject(_, Target::PastLayout)
                    if self.takes(matching, Test::Layout, next)? =>
                {
                    let is_new = !thread.waiting.contains(&pc);
                    thread.waiting.extend(is_new.then_some(pc));
                }
                Inst::Call(..) | Inst::Reject(..) => goes_on = self.look(matching, pc, next, &mut thread)?,
                Inst::Open { .. } => match world.programs[routine.0 as usize].opens.get(&pc) {
                    Some(&(keep, span)) if matching.slot == Some(keep.slot) => {
                        let payload = self.start_member(thread.payload)?;
                        (thread.inside, thread.payload) = (true, self.trimming(matching, span, payload, true));
                    }
                    _ => {}
                },
                Inst::Close(keep, span) if matching.slot == Some(keep.slot) => {
                    (thread.inside, thread.payload) = (false, self.trimming(matching, span, thread.payload, false));
                }
                Inst::Fail | Inst::Code(_) => goes_on = false,
                // Only the search of a context returns before the end. No later thread can win now.
                Inst::Return if matches!(next, Next::End) || (threads.is_empty() && thread.payload == State::TRUE) => {
                    return Ok(thread.payload);
                }
                Inst::Return => {
                    threads.push(self.take(Thread { pc, ..thread }, next)?);
                    break;
                }
                _ => {}
            }
            if goes_on {
                pending.push(thread);
            }
        }
        let after_word = is_word && world.summary(routine).sees_words;
        Ok(self.matching(Matching { after_word, threads, ..*matching }))
    }

    /// Whether the call at `pc` captures its whole tree in the slot.
    fn is_taken_whole(&self, matching: &Matching, pc: u32) -> bool {
        let Inst::Call(Callee::Part(index), _) = self.world.program(matching.routine).insts[pc as usize] else {
            return false;
        };
        matching
            .slot
            .is_some_and(|slot| self.world.summary(Routine(matching.routine.0, index)).own_slots.contains(&slot))
    }

    fn matching(&mut self, mut matching: Matching) -> State {
        // Of two threads in one place, the first decides.
        let mut index = 0;
        while let Some(own) = matching.threads.get(index) {
            let is_same = |other: &Thread| (other.pc, other.taken, &other.waiting) == (own.pc, own.taken, &own.waiting);
            if index < 16 && matching.threads[..index].iter().any(is_same) {
                matching.threads.remove(index);
            } else {
                index += 1;
            }
        }
        if matching.threads.is_empty() { State::FALSE } else { self.memory.terms.matching(matching) }
    }

    fn takes(&mut self, matching: &Matching, test: Test, next: Next) -> Flow<bool> {
        Ok(match (test, next) {
            (_, Next::End) | (Test::Class(_) | Test::Space, Next::Tree(_)) => false,
            (Test::Any, _) => true,
            (Test::Class(class), Next::Char(c)) => {
                self.world.program(matching.routine).classes[class as usize].contains(c)
            }
            (Test::Space | Test::Layout, Next::Char(c)) => matching.has_layout && is_space(c),
            (Test::Layout, Next::Tree(tree)) => {
                matching.has_layout && self.holds(tree, Question::Kind(KindTest::IsComment))?
            }
        })
    }

    /// Whether the call or rejection at `pc` holds for the next item. A call adds to the payload.
    fn look(&mut self, matching: &Matching, pc: u32, next: Next, thread: &mut Thread) -> Flow<bool> {
        let inst = &self.world.program(matching.routine).insts[pc as usize];
        let (&Inst::Call(callee, _) | &Inst::Reject(callee, _)) = inst else { return Ok(false) };
        let is_call = matches!(inst, Inst::Call(..));
        let Next::Tree(tree) = next else { return Ok(!is_call) };
        let holds = self.accepts(self.callee(matching.routine, callee)?, tree)? == is_call;
        if holds && is_call {
            let payload = self.captured_inside(matching.routine, callee, matching.slot, tree, thread.payload);
            thread.payload = self.catch(payload)?;
            // What a look-ahead captures is not a stretch of the row.
            if let Machine::Cover(cover) = self.memory.terms[thread.payload]
                && !matches!(inst, Inst::Call(_, Target::Next))
                && self.is_taken_whole(matching, pc)
            {
                thread.payload = self.state(cover.partial());
            }
        }
        Ok(holds)
    }

    /// Moves `thread` past an item.
    fn take(&mut self, thread: Thread, next: Next) -> Flow<Thread> {
        let payload = match (next, &self.memory.terms[thread.payload]) {
            (Next::Char(c), _) if thread.inside => self.step_char(thread.payload, c),
            (Next::Tree(tree), _) if thread.inside => self.step_tree(thread.payload, tree),
            (_, &Machine::Cover(cover)) => Ok(self.state(Machine::Cover(Cover { outside: true, ..cover }))),
            _ => return Ok(thread),
        };
        Ok(Thread { payload: self.catch(payload)?, ..thread })
    }

    /// The payload once a capture that may be trimmed has opened, or closed.
    fn trimming(&mut self, matching: &Matching, span: Span, payload: State, opens: bool) -> State {
        match self.memory.terms[payload] {
            _ if span != Span::TrimmedSlice || !matching.has_layout => payload,
            Machine::Cover(cover) => self.state(cover.partial()),
            _ if opens => self.memory.terms.around(payload, |inner| Machine::Trimmed(inner, None)),
            _ => self.memory.terms.unwrap(payload),
        }
    }

    /// Whether `state` is the search of a context, and waits for the next child.
    pub(super) fn skips_text(&self, state: State) -> bool {
        let Machine::Match(matching) = &self.memory.terms[state] else { return false };
        let insts = &self.world.program(matching.routine).insts;
        matching
            .threads
            .iter()
            .all(|own| own.payload == State::TRUE && matches!(insts[own.pc as usize], Inst::SkipText))
    }

    /// `matching` without the threads that need a character.
    pub(super) fn without_readers(&mut self, matching: &Matching) -> State {
        let insts = &self.world.program(matching.routine).insts;
        let reads =
            |thread: &&Thread| matches!(insts[thread.pc as usize], Inst::Literal(_) | Inst::One(Test::Class(_)));
        let threads = matching.threads.iter().filter(|thread| !reads(thread)).cloned().collect();
        self.matching(Matching { threads, ..*matching })
    }

    /// `matching` with a [`Cover`] for each payload.
    fn covered(&mut self, matching: &Matching, is_text: bool) -> State {
        let mut covered = matching.clone();
        for (origin, thread) in (0..).zip(&mut covered.threads) {
            let sees_members = matches!(
                self.memory.terms[thread.payload],
                Machine::Joined(..) | Machine::Cover(Cover { sees_members: true, .. })
            );
            thread.payload = self.state(Machine::Cover(Cover { origin, inside: false, outside: false, sees_members }));
        }
        // Text does nothing to the capture of a tree, whichever that is.
        let opens = &self.world.programs[matching.routine.0 as usize].opens;
        if is_text && opens.values().all(|(keep, _)| Some(keep.slot) != matching.slot) {
            covered.slot = None;
        }
        self.memory.terms.matching(covered)
    }

    /// Reads an unknown row. If each thread captures all of it or none, the payloads read it by themselves.
    pub(super) fn read_captured(&mut self, state: State, matching: &Matching, row: Row, is_last: bool) -> Flow {
        let is_text = matches!(row, Row::Text(_));
        let effect = if is_text { Effect::CoverForText } else { Effect::CoverForItems };
        let covered = self.kept(state, effect, |this| Ok(this.covered(matching, is_text)))?;
        let after = self.read_whole(covered, row, is_last)?;
        let Machine::Match(after) = self.memory.terms[after].clone() else { return Ok(after) };
        let mut threads = after.threads.clone();
        for thread in &mut threads {
            let Machine::Cover(cover) = self.memory.terms[thread.payload] else { continue };
            thread.payload = matching.threads[cover.origin as usize].payload;
            if cover.inside && cover.outside {
                return self.read_whole(state, row, is_last);
            }
            if cover.inside {
                let is_last = is_last && matches!(self.memory.terms[thread.payload], Machine::Sealing(_));
                let payload = self.nested(|this| this.read(thread.payload, row, is_last));
                thread.payload = self.catch(payload)?;
            }
        }
        Ok(self.matching(Matching { slot: matching.slot, threads, ..*after }))
    }
}
