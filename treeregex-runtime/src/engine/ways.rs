//! Every way in which a pattern matches one tree.

use rustc_hash::FxHashSet;

use super::{Backtracker, Callee, CaptureShape, CaptureValue, Program, VariantMatch};
use crate::Node;
use crate::indices::Slot;
use crate::tree::NodeAddress;

/// Tells captures apart by where they are.
type Key = (Slot, NodeAddress, [usize; 4]);

/// The ways of each variant in turn. Those that capture the same parts count as one.
pub struct MatchEnumerator<'p, 't> {
    program: &'p Program,
    node: Node<'t>,
    machine: Backtracker<'t>,
    variant: usize,
    /// Those of the current variant. It is empty until that has matched.
    seen: FxHashSet<Vec<Key>>,
}

impl<'p, 't> MatchEnumerator<'p, 't> {
    /// The ways in which `program` matches the whole of `node`.
    pub fn new(program: &'p Program, node: Node<'t>) -> Self {
        MatchEnumerator { program, node, machine: Backtracker::exhaustive(), variant: 0, seen: FxHashSet::default() }
    }

    /// The variant and the captures of the next way.
    pub fn advance(&mut self) -> Option<VariantMatch<'_, 't>> {
        loop {
            let (routine, mut allowance) = (self.program.variants.get(self.variant)?.routine, u64::MAX);
            let matched = match self.seen.is_empty() {
                true => self.machine.run(self.program, Callee::Part(routine), self.node, &mut allowance, None),
                false => self.machine.run_again(self.program, self.node, &mut allowance),
            };
            if !matched.unwrap_or(false) {
                self.variant += 1;
                self.seen.clear();
            } else if self.seen.insert(self.machine.found().0.iter().map(key).collect()) {
                return Some(VariantMatch { variant: self.variant, found: self.machine.found() });
            }
        }
    }
}

fn key(&(slot, value): &(Slot, CaptureValue<'_>)) -> Key {
    let (node, bounds) = match value {
        CaptureValue::Tree(node) => (node, [0; 4]),
        CaptureValue::Items(slice, CaptureShape::TrimmedSlice) => slice.trim().bounds(),
        CaptureValue::Items(slice, _) => slice.bounds(),
        CaptureValue::Context(context) => (context.hole(), [context.tail(), 0, 0, 0]),
    };
    (slot, node.id(), bounds)
}
