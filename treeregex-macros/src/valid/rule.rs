//! One rule of a pass: its checks, and its lowering to the rule set.

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Member, Pat, Path, parse_quote};
use treeregex_automata::support::{Action, Opaque, Rule, Splice, Template, Trigger, Variable};
use treeregex_runtime::support::Slot;
use treeregex_syntax::{CaptureType, Mode};

use super::fields::member_name;
use super::guard::{self, CallOnReference, Names};
use super::matcher::{self, Matcher, Variant};
use super::scope::{Destructuring, Scope};
use super::sharing::{Offered, Shared, WhereClause};
use super::template::{Captures, Referent, field_variable, rule_template};
use crate::errors::{Errors, error};
use crate::input::{self, Sharing, Written};
use crate::names::{plain, split_variant};

/// A lowered rule, with the Rust code that goes with it.
pub struct PassRule {
    /// What the prover goes by, and the emitter too but for the guard, which it copies as written.
    pub lowered: Rule,
    /// Where its pattern or matcher stands.
    pub span: Span,
    pub pattern: RulePattern,
    /// The struct or variant that its Rust pattern takes apart, if it has one such.
    pub destructured: Option<Path>,
    /// The names that its pattern is taken to bind.
    pub assumed_variables: Vec<Ident>,
    /// The calls in its guard that are taken to be of inherent methods.
    pub assumed_calls: Vec<CallOnReference>,
    /// For each numbered reference, the variable that the template reads and the one that the pattern binds.
    pub aliases: Vec<(Ident, Ident)>,
    pub whole: Option<Ident>,
    /// The language after `in`.
    pub position: Option<Path>,
    /// The query that its `where` became.
    pub query: Option<Ident>,
    /// What that query has in common with it, after `where let`.
    pub shared: Option<Shared>,
    pub guard: Option<Expr>,
    /// The expression of an [`Opaque::RustAction`].
    pub rust_action: Option<Expr>,
    /// The variable at which an error of that action points.
    pub blamed: Option<Ident>,
    /// The variable that each reference of its template reads.
    pub variables: Vec<Ident>,
    /// Where its template stands.
    pub(super) template_span: Option<Span>,
    /// The names that its action in Rust sees.
    pub(super) scope: Scope,
}

pub enum RulePattern {
    /// A pattern in the rule, as a matcher that only the rule sees.
    Inline(Matcher),
    /// A Rust pattern over the captures of a matcher, which is inferred from it.
    Declared(Pat),
    /// A struct or enum, none of whose captures are bound.
    Named(Path),
}

/// What a rule gets from its pass and its call.
pub(super) struct Surroundings<'c> {
    pub mode: Mode,
    pub state: Vec<Ident>,
    pub matchers: &'c [Matcher],
}

pub(super) fn rule(
    declared: input::Rule,
    index: usize,
    clause: Option<WhereClause<'_>>,
    surroundings: &Surroundings<'_>,
    errors: &mut Errors,
) -> Option<PassRule> {
    let input::Rule { phase, whole, pattern, position, sharing, guard, skip, blamed, action, .. } = declared;
    let (name, span, pattern) = match pattern {
        input::RulePattern::Inline(written, fields) => {
            let literal = written.literal.clone();
            (
                literal.value(),
                literal.span(),
                RulePattern::Inline(inline(written, fields, index, surroundings, errors)?),
            )
        }
        input::RulePattern::Declared(pattern) => {
            let path = errors.keep(matcher_path(&pattern))?;
            (path.to_token_stream().to_string().replace(' ', ""), pattern.span(), RulePattern::Declared(pattern))
        }
    };
    let query = clause.as_ref().map(|clause| clause.query.head.name.clone());
    let shared = clause
        .filter(|_| sharing == Sharing::Shared)
        .map(|clause| clause.share(&offered(whole.as_ref(), &pattern, surroundings.matchers), surroundings.mode));
    let outputs = || shared.iter().flat_map(|shared| &shared.outputs);
    if let Some(name) = outputs().find(|name| surroundings.state.iter().any(|field| plain(field) == plain(name))) {
        let message = format!("`{name}` is both a variable of the query and part of the pass's state");
        errors.add(name, message, "rename one of them, and compare them in the rule's `if`");
    }
    let (form, referents) = match &action {
        input::Action::Template(written) => {
            let outer: Vec<_> = surroundings.state.iter().chain(&whole).chain(outputs()).collect();
            let (form, referents) = errors.keep(rule_template(
                written,
                surroundings.mode,
                captures(&pattern, surroundings.matchers),
                &outer,
            ))?;
            (Some(form), referents)
        }
        input::Action::Nothing | input::Action::Rust(_) => (None, Vec::new()),
    };
    let inputs = shared.iter().flat_map(|shared| &shared.inputs).filter(|&name| Some(name) != whole.as_ref());
    let read_by_query: Vec<_> = inputs.map(|name| Referent::Named(name.clone().into())).collect();
    let pattern = with_needed_fields(pattern, referents.iter().chain(&read_by_query));

    // The steps here are those of `emit::rule::attempt`, in its order.
    let mut scope = Scope::default();
    surroundings.state.iter().for_each(|name| scope.bind(name, Variable::Opaque));
    let destructuring = bind_pattern(&pattern, &mut scope);
    let aliases = aliases(&referents);
    aliases.iter().for_each(|(alias, field)| scope.bind(alias, scope.resolve(field)));
    whole.iter().for_each(|name| scope.bind(name, Variable::Whole));
    outputs().for_each(|name| scope.bind(name, Variable::Opaque));
    let understood_guard = guard.as_ref().and_then(|expr| guard::lower(expr, &scope));
    let opaque_guard = guard.as_ref().filter(|_| understood_guard.is_none());
    opaque_guard.iter().for_each(|expr| guard::apply_effects(expr, &mut scope));
    let mut assumed_calls = Vec::new();
    if let (Some(expr), Some(_), RulePattern::Declared(pattern)) = (&guard, &understood_guard, &pattern) {
        assumed_calls = guard::calls_on_references(expr, pattern, &scope);
        guard::forget_mutable_receivers(expr, &mut scope);
    }

    let splice = |referent: &Referent| match referent {
        Referent::Whole => Splice { variable: Variable::Whole, call: None },
        other => Splice { variable: scope.resolve(&other.variable()), call: None },
    };
    let template_span =
        if let input::Action::Template(written) = &action { Some(written.literal.span()) } else { None };
    let rust_action = if let input::Action::Rust(expr) = action { Some(expr) } else { None };
    let lowered = Rule {
        name,
        trigger: Trigger::Phase(phase),
        // A query that shares variables is tried after the fields are converted, as a guard is.
        has_query: position.is_some() || (query.is_some() && shared.is_none()),
        has_opaque_condition: destructuring.is_refutable || opaque_guard.is_some() || shared.is_some(),
        guard: understood_guard,
        action: match form {
            Some(form) => Action::Fill(Template { form, splices: referents.iter().map(splice).collect() }),
            None if rust_action.is_some() => Action::Opaque(Opaque::RustAction),
            None => Action::Keep,
        },
        skip,
    };
    scope.forget_mutable(|_| true);
    Some(PassRule {
        lowered,
        span,
        pattern,
        destructured: destructuring.path,
        assumed_variables: scope.assumed_variables(),
        assumed_calls,
        aliases,
        whole,
        position,
        query,
        shared,
        guard,
        rust_action,
        blamed,
        variables: referents.iter().map(Referent::variable).collect(),
        template_span,
        scope,
    })
}

fn inline(
    pattern: Written,
    fields: input::Fields,
    index: usize,
    surroundings: &Surroundings<'_>,
    errors: &mut Errors,
) -> Option<Matcher> {
    let inline = matcher::of_rule(pattern, fields, surroundings.mode, index, errors);
    let variant = &inline.variants[0];
    let mut names = variant.pattern.captures.iter().flat_map(|capture| &capture.name);
    if let Some(name) = names.find(|name| surroundings.state.iter().any(|field| plain(field) == **name)) {
        errors.add(
            &variant.literal,
            format!("`{name}` is both a capture and part of the pass's state"),
            "rename one of them",
        );
        return None;
    }
    (!variant.broken).then_some(inline)
}

fn captures<'c>(pattern: &'c RulePattern, matchers: &'c [Matcher]) -> Captures<'c> {
    let path = match pattern {
        RulePattern::Inline(inline) => return Captures::Of(&inline.variants[0]),
        RulePattern::Declared(pattern) => bare_path(pattern),
        RulePattern::Named(path) => Some(path.clone()),
    };
    path.map_or(Captures::Destructured, |path| {
        declared_variant(&path, matchers).map_or(Captures::Foreign, Captures::Of)
    })
}

/// The names that a rule can share with its query.
fn offered(whole: Option<&Ident>, pattern: &RulePattern, matchers: &[Matcher]) -> Vec<Offered> {
    let whole = whole.map(|name| Offered { name: name.clone(), holds: Some(CaptureType::Tree) });
    let mut offered = Vec::from_iter(whole);
    match (captures(pattern, matchers), pattern) {
        (Captures::Of(variant), _) => {
            let named = variant.fields.iter().filter(|field| matches!(field.member, Member::Named(_)));
            offered.extend(
                named.map(|field| Offered { name: field_variable(&field.member), holds: Some(field.capture.holds) }),
            );
        }
        (Captures::Destructured, RulePattern::Declared(pattern)) => {
            let mut scope = Scope::default();
            let variant = scope.bind_fields(pattern).path.and_then(|path| declared_variant(&path, matchers));
            for name in Names::of(pattern).bound {
                let bound = scope.resolve(&name);
                let field = variant.and_then(|variant| {
                    variant.fields.iter().find(|field| bound == Variable::Field(member_name(&field.member)))
                });
                offered.push(Offered { name, holds: field.map(|field| field.capture.holds) });
            }
        }
        _ => {}
    }
    offered
}

/// Turns a matcher that is given by its name alone into a Rust pattern that binds what the template and the query need.
fn with_needed_fields<'r>(pattern: RulePattern, referents: impl IntoIterator<Item = &'r Referent>) -> RulePattern {
    let RulePattern::Declared(declared) = &pattern else { return pattern };
    let Some(path) = bare_path(declared) else { return pattern };
    let mut members = Vec::<&Member>::new();
    for referent in referents {
        if let Referent::Named(member) | Referent::Numbered(member) = referent
            && !members.contains(&member)
        {
            members.push(member);
        }
    }
    let is_variant = split_variant(&path).1.is_some();
    if members.is_empty() && !is_variant {
        return RulePattern::Named(path);
    }
    let fields = members.into_iter().map(|member| match (member, field_variable(member)) {
        (Member::Named(_), variable) => quote!(#variable),
        (Member::Unnamed(index), variable) => quote!(#index: #variable),
    });
    RulePattern::Declared(parse_quote!(#path { #(#fields,)* .. }))
}

fn bind_pattern(pattern: &RulePattern, scope: &mut Scope) -> Destructuring {
    match pattern {
        RulePattern::Declared(pattern) => return scope.bind_fields(pattern),
        RulePattern::Inline(inline) => {
            for field in inline.fields() {
                scope.bind_in_pattern(&field_variable(&field.member), Variable::Capture(Slot::new(field.slot)));
            }
        }
        RulePattern::Named(_) => {}
    }
    Destructuring::default()
}

fn aliases(referents: &[Referent]) -> Vec<(Ident, Ident)> {
    let mut aliases = Vec::new();
    for referent in referents {
        if let Referent::Numbered(member) = referent
            && aliases.iter().all(|(alias, _)| *alias != referent.variable())
        {
            aliases.push((referent.variable(), field_variable(member)));
        }
    }
    aliases
}

/// The name in a Rust pattern that is nothing but a name.
fn bare_path(pattern: &Pat) -> Option<Path> {
    match pattern {
        Pat::Ident(name) if name.subpat.is_none() => Some(name.ident.clone().into()),
        Pat::Path(path) => Some(path.path.clone()),
        _ => None,
    }
}

/// The struct or variant in a Rust pattern, or the first of several.
pub(super) fn matcher_path(pattern: &Pat) -> syn::Result<Path> {
    match pattern {
        Pat::Struct(syn::PatStruct { path, .. }) | Pat::TupleStruct(syn::PatTupleStruct { path, .. }) => {
            Ok(path.clone())
        }
        Pat::Or(either) if !either.cases.is_empty() => matcher_path(&either.cases[0]),
        _ => bare_path(pattern).ok_or_else(|| {
            let hint = "write `r\"(%…%)\"`, `Name` or `Name { field, .. }`";
            error(pattern, "expected a pattern in a string, or a matcher", hint)
        }),
    }
}

/// The struct or variant that `path` names, if it is declared in this call.
pub(super) fn declared_variant<'c>(path: &Path, matchers: &'c [Matcher]) -> Option<&'c Variant> {
    let matcher = matchers.iter().find(|matcher| matcher.head.name == path.segments[0].ident)?;
    let name = path.segments.get(1).map(|segment| &segment.ident);
    matcher.variants.iter().find(|variant| variant.name.as_ref() == name && !variant.broken)
}
