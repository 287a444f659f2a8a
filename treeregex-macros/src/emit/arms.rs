//! `match_tree!` as nested Rust matches, one for each arm, so that a body can do whatever it could in a `match`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Pat, PatIdent};
use treeregex_syntax::Count;

use super::captures::captures;
use super::row::Row;
use super::{convert, descent, witness};
use crate::input::replace_descents;
use crate::names::at;
use crate::valid::arms::{Arm, Conversion, Extraction, Match, Test};

pub fn expression(Match { subject, language, confirmations, arms }: &Match) -> TokenStream {
    let span = at(subject.span());
    let node = match language {
        Some(language) => quote_spanned!(span=> __tr::typed_subject::<#language>(#subject)),
        None => quote_spanned!(span=> __tr::Into::<__tr::Node<'_>>::into(#subject)),
    };
    let confirmations = witness::confirmations(confirmations);
    let arms = arms.iter().rfold(None, |later, arm| Some(self::arm(arm, later)));
    let arms = arms.unwrap_or_else(exhausted);
    quote!(#confirmations match #node { __node => #arms })
}

fn exhausted() -> TokenStream {
    quote!(__tr::unreachable!("the build has shown that an arm takes every tree of the language"))
}

/// `later` is the code of the arms after it.
fn arm(arm: &Arm, later: Option<TokenStream>) -> TokenStream {
    let Arm { attrs, whole, whole_language, test, guard, .. } = arm;
    let (whole, node) = match (whole, whole_language.as_ref().map(witness::witness)) {
        (Some(name), Some(language)) => (quote!(#name), quote!(#language.proven_node(__node))),
        (Some(name), None) => (quote!(#name), quote!(__node)),
        (None, _) => (quote!(_), quote!(())),
    };
    let body = body(arm);
    if matches!(test, Test::Any) && guard.is_none() && later.is_none() {
        return quote!(match #node { #(#attrs)* #whole => #body, });
    }
    let mut used = Vec::new();
    let (found, pattern) = match test {
        Test::Any => (quote!(__tr::Some(())), quote!(())),
        Test::Matcher(path) => (quote!(<#path as __tr::Matcher>::matches(__node)), quote!(_)),
        Test::Captures(pattern) => (quote!(__tr::inferred_captures(__node)), quote!(#pattern)),
        Test::Pattern(extraction) => {
            // A capture can be there only to shape the pattern.
            let inline = extraction.bindings.iter().filter(|binding| matches!(binding.conversion, Conversion::Inline));
            used.extend(inline.map(|binding| &binding.pattern));
            let patterns = extraction.bindings.iter().map(|binding| bound(&binding.pattern, extraction.is_total));
            (values(extraction), quote!((#(#patterns,)*)))
        }
    };
    let guard = guard.iter();
    let later = later.unwrap_or_else(exhausted);
    quote! {
        match (#node, #found) {
            #(#attrs)* (#whole, __tr::Some(#pattern)) #(if #guard)* => { #(let _ = &#used;)* #body }
            _ => #later,
        }
    }
}

/// Only a variable can stand before `@`, so a constant of that name cannot make a total arm fail.
fn bound(pattern: &Pat, is_total: bool) -> TokenStream {
    match pattern {
        Pat::Ident(PatIdent { subpat: None, .. }) if is_total => quote!(#pattern @ _),
        _ => quote!(#pattern),
    }
}

/// An `Option` of a tuple with the value of each binding.
fn values(Extraction { compiled, bindings, is_total, mention }: &Extraction) -> TokenStream {
    let values = bindings.iter().map(|binding| {
        let field = &binding.field;
        let captured = convert::variable(field.slot);
        let converted = match &binding.conversion {
            Conversion::Inline => convert::conversion(field, "match_tree!").map(with_inferred_lifetime),
            Conversion::Declared { matcher, variant } => field.target.as_ref().map(|_| {
                let function = witness::converter(*variant, field.slot);
                quote!(#matcher::#function(__value, __node, __cache))
            }),
        };
        match (converted, binding.language.as_ref().map(witness::witness)) {
            (Some(one), _) => convert::each_converted(field, &one),
            (None, Some(language)) if field.capture.count == Count::One => quote!(#language.proven_node(#captured)),
            (None, Some(language)) => quote!(__tr::TreeCapture::proven(#captured, #language)),
            (None, None) => quote!(#captured),
        }
    });
    let values = quote!((#(#values,)*));
    let (captures, variables) = match compiled {
        Some(compiled) => match Row::of_captures(&compiled.pattern.tree) {
            Some(row) => {
                let variables = row
                    .children
                    .iter()
                    .map(|slot| slot.map_or(quote!(_), |slot| convert::variable(slot).into_token_stream()));
                (row.take_apart(&format_ident!("__node")), quote!([#(#variables),*]))
            }
            None => (captures(compiled), convert::variables(compiled.pattern.captures.len())),
        },
        None => {
            let types = bindings.iter().map(|binding| convert::plain_type(&binding.field.capture, &quote!(__tr)));
            let variables = bindings.iter().map(|binding| convert::variable(binding.field.slot));
            (with_inferred_lifetime(quote!(__tr::None::<(#(#types,)*)>)), quote!((#(#variables,)*)))
        }
    };
    let converted = quote!(__tr::with_cache(__node, |__cache| __tr::Ok(#values)));
    let found = match bindings.iter().any(|binding| binding.field.target.is_some()) {
        false => quote!(__tr::Some(#values)),
        true if *is_total => quote!(__tr::Some(#converted.expect("the standard type of this name always converts"))),
        true => converted,
    };
    let mention = mention.iter();
    quote!({
        #(if let __tr::Some(#mention) = __tr::None {})*
        match #captures { __tr::Some(#variables) => #found, __tr::None => __tr::None }
    })
}

/// The types of fields have the lifetime of a matcher, which an arm does not declare.
fn with_inferred_lifetime(tokens: TokenStream) -> TokenStream {
    let mut is_lifetime = false;
    let inferred = |token: TokenTree| {
        let follows_apostrophe = is_lifetime;
        is_lifetime = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match token {
            TokenTree::Ident(name) if follows_apostrophe && name == "t" => Ident::new("_", name.span()).into(),
            TokenTree::Group(group) => Group::new(group.delimiter(), with_inferred_lifetime(group.stream())).into(),
            other => other,
        }
    };
    tokens.into_iter().map(inferred).collect()
}

fn body(arm: &Arm) -> TokenStream {
    let mut body = arm.body.clone();
    if !arm.descents.is_empty() {
        let mut descents = arm.descents.iter();
        replace_descents(&mut body, |written| match (written, descents.next().expect("each has been checked")) {
            (Ok(written), Some(descent)) => descent::descent(&written, descent),
            _ => quote!(__tr::after_error()),
        });
    }
    body.into_token_stream()
}
