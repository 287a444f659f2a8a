//! What one search or pass keeps between attempts: the engine with its memo table, and the work that is left.
//!
//! Answers are keyed by the addresses of trees, so a cache must not outlive those. Its lifetime `'t` sees to that.

use super::backtrack::Backtracker;
use super::found::Found;
use super::program::{Callee, Comparison, Program};
use super::work::{OutOfWork, UNLIMITED, agree, allowance_for};
use crate::error::MatchError;
use crate::indices::RoutineIndex;
use crate::tree::{Compared, Node};

/// Why straight-line code has no match to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// The tree does not match.
    No,
    /// It met something rare, such as a comment that the pattern might name. The engine decides.
    Unsure,
}

/// Keeps `(?&Name)` in straight-line code, which is a plain call without memoization, shallow and linear.
///
/// A call may ask about trees as large as its own in total. Anything more is
/// work done twice, and once there is too much of that the engine, which
/// memoizes its answers, takes over.
#[derive(Default)]
struct Recursion {
    depth: u32,
    /// How many calls there have been.
    calls: usize,
    /// The size that the innermost call may still ask about.
    room: usize,
    /// The total size by which calls have overrun their room.
    wasted: usize,
    /// The size of the largest tree that was asked about.
    largest: usize,
}

impl Recursion {
    /// Deeper calls are left to the engine, whose stack is on the heap.
    const MAX_DEPTH: u32 = 48;
    /// How many times over the largest tree may be looked at in vain.
    const MAX_WASTE: usize = 4;

    #[inline]
    fn is_allowed(&self) -> bool {
        self.depth < Self::MAX_DEPTH && self.wasted / Self::MAX_WASTE <= self.largest
    }
}

/// The engine's memory, and the work that is left. It allocates on first use.
pub struct Cache<'t> {
    backtracker: Option<Box<Backtracker<'t>>>,
    pub(crate) allowance: u64,
    recursion: Recursion,
}

impl<'t> Cache<'t> {
    /// For the plain calls, which cannot report a limit and so have none.
    #[inline]
    pub fn unlimited(input: Node<'_>) -> Self {
        Cache::with_allowance(UNLIMITED).for_input(input)
    }

    /// For a fallible call on `input`.
    #[inline]
    pub fn limited(input: Node<'_>) -> Self {
        Cache::with_allowance(allowance_for(input)).for_input(input)
    }

    #[inline]
    pub(crate) fn with_allowance(allowance: u64) -> Self {
        Cache { backtracker: None, allowance, recursion: Recursion::default() }
    }

    #[inline]
    fn for_input(mut self, input: Node<'_>) -> Self {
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
            true => Some(self.backtracker.as_mut().expect("the engine has just matched").found()),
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
        let size = node.size();
        let recursion = &mut self.recursion;
        recursion.calls += 1;
        recursion.largest = recursion.largest.max(size);
        if !recursion.is_allowed() {
            return self.run(program, Callee::Named(RoutineIndex::MAIN), node).map_err(|OutOfWork| Miss::Unsure);
        }
        let calls = recursion.calls;
        let room = std::mem::replace(&mut recursion.room, size);
        recursion.depth += 1;
        let answer = test(node, self);
        let recursion = &mut self.recursion;
        // A call that made no other has looked at no more than its pattern describes.
        let used = if recursion.calls > calls { size } else { 0 };
        recursion.wasted = recursion.wasted.saturating_add(used.saturating_sub(room));
        recursion.depth -= 1;
        recursion.room = room.saturating_sub(used);
        answer.map_err(|_| Miss::Unsure)
    }

    /// A backreference in straight-line code.
    pub fn agree(&mut self, comparison: Comparison, a: Compared<'_>, b: Compared<'_>) -> Result<bool, Miss> {
        agree(comparison, a, b, &mut self.allowance).map_err(|OutOfWork| Miss::Unsure)
    }

    #[inline(never)]
    fn run(&mut self, program: &Program, callee: Callee, node: Node<'t>) -> Result<bool, OutOfWork> {
        self.backtracker.get_or_insert_default().run(program, callee, node, &mut self.allowance, None)
    }
}
