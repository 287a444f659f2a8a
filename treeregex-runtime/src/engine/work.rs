//! The work limit, which bounds what backreferences can cost. An *allowance* is the number of steps that are left.

use super::program::Comparison;
use crate::tree::{Compared, Node, same_items, same_tokens};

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

/// Tests a backreference, and pays for what it has compared.
pub(super) fn agree(
    comparison: Comparison,
    a: Compared<'_>,
    b: Compared<'_>,
    allowance: &mut u64,
) -> Result<bool, OutOfWork> {
    let mut work = 1;
    let same = match comparison {
        Comparison::Exact => same_items(a, b, &mut work),
        Comparison::Tokens => same_tokens(a, b, &mut work),
    };
    spend(allowance, work).map(|()| same)
}
