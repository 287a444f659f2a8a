//! Lists of steps that follow each other, hash-consed so that a list is one id and adding a step takes constant time.

use crate::id::{IdVec, Interner, ids};
use crate::problem::StepId;

ids! {
    pub(super) struct StepListId;
}

impl StepListId {
    pub const EMPTY: StepListId = StepListId::new(0);
}

pub(super) struct StepLists {
    /// Each list as the one without its last step, and that step.
    links: Interner<StepListId, Option<(StepListId, StepId)>>,
    /// The lists that have been asked for from front to back.
    forwards: IdVec<StepListId, Option<Box<[StepId]>>>,
}

impl StepLists {
    pub fn new() -> Self {
        let mut lists = StepLists { links: Interner::default(), forwards: IdVec::default() };
        assert_eq!(lists.links.intern(None), StepListId::EMPTY);
        lists
    }

    pub fn append(&mut self, list: StepListId, step: StepId) -> StepListId {
        self.links.intern(Some((list, step)))
    }

    pub fn intern(&mut self, steps: &[StepId]) -> StepListId {
        steps.iter().fold(StepListId::EMPTY, |list, &step| self.append(list, step))
    }

    pub fn without_last(&self, list: StepListId) -> Option<StepListId> {
        self.links[list].map(|(before, _)| before)
    }

    pub fn backwards(&self, list: StepListId) -> impl Iterator<Item = StepId> {
        std::iter::successors(self.links[list], |&(before, _)| self.links[before]).map(|(_, step)| step)
    }

    pub fn steps(&mut self, list: StepListId) -> &[StepId] {
        if self.forwards.entry(list).is_none() {
            let mut steps: Box<[_]> = self.backwards(list).collect();
            steps.reverse();
            self.forwards[list] = Some(steps);
        }
        self.forwards[list].as_deref().expect("it has just been filled")
    }
}
