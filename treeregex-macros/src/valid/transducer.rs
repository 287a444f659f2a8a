//! A transducer: its checks, and the lowering of its rules to the rule set.

use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Expr, Ident, LitStr, Pat, Stmt};
use treeregex_automata::support::{
    Action, Rule, StateId, Template, Trigger, Variable, state_named, transducer_template,
};
use treeregex_runtime::support::Slot;
use treeregex_syntax::template::{self, CaptureRef};
use treeregex_syntax::{CaptureType, Count, Mode, Notation};

use super::fields::Field;
use super::guard::{self, Names};
use super::inherit::{self, is_language};
use super::matcher::{self, Matcher, Variant};
use super::reach;
use super::scope::Scope;
use super::template::field_variable;
use crate::errors::{Errors, error, in_literal};
use crate::input::{self, Head, Written};
use crate::names::plain;

pub struct Transducer {
    pub head: Head,
    /// By `StateId`.
    pub states: Vec<String>,
    /// Empty after an error.
    pub rules: Vec<TransducerRule>,
}

/// A lowered rule, with the Rust code that goes with it.
pub struct TransducerRule {
    /// What runs and analyses both go by.
    pub lowered: Rule,
    pub matcher: Matcher,
    /// The positions of the fields that its Rust code reads.
    arguments: Vec<usize>,
    pub guard: Option<Expr>,
    pub statements: Vec<Stmt>,
    /// The variables of those that its template uses.
    pub computed: Vec<Ident>,
}

impl TransducerRule {
    pub fn has_code(&self) -> bool {
        self.guard.is_some() || !self.statements.is_empty() || !self.arguments.is_empty()
    }

    pub fn arguments(&self) -> impl Iterator<Item = &Field> {
        self.arguments.iter().map(|&position| &self.matcher.variants[0].fields[position])
    }
}

/// An action as it is written.
enum WrittenAction {
    Descend { state: Ident },
    Template { statements: Vec<Stmt>, literal: LitStr },
}

/// Where a rule stands.
struct Place<'p> {
    states: &'p [&'p str],
    state: &'p Ident,
    index: usize,
    mode: Mode,
}

pub(super) fn transducer(
    input::Transducer { mut head, states }: input::Transducer,
    call: &[Matcher],
    errors: &mut Errors,
) -> Transducer {
    let errors_before = errors.count();
    let mode = inherit::mode(&head.attrs, errors).unwrap_or(Mode::Exact);
    head.attrs.retain(|attr| !is_language(attr));
    if states.is_empty() {
        errors.add(&head.name, "a transducer needs a state to start in", "add `state start { _ => descend }`");
    }
    let names: Vec<_> = states.iter().map(|(name, _)| plain(name)).collect();
    let borrowed_names: Vec<_> = names.iter().map(String::as_str).collect();
    let mut rules = Vec::new();
    for (position, (state, declared_rules)) in states.into_iter().enumerate() {
        if names[..position].contains(&plain(&state)) {
            errors.add(&state, "this state is declared twice", "rename one, or join their rules");
        } else if declared_rules.is_empty() {
            errors.add(&state, "this state has no rules", "add one, as in `_ => descend`");
        }
        for declared in declared_rules {
            let place = Place { states: &borrowed_names, state: &state, index: rules.len(), mode };
            let checked = rule(declared, &place, errors);
            rules.extend(errors.keep(checked).flatten());
        }
    }
    rules.iter().for_each(|rule| reach::check(&rule.matcher, &head.attrs, call, errors));
    if errors.count() > errors_before {
        rules.clear();
    }
    Transducer { head, states: names, rules }
}

/// `None` if its pattern has an error, which is then in `errors`.
fn rule(declared: input::Rule, place: &Place<'_>, errors: &mut Errors) -> syn::Result<Option<TransducerRule>> {
    let input::Rule { whole, pattern, position, query, guard, skip, blamed, action, .. } = declared;
    let (pattern, fields, mode) = match pattern {
        input::RulePattern::Inline(pattern, fields) => (pattern, fields, place.mode),
        input::RulePattern::Declared(Pat::Wild(wild)) => {
            let any_tree = Written { notation: Notation::Tree, literal: LitStr::new("@", wild.span()) };
            (any_tree, input::Fields::Unlisted, Mode::Exact)
        }
        input::RulePattern::Declared(other) => {
            let message = "a transducer's rule starts with a pattern in a string, or `_`";
            return Err(error(other, message, "write `\"(?&Name)\"` for a matcher"));
        }
    };
    if whole.is_some() || query.is_some() || skip {
        let message = "a transducer's rule takes no `name @`, `where` or `skip`";
        return Err(error(&pattern.literal, message, "use a look-ahead, or `$0`"));
    }
    if let Some(position) = position {
        return Err(error(position, "a transducer's rule takes no `in`", "give the trees of each position a state"));
    }
    if let Some(blamed) = blamed {
        return Err(error(
            blamed,
            "a transducer's action cannot fail, so it blames nothing",
            "remove `blame` and this name",
        ));
    }
    let matcher = matcher::of_rule(pattern, fields, mode, place.index, errors);
    let variant = &matcher.variants[0];
    let written = written_action(action, place.state, &variant.literal)?;
    let statements = match &written {
        WrittenAction::Template { statements, .. } => statements.clone(),
        WrittenAction::Descend { .. } => Vec::new(),
    };
    let arguments = arguments(variant, &quote!(#guard #(#statements)*).to_string())?;
    if variant.broken {
        return Ok(None);
    }
    let (action, computed) = match &written {
        WrittenAction::Descend { state } => (Action::Descend(state_id(state, place)?), Vec::new()),
        WrittenAction::Template { literal, .. } => {
            let (template, computed) = lower_template(literal, variant, &statements, place)?;
            (Action::Fill(template), computed)
        }
    };
    let mut scope = Scope::default();
    for field in arguments.iter().map(|&position| &variant.fields[position]) {
        scope.bind(&field_variable(&field.member), Variable::Capture(Slot::new(field.slot)));
    }
    let understood_guard = guard.as_ref().and_then(|expr| guard::lower(expr, &scope));
    let lowered = Rule {
        name: matcher.title.clone(),
        trigger: Trigger::State(state_id(place.state, place)?),
        has_query: false,
        has_opaque_condition: guard.is_some() && understood_guard.is_none(),
        guard: understood_guard,
        action,
        skip: false,
    };
    Ok(Some(TransducerRule { lowered, matcher, arguments, guard, statements, computed }))
}

fn state_id(state: &Ident, place: &Place<'_>) -> syn::Result<StateId> {
    let name = plain(state);
    state_named(place.states, &name, &name, 0..name.len()).map_err(|fault| syn::Error::new(state.span(), fault))
}

/// The positions of the fields that are listed, or that `code` names. It may do so inside a format string.
fn arguments(variant: &Variant, code: &str) -> syn::Result<Vec<usize>> {
    let words: Vec<_> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let mut arguments = Vec::new();
    for (position, field) in variant.fields.iter().enumerate() {
        let is_text = field.capture.holds == CaptureType::Text && field.capture.count == Count::One;
        if let Some(ty) = field.ty.as_ref().filter(|_| !is_text) {
            let message = format!(
                "this capture is {}, and the code of a transducer sees only text that is always there",
                field.capture
            );
            return Err(error(ty, message, "test trees with a look-ahead, and hand them on with `${state(name)}`"));
        }
        if is_text && (field.ty.is_some() || field.capture.name.as_deref().is_some_and(|name| words.contains(&name))) {
            arguments.push(position);
        }
    }
    Ok(arguments)
}

/// The template, and the variables of `statements` that it uses.
fn lower_template(
    literal: &LitStr,
    variant: &Variant,
    statements: &[Stmt],
    place: &Place<'_>,
) -> syn::Result<(Template, Vec<Ident>)> {
    let form = template::Template::parse_with_calls(&literal.value(), Notation::Tree).map_err(in_literal(literal))?;
    let mut computed = Vec::<Ident>::new();
    for statement in statements {
        let Stmt::Local(local) = statement else { continue };
        for name in Names::of(&local.pat).bound {
            computed.retain(|earlier| plain(earlier) != plain(&name));
            computed.push(name);
        }
    }
    computed.retain(|name| form.references().any(|reference| reference.target == CaptureRef::Name(plain(name))));
    let names: Vec<_> = computed.iter().map(plain).collect();
    let template = transducer_template(form, &variant.pattern, &names, place.states).map_err(in_literal(literal))?;
    Ok((template, computed))
}

/// `state` is that of the rule, and `pattern` takes the blame for an action that has no tokens of its own.
fn written_action(action: input::Action, state: &Ident, pattern: &LitStr) -> syn::Result<WrittenAction> {
    let is_descend = |expr: &Expr| matches!(expr, Expr::Path(name) if name.path.is_ident("descend"));
    let written = match &action {
        input::Action::Template(Written { notation: Notation::Tree, literal }) => {
            Some(WrittenAction::Template { statements: Vec::new(), literal: literal.clone() })
        }
        input::Action::Rust(expr) if is_descend(expr) => Some(WrittenAction::Descend { state: state.clone() }),
        input::Action::Rust(Expr::Call(call)) if is_descend(&call.func) => {
            syn::parse2(call.args.to_token_stream()).ok().map(|state| WrittenAction::Descend { state })
        }
        input::Action::Rust(Expr::Block(block)) => block.block.stmts.split_last().and_then(|(last, before)| {
            let Stmt::Expr(Expr::Macro(call), None) = last else { return None };
            let is_tree = call.mac.path.segments.last().is_some_and(|name| name.ident == "tree");
            let literal = call.mac.parse_body().ok().filter(|_| is_tree)?;
            Some(WrittenAction::Template { statements: before.to_vec(), literal })
        }),
        // It does not reach rustc, so its syntax error is reported here.
        input::Action::Rust(Expr::Verbatim(unparsed)) => syn::parse2::<Expr>(unparsed.clone()).map(|_| None)?,
        _ => None,
    };
    written.ok_or_else(|| {
        let hint = "write a template, `descend`, `descend(state)`, or `{ let name = …; tree!(\"…\") }`";
        let tokens =
            if let input::Action::Rust(expr) = &action { expr.to_token_stream() } else { pattern.to_token_stream() };
        error(tokens, "a transducer cannot follow what this action builds", hint)
    })
}
