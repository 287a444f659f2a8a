//! The visited set of a bounded backtracker: one bit for each (join, position) of each call.
//!
//! With backreferences, a state also holds the values of the repeated names. An *epoch* stands for those, and changes
//! whenever they may have. Marks of another epoch are forgotten, which can only make the engine do work again.

use rustc_hash::FxHashMap;

use crate::indices::JoinIndex;

/// The marks of one call near the start of its tree, which for most trees is all of them. They live in its frame.
#[derive(Clone, Copy)]
pub(super) struct FrameMarks {
    /// Tells this call from all others.
    serial: u64,
    joins: usize,
    epoch: u64,
    /// Bit `position * joins + join`.
    bits: u128,
}

impl FrameMarks {
    #[inline]
    pub fn new(serial: u64, joins: u32) -> Self {
        FrameMarks { serial, joins: joins as usize, epoch: 0, bits: 0 }
    }
}

/// The positions in one [`Page`].
const PAGE_SIZE: usize = u64::BITS as usize;

/// Clearing a map takes time in proportion to its capacity, which one large match must not pass on to the next.
const MAX_KEPT_PAGES: usize = 64;

#[derive(PartialEq, Eq, Hash)]
struct PageKey {
    serial: u64,
    join: JoinIndex,
    page: usize,
}

/// The marks of one join at neighbouring positions.
struct Page {
    epoch: u64,
    bits: u64,
}

/// All other marks, as a sparse bitmap, so that memory follows the work done.
#[derive(Default)]
pub(super) struct Visited(FxHashMap<PageKey, Page>);

impl Visited {
    /// Marks a state, and tells whether it is new. `step` numbers the position within its tree.
    #[inline]
    pub fn insert(&mut self, frame: &mut FrameMarks, join: JoinIndex, step: usize, epoch: u64) -> bool {
        debug_assert!(join.index() < frame.joins, "a routine counts all its joins");
        let bit = step.saturating_mul(frame.joins).saturating_add(join.index());
        if bit < u128::BITS as usize {
            if std::mem::replace(&mut frame.epoch, epoch) != epoch {
                frame.bits = 0;
            }
            let before = frame.bits;
            frame.bits |= 1 << bit;
            return frame.bits != before;
        }
        let key = PageKey { serial: frame.serial, join, page: step / PAGE_SIZE };
        let page = self.0.entry(key).or_insert(Page { epoch, bits: 0 });
        if std::mem::replace(&mut page.epoch, epoch) != epoch {
            page.bits = 0;
        }
        let before = page.bits;
        page.bits |= 1 << (step % PAGE_SIZE);
        page.bits != before
    }

    pub fn clear(&mut self) {
        if self.0.capacity() > MAX_KEPT_PAGES {
            *self = Visited::default();
        } else {
            self.0.clear();
        }
    }
}
