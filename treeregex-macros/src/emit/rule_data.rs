//! Lowered rules as data in the program, for the feature `automata`: transducers run on it, and tests prove passes by it.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;
use treeregex_automata::support::CaptureInfo;
use treeregex_syntax::CaptureType;

use super::matcher::with_lifetime;
use super::methods;
use super::program::{option, unit};
use super::rule::{bindings, matcher_type};
use super::to_code::ToCode;
use crate::names::plain;
use crate::valid::{Field, Matcher, Pass, PassRule, RulePattern, Variant};

pub fn declared_matcher(matcher: &Matcher) -> TokenStream {
    let ty = with_lifetime(matcher, quote!('t));
    let lifetime = matcher.borrows().then(|| quote!(<'t>));
    let variants = matcher.variants.iter().map(captures);
    quote! {
        __tr::if_automata! {
            impl #lifetime __tr::automata::DeclaredMatcher for #ty {
                const __CAPTURES: &'static [&'static [__tr::automata::CaptureInfo]] = &[#(&#variants),*];
            }
        }
    }
}

pub fn declared_pass(Pass { declared, rules, .. }: &Pass) -> TokenStream {
    let name = &declared.head.name;
    let title = plain(name);
    let (parameters, arguments, _) = declared.generics.split_for_impl();
    let inline_matchers = rules.iter().filter_map(|rule| match &rule.pattern {
        RulePattern::Inline(inline) => Some(declared_matcher(inline)),
        RulePattern::Declared(_) | RulePattern::Named(_) => None,
    });
    let rules = rules.iter().map(declared_rule);
    let selection = unit("Selection", declared.selection);
    // With `inline`, no machine code is made unless a test asks for a proof.
    quote! {
        #(#inline_matchers)*
        __tr::if_automata! {
            impl #parameters __tr::automata::DeclaredPass for #name #arguments {
                const __NAME: &'static __tr::str = #title;
                const __SELECTION: __tr::Selection = #selection;
                #[inline]
                #[allow(unused, non_snake_case, irrefutable_let_patterns, unreachable_patterns, clippy::unused_unit)]
                fn __rules() -> __tr::Vec<__tr::automata::DeclaredRule> { __tr::vec![#(#rules),*] }
            }
        }
    }
}

fn declared_rule(rule: &PassRule) -> TokenStream {
    let lowered = rule.lowered.to_code();
    let matcher = matcher_type(rule);
    let bindings = bindings(rule);
    let closures = rule.assumed_variables.iter().rfold(quote!(()), |rest, name| quote!((move || #name, #rest)));
    let variant = rule.destructured.as_ref().map(|path| {
        let name = plain(&path.segments.last().expect("a path has a segment").ident);
        quote!(.for_variant(#name, |__node| {
            let __captures = __tr::capture(__node, &mut __tr::Cache::unlimited(__node)).ok()??;
            __tr::Some(__tr::matches!(__captures, #path { .. }))
        }))
    });
    let calls = rule.assumed_calls.iter().map(methods::is_unshadowed);
    quote!(__tr::automata::DeclaredRule::new::<#matcher, _>(#lowered, |__captures| {
        let (#bindings,) = (__captures,) else { __tr::unreachable!() };
        #closures
    }) #variant #(.with_call(#calls))*)
}

/// An array of the captures of `variant`, with the types that rustc finds for their fields.
pub fn captures(variant: &Variant) -> TokenStream {
    let captures = variant.captures().into_iter().enumerate().map(|(slot, capture)| {
        let CaptureInfo { field, field_type: _, holds, count, extent, may_repeat_a_tree, is_digits } = capture;
        let typed = variant.fields.iter().find(|field| field.slot == slot && !variant.broken);
        let field_type = typed.and_then(type_of).map_or_else(
            || quote!(__tr::automata::FieldType::Unchanged),
            |type_of| quote!({ use __tr::automata::Unlisted as _; #type_of::FIELD_TYPE }),
        );
        let field = option(field.map(|name| quote!(__tr::Borrowed(#name))));
        let holds = holds.to_code();
        let count = count.to_code();
        let Range { start, end } = extent;
        quote!(__tr::automata::CaptureInfo {
            field: #field, field_type: #field_type, holds: #holds, count: #count, extent: #start..#end,
            may_repeat_a_tree: #may_repeat_a_tree, is_digits: #is_digits,
        })
    });
    quote!([#(#captures),*])
}

/// The `TypeOf` that tells about the conversion of `field`, if it has one.
pub fn type_of(field: &Field) -> Option<TokenStream> {
    let target = field.converted_to()?;
    let captured = if field.capture.holds == CaptureType::Text { quote!(__tr::str) } else { quote!(__tr::Tree) };
    Some(quote!(__tr::automata::TypeOf::<#captured, #target>))
}
