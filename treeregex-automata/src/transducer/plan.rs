//! What is left to do at run time once the steps of a transducer are fused.
//!
//! A real tree is matched once, by the first step, and its captures go into
//! registers. From there a plan leads through one [`Op`] after another, each of
//! which asks about a register, to the items that the last step would give. A
//! plan is made when a run first comes to it, so only the paths that are taken exist.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fuse;
use crate::eval::Memory;
use crate::letters::Alphabet;
use crate::rules::Outline;
use crate::terms::{Interner, Question, State};
use crate::world::{RuleId, Step, World};

/// Steps that follow each other, by number. 0 is none.
pub(super) type Stack = u32;

/// A part of a result that is not built.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sym {
    Literal(String),
    Text(u32),
    /// A tree or items, which these steps have yet to be run on.
    Pending(Pending),
    /// A tree of the kind that a piece of a template gives.
    Made(RuleId, u32, Vec<Sym>),
    /// A tree with the kind of the one in a register.
    Like(u32, Vec<Sym>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pending {
    pub register: u32,
    pub stack: Stack,
    /// What it gives.
    pub outline: Outline,
    /// Whether that starts with a tree, unless it is empty.
    pub starts_with_tree: bool,
}

/// A result after some steps.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub stack: Stack,
    pub is_root: bool,
    /// How many steps of the stack are done.
    pub done: usize,
    pub items: Vec<Sym>,
    /// What a later step has dropped, but an earlier one may fail on.
    pub dropped: Vec<Pending>,
    /// How many registers are filled.
    pub registers: u32,
}

/// A question that only the run can answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Probe {
    /// What a machine becomes by reading a text register.
    Read(u32, State, bool),
    /// A question about the kind of a real tree, or whether a routine accepts it.
    Tree(u32, Question),
    /// Puts text into the next register.
    Load(Vec<Sym>),
    /// Runs the guard and the `let`s of a rule on these registers.
    Code(RuleId, Vec<u32>),
}

pub(super) enum Op {
    Probe {
        probe: Probe,
        /// For [`Probe::Read`], the answer that all negative integers give, and all others.
        integers: [Option<State>; 2],
        next: Vec<(State, u32)>,
        point: Arc<Point>,
        /// The answers since that point.
        trail: Vec<(Probe, State)>,
    },
    Emit(Arc<Point>),
    /// The step after so many must see a real tree.
    Split(usize),
}

/// The rule that the first step of a stack chose, whether at the root, and the outline of each capture.
pub(super) type Start = (Stack, RuleId, bool, u64);

pub(super) struct Plans {
    pub memory: Memory,
    pub ops: Vec<Op>,
    starts: FxHashMap<Start, u32>,
    points: FxHashMap<Arc<Point>, u32>,
    pub stacks: Stacks,
    /// Worked out when it is first needed.
    pub alphabet: Option<Option<Alphabet>>,
}

#[derive(Default)]
pub(super) struct Stacks {
    /// Each but the empty one, as the one without its last step and that step.
    links: Interner<(Stack, Step)>,
    lists: Vec<Option<Arc<[Step]>>>,
}

impl Stacks {
    pub fn push(&mut self, stack: Stack, step: Step) -> Stack {
        self.links.number((stack, step)) + 1
    }

    pub fn of(&mut self, steps: impl Iterator<Item = Step>) -> Stack {
        steps.fold(0, |stack, step| self.push(stack, step))
    }

    /// `stack` without its last step.
    pub fn before(&self, stack: Stack) -> Stack {
        stack.checked_sub(1).map_or(0, |index| self.links[index].0)
    }

    /// Its steps, last first.
    pub fn backwards(&self, stack: Stack) -> impl Iterator<Item = Step> {
        let link = |stack: Stack| stack.checked_sub(1).map(|index| self.links[index]);
        std::iter::successors(link(stack), move |&(before, _)| link(before)).map(|(_, step)| step)
    }

    pub fn steps(&mut self, stack: Stack) -> &[Step] {
        if self.lists.get(stack as usize).is_none_or(Option::is_none) {
            let mut steps: Vec<_> = self.backwards(stack).collect();
            steps.reverse();
            self.lists.resize(self.lists.len().max(stack as usize + 1), None);
            self.lists[stack as usize] = Some(steps.into());
        }
        self.lists[stack as usize].as_deref().unwrap_or_default()
    }
}

impl Plans {
    /// Past this many, steps are run one after another.
    const MAX_OPS: usize = 1 << 18;

    pub fn new() -> Self {
        let (starts, points) = (FxHashMap::default(), FxHashMap::default());
        Plans {
            memory: Memory::new(u64::MAX),
            ops: Vec::new(),
            starts,
            points,
            stacks: Stacks::default(),
            alphabet: None,
        }
    }

    /// The first op after the first step has chosen a rule.
    pub fn start(&mut self, world: &World, start: Start) -> u32 {
        if let Some(&op) = self.starts.get(&start) {
            return op;
        }
        let point = fuse::first(world, &mut self.stacks, start);
        let op = self.plan(world, Arc::new(point), Vec::new());
        self.starts.insert(start, op);
        op
    }

    /// The op after the probe `op` has given `answer`.
    #[cold]
    pub fn extend(&mut self, world: &World, op: u32, answer: State) -> u32 {
        let Op::Probe { probe, point, trail, .. } = &self.ops[op as usize] else { return op };
        let (point, trail) = (point.clone(), trail.iter().cloned().chain([(probe.clone(), answer)]).collect());
        let new = self.plan(world, point, trail);
        if let Op::Probe { next, .. } = &mut self.ops[op as usize] {
            next.push((answer, new));
        }
        new
    }

    /// Runs steps from `point` until one needs an answer that is not in `trail`.
    fn plan(&mut self, world: &World, mut point: Arc<Point>, mut trail: Vec<(Probe, State)>) -> u32 {
        let op = loop {
            if let Some(&known) = self.points.get(&point).filter(|_| trail.is_empty()) {
                return known;
            }
            let Some(&step) = self.stacks.steps(point.stack).get(point.done) else { break Op::Emit(point.clone()) };
            if self.ops.len() > Self::MAX_OPS {
                break Op::Split(point.done);
            }
            match fuse::step(world, self, &point, step, &trail) {
                fuse::Progress::Next(next) => (point, trail) = (Arc::new(next), Vec::new()),
                fuse::Progress::Stuck => break Op::Split(point.done),
                fuse::Progress::Needs(probe) => {
                    let integers = fuse::integers(world, &mut self.memory, &probe);
                    break Op::Probe { probe, integers, next: Vec::new(), point: point.clone(), trail: trail.clone() };
                }
            }
        };
        if trail.is_empty() {
            self.points.insert(point, self.ops.len() as u32);
        }
        self.ops.push(op);
        self.ops.len() as u32 - 1
    }
}
