//! From instructions back to the text of their patterns, by the source maps of all programs that a trace goes through.

use std::collections::HashMap;
use std::ops::{Index, Range};

use treeregex_runtime::support::{InstIndex, PatternSource, Program};
use treeregex_syntax::{CharSet, class_members};

/// The name of a run-time pattern, which refers to itself as `(?&Self)`.
pub(super) const SELF: &str = "Self";

/// One pattern of a trace.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SourceId(pub u32);

impl SourceId {
    /// The first pattern of the program that is traced.
    pub const FIRST: SourceId = SourceId(0);
}

/// A part of a pattern.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PatternSpan {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

impl PatternSpan {
    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Default)]
pub(super) struct Sources {
    /// Those of one program are together, and in its order.
    pub list: Vec<PatternSource>,
    /// The first of each program, by the program's address.
    firsts: HashMap<usize, SourceId>,
    /// Memoizes the parts of each class: their bytes in the class, and their characters.
    members: HashMap<PatternSpan, Vec<(Range<usize>, CharSet)>>,
}

impl Index<SourceId> for Sources {
    type Output = PatternSource;

    fn index(&self, id: SourceId) -> &PatternSource {
        &self.list[id.0 as usize]
    }
}

impl Sources {
    /// The pattern at `position` in the source map of `program`.
    pub fn id(&mut self, program: &Program, position: u32) -> SourceId {
        let first = self.firsts.entry(std::ptr::from_ref(program).addr()).or_insert_with(|| {
            let first = SourceId(self.list.len() as u32);
            self.list.extend(program.map.iter().flat_map(|map| map.sources.iter().cloned()));
            first
        });
        SourceId(first.0 + position)
    }

    pub fn text(&self, span: PatternSpan) -> &str {
        &self[span.source].text[span.bytes()]
    }

    /// Where the instruction `pc` is written.
    pub fn instruction(&mut self, program: &Program, pc: InstIndex) -> PatternSpan {
        self.character(program, pc, 0)
    }

    /// Where the character at `position` of the literal at `pc` is written.
    pub fn character(&mut self, program: &Program, pc: InstIndex, position: usize) -> PatternSpan {
        let mappings = &program.map.as_ref().expect("with the stepper, every program has a source map").mappings;
        let first = mappings.partition_point(|mapping| mapping.pc < pc);
        // An instruction without a mapping of its own goes by the one before it.
        let last = mappings.partition_point(|mapping| mapping.pc <= pc).saturating_sub(1);
        // Without any mappings, a step points at the start of the first pattern.
        let mapping = mappings.get((first + position).min(last)).copied().unwrap_or_default();
        PatternSpan { source: self.id(program, mapping.source), start: mapping.start, end: mapping.end }
    }

    /// The part of `class` that holds `c`. One that holds it as written comes before one that does so in another case.
    pub fn class_member(&mut self, class: PatternSpan, c: char) -> Option<PatternSpan> {
        let text = &self.list[class.source.0 as usize].text[class.bytes()];
        let members = self.members.entry(class);
        let members =
            members.or_insert_with(|| [false, true].map(|ignore_case| class_members(text, ignore_case)).concat());
        let (bytes, _) =
            members.iter().find(|(_, set)| set.ranges().any(|(first, last)| (first..=last).contains(&c)))?;
        Some(PatternSpan { start: class.start + bytes.start as u32, end: class.start + bytes.end as u32, ..class })
    }
}
