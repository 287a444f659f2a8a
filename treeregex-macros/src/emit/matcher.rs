//! A struct or enum, and what makes it a matcher.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Member, Path, Visibility};
use treeregex_runtime::support::{Callee, ExternIndex, RoutineIndex};
use treeregex_syntax::CaptureType;
use treeregex_syntax::lower::{Definition, Lowered, lower};

use super::direct::StraightLine;
use super::{convert, program};
use crate::names::{at, plain, reference_path};
use crate::valid::{Matcher, Shape, Variant};

/// With fewer variants, trying each is quicker than asking an index.
const MIN_INDEXED_VARIANTS: usize = 4;

/// The matcher's type, with `lifetime` if it has one.
pub fn with_lifetime(matcher: &Matcher, lifetime: TokenStream) -> TokenStream {
    let name = &matcher.head.name;
    if matcher.borrows() { quote!(#name<#lifetime>) } else { quote!(#name) }
}

pub fn doc_unless_given(attrs: &[Attribute], doc: &str) -> TokenStream {
    let doc = attrs.iter().all(|attr| !attr.path().is_ident("doc")).then(|| quote!(#[doc = #doc]));
    quote!(#doc #(#attrs)*)
}

pub fn declaration(matcher: &Matcher, support: &TokenStream) -> TokenStream {
    let attrs = &matcher.head.attrs;
    let vis = &matcher.head.vis;
    let ty = with_lifetime(matcher, quote!('t));
    let fields = |variant: &Variant| {
        let fields = variant.fields.iter().map(|field| {
            let attrs = doc_unless_given(&field.attrs, &format!("Capture {}: {}.", field.slot + 1, field.capture));
            let vis =
                (!matcher.is_enum).then_some(if let Visibility::Inherited = field.vis { vis } else { &field.vis });
            let ty = convert::field_type(field, support);
            match &field.member {
                Member::Named(name) => quote!(#attrs #vis #name: #ty),
                Member::Unnamed(_) => quote!(#attrs #vis #ty),
            }
        });
        match variant.shape {
            Shape::Unit => quote!(),
            Shape::Tuple => quote!((#(#fields),*)),
            Shape::Named => quote!({ #(#fields),* }),
        }
    };
    let item = match &matcher.variants[..] {
        [only] if !matcher.is_enum => {
            let fields = fields(only);
            let end = (only.shape != Shape::Named).then(|| quote!(;));
            quote!(struct #ty #fields #end)
        }
        variants => {
            let variants = variants.iter().map(|variant| {
                let attrs = doc_unless_given(&variant.attrs, &format!("````text\n{}\n````", variant.pattern.source));
                let name = &variant.name;
                let fields = fields(variant);
                quote!(#attrs #name #fields)
            });
            quote!(enum #ty { #(#variants),* })
        }
    };
    // A capture can be there only to shape the pattern, and its name need not be Rust's style.
    quote!(#(#attrs)* #[allow(dead_code, non_snake_case)] #vis #item)
}

/// A matcher that only the generated code around it sees.
pub fn inline(matcher: &Matcher) -> TokenStream {
    let declaration = declaration(matcher, &quote!(__tr));
    let implementation = implementation(matcher);
    quote!(#declaration const _: () = { #implementation };)
}

/// The other matchers that the patterns refer to.
pub fn externs(matcher: &Matcher) -> (Vec<&str>, Vec<Path>) {
    matcher.references().into_iter().map(|(name, literal)| (name, reference_path(name, at(literal.span())))).unzip()
}

fn lowered(matcher: &Matcher, externs: &[&str]) -> Lowered {
    let variants =
        matcher.variants.iter().map(|variant| (variant.name.as_ref().map(plain).unwrap_or_default(), &variant.pattern));
    let definition = Definition { name: matcher.title.clone(), variants: variants.collect() };
    let callee = |name: &str| {
        externs
            .iter()
            .position(|known| *known == name)
            .map_or(Callee::Named(RoutineIndex::MAIN), |index| Callee::Extern(ExternIndex::new(index)))
    };
    let mut lowered = lower(&[definition], &callee);
    for (variant, declared) in lowered.program.variants.to_mut().iter_mut().zip(&matcher.variants) {
        variant.description = declared.description.clone().map(Into::into);
    }
    lowered
}

/// The matcher as `__PROGRAM` alone, for the engine.
pub fn static_program(matcher: &Matcher) -> TokenStream {
    let (names, paths) = externs(matcher);
    let program = program::program(&lowered(matcher, &names).program, &paths);
    quote!(static __PROGRAM: __tr::Program = #program;)
}

pub fn implementation(matcher: &Matcher) -> TokenStream {
    let (names, paths) = externs(matcher);
    let index_of = |name: &str| names.iter().position(|known| *known == name);
    let Lowered { program, classes } = lowered(matcher, &names);
    let self_type = with_lifetime(matcher, quote!('_));
    let borrowed = with_lifetime(matcher, quote!('t));
    let resolve = |name: &str| {
        Some(index_of(name).map(|index| &paths[index]).map_or_else(|| self_type.clone(), |path| quote!(#path)))
    };

    let mut functions = Vec::new();
    let mut tests = Vec::new();
    let mut captures = Vec::new();
    let mut memoizes = false;
    for (number, variant) in matcher.variants.iter().enumerate().filter(|(_, variant)| !variant.broken) {
        let function = format_ident!("__direct{number}");
        let mut direct = StraightLine::new(&variant.pattern, &classes, &resolve);
        functions.push(direct.function(&function));
        memoizes |= direct.needs_engine;
        tests.push((number, quote! {
            let __direct = #function(__node, __cache, false);
            match __cache.settle(__direct, &__PROGRAM, #number, __node) { __tr::Ok(false) => {} __answer => return __answer }
        }));
        let variables = convert::variables(variant.pattern.captures.len());
        let value = value(matcher, variant);
        captures.push((number, quote! {
            let __direct = if __enumerated.is_none() { #function(__node, __cache, true) } else { __tr::Err(__tr::Miss::Unsure) };
            match __cache.settle_captures(__direct, &__PROGRAM, #number, __node, __enumerated) {
                __tr::Ok(__tr::Some(#variables)) => return __tr::Ok(__tr::Some(#value)),
                __tr::Ok(__tr::None) => {}
                __tr::Err(__error) => return __tr::Err(__error),
            }
        }));
    }
    let is_indexed = tests.len() >= MIN_INDEXED_VARIANTS;
    let index = is_indexed.then(|| {
        quote!(
            static __INDEX: __tr::Lazy<__tr::DispatchIndex> =
                __tr::Lazy::new(|| __tr::DispatchIndex::of_variants(&__PROGRAM));
        )
    });
    let [tests, captures] = [tests, captures].map(|arms| {
        let (numbers, arms): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
        match is_indexed {
            true => quote!(for __variant in __INDEX.candidates(__node) { match __variant { #(#numbers => { #arms })* _ => {} } }),
            false => quote!(#(#arms)*),
        }
    });
    let program = program::program(&program, &paths);
    let title = &matcher.title;
    let nested = nested_memoizes(matcher);
    let check_nesting =
        nested.as_ref().map(|_| quote!(const _: __tr::bool = <#self_type as __tr::Matcher>::__MEMOIZES;));
    let nested = nested.iter();
    quote! {
        static __PROGRAM: __tr::Program = #program;
        #index
        #(#functions)*
        impl __tr::Matcher for #self_type {
            type Captures<'t> = #borrowed;
            const __NAME: &'static __tr::str = #title;
            const __MEMOIZES: __tr::bool = #memoizes #(| #nested)*;
            #[inline]
            fn __program() -> &'static __tr::Program { &__PROGRAM }
            #[inline]
            fn __test<'t>(__node: __tr::Node<'t>, __cache: &mut __tr::Cache<'t>) -> __tr::Result<__tr::bool, __tr::MatchError> {
                #tests
                __tr::Ok(false)
            }
            #[inline]
            fn __capture<'t>(
                __node: __tr::Node<'t>,
                __cache: &mut __tr::Cache<'t>,
                __enumerated: __tr::Option<&__tr::VariantMatch<'_, 't>>,
            ) -> __tr::Result<__tr::Option<Self::Captures<'t>>, __tr::MatchError> {
                #captures
                __tr::Ok(__tr::None)
            }
        }
        #check_nesting
    }
}

/// Whether the matchers that fields convert to memoize.
///
/// If matchers of several macro calls convert into each other, the constant depends on itself and the build fails.
fn nested_memoizes(matcher: &Matcher) -> Option<TokenStream> {
    let variants = matcher.variants.iter().filter(|variant| !variant.broken);
    let trees = variants.flat_map(|variant| &variant.fields).filter(|field| field.capture.holds == CaptureType::Tree);
    let targets: Vec<_> = trees.filter_map(|field| field.target.as_ref()).collect();
    (!targets.is_empty()).then(|| {
        quote!({
            const fn __nested<'t>() -> __tr::bool { #(<#targets as __tr::FromTree<'t>>::MEMOIZES)|* }
            __nested()
        })
    })
}

/// What an error in the conversion of a field calls the variant.
pub fn variant_title(matcher: &Matcher, variant: &Variant) -> String {
    [matcher.title.clone()].into_iter().chain(variant.name.iter().map(plain)).collect::<Vec<_>>().join("::")
}

fn value(matcher: &Matcher, variant: &Variant) -> TokenStream {
    let name = &matcher.head.name;
    let inner = variant.name.iter();
    let title = variant_title(matcher, variant);
    let members = variant.fields.iter().map(|field| &field.member);
    let values = variant.fields.iter().map(|field| convert::field_value(field, &title));
    quote!(#name #(::#inner)* { #(#members: #values),* })
}

/// The functions of `Matcher`, so that they need no import.
pub fn methods(matcher: &Matcher) -> TokenStream {
    let vis = &matcher.head.vis;
    let self_type = with_lifetime(matcher, quote!('_));
    let borrowed = with_lifetime(matcher, quote!('t));
    let found = quote!((__tr::Node<'t>, #borrowed));
    let error = quote!(__tr::MatchError);
    let searches = [
        ("is_match", quote!(__tr::bool), "Whether the whole tree matches. Fields are not converted."),
        ("matches", quote!(__tr::Option<#borrowed>), "The captures, if the whole tree matches and its fields convert."),
        (
            "all_matches",
            quote!(__tr::AllMatches<'t, #borrowed>),
            "The captures of every way in which the whole tree matches.",
        ),
        ("find", quote!(__tr::Option<#found>), "The first tree that matches, in pre-order, with its captures."),
        (
            "find_iter",
            quote!(__tr::Matches<'t, #borrowed>),
            "Every tree that matches, in pre-order, with its captures.",
        ),
        (
            "try_matches",
            quote!(__tr::Result<__tr::Option<#borrowed>, #error>),
            "Like `matches`, but tells what went wrong.",
        ),
        ("try_find", quote!(__tr::Result<__tr::Option<#found>, #error>), "Like `find`, but tells what went wrong."),
        ("try_find_iter", quote!(__tr::TryMatches<'t, #borrowed>), "Like `find_iter`, but tells what went wrong."),
    ];
    let searches = searches.map(|(name, result, doc)| {
        let name = format_ident!("{name}");
        quote! {
            #[doc = #doc]
            #[inline]
            #vis fn #name<'t>(__tree: impl __tr::Into<__tr::Node<'t>>) -> #result { <#borrowed as __tr::Matcher>::#name(__tree) }
        }
    });
    let stepper = quote! {
        __tr::if_stepper! {
            /// Why no tree in here matches, or which does.
            #vis fn explain<'t>(__tree: impl __tr::Into<__tr::Node<'t>>) -> __tr::stepper::Explanation {
                __tr::stepper::explain::<Self>(__tree.into(), __tr::Reach::Everywhere)
            }
            /// Every step of a search.
            #vis fn trace<'t>(__tree: impl __tr::Into<__tr::Node<'t>>) -> __tr::stepper::Trace {
                __tr::stepper::trace::<Self>(__tree.into())
            }
        }
    };
    let fixed = with_lifetime(matcher, quote!('static));
    quote! {
        #[allow(dead_code)]
        impl #fixed {
            #(#searches)*
            #stepper
            /// Replaces every match by what the closure gives, children before their parents.
            #vis fn replace_all<__S: __tr::Subject, __A: __tr::Action>(
                __subject: __S,
                __replace: impl __tr::FnMut(#self_type) -> __A,
            ) -> __tr::Result<__S::Output, __tr::PassError<__A::Error>> {
                <Self as __tr::Matcher>::replace_all(__subject, __replace)
            }
            /// The tree, known to be in this language, or where it is not.
            #vis fn check(__tree: impl __tr::Into<__tr::Tree>) -> __tr::Result<__tr::Typed<Self>, __tr::CheckError> {
                <Self as __tr::Matcher>::check(__tree)
            }
            /// A rule for `Rules`. The action gets the tree, its captures and the state.
            #vis fn rule<'a, __S, __F: __tr::Failure, __A: __tr::ActionFor<__F>>(
                __action: impl for<'t> __tr::FnMut(__tr::Node<'t>, #borrowed, &mut __S) -> __A + 'a,
            ) -> __tr::Rule<'a, __S, __F> {
                <Self as __tr::Matcher>::rule(__action)
            }
        }
    }
}
