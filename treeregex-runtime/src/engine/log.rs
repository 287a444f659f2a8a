//! The captures of the path being tried, as a trail that backtracking cuts back, and the memo table of calls.
//!
//! The two are one type because a memoized match has captures, which go back on the trail when it is used again.
//! Invariant: the arena `saved` only grows, so a range of it stays valid for as long as the log lives.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
use std::ops::{Index, Range};

use rustc_hash::FxBuildHasher;

use super::found::{CaptureValue, Found};
use super::program::Program;
use crate::indices::{RoutineIndex, Slot};
use crate::tree::{Node, NodeAddress, Position};

/// The index of an entry in the log.
#[derive(Clone, Copy)]
pub(super) struct EntryIndex(u32);

#[derive(Clone)]
pub(super) enum LogEntry<'t> {
    /// A capture has started, inside the one that started at `outer`.
    Open { at: Position, outer: Option<EntryIndex> },
    /// A capture. Those of repeated names are chained by `earlier`.
    Value { slot: Slot, value: CaptureValue<'t>, earlier: Option<EntryIndex> },
    /// The hole of the context being matched, and the size of what follows it so far.
    Hole { node: Node<'t>, tail: usize },
    /// A hook has said that this tree is in a language. `None` is the program that the run started with.
    Reference { language: Option<&'static Program>, node: Node<'t> },
    /// Stands for entries of a memoized match, in the arena.
    Saved(Range<usize>),
}

/// A routine of a program, asked about a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct MemoKey {
    /// The program's address.
    pub program: usize,
    pub routine: RoutineIndex,
    /// Whether the caller gets the captures.
    pub captures: bool,
    pub node: NodeAddress,
}

impl Hash for MemoKey {
    /// Neighbours in a block get neighbouring buckets, which spares a large search most of its cache misses.
    fn hash<H: Hasher>(&self, state: &mut H) {
        let NodeAddress { block, index } = self.node;
        const NEIGHBOURS: u32 = 16;
        /// The standard map picks a bucket by the low bits, and tells its keys apart by the top seven.
        const TAG_SHIFT: u32 = u64::BITS - 7;
        let page = index / NEIGHBOURS;
        let line = u64::from(index % NEIGHBOURS);
        state.write_u64(
            FxBuildHasher.hash_one((self.program, self.routine, block, page)).wrapping_add(line | line << TAG_SHIFT),
        );
    }
}

/// Takes the hash of a [`MemoKey`] as it is.
#[derive(Default)]
struct IdentityHasher(u64);

impl Hasher for IdentityHasher {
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
pub(super) struct CaptureLog<'t> {
    /// The trail.
    pub entries: Vec<LogEntry<'t>>,
    /// The memo table. For a match, the range of `saved` that it logged.
    answers: HashMap<MemoKey, Option<Range<u32>>, BuildHasherDefault<IdentityHasher>>,
    saved: Vec<LogEntry<'t>>,
    /// The buffer behind [`Found`].
    found: Vec<(Slot, CaptureValue<'t>)>,
    /// The stack of [`for_each`](Self::for_each), since saved ranges nest as deep as trees do.
    pending: Vec<Range<usize>>,
}

impl<'t> Index<EntryIndex> for CaptureLog<'t> {
    type Output = LogEntry<'t>;

    #[inline]
    fn index(&self, index: EntryIndex) -> &LogEntry<'t> {
        &self.entries[index.0 as usize]
    }
}

impl<'t> CaptureLog<'t> {
    pub fn push(&mut self, entry: LogEntry<'t>) -> EntryIndex {
        self.entries.push(entry);
        EntryIndex((self.entries.len() - 1) as u32)
    }

    /// The value of a repeated name, in the chain that ends at `last`.
    pub fn bound(&self, mut last: Option<EntryIndex>, wanted: Slot) -> Option<CaptureValue<'t>> {
        while let LogEntry::Value { slot, value, earlier } = self[last?] {
            if slot == wanted {
                return Some(value);
            }
            last = earlier;
        }
        None
    }

    /// The answer if it is known, with its captures logged again.
    ///
    /// A new key counts as answered with no until [`memoize`](Self::memoize)
    /// says otherwise, which also ends a cycle of references that never reaches a child.
    pub fn recall(&mut self, key: MemoKey) -> Option<bool> {
        use std::collections::hash_map::Entry::{Occupied, Vacant};
        match self.answers.entry(key) {
            Vacant(new) => {
                new.insert(None);
                None
            }
            Occupied(known) => {
                let Some(range) = known.get() else { return Some(false) };
                self.entries.extend_from_slice(&self.saved[range.start as usize..range.end as usize]);
                Some(true)
            }
        }
    }

    /// Notes a match, whose captures are the entries from `start`.
    ///
    /// They are folded to at most two entries, so that passing a result up a
    /// deep tree takes constant time at each level. The last stays as it is,
    /// because a context goes on to work on its hole.
    pub fn memoize(&mut self, key: MemoKey, start: usize) {
        if self.entries.len() > start + 2 {
            let first = self.saved.len();
            self.saved.extend(self.entries.drain(start..self.entries.len() - 1));
            self.entries.insert(start, LogEntry::Saved(first..self.saved.len()));
        }
        let first = self.saved.len() as u32;
        self.saved.extend_from_slice(&self.entries[start..]);
        self.answers.insert(key, Some(first..self.saved.len() as u32));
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
        self.for_each(entries, |entry| {
            if let LogEntry::Value { slot, value, .. } = *entry {
                found.push((slot, value));
            }
        });
    }

    /// Visits some entries in order, with those that are saved in the place of what stands for them.
    #[inline]
    pub fn for_each(&mut self, entries: Range<usize>, mut visit: impl FnMut(&LogEntry<'t>)) {
        for mut entry in &self.entries[entries] {
            loop {
                match entry {
                    LogEntry::Saved(range) => self.pending.push(range.clone()),
                    other => visit(other),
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
