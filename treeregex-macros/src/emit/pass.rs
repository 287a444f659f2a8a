//! A pass: its struct, and the walk that tries its rules.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Type, Visibility};

use super::program::unit;
use super::{matcher, premises, rule, rule_data};
use crate::input::{Head, Listed};
use crate::names::{local, plain};
use crate::valid::Pass;

pub fn declaration(Pass { declared, .. }: &Pass) -> TokenStream {
    let Head { attrs, vis, name } = &declared.head;
    let generics = &declared.generics;
    let fields = declared.state.iter().map(|Listed { attrs, vis: listed_vis, name, ty }| {
        let attrs = matcher::doc_unless_given(attrs, "Part of the pass's state.");
        let vis = if let Visibility::Inherited = listed_vis { vis } else { listed_vis };
        quote!(#attrs #vis #name: #ty)
    });
    let body = if declared.state.is_empty() { quote!(;) } else { quote!({ #(#fields),* }) };
    quote!(#(#attrs)* #vis struct #name #generics #body)
}

pub fn implementation(pass @ Pass { declared, rules, proof }: &Pass) -> TokenStream {
    let name = &declared.head.name;
    let title = plain(name);
    let (parameters, arguments, _) = declared.generics.split_for_impl();
    let input = stage(declared.input.as_ref());
    let output = stage(declared.output.as_ref());
    let error = declared.error.as_ref().map_or_else(|| quote!(__tr::Infallible), |error| quote!(#error));
    let failure = declared.error.as_ref().map_or_else(|| error.clone(), |error| quote!(__tr::Fails<#error>));
    let state: Vec<_> = declared.state.iter().map(|field| &field.name).collect();
    let node = local("node");
    let numbers = 0..rules.len();
    let functions: Vec<_> = numbers.clone().map(|index| format_ident!("__rule{index}")).collect();
    let result = quote!(__tr::Attempted<#error>);
    let attempts = rules.iter().zip(&functions).map(|(rule, function)| {
        let attempt = rule::attempt(rule, declared.error.as_ref());
        quote! {
            #[inline]
            fn #function<'__t>(&mut self, #node: __tr::Node<'__t>, __cache: &mut __tr::Cache<'__t>, __focus: __tr::Focus<'_, '__t>) -> #result {
                #[allow(unused_variables)]
                let Self { #(#state),* } = self;
                #attempt
            }
        }
    });
    let mut walk = quote! {
        __run.walk(&__TABLE, __tree, #[inline] |__rule, __node, __cache, __focus| match __rule {
            #(#numbers => self.#functions(__node, __cache, __focus),)*
            _ => __tr::Ok(__tr::None),
        })
    };
    if proof.is_some() {
        walk = quote!(__run.proven::<Self>(__tr::cfg!(debug_assertions), |__run| #walk));
    }
    let matchers = rules.iter().map(rule::inline_matcher);
    let entries = rules.iter().map(rule::entry);
    let selection = unit("Selection", declared.selection);
    let has_positions = rules.iter().any(|rule| rule.position.is_some());
    let grammar = declared.input.iter().filter(|_| has_positions).map(rule::program_of);
    let methods = methods(pass);
    let premises = proof.as_ref().map(premises::confirmation);
    let declared_pass = rule_data::declared_pass(pass);
    quote! {
        #(#matchers)*
        static __TABLE: __tr::Lazy<__tr::RuleTable> = __tr::Lazy::new(|| __tr::RuleTable::new(#title, [#(#entries),*]).selecting(#selection) #(.with_grammar(#grammar))*);
        impl #parameters #name #arguments { #(#attempts)* }
        #[allow(dead_code)]
        impl #parameters #name #arguments { #methods }
        impl #parameters __tr::Pass for #name #arguments {
            type Input = #input;
            type Output = #output;
            type Error = #error;
            type __Failure = #failure;
            fn __apply(&mut self, __tree: __tr::Tree, __run: &mut __tr::Run<'_, '_>) -> __tr::Result<__tr::Tree, __tr::PassError<#error>> {
                #walk
            }
        }
        #premises
        #declared_pass
    }
}

/// What a pass takes or gives. In the function type, a language that borrows gets `'static` for its lifetime.
fn stage(language: Option<&Type>) -> TokenStream {
    language.map_or_else(
        || quote!(__tr::Tree),
        |language| quote!(__tr::Typed<<fn(&'static ()) -> #language as __tr::Returns>::Type>),
    )
}

/// `new`, and the functions of `Pass`, so that they need no import.
fn methods(Pass { declared, .. }: &Pass) -> TokenStream {
    let vis = &declared.head.vis;
    let this = quote!(<Self as __tr::Pass>);
    let (names, types): (Vec<_>, Vec<_>) = declared.state.iter().map(|field| (&field.name, &field.ty)).unzip();
    let new = (!names.is_empty()).then(|| {
        quote! {
            /// The pass, with its state at the start.
            #vis fn new(#(#names: #types),*) -> Self { Self { #(#names),* } }
        }
    });
    quote! {
        #new
        /// Runs the pass, and checks that the result is in its output language.
        #vis fn run(
            &mut self,
            __input: impl __tr::Fits<#this::Input>,
        ) -> __tr::Result<#this::Output, __tr::PassError<#this::Error>> {
            __tr::Pass::run(self, __input)
        }
        /// This pass, and then the next.
        #vis fn then<__P: __tr::Pass>(self, __next: __P) -> __tr::Chain<Self, __P>
        where
            #this::Output: __tr::Fits<__P::Input>,
            #this::__Failure: __tr::Join<__P::__Failure>,
        {
            __tr::Pass::then(self, __next)
        }
        /// This pass, again and again until the tree stays the same.
        #vis fn until_stable(self) -> __tr::UntilStable<Self> { __tr::Pass::until_stable(self) }
    }
}
