//! Queries: name resolution, and then two analyses of all the queries of a call together.
//!
//! Each module imports only from those above it in this table.
//!
//! | Modules | Job |
//! |---|---|
//! | `goal` | a query with its names resolved |
//! | `symbols`, `built_in` | the names that are in scope |
//! | `resolve` | from syntax to goals |
//! | `fixpoint` | iteration for queries that call each other |
//! | `flow`, `recursion` | variables that may be unbound; recursion that never ends |

mod built_in;
mod fixpoint;
mod flow;
mod goal;
mod recursion;
mod resolve;
mod symbols;

use treeregex_syntax::Mode;

pub use self::goal::{
    Argument, Call, CaptureUse, Goal, Meaning, Number, ParameterType, Query, Use, VariableId, VariableType,
};
use self::resolve::FreeNames;
use super::inherit::{self, is_language};
use crate::errors::Errors;
use crate::input;

/// The names in `query` that are no parameters. It can call the `others`.
pub(super) fn free_names(query: &input::Query, mode: Mode, others: &[(input::Query, Mode)]) -> FreeNames {
    let callees: Vec<_> = others.iter().map(|(other, _)| resolve::Callee::of(other)).collect();
    resolve::free_names(query, mode, &callees)
}

/// Each comes with the mode that it has unless it names a language.
pub(super) fn all(declared: Vec<(input::Query, Mode)>, errors: &mut Errors) -> Vec<Query> {
    let callees: Vec<_> = declared.iter().map(|(query, _)| resolve::Callee::of(query)).collect();
    let mut queries = Vec::new();
    for (mut query, default) in declared {
        let mode = inherit::mode(&query.head.attrs, errors).unwrap_or(default);
        query.head.attrs.retain(|attr| !is_language(attr));
        queries.push(resolve::query(query, mode, &callees, errors));
    }
    let summaries = flow::summaries(&queries);
    let reachable = recursion::reachable(&queries);
    for (query, id) in queries.iter_mut().zip((0..).map(goal::QueryId)).filter(|(query, _)| !query.broken) {
        flow::check(query, id, &summaries, errors);
        recursion::check(query, id, &reachable, errors);
    }
    queries
}
