//! What one search or pass keeps between attempts.

use super::machine::{Machine, OutOfWork};
use super::{Callee, Comparison, Found, Program};
use crate::tree::{Compared, same_items, same_tokens};
use crate::{MatchError, Node};

/// Why straight-line code has no match to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// The tree does not match.
    No,
    /// It met something rare, such as a comment that the pattern might name. The engine decides.
    Unsure,
}

/// The engine's memory, and the work that is left. It allocates on first use.
pub struct Cache<'t> {
    machine: Option<Box<Machine<'t>>>,
    pub(crate) allowance: u64,
}

impl<'t> Cache<'t> {
    const BASE_WORK: u64 = 20_000_000;
    const WORK_PER_ITEM: u64 = 32;

    /// For the plain calls, which cannot report a limit and so have none.
    #[inline]
    pub fn unlimited() -> Self {
        Cache::with_allowance(u64::MAX)
    }

    /// For a fallible call on `input`.
    #[inline]
    pub fn limited(input: Node<'_>) -> Self {
        Cache::with_allowance((input.size() as u64).saturating_mul(Self::WORK_PER_ITEM).saturating_add(Self::BASE_WORK))
    }

    #[inline]
    pub(crate) fn with_allowance(allowance: u64) -> Self {
        Cache { machine: None, allowance }
    }

    /// Whether a routine of `program` accepts `node`.
    #[inline]
    pub fn test(&mut self, program: &Program, routine: u32, node: Node<'t>) -> Result<bool, MatchError> {
        if !program.routines[routine as usize].gate.admits(node) {
            return Ok(false);
        }
        self.run(program, Callee::Part(routine), node).map_err(|OutOfWork| MatchError::work_limit(node))
    }

    /// Like `test`, with the captures.
    #[inline]
    pub fn capture(
        &mut self,
        program: &Program,
        routine: u32,
        node: Node<'t>,
    ) -> Result<Option<Found<'_, 't>>, MatchError> {
        Ok(match self.test(program, routine, node)? {
            true => self.machine.as_mut().map(|machine| machine.found()),
            false => None,
        })
    }

    /// `(?&Name)` in straight-line code.
    pub fn holds(&mut self, program: &'static Program, node: Node<'t>) -> Result<bool, Miss> {
        self.run(program, Callee::Named(0), node).map_err(|OutOfWork| Miss::Unsure)
    }

    /// A repeated name in straight-line code.
    pub fn agree(&mut self, comparison: Comparison, a: Compared<'_>, b: Compared<'_>) -> Result<bool, Miss> {
        agree(comparison, a, b, &mut self.allowance).map_err(|OutOfWork| Miss::Unsure)
    }

    fn run(&mut self, program: &Program, callee: Callee, node: Node<'t>) -> Result<bool, OutOfWork> {
        self.machine.get_or_insert_default().run(program, callee, node, &mut self.allowance)
    }
}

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

#[inline]
pub(super) fn spend(allowance: &mut u64, work: u64) -> Result<(), OutOfWork> {
    *allowance = allowance.saturating_sub(work);
    if *allowance == 0 { Err(OutOfWork) } else { Ok(()) }
}
