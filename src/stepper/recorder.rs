//! Turns what the engine does into steps.

use std::collections::HashMap;
use std::ops::Range;

use treeregex_runtime::support::{
    CallTarget, Callee, CodeStep, Cursor, Executed, Found, Inst, InstIndex, ItemTest, Mapping, PatternSource, Program,
    ResumePoint, RoutineIndex, Snapshot, Verdict, Watcher,
};
use treeregex_syntax::{CharSet, class_members};

use super::sheet::{MARKER, Sheet};
use super::steps::{Attempt, Captured, Note, State, StepKind, wide};
use crate::Node;

/// The patterns that a trace has been through.
#[derive(Clone, Default)]
pub(super) struct Sources {
    pub list: Vec<PatternSource>,
    /// The index of the first of each program, by its address.
    firsts: HashMap<usize, u32>,
    /// By source and byte, as written and then in any case.
    members: HashMap<(u32, u32), Vec<Member>>,
}

/// A part of a class: its bytes there, and its characters.
type Member = (Range<usize>, CharSet);

/// A source, and bytes of it.
type Written = (u32, Range<u32>);

impl Sources {
    fn first(&mut self, program: &Program) -> u32 {
        *self.firsts.entry(std::ptr::from_ref(program).addr()).or_insert_with(|| {
            let first = self.list.len() as u32;
            self.list.extend(program.map.iter().flat_map(|map| map.sources.iter().cloned()));
            first
        })
    }

    /// Where the instruction `pc` is written, or its character `index`.
    fn written(&mut self, program: &Program, pc: InstIndex, index: usize) -> Written {
        let mappings = program.map.as_ref().map_or(&[][..], |map| &map.mappings);
        let (start, end) = (mappings.partition_point(|own| own.pc < pc), mappings.partition_point(|own| own.pc <= pc));
        let Mapping { source, start: from, end: to, .. } =
            mappings.get((start + index).min(end.saturating_sub(1))).copied().unwrap_or_default();
        (self.first(program) + source, from..to)
    }

    fn member(&mut self, (source, span): &Written, c: char) -> Option<Range<u32>> {
        let text = &self.list[*source as usize].text[wide(span)];
        let members = self.members.entry((*source, span.start));
        let members =
            members.or_insert_with(|| [false, true].map(|ignore_case| class_members(text, ignore_case)).concat());
        let (own, _) = members.iter().find(|(_, set)| set.ranges().any(|(first, last)| (first..=last).contains(&c)))?;
        Some(span.start + own.start as u32..span.start + own.end as u32)
    }
}

pub(super) struct Recorder<'s> {
    pub sheet: &'s Sheet,
    pub sources: &'s mut Sources,
    pub attempt: Attempt,
    /// The most steps.
    pub room: usize,
    /// The state that the next one follows from.
    current: Option<u32>,
    /// The last capture as of each entry of the engine's log.
    log: Vec<Option<u32>>,
    /// The branch behind each place that the engine can come back to.
    branches: HashMap<ResumePoint, u32>,
    is_negated: bool,
}

impl<'s> Recorder<'s> {
    pub fn new(sheet: &'s Sheet, sources: &'s mut Sources, room: usize, program: &Program, node: Node<'_>) -> Self {
        let (attempt, log, branches) = (Attempt::default(), Vec::new(), HashMap::new());
        let mut recorder = Recorder { sheet, sources, attempt, room, current: None, log, branches, is_negated: false };
        let (first, start) = (recorder.sources.first(program), sheet.range(node).start);
        recorder.add(Note::Starts, (first, 0..0), start..start + MARKER, 0);
        for source in first..first + program.variants.len() as u32 {
            for (from, to) in recorder.sources.list[source as usize].breaks.clone().iter() {
                recorder.add(Note::Break, (source, *from..*to), start..start, 0);
            }
        }
        recorder
    }

    /// The attempt, which has ended with this answer.
    pub fn finish(mut self, is_match: Option<bool>, program: &Program, node: Node<'_>) -> Attempt {
        if is_match == Some(false) && !program.routines[RoutineIndex::MAIN].prefilter.admits_kind(node) {
            let first = self.sources.first(program);
            let length = self.sources.list[first as usize].text.len() as u32;
            self.add(Note::WrongKind, (first, 0..length), self.sheet.range(node), 0);
        }
        Attempt { is_match, ..self.attempt }
    }

    /// `gain` is how much of the pattern the step has matched.
    fn add(&mut self, note: Note, (source, pattern): Written, tree: Range<usize>, gain: u32) -> u32 {
        let Attempt { states, furthest, .. } = &mut self.attempt;
        let (mut progress, mut reached) =
            self.current.map_or((0, None), |own| (states[own as usize].progress, states[own as usize].reached));
        // Going round a repetition again is no progress.
        if gain > 0 && !self.is_negated && reached.is_none_or(|(own, start)| own != source || start < pattern.start) {
            (progress, reached) = (progress + gain, Some((source, pattern.start)));
        }
        let (index, captures) = (states.len() as u32, self.log.last().copied().flatten());
        let state =
            State { note, parent: self.current, source, pattern, member: None, tree, captures, progress, reached };
        if note.kind() == StepKind::Failure && note != Note::Tried && (!self.is_negated || note == Note::Forbidden) {
            let rank = |own: &State| (own.progress, own.tree.start);
            match furthest.first().map(|&best| rank(&state).cmp(&rank(&states[best as usize]))) {
                Some(std::cmp::Ordering::Less) => {}
                Some(std::cmp::Ordering::Equal) => furthest.push(index),
                _ => *furthest = vec![index],
            }
        }
        states.push(state);
        self.current = Some(index);
        index
    }

    /// A step at the item after `cursor`, which a class may hold.
    fn at_item(&mut self, note: Note, written: Written, cursor: &Cursor<'_>, test: ItemTest, gain: u32) {
        let is_class = matches!(test, ItemTest::Class(_));
        let member = cursor.peek_char().filter(|_| is_class).and_then(|c| self.sources.member(&written, c));
        let index = self.add(note, written, self.sheet.next_item(cursor), gain);
        self.attempt.states[index as usize].member = member;
    }

    fn literal(&mut self, text: &str, Snapshot { program, at, mut cursor }: Snapshot<'_, '_>) {
        for (index, c) in text.chars().enumerate() {
            let (written, tree) = (self.sources.written(program, at.pc, index), self.sheet.next_item(&cursor));
            if !cursor.literal(c.encode_utf8(&mut [0; 4])) {
                self.add(Note::Mismatch, written, tree, 0);
                return;
            }
            self.add(Note::Matches, written, tree, 2);
        }
    }

    /// The engine takes a run in one instruction, but can give back each item, so each gets a branch.
    fn run(&mut self, test: ItemTest, written: Written, moment: &Executed<'_, '_, '_>) {
        let (Snapshot { at: ResumePoint { frame, pc, mut step }, mut cursor, .. }, end) =
            (moment.before, self.sheet.offset(&moment.after.cursor));
        let (start, is_layout) = (self.sheet.offset(&cursor), matches!(test, ItemTest::Space | ItemTest::Layout));
        while self.attempt.states.len() < self.room {
            let here = self.sheet.next_item(&cursor);
            if !is_layout {
                self.add(Note::Again, written.clone(), here.start..here.start, 0);
            }
            self.branches.extend(self.current.map(|branch| (ResumePoint { frame, pc: pc + 1, step }, branch)));
            if here.start >= end {
                break;
            }
            if !is_layout {
                self.at_item(Note::Matches, written.clone(), &cursor, test, 0);
            }
            step += if cursor.peek_tree().is_some() { 1 } else { here.len() };
            cursor.any_item();
        }
        let branch = self.current;
        match moment.verdict {
            Verdict::Fails => _ = self.add(Note::Tried, written, end..end, 0),
            _ if is_layout && start < end => _ = self.add(Note::Layout, written, start..end, 0),
            _ if is_layout => {}
            _ => {
                self.at_item(Note::NoMore, written.clone(), &cursor, test, 0);
                self.current = branch;
                self.add(Note::Returns, written, end..end, 0);
            }
        }
    }

    fn call(&mut self, callee: Callee, target: CallTarget, written: Written, moment: &Executed<'_, '_, '_>) {
        let Executed { before, after, verdict, .. } = *moment;
        let (is_call, here) = (matches!(moment.inst, Inst::Call(..)), self.sheet.next_item(&before.cursor));
        let node = match target {
            CallTarget::This => Some(before.cursor.node()),
            CallTarget::Next | CallTarget::Ahead => before.cursor.peek_tree(),
            CallTarget::PastLayout => before.cursor.peek_past_layout(),
        };
        let routine = match callee {
            Callee::Part(index) | Callee::Named(index) => &before.program.routines[index],
            Callee::Extern(index) => &before.program.externs[index.index()]().routines[RoutineIndex::MAIN],
        };
        let (tree, is_entered) = (node.map_or(here, |node| self.sheet.range(node)), after.at.frame != before.at.frame);
        let note = match (node, is_call, verdict == Verdict::Holds) {
            (_, false, _) if is_entered => Note::Negation,
            // A variable has a step when it captures, and a part of this same tree needs none.
            _ if is_entered && matches!(after.program.insts[after.at.pc], Inst::CaptureTree(_)) => return,
            _ if is_entered && target == CallTarget::This && matches!(callee, Callee::Part(_)) => return,
            _ if is_entered => Note::Enters,
            (_, false, true) => Note::Absent,
            (_, false, false) => Note::Forbidden,
            (_, true, true) => Note::Known,
            (None, ..) => Note::NoTree,
            (Some(node), ..) if !routine.prefilter.admits_kind(node) => Note::WrongKind,
            _ => Note::KnownNot,
        };
        // The search of a context goes into trees without coming nearer to a match.
        let is_search = matches!(before.program.insts.get(before.at.pc.index() + 1), Some(Inst::HoleInChild));
        let gain = u32::from(!is_search && matches!(note, Note::Enters | Note::Known))
            * (1 + u32::from(!routine.prefilter.kinds.is_empty()));
        let shown = if note == Note::Enters { tree.start..tree.start + MARKER } else { tree };
        let index = self.add(note, written, shown, gain);
        if is_entered && !matches!(callee, Callee::Part(_)) {
            self.attempt.states[index as usize].reached = None;
        }
    }

    fn code(&mut self, step: &CodeStep, written: Written, moment: &Executed<'_, '_, '_>) {
        let (cursor, holds) = (&moment.after.cursor, moment.verdict == Verdict::Holds);
        let (start, end, next) =
            (self.sheet.offset(&moment.before.cursor), self.sheet.offset(cursor), self.sheet.next_item(cursor));
        let is_list = || self.sources.list[written.0 as usize].text[wide(&written.1)].starts_with("%*");
        let (note, tree, gain) = match step {
            CodeStep::Start { .. } if !holds => (Note::NotWhole, self.sheet.range(cursor.node()), 0),
            CodeStep::Token { text, .. } if holds => {
                let is_unbroken = self
                    .sheet
                    .text
                    .get(end.saturating_sub(text.len())..end)
                    .is_some_and(|own| own.eq_ignore_ascii_case(text));
                (Note::Matches, if is_unbroken { end - text.len()..end } else { start..end }, 2 * text.len() as u32)
            }
            CodeStep::Take(_) if holds && is_list() => (Note::Matches, start..end, 0),
            CodeStep::End if holds => (Note::Leaves, next, 1),
            _ if !moment.choices.is_empty() => (Note::Choice, next, 0),
            _ if holds => return,
            CodeStep::End => (Note::NotEnd, next, 0),
            CodeStep::Subtree { .. } | CodeStep::List(_) => (Note::NoTree, next, 0),
            CodeStep::Token { .. } => (Note::Mismatch, next, 0),
            _ => (Note::Tried, next, 0),
        };
        self.add(note, written, tree, gain);
    }
}

impl<'r, 't> Watcher<'r, 't> for Recorder<'_> {
    fn logged(&mut self, kept: usize, values: Found<'_, 't>, stand: Snapshot<'r, 't>) {
        self.log.truncate(kept);
        let mut earlier = self.log.last().copied().flatten();
        for &(slot, value) in values.0 {
            let (source, tree) = (self.sources.written(stand.program, stand.at.pc, 0).0, self.sheet.value(value));
            self.attempt.captures.push(Captured { earlier, source, slot, tree });
            earlier = Some(self.attempt.captures.len() as u32 - 1);
        }
        self.log.push(earlier);
    }

    fn ran(&mut self, moment: Executed<'_, 'r, 't>) -> bool {
        let Executed { before: before @ Snapshot { program, at: ResumePoint { pc, .. }, cursor }, verdict, .. } =
            moment;
        let (written, holds) = (self.sources.written(program, pc, 0), verdict != Verdict::Fails);
        let (here, whole) = (self.sheet.offset(&cursor), self.sheet.range(cursor.node()));
        // The search of a context starts with a split, a call and its hole.
        let is_search =
            |back: usize| pc.index().checked_sub(back).is_some_and(|hole| program.insts[hole] == Inst::HoleHere);
        let last_capture = self.log.last().copied().flatten().map(|last| self.attempt.captures[last as usize].clone());
        let is_new = self
            .current
            .is_some_and(|own| self.attempt.states[own as usize].captures != self.log.last().copied().flatten());
        self.is_negated = moment.is_negated;
        let plain = match *moment.inst {
            Inst::Literal(ref text) => return self.then(|this| this.literal(text, before), &[]),
            Inst::Run(test, _) => return self.then(|this| this.run(test, written, &moment), &[]),
            Inst::Call(callee, target) | Inst::Reject(callee, target) => {
                return self.then(|this| this.call(callee, target, written, &moment), moment.choices);
            }
            Inst::Code(ref step) => return self.then(|this| this.code(step, written, &moment), moment.choices),
            Inst::One(_) if is_search(2) => {
                Some((if holds { Note::Passes } else { Note::Tried }, self.sheet.next_item(&cursor), 0))
            }
            Inst::One(test) => {
                let note = if holds { Note::Matches } else { Note::Mismatch };
                return self.then(|this| this.at_item(note, written, &cursor, test, u32::from(holds)), &[]);
            }
            Inst::Assert(_) if holds => None,
            Inst::Assert(_) | Inst::Fail => Some((Note::Mismatch, self.sheet.next_item(&cursor), 0)),
            Inst::End => {
                Some((if holds { Note::Leaves } else { Note::NotEnd }, self.sheet.next_item(&cursor), u32::from(holds)))
            }
            Inst::Split { .. } => Some((Note::Choice, here..here, 0)),
            Inst::Break => Some((Note::Break, here..here, 0)),
            Inst::Join(_) if !holds => Some((Note::Tried, here..here, 0)),
            Inst::CaptureTree(_) | Inst::Close(..) | Inst::CaptureContext(Some(_)) => {
                let is_tree = matches!(moment.inst, Inst::CaptureTree(_));
                let own = moment.open.filter(|_| !is_tree).map_or(whole, |open| self.sheet.offset(&open)..here);
                Some(match last_capture.filter(|_| is_new && holds) {
                    Some(captured) => (Note::Captures, captured.tree, u32::from(is_tree)),
                    None => (if holds { Note::Repeats } else { Note::Differs }, own, u32::from(holds)),
                })
            }
            Inst::Return if verdict == Verdict::Matches => {
                Some((Note::Done, self.attempt.states[0].tree.start..whole.end, 0))
            }
            Inst::Return if !holds => Some((Note::Forbidden, whole, 0)),
            _ => None,
        };
        self.then(
            |this| plain.into_iter().for_each(|(note, tree, gain)| _ = this.add(note, written.clone(), tree, gain)),
            moment.choices,
        )
    }

    fn resumed(&mut self, stand: Snapshot<'r, 't>, kept: usize) {
        self.log.truncate(kept);
        let Some(&branch) = self.branches.get(&stand.at) else { return };
        let (from, here) = (&self.attempt.states[branch as usize], self.sheet.offset(&stand.cursor));
        let written = (from.source, from.pattern.clone());
        self.current = Some(branch);
        self.add(Note::Returns, written, here..here, 0);
    }
}

impl Recorder<'_> {
    /// Adds steps, of which the last is the branch for `choices`. False if there is no room for more.
    fn then(&mut self, add: impl FnOnce(&mut Self), choices: &[ResumePoint]) -> bool {
        add(self);
        self.branches.extend(choices.iter().filter_map(|&choice| Some((choice, self.current?))));
        self.attempt.states.len() < self.room
    }
}
