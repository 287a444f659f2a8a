//! A query: the struct of its results, and its plan as a `static` for the solver.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Block;
use syn::spanned::Spanned;
use treeregex_syntax::CaptureType;

use super::program::{imported, option};
use super::{convert, matcher};
use crate::names::at;
use crate::valid::Matcher;
use crate::valid::query::{
    Argument, Call, CaptureUse, Goal, Meaning, Number, ParameterType, Query, Use, VariableId, VariableType,
};

fn rust_type(ty: VariableType, support: &TokenStream) -> TokenStream {
    match ty {
        VariableType::Capture(holds) => convert::held_type(holds, support),
        VariableType::Number => quote!(#support::usize),
        VariableType::Trees => {
            let tree = convert::held_type(CaptureType::Tree, support);
            quote!(#support::Vec<#tree>)
        }
    }
}

/// The struct of the results, with `lifetime` if it borrows.
fn struct_type(query: &Query, lifetime: TokenStream) -> TokenStream {
    let name = &query.head.name;
    let borrows = query.results.iter().any(|result| query.variables[result.variable.0].ty != VariableType::Number);
    if borrows { quote!(#name<#lifetime>) } else { quote!(#name) }
}

pub fn declaration(query: &Query, support: &TokenStream) -> TokenStream {
    let attrs = &query.head.attrs;
    let vis = &query.head.vis;
    let ty = struct_type(query, quote!('t));
    let fields = query.results.iter().map(|result| {
        let attrs = matcher::doc_unless_given(&result.attrs, "A variable of the query.");
        let name = &result.name;
        let ty = rust_type(query.variables[result.variable.0].ty, support);
        if result.is_optional {
            quote!(#attrs #vis #name: #support::Option<#ty>)
        } else {
            quote!(#attrs #vis #name: #ty)
        }
    });
    quote!(#(#attrs)* #[allow(dead_code, non_camel_case_types)] #vis struct #ty { #(#fields),* })
}

pub fn implementation(query: &Query) -> TokenStream {
    let name = &query.head.name;
    let elided = struct_type(query, quote!('_));
    let borrowed = struct_type(query, quote!('t));
    let matchers = query.matchers.iter().map(matcher::inline);
    let variable_count = query.variables.len();
    let body = goal(&query.goal, query);
    let parameters = parameter_types(&query.parameters);
    let runs_in_order = query.runs_in_order;
    let fields = query.results.iter().map(|result| {
        let name = &result.name;
        let variable = variable(&Use { name: name.clone(), meaning: Meaning::Variable(result.variable), depth: 0 });
        let needed = (!result.is_optional).then(|| quote!(?));
        quote!(#name: __variables.get(#variable) #needed)
    });
    let solutions = entry_points(query);
    quote! {
        #(#matchers)*
        static __PLAN: __tr::query::Plan<'static> = __tr::query::Plan { variable_count: #variable_count, goal: #body };
        impl __tr::Query for #elided {
            type Solution<'t> = #borrowed;
            const __PARAMETERS: &'static [__tr::query::ParameterType] = #parameters;
            const __RUNS_IN_ORDER: __tr::bool = #runs_in_order;
            fn __plan() -> &'static __tr::query::Plan<'static> { &__PLAN }
            fn __solution<'t>(__variables: &dyn __tr::query::Variables<'t>) -> __tr::Option<Self::Solution<'t>> {
                __tr::Some(#name { #(#fields),* })
            }
        }
        #solutions
    }
}

/// The functions that start a query from Rust. There are none if it takes a query.
fn entry_points(query: &Query) -> Option<TokenStream> {
    let held = |parameter: &ParameterType| match parameter {
        ParameterType::Value(holds) => Some(convert::held_type(*holds, &quote!(__tr))),
        ParameterType::Query(_) => None,
    };
    let types: Vec<_> = query.parameters.iter().map(held).collect::<Option<_>>()?;
    let names: Vec<_> = (0..types.len()).map(|position| format_ident!("__argument{position}")).collect();
    // The solver puts the values after the query's own variables.
    let arguments = names.iter().zip(query.variables.len()..).map(|(name, index)| {
        let input = Use { name: name.clone(), meaning: Meaning::Variable(VariableId(index)), depth: 0 };
        goal(&Goal::Unify(input), query)
    });
    let vis = &query.head.vis;
    let fixed = struct_type(query, quote!('static));
    let solutions = query.parameters.iter().all(|parameter| *parameter == ParameterType::TEXT).then(|| {
        quote! {
            /// Every way in which the query holds of the tree. Each is found when it is asked for.
            #vis fn solutions<'t>(__tree: impl __tr::Into<__tr::Node<'t>>, #(#names: #types),*) -> __tr::Solutions<'t, Self> {
                Self::__at(&__tr::query::Zipper::root(__tree.into()), #(#names),*)
            }
        }
    });
    Some(quote! {
        #[allow(dead_code, clippy::too_many_arguments)]
        impl #fixed {
            fn __at<'t>(
                __focus: &__tr::Rc<__tr::query::Zipper<'t>>,
                #(#names: impl __tr::query::Input<'t, #types>),*
            ) -> __tr::Solutions<'t, Self> {
                static __ARGUMENTS: &[__tr::query::Goal<'static>] = &[#(#arguments),*];
                __tr::Solutions::__new(__focus, __ARGUMENTS, [#(__tr::query::Input::binding(#names, __focus)),*])
            }
            #solutions
        }
    })
}

fn parameter_types(types: &[ParameterType]) -> TokenStream {
    let types = types.iter().map(|ty| match ty {
        ParameterType::Value(holds) => imported(holds),
        ParameterType::Query(parameters) => {
            let parameters = parameter_types(parameters);
            quote!(Query(#parameters))
        }
    });
    quote!(&[#(__tr::query::ParameterType::#types),*])
}

fn address(Use { meaning, depth, .. }: &Use) -> TokenStream {
    let index = match *meaning {
        Meaning::Variable(VariableId(index)) => index as u32,
        Meaning::QueryParameter { position } | Meaning::ClosureParameter { position } => position as u32,
    };
    quote!(__tr::query::LexicalAddress { depth: #depth, index: #index })
}

fn variable(name: &Use) -> TokenStream {
    let variant = if let Meaning::Variable(_) = name.meaning { quote!(Local) } else { quote!(Parameter) };
    let address = address(name);
    quote!(__tr::query::Variable::#variant(#address))
}

fn number(number: &Number) -> TokenStream {
    match number {
        Number::Literal(value) => quote!(__tr::query::Number::Literal(#value)),
        Number::Variable(name) => {
            let variable = variable(name);
            quote!(__tr::query::Number::Variable(#variable))
        }
    }
}

fn comparison(query: &Query) -> TokenStream {
    super::program::unit("Comparison", query.comparison)
}

fn goals<'g>(members: impl IntoIterator<Item = &'g Goal>, query: &Query) -> TokenStream {
    let members = members.into_iter().map(|member| goal(member, query));
    quote!(&[#(#members),*])
}

fn goal(resolved: &Goal, query: &Query) -> TokenStream {
    let nested = |inner: &Goal| {
        let inner = goal(inner, query);
        quote!(&#inner)
    };
    let given = |arguments: &[Argument]| goals(arguments.iter().map(|argument| &argument.goal), query);
    // A variant of the solver's `Goal`, with an expression for the tokens of each field.
    macro_rules! variant {
        ($name:ident($value:expr)) => {{
            let value = $value;
            quote!(__tr::query::Goal::$name(#value))
        }};
        ($name:ident { $($field:ident: $value:expr),* }) => {{
            let fields = [$({ let value = $value; quote!($field: #value) }),*];
            quote!(__tr::query::Goal::$name { #(#fields),* })
        }};
    }
    match resolved {
        Goal::All(members) => variant!(All(goals(members, query))),
        Goal::Any(members) => variant!(Any(goals(members, query))),
        Goal::If { condition, then, otherwise } => {
            variant!(If { condition: nested(condition), then: nested(then), otherwise: nested(otherwise) })
        }
        Goal::Unify(name) => variant!(Unify { variable: variable(name), comparison: comparison(query) }),
        Goal::UnifyText { variable: name, text } => {
            variant!(UnifyText { variable: variable(name), text: quote!(#text) })
        }
        Goal::Is(name) => variant!(Is(variable(name))),
        Goal::With { variable: name, goal } => variant!(With { variable: variable(name), goal: nested(goal) }),
        Goal::Move { axis, goal } => {
            let axis = format_ident!("{}", format!("{axis:?}"));
            variant!(Move { axis: quote!(__tr::query::Axis::#axis), goal: nested(goal) })
        }
        Goal::NthChild { index, goal } => variant!(NthChild { index: number(index), goal: nested(goal) }),
        Goal::ChildCount(count) => variant!(ChildCount(number(count))),
        Goal::Count { count, goal } => variant!(Count { count: number(count), goal: nested(goal) }),
        Goal::Collect { list, member, goal } => {
            variant!(Collect { list: variable(list), member: variable(member), goal: nested(goal) })
        }
        Goal::Apply { parameter, arguments } => {
            variant!(Apply { parameter: address(parameter), arguments: given(arguments) })
        }
        Goal::Call(call) => variant!(Call { plan: callee(call, query), arguments: given(&call.arguments) }),
        Goal::Matcher(path) => variant!(Test(quote!(&<#path as __tr::Matcher>::__test))),
        Goal::Kind(kinds) => {
            variant!(Test(quote!(&|__node, _| __tr::Ok(__tr::matches!(__node.kind(), __tr::Some(#(#kinds)|*))))))
        }
        Goal::Text { regex } => variant!(Test(quote!(&|__node, _| {
            static __REGEX: __tr::TextRegex = __tr::TextRegex::new(#regex);
            __tr::Ok(__REGEX.is_found_in(__node))
        }))),
        Goal::Pattern { matcher, captures } => pattern(&query.matchers[*matcher], captures, query),
        Goal::Guard { block, reads } => variant!(Guard(guard(block, reads))),
    }
}

/// A pattern without names binds nothing, so it holds once, however many ways it has.
fn pattern(inline: &Matcher, captures: &[CaptureUse], query: &Query) -> TokenStream {
    let name = &inline.head.name;
    let test = quote!(&<#name as __tr::Matcher>::__test);
    if captures.is_empty() {
        return quote!(__tr::query::Goal::Test(#test));
    }
    let variables = (0..inline.variants[0].pattern.captures.len()).map(|slot| {
        option(captures.iter().find(|capture| capture.slot.index() == slot).map(|capture| variable(&capture.variable)))
    });
    let comparison = comparison(query);
    quote!(__tr::query::Goal::Pattern(&__tr::query::PatternGoal {
        test: #test,
        program: &<#name as __tr::Matcher>::__program,
        variables: &[#(#variables),*],
        comparison: #comparison,
    }))
}

fn guard(block: &Block, reads: &[(Use, VariableType)]) -> TokenStream {
    let lets = reads.iter().map(|(read, ty)| {
        let name = &read.name;
        let ty = rust_type(*ty, &quote!(__tr));
        let variable = variable(read);
        quote!(#[allow(unused_variables)] let __tr::Some(#name) = __variables.get::<#ty>(#variable) else { return false };)
    });
    let statements = &block.stmts;
    quote!({
        fn __guard<'t>(__variables: &dyn __tr::query::Variables<'t>) -> __tr::bool { #(#lets)* #(#statements)* }
        &__guard
    })
}

/// The plan of the query that is called. The compiler checks a call of one that this macro cannot see.
fn callee(Call { path, callee, arguments }: &Call, query: &Query) -> TokenStream {
    let span = at(path.span());
    let checks = callee.is_none().then(|| {
        let order = query.relies_on_order.then(|| {
            let message = "a variable may be unbound, because this query does not run each of its arguments in turn";
            quote_spanned!(span=> const _: () = __tr::assert!(<#path as __tr::Query>::__RUNS_IN_ORDER, #message);)
        });
        let types = arguments.iter().map(|argument| parameter_types(&argument.possible_types));
        let fit =
            quote_spanned!(span=> __tr::query::arguments_fit(<#path as __tr::Query>::__PARAMETERS, &[#(#types),*]));
        let message = "these arguments do not fit the parameters of the query";
        quote_spanned!(span=> const _: () = __tr::assert!(#fit, #message); #order)
    });
    quote!({ #checks &<#path as __tr::Query>::__plan })
}
