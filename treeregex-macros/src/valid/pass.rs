//! A pass: its rules, and its proof if it asks for one.

use quote::format_ident;
use syn::{Attribute, Visibility};
use treeregex_syntax::{Mode, Notation};

use super::inherit::{self, is_language};
use super::matcher::Matcher;
use super::position;
use super::proof::{self, Premises};
use super::reach;
use super::rule::{self, PassRule, RulePattern, Surroundings};
use super::sharing::WhereClause;
use crate::errors::Errors;
use crate::input::{self, Head, QueryOrigin, Term, Written};
use crate::names::plain;

pub struct Pass {
    /// With its rules taken out.
    pub declared: input::Pass,
    pub rules: Vec<PassRule>,
    /// If it is proven, what rustc still has to confirm.
    pub proof: Option<Premises>,
}

/// The `where` of each rule is added to `queries`.
pub(super) fn pass(
    mut declared: input::Pass,
    matchers: &[Matcher],
    queries: &mut Vec<(input::Query, Mode)>,
    errors: &mut Errors,
) -> Pass {
    errors.keep(declared.syntax_error.take().map_or(Ok(()), Err));
    let mode = inherit::mode(&declared.head.attrs, errors).unwrap_or(Mode::Exact);
    let is_prove = |attr: &Attribute| attr.path().is_ident("prove");
    let wants_proof = declared.head.attrs.iter().any(is_prove);
    declared.head.attrs.retain(|attr| !is_language(attr) && !is_prove(attr));
    let state = declared.state.iter().filter_map(|field| field.name.clone()).collect();
    let surroundings = Surroundings { mode, state, matchers };
    if mode == Mode::Exact {
        require_dialect(&declared, matchers, errors);
    }
    let mut rules = Vec::new();
    for (index, mut rule) in std::mem::take(&mut declared.rules).into_iter().enumerate() {
        let mut query = rule.query.take().map(|body| query_of_rule(&declared.head, index, body));
        let clause = query.as_mut().map(|query| WhereClause { query, others: queries });
        rules.extend(rule::rule(rule, index, clause, &surroundings, errors));
        queries.extend(query.map(|query| (query, mode)));
    }
    for rule in &rules {
        if let Some(position) = &rule.position {
            errors.keep(position::check(position, &declared, matchers));
        }
        if let RulePattern::Inline(inline) = &rule.pattern {
            reach::check(inline, &declared.head.attrs, matchers, errors);
        }
    }
    let proof = match wants_proof && !errors.has_mistakes() && proof::is_ready(&declared, &rules, matchers, errors) {
        true => errors.keep_proof(proof::prove(&declared, &rules, matchers)),
        false => None,
    };
    Pass { declared, rules, proof }
}

/// Without the dialect of its languages, the code of a pass would give trees that are not in them.
fn require_dialect(pass: &input::Pass, call: &[Matcher], errors: &mut Errors) {
    let is_code = |written: &Written| written.notation == Notation::Code;
    let has_code = pass.rules.iter().any(|rule| {
        matches!(&rule.pattern, input::RulePattern::Inline(written, _) if is_code(written))
            || matches!(&rule.action, input::Action::Template(written) if is_code(written))
    });
    let mut languages = pass.input.iter().chain(&pass.output).filter_map(|ty| proof::language(ty, pass, call));
    if let Some(language) = languages.find(|language| has_code && language.is_sexp()) {
        let message =
            format!("`{}` is a language of S-expressions, but this pass does not read its code so", language.name());
        errors.add(&pass.head.name, message, "write `#[language(sexp)]` before `pass`");
    }
}

/// The `where` of the rule at `index`, as a query of its own.
fn query_of_rule(pass: &Head, index: usize, body: Term) -> input::Query {
    let name = format_ident!("__{}Condition{index}", plain(&pass.name), span = pass.name.span());
    let is_inherited = |attr: &&Attribute| attr.path().is_ident("cfg") || attr.path().is_ident("allow");
    let attrs = pass.attrs.iter().filter(is_inherited).cloned().collect();
    let head = Head { attrs, vis: Visibility::Inherited, name };
    input::Query { origin: QueryOrigin::Rule, head, parameters: Vec::new(), results: Vec::new(), body }
}
