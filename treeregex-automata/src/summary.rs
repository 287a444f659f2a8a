//! What one scan over the instructions of a program tells about each of its routines.

use rustc_hash::FxHashMap;
use treeregex_runtime::support::{
    CallTarget, Callee, CaptureShape, CaptureSite, Inst, InstIndex, ItemTest, Program, RoutineIndex, Slot,
};

pub(crate) struct ProgramSummary {
    pub routines: Vec<RoutineSummary>,
    /// For the position of each `Open`, what its `Close` says.
    pub closes: FxHashMap<InstIndex, (CaptureSite, CaptureShape)>,
}

#[derive(Default)]
pub(crate) struct RoutineSummary {
    /// The slots that it and its parts fill.
    pub slots: Vec<Slot>,
    /// The slots that capture its whole tree.
    pub root_slots: Vec<Slot>,
    pub sees_layout: bool,
    pub sees_words: bool,
    pub is_code: bool,
    /// Whether it tests nothing but the kind of its tree.
    pub tests_only_kind: bool,
    /// The named pattern that is its only test, apart from refusing comments. Its trees are asked about that one.
    pub only_named: Option<Callee>,
    /// Whether it is a pattern, or a part of one, that compares the uses of a repeated name.
    pub has_backreference: bool,
    /// Whether it is a whole variant of an enum, and so shares no names with the routine that calls it.
    pub is_variant: bool,
}

impl ProgramSummary {
    pub fn of(program: &Program) -> Self {
        let mut routines = Vec::new();
        let mut closes = FxHashMap::default();
        let mut open_captures = Vec::new();
        let mut calls_of_parts = Vec::new();
        for (index, routine) in program.routines.iter().enumerate() {
            let end = program.routines.get(index + 1).map_or(program.insts.len(), |next| next.start.index());
            let mut summary = RoutineSummary {
                tests_only_kind: true,
                has_backreference: routine.has_backreference,
                ..RoutineSummary::default()
            };
            for pc in (routine.start.index()..end).map(InstIndex::new) {
                let inst = &program.insts[pc];
                summary.add(inst);
                match *inst {
                    Inst::Open { .. } => open_captures.push(pc),
                    Inst::Close(site, shape) => {
                        closes.insert(open_captures.pop().expect("a capture opens before it closes"), (site, shape));
                    }
                    Inst::Call(Callee::Part(part), _) => calls_of_parts.push((index, part.index())),
                    _ => {}
                }
            }
            let tests =
                program.insts[routine.start.index()..end].iter().filter(|inst| !matches!(inst, Inst::CaptureTree(_)));
            if let [&Inst::Call(callee @ (Callee::Named(_) | Callee::Extern(_)), CallTarget::This), Inst::Return] =
                tests.take(3).collect::<Vec<_>>()[..]
                && !routine.prefilter.comment
                && !routine.has_backreference
            {
                summary.only_named = Some(callee);
            }
            routines.push(summary);
        }
        // A part comes after the routine that calls it, so going backwards finishes it first.
        for (caller, part) in calls_of_parts.into_iter().rev() {
            let inner_slots = routines[part].slots.clone();
            let slots = &mut routines[caller].slots;
            slots.extend(inner_slots);
            slots.sort_unstable();
            slots.dedup();
        }
        // The main routine of an enum only chooses among the variants.
        for variant in program.variants.iter().filter(|variant| variant.routine != RoutineIndex::MAIN) {
            routines[variant.routine.index()].is_variant = true;
            routines[RoutineIndex::MAIN.index()].has_backreference = false;
        }
        ProgramSummary { routines, closes }
    }
}

impl RoutineSummary {
    fn add(&mut self, inst: &Inst) {
        self.tests_only_kind &= matches!(inst, Inst::CaptureTree(_) | Inst::Return);
        match *inst {
            Inst::Close(site, shape) => {
                self.slots.push(site.slot);
                self.sees_layout |= shape == CaptureShape::TrimmedSlice;
            }
            Inst::CaptureTree(site) => {
                self.slots.push(site.slot);
                self.root_slots.push(site.slot);
            }
            Inst::CaptureContext(slot) => self.slots.extend(slot),
            Inst::Call(_, CallTarget::PastLayout)
            | Inst::Reject(_, CallTarget::PastLayout)
            | Inst::Run(ItemTest::Space | ItemTest::Layout, _)
            | Inst::IfVerbatim(_) => self.sees_layout = true,
            Inst::Assert(_) => self.sees_words = true,
            Inst::Code(_) => self.is_code = true,
            _ => {}
        }
    }
}
