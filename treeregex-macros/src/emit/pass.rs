//! Passes and their rules.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Type, Visibility};

use super::{at, local, matcher, program, template};
use crate::input::Phase;
use crate::valid::declaration::declaration as declare;
use crate::valid::{Action, Pass, Rule, Test, plain};

pub fn declaration(Pass { declared, .. }: &Pass) -> TokenStream {
    let (attrs, vis, name, generics) =
        (&declared.head.attrs, &declared.head.vis, &declared.head.name, &declared.generics);
    let fields = declared.state.iter().map(|field| {
        let (attrs, name, ty) =
            (matcher::doc_unless_given(&field.attrs, "Part of the pass's state."), &field.name, &field.ty);
        let vis = if let Visibility::Inherited = field.vis { vis } else { &field.vis };
        quote!(#attrs #vis #name: #ty)
    });
    let body = if declared.state.is_empty() { quote!(;) } else { quote!({ #(#fields),* }) };
    quote!(#(#attrs)* #vis struct #name #generics #body)
}

pub fn implementation(pass @ Pass { declared, rules, is_proven }: &Pass) -> TokenStream {
    let (name, title) = (&declared.head.name, plain(&declared.head.name));
    let (parameters, arguments, _) = declared.generics.split_for_impl();
    let (input, output) = (stage(declared.input.as_ref()), stage(declared.output.as_ref()));
    let error = declared.error.as_ref().map_or_else(|| quote!(__tr::Infallible), |error| quote!(#error));
    let failure = declared.error.as_ref().map_or_else(|| error.clone(), |error| quote!(__tr::Fails<#error>));
    let state: Vec<_> = declared.state.iter().map(|field| &field.name).collect();
    let (node, matchers, methods) = (local("node"), rules.iter().map(inline_matcher), methods(pass));
    let (numbers, functions): (Vec<_>, Vec<_>) =
        (0..rules.len()).map(|index| (index, format_ident!("__rule{index}"))).unzip();
    let result = quote!(__tr::Attempted<#error>);
    let attempts = rules.iter().zip(&functions).map(|(rule, function)| {
        let attempt = attempt(rule, declared.error.as_ref());
        quote! {
            #[inline]
            fn #function<'__t>(&mut self, #node: __tr::Node<'__t>, __cache: &mut __tr::Cache<'__t>) -> #result {
                #[allow(unused_variables)]
                let Self { #(#state),* } = self;
                #attempt
            }
        }
    });
    let (entries, declarations) =
        (rules.iter().map(entry), rules.iter().map(|rule| program::declaration(&declare(rule))));
    let mut walk = quote! {
        __run.walk(&__TABLE, __tree, #[inline] |__rule, __node, __cache| match __rule {
            #(#numbers => self.#functions(__node, __cache),)*
            _ => __tr::Ok(__tr::None),
        })
    };
    if *is_proven {
        walk = quote!(__run.proven::<Self>(|__run| #walk));
    }
    quote! {
        #(#matchers)*
        static __TABLE: __tr::Lazy<__tr::Table> = __tr::Lazy::new(|| __tr::Table::new(#title, [#(#entries),*]));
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
        __tr::if_automata! {
            impl #parameters __tr::DeclaredPass for #name #arguments {
                const __RULES: &'static [__tr::Declaration] = &[#(#declarations),*];
                fn __table() -> &'static __tr::Table<'static> { &__TABLE }
            }
        }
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
    let (vis, this) = (&declared.head.vis, quote!(<Self as __tr::Pass>));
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

pub fn replace_all(subject: &Expr, rule: &Rule) -> TokenStream {
    let (matcher, entry, attempt) = (inline_matcher(rule), entry(rule), attempt(rule, None));
    let node = local("node");
    quote!(#matcher __tr::replace_with::<_, __tr::Infallible>(#subject, #entry, |#node, __cache| { #attempt }))
}

fn inline_matcher(rule: &Rule) -> Option<TokenStream> {
    let Test::Inline(inline) = &rule.test else { return None };
    Some(matcher::inline(inline))
}

/// The Rust pattern that binds a rule's captures.
fn bindings(rule: &Rule) -> TokenStream {
    match &rule.test {
        Test::Declared(pattern) => quote!(#pattern),
        Test::Named(_) => quote!(_),
        Test::Inline(inline) => {
            let (name, members) = (&inline.head.name, inline.fields().map(|field| &field.member));
            quote!(#name { #(#members),* })
        }
    }
}

/// The type of a rule's matcher, if its bindings do not give it away.
fn named(rule: &Rule) -> Option<TokenStream> {
    if let Test::Named(path) = &rule.test { Some(quote!(::<#path>)) } else { None }
}

/// A rule's row in the table. Its matcher is inferred from its bindings.
fn entry(rule: &Rule) -> TokenStream {
    let (title, bindings, named) = (&rule.title, bindings(rule), named(rule));
    let condition = rule
        .condition
        .as_ref()
        .map_or_else(|| quote!(__tr::None), |name| quote!(__tr::Some(<#name as __tr::Query>::__plan)));
    let phase = match rule.phase {
        Phase::Pre => quote!(Pre),
        Phase::Post => quote!(Post),
    };
    quote!(__tr::Entry::inferred #named(__tr::Phase::#phase, #title, #condition, |__captures| {
        #[allow(unused, non_snake_case, irrefutable_let_patterns)]
        if let (#bindings,) = (__captures,) {}
    }))
}

/// Tries a rule on `__node`. It gives `None` unless the action ran.
fn attempt(rule: &Rule, error: Option<&Type>) -> TokenStream {
    let error = error.map_or_else(|| quote!(__tr::PassWithoutTypeError), |error| quote!(#error));
    let (node, bindings, named) = (local("node"), bindings(rule), named(rule));
    let quiet = matches!(rule.test, Test::Inline(_)).then(|| quote!(#[allow(unused_variables, non_snake_case)]));
    let whole = rule.whole.as_ref().map(|name| quote!(let #name = #node;));
    let outcome = match &rule.action {
        Action::Nothing => quote!(__tr::Outcome::keep()),
        Action::Template(form) => {
            let items = template(form);
            quote!(__tr::Outcome::new(#items))
        }
        Action::Rust(expr) => {
            let span = at(expr.span());
            quote_spanned!(span=> __tr::act::<#error>(|| {
                let __value = #expr;
                #[allow(unreachable_code)]
                __tr::Ok(__tr::Outcome::new(__value))
            })?)
        }
    };
    let skip = rule.skip.then(|| quote!(.skip()));
    let guard = rule.guard.as_ref().map(|guard| quote!(if #guard));
    let otherwise = guard.as_ref().map(|_| quote!(() => __tr::None,));
    quote! {
        #quiet
        let __tr::Some(#bindings) = __tr::capture #named(#node, __cache)? else { return __tr::Ok(__tr::None) };
        #whole
        __tr::Ok(match () { () #guard => __tr::Some(#outcome #skip), #otherwise })
    }
}
