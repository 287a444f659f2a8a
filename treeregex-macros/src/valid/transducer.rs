//! Transducers.

use std::collections::HashMap;

use proc_macro2::Span;
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Expr, Ident, LitStr, Pat, Stmt, Visibility};
use treeregex_automata::support::{Book, Written};
use treeregex_runtime::support::{Conversion, Declaration, Deed, Owner};
use treeregex_syntax::template::{Target, Template};
use treeregex_syntax::{CaptureType, Count, Mode, Notation};

use super::fields::{Unnamed, conversion};
use super::inherit::{self, Inherited, is_language};
use super::linked::Linked;
use super::{Errors, Matcher, declaration, error, in_literal, matcher, plain, reach};
use crate::input::{self, Head};

pub struct Transducer {
    pub head: Head,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub matcher: Matcher,
    pub declaration: Declaration,
    /// The indices of the fields that its Rust code reads.
    pub arguments: Vec<usize>,
    pub guard: Option<Expr>,
    pub statements: Vec<Stmt>,
    /// The variables of those that its template uses.
    pub computed: Vec<Ident>,
    /// Where its template or state stands.
    span: Span,
}

impl Rule {
    pub fn has_code(&self) -> bool {
        self.guard.is_some() || !self.statements.is_empty() || !self.arguments.is_empty()
    }
}

pub(super) fn transducer(
    input::Transducer { mut head, states }: input::Transducer,
    call: &[Matcher],
    errors: &mut Errors,
) -> Transducer {
    let (before, mode) = (errors.count(), inherit::mode(&head.attrs, errors).unwrap_or_default());
    head.attrs.retain(|attr| !is_language(attr));
    if states.is_empty() {
        errors.add(&head.name, "a transducer needs a state to start in", "add `state start { _ => descend }`");
    }
    let (mut rules, mut names) = (Vec::new(), Vec::new());
    for (state, own) in states {
        if names.contains(&state) {
            errors.add(&state, "this state is declared twice", "rename one, or join their rules");
        } else if own.is_empty() {
            errors.add(&state, "this state has no rules", "add one, as in `_ => descend`");
        }
        for declared in own {
            let checked = rule(declared, &state, rules.len(), mode, errors);
            rules.extend(errors.keep(checked).flatten());
        }
        names.push(state);
    }
    rules.iter().for_each(|rule| reach::check(&rule.matcher, &head.attrs, call, errors));
    if errors.count() == before {
        let linked = Linked::new(rules.iter().map(|rule| &rule.matcher), &[]);
        let written = rules.iter().map(|rule| Written {
            declaration: Declaration { guard: None, ..rule.declaration.clone() },
            test: linked.test(&rule.matcher, Some(0)),
            code: None,
        });
        for (index, fault) in Book::new(&plain(&head.name), written.collect()).err().unwrap_or_default() {
            errors.keep::<()>(Err(syn::Error::new(rules[index].span, fault)));
        }
    }
    rules.truncate(if errors.count() == before { rules.len() } else { 0 });
    Transducer { head, rules }
}

fn rule(
    declared: input::Rule,
    state: &Ident,
    index: usize,
    mode: Mode,
    errors: &mut Errors,
) -> syn::Result<Option<Rule>> {
    let input::Rule { whole, test, condition, guard, skip, action, .. } = declared;
    let (pattern, fields, mode) = match test {
        input::Test::Inline(pattern, fields) => (pattern, fields, mode),
        input::Test::Declared(Pat::Wild(wild)) => {
            let literal = LitStr::new("@", wild.span());
            (input::Written { notation: Notation::Tree, literal }, input::Fields::Unlisted, Mode::Exact)
        }
        input::Test::Declared(other) => {
            return Err(error(
                other,
                "a transducer's rule starts with a pattern in a string, or `_`",
                "write `\"(?&Name)\"` for a matcher",
            ));
        }
    };
    if whole.is_some() || condition.is_some() || skip {
        return Err(error(
            &pattern.literal,
            "a transducer's rule takes no `name @`, `where` or `skip`",
            "use a look-ahead, or `$0`",
        ));
    }
    let title = pattern.literal.value();
    let variant = input::Variant { attrs: Vec::new(), name: None, fields, pattern };
    let variant = matcher::variant(Inherited { variant, mode, renamed: HashMap::new() }, Unnamed::Kept, errors);
    let (deed, span, statements) = deed(action, state, &variant.literal)?;
    let code = quote!(#guard #(#statements)*).to_string();
    let words: Vec<_> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let mut arguments = Vec::new();
    for (index, field) in variant.fields.iter().enumerate() {
        let is_text = (field.capture.holds, field.capture.count) == (CaptureType::Text, Count::One);
        if let Some(ty) = field.ty.as_ref().filter(|_| !is_text) {
            let message = format!(
                "this capture is {}, and the code of a transducer sees only text that is always there",
                field.capture
            );
            return Err(error(ty, message, "test trees with a look-ahead, and hand them on with `${state(name)}`"));
        }
        if is_text && (field.ty.is_some() || field.capture.name.as_deref().is_some_and(|name| words.contains(&name))) {
            arguments.push(index);
        }
    }
    let mut computed = variables(&statements);
    if let Deed::Template(source) = &deed {
        let form = Template::parse_with_calls(source, Notation::Tree).map_err(in_literal(&LitStr::new("", span)))?;
        computed.retain(|(name, _)| form.references().any(|own| own.target == Target::Name(plain(name))));
    }
    let declaration = Declaration {
        name: title.clone().into(),
        owner: Owner::State(plain(state).into()),
        variant: "".into(),
        bindings: declaration::names(&variant.pattern).collect(),
        computed: computed.iter().map(|(name, conversion)| (plain(name).into(), *conversion)).collect(),
        guard: guard.as_ref().map(|guard| guard.to_token_stream().to_string().into()),
        is_conditional: false,
        deed,
        skip: false,
    };
    let head = Head { attrs: Vec::new(), vis: Visibility::Inherited, name: format_ident!("__Rule{index}") };
    let (is_sound, computed) = (!variant.broken, computed.into_iter().map(|(name, _)| name).collect());
    let matcher = Matcher { head, title, is_enum: false, variants: vec![variant] };
    Ok(is_sound.then_some(Rule { matcher, declaration, arguments, guard, statements, computed, span }))
}

/// What a rule does, where that is written, and the statements before it.
fn deed(action: input::Action, state: &Ident, pattern: &LitStr) -> syn::Result<(Deed, Span, Vec<Stmt>)> {
    let is_descend = |expr: &Expr| matches!(expr, Expr::Path(own) if own.path.is_ident("descend"));
    let descend = |state: &Ident, span| Some((Deed::Descend(plain(state).into()), span, Vec::new()));
    let template = |literal: LitStr, statements| (Deed::Template(literal.value().into()), literal.span(), statements);
    let found = match &action {
        input::Action::Template(own) if own.notation == Notation::Tree => {
            Some(template(own.literal.clone(), Vec::new()))
        }
        input::Action::Rust(expr) if is_descend(expr) => descend(state, expr.span()),
        input::Action::Rust(Expr::Call(call)) if is_descend(&call.func) => {
            syn::parse2::<Ident>(call.args.to_token_stream()).ok().and_then(|other| descend(&other, other.span()))
        }
        input::Action::Rust(Expr::Block(own)) => own.block.stmts.split_last().and_then(|(last, before)| {
            let Stmt::Expr(Expr::Macro(call), None) = last else { return None };
            let is_tree = call.mac.path.segments.last().is_some_and(|name| name.ident == "tree");
            call.mac.parse_body().ok().filter(|_| is_tree).map(|literal| template(literal, before.to_vec()))
        }),
        _ => None,
    };
    found.ok_or_else(|| {
        let hint = "write a template, `descend`, `descend(state)`, or `{ let name = …; tree!(\"…\") }`";
        let tokens =
            if let input::Action::Rust(expr) = &action { expr.to_token_stream() } else { pattern.to_token_stream() };
        error(tokens, "a transducer cannot follow what this action builds", hint)
    })
}

/// The variables that `statements` leave in scope, with the types that are written for them.
fn variables(statements: &[Stmt]) -> Vec<(Ident, Conversion)> {
    struct Finder(Vec<(Ident, Conversion)>, Conversion);

    impl VisitMut for Finder {
        fn visit_pat_ident_mut(&mut self, own: &mut syn::PatIdent) {
            self.0.retain(|(name, _)| *name != own.ident);
            self.0.push((own.ident.clone(), self.1));
        }
    }

    let mut finder = Finder(Vec::new(), Conversion::Other);
    for statement in statements {
        let Stmt::Local(local) = statement else { continue };
        finder.1 = if let Pat::Type(typed) = &local.pat { conversion(&typed.ty) } else { Conversion::Other };
        finder.visit_pat_mut(&mut local.pat.clone());
    }
    finder.0
}
