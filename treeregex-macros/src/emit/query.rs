//! A query: the struct of its results, and its plan.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use treeregex_syntax::CaptureType;

use super::program::unit;
use super::{convert, matcher};
use crate::names::at;
use crate::valid::query::{Argument, Call, Goal, Meaning, Number, Query, Type, Use, signature};

fn rust_type(ty: Type, support: &TokenStream) -> TokenStream {
    match ty {
        Type::Capture(holds) => convert::held_type(holds, support),
        Type::Number => quote!(#support::usize),
        Type::Trees => {
            let tree = convert::held_type(CaptureType::Tree, support);
            quote!(#support::Vec<#tree>)
        }
    }
}

fn with_lifetime(query: &Query, lifetime: TokenStream) -> TokenStream {
    let (name, mut types) = (&query.head.name, query.results.iter().map(|result| query.variables[result.2].1));
    if types.any(|ty| ty != Type::Number) { quote!(#name<#lifetime>) } else { quote!(#name) }
}

pub fn declaration(query: &Query, support: &TokenStream) -> TokenStream {
    let (attrs, vis, ty) = (&query.head.attrs, &query.head.vis, with_lifetime(query, quote!('t)));
    let fields = query.results.iter().map(|(attrs, name, index, is_optional)| {
        let (attrs, ty) = (
            matcher::doc_unless_given(attrs, "A variable of the query."),
            rust_type(query.variables[*index].1, support),
        );
        if *is_optional { quote!(#attrs #vis #name: #support::Option<#ty>) } else { quote!(#attrs #vis #name: #ty) }
    });
    quote!(#(#attrs)* #[allow(dead_code, non_camel_case_types)] #vis struct #ty { #(#fields),* })
}

pub fn implementation(query: &Query) -> TokenStream {
    let (name, vis) = (&query.head.name, &query.head.vis);
    let [own, borrowed, fixed] =
        [quote!('_), quote!('t), quote!('static)].map(|lifetime| with_lifetime(query, lifetime));
    let matchers = query.matchers.iter().map(matcher::inline);
    let (variables, plan, signature, in_order) =
        (query.variables.len(), goal(&query.goal, query), signature(&query.parameters), query.runs_in_order);
    let fields = query.results.iter().map(|(_, name, index, is_optional)| {
        let (index, needed) = (*index as u32, (!is_optional).then(|| quote!(?)));
        quote!(#name: __variables.get(__tr::Ref::Variable(0, #index)) #needed)
    });
    let solutions = query.parameters.is_empty().then(|| {
        quote! {
            #[allow(dead_code)]
            impl #fixed {
                /// Every way in which the query holds of the tree. Each is found when it is asked for.
                #vis fn solutions<'t>(__tree: impl __tr::Into<__tr::Node<'t>>) -> __tr::Solutions<'t, Self> { __tr::Solutions::__new(__tree.into()) }
            }
        }
    });
    quote! {
        #(#matchers)*
        static __PLAN: __tr::Plan = __tr::Plan { variables: #variables, goal: #plan };
        impl __tr::Query for #own {
            type Solution<'t> = #borrowed;
            const __SIGNATURE: &'static __tr::str = #signature;
            const __RUNS_IN_ORDER: __tr::bool = #in_order;
            fn __plan() -> &'static __tr::Plan { &__PLAN }
            fn __solution<'t>(__variables: __tr::Variables<'_, 't>) -> __tr::Option<Self::Solution<'t>> { __tr::Some(#name { #(#fields),* }) }
        }
        #solutions
    }
}

fn reference(Use { meaning, up, .. }: &Use) -> TokenStream {
    match *meaning {
        Meaning::Variable(index) => quote!(__tr::Ref::Variable(#up, #index as _)),
        Meaning::Parameter(index) | Meaning::Local(index) => quote!(__tr::Ref::Parameter(#up, #index as _)),
    }
}

fn number(number: &Number) -> TokenStream {
    match number {
        Number::Is(value) => quote!(__tr::Number::Is(#value)),
        Number::Variable(variable) => {
            let variable = reference(variable);
            quote!(__tr::Number::Variable(#variable))
        }
    }
}

fn goal(own: &Goal, query: &Query) -> TokenStream {
    let inner = |inner: &Goal| {
        let inner = goal(inner, query);
        quote!(&#inner)
    };
    let list = |goals: &mut dyn Iterator<Item = &Goal>| {
        let goals = goals.map(|own| goal(own, query));
        quote!(&[#(#goals),*])
    };
    let given = |arguments: &[Argument]| list(&mut arguments.iter().map(|argument| &argument.goal));
    let comparison = if query.has_layout { quote!(__tr::Comparison::Tokens) } else { quote!(__tr::Comparison::Exact) };
    let (variant, parts) = match own {
        Goal::All(goals) => (quote!(All), vec![list(&mut goals.iter())]),
        Goal::Any(goals) => (quote!(Any), vec![list(&mut goals.iter())]),
        Goal::If(goals) => (quote!(If), vec![list(&mut goals.iter())]),
        Goal::Bind(variable) => (quote!(Bind), vec![reference(variable), comparison]),
        Goal::Is(variable) => (quote!(Is), vec![reference(variable)]),
        Goal::With(variable, own) => (quote!(With), vec![reference(variable), inner(own)]),
        Goal::Move(axis, None, own) => (quote!(Move), vec![unit("Axis", axis), inner(own)]),
        Goal::Move(_, Some(index), own) => (quote!(Nth), vec![number(index), inner(own)]),
        Goal::Children(count) => (quote!(Children), vec![number(count)]),
        Goal::Count(count, own) => (quote!(Count), vec![number(count), inner(own)]),
        Goal::Collect(all, member, own) => (quote!(Collect), vec![reference(all), reference(member), inner(own)]),
        Goal::Apply(parameter, arguments) => (quote!(Apply), vec![reference(parameter), given(arguments)]),
        Goal::Call(call) => (quote!(Call), vec![callee(call, query), given(&call.arguments)]),
        Goal::Matcher(path) => (quote!(Test), vec![quote!(<#path as __tr::Matcher>::__test)]),
        Goal::Kind(kinds) => {
            (quote!(Test), vec![quote!(|__node, _| __tr::Ok(__tr::matches!(__node.kind(), __tr::Some(#(#kinds)|*))))])
        }
        Goal::Text(regex) => {
            let regex = quote!(static __REGEX: __tr::TextRegex = __tr::TextRegex::new(#regex););
            (quote!(Test), vec![quote!(|__node, _| { #regex __tr::Ok(__REGEX.is_found_in(__node)) })])
        }
        Goal::Pattern(index, names) => {
            let name = &query.matchers[*index].head.name;
            let (test, slots, names) = (
                quote!(<#name as __tr::Matcher>::__test),
                names.iter().map(|named| super::program::slot(named.0)),
                names.iter().map(|own| reference(&own.1)),
            );
            match slots.len() {
                0 => (quote!(Test), vec![test]),
                _ => (
                    quote!(Pattern),
                    vec![test, quote!(<#name as __tr::Matcher>::__program, &[#((#slots, #names)),*]), comparison],
                ),
            }
        }
        Goal::Guard(block, used) => {
            let (statements, lets) = (&block.stmts, used.iter().map(|(variable, ty)| {
                let (name, ty, variable) = (&variable.name, rust_type(*ty, &quote!(__tr)), reference(variable));
                quote!(#[allow(unused_variables)] let __tr::Some(#name) = __variables.get::<#ty>(#variable) else { return false };)
            }));
            (
                quote!(Guard),
                vec![
                    quote!({ fn __guard<'t>(__variables: __tr::Variables<'_, 't>) -> __tr::bool { #(#lets)* #(#statements)* } __guard }),
                ],
            )
        }
    };
    quote!(__tr::Goal::#variant(#(#parts),*))
}

/// The plan of the query that is called. The compiler checks a call of one that this macro cannot see.
fn callee(Call { path, known, arguments }: &Call, query: &Query) -> TokenStream {
    let (given, span) = (arguments.iter().map(|argument| &*argument.signature).collect::<String>(), at(path.span()));
    let checks = known.is_none().then(|| {
        let order = query.relies_on_order.then(|| {
            let message = "a variable may be unbound, because this query does not run each of its arguments in turn";
            quote_spanned!(span=> const _: () = __tr::assert!(<#path as __tr::Query>::__RUNS_IN_ORDER, #message);)
        });
        let message = "these arguments do not fit the parameters of the query";
        quote_spanned!(span=> const _: () = __tr::assert!(__tr::fits_signature(<#path as __tr::Query>::__SIGNATURE, #given), #message); #order)
    });
    quote!({ #checks <#path as __tr::Query>::__plan })
}
