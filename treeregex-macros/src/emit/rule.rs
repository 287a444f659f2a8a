//! The code that runs one rule of a pass, from its lowered form.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Type};
use treeregex_automata::support::{Action, Trigger};

use super::matcher;
use super::program::{option, unit};
use super::template::template;
use crate::names::{at, local};
use crate::valid::{PassRule, RulePattern, Shared};

pub fn replace_all(subject: &Expr, rule: &PassRule) -> TokenStream {
    let matcher = inline_matcher(rule);
    let entry = entry(rule);
    let attempt = attempt(rule, None);
    let node = local("node");
    quote!(#matcher __tr::replace_with::<_, __tr::Infallible>(#subject, #entry, |#node, __cache| { #attempt }))
}

pub fn inline_matcher(rule: &PassRule) -> Option<TokenStream> {
    let RulePattern::Inline(inline) = &rule.pattern else { return None };
    Some(matcher::inline(inline))
}

/// The Rust pattern that binds a rule's captures.
pub fn bindings(rule: &PassRule) -> TokenStream {
    match &rule.pattern {
        RulePattern::Declared(pattern) => quote!(#pattern),
        RulePattern::Named(_) => quote!(_),
        RulePattern::Inline(inline) => {
            let name = &inline.head.name;
            let members = inline.fields().map(|field| &field.member);
            quote!(#name { #(#members),* })
        }
    }
}

/// The type of a rule's matcher, or `_` where its bindings give that away.
pub fn matcher_type(rule: &PassRule) -> TokenStream {
    if let RulePattern::Named(path) = &rule.pattern { quote!(#path) } else { quote!(_) }
}

/// The program of a language, which may be declared anywhere.
pub fn program_of(language: &impl ToTokens) -> TokenStream {
    quote!(<#language as __tr::Matcher>::__program())
}

/// A rule's row in the table.
pub fn entry(rule: &PassRule) -> TokenStream {
    let Trigger::Phase(phase) = rule.lowered.trigger else { unreachable!("the rule of a pass has a phase") };
    let phase = unit("Phase", phase);
    let name = &rule.lowered.name;
    let matcher = matcher_type(rule);
    let bindings = bindings(rule);
    let query = option(rule.query.as_ref().map(|query| match rule.shared {
        Some(_) => quote!(__tr::Where::Shared),
        None => quote!(__tr::Where::Apart(__tr::query::has_solution::<#query>)),
    }));
    let position = option(rule.position.as_ref().map(program_of));
    quote!(__tr::RuleInfo::inferred::<#matcher>(#phase, #name, #position, #query, |__captures| {
        #[allow(unused, non_snake_case, irrefutable_let_patterns)]
        if let (#bindings,) = (__captures,) {}
    }))
}

/// Tries a rule on `__node`. It gives `None` unless the action ran.
///
/// `valid::rule` resolves names by the order in which this binds them.
pub fn attempt(rule: &PassRule, error: Option<&Type>) -> TokenStream {
    let node = local("node");
    let matcher = matcher_type(rule);
    let bindings = bindings(rule);
    let quiet =
        matches!(rule.pattern, RulePattern::Inline(_)).then(|| quote!(#[allow(unused_variables, non_snake_case)]));
    let aliases = rule.aliases.iter().map(|(alias, field)| quote!(#[allow(non_snake_case)] let #alias = &#field;));
    let whole = rule.whole.as_ref().map(|name| quote!(let #name = #node;));
    let outcome = outcome(rule, error);
    let skip = rule.lowered.skip.then(|| quote!(.skip()));
    let guard = rule.guard.as_ref().map(|guard| quote!(if #guard));
    let result = match rule.query.as_ref().zip(rule.shared.as_ref()) {
        None => {
            let otherwise = guard.as_ref().map(|_| quote!(() => __tr::None,));
            quote!(__tr::Ok(match () { () #guard => __tr::Some(#outcome #skip), #otherwise }))
        }
        // The rule fires with the first solution that passes the guard.
        Some((query, Shared { inputs, outputs })) => {
            let otherwise = guard.as_ref().map(|_| quote!(() => {}));
            quote! {
                let __focus = __focus.expect("the walk gives a focus to a rule that shares variables");
                #[allow(clippy::never_loop)]
                for __solution in #query::__at(__focus, #(#inputs),*) {
                    #[allow(unused_variables, non_snake_case)]
                    let #query { #(#outputs),* } = __solution;
                    match () { () #guard => return __tr::Ok(__tr::Some(#outcome #skip)), #otherwise }
                }
                __tr::Ok(__tr::None)
            }
        }
    };
    quote! {
        #quiet
        let __tr::Some(#bindings) = __tr::capture::<#matcher>(#node, __cache)? else { return __tr::Ok(__tr::None) };
        #(#aliases)*
        #whole
        #result
    }
}

fn outcome(rule: &PassRule, error: Option<&Type>) -> TokenStream {
    match &rule.lowered.action {
        Action::Keep => quote!(__tr::Outcome::keep()),
        Action::Fill(filled) => {
            let node = local("node");
            let unequal = quote!(return __tr::Err(__tr::Into::into(__lists.at(#node))));
            let items = template(&filled.form, &rule.variables, &unequal);
            quote!(__tr::Outcome::new(#items))
        }
        Action::Opaque(_) => {
            let expr = rule.rust_action.as_ref().expect("only an action in Rust is opaque before linking");
            let error = error.map_or_else(|| quote!(__tr::PassWithoutTypeError), |error| quote!(#error));
            let acted = quote_spanned!(at(expr.span())=> __tr::act::<#error>(|| {
                let __value = #expr;
                #[allow(unreachable_code)]
                __tr::Ok(__tr::Outcome::new(__value))
            }));
            let Some(blamed) = &rule.blamed else { return quote_spanned!(at(expr.span())=> #acted?) };
            // The action may move the capture, so the culprit is taken first.
            let culprit = local("culprit");
            let taken = quote_spanned!(at(blamed.span())=> __tr::Blamable::culprit(&#blamed));
            quote!({ let #culprit = #taken; #acted.map_err(|__fault| __fault.blaming(#culprit))? })
        }
        Action::Descend(_) => unreachable!("only a transducer descends"),
    }
}
