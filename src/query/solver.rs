//! Backtracking through the goals of a query.

use std::rc::Rc;

use treeregex_runtime::support::{Cache, CaptureValue, Comparison, MatchEnumerator, Slot, Zipper, ZipperWalk};
use treeregex_runtime::{Children, Node};

use super::plan::{Axis, Goal, Number, Plan, Ref};
use super::store::{Held, Mark, Store, Variables};

/// Where goals are tried, and what comes after them.
#[derive(Clone)]
struct At<'t> {
    spot: Rc<Zipper<'t>>,
    frame: usize,
    /// An index into the solver's `rests`. `None` is a solution.
    then: Option<usize>,
}

/// What is left to do once a goal holds.
#[derive(Clone, Copy)]
enum Rest {
    Goals(&'static [Goal]),
    /// Drops the choices from this one on, and goes on with the goal.
    Commit(usize, &'static Goal),
    /// Adds a solution to the choice that gathers them, and asks for the next.
    Gather(usize, Option<Ref>),
}

/// Other ways to go on.
enum Other<'t> {
    Goals(&'static [Goal]),
    Children(Children<'t>, usize, Option<Number>, &'static Goal),
    Descendants(ZipperWalk<'t>, &'static Goal),
    Ancestors(Option<Rc<Zipper<'t>>>, &'static Goal),
    Ways(Box<MatchEnumerator<'static, 't>>, &'static [(Slot, Ref)], Comparison),
    /// All solutions of the goal of a `Count` or `Collect` have been seen.
    Gathered(&'static Goal, usize, Vec<Node<'t>>),
}

struct Choice<'t> {
    other: Other<'t>,
    at: At<'t>,
    mark: Mark,
    rests: usize,
}

enum Step<'t> {
    Try(&'static Goal, At<'t>),
    Holds(Option<usize>),
    Fails,
}

pub(crate) struct Solver<'t> {
    store: Store<'t>,
    choices: Vec<Choice<'t>>,
    rests: Vec<(Rest, At<'t>)>,
    cache: Cache<'t>,
}

impl<'t> Solver<'t> {
    pub fn new(plan: &'static Plan, spot: Rc<Zipper<'t>>) -> Self {
        let mut solver = Solver {
            store: Store::default(),
            choices: Vec::new(),
            rests: Vec::new(),
            cache: Cache::unlimited(spot.node()),
        };
        let frame = solver.store.call(plan.variables, &[], 0, 0);
        solver.offer(Other::Goals(std::slice::from_ref(&plan.goal)), At { spot, frame, then: None });
        solver
    }

    /// The variables of the next solution.
    pub fn solve(&mut self) -> Option<Variables<'_, 't>> {
        let mut step = Step::Fails;
        loop {
            step = match step {
                Step::Try(goal, at) => self.attempt(goal, at).unwrap_or(Step::Fails),
                Step::Holds(Some(rest)) => self.go_on(rest),
                Step::Holds(None) => return Some(Variables(&self.store, 0)),
                Step::Fails => self.retry()?,
            };
        }
    }

    /// Notes other ways to go on. Failing then takes the first of them.
    fn offer(&mut self, other: Other<'t>, at: At<'t>) -> Step<'t> {
        self.choices.push(Choice { other, at, mark: self.store.mark(), rests: self.rests.len() });
        Step::Fails
    }

    /// Tries `goal`, and then `rest`.
    fn before(&mut self, goal: &'static Goal, rest: Rest, at: At<'t>) -> Step<'t> {
        self.rests.push((rest, at.clone()));
        Step::Try(goal, At { then: Some(self.rests.len() - 1), ..at })
    }

    fn all(&mut self, goals: &'static [Goal], at: At<'t>) -> Step<'t> {
        match goals {
            [] => Step::Holds(at.then),
            [only] => Step::Try(only, at),
            [first, others @ ..] => self.before(first, Rest::Goals(others), at),
        }
    }

    fn attempt(&mut self, goal: &'static Goal, at: At<'t>) -> Option<Step<'t>> {
        let (node, frame, then) = (at.spot.node(), at.frame, at.then);
        let holds = |holds: bool| holds.then_some(Step::Holds(then));
        Some(match *goal {
            Goal::All(goals) => self.all(goals, at),
            Goal::Any(mut goals) => {
                // A recursive query comes here at every tree, and mostly has no choice to note.
                while let [first, others @ ..] = goals
                    && !others.is_empty()
                    && !may_hold(first, frame, node, &self.store, &mut self.cache)
                {
                    goals = others;
                }
                if let [only] = goals { Step::Try(only, at) } else { self.offer(Other::Goals(goals), at) }
            }
            Goal::If([test, then, otherwise]) => {
                self.offer(Other::Goals(std::slice::from_ref(otherwise)), at.clone());
                self.before(test, Rest::Commit(self.choices.len() - 1, then), at)
            }
            Goal::Bind(name, comparison) => {
                holds(self.store.unify(name, frame, Held::Value(CaptureValue::Tree(node), at.spot), comparison))?
            }
            Goal::Is(name) => holds(self.store.spot(name, frame)?.is_same_place(&at.spot))?,
            Goal::With(name, goal) => Step::Try(goal, At { spot: self.store.spot(name, frame)?, ..at }),
            Goal::Move(Axis::Parent, goal) => Step::Try(goal, At { spot: at.spot.parent()?, ..at }),
            Goal::Move(Axis::Next, goal) => Step::Try(goal, At { spot: at.spot.next()?, ..at }),
            Goal::Move(Axis::Previous, goal) => Step::Try(goal, At { spot: at.spot.previous()?, ..at }),
            Goal::Move(Axis::Ancestor, goal) => self.offer(Other::Ancestors(at.spot.parent(), goal), at),
            Goal::Move(Axis::Descendant, goal) => self.offer(Other::Descendants(ZipperWalk::new(&at.spot), goal), at),
            Goal::Move(Axis::Child, _) if node.child_count() == 0 => Step::Fails,
            Goal::Move(Axis::Child, goal) => self.offer(Other::Children(node.children(), 0, None, goal), at),
            Goal::Nth(index, goal) => self.offer(Other::Children(node.children(), 0, Some(index), goal), at),
            Goal::Children(count) => {
                holds(is(&mut self.store, count, frame, node.children().filter(|own| !own.is_comment()).count()))?
            }
            Goal::Test(test) => holds(test(node, &mut self.cache).ok()?)?,
            Goal::Pattern(test, program, names, comparison) => {
                holds(test(node, &mut self.cache).ok()?)?;
                self.offer(Other::Ways(Box::new(MatchEnumerator::new(program(), node)), names, comparison), at)
            }
            Goal::Guard(guard) => holds(guard(Variables(&self.store, frame)))?,
            Goal::Call(plan, arguments) => {
                Step::Try(&plan().goal, At { frame: self.store.call(plan().variables, arguments, frame, 0), ..at })
            }
            Goal::Apply(parameter, arguments) => {
                let (goal, outer) = self.store.closure(parameter, frame);
                Step::Try(
                    goal,
                    At {
                        frame: if arguments.is_empty() { outer } else { self.store.call(0, arguments, frame, outer) },
                        ..at
                    },
                )
            }
            Goal::Count(_, inner) | Goal::Collect(_, _, inner) => {
                let member = if let Goal::Collect(_, member, _) = *goal { Some(member) } else { None };
                self.offer(Other::Gathered(goal, 0, Vec::new()), at.clone());
                self.before(inner, Rest::Gather(self.choices.len() - 1, member), at)
            }
        })
    }

    fn go_on(&mut self, index: usize) -> Step<'t> {
        let (rest, at) = self.rests[index].clone();
        match rest {
            Rest::Goals(goals) => self.all(goals, at),
            Rest::Commit(choices, goal) => {
                self.choices.truncate(choices);
                Step::Try(goal, at)
            }
            Rest::Gather(choice, member) => {
                if let Other::Gathered(_, count, trees) = &mut self.choices[choice].other {
                    *count += 1;
                    trees.extend(member.and_then(|member| Variables(&self.store, at.frame).get::<Node<'t>>(member)));
                }
                Step::Fails
            }
        }
    }

    /// Takes the next way of the latest choice. It gives `None` if there is no choice.
    fn retry(&mut self) -> Option<Step<'t>> {
        let Solver { store, choices, rests, cache } = self;
        let Choice { other, at, mark, rests: length } = choices.last_mut()?;
        store.reset(*mark);
        rests.truncate(*length);
        let (frame, then) = (at.frame, at.then);
        let go = |goal, spot| Step::Try(goal, At { spot, frame, then });
        let (step, is_last) = match other {
            Other::Goals(goals) => {
                (goals.split_off_first().map(|goal| go(goal, Rc::clone(&at.spot))), goals.is_empty())
            }
            Other::Ancestors(next, goal) => {
                (next.take().inspect(|spot| *next = spot.parent()).map(|spot| go(goal, spot)), false)
            }
            Other::Descendants(scan, goal) => {
                let found = match first_test(goal, frame, store) {
                    (Goal::Test(test) | Goal::Pattern(test, ..), _) => {
                        scan.find(|_| true, |node| test(node, cache).unwrap_or(false))
                    }
                    (first, frame) => scan.find(|_| true, |node| may_hold(first, frame, node, store, cache)),
                };
                (found.map(|spot| go(goal, spot)), false)
            }
            Other::Children(children, passed, index, goal) => {
                let wanted = if let Some(Number::Is(wanted)) = *index { Some(wanted) } else { None };
                let mut candidates = children.by_ref().filter(|child| !child.is_comment()).zip(*passed..);
                let found = match wanted {
                    Some(wanted) => candidates.nth(wanted),
                    None => candidates.find(|&(child, _)| may_hold(goal, frame, child, store, cache)),
                };
                let step = found.map(|(child, number)| {
                    *passed = number + 1;
                    let fits = index.is_none_or(|index| is(store, index, frame, number));
                    if fits { go(goal, at.spot.down(child, children)) } else { Step::Fails }
                });
                (step, wanted.is_some())
            }
            Other::Ways(ways, names, comparison) => {
                let step = ways.advance().map(|treeregex_runtime::support::VariantMatch { found, .. }| {
                    let mut named = found
                        .0
                        .iter()
                        .filter_map(|&(slot, value)| Some((names.iter().find(|own| own.0 == slot)?.1, value)));
                    let agrees = named.all(|(name, value)| {
                        store.unify(name, frame, Held::Value(value, Rc::clone(&at.spot)), *comparison)
                    });
                    if agrees { Step::Holds(then) } else { Step::Fails }
                });
                (step, false)
            }
            Other::Gathered(goal, count, trees) => {
                let agrees = match **goal {
                    Goal::Collect(list, ..) => {
                        store.unify(list, frame, Held::Trees(std::mem::take(trees).into()), Comparison::Exact)
                    }
                    Goal::Count(number, _) => is(store, number, frame, *count),
                    _ => false,
                };
                (agrees.then_some(Step::Holds(then)), true)
            }
        };
        if is_last || step.is_none() {
            choices.pop();
        }
        Some(step.unwrap_or(Step::Fails))
    }
}

fn is(store: &mut Store<'_>, number: Number, frame: usize, value: usize) -> bool {
    match number {
        Number::Is(wanted) => wanted == value,
        Number::Variable(name) => store.unify(name, frame, Held::Number(value), Comparison::Exact),
    }
}

/// The part of `goal` that is tried first, and that has to hold.
fn first_test(mut goal: &'static Goal, mut frame: usize, store: &Store<'_>) -> (&'static Goal, usize) {
    loop {
        (goal, frame) = match goal {
            Goal::All([Goal::Bind(..), first, ..] | [first, ..]) => (first, frame),
            Goal::Apply(parameter, []) => store.closure(*parameter, frame),
            _ => return (goal, frame),
        };
    }
}

/// False if a first test already rules `node` out, so that it needs no spot.
fn may_hold<'t>(goal: &'static Goal, frame: usize, node: Node<'t>, store: &Store<'t>, cache: &mut Cache<'t>) -> bool {
    /// It follows no parameter, so it recurses no deeper than the query is written.
    fn written<'t>(goal: &Goal, node: Node<'t>, cache: &mut Cache<'t>) -> bool {
        match goal {
            Goal::Test(test) | Goal::Pattern(test, ..) => test(node, cache).unwrap_or(false),
            Goal::Any(goals) => goals.iter().any(|goal| written(goal, node, cache)),
            Goal::All([first, ..]) => written(first, node, cache),
            _ => true,
        }
    }
    written(first_test(goal, frame, store).0, node, cache)
}
