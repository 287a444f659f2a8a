//! `where let`: the captures that a rule's query mentions become its parameters, and its other variables its results.

use syn::Ident;
use treeregex_syntax::{CaptureType, Mode};

use super::query::{VariableType, free_names};
use crate::input::{self, ListedResult, Parameter, Takes};
use crate::names::plain;

/// The `where` of a rule, as a query of its own.
pub(super) struct WhereClause<'c> {
    pub query: &'c mut input::Query,
    /// The queries of the same call.
    pub others: &'c [(input::Query, Mode)],
}

/// A name that a rule binds.
pub(super) struct Offered {
    pub name: Ident,
    /// `None` if its pattern is in another call. It then has the type of its first use in the query.
    pub holds: Option<CaptureType>,
}

/// The variables that a rule and its query have in common.
pub struct Shared {
    /// From the rule to the query, in the order of its parameters.
    pub inputs: Vec<Ident>,
    /// From the query to the guard and the action.
    pub outputs: Vec<Ident>,
}

impl WhereClause<'_> {
    /// Gives the query its parameters and results. Of two `offered` names that are equal, the first counts.
    pub fn share(self, offered: &[Offered], mode: Mode) -> Shared {
        let WhereClause { query, others } = self;
        // The type of one parameter can change how the terms after it resolve, so they are added one at a time.
        let variables = loop {
            let free = free_names(query, mode, others);
            let is_parameter = |name: &Ident| query.parameters.iter().any(|known| plain(&known.name) == plain(name));
            let mentioned =
                offered.iter().filter(|offer| !is_parameter(&offer.name)).find_map(|Offered { name, holds }| {
                    let variable = free.variables.iter().find(|variable| plain(&variable.name) == plain(name));
                    let used_as = match variable.map(|variable| variable.ty) {
                        Some(VariableType::Capture(used_as)) => used_as,
                        None if !free.in_guards.contains(name) => return None,
                        _ => CaptureType::Tree,
                    };
                    Some(Parameter { name: name.clone(), takes: Takes::Value(holds.unwrap_or(used_as)) })
                });
            match mentioned {
                Some(parameter) => query.parameters.push(parameter),
                None => break free.variables,
            }
        };
        let outputs: Vec<_> = variables.into_iter().map(|variable| variable.name).collect();
        let listed = |name: &Ident| ListedResult { attrs: Vec::new(), name: name.clone(), is_optional: true };
        query.results = outputs.iter().map(listed).collect();
        Shared { inputs: query.parameters.iter().map(|parameter| parameter.name.clone()).collect(), outputs }
    }
}
