//! Whether variables are bound where they are needed, and whether recursion moves on.

use std::collections::BTreeSet;

use super::{Argument, Axis, Goal, Meaning, Number, Query, Use};
use crate::errors::Errors;

/// The variables that are certainly bound and the parameters that have certainly run. `None` where no solution gets to.
type Known = Option<BTreeSet<Meaning>>;

fn meet(a: Known, b: Known) -> Known {
    match (a, b) {
        (Some(a), Some(b)) => Some(&a & &b),
        (a, b) => a.or(b),
    }
}

fn has(known: &Known, meaning: Meaning) -> bool {
    known.as_ref().is_none_or(|known| known.contains(&meaning))
}

/// What callers need to know about a query.
#[derive(Clone, PartialEq)]
struct Summary {
    /// In every solution.
    after: Known,
    /// Whenever a parameter is run.
    before: Vec<Known>,
}

struct Flow<'f> {
    summaries: &'f [Summary],
    /// Whether the queries of other calls are taken to run their arguments in order.
    trusts: bool,
    before: Vec<Known>,
    unbound: Vec<Use>,
}

impl Flow<'_> {
    fn need(&mut self, variable: &Use, known: &Known) {
        if matches!(variable.meaning, Meaning::Variable(_)) && !has(known, variable.meaning) {
            self.unbound.push(variable.clone());
        }
    }

    fn goal(&mut self, goal: &Goal, known: Known) -> Known {
        let with = |known: Known, variable: &Use| known.map(|known| &known | &BTreeSet::from([variable.meaning]));
        let counted =
            |known: Known, number: &Number| if let Number::Variable(own) = number { with(known, own) } else { known };
        match goal {
            Goal::All(goals) => goals.iter().fold(known, |known, goal| self.goal(goal, known)),
            Goal::Any(goals) => goals.iter().map(|goal| self.goal(goal, known.clone())).fold(None, meet),
            Goal::If(goals) => {
                let tested = self.goal(&goals[0], known.clone());
                meet(self.goal(&goals[1], tested), self.goal(&goals[2], known))
            }
            Goal::Bind(variable) => with(known, variable),
            Goal::Is(variable) => {
                self.need(variable, &known);
                known
            }
            Goal::With(variable, inner) => {
                self.need(variable, &known);
                self.goal(inner, known)
            }
            Goal::Move(_, index, inner) => self.goal(inner, index.iter().fold(known, counted)),
            Goal::Children(count) => counted(known, count),
            Goal::Matcher(_) | Goal::Kind(_) | Goal::Text(_) => known,
            Goal::Pattern(_, names) => names.iter().filter(|name| name.2).map(|name| &name.1).fold(known, with),
            Goal::Guard(_, used) => {
                used.iter().for_each(|(variable, _)| self.need(variable, &known));
                known
            }
            Goal::Count(count, inner) => {
                self.goal(inner, known.clone());
                counted(known, count)
            }
            Goal::Collect(list, member, inner) => {
                let inside = self.goal(inner, known.clone());
                self.need(member, &inside);
                with(known, list)
            }
            Goal::Apply(parameter, arguments) => {
                if let Meaning::Parameter(index) = parameter.meaning {
                    self.before[index] = meet(self.before[index].take(), known.clone());
                }
                with(self.call(arguments, None, false, known), parameter)
            }
            Goal::Call(call) => self.call(&call.arguments, call.known, self.trusts, known),
        }
    }

    fn call(&mut self, arguments: &[Argument], callee: Option<usize>, in_order: bool, known: Known) -> Known {
        let summary = callee.map(|index| &self.summaries[index]);
        let mut results = Vec::<Known>::new();
        let gather = |results: &[Known], ran: Option<&Known>| {
            let has_run = |index: usize| ran.map_or(in_order, |ran| has(ran, Meaning::Parameter(index)));
            let mut sets = results.iter().enumerate().filter(|(index, _)| has_run(*index)).map(|(_, result)| result);
            sets.try_fold(known.clone()?, |all, result| Some(&all | result.as_ref()?))
        };
        for (index, argument) in arguments.iter().enumerate() {
            if let (Goal::Bind(variable), true) =
                (&argument.goal, argument.may_be_tree && !(callee.is_none() && in_order))
            {
                self.need(variable, &known);
            }
            let start = gather(&results, summary.map(|summary| &summary.before[index]));
            results.push(self.goal(&argument.goal, start));
        }
        gather(&results, summary.map(|summary| &summary.after))
            .filter(|_| summary.is_none_or(|summary| summary.after.is_some()))
    }
}

/// The summary of `query`, and where a variable may be unbound.
fn analyse(query: &Query, summaries: &[Summary], trusts: bool) -> (Summary, Vec<Use>) {
    let mut flow = Flow { summaries, trusts, before: vec![None; query.parameters.len()], unbound: Vec::new() };
    let after = flow.goal(&query.goal, Some(BTreeSet::new()));
    for (_, name, index, _) in query.results.iter().filter(|result| !result.3) {
        flow.need(&Use { name: name.clone(), meaning: Meaning::Variable(*index), up: 0 }, &after);
    }
    (Summary { after, before: flow.before }, flow.unbound)
}

/// A query or parameter that may be run, and how far down and to the right.
type Reach = BTreeSet<(Result<usize, usize>, (i8, i8))>;

fn reach(goal: &Goal, (down, right): (i8, i8), reaches: &[Reach], found: &mut Reach) {
    if down.abs() > 4 || right.abs() > 4 {
        return;
    }
    let here = (down, right);
    match goal {
        Goal::All(goals) | Goal::Any(goals) => goals.iter().for_each(|goal| reach(goal, here, reaches, found)),
        Goal::If(goals) => goals.iter().for_each(|goal| reach(goal, here, reaches, found)),
        Goal::Count(_, inner) | Goal::Collect(_, _, inner) => reach(inner, here, reaches, found),
        Goal::Move(axis, _, inner) => {
            let moved = match axis {
                Axis::Child | Axis::Descendant => (down + 1, right),
                Axis::Parent | Axis::Ancestor => (down - 1, if down > 0 { 0 } else { right }),
                Axis::Next => (down, right + 1),
                Axis::Previous => (down, right - 1),
            };
            reach(inner, moved, reaches, found);
        }
        Goal::Apply(Use { meaning: Meaning::Parameter(index), .. }, _) => _ = found.insert((Err(*index), here)),
        Goal::Call(super::Call { known: Some(callee), arguments, .. }) => {
            found.insert((Ok(*callee), here));
            for &(target, (further_down, further_right)) in &reaches[*callee] {
                let there = (down + further_down, right + further_right);
                match target {
                    Ok(_) if there.0.abs() <= 4 && there.1.abs() <= 4 => _ = found.insert((target, there)),
                    Ok(_) => {}
                    Err(index) => reach(&arguments[index].goal, there, reaches, found),
                }
            }
        }
        _ => {}
    }
}

/// Applies `step` to every query until nothing changes.
fn settle<T: PartialEq>(queries: &[Query], mut values: Vec<T>, step: impl Fn(&Query, &[T]) -> T) -> Vec<T> {
    loop {
        let next: Vec<_> = queries.iter().map(|query| step(query, &values)).collect();
        if std::mem::replace(&mut values, next) == values {
            return values;
        }
    }
}

pub fn check(queries: &mut [Query], broken: &BTreeSet<usize>, errors: &mut Errors) {
    let start = queries.iter().map(|query| Summary { after: None, before: vec![None; query.parameters.len()] });
    let summaries = settle(queries, start.collect(), |query, summaries| analyse(query, summaries, false).0);
    let reaches = settle(queries, vec![Reach::new(); queries.len()], |query, reaches| {
        let mut found = Reach::new();
        reach(&query.goal, (0, 0), reaches, &mut found);
        found
    });
    for (index, query) in queries.iter_mut().enumerate().filter(|(index, _)| !broken.contains(index)) {
        let (Summary { after, before }, name) = (&summaries[index], &query.head.name);
        let is_query = |own: &usize| query.parameters[*own].takes.is_some();
        let ran =
            |known: &Known, count: usize| (0..count).filter(is_query).all(|own| has(known, Meaning::Parameter(own)));
        query.runs_in_order = ran(after, before.len()) && (0..before.len()).all(|own| ran(&before[own], own));
        query.relies_on_order = !analyse(query, &summaries, false).1.is_empty();
        for Use { name, .. } in analyse(query, &summaries, true).1 {
            let hint = format!(
                "bind it first in every alternative, outside `!`, `count` and `collect`; a result that may be absent is `{name}?`"
            );
            errors.add(&name, format!("`{name}` may be unbound here"), hint);
        }
        if reaches[index].contains(&(Ok(index), (0, 0))) {
            let hint = format!("let the recursion move on, as in `child({name}(…))`");
            errors.add(name, format!("`{name}` can come back to itself on the same tree, which would never end"), hint);
        }
    }
}
