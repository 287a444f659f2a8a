//! The work limit, which bounds what backreferences can cost. An *allowance* is the number of steps that are left.

use super::program::Comparison;
use crate::tree::{Compared, Node, same_items, same_nesting, same_tokens};

const BASE_WORK: u64 = 20_000_000;
const WORK_PER_ITEM: u64 = 32;

/// The allowance is used up.
#[derive(Debug)]
pub(crate) struct OutOfWork;

/// The allowance of a call that cannot report a limit, which no run lives to use up.
pub(super) const UNLIMITED: u64 = u64::MAX;

/// The allowance of a fallible call on `input`.
#[inline]
pub(super) fn allowance_for(input: Node<'_>) -> u64 {
    (input.size() as u64).saturating_mul(WORK_PER_ITEM).saturating_add(BASE_WORK)
}

#[inline]
pub(super) fn spend(allowance: &mut u64, work: u64) -> Result<(), OutOfWork> {
    *allowance = allowance.saturating_sub(work);
    if *allowance == 0 { Err(OutOfWork) } else { Ok(()) }
}

impl Comparison {
    /// Whether two captures are the same in this way. Adds the steps that it took to `work`.
    #[inline]
    pub fn holds(self, a: Compared<'_>, b: Compared<'_>, work: &mut u64) -> bool {
        match (self, a, b) {
            (Comparison::Exact, ..) => same_items(a, b, work),
            (Comparison::Nesting, Compared::Tree(a), Compared::Tree(b)) => same_nesting(a, b, work),
            (Comparison::Tokens | Comparison::Nesting, ..) => same_tokens(a, b, work),
        }
    }
}

/// Tests a backreference, and pays for what it has compared.
pub(super) fn agree(
    comparison: Comparison,
    a: Compared<'_>,
    b: Compared<'_>,
    allowance: &mut u64,
) -> Result<bool, OutOfWork> {
    let mut work = 1;
    let same = comparison.holds(a, b, &mut work);
    spend(allowance, work).map(|()| same)
}
