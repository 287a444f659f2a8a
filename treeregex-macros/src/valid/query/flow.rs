//! Definite assignment: a forward data-flow analysis of whether each variable is bound where it is needed.
//!
//! An argument binds variables of the caller, but only if the callee runs it. So the analysis also follows which
//! parameters have run, and gives each query a [`Summary`] of that. Summaries start at [`Facts::Unreachable`] and only
//! lose facts from there, so the fixpoint ends.

use std::collections::BTreeSet;

use super::fixpoint::{PerQuery, fixpoint};
use super::goal::{Argument, Goal, Meaning, Number, ParameterType, Query, QueryId, Use};
use crate::errors::Errors;
use crate::input::QueryOrigin;

/// What is certain at one point of a query.
#[derive(Clone, PartialEq)]
enum Facts {
    /// No solution gets here, so everything is.
    Unreachable,
    /// These variables are bound, and these parameters have run.
    Done(BTreeSet<Meaning>),
}

impl Facts {
    fn has(&self, meaning: Meaning) -> bool {
        match self {
            Facts::Unreachable => true,
            Facts::Done(done) => done.contains(&meaning),
        }
    }

    fn has_run(&self, position: usize) -> bool {
        self.has(Meaning::QueryParameter { position })
    }

    fn with(mut self, name: &Use) -> Facts {
        if let Facts::Done(done) = &mut self {
            done.insert(name.meaning);
        }
        self
    }

    fn with_number(self, number: &Number) -> Facts {
        if let Number::Variable(variable) = number { self.with(variable) } else { self }
    }

    /// What is certain where two alternatives come together.
    fn meet(self, other: Facts) -> Facts {
        match (self, other) {
            (Facts::Done(a), Facts::Done(b)) => Facts::Done(&a & &b),
            (Facts::Unreachable, only) | (only, Facts::Unreachable) => only,
        }
    }

    /// What is certain once both are.
    fn union(self, other: &Facts) -> Facts {
        match (self, other) {
            (Facts::Done(a), Facts::Done(b)) => Facts::Done(&a | b),
            _ => Facts::Unreachable,
        }
    }
}

/// What callers need to know about a query.
#[derive(Clone, PartialEq)]
pub(super) struct Summary {
    /// In every solution.
    after: Facts,
    /// For each parameter, whenever it is run.
    before: Vec<Facts>,
}

impl Summary {
    fn unreachable(query: &Query) -> Self {
        Summary { after: Facts::Unreachable, before: vec![Facts::Unreachable; query.parameters.len()] }
    }
}

/// What is taken for granted of a query that has no summary.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Assume {
    Nothing,
    /// Every solution has run each argument, and each after those before it. The compiler can confirm this later.
    RunsInOrder,
}

struct Analysis<'a> {
    summaries: &'a PerQuery<Summary>,
    of_foreign_queries: Assume,
    summary: Summary,
    /// The uses that need a variable which may be unbound.
    unbound: Vec<Use>,
}

impl<'a> Analysis<'a> {
    fn of(query: &Query, summaries: &'a PerQuery<Summary>, of_foreign_queries: Assume) -> Self {
        let summary = Summary::unreachable(query);
        let mut analysis = Analysis { summaries, of_foreign_queries, summary, unbound: Vec::new() };
        let after = analysis.goal(&query.goal, Facts::Done(BTreeSet::new()));
        for result in query.results.iter().filter(|result| !result.is_optional) {
            let field = Use { name: result.name.clone(), meaning: Meaning::Variable(result.variable), depth: 0 };
            analysis.need(&field, &after);
        }
        analysis.summary.after = after;
        analysis
    }

    /// A parameter that takes a value is checked where its argument is given.
    fn need(&mut self, variable: &Use, facts: &Facts) {
        if matches!(variable.meaning, Meaning::Variable(_)) && !facts.has(variable.meaning) {
            self.unbound.push(variable.clone());
        }
    }

    /// The transfer function: from the facts before `goal` to those in each of its solutions.
    fn goal(&mut self, goal: &Goal, facts: Facts) -> Facts {
        match goal {
            Goal::All(goals) => goals.iter().fold(facts, |facts, goal| self.goal(goal, facts)),
            Goal::Any(goals) => {
                goals.iter().map(|goal| self.goal(goal, facts.clone())).fold(Facts::Unreachable, Facts::meet)
            }
            Goal::If { condition, then, otherwise } => {
                let tested = self.goal(condition, facts.clone());
                self.goal(then, tested).meet(self.goal(otherwise, facts))
            }
            Goal::Unify(variable) | Goal::UnifyText { variable, .. } => facts.with(variable),
            Goal::Is(variable) => {
                self.need(variable, &facts);
                facts
            }
            Goal::With { variable, goal } => {
                self.need(variable, &facts);
                self.goal(goal, facts)
            }
            Goal::Move { goal, .. } => self.goal(goal, facts),
            Goal::NthChild { index, goal } => self.goal(goal, facts.with_number(index)),
            Goal::ChildCount(count) => facts.with_number(count),
            Goal::Matcher(_) | Goal::Kind(_) | Goal::Text { .. } => facts,
            Goal::Pattern { captures, .. } => {
                let certain = captures.iter().filter(|capture| !capture.is_optional);
                certain.fold(facts, |facts, capture| facts.with(&capture.variable))
            }
            Goal::Guard { reads, .. } => {
                reads.iter().for_each(|(variable, _)| self.need(variable, &facts));
                facts
            }
            Goal::Count { count, goal } => {
                self.goal(goal, facts.clone());
                facts.with_number(count)
            }
            Goal::Collect { list, member, goal } => {
                let inside = self.goal(goal, facts.clone());
                self.need(member, &inside);
                facts.with(list)
            }
            Goal::Apply { parameter, arguments } => {
                if let Meaning::QueryParameter { position } = parameter.meaning {
                    let before = &mut self.summary.before[position];
                    *before = before.clone().meet(facts.clone());
                }
                self.unknown_call(arguments, Assume::Nothing, facts).with(parameter)
            }
            Goal::Call(call) => match call.callee {
                Some(callee) => self.known_call(&call.arguments, &self.summaries[callee], facts),
                None => self.unknown_call(&call.arguments, self.of_foreign_queries, facts),
            },
        }
    }

    fn need_if_value(&mut self, argument: &Argument, facts: &Facts) {
        if argument.may_be_value
            && let Goal::Unify(variable) = &argument.goal
        {
            self.need(variable, facts);
        }
    }

    fn known_call(&mut self, arguments: &[Argument], callee: &Summary, facts: Facts) -> Facts {
        // The caller's facts at a point of the callee, given those after each argument that is analysed so far.
        let at = |in_callee: &Facts, after_arguments: &[Facts]| {
            let have_run = after_arguments.iter().enumerate().filter(|(position, _)| in_callee.has_run(*position));
            have_run.fold(facts.clone(), |all, (_, after)| all.union(after))
        };
        let mut after_arguments = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            self.need_if_value(argument, &facts);
            let before = at(&callee.before[position], &after_arguments);
            after_arguments.push(self.goal(&argument.goal, before));
        }
        if callee.after == Facts::Unreachable { Facts::Unreachable } else { at(&callee.after, &after_arguments) }
    }

    /// A call of a foreign query or of a closure.
    fn unknown_call(&mut self, arguments: &[Argument], assumption: Assume, facts: Facts) -> Facts {
        if assumption == Assume::RunsInOrder {
            // Text is no query, so the callee cannot bind it by running it.
            for argument in arguments.iter().filter(|argument| argument.possible_types == [ParameterType::TEXT]) {
                self.need_if_value(argument, &facts);
            }
            return arguments.iter().fold(facts, |facts, argument| self.goal(&argument.goal, facts));
        }
        for argument in arguments {
            self.need_if_value(argument, &facts);
            self.goal(&argument.goal, facts.clone());
        }
        facts
    }
}

pub(super) fn summaries(queries: &[Query]) -> PerQuery<Summary> {
    fixpoint(queries, Summary::unreachable, |query, summaries| Analysis::of(query, summaries, Assume::Nothing).summary)
}

/// Reports the variables that may be unbound, and notes in `query` what is left for the compiler to check.
pub(super) fn check(query: &mut Query, id: QueryId, summaries: &PerQuery<Summary>, errors: &mut Errors) {
    let Summary { after, before } = &summaries[id];
    if query.origin == QueryOrigin::Rule {
        for result in &mut query.results {
            result.is_optional = !after.has(Meaning::Variable(result.variable));
        }
    }
    let have_run = |count: usize, facts: &Facts| {
        (0..count).all(|position| query.parameters[position].is_value() || facts.has_run(position))
    };
    query.runs_in_order =
        have_run(before.len(), after) && before.iter().enumerate().all(|(position, facts)| have_run(position, facts));
    query.relies_on_order = !Analysis::of(query, summaries, Assume::Nothing).unbound.is_empty();
    for Use { name, .. } in Analysis::of(query, summaries, Assume::RunsInOrder).unbound {
        let hint = format!(
            "bind it first in every alternative, outside `!`, `count` and `collect`; a result that may be absent is `{name}?`"
        );
        errors.add(&name, format!("`{name}` may be unbound here"), hint);
    }
}
