//! Left recursion: a query that can call itself at the tree where it started.
//!
//! This is reachability in the call graph, with each call labelled by how far it has moved. It follows neither `with`
//! nor foreign queries, so it finds the usual mistakes and proves no termination.

use std::collections::BTreeSet;

use super::fixpoint::{PerQuery, fixpoint};
use super::goal::{Axis, Call, Goal, Meaning, Query, QueryId, Use};
use crate::errors::Errors;

/// Where a tree is, from the one at which a query started. An axis that can take several steps counts as one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Offset {
    down: i8,
    right: i8,
}

impl Offset {
    const START: Offset = Offset { down: 0, right: 0 };

    /// Moves are followed no farther in any direction, which keeps the sets finite.
    const FARTHEST: i8 = 4;

    fn is_near(self) -> bool {
        self.down.abs() <= Self::FARTHEST && self.right.abs() <= Self::FARTHEST
    }

    fn along(self, axis: Axis) -> Offset {
        let Offset { down, right } = self;
        match axis {
            Axis::Child | Axis::Descendant => Offset { down: down + 1, right },
            // On the way back up, it no longer matters which sibling it was.
            Axis::Parent | Axis::Ancestor => Offset { down: down - 1, right: if down > 0 { 0 } else { right } },
            Axis::Next => Offset { down, right: right + 1 },
            Axis::Previous => Offset { down, right: right - 1 },
        }
    }

    fn plus(self, further: Offset) -> Offset {
        Offset { down: self.down + further.down, right: self.right + further.right }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Called {
    Query(QueryId),
    Parameter { position: usize },
}

/// All that one query may run, directly or not, and where.
type Reachable = BTreeSet<(Called, Offset)>;

struct Search<'s> {
    of_callees: &'s PerQuery<Reachable>,
    found: Reachable,
}

impl Search<'_> {
    fn visit(&mut self, goal: &Goal, here: Offset) {
        if !here.is_near() {
            return;
        }
        match goal {
            Goal::All(goals) | Goal::Any(goals) => goals.iter().for_each(|goal| self.visit(goal, here)),
            Goal::If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|goal| self.visit(goal, here));
            }
            Goal::Count { goal, .. } | Goal::Collect { goal, .. } => self.visit(goal, here),
            Goal::Move { axis, goal } => self.visit(goal, here.along(*axis)),
            Goal::NthChild { goal, .. } => self.visit(goal, here.along(Axis::Child)),
            Goal::Apply { parameter: Use { meaning: Meaning::QueryParameter { position }, .. }, .. } => {
                self.found.insert((Called::Parameter { position: *position }, here));
            }
            Goal::Call(Call { callee: Some(callee), arguments, .. }) => {
                self.found.insert((Called::Query(*callee), here));
                for &(called, further) in &self.of_callees[*callee] {
                    let there = here.plus(further);
                    if let Called::Parameter { position } = called {
                        self.visit(&arguments[position].goal, there);
                    } else if there.is_near() {
                        self.found.insert((called, there));
                    }
                }
            }
            _ => {}
        }
    }
}

pub(super) fn reachable(queries: &[Query]) -> PerQuery<Reachable> {
    let step = |query: &Query, of_callees: &PerQuery<Reachable>| {
        let mut search = Search { of_callees, found: Reachable::new() };
        search.visit(&query.goal, Offset::START);
        search.found
    };
    fixpoint(queries, |_| Reachable::new(), step)
}

pub(super) fn check(query: &Query, id: QueryId, reachable: &PerQuery<Reachable>, errors: &mut Errors) {
    if reachable[id].contains(&(Called::Query(id), Offset::START)) {
        let name = &query.head.name;
        let hint = format!("let the recursion move on, as in `child({name}(…))`");
        errors.add(name, format!("`{name}` can come back to itself on the same tree, which would never end"), hint);
    }
}
