//! Warnings. On stable Rust a macro can raise one only by using a `#[deprecated]` item.
//!
//! A new kind needs a [`Lint`], a call of `Errors::warn`, and a row in `docs/warnings.md`.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Meta, Token, parse_quote};
use treeregex_syntax::suggest;

/// The first segment of a lint's path, as `clippy` is for its lints.
const TOOL: &str = "treeregex";

/// A kind of warning, which `#[allow(treeregex::name)]` turns off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lint {
    name: &'static str,
}

impl Lint {
    pub const ASCII_REGEX: Lint = Lint { name: "ascii_regex" };
    pub const DEAD_ARM: Lint = Lint { name: "dead_arm" };
    pub const DEAD_RULE: Lint = Lint { name: "dead_rule" };
    pub const DEAD_TEMPLATE: Lint = Lint { name: "dead_template" };
    pub const SHADOWED_CAPTURE: Lint = Lint { name: "shadowed_capture" };
    pub const UNFILLED_TEMPLATE: Lint = Lint { name: "unfilled_template" };
    pub const UNLIKE_REGEX: Lint = Lint { name: "unlike_regex" };
    pub const UNREAD_EXPRESSION: Lint = Lint { name: "unread_expression" };

    const ALL: &[Lint] = &[
        Lint::ASCII_REGEX,
        Lint::DEAD_ARM,
        Lint::DEAD_RULE,
        Lint::DEAD_TEMPLATE,
        Lint::SHADOWED_CAPTURE,
        Lint::UNFILLED_TEMPLATE,
        Lint::UNLIKE_REGEX,
        Lint::UNREAD_EXPRESSION,
    ];
}

pub struct Warning {
    lint: Lint,
    span: Span,
    text: String,
}

impl Warning {
    pub fn new(lint: Lint, span: Span, message: impl Display, hint: impl Display) -> Self {
        Warning { lint, span, text: format!("{message}\nhelp: {hint}") }
    }
}

/// The warnings of one call, each with the attributes that are in force where it stands.
#[derive(Default)]
pub struct Warnings(Vec<(Warning, Vec<Attribute>)>);

impl Warnings {
    /// `attrs` go from the outermost to the innermost.
    pub fn add<'a>(&mut self, warning: Warning, attrs: impl IntoIterator<Item = &'a Attribute>) {
        // A derived enum repeats the variants of its base, and it is the base's attributes that count.
        let is_repeated = |(old, _): &(Warning, _)| old.text == warning.text && is_same_place(old.span, warning.span);
        if !self.0.iter().any(is_repeated) {
            self.0.push((warning, attrs.into_iter().filter(|attr| is_scoping(attr)).cloned().collect()));
        }
    }
}

impl ToTokens for Warnings {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        for (Warning { lint, span, text }, attrs) in &self.0 {
            let mut attrs = attrs.clone();
            if take_allowed(&mut attrs).iter().any(|allowed| allowed == lint.name) {
                continue;
            }
            let name = Ident::new(lint.name, *span);
            let allow = format!("`#[allow({TOOL}::{name})]` on an item of `treeregex!` turns this off");
            let note = format!("\n{text}\nnote: {allow}; elsewhere, `#[allow(deprecated)]` does");
            tokens.extend(quote! {
                #(#attrs)*
                const _: () = {
                    #[deprecated(note = #note)]
                    #[allow(non_upper_case_globals)]
                    const #name: () = ();
                    #name
                };
            });
        }
    }
}

pub fn is_same_place(a: Span, b: Span) -> bool {
    format!("{a:?}") == format!("{b:?}")
}

/// Whether the attribute holds for all code that is generated for its item.
pub fn is_scoping(attr: &Attribute) -> bool {
    ["cfg", "allow", "warn", "deny"].iter().any(|name| attr.path().is_ident(name))
}

/// Takes the lints of this crate out of `attrs`, because the compiler would refuse them.
pub fn remove_lints(attrs: &mut Vec<Attribute>) -> syn::Result<()> {
    let known = || Lint::ALL.iter().map(|lint| lint.name);
    let Some(unknown) = take_allowed(attrs).into_iter().find(|name| known().all(|lint| name != lint)) else {
        return Ok(());
    };
    let hint = suggest(&unknown.to_string(), known(), "warnings");
    Err(syn::Error::new(unknown.span(), format!("there is no warning `{unknown}`\nhelp: {hint}")))
}

/// Removes each `treeregex::name` from the `#[allow(…)]`s, and gives the names.
fn take_allowed(attrs: &mut Vec<Attribute>) -> Vec<Ident> {
    let mut names = Vec::new();
    attrs.retain_mut(|attr| {
        let entries = attr.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).unwrap_or_default();
        if !attr.path().is_ident("allow") || entries.iter().all(|entry| lint_name(entry).is_none()) {
            return true;
        }
        names.extend(entries.iter().filter_map(lint_name).cloned());
        let others: Vec<_> = entries.iter().filter(|entry| lint_name(entry).is_none()).collect();
        *attr = parse_quote!(#[allow(#(#others),*)]);
        // The compiler warns of an `allow` that lists nothing, or only a reason.
        others.iter().any(|entry| matches!(entry, Meta::Path(_)))
    });
    names
}

fn lint_name(entry: &Meta) -> Option<&Ident> {
    match entry.require_path_only().ok()?.segments.iter().collect::<Vec<_>>()[..] {
        [tool, name] if tool.ident == TOOL => Some(&name.ident),
        _ => None,
    }
}
