//! A routine of the engine, run as a DFA: the subset construction, with the thread order of a Pike VM.
//!
//! A routine is an NFA over items, whose transitions on a tree call other routines. A [`ThreadSet`] follows all its
//! paths at once. Invariant: the threads are in the order in which the engine's backtracking would try them, so the
//! first that gets to the end is the one whose captures the engine gives.
//!
//! A DFA cannot store a capture. Instead one slot at a time is followed, and each
//! thread carries a *reader*: another DFA, which is fed what the thread captures.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use treeregex_runtime::support::{
    CallTarget, Callee, CaptureShape, Inst, InstIndex, ItemTest, Slot, is_space, is_word,
};

use super::evaluator::{Eval, Evaluated, Memo, Oracle, StartKey, Transition};
use crate::problem::RoutineId;
use crate::terms::{Abort, Coverage, DfaId, DfaState, Hedge, KindTest, Question, TermId, Thread, ThreadSet};

/// What a DFA reads.
#[derive(Clone, Copy)]
pub(super) enum Input {
    Char(char),
    Tree(TermId),
    End,
}

/// The instructions that threads have come to in one ε-closure.
#[derive(Default)]
struct Closure {
    /// One bit for each of a routine's first instructions, which is all that most have.
    near_start: u128,
    others: FxHashSet<(InstIndex, SmallVec<[InstIndex; 2]>)>,
}

impl Closure {
    /// Whether no better thread has been where `thread` is. `start` is the routine's first instruction.
    fn insert(&mut self, thread: &Thread, start: InstIndex) -> bool {
        match thread.pc.0 - start.0 {
            _ if thread.matched > 0 => true,
            bit @ 0..u128::BITS if thread.look_aheads.is_empty() => {
                let before = self.near_start;
                self.near_start |= 1 << bit;
                self.near_start != before
            }
            _ => self.others.insert((thread.pc, thread.look_aheads.clone())),
        }
    }
}

impl<O: Oracle> Eval<'_, O> {
    /// So many threads of a set are compared with all before them. That only makes
    /// fewer states, and would take quadratic time for a large set.
    const MAX_COMPARED_THREADS: usize = 16;

    pub fn accepts(&mut self, routine: RoutineId, tree: TermId) -> Evaluated<bool> {
        let summary = self.problem.summary(routine);
        if summary.tests_only_kind && !summary.has_backreference {
            return self.allows_kind(routine, tree);
        }
        if let Some(named) = summary.only_named {
            return Ok(self.allows_kind(routine, tree)? && self.accepts(self.callee(routine, named)?, tree)?);
        }
        self.holds(tree, Question::Accepts(routine))
    }

    /// No automaton can compare two trees. So a pattern with a backreference is decided only where it fails anyway.
    pub(super) fn run_exactly(&mut self, routine: RoutineId, tree: TermId) -> Evaluated {
        let answer = self.run_routine(routine, tree, None)?;
        if answer == DfaId::TRUE && self.problem.summary(routine).has_backreference {
            return Err(Abort::Backreference(routine).into());
        }
        Ok(answer)
    }

    fn allows_kind(&mut self, routine: RoutineId, tree: TermId) -> Evaluated<bool> {
        let prefilter = &self.problem.routine(routine).prefilter;
        match prefilter.kinds.is_empty() {
            // Layout asks the same question, so the two share their classes.
            true => Ok(prefilter.comment || !self.holds(tree, Question::Kind(KindTest::IsComment))?),
            false => self.holds(tree, Question::Kind(KindTest::AllowedBy(routine))),
        }
    }

    /// Whether `inst`, a `Call` or a `Reject` in `caller`, lets a thread go on at `tree`.
    ///
    /// Where that depends on a backreference of the caller's own pattern, it errs on the side of yes.
    fn call_holds(&mut self, caller: RoutineId, inst: &Inst, tree: TermId) -> Evaluated<bool> {
        let (&Inst::Call(callee, _) | &Inst::Reject(callee, _)) = inst else { unreachable!("{inst:?} calls nothing") };
        let is_call = matches!(inst, Inst::Call(..));
        let routine = self.callee(caller, callee)?;
        let summary = self.problem.summary(routine);
        if summary.has_backreference && matches!(callee, Callee::Part(_)) && !summary.is_variant {
            return Ok(!is_call || self.holds(tree, Question::MayAccept(routine))?);
        }
        Ok(self.accepts(routine, tree)? == is_call)
    }

    /// Whether the search of a context ends at `tree` itself.
    pub(super) fn is_hole(&mut self, descent: RoutineId, tree: TermId) -> Evaluated<bool> {
        let after_split = self.problem.routine(descent).start + 1;
        let Inst::Call(hole, CallTarget::This) = self.problem.program(descent).insts[after_split] else {
            unreachable!("the search of a context tries its own tree first")
        };
        self.accepts(self.callee(descent, hole)?, tree)
    }

    fn callee(&self, caller: RoutineId, callee: Callee) -> Evaluated<RoutineId> {
        self.problem.callee(caller.program, callee).map_err(|missing| Abort::MissingExtern(missing).into())
    }

    /// Runs the instructions of a routine that test its tree as a whole, and then the rest as a DFA over the items.
    ///
    /// With `capture`, the tree is known to match, and that reader reads that slot.
    pub(super) fn run_routine(
        &mut self,
        routine: RoutineId,
        tree: TermId,
        capture: Option<(Slot, DfaId)>,
    ) -> Evaluated {
        let summary = self.problem.summary(routine);
        let slot = capture.map(|(slot, _)| slot);
        let mut reader = capture.map_or(DfaId::TRUE, |(_, reader)| reader);
        if slot.is_some_and(|slot| !summary.slots.contains(&slot) || self.is_sink(reader)) {
            return Ok(reader);
        }
        if slot.is_none() && !self.allows_kind(routine, tree)? {
            return Ok(DfaId::FALSE);
        }
        if summary.is_code {
            return Err(Abort::CodePattern(routine).into());
        }
        let insts = &self.problem.program(routine).insts;
        let mut pc = self.problem.routine(routine).start;
        // Each alternative of whole trees is one call, so there is never more than one choice to go back to.
        let mut alternative = None;
        loop {
            let inst = &insts[pc];
            let next_inst = insts.get(pc.index() + 1);
            let holds = match *inst {
                Inst::Split { second, .. } if matches!(next_inst, Some(Inst::Call(_, CallTarget::This))) => {
                    alternative = Some(second);
                    true
                }
                Inst::Jump(target) => {
                    pc = target;
                    continue;
                }
                Inst::CaptureTree(site) if slot == Some(site.slot) => {
                    reader = self.read_member(reader, tree)?;
                    true
                }
                Inst::Call(callee, CallTarget::This) if self.call_holds(routine, inst, tree)? => {
                    reader = match (next_inst, &self.memo.terms[reader]) {
                        (Some(&Inst::CaptureContext(kept)), &DfaState::AwaitingContext { filler, inner })
                            if kept == slot =>
                        {
                            let plugged = self.plugged(tree, self.callee(routine, callee)?, filler)?;
                            self.step_tree(inner, plugged)?
                        }
                        _ => self.read_captures_of_call(routine, callee, slot, tree, reader)?,
                    };
                    true
                }
                Inst::Reject(_, CallTarget::This) => self.call_holds(routine, inst, tree)?,
                Inst::Call(_, CallTarget::This) | Inst::Fail => false,
                Inst::CaptureTree(_) | Inst::CaptureContext(_) | Inst::Join(_) | Inst::HoleHere => true,
                Inst::Return => return Ok(reader),
                _ => break,
            };
            let Some(next) = (if holds { Some(pc + 1) } else { alternative.take() }) else { return Ok(DfaId::FALSE) };
            pc = next;
        }
        let has_layout = summary.sees_layout && self.holds(tree, Question::Kind(KindTest::HasLayout))?;
        let Memo { starts, terms, .. } = &mut *self.memo;
        let start = *starts.entry(StartKey { routine, slot, reader, has_layout }).or_insert_with(|| {
            let thread = Thread { pc, matched: 0, look_aheads: SmallVec::new(), is_in_capture: false, reader };
            terms.matching(ThreadSet { routine, slot, has_layout, is_after_word: false, threads: smallvec![thread] })
        });
        self.ask(tree, Question::Items(start))
    }

    fn read_member(&mut self, reader: DfaId, tree: TermId) -> Evaluated {
        let reader = self.start_member(reader)?;
        self.step_tree(reader, tree)
    }

    /// Gives `reader` what a call that has matched `tree` captures in `slot`.
    fn read_captures_of_call(
        &mut self,
        caller: RoutineId,
        callee: Callee,
        slot: Option<Slot>,
        tree: TermId,
        reader: DfaId,
    ) -> Evaluated {
        let (Callee::Part(index), Some(slot)) = (callee, slot) else { return Ok(reader) };
        let routine = caller.sibling(index);
        let summary = self.problem.summary(routine);
        match self.memo.terms[reader] {
            _ if !summary.slots.contains(&slot) || self.is_sink(reader) => Ok(reader),
            _ if summary.root_slots.contains(&slot) => self.read_member(reader, tree),
            DfaState::Covering(coverage) => Ok(self.dfa(coverage.partial())),
            _ => self.ask(tree, Question::Captured { routine, slot, reader }),
        }
    }

    /// The transition: the ε-closure of each thread in turn, and then its move on `input`. At the end, the answer.
    pub(super) fn advance(&mut self, set: &ThreadSet, input: Input) -> Evaluated {
        let problem = self.problem;
        let insts = &problem.program(set.routine).insts;
        let start = problem.routine(set.routine).start;
        let is_word = matches!(input, Input::Char(c) if is_word(c));
        let mut closure = Closure::default();
        let mut moved = SmallVec::new();
        // Depth first, so that all that comes of a thread ranks above the next one.
        let mut stack = SmallVec::<[Thread; 4]>::new();
        let mut unvisited = set.threads.iter();
        while let Some(mut thread) = stack.pop().or_else(|| unvisited.next().cloned()) {
            self.memo.spend(1)?;
            if !thread.look_aheads.is_empty() && !self.test_item(set, ItemTest::Layout, input)? {
                let mut holds = true;
                for pc in std::mem::take(&mut thread.look_aheads) {
                    holds = holds && self.call_on_input(set, pc, input, &mut thread)?;
                }
                stack.extend(holds.then_some(thread));
                continue;
            }
            if !closure.insert(&thread, start) {
                continue;
            }
            let pc = thread.pc;
            thread.pc += 1;
            // Whether the thread goes on to its next instruction without reading `input`.
            let mut goes_on = true;
            match insts[pc] {
                Inst::Literal(ref text) => {
                    if let Input::Char(c) = input
                        && let Some(rest) = text[thread.matched as usize..].strip_prefix(c)
                    {
                        let after = match rest {
                            "" => Thread { matched: 0, ..thread },
                            _ => Thread { pc, matched: (text.len() - rest.len()) as u32, ..thread },
                        };
                        moved.push(self.consume(after, input)?);
                    }
                    continue;
                }
                Inst::One(test) => {
                    if self.test_item(set, test, input)? {
                        moved.push(self.consume(thread, input)?);
                    }
                    continue;
                }
                Inst::Run(test, _) => {
                    if self.test_item(set, test, input)? {
                        moved.push(self.consume(Thread { pc, ..thread.clone() }, input)?);
                    }
                }
                Inst::SkipText if matches!(input, Input::Char(_)) => {
                    moved.push(self.consume(Thread { pc, ..thread }, input)?);
                    continue;
                }
                Inst::Assert(boundary) => goes_on = boundary.holds(|| set.is_after_word, is_word),
                Inst::End => goes_on = matches!(input, Input::End),
                Inst::Split { first, second } => {
                    stack.push(Thread { pc: second, ..thread.clone() });
                    thread.pc = first;
                }
                Inst::Jump(target) => thread.pc = target,
                Inst::IfVerbatim(target) if !set.has_layout => thread.pc = target,
                Inst::Call(_, CallTarget::Next) => {
                    if self.call_on_input(set, pc, input, &mut thread)? {
                        moved.push(if self.captures_whole_input(set, pc) {
                            thread
                        } else {
                            self.consume(thread, input)?
                        });
                    }
                    continue;
                }
                Inst::Call(_, CallTarget::PastLayout) | Inst::Reject(_, CallTarget::PastLayout)
                    if self.test_item(set, ItemTest::Layout, input)? =>
                {
                    if !thread.look_aheads.contains(&pc) {
                        thread.look_aheads.push(pc);
                    }
                }
                Inst::Call(..) | Inst::Reject(..) => goes_on = self.call_on_input(set, pc, input, &mut thread)?,
                Inst::Open { .. } => {
                    let (site, shape) = problem.programs[set.routine.program].summary.closes[&pc];
                    if set.slot == Some(site.slot) {
                        let reader = self.start_member(thread.reader)?;
                        thread.reader = self.start_trimming(set, shape, reader);
                        thread.is_in_capture = true;
                    }
                }
                Inst::Close(site, shape) if set.slot == Some(site.slot) => {
                    thread.reader = self.end_trimming(set, shape, thread.reader);
                    thread.is_in_capture = false;
                }
                Inst::Return if matches!(input, Input::End) || (moved.is_empty() && thread.reader == DfaId::TRUE) => {
                    return Ok(thread.reader);
                }
                // Only the search of a context returns before the end. No later thread can win now.
                Inst::Return => {
                    moved.push(self.consume(Thread { pc, ..thread }, input)?);
                    break;
                }
                Inst::Fail => goes_on = false,
                Inst::Code(_) => unreachable!("a code pattern aborts before its items are read"),
                Inst::SkipText
                | Inst::IfVerbatim(_)
                | Inst::Join(_)
                | Inst::Close(..)
                | Inst::CaptureTree(_)
                | Inst::CaptureContext(_)
                | Inst::HoleHere
                | Inst::HoleInChild
                | Inst::Break => {}
            }
            if goes_on {
                stack.push(thread);
            }
        }
        let is_after_word = is_word && problem.summary(set.routine).sees_words;
        Ok(self.intern_threads(ThreadSet { is_after_word, threads: moved, ..*set }))
    }

    /// Whether the call at `pc` captures its whole tree in the slot.
    fn captures_whole_input(&self, set: &ThreadSet, pc: InstIndex) -> bool {
        let Inst::Call(Callee::Part(index), _) = self.problem.program(set.routine).insts[pc] else {
            return false;
        };
        set.slot.is_some_and(|slot| self.problem.summary(set.routine.sibling(index)).root_slots.contains(&slot))
    }

    fn intern_threads(&mut self, mut set: ThreadSet) -> DfaId {
        // Of two threads in one place, the first decides.
        let mut index = 0;
        while let Some(thread) = set.threads.get(index).filter(|_| index < Self::MAX_COMPARED_THREADS) {
            let is_in_same_place = |earlier: &Thread| {
                earlier.pc == thread.pc
                    && earlier.matched == thread.matched
                    && earlier.look_aheads == thread.look_aheads
            };
            if set.threads[..index].iter().any(is_in_same_place) {
                set.threads.remove(index);
            } else {
                index += 1;
            }
        }
        if set.threads.is_empty() { DfaId::FALSE } else { self.memo.terms.matching(set) }
    }

    fn test_item(&mut self, set: &ThreadSet, test: ItemTest, input: Input) -> Evaluated<bool> {
        Ok(match (test, input) {
            (_, Input::End) | (ItemTest::Class(_) | ItemTest::Space, Input::Tree(_)) => false,
            (ItemTest::Any, _) => true,
            (ItemTest::Class(class), Input::Char(c)) => self.problem.program(set.routine).classes[class].contains(c),
            (ItemTest::Space | ItemTest::Layout, Input::Char(c)) => set.has_layout && is_space(c),
            (ItemTest::Layout, Input::Tree(tree)) => {
                set.has_layout && self.holds(tree, Question::Kind(KindTest::IsComment))?
            }
        })
    }

    /// Whether the call or rejection at `pc` holds for `input`. The thread's reader gets what a call captures.
    fn call_on_input(&mut self, set: &ThreadSet, pc: InstIndex, input: Input, thread: &mut Thread) -> Evaluated<bool> {
        let inst = &self.problem.program(set.routine).insts[pc];
        let Input::Tree(tree) = input else { return Ok(matches!(inst, Inst::Reject(..))) };
        let holds = self.call_holds(set.routine, inst, tree)?;
        if holds && let Inst::Call(callee, target) = *inst {
            let reader = self.read_captures_of_call(set.routine, callee, set.slot, tree, thread.reader);
            // An abort counts only if this thread wins.
            thread.reader = self.catch(reader)?;
            // What a look-ahead captures is not a stretch of the hedge.
            if let DfaState::Covering(coverage) = self.memo.terms[thread.reader]
                && target != CallTarget::Next
                && self.captures_whole_input(set, pc)
            {
                thread.reader = self.dfa(coverage.partial());
            }
        }
        Ok(holds)
    }

    /// Moves `thread` past an item.
    fn consume(&mut self, thread: Thread, input: Input) -> Evaluated<Thread> {
        let reader = match (input, &self.memo.terms[thread.reader]) {
            (Input::Char(c), _) if thread.is_in_capture => self.step_char(thread.reader, c),
            (Input::Tree(tree), _) if thread.is_in_capture => self.step_tree(thread.reader, tree),
            (_, &DfaState::Covering(coverage)) => {
                Ok(self.dfa(DfaState::Covering(Coverage { left_some: true, ..coverage })))
            }
            _ => return Ok(thread),
        };
        Ok(Thread { reader: self.catch(reader)?, ..thread })
    }

    fn start_trimming(&mut self, set: &ThreadSet, shape: CaptureShape, reader: DfaId) -> DfaId {
        match self.memo.terms[reader] {
            _ if shape != CaptureShape::TrimmedSlice || !set.has_layout => reader,
            DfaState::Covering(coverage) => self.dfa(coverage.partial()),
            _ => self.memo.terms.simplified(DfaState::Trimming { inner: reader, with_space: None }),
        }
    }

    fn end_trimming(&mut self, set: &ThreadSet, shape: CaptureShape, reader: DfaId) -> DfaId {
        match self.memo.terms[reader] {
            _ if shape != CaptureShape::TrimmedSlice || !set.has_layout => reader,
            DfaState::Covering(coverage) => self.dfa(coverage.partial()),
            _ => self.memo.terms.without_adapter(reader),
        }
    }

    /// Whether `state` is the search of a context, and waits for the next child.
    pub(super) fn skips_text(&self, state: DfaId) -> bool {
        let DfaState::Matching(set) = &self.memo.terms[state] else { return false };
        let insts = &self.problem.program(set.routine).insts;
        set.threads.iter().all(|thread| thread.reader == DfaId::TRUE && matches!(insts[thread.pc], Inst::SkipText))
    }

    /// `set` without the threads that need a character next.
    pub(super) fn without_char_threads(&mut self, set: &ThreadSet) -> DfaId {
        let insts = &self.problem.program(set.routine).insts;
        let needs_char =
            |thread: &&Thread| matches!(insts[thread.pc], Inst::Literal(_) | Inst::One(ItemTest::Class(_)));
        let threads = set.threads.iter().filter(|thread| !needs_char(thread)).cloned().collect();
        self.intern_threads(ThreadSet { threads, ..*set })
    }

    /// `set` with a [`Coverage`] in place of each reader.
    fn covered(&mut self, set: &ThreadSet, is_text: bool) -> DfaId {
        let mut covered = set.clone();
        for (origin, thread) in (0..).zip(&mut covered.threads) {
            let sees_members = matches!(
                self.memo.terms[thread.reader],
                DfaState::Joining { .. } | DfaState::Covering(Coverage { sees_members: true, .. })
            );
            thread.reader =
                self.dfa(DfaState::Covering(Coverage { origin, took_some: false, left_some: false, sees_members }));
        }
        // Text does nothing to the capture of a tree, whichever that is.
        let closes = &self.problem.programs[set.routine.program].summary.closes;
        if is_text && closes.values().all(|(site, _)| Some(site.slot) != set.slot) {
            covered.slot = None;
        }
        self.memo.terms.matching(covered)
    }

    /// Reads an unknown hedge while a slot is followed. `state` is the id of `set`.
    ///
    /// If each thread captures all of the hedge or none, the match and the readers can be asked about apart.
    pub(super) fn read_while_capturing(
        &mut self,
        state: DfaId,
        set: &ThreadSet,
        hedge: Hedge,
        is_last: bool,
    ) -> Evaluated {
        let is_text = matches!(hedge, Hedge::Text(_));
        let transition = if is_text { Transition::CoverText } else { Transition::CoverItems };
        let covered = self.memoized(state, transition, |eval| Ok(eval.covered(set, is_text)))?;
        let after = self.read_as_is(covered, hedge, is_last)?;
        let DfaState::Matching(after) = self.memo.terms[after].clone() else { return Ok(after) };
        let mut threads = after.threads.clone();
        for thread in &mut threads {
            let DfaState::Covering(coverage) = self.memo.terms[thread.reader] else { continue };
            thread.reader = set.threads[coverage.origin as usize].reader;
            if coverage.took_some && coverage.left_some {
                return self.read_as_is(state, hedge, is_last);
            }
            if coverage.took_some {
                let is_last = is_last && matches!(self.memo.terms[thread.reader], DfaState::Sealing { .. });
                let reader = self.nested(|eval| eval.read_unknown(thread.reader, hedge, is_last));
                thread.reader = self.catch(reader)?;
            }
        }
        Ok(self.intern_threads(ThreadSet { slot: set.slot, threads, ..*after }))
    }
}
