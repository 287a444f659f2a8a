//! The macros as ordinary functions, which tests can call.

use proc_macro2::TokenStream;
use quote::quote;
use treeregex_syntax::Mode;
use treeregex_syntax::template::Expressions;

use crate::call::{Call, Macro, split_crate};
use crate::errors::Errors;
use crate::input::derive::Derive;
use crate::{emit, input, valid};

pub fn items(input: TokenStream) -> TokenStream {
    run(&Call::new(Macro::Items, input))
}

pub fn match_tree(input: TokenStream) -> TokenStream {
    run(&Call::new(Macro::Match, input))
}

pub fn resume(input: TokenStream) -> TokenStream {
    match syn::parse2::<Call>(input) {
        Ok(call) => call.fetch(&call.pending).unwrap_or_else(|| run(&call)),
        Err(error) => error.into_compile_error(),
    }
}

/// The expansion of the call, or else the code that fetches what it still needs.
fn run(call: &Call) -> TokenStream {
    let imports = match call.imports() {
        Ok(imports) => imports,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Errors::default();
    let tokens = call.tokens.clone();
    let code = match call.kind {
        Macro::Items => {
            let mut items = input::items(tokens, &mut errors);
            items.extend(imports.into_iter().map(input::Item::Import));
            let items = valid::items(items, &mut errors);
            let items = items.iter().map(|item| emit::item(item, &call.root));
            quote!(#errors #(#items)*)
        }
        Macro::Tree | Macro::TryTree => {
            let value = tree_value(call, &imports, &mut errors);
            block(&call.root, &errors, value)
        }
        Macro::Match => {
            let checked =
                errors.keep(syn::parse2(tokens)).and_then(|arms| valid::arms::check(arms, &imports, &mut errors));
            let value = checked.as_ref().map_or_else(|| quote!(__tr::after_error()), emit::match_tree);
            block(&call.root, &errors, Some(value))
        }
    };
    call.fetch(&errors.wanted).unwrap_or(code)
}

pub fn tree(input: TokenStream) -> TokenStream {
    run(&Call::new(Macro::Tree, input))
}

pub fn try_tree(input: TokenStream) -> TokenStream {
    run(&Call::new(Macro::TryTree, input))
}

fn tree_value(call: &Call, imports: &[input::Import], errors: &mut Errors) -> Option<TokenStream> {
    let input::Tree { attrs, language, template } = errors.keep(syn::parse2(call.tokens.clone()))?;
    let expressions = if language.is_some() { Expressions::All } else { Expressions::ExceptText };
    // Only S-expressions can have a language, so a template with one is read as such.
    let mode =
        valid::template_mode(&attrs, errors).unwrap_or(if language.is_some() { Mode::Sexp } else { Mode::Exact });
    let mut free = errors.keep(valid::free_template(&template, mode, expressions))?;
    let Some(language) = language else {
        if call.kind == Macro::TryTree {
            let hint = "name one, as in `try_tree!(Expr: \"…\")`, or use `tree!`, which cannot fail without one";
            errors.add(&template.literal, "`try_tree!` needs a language to check the tree against", hint);
            return None;
        }
        valid::warn_of_unread_expressions(&free.form, &template.literal, errors);
        return Some(emit::free_template(&free));
    };
    free.form.make_one_tree();
    let typed = valid::typed_template::typed_template(&language, &free.form, &template.literal, imports, errors)?;
    let checked = emit::typed_template(&free, &typed);
    Some(if call.kind == Macro::TryTree { checked } else { quote!(__tr::expect_in_language(#checked)) })
}

pub fn to_tree(input: TokenStream) -> TokenStream {
    derive(input, |derive, errors| emit::derive::to_tree(derive, valid::derive::shapes(derive, errors).as_deref()))
}

pub fn from_tree(input: TokenStream) -> TokenStream {
    derive(input, |derive, errors| {
        let shapes = valid::derive::shapes(derive, errors).filter(|shapes| !shapes.is_empty());
        let matchers = shapes.as_ref().and_then(|shapes| valid::derive::matchers(derive, shapes, errors));
        emit::derive::from_tree(derive, shapes.as_deref().zip(matchers.as_ref()))
    })
}

fn derive(input: TokenStream, expand: impl Fn(&Derive, &mut Errors) -> TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let code = errors.keep(syn::parse2(input)).map(|input| expand(&Derive::new(input, &mut errors), &mut errors));
    quote!(#errors #code)
}

pub fn replace_all(input: TokenStream) -> TokenStream {
    expression(input, |tokens, errors| {
        let input::ReplaceAll { subject, rule } = errors.keep(syn::parse2(tokens))?;
        Some(emit::replace_all(&subject, &valid::lone_rule(rule, errors)?))
    })
}

fn expression(input: TokenStream, expand: impl Fn(TokenStream, &mut Errors) -> Option<TokenStream>) -> TokenStream {
    let (root, tokens) = split_crate(input);
    let mut errors = Errors::default();
    let value = expand(tokens, &mut errors);
    block(&root, &errors, value)
}

fn block(root: &TokenStream, errors: &Errors, value: Option<TokenStream>) -> TokenStream {
    quote!({ use #root::__private as __tr; #errors #value })
}
