//! The left-hand side of a rule: its compiled pattern, and what is known about the captures.

use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::sync::Arc;

use treeregex_runtime::support::{Cache, Found, Inst, Program, RoutineIndex};
use treeregex_runtime::{MatchError, Node};
use treeregex_syntax::form::{Part, Seq, TreePattern};
use treeregex_syntax::{CaptureType, Count, Pattern};

use super::types::FieldType;

/// A compiled pattern of a macro, or one that was built at run time.
#[derive(Clone, Debug)]
pub enum SharedProgram {
    /// A macro's.
    Static(&'static Program),
    /// A run-time pattern's.
    Built(Arc<Program>),
}

impl Deref for SharedProgram {
    type Target = Program;

    fn deref(&self) -> &Program {
        match self {
            SharedProgram::Static(program) => program,
            SharedProgram::Built(program) => program,
        }
    }
}

/// The pattern of a rule.
#[derive(Clone, Debug)]
pub struct Lhs {
    /// Where it is compiled.
    pub program: SharedProgram,
    /// The routine that tests it.
    pub routine: RoutineIndex,
    /// If it is a variant of an enum, the routines of the variants before it. They must not match.
    pub earlier: Vec<RoutineIndex>,
    /// By slot. An enum as a whole has none.
    pub captures: Vec<CaptureInfo>,
}

impl Lhs {
    /// All that `program` matches.
    pub fn whole(program: SharedProgram, captures: Vec<CaptureInfo>) -> Self {
        Lhs { program, routine: RoutineIndex::MAIN, earlier: Vec::new(), captures }
    }

    pub(crate) fn capture<'c, 't>(
        &self,
        node: Node<'t>,
        cache: &'c mut Cache<'t>,
    ) -> Result<Option<Found<'c, 't>>, MatchError> {
        for &earlier in &self.earlier {
            if cache.test(&self.program, earlier, node)? {
                return Ok(None);
            }
        }
        cache.capture(&self.program, self.routine, node)
    }

    /// Whether it is plain to see that every tree matches.
    pub(super) fn matches_all(&self) -> bool {
        let routine = &self.program.routines[self.routine];
        let mut tests =
            self.program.insts[routine.start.index()..].iter().filter(|inst| !matches!(inst, Inst::CaptureTree(_)));
        self.earlier.is_empty()
            && routine.prefilter.comment
            && routine.prefilter.kinds.is_empty()
            && tests.next() == Some(&Inst::Return)
    }
}

/// What rules need to know about one capture.
#[derive(Clone, Debug)]
pub struct CaptureInfo {
    /// The name or index of the field that holds it, if one does.
    pub field: Option<Cow<'static, str>>,
    /// The type of that field.
    pub field_type: FieldType,
    /// What it holds.
    pub holds: CaptureType,
    /// How many of those.
    pub count: Count,
    /// Two captures can hold the same tree only if these ranges overlap.
    pub extent: Range<u32>,
    /// Whether it is a list that can hold one tree twice.
    pub may_repeat_a_tree: bool,
    /// Whether it is plain to see that its text is one or more ASCII digits.
    pub is_digits: bool,
}

impl CaptureInfo {
    /// The extent of the whole match.
    pub(super) const EVERYWHERE: Range<u32> = 0..u32::MAX;

    /// The captures of `pattern`, as yet without fields.
    pub fn of(pattern: &Pattern) -> Vec<Self> {
        let parts = || Part::Tree(&pattern.tree).descendants();
        let spans_are_extents = !parts().any(blurs_spans);
        let mut captures: Vec<_> = (pattern.captures.iter())
            .map(|capture| CaptureInfo {
                field: None,
                field_type: FieldType::Unchanged,
                holds: capture.holds,
                count: capture.count,
                extent: match spans_are_extents {
                    true => capture.span.start as u32..capture.span.end as u32,
                    false => CaptureInfo::EVERYWHERE,
                },
                may_repeat_a_tree: false,
                is_digits: capture.holds == CaptureType::Text,
            })
            .collect();
        for part in parts() {
            match part {
                Part::Seq(Seq::Capture(site, _, inner)) => captures[site.slot.index()].is_digits &= is_digits(inner),
                Part::Seq(Seq::Ahead { tree, .. }) => {
                    for site in Part::Tree(tree).capture_sites() {
                        let capture = &mut captures[site.slot.index()];
                        capture.may_repeat_a_tree = capture.count == Count::List;
                    }
                }
                _ => {}
            }
        }
        captures
    }
}

/// A look-ahead sees trees that are matched again, and a name in two alternatives has the span of the first.
fn blurs_spans(part: Part<'_>) -> bool {
    match part {
        Part::Seq(Seq::Ahead { negated: false, .. } | Seq::Either(_)) | Part::Tree(TreePattern::Either(_)) => true,
        Part::Tree(TreePattern::All(trees)) => {
            trees.iter().filter(|tree| !matches!(tree, TreePattern::Not(_))).count() > 1
        }
        _ => false,
    }
}

fn is_digits(seq: &Seq) -> bool {
    match seq {
        Seq::Class(set, _) => set.ranges().all(|(first, last)| first.is_ascii_digit() && last.is_ascii_digit()),
        Seq::Repeat(repetition, inner) => repetition.min > 0 && is_digits(inner),
        Seq::Concat(parts) => !parts.is_empty() && parts.iter().all(is_digits),
        _ => false,
    }
}
