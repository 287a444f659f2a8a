//! What stops a pass that does not end.
//!
//! Counting rewrites is enough for one walk. A round of `until_stable` walks the whole tree for
//! perhaps one rewrite, so there a loop would take hours to use them up. Rounds that look like a
//! loop therefore have a limit of their own, which a run that makes progress does not touch.

use crate::tree::Tree;

const BASE_REWRITES: u64 = 100_000;
const REWRITES_PER_ITEM: u64 = 8;
const SUSPECT_ITEMS_PER_REWRITE: u64 = 64;

/// What a pass has left. An item is a tree or a byte of text.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// How many more trees may be replaced.
    pub rewrites: u64,
    /// How many more items may be walked by rounds that look like a loop.
    suspect_items: u64,
}

impl Budget {
    /// `chosen` is the number of rewrites that the user has set.
    pub fn new(tree: &Tree, chosen: Option<u64>) -> Self {
        let usual = size(tree).saturating_mul(REWRITES_PER_ITEM).saturating_add(BASE_REWRITES);
        let rewrites = chosen.unwrap_or(usual);
        let suspect_items = rewrites.max(usual).saturating_mul(SUSPECT_ITEMS_PER_REWRITE);
        Budget { rewrites, suspect_items }
    }

    /// Past the limit no rewrite is left, so that the next one fails and names its rule.
    pub fn charge_suspect_round(&mut self, tree: &Tree) {
        self.suspect_items = self.suspect_items.saturating_sub(size(tree));
        if self.suspect_items == 0 {
            self.rewrites = 0;
        }
    }
}

/// Watches the rounds of `until_stable` for a cycle, by Brent's algorithm, and for growth without progress.
///
/// Neither proves a loop, since a pass can have state.
pub(super) struct LoopDetector {
    rounds: u64,
    /// The tree after the last round whose number is a power of two.
    checkpoint: Tree,
    has_cycled: bool,
    peak_size: u64,
    /// What the round that led to that size replaced.
    replaced_at_peak: u64,
}

impl LoopDetector {
    pub fn new(tree: &Tree) -> Self {
        let checkpoint = tree.clone();
        LoopDetector { rounds: 0, checkpoint, has_cycled: false, peak_size: size(tree), replaced_at_peak: u64::MAX }
    }

    /// Whether a round that gave `tree`, by replacing trees of `replaced` items in all, looks like a loop.
    pub fn is_suspect(&mut self, tree: &Tree, replaced: u64) -> bool {
        self.has_cycled = self.has_cycled || *tree == self.checkpoint;
        self.rounds += 1;
        if self.rounds.is_power_of_two() {
            self.checkpoint = tree.clone();
        }
        if size(tree) <= self.peak_size {
            return self.has_cycled;
        }
        // A recursion on ever smaller trees ends, however much it builds on the way.
        let is_descending = replaced < self.replaced_at_peak;
        self.peak_size = size(tree);
        self.replaced_at_peak = replaced;
        self.has_cycled || !is_descending
    }
}

fn size(tree: &Tree) -> u64 {
    tree.node().size() as u64
}
