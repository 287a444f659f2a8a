//! What one search or pass keeps between attempts.

use super::machine::{Backtracker, OutOfWork};
use super::{Callee, Comparison, Found, Miss, Program};
use crate::indices::RoutineIndex;
use crate::tree::{Compared, same_items, same_tokens};
use crate::{MatchError, Node};

/// Keeps `(?&Name)` in straight-line code, which is a plain call, shallow and linear.
///
/// A call may ask about trees as large as its own in total. Anything more is
/// work done twice, and once there is too much of that the engine, which
/// remembers its answers, takes over.
#[derive(Default)]
struct Recursion {
    depth: u32,
    calls: usize,
    /// The size that the innermost call may still ask about.
    room: usize,
    wasted: usize,
    largest: usize,
}

impl Recursion {
    const MAX_DEPTH: u32 = 48;

    #[inline]
    fn is_allowed(&self) -> bool {
        self.depth < Self::MAX_DEPTH && self.wasted / 4 <= self.largest
    }
}

/// The engine's memory, and the work that is left. It allocates on first use.
pub struct Cache<'t> {
    machine: Option<Box<Backtracker<'t>>>,
    pub(crate) allowance: u64,
    recursion: Recursion,
}

impl<'t> Cache<'t> {
    const BASE_WORK: u64 = 20_000_000;
    const WORK_PER_ITEM: u64 = 32;

    /// For the plain calls, which cannot report a limit and so have none.
    #[inline]
    pub fn unlimited(input: Node<'_>) -> Self {
        Cache::with_allowance(u64::MAX).about(input)
    }

    /// For a fallible call on `input`.
    #[inline]
    pub fn limited(input: Node<'_>) -> Self {
        let allowance = (input.size() as u64).saturating_mul(Self::WORK_PER_ITEM).saturating_add(Self::BASE_WORK);
        Cache::with_allowance(allowance).about(input)
    }

    #[inline]
    pub(crate) fn with_allowance(allowance: u64) -> Self {
        Cache { machine: None, allowance, recursion: Recursion::default() }
    }

    #[inline]
    fn about(mut self, input: Node<'_>) -> Self {
        self.recursion.largest = input.size();
        self
    }

    /// Whether a routine of `program` accepts `node`.
    #[inline]
    pub fn test(&mut self, program: &Program, routine: RoutineIndex, node: Node<'t>) -> Result<bool, MatchError> {
        if !program.routines[routine].prefilter.admits(node) {
            return Ok(false);
        }
        self.run(program, Callee::Part(routine), node).map_err(|OutOfWork| MatchError::work_limit(node))
    }

    /// Like `test`, with the captures.
    #[inline]
    pub fn capture(
        &mut self,
        program: &Program,
        routine: RoutineIndex,
        node: Node<'t>,
    ) -> Result<Option<Found<'_, 't>>, MatchError> {
        Ok(match self.test(program, routine, node)? {
            true => self.machine.as_mut().map(|machine| machine.found()),
            false => None,
        })
    }

    /// `(?&Name)` in straight-line code, where `test` and `program` are those of the matcher `Name`.
    #[inline(always)]
    pub(crate) fn holds_by(
        &mut self,
        test: impl FnOnce(Node<'t>, &mut Self) -> Result<bool, MatchError>,
        program: &'static Program,
        node: Node<'t>,
    ) -> Result<bool, Miss> {
        let (size, state) = (node.size(), &mut self.recursion);
        (state.calls, state.largest) = (state.calls + 1, state.largest.max(size));
        if !state.is_allowed() {
            return self.run(program, Callee::Named(RoutineIndex::MAIN), node).map_err(|OutOfWork| Miss::Unsure);
        }
        let (calls, room) = (state.calls, std::mem::replace(&mut state.room, size));
        state.depth += 1;
        let answer = test(node, self);
        let state = &mut self.recursion;
        // A call that made no other has looked at no more than its pattern describes.
        let used = if state.calls > calls { size } else { 0 };
        state.wasted = state.wasted.saturating_add(used.saturating_sub(room));
        (state.depth, state.room) = (state.depth - 1, room.saturating_sub(used));
        answer.map_err(|_| Miss::Unsure)
    }

    /// A repeated name in straight-line code.
    pub fn agree(&mut self, comparison: Comparison, a: Compared<'_>, b: Compared<'_>) -> Result<bool, Miss> {
        agree(comparison, a, b, &mut self.allowance).map_err(|OutOfWork| Miss::Unsure)
    }

    #[inline(never)]
    fn run(&mut self, program: &Program, callee: Callee, node: Node<'t>) -> Result<bool, OutOfWork> {
        self.machine.get_or_insert_default().run(program, callee, node, &mut self.allowance, None)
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
