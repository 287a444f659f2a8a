//! Turns the instructions that the backtracking engine runs into the steps that a reader of the pattern expects.
//!
//! The two differ. A literal or a run of characters is one instruction but a step for each character, and many
//! instructions are bookkeeping and get none. The recorder mirrors the engine's capture log, and is cut back with it.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::ops::Range;

use treeregex_runtime::Node;
use treeregex_runtime::support::{
    CallTarget, Callee, CodeStep, Cursor, Executed, Found, Inst, ItemTest, Program, ResumePoint, RoutineIndex,
    Snapshot, Verdict, Watcher,
};

use super::attempt::{Attempt, CaptureId, CaptureRecord, Progress, StepId, StepRecord};
use super::marked::{MARKER, MarkedTree};
use super::note::{Note, StepKind};
use super::sources::{PatternSpan, Sources};

/// What a part of the pattern that has matched adds to the progress.
const PART_SCORE: u32 = 1;

/// A literal character, or a tree of a given kind, is better evidence that this is the tree which was meant.
const SPECIFIC_SCORE: u32 = 2;

pub(super) struct Recorder<'s> {
    marked: &'s MarkedTree,
    sources: &'s mut Sources,
    attempt: Attempt,
    max_steps: usize,
    /// The step that the next one follows from.
    current: Option<StepId>,
    /// The last capture as of each entry of the engine's log.
    log: Vec<Option<CaptureId>>,
    /// The branch behind each place that the engine can come back to.
    branches: HashMap<ResumePoint, StepId>,
    /// Inside a negative look-ahead, a match is no progress and a failure is no fault.
    is_negated: bool,
}

impl<'s> Recorder<'s> {
    pub fn new(
        marked: &'s MarkedTree,
        sources: &'s mut Sources,
        max_steps: usize,
        program: &Program,
        node: Node<'_>,
    ) -> Self {
        let first = sources.id(program, 0);
        let mut recorder = Recorder {
            marked,
            sources,
            attempt: Attempt::default(),
            max_steps,
            current: None,
            log: Vec::new(),
            branches: HashMap::new(),
            is_negated: false,
        };
        let here = marked.range(node).start;
        recorder.add(Note::Starts, PatternSpan { source: first, start: 0, end: 0 }, here..here + MARKER);
        for variant in 0..program.variants.len() as u32 {
            let source = recorder.sources.id(program, variant);
            for &(start, end) in recorder.sources[source].breaks.clone().iter() {
                recorder.add(Note::Break, PatternSpan { source, start, end }, here..here);
            }
        }
        recorder
    }

    /// The attempt, which has ended with this answer.
    pub fn finish(mut self, is_match: Option<bool>, program: &Program, node: Node<'_>) -> Attempt {
        // The prefilter rejects a wrong kind before any instruction runs.
        if is_match == Some(false) && !program.routines[RoutineIndex::MAIN].prefilter.admits_kind(node) {
            let source = self.sources.id(program, 0);
            let whole = PatternSpan { source, start: 0, end: self.sources[source].text.len() as u32 };
            self.add(Note::WrongKind, whole, self.marked.range(node));
        }
        Attempt { is_match, ..self.attempt }
    }

    fn has_room(&self) -> bool {
        self.attempt.steps.len() < self.max_steps
    }

    fn last_capture(&self) -> Option<CaptureId> {
        self.log.last().copied().flatten()
    }

    /// A step that makes no progress.
    fn add(&mut self, note: Note, pattern: PatternSpan, tree: Range<usize>) {
        self.add_scored(note, pattern, tree, 0);
    }

    fn add_scored(&mut self, note: Note, pattern: PatternSpan, tree: Range<usize>, score: u32) -> StepId {
        let before = self.current.map_or_else(Progress::default, |parent| self.attempt[parent].progress);
        let step = StepRecord {
            note,
            parent: self.current,
            pattern,
            class_member: None,
            tree,
            last_capture: self.last_capture(),
            progress: if self.is_negated { before } else { before.plus(pattern, score) },
        };
        let id = StepId(self.attempt.steps.len() as u32);
        let is_fault = note != Note::AlreadyVisited && (!self.is_negated || note == Note::Forbidden);
        if note.kind() == StepKind::Failure && is_fault {
            let distance = |step: &StepRecord| (step.progress.score, step.tree.start);
            match self.attempt.furthest_failure().map(|furthest| distance(&step).cmp(&distance(furthest))) {
                Some(Ordering::Less) => {}
                Some(Ordering::Equal) => self.attempt.furthest.push(id),
                Some(Ordering::Greater) | None => self.attempt.furthest = vec![id],
            }
        }
        self.attempt.steps.push(step);
        self.current = Some(id);
        id
    }

    /// A step at the item after `cursor`, which a class may hold.
    fn add_at_item(&mut self, note: Note, pattern: PatternSpan, cursor: &Cursor<'_>, test: ItemTest, score: u32) {
        let id = self.add_scored(note, pattern, self.marked.next_item(cursor), score);
        if let (ItemTest::Class(_), Some(c)) = (test, cursor.peek_char()) {
            self.attempt[id].class_member = self.sources.class_member(pattern, c);
        }
    }

    /// Notes that backtracking to `point` returns to the current step.
    fn mark_branch(&mut self, point: ResumePoint) {
        self.branches.insert(point, self.current.expect("an attempt starts with a step"));
    }

    fn instruction(&mut self, executed: &Executed<'_, '_, '_>) {
        let Snapshot { program, at, cursor } = executed.before;
        let pattern = self.sources.instruction(program, at.pc);
        let holds = executed.verdict != Verdict::Fails;
        let here = self.marked.offset(&cursor);
        let next = self.marked.next_item(&cursor);
        let whole = self.marked.range(cursor.node());
        match *executed.inst {
            Inst::Literal(ref text) => self.literal(text, executed.before),
            Inst::Run(test, _) => self.run(test, pattern, executed),
            Inst::Call(callee, target) | Inst::Reject(callee, target) => self.call(callee, target, pattern, executed),
            Inst::Code(ref step) => self.code(step, pattern, executed),
            Inst::CaptureTree(_) | Inst::Close(..) | Inst::CaptureContext(Some(_)) => self.capture(pattern, executed),
            Inst::One(_) if is_search_for_hole(executed.before) => {
                self.add(if holds { Note::SearchesHole } else { Note::AlreadyVisited }, pattern, next);
            }
            Inst::One(test) if holds => self.add_at_item(Note::Matches, pattern, &cursor, test, PART_SCORE),
            Inst::One(test) => self.add_at_item(Note::Mismatch, pattern, &cursor, test, 0),
            Inst::Assert(_) if holds => {}
            Inst::Assert(_) | Inst::Fail => self.add(Note::Mismatch, pattern, next),
            Inst::End if holds => _ = self.add_scored(Note::Leaves, pattern, next, PART_SCORE),
            Inst::End => self.add(Note::NotEnd, pattern, next),
            Inst::Split { .. } => self.add(Note::Choice, pattern, here..here),
            Inst::Break => self.add(Note::Break, pattern, here..here),
            Inst::Join(_) if !holds => self.add(Note::AlreadyVisited, pattern, here..here),
            Inst::Return if executed.verdict == Verdict::Matches => {
                self.add(Note::Done, pattern, self.attempt.start()..whole.end);
            }
            Inst::Return if !holds => self.add(Note::Forbidden, pattern, whole),
            _ => {}
        }
    }

    fn literal(&mut self, text: &str, Snapshot { program, at, mut cursor }: Snapshot<'_, '_>) {
        for (position, c) in text.chars().enumerate() {
            let pattern = self.sources.character(program, at.pc, position);
            let next = self.marked.next_item(&cursor);
            if !cursor.literal(c.encode_utf8(&mut [0; char::MAX.len_utf8()])) {
                return self.add(Note::Mismatch, pattern, next);
            }
            self.add_scored(Note::Matches, pattern, next, SPECIFIC_SCORE);
        }
    }

    /// The engine takes a run in one instruction, but can give back each item, so each gets a branch.
    fn run(&mut self, test: ItemTest, pattern: PatternSpan, executed: &Executed<'_, '_, '_>) {
        let mut cursor = executed.before.cursor;
        let mut resume_point = ResumePoint { pc: executed.before.at.pc + 1, ..executed.before.at };
        let start = self.marked.offset(&cursor);
        let end = self.marked.offset(&executed.after.cursor);
        let is_layout = matches!(test, ItemTest::Space | ItemTest::Layout);
        while self.has_room() {
            let next = self.marked.next_item(&cursor);
            if !is_layout {
                self.add(Note::MayRepeat, pattern, next.start..next.start);
            }
            self.mark_branch(resume_point);
            if next.start >= end {
                break;
            }
            if !is_layout {
                self.add_at_item(Note::Matches, pattern, &cursor, test, 0);
            }
            // The engine counts a position for each tree and for each byte.
            resume_point.step += if cursor.peek_tree().is_some() { 1 } else { next.len() };
            cursor.any_item();
        }
        if executed.verdict == Verdict::Fails {
            self.add(Note::AlreadyVisited, pattern, end..end);
        } else if !is_layout {
            // It is shown as a loop that fails to take one more, and returns to its last branch.
            let branch = self.current;
            self.add_at_item(Note::NoMore, pattern, &cursor, test, 0);
            self.current = branch;
            self.add(Note::Backtracks, pattern, end..end);
        } else if start < end {
            self.add(Note::Layout, pattern, start..end);
        }
    }

    fn call(&mut self, callee: Callee, target: CallTarget, pattern: PatternSpan, executed: &Executed<'_, '_, '_>) {
        let Executed { before, after, verdict, .. } = *executed;
        let node = match target {
            CallTarget::This => Some(before.cursor.node()),
            CallTarget::Next | CallTarget::Ahead => before.cursor.peek_tree(),
            CallTarget::PastLayout => before.cursor.peek_past_layout(),
        };
        let routine = match callee {
            Callee::Part(index) | Callee::Named(index) => &before.program.routines[index],
            Callee::Extern(index) => &before.program.externs[index.index()]().routines[RoutineIndex::MAIN],
        };
        // Otherwise the engine has answered from its prefilter or its memo table.
        let is_entered = after.at.frame != before.at.frame;
        let is_negation = matches!(executed.inst, Inst::Reject(..));
        let is_part = matches!(callee, Callee::Part(_));
        let holds = verdict == Verdict::Holds;
        let note = match node {
            _ if is_negation && is_entered => Note::Negation,
            _ if is_negation && holds => Note::NothingForbidden,
            _ if is_negation => Note::Forbidden,
            // A variable has a step when it captures, and a part of this same tree needs none.
            _ if is_entered && matches!(after.program.insts[after.at.pc], Inst::CaptureTree(_)) => return,
            _ if is_entered && target == CallTarget::This && is_part => return,
            _ if is_entered => Note::Enters,
            _ if holds => Note::MemoizedMatch,
            None => Note::NoTree,
            Some(node) if !routine.prefilter.admits_kind(node) => Note::WrongKind,
            Some(_) => Note::MemoizedFailure,
        };
        // The search for a context's hole goes into trees without coming nearer to a match.
        let is_search = matches!(before.program.insts.get(before.at.pc.index() + 1), Some(Inst::HoleInChild));
        let score = match !is_search && matches!(note, Note::Enters | Note::MemoizedMatch) {
            false => 0,
            true if routine.prefilter.kinds.is_empty() => PART_SCORE,
            true => SPECIFIC_SCORE,
        };
        let tree = node.map_or_else(|| self.marked.next_item(&before.cursor), |node| self.marked.range(node));
        let shown = if note == Note::Enters { tree.start..tree.start + MARKER } else { tree };
        let id = self.add_scored(note, pattern, shown, score);
        // A recursive reference goes through the same parts again, and that is progress.
        if is_entered && !is_part {
            self.attempt[id].progress.frontier = None;
        }
    }

    /// The first use of a name has added a capture to the log by now. A later one is a backreference, and adds none.
    fn capture(&mut self, pattern: PatternSpan, executed: &Executed<'_, '_, '_>) {
        let cursor = &executed.before.cursor;
        let is_tree = matches!(executed.inst, Inst::CaptureTree(_));
        let compared = match executed.open {
            Some(open) if !is_tree => self.marked.offset(&open)..self.marked.offset(cursor),
            _ => self.marked.range(cursor.node()),
        };
        let is_new = self.current.is_some_and(|step| self.attempt[step].last_capture != self.last_capture());
        let (note, tree, score) = match self.last_capture() {
            _ if executed.verdict == Verdict::Fails => (Note::BackreferenceDiffers, compared, 0),
            // The parts inside any other capture have scored already.
            Some(id) if is_new => (Note::Captures, self.attempt[id].tree.clone(), if is_tree { PART_SCORE } else { 0 }),
            _ => (Note::BackreferenceAgrees, compared, PART_SCORE),
        };
        self.add_scored(note, pattern, tree, score);
    }

    fn code(&mut self, step: &CodeStep, pattern: PatternSpan, executed: &Executed<'_, '_, '_>) {
        let cursor = &executed.after.cursor;
        let holds = executed.verdict == Verdict::Holds;
        let start = self.marked.offset(&executed.before.cursor);
        let end = self.marked.offset(cursor);
        let next = self.marked.next_item(cursor);
        let is_list_variable = || self.sources.text(pattern).starts_with("%*");
        let (note, tree, score) = match step {
            CodeStep::Start { .. } if !holds => (Note::NotWhole, self.marked.range(cursor.node()), 0),
            CodeStep::Token { text, .. } if holds => {
                // The layout before the token is left out, unless markers inside the token hide where it starts.
                let token = end.saturating_sub(text.len())..end;
                let is_unbroken =
                    self.marked.text.get(token.clone()).is_some_and(|last| last.eq_ignore_ascii_case(text));
                (Note::Matches, if is_unbroken { token } else { start..end }, SPECIFIC_SCORE * text.len() as u32)
            }
            CodeStep::Take(_) if holds && is_list_variable() => (Note::Matches, start..end, 0),
            CodeStep::End if holds => (Note::Leaves, next, PART_SCORE),
            _ if !executed.choices.is_empty() => (Note::Choice, next, 0),
            _ if holds => return,
            CodeStep::End => (Note::NotEnd, next, 0),
            CodeStep::Subtree { .. } | CodeStep::List(_) => (Note::NoTree, next, 0),
            CodeStep::Token { .. } => (Note::Mismatch, next, 0),
            _ => (Note::AlreadyVisited, next, 0),
        };
        self.add_scored(note, pattern, tree, score);
    }
}

/// Whether this is the instruction with which the search for a context's hole passes over an item.
fn is_search_for_hole(Snapshot { program, at, .. }: Snapshot<'_, '_>) -> bool {
    matches!(program.insts[..at.pc.index()], [.., Inst::HoleHere, _])
}

impl<'r, 't> Watcher<'r, 't> for Recorder<'_> {
    fn logged(&mut self, kept: usize, values: Found<'_, 't>, snapshot: Snapshot<'r, 't>) {
        self.log.truncate(kept);
        let mut earlier = self.last_capture();
        for &(slot, value) in values.0 {
            let source = self.sources.instruction(snapshot.program, snapshot.at.pc).source;
            let id = CaptureId(self.attempt.captures.len() as u32);
            self.attempt.captures.push(CaptureRecord { earlier, source, slot, tree: self.marked.value(value) });
            earlier = Some(id);
        }
        self.log.push(earlier);
    }

    fn ran(&mut self, executed: Executed<'_, 'r, 't>) -> bool {
        self.is_negated = executed.is_negated;
        self.instruction(&executed);
        // A run has marked a branch for each of its items.
        if !matches!(executed.inst, Inst::Run(..)) {
            executed.choices.iter().for_each(|&point| self.mark_branch(point));
        }
        self.has_room()
    }

    fn resumed(&mut self, snapshot: Snapshot<'r, 't>, kept: usize) {
        self.log.truncate(kept);
        if let Some(&branch) = self.branches.get(&snapshot.at) {
            let here = self.marked.offset(&snapshot.cursor);
            self.current = Some(branch);
            self.add(Note::Backtracks, self.attempt[branch].pattern, here..here);
        }
    }
}
