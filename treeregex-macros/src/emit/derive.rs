//! `ToTree` and `FromTree` for a user's type, and what makes it a language.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Generics, Ident, Path, WherePredicate, parse_quote};
use treeregex_syntax::Mode;

use super::{export, matcher, rule_data, witness};
use crate::input::derive::{Derive, Field, Variant};
use crate::names::{at, local, plain};
use crate::valid::derive::{self, Language, Matchers, Scalar, Shape, Splice, capture_name};

/// Without `shapes`, which is after an error, the type gets its functions and no code.
pub fn to_tree(derive: &Derive, shapes: Option<&[(Shape, Mode)]>) -> TokenStream {
    let Derive { vis, name, root, .. } = derive;
    let writer = local("writer");
    let arm = |(variant, (shape, _)): (&Variant, &(Shape, Mode))| {
        let path = variant_path(derive, quote!(Self), variant);
        let bindings = written(variant).map(|(position, Field { member, .. })| {
            let variable = variable(position);
            quote!(#member: ref #variable)
        });
        let steps = write(shape, &variant.fields);
        quote!(#path { #(#bindings,)* .. } => { #steps })
    };
    let body = shapes.map(|shapes| {
        let arms = derive.variants.iter().zip(shapes).map(arm);
        quote!(match *self { #(#arms)* })
    });
    let generics = bounded(derive, &quote!(__tr::convert::ToTree), Vec::new());
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let methods = derive.wants_methods.then(|| {
        quote! {
            #[allow(dead_code)]
            impl #parameters #name #arguments #bounds {
                /// The tree of this value.
                #vis fn to_tree(&self) -> __tr::Tree { __tr::convert::write(self) }
            }
        }
    });
    quote! {
        const _: () = {
            use #root::__private as __tr;
            #[automatically_derived]
            impl #parameters __tr::convert::ToTree for #name #arguments #bounds {
                fn to_tree(&self) -> __tr::Tree { __tr::convert::write(self) }
                fn __write<'__v>(&'__v self, _: __tr::convert::Strings, #writer: &mut __tr::convert::Writer<'__v>) { #body }
            }
            #methods
        };
    }
}

/// Statements that write `shape`.
fn write(shape: &Shape, fields: &[Field]) -> TokenStream {
    let writer = local("writer");
    let of_field = |position: usize| {
        let field = &fields[position];
        let mut value = variable(position);
        value.set_span(value.span().located_at(field.ty.span()));
        (field, value, strings(field))
    };
    match shape {
        Shape::Literal(text) => quote!(#writer.text(#text);),
        Shape::Tree { kind, is_verbatim, items } => {
            let kind = kind.as_ref().map_or_else(|| quote!(__tr::None), |kind| quote!(__tr::Some(#kind)));
            let items = items.iter().map(|item| write(item, fields));
            quote!(#writer.open(__tr::Kind::__new(#kind, #is_verbatim)); #(#items)* #writer.close();)
        }
        Shape::List { opener, members, closer } => {
            let members = members.iter().map(|member| {
                let space = (!matches!(member, Shape::Splice(_))).then(|| quote!(#writer.member();));
                let member = write(member, fields);
                quote!(#space #member)
            });
            quote!(#writer.open_list(#opener); #(#members)* #writer.text(#closer).close();)
        }
        Shape::Value(position, _) => match of_field(*position) {
            (Field { with: Some(module), .. }, value, _) => quote!(#writer.tree(#module::to_tree(#value));),
            (_, value, strings) => quote!(#writer.value(#value, #strings);),
        },
        Shape::Text(position, _) => {
            let (_, value, _) = of_field(*position);
            quote!(#writer.display(#value);)
        }
        Shape::Splice(Splice { field, separator, .. }) => match (of_field(*field), separator) {
            ((_, value, strings), None) => quote!(#writer.members(#value.iter(), #strings);),
            ((_, value, strings), Some(separator)) => quote!(#writer.separated(#value.iter(), #separator, #strings);),
        },
    }
}

/// Without `checked`, which is after an error or for an enum with no variants, no tree is a value.
pub fn from_tree(derive: &Derive, checked: Option<(&[(Shape, Mode)], &Matchers)>) -> TokenStream {
    let Derive { vis, name, root, .. } = derive;
    let (node, reader) = (local("node"), local("reader"));
    let expected = format!("`{}`, which has no values", plain(name));
    let mut body = quote!(__tr::Err(__tr::convert::FromTreeError::new(#node, #expected)));
    let mut hidden = TokenStream::new();
    let mut language = None;
    if let Some((shapes, matchers)) = checked {
        let heads = matchers.heads.iter().map(|(head, words)| quote!((#head, #words)));
        let arms = derive.variants.iter().zip(shapes).map(|(variant, (shape, _))| read_variant(derive, variant, shape));
        body = quote!(match #reader.variant::<__Shapes>(#node, &[#(#heads),*])? { #(#arms)* });
        let aliases = matchers.aliases.iter().map(|(alias, ty)| language_of(alias, ty));
        hidden.extend(aliases.chain([matcher::inline(&matchers.reader)]));
        language = matchers.language.as_ref();
    }
    hidden.extend(language.map(|language| as_matcher(derive, language)));
    let export = language.map(|language| export::export(&language.export, root));
    let language = language.map(|_| {
        quote!(
            const __LANGUAGE: __tr::Option<__tr::convert::Language> = __tr::Some(__tr::convert::Language::of::<Self>());
        )
    });

    let skipped = derive.variants.iter().flat_map(|variant| &variant.fields).filter(|field| field.is_skipped);
    let defaults = skipped.map(|Field { ty, .. }| parse_quote!(#ty: __tr::convert::Default));
    let (_, arguments, _) = derive.generics.split_for_impl();
    let further = defaults.chain([parse_quote!(#name #arguments: 'static)]).collect();
    let generics = bounded(derive, &quote!(__tr::convert::FromTree), further);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let from_tree = quote! {
        fn from_tree<'__t>(#node: impl __tr::Into<__tr::Node<'__t>>) -> __tr::Result<Self, __tr::convert::FromTreeError> {
            __tr::convert::read(__tr::Into::into(#node))
        }
    };
    let methods = derive.wants_methods.then(|| {
        quote! {
            #[allow(dead_code)]
            impl #parameters #name #arguments #bounds {
                /// The value of a tree, or the subtree that is at fault.
                #vis #from_tree
            }
        }
    });
    quote! {
        #export
        const _: () = {
            use #root::__private as __tr;
            #hidden
            #[automatically_derived]
            impl #parameters __tr::convert::FromTree for #name #arguments #bounds {
                #from_tree
                #language
                fn __read<'__t>(
                    #node: __tr::Node<'__t>,
                    _: __tr::convert::Strings,
                    #reader: &mut __tr::convert::Reader<'__t>,
                ) -> __tr::convert::Read<Self> { #body }
            }
            #methods
        };
    }
}

/// Declares `alias` as a matcher for the trees of `ty`.
fn language_of(alias: &Ident, ty: &Path) -> TokenStream {
    let field = format_ident!("{alias}Field");
    quote! {
        enum #field {}
        impl __tr::convert::FieldType for #field {
            const LANGUAGE: __tr::Option<__tr::convert::Language> = <#ty as __tr::convert::FromTree>::__LANGUAGE;
        }
        type #alias = __tr::convert::LanguageOf<#field>;
    }
}

/// The arm that makes `variant` of its captures. All fields are read before any is found to be deferred.
fn read_variant(derive: &Derive, variant: &Variant, shape: &Shape) -> TokenStream {
    let parts: Vec<_> = shape.parts().into_iter().filter_map(|part| Some((part.field()?, part))).collect();
    let variables: Vec<_> = parts.iter().map(|&(position, _)| variable(position)).collect();
    let captures = parts.iter().map(|&(position, _)| format_ident!("{}", capture_name(position)));
    let reads = parts.iter().map(|&(position, part)| read_field(&variant.fields[position], &variable(position), part));
    let values = variant.fields.iter().enumerate().map(|(position, Field { member, ty, is_skipped, .. })| {
        let variable = variable(position);
        match is_skipped {
            true => quote_spanned!(at(ty.span())=> #member: <#ty as __tr::convert::Default>::default()),
            false => quote!(#member: #variable),
        }
    });
    let captured = variant_path(derive, quote!(__Shapes), variant);
    let made = variant_path(derive, quote!(Self), variant);
    quote! {
        #captured { #(#captures: #variables),* } => {
            #(let #variables = #reads;)*
            #(let __tr::Some(#variables) = #variables else { return __tr::Ok(__tr::None) };)*
            __tr::Ok(__tr::Some(#made { #(#values),* }))
        }
    }
}

/// An expression for the value of `field`, as an `Option` that is `None` while a part of it is deferred.
fn read_field(field: &Field, capture: &Ident, shape: &Shape) -> TokenStream {
    let (node, reader) = (local("node"), local("reader"));
    let Field { ty, with, seen_as, .. } = field;
    let strings = strings(field);
    match (shape, with) {
        (_, Some(module)) => quote!(__tr::Some(#module::from_tree(#capture)?)),
        (Shape::Text(_, scalar), _) => {
            let is_string = *scalar == Scalar::String && seen_as.is_none();
            let pointee = derive::pointee(ty);
            let parsed = if is_string { quote!(__tr::String) } else { quote!(#pointee) };
            let name = derive::spelling(ty);
            quote!(__tr::convert::parse::<#parsed>(#capture, #name, #node)?.map(__tr::Into::into))
        }
        (Shape::Splice(Splice { element, is_optional, .. }), _) => {
            let collect = if *is_optional { quote!(pop) } else { quote!(collect) };
            quote!(#reader.values::<#element>(#capture, #strings)?.map(__tr::convert::#collect))
        }
        _ => quote!(#reader.value::<#ty>(#capture, #strings)?),
    }
}

/// The type as a matcher, whose captures are its value.
fn as_matcher(derive: &Derive, Language { declared, hidden, .. }: &Language) -> TokenStream {
    let name = &derive.name;
    let title = plain(name);
    let hidden = matcher::inline(hidden);
    let methods = derive.wants_methods.then(|| matcher::methods(declared));
    let witness = witness::methods(declared);
    let rule_data = rule_data::declared_matcher(declared);
    quote! {
        #hidden
        #[automatically_derived]
        impl __tr::Matcher for #name {
            type Captures<'t> = Self;
            const __NAME: &'static __tr::str = #title;
            const __MEMOIZES: __tr::bool = <__Language as __tr::Matcher>::__MEMOIZES;
            #[inline]
            fn __program() -> &'static __tr::Program { <__Language as __tr::Matcher>::__program() }
            #[inline]
            fn __test<'t>(__node: __tr::Node<'t>, __cache: &mut __tr::Cache<'t>) -> __tr::Result<__tr::bool, __tr::MatchError> {
                <__Language as __tr::Matcher>::__test(__node, __cache)
            }
            fn __capture<'t>(
                __node: __tr::Node<'t>,
                __cache: &mut __tr::Cache<'t>,
                _: __tr::Option<&__tr::VariantMatch<'_, 't>>,
            ) -> __tr::Result<__tr::Option<Self>, __tr::MatchError> {
                __tr::convert::capture(__node, __cache)
            }
        }
        #methods
        #witness
        #rule_data
    }
}

/// The type's generics, with `bound` on the parameters that its fields convert. A type without any needs no bounds.
fn bounded(derive: &Derive, bound: &TokenStream, further: Vec<WherePredicate>) -> Generics {
    let mut generics = derive.generics.clone();
    if !generics.params.is_empty() {
        let needed = derive::bounded(derive).into_iter().map(|ty| parse_quote!(#ty: #bound));
        generics.make_where_clause().predicates.extend(needed.chain(further));
    }
    generics
}

fn variant_path(derive: &Derive, ty: TokenStream, variant: &Variant) -> TokenStream {
    let name = derive.is_enum.then_some(&variant.name).into_iter();
    quote!(#ty #(::#name)*)
}

/// The fields that are not skipped, with their positions.
fn written(variant: &Variant) -> impl Iterator<Item = (usize, &Field)> {
    variant.fields.iter().enumerate().filter(|(_, field)| !field.is_skipped)
}

fn variable(position: usize) -> Ident {
    local(&capture_name(position))
}

fn strings(field: &Field) -> TokenStream {
    if field.has_symbols { quote!(__tr::convert::Strings::Symbols) } else { quote!(__tr::convert::Strings::Quoted) }
}
