//! Depth-first search with backtracking, as in a Prolog interpreter.
//!
//! A *continuation* is what is left to prove once a goal holds. A *choice point* is what to try if something fails. Both
//! are kept in stacks on the heap, so recursion is limited by memory alone, and the search can pause at each solution.
//!
//! Invariants:
//! - A continuation refers only to older ones, and is never changed, so any number of choice points can share it.
//! - A choice point records the heights of the store and of the continuations. Backtracking cuts both back to those.
//! - A choice point that a continuation refers to is still there whenever that continuation runs.

use std::rc::Rc;

use treeregex_runtime::support::{Cache, CaptureValue, Comparison, MatchEnumerator, Zipper, ZipperWalk};
use treeregex_runtime::{Children, Node};

use super::plan::{Axis, Goal, Number, PatternGoal, Plan};
use super::prefilter::{Prefilter, passes};
use super::store::{Checkpoint, Closure, EnvironmentId, Scope, Store};
use super::variable::{Binding, Variable, Variables};

#[derive(Clone, Copy)]
struct ContinuationId(usize);

#[derive(Clone, Copy)]
struct ChoicePointId(usize);

/// All that a goal is tried with.
#[derive(Clone)]
struct Registers<'t> {
    /// The current tree.
    focus: Rc<Zipper<'t>>,
    environment: EnvironmentId,
    /// `None` if nothing is left to prove after the goal.
    continuation: Option<ContinuationId>,
}

#[derive(Clone)]
struct Continuation<'p, 't> {
    task: Task<'p>,
    registers: Registers<'t>,
}

#[derive(Clone, Copy)]
enum Task<'p> {
    /// Proves the rest of a conjunction.
    Prove(&'p [Goal<'p>]),
    /// Prolog's cut: drops the choice point `from` and all newer ones, and goes on with `then`.
    Cut { from: ChoicePointId, then: &'p Goal<'p> },
    /// Records a solution in the choice point of a `count` or `collect`, and fails in order to get the next.
    Aggregate(ChoicePointId),
}

struct ChoicePoint<'p, 't> {
    alternatives: Alternatives<'p, 't>,
    registers: Registers<'t>,
    checkpoint: Checkpoint,
    continuation_count: usize,
}

/// What a choice point has yet to try.
enum Alternatives<'p, 't> {
    Goals(&'p [Goal<'p>]),
    Children {
        unvisited: Children<'t>,
        /// The index of the next child that is not a comment.
        next_index: usize,
        index: Option<Number>,
        goal: &'p Goal<'p>,
    },
    Descendants {
        walk: ZipperWalk<'t>,
        goal: &'p Goal<'p>,
    },
    Ancestors {
        next: Option<Rc<Zipper<'t>>>,
        goal: &'p Goal<'p>,
    },
    Matches {
        ways: Box<MatchEnumerator<'p, 't>>,
        pattern: &'p PatternGoal<'p>,
    },
    /// Backtracking gets here once the goal of a `count` has no more solutions.
    Counted {
        count: Number,
        solutions: usize,
    },
    /// The same for `collect`.
    Collected {
        list: Variable,
        member: Variable,
        trees: Vec<Node<'t>>,
    },
}

/// What the solver does next.
enum Step<'p, 't> {
    Try(&'p Goal<'p>, Registers<'t>),
    Succeed(Option<ContinuationId>),
    Backtrack,
}

impl<'p, 't> Step<'p, 't> {
    #[inline]
    fn succeed_if(holds: bool, continuation: Option<ContinuationId>) -> Self {
        if holds { Step::Succeed(continuation) } else { Step::Backtrack }
    }

    /// Tries `goal` at another tree, if that exists.
    #[inline]
    fn move_to(focus: Option<Rc<Zipper<'t>>>, goal: &'p Goal<'p>, registers: &Registers<'t>) -> Self {
        focus.map_or(Step::Backtrack, |focus| Step::Try(goal, Registers { focus, ..*registers }))
    }

    #[inline]
    fn enter(Closure { goal, environment }: Closure<'p>, registers: Registers<'t>) -> Self {
        Step::Try(goal, Registers { environment, ..registers })
    }
}

pub(super) struct Solver<'p, 't> {
    store: Store<'p, 't>,
    choice_points: Vec<ChoicePoint<'p, 't>>,
    continuations: Vec<Continuation<'p, 't>>,
    cache: Cache<'t>,
}

impl<'p, 't> Solver<'p, 't> {
    /// For a query without parameters.
    pub fn new(plan: &'p Plan<'p>, focus: Rc<Zipper<'t>>) -> Self {
        Solver::with_inputs(plan, focus, &[], [])
    }

    /// The `inputs` become further variables after those of `plan`, which is what `arguments` name.
    ///
    /// The goal starts as a choice point, so that the first solution is found by backtracking, like all others.
    pub fn with_inputs(
        plan: &'p Plan<'p>,
        focus: Rc<Zipper<'t>>,
        arguments: &'p [Goal<'p>],
        inputs: impl IntoIterator<Item = Binding<'t>>,
    ) -> Self {
        let mut solver = Solver {
            store: Store::default(),
            choice_points: Vec::new(),
            continuations: Vec::new(),
            cache: Cache::unlimited(focus.node()),
        };
        let Closure { goal, environment } = solver.store.call(plan, arguments, EnvironmentId::OUTERMOST);
        solver.store.add_inputs(inputs);
        let registers = Registers { focus, environment, continuation: None };
        solver.push_choice_point(Alternatives::Goals(std::slice::from_ref(goal)), registers);
        solver
    }

    /// The variables of the next solution.
    pub fn solve(&mut self) -> Option<Scope<'_, 'p, 't>> {
        let mut step = Step::Backtrack;
        loop {
            step = match step {
                Step::Try(goal, registers) => self.try_goal(goal, registers),
                Step::Succeed(Some(continuation)) => self.resume(continuation),
                Step::Succeed(None) => return Some(self.store.scope(EnvironmentId::OUTERMOST)),
                Step::Backtrack => self.backtrack()?,
            };
        }
    }

    fn push_choice_point(&mut self, alternatives: Alternatives<'p, 't>, registers: Registers<'t>) -> ChoicePointId {
        let id = ChoicePointId(self.choice_points.len());
        self.choice_points.push(ChoicePoint {
            alternatives,
            registers,
            checkpoint: self.store.checkpoint(),
            continuation_count: self.continuations.len(),
        });
        id
    }

    /// Tries each of `alternatives`. Backtracking takes the first as it does the others.
    #[inline]
    fn branch(&mut self, alternatives: Alternatives<'p, 't>, registers: Registers<'t>) -> Step<'p, 't> {
        self.push_choice_point(alternatives, registers);
        Step::Backtrack
    }

    /// Tries `goal`, with `task` as its continuation.
    #[inline]
    fn try_before(&mut self, goal: &'p Goal<'p>, task: Task<'p>, registers: Registers<'t>) -> Step<'p, 't> {
        let continuation = Some(ContinuationId(self.continuations.len()));
        self.continuations.push(Continuation { task, registers: registers.clone() });
        Step::Try(goal, Registers { continuation, ..registers })
    }

    #[inline]
    fn conjunction(&mut self, goals: &'p [Goal<'p>], registers: Registers<'t>) -> Step<'p, 't> {
        match goals {
            [] => Step::Succeed(registers.continuation),
            [only] => Step::Try(only, registers),
            [first, others @ ..] => self.try_before(first, Task::Prove(others), registers),
        }
    }

    /// A recursive query comes here at every tree, and the prefilter mostly leaves it one goal and no choice point.
    fn disjunction(&mut self, mut goals: &'p [Goal<'p>], registers: Registers<'t>) -> Step<'p, 't> {
        while let [goal, others @ ..] = goals {
            if others.is_empty() {
                return Step::Try(goal, registers);
            }
            let prefilter = Prefilter::of(Closure { goal, environment: registers.environment }, &self.store);
            if prefilter.admits(registers.focus.node(), &mut self.cache) {
                return self.branch(Alternatives::Goals(goals), registers);
            }
            goals = others;
        }
        Step::Backtrack
    }

    fn along(&mut self, axis: Axis, goal: &'p Goal<'p>, registers: Registers<'t>) -> Step<'p, 't> {
        let focus = &registers.focus;
        match axis {
            Axis::Parent => Step::move_to(focus.parent(), goal, &registers),
            Axis::Next => Step::move_to(focus.next(), goal, &registers),
            Axis::Previous => Step::move_to(focus.previous(), goal, &registers),
            Axis::Ancestor => self.branch(Alternatives::Ancestors { next: focus.parent(), goal }, registers),
            Axis::Descendant => {
                self.branch(Alternatives::Descendants { walk: ZipperWalk::new(focus), goal }, registers)
            }
            Axis::Child => self.children(None, goal, registers),
        }
    }

    #[inline]
    fn children(&mut self, index: Option<Number>, goal: &'p Goal<'p>, registers: Registers<'t>) -> Step<'p, 't> {
        let node = registers.focus.node();
        if node.child_count() == 0 {
            return Step::Backtrack;
        }
        self.branch(Alternatives::Children { unvisited: node.children(), next_index: 0, index, goal }, registers)
    }

    /// Runs through all solutions of `goal`, and records them in `totals`.
    fn aggregate(
        &mut self,
        totals: Alternatives<'p, 't>,
        goal: &'p Goal<'p>,
        registers: Registers<'t>,
    ) -> Step<'p, 't> {
        let totals = self.push_choice_point(totals, registers.clone());
        self.try_before(goal, Task::Aggregate(totals), registers)
    }

    fn try_goal(&mut self, goal: &'p Goal<'p>, registers: Registers<'t>) -> Step<'p, 't> {
        let Registers { environment, continuation, .. } = registers;
        let node = registers.focus.node();
        let succeed_if = |holds| Step::succeed_if(holds, continuation);
        match *goal {
            Goal::All(goals) => self.conjunction(goals, registers),
            Goal::Any(goals) => self.disjunction(goals, registers),
            Goal::If { condition, then, otherwise } => {
                let otherwise = Alternatives::Goals(std::slice::from_ref(otherwise));
                let from = self.push_choice_point(otherwise, registers.clone());
                self.try_before(condition, Task::Cut { from, then }, registers)
            }
            Goal::Unify { variable, comparison } => {
                let tree = Binding::Value { value: CaptureValue::Tree(node), within: registers.focus };
                succeed_if(self.store.unify(variable, environment, tree, comparison))
            }
            Goal::UnifyText { variable, text } => {
                succeed_if(self.store.unify(variable, environment, Binding::Text(text), Comparison::Exact))
            }
            Goal::Is(variable) => {
                let bound = self.store.zipper(variable, environment);
                succeed_if(bound.is_some_and(|bound| bound.is_same_place(&registers.focus)))
            }
            Goal::With { variable, goal } => Step::move_to(self.store.zipper(variable, environment), goal, &registers),
            Goal::Move { axis, goal } => self.along(axis, goal, registers),
            Goal::NthChild { index, goal } => self.children(Some(index), goal, registers),
            Goal::ChildCount(count) => {
                let children = node.children().filter(|child| !child.is_comment());
                succeed_if(self.store.unify_number(count, environment, children.count()))
            }
            Goal::Test(test) => succeed_if(passes(test, node, &mut self.cache)),
            Goal::Pattern(pattern) if passes(pattern.test, node, &mut self.cache) => {
                let ways = Box::new(MatchEnumerator::new((pattern.program)(), node));
                self.branch(Alternatives::Matches { ways, pattern }, registers)
            }
            Goal::Pattern(_) => Step::Backtrack,
            Goal::Guard(guard) => succeed_if(guard(&self.store.scope(environment))),
            Goal::Call { plan, arguments } => Step::enter(self.store.call(plan(), arguments, environment), registers),
            Goal::Apply { parameter, arguments } => {
                Step::enter(self.store.apply(parameter, arguments, environment), registers)
            }
            Goal::Count { count, goal } => {
                self.aggregate(Alternatives::Counted { count, solutions: 0 }, goal, registers)
            }
            Goal::Collect { list, member, goal } => {
                self.aggregate(Alternatives::Collected { list, member, trees: Vec::new() }, goal, registers)
            }
        }
    }

    fn resume(&mut self, continuation: ContinuationId) -> Step<'p, 't> {
        let Continuation { task, registers } = self.continuations[continuation.0].clone();
        debug_assert!(registers.continuation.is_none_or(|next| next.0 < continuation.0), "it refers to an older one");
        match task {
            Task::Prove(goals) => self.conjunction(goals, registers),
            Task::Cut { from, then } => {
                debug_assert!(from.0 < self.choice_points.len(), "the `else` has not been taken");
                self.choice_points.truncate(from.0);
                Step::Try(then, registers)
            }
            Task::Aggregate(totals) => {
                match &mut self.choice_points[totals.0].alternatives {
                    Alternatives::Counted { solutions, .. } => *solutions += 1,
                    Alternatives::Collected { member, trees, .. } => {
                        let variables: &dyn Variables<'t> = &self.store.scope(registers.environment);
                        trees.extend(variables.get::<Node<'t>>(*member));
                    }
                    _ => unreachable!("the choice point of an aggregate outlasts the solutions of its goal"),
                }
                Step::Backtrack
            }
        }
    }

    /// Takes the next alternative of the newest choice point. It gives `None` when the search is over.
    fn backtrack(&mut self) -> Option<Step<'p, 't>> {
        let choice_point = self.choice_points.last_mut()?;
        self.store.restore(choice_point.checkpoint);
        self.continuations.truncate(choice_point.continuation_count);
        let step = choice_point.next_alternative(&mut self.store, &mut self.cache);
        if step.is_none() || choice_point.alternatives.are_used_up() {
            self.choice_points.pop();
        }
        Some(step.unwrap_or(Step::Backtrack))
    }
}

impl Alternatives<'_, '_> {
    /// Whether the one just taken is known to be the last. Dropping the choice point now saves backtracking into it.
    #[inline]
    fn are_used_up(&self) -> bool {
        matches!(
            self,
            Alternatives::Goals([])
                | Alternatives::Children { index: Some(Number::Literal(_)), .. }
                | Alternatives::Counted { .. }
                | Alternatives::Collected { .. }
        )
    }
}

impl<'p, 't> ChoicePoint<'p, 't> {
    /// `None` if none is left.
    #[inline]
    fn next_alternative(&mut self, store: &mut Store<'p, 't>, cache: &mut Cache<'t>) -> Option<Step<'p, 't>> {
        let Registers { ref focus, environment, continuation } = self.registers;
        let try_at = |focus, goal| Step::Try(goal, Registers { focus, environment, continuation });
        Some(match &mut self.alternatives {
            Alternatives::Goals(goals) => {
                let goal = goals.split_off_first()?;
                try_at(Rc::clone(focus), goal)
            }
            Alternatives::Ancestors { next, goal } => {
                let prefilter = Prefilter::of(Closure { goal, environment }, store);
                let mut ancestor = next.take()?;
                while !prefilter.admits(ancestor.node(), cache) {
                    ancestor = ancestor.parent()?;
                }
                *next = ancestor.parent();
                try_at(ancestor, goal)
            }
            Alternatives::Descendants { walk, goal } => {
                let prefilter = Prefilter::of(Closure { goal, environment }, store);
                // This is the hottest loop of most queries, so the usual case gets a copy that only calls the test.
                let descendant = match prefilter.as_test() {
                    Some(test) => walk.find(|_| true, |node| passes(test, node, cache)),
                    None => walk.find(|_| true, |node| prefilter.admits(node, cache)),
                };
                try_at(descendant?, goal)
            }
            Alternatives::Children { unvisited, next_index, index, goal } => {
                let mut candidates = unvisited.by_ref().filter(|child| !child.is_comment()).zip(*next_index..);
                let (child, position) = match *index {
                    Some(Number::Literal(wanted)) => candidates.nth(wanted)?,
                    _ => {
                        let prefilter = Prefilter::of(Closure { goal, environment }, store);
                        candidates.find(|&(child, _)| prefilter.admits(child, cache))?
                    }
                };
                *next_index = position + 1;
                let fits = index.is_none_or(|index| store.unify_number(index, environment, position));
                if fits { try_at(focus.down(child, unvisited), goal) } else { Step::Backtrack }
            }
            Alternatives::Matches { ways, pattern } => {
                let captures = ways.advance()?.found;
                let unifies = captures.0.iter().all(|&(slot, value)| {
                    pattern.variables[slot.index()].is_none_or(|variable| {
                        let capture = Binding::Value { value, within: Rc::clone(focus) };
                        store.unify(variable, environment, capture, pattern.comparison)
                    })
                });
                Step::succeed_if(unifies, continuation)
            }
            Alternatives::Counted { count, solutions } => {
                Step::succeed_if(store.unify_number(*count, environment, *solutions), continuation)
            }
            Alternatives::Collected { list, trees, .. } => {
                let trees = Binding::Trees(std::mem::take(trees).into());
                Step::succeed_if(store.unify(*list, environment, trees, Comparison::Exact), continuation)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use treeregex_runtime::Tree;

    use super::*;
    use crate::query::variable::LexicalAddress;

    #[test]
    fn a_plan_can_be_made_at_run_time() {
        let tree: Tree = "(%(%ab%)(%c%)(%(%ad%)%)%)".parse().unwrap();
        let prefix = String::from("a");
        let variable = Variable::Local(LexicalAddress { depth: 0, index: 0 });
        let goals = [
            Goal::Test(&|node, _| Ok(node.text().starts_with(&prefix))),
            Goal::ChildCount(Number::Literal(0)),
            Goal::Unify { variable, comparison: Comparison::Exact },
        ];
        let plan = Plan { variable_count: 1, goal: Goal::Move { axis: Axis::Descendant, goal: &Goal::All(&goals) } };
        let mut solver = Solver::new(&plan, Zipper::root(tree.node()));
        let found = std::iter::from_fn(|| <dyn Variables<'_>>::get::<Node<'_>>(&solver.solve()?, variable));
        assert!(found.map(Node::text).eq(["ab", "ad"]));
    }
}
