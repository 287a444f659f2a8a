//! `match_tree!` as nested Rust matches, one for each arm, so that a body can do whatever it could in a `match`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Pat, PatIdent};

use super::direct::StraightLine;
use super::{convert, program, witness};
use crate::input::{Descend, replace_descents};
use crate::names::at;
use crate::valid::arms::{Arm, Case, ChildAction, Compiled, Conversion, Descent, Extraction, Match, Plan, Test};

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
            (None, Some(language)) => quote!(__tr::TreeCapture::proven(#captured, #language)),
            (None, None) => quote!(#captured),
        }
    });
    let values = quote!((#(#values,)*));
    let (captures, variables) = match compiled {
        Some(compiled) => (captures(compiled), convert::variables(compiled.pattern.captures.len())),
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

/// An `Option` of the captures of `__node`, in pairs.
fn captures(Compiled { pattern, program, classes, externs }: &Compiled) -> TokenStream {
    let resolve = |name: &str| externs.iter().find(|(known, _)| known == name).map(|(_, path)| path.to_token_stream());
    let mut direct = StraightLine::new(pattern, classes, &resolve);
    let function = direct.function(&format_ident!("__direct"));
    if !direct.can_be_unsure() {
        let classes = program::only_classes(program);
        return quote!({ #classes #function __tr::direct_captures(__node, __direct) });
    }
    let paths: Vec<_> = externs.iter().map(|(_, path)| path.clone()).collect();
    let program = program::program(program, &paths);
    quote!({ static __PROGRAM: __tr::Program = #program; #function __tr::settled_captures(__node, __direct, &__PROGRAM) })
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
            (Ok(written), Some(descent)) => self::descent(&written, descent),
            _ => quote!(__tr::after_error()),
        });
    }
    body.into_token_stream()
}

fn function(position: usize) -> Ident {
    format_ident!("__function{position}")
}

fn descent(written: &Descend, Descent { functions, plan }: &Descent) -> TokenStream {
    let wrapper = if written.is_fallible { quote!(try_descender) } else { quote!(descender) };
    let expressions = [&written.function].into_iter().chain(written.others.iter().map(|other| &other.function));
    let wrapped = functions.iter().zip(expressions).map(|((input, output), expression)| {
        let [input, output] = [input, output].map(witness::witness);
        quote!(__tr::#wrapper(#input, #output, __node, #expression))
    });
    let names: Vec<_> = (0..functions.len()).map(function).collect();
    let rebuilt = self::plan(plan);
    let output = witness::witness(&functions[0].1);
    let result = quote!(match (#(#wrapped,)*) {
        (#(mut #names,)*) => {
            let __rebuilt = __tr::with_error_of(#rebuilt, &__function0);
            #(let _ = &mut #names;)*
            __rebuilt.map(|__changed| #output.proven_tree(__changed.unwrap_or_else(|| __node.to_tree())))
        }
    });
    if written.is_fallible { quote!((#result)) } else { quote!(__tr::infallible(#result)) }
}

/// What becomes of `__node`.
fn plan(Plan { tested, otherwise }: &Plan) -> TokenStream {
    let otherwise = match otherwise.map(function) {
        Some(function) => quote!(__tr::map_children(__node, |_, __node| #function(__node))),
        None => quote!(__tr::Ok(__tr::None)),
    };
    tested.iter().rfold(otherwise, |later, tested| case(tested, &later))
}

fn case(case: &Case, otherwise: &TokenStream) -> TokenStream {
    let captures = captures(case.compiled.as_ref().expect("every case that is tested has been compiled"));
    let variables = convert::variables(case.actions.len());
    let marks: Vec<_> = (0..case.actions.len()).map(convert::variable).collect();
    let actions = case.actions.iter().map(|action| match action {
        ChildAction::Apply(position) => {
            let function = function(*position);
            quote!(#function(__node))
        }
        ChildAction::Enter(inner) => {
            self::case(inner, &quote!(__tr::unreachable!("the child has matched this pattern")))
        }
    });
    quote! {
        match #captures {
            __tr::Some(#variables) => {
                #(let mut #marks = __tr::MarkedChildren::new(#marks);)*
                __tr::map_children(__node, |__position, __node| {
                    #(if #marks.take(__position) { return #actions; })*
                    __tr::Ok(__tr::None)
                })
            }
            __tr::None => #otherwise,
        }
    }
}
