//! Which register holds what once the first step has chosen a rule, and that rule's result as a residual.
//!
//! In order, the registers hold the arguments of the rule's code, what that computes, the matched tree, and then the
//! captures in the order of the template. A capture that can hold several items takes two: the text that it starts
//! with, and the rest. `Registers::load` fills them in just this order.

use std::ops::Range;

use treeregex_syntax::template::Piece;

use super::residual::{Pending, Residual, Snapshot};
use super::step_lists::{StepListId, StepLists};
use crate::problem::{Problem, RuleId};
use crate::rules::{Action, OutputShape, PieceId, RegisterId, Rhs, Source, StateId};

/// What is known of the items in a register.
#[derive(Clone, Copy)]
pub(super) enum Contents {
    Anything,
    TreeFirst,
    Trees,
    OneTree,
    Nothing,
}

/// The [`Contents`] of each register of items, packed. Those that do not fit read as `Anything`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct PackedContents(u64);

impl PackedContents {
    const BITS: u32 = 3;
    const CAPACITY: u32 = u64::BITS / Self::BITS;
    const BY_CODE: [Contents; 5] =
        [Contents::Anything, Contents::TreeFirst, Contents::Trees, Contents::OneTree, Contents::Nothing];

    pub fn set(&mut self, position: u32, contents: Contents) {
        if position < Self::CAPACITY {
            self.0 |= (contents as u64) << (position * Self::BITS);
        }
    }

    fn pop_first(&mut self) -> Contents {
        let code = self.0 % (1 << Self::BITS);
        self.0 >>= Self::BITS;
        Self::BY_CODE[code as usize]
    }
}

/// All that the first residual depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub steps: StepListId,
    /// The rule that the first of them chose.
    pub rule: RuleId,
    pub is_root: bool,
    pub contents: PackedContents,
}

impl Entry {
    pub fn first_snapshot(self, problem: &Problem, lists: &mut StepLists) -> Snapshot {
        let Entry { steps, rule, is_root, contents } = self;
        let linked = problem.rule(rule);
        let first_computed = RegisterId::new(linked.arguments.len());
        let matched = first_computed.plus(linked.computed_count());
        let mut layout = Layout { problem, lists, rule, first_computed, matched, free: matched.plus(1), contents };
        let items = match &linked.action {
            Action::Fill(rhs) => layout.template(rhs, rhs.all()),
            Action::Descend(state) => vec![Residual::Like { register: matched, items: layout.items(Some(*state)) }],
            Action::Keep | Action::Opaque(_) => unreachable!("a transducer fills a template or descends"),
        };
        Snapshot { steps, done: 1, is_root, items, dropped: Vec::new(), free_register: layout.free }
    }
}

struct Layout<'l> {
    problem: &'l Problem,
    lists: &'l mut StepLists,
    rule: RuleId,
    first_computed: RegisterId,
    matched: RegisterId,
    free: RegisterId,
    contents: PackedContents,
}

impl Layout<'_> {
    fn allocate(&mut self) -> RegisterId {
        let register = self.free;
        self.free = register.plus(1);
        register
    }

    fn called(&mut self, real: Pending, call: Option<StateId>) -> Residual {
        Residual::Pending(call.map_or(real, |state| real.then(self.rule.callee(state), self.problem, self.lists)))
    }

    fn items(&mut self, call: Option<StateId>) -> Vec<Residual> {
        let text = Residual::Text(self.allocate());
        let one_tree = Pending::real_tree(self.allocate());
        let rest = match self.contents.pop_first() {
            Contents::Nothing => return vec![text],
            Contents::OneTree => one_tree,
            Contents::Trees => Pending { shape: OutputShape::Trees, ..one_tree },
            Contents::TreeFirst => Pending { shape: OutputShape::Items, ..one_tree },
            Contents::Anything => Pending { shape: OutputShape::Items, starts_with_tree: false, ..one_tree },
        };
        vec![text, self.called(rest, call)]
    }

    fn template(&mut self, rhs: &Rhs, pieces: Range<PieceId>) -> Vec<Residual> {
        let mut items = Vec::new();
        for piece in rhs.outermost(pieces) {
            let Some(value) = rhs.value(piece) else {
                items.push(match rhs.piece(piece) {
                    Piece::Text(text) => Residual::Literal(text.clone()),
                    _ => Residual::Instance {
                        rule: self.rule,
                        open: piece,
                        items: self.template(rhs, rhs.inside(piece)),
                    },
                });
                continue;
            };
            match value.source {
                Source::Whole => items.push(Residual::Pending(Pending::real_tree(self.matched))),
                Source::Computed { output } => items.push(Residual::Text(self.first_computed.plus(output as usize))),
                Source::Capture { .. } if value.is_one_tree() => {
                    let real = Pending::real_tree(self.allocate());
                    items.push(self.called(real, value.call));
                }
                Source::Capture { .. } if value.is_plain_text() => items.push(Residual::Text(self.allocate())),
                Source::Capture { .. } => items.extend(self.items(value.call)),
            }
        }
        items
    }
}
