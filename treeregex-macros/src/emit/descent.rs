//! `descend`: tests that choose an action for each child, and one call that rebuilds the tree by those.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::captures::captures;
use super::row::Row;
use super::{convert, program, witness};
use crate::input::Descend;
use crate::valid::arms::{Case, ChildAction, Compiled, Descent};

fn function(position: usize) -> Ident {
    format_ident!("__function{position}")
}

pub fn descent(written: &Descend, Descent { functions, plan, refuses_comments }: &Descent) -> TokenStream {
    let wrapper = if written.is_fallible { quote!(try_descender) } else { quote!(descender) };
    let expressions = [&written.function].into_iter().chain(written.others.iter().map(|other| &other.function));
    let wrapped = functions.iter().zip(expressions).map(|((input, output), expression)| {
        let [input, output] = [input, output].map(witness::witness);
        let function = quote!(__tr::#wrapper(#input, #output, __node, #expression));
        if *refuses_comments { quote!(__tr::without_new_comments(#function)) } else { function }
    });
    let names: Vec<_> = (0..functions.len()).map(function).collect();
    let rebuilt = rebuilt(&plan.tested.iter().collect::<Vec<_>>(), Fallback::Every(plan.otherwise), functions.len());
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

/// What happens to a tree that no case takes.
#[derive(Clone, Copy)]
enum Fallback {
    /// Each child goes to the function at this position, if there is one.
    Every(Option<usize>),
    Unreachable,
}

/// What becomes of `__node`, by the first of `cases` that matches.
///
/// An action has the number of its function. Those that enter a child are numbered on from there.
fn rebuilt(cases: &[&Case], fallback: Fallback, function_count: usize) -> TokenStream {
    let mut actions: Vec<_> = (0..function_count).map(function).map(|function| quote!(#function(__node))).collect();
    let mut tests = Vec::new();
    for case in cases {
        let mut number = |action: &ChildAction| match action {
            ChildAction::Apply(position) => *position,
            ChildAction::Enter(inner) => {
                actions.push(rebuilt(&[inner], Fallback::Unreachable, function_count));
                actions.len() - 1
            }
        };
        let numbers: Vec<_> = case.actions.iter().map(&mut number).collect();
        tests.push(test_case(case.compiled.as_ref().expect("every case that is tested has been compiled"), &numbers));
    }
    let fallback = match fallback {
        Fallback::Every(function) => {
            let function = program::option(function.map(|position| quote!(#position)));
            quote!(__tr::ChildActions::Every(#function))
        }
        Fallback::Unreachable => quote!(__tr::unreachable!("the child has matched this pattern")),
    };
    let last = actions.pop().expect("a descent has a function");
    let numbers = 0..actions.len();
    quote! {
        __tr::map_children(__node, #(#tests else)* { #fallback }, |__action, __node| match __action {
            #(#numbers => #actions,)*
            _ => #last,
        })
    }
}

/// An `if` that gives the `ChildActions` of a case. `numbers` has the action for each of its slots.
fn test_case(compiled: &Compiled, numbers: &[usize]) -> TokenStream {
    if let Some(row) = Row::of_marks(&compiled.pattern.tree) {
        let children = row.take_apart(&format_ident!("__node"));
        let actions =
            row.children.iter().map(|slot| program::option(slot.map(|slot| numbers[slot].into_token_stream())));
        return quote!(if #children.is_some() { __tr::ChildActions::InOrder(&[#(#actions),*]) });
    }
    let captures = captures(compiled);
    let variables = convert::variables(numbers.len());
    let marks = (0..numbers.len()).map(convert::variable);
    quote!(if let __tr::Some(#variables) = #captures { __tr::ChildActions::marked(&[#((&#marks, #numbers)),*]) })
}
