//! Which states a routine has been in.
//!
//! A state is a join, a position, and the values of the repeated names. Those
//! values are stood for by an *epoch*, which changes whenever they may have.

use crate::indices::JoinIndex;
use rustc_hash::FxHashMap;

/// The states near the start of one tree, which for most trees is all of them.
#[derive(Clone, Copy)]
pub(super) struct Near {
    /// Tells this run of a routine from all others.
    pub serial: u64,
    joins: usize,
    epoch: u64,
    bits: u128,
}

impl Near {
    #[inline]
    pub fn new(serial: u64, joins: u32) -> Self {
        Near { serial, joins: joins as usize, epoch: 0, bits: 0 }
    }
}

/// All other states, 64 positions to an entry, so that memory follows the work done.
#[derive(Default)]
pub(super) struct Far(FxHashMap<(u64, JoinIndex, usize), (u64, u64)>);

impl Far {
    /// Marks a state, and tells whether it is new. `step` numbers the position within its tree.
    #[inline]
    pub fn visit(&mut self, near: &mut Near, join: JoinIndex, step: usize, epoch: u64) -> bool {
        let index = step.saturating_mul(near.joins).saturating_add(join.index());
        if index < u128::BITS as usize {
            if std::mem::replace(&mut near.epoch, epoch) != epoch {
                near.bits = 0;
            }
            let before = near.bits;
            near.bits |= 1 << index;
            return near.bits != before;
        }
        let (known, bits) = self.0.entry((near.serial, join, step / 64)).or_insert((epoch, 0));
        if std::mem::replace(known, epoch) != epoch {
            *bits = 0;
        }
        let before = *bits;
        *bits |= 1 << (step % 64);
        *bits != before
    }

    pub fn clear(&mut self) {
        // Clearing takes time in proportion to capacity, which one large match must not pass on.
        if self.0.capacity() > 64 {
            *self = Far::default();
        } else {
            self.0.clear();
        }
    }
}
