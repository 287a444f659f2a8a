//! The steps of matching one tree.
//!
//! They are in the order in which they happened, and their parents make them the search tree of the backtracking. The
//! captures are a persistent list, so that a step holds all captures so far in one index. Both link only backwards.

use std::ops::{Index, IndexMut, Range};

use treeregex_runtime::support::Slot;

use super::note::Note;
use super::sources::{PatternSpan, SourceId};

#[derive(Clone, Copy)]
pub(super) struct StepId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct CaptureId(pub u32);

#[derive(Clone)]
pub(super) struct StepRecord {
    pub note: Note,
    /// The step that it follows from.
    pub parent: Option<StepId>,
    pub pattern: PatternSpan,
    /// The member of a class that holds the character.
    pub class_member: Option<PatternSpan>,
    /// Its bytes of the marked tree.
    pub tree: Range<usize>,
    pub last_capture: Option<CaptureId>,
    pub progress: Progress,
}

/// How much of the pattern has matched on the way to a step. It decides which failure is shown.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub score: u32,
    /// The last part that added to the score.
    pub frontier: Option<PatternSpan>,
}

impl Progress {
    /// After `part` has matched. Going round a repetition again is no progress.
    pub fn plus(self, part: PatternSpan, score: u32) -> Progress {
        let is_new = self.frontier.is_none_or(|last| last.source != part.source || last.start < part.start);
        if score > 0 && is_new { Progress { score: self.score + score, frontier: Some(part) } } else { self }
    }
}

#[derive(Clone)]
pub(super) struct CaptureRecord {
    pub earlier: Option<CaptureId>,
    pub source: SourceId,
    pub slot: Slot,
    /// Its bytes of the marked tree.
    pub tree: Range<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Attempt {
    /// The first is at the `(%` of the tree.
    pub steps: Vec<StepRecord>,
    pub captures: Vec<CaptureRecord>,
    /// `None` if it was stopped at a limit.
    pub is_match: Option<bool>,
    /// The failures that came furthest, all at one place in the tree.
    pub furthest: Vec<StepId>,
}

/// How well an attempt did. Later variants are better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Failed { score: u32 },
    MatchedOrStopped,
}

impl Attempt {
    /// Where its tree starts in the marked tree.
    pub fn start(&self) -> usize {
        self.steps[0].tree.start
    }

    pub fn furthest_failure(&self) -> Option<&StepRecord> {
        self.furthest.first().map(|&id| &self[id])
    }

    pub fn rank(&self) -> Rank {
        match self.is_match {
            Some(false) => Rank::Failed { score: self.furthest_failure().map_or(0, |step| step.progress.score) },
            _ => Rank::MatchedOrStopped,
        }
    }

    /// Whether to show this attempt in place of one that came before it in pre-order.
    pub fn is_better_than(&self, earlier: &Attempt) -> bool {
        let place = |attempt: &Attempt| attempt.furthest_failure().map(|step| step.tree.start);
        // Of two that fail in one place, the inner one shows less around the fault.
        let fails_alike =
            self.is_match == Some(false) && self.rank() == earlier.rank() && place(self) == place(earlier);
        self.rank() > earlier.rank() || fails_alike
    }
}

impl Index<StepId> for Attempt {
    type Output = StepRecord;

    fn index(&self, id: StepId) -> &StepRecord {
        &self.steps[id.0 as usize]
    }
}

impl IndexMut<StepId> for Attempt {
    fn index_mut(&mut self, id: StepId) -> &mut StepRecord {
        &mut self.steps[id.0 as usize]
    }
}

impl Index<CaptureId> for Attempt {
    type Output = CaptureRecord;

    fn index(&self, id: CaptureId) -> &CaptureRecord {
        &self.captures[id.0 as usize]
    }
}
