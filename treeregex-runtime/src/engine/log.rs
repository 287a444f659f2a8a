//! The captures along the path being tried, and the results that are remembered.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use super::{CaptureValue, Found};
use crate::Node;
use crate::indices::{RoutineIndex, Slot};
use crate::tree::{NodeAddress, Position};

/// The index of an entry in the log.
pub(super) type EntryIndex = u32;

#[derive(Clone)]
pub(super) enum Entry<'t> {
    /// A capture has started, inside the one that started at `outer`.
    Open { at: Position, outer: Option<EntryIndex> },
    /// A capture. Those of repeated names are chained by `earlier`.
    Value { slot: Slot, value: CaptureValue<'t>, earlier: Option<EntryIndex> },
    /// The hole of the context being matched, and the size of what follows it so far.
    Hole { node: Node<'t>, tail: usize },
    /// Stands for entries of a remembered result.
    Saved(Range<usize>),
}

/// A routine of a program, asked about a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Question {
    pub program: usize,
    pub routine: RoutineIndex,
    pub captures: bool,
    pub node: NodeAddress,
}

impl Hash for Question {
    /// Neighbours in a block get neighbouring buckets, which spares a large search most of its cache misses.
    fn hash<H: Hasher>(&self, state: &mut H) {
        let NodeAddress { block, index } = self.node;
        let (page, line) = (index / 16, u64::from(index % 16));
        state.write_u64(
            FxBuildHasher.hash_one((self.program, self.routine, block, page)).wrapping_add(line | line << 57),
        );
    }
}

/// Takes the hash of a [`Question`] as it is.
#[derive(Default)]
struct Given(u64);

impl Hasher for Given {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = FxBuildHasher.hash_one((self.0, bytes));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Default)]
pub(super) struct Log<'t> {
    /// Backtracking cuts this back.
    pub entries: Vec<Entry<'t>>,
    /// For a match, the range of `saved` that it logged.
    answers: HashMap<Question, Option<Range<u32>>, BuildHasherDefault<Given>>,
    saved: Vec<Entry<'t>>,
    found: Vec<(Slot, CaptureValue<'t>)>,
    pending: Vec<Range<usize>>,
}

impl<'t> Log<'t> {
    pub fn push(&mut self, entry: Entry<'t>) -> EntryIndex {
        self.entries.push(entry);
        (self.entries.len() - 1) as EntryIndex
    }

    /// The value of a repeated name, in the chain that ends at `last`.
    pub fn bound(&self, mut last: Option<EntryIndex>, wanted: Slot) -> Option<CaptureValue<'t>> {
        while let Entry::Value { slot, value, earlier } = self.entries[last? as usize] {
            if slot == wanted {
                return Some(value);
            }
            last = earlier;
        }
        None
    }

    /// The answer if it is known, with its captures logged again.
    ///
    /// A new question counts as answered with no until [`remember`](Self::remember)
    /// says otherwise, which also ends a cycle of references that never reaches a child.
    pub fn recall(&mut self, question: Question) -> Option<bool> {
        use std::collections::hash_map::Entry::{Occupied, Vacant};
        match self.answers.entry(question) {
            Vacant(new) => {
                new.insert(None);
                None
            }
            Occupied(known) => Some(known.get().as_ref().is_some_and(|range| {
                self.entries.extend_from_slice(&self.saved[range.start as usize..range.end as usize]);
                true
            })),
        }
    }

    /// Notes a match, whose captures are the entries from `start`.
    ///
    /// They are folded to at most two entries, so that passing a result up a
    /// deep tree takes constant time at each level. The last stays as it is,
    /// because a context goes on to work on its hole.
    pub fn remember(&mut self, question: Question, start: usize) {
        if self.entries.len() > start + 2 {
            let first = self.saved.len();
            self.saved.extend(self.entries.drain(start..self.entries.len() - 1));
            self.entries.insert(start, Entry::Saved(first..self.saved.len()));
        }
        let first = self.saved.len() as u32;
        self.saved.extend_from_slice(&self.entries[start..]);
        self.answers.insert(question, Some(first..self.saved.len() as u32));
    }

    /// Drops all answers, some of which are unfinished after a run that was stopped.
    pub fn forget(&mut self) {
        self.answers.clear();
    }

    pub fn found(&mut self) -> Found<'_, 't> {
        let mut found = std::mem::take(&mut self.found);
        self.values_of(0..self.entries.len(), &mut found);
        self.found = found;
        Found(&self.found)
    }

    /// Sets `found` to the captures in some entries.
    #[inline]
    pub fn values_of(&mut self, entries: Range<usize>, found: &mut Vec<(Slot, CaptureValue<'t>)>) {
        found.clear();
        for mut entry in &self.entries[entries] {
            loop {
                match entry {
                    Entry::Value { slot, value, .. } => found.push((*slot, *value)),
                    Entry::Saved(range) => self.pending.push(range.clone()),
                    Entry::Open { .. } | Entry::Hole { .. } => {}
                }
                while self.pending.pop_if(|range| range.start == range.end).is_some() {}
                match self.pending.last_mut().and_then(Iterator::next) {
                    Some(index) => entry = &self.saved[index],
                    None => break,
                }
            }
        }
    }
}
