//! Fixpoint iteration, for an analysis whose result for one query depends on its results for those that it calls.

use std::ops::Index;

use super::goal::{Query, QueryId};

/// One value for each query of a call.
#[derive(PartialEq)]
pub(super) struct PerQuery<T>(Vec<T>);

impl<T> Index<QueryId> for PerQuery<T> {
    type Output = T;

    fn index(&self, id: QueryId) -> &T {
        &self.0[id.0]
    }
}

/// Applies `step` to every query until nothing changes. It must be monotone, and have finitely many results.
pub(super) fn fixpoint<T: PartialEq>(
    queries: &[Query],
    start: impl Fn(&Query) -> T,
    step: impl Fn(&Query, &PerQuery<T>) -> T,
) -> PerQuery<T> {
    let mut values = PerQuery(queries.iter().map(start).collect());
    loop {
        let next = PerQuery(queries.iter().map(|query| step(query, &values)).collect());
        if next == values {
            return values;
        }
        values = next;
    }
}
