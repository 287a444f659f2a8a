//! Every way in which a pattern matches one tree, found by backtracking into the last match as if it had failed.

use rustc_hash::FxHashSet;

use super::backtrack::Backtracker;
use super::found::{CaptureValue, VariantMatch};
use super::program::{Callee, CaptureShape, Program};
use super::work::UNLIMITED;
use crate::indices::Slot;
use crate::tree::{Node, NodeAddress};

/// Tells captures apart by where they are: a tree, and the bounds of a slice or the place of a hole in it.
type CaptureKey = (Slot, NodeAddress, [usize; 4]);

/// The ways of each variant in turn. Those that capture the same parts count as one.
pub struct MatchEnumerator<'p, 't> {
    program: &'p Program,
    node: Node<'t>,
    backtracker: Backtracker<'t>,
    variant: usize,
    /// Those of the current variant. It is empty until that has matched.
    seen: FxHashSet<Vec<CaptureKey>>,
}

impl<'p, 't> MatchEnumerator<'p, 't> {
    /// The ways in which `program` matches the whole of `node`.
    pub fn new(program: &'p Program, node: Node<'t>) -> Self {
        MatchEnumerator {
            program,
            node,
            backtracker: Backtracker::exhaustive(),
            variant: 0,
            seen: FxHashSet::default(),
        }
    }

    /// The variant and the captures of the next way.
    pub fn advance(&mut self) -> Option<VariantMatch<'_, 't>> {
        loop {
            let routine = self.program.variants.get(self.variant)?.routine;
            let mut allowance = UNLIMITED;
            let matched = match self.seen.is_empty() {
                true => self.backtracker.run(self.program, Callee::Part(routine), self.node, &mut allowance, None),
                false => self.backtracker.run_again(self.program, self.node, &mut allowance),
            };
            if !matched.expect("there is no work limit") {
                self.variant += 1;
                self.seen.clear();
            } else if self.seen.insert(self.backtracker.found().0.iter().map(key).collect()) {
                return Some(VariantMatch { variant: self.variant, found: self.backtracker.found() });
            }
        }
    }
}

fn key(&(slot, value): &(Slot, CaptureValue<'_>)) -> CaptureKey {
    let (node, bounds) = match value {
        CaptureValue::Tree(node) => (node, [0; 4]),
        CaptureValue::Items(slice, CaptureShape::TrimmedSlice) => slice.trim().bounds(),
        CaptureValue::Items(slice, _) => slice.bounds(),
        CaptureValue::Context(context) => (context.hole(), [context.tail(), 0, 0, 0]),
    };
    (slot, node.id(), bounds)
}
