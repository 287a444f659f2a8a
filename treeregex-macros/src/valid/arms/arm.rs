//! What one arm tests and binds.

use proc_macro2::Span;
use quote::format_ident;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Ident, Member, Pat, Path, parse_quote};
use treeregex_automata::support::FieldType;
use treeregex_syntax::{Mode, suggest};

use super::descent::Descent;
use super::questions::Compiled;
use crate::errors::{Errors, error};
use crate::input::{self, ArmPattern, is_variable};
use crate::names::{path_name, plain, split_variant};
use crate::valid::fields::{Field, member_name};
use crate::valid::import::Route;
use crate::valid::inherit::{self, is_language};
use crate::valid::linked::declared;
use crate::valid::matcher::{self, Matcher, Variant};
use crate::valid::rule::matcher_path;
use crate::valid::{lint, reach};

pub struct Arm {
    pub attrs: Vec<Attribute>,
    /// The variable that gets the tree.
    pub whole: Option<Ident>,
    pub whole_language: Option<Route>,
    pub test: Test,
    pub guard: Option<Expr>,
    pub body: Expr,
    /// One for each `descend` in the body, in order. `None` after an error.
    pub descents: Vec<Option<Descent>>,
}

pub enum Test {
    Any,
    /// Without a language: a matcher, none of whose captures are bound.
    Matcher(Path),
    /// Without a language: a Rust pattern over the captures of a matcher, which is inferred from it.
    Captures(Pat),
    Pattern(Box<Extraction>),
}

/// A pattern that the arm matches by its own code.
pub struct Extraction {
    /// `None` after an error, when only the bindings count.
    pub compiled: Option<Compiled>,
    pub bindings: Vec<Binding>,
    /// Whether the analysis has taken its fields to convert and their patterns to hold.
    pub is_total: bool,
    /// The Rust pattern that the arm has, with `_` for each field, for rustc to check and an editor to follow.
    pub mention: Option<Pat>,
}

#[derive(Clone)]
pub struct Binding {
    pub field: Field,
    pub pattern: Pat,
    pub conversion: Conversion,
    pub language: Option<Route>,
}

/// Who converts a field that has a type of its own.
#[derive(Clone)]
pub enum Conversion {
    /// The arm, in whose scope the type is written.
    Inline,
    Declared {
        matcher: Path,
        variant: usize,
    },
}

/// The pattern of an arm, with its names resolved.
pub(super) enum Resolved<'c> {
    Any,
    Inline(Box<Matcher>),
    /// `variant` is `None` for an enum as a whole.
    Declared {
        matcher: &'c Matcher,
        variant: Option<usize>,
        is_whole: bool,
    },
}

pub(super) fn span(pattern: &ArmPattern) -> Span {
    match pattern {
        ArmPattern::Any(span) => *span,
        ArmPattern::Inline(written, _) => written.literal.span(),
        ArmPattern::Declared(pattern) => pattern.span(),
    }
}

impl Arm {
    pub(super) fn new(declared: input::Arm, test: Test) -> Self {
        let input::Arm { mut attrs, whole, guard, body, .. } = declared;
        attrs.retain(|attr| !is_language(attr) && !attr.path().is_ident("doc"));
        Arm { attrs, whole, whole_language: None, test, guard, body, descents: Vec::new() }
    }
}

/// The pattern of the arm, if that is a string. `outer` are the attributes of the call.
pub(super) fn inline(arm: &input::Arm, mode: Mode, outer: &[Attribute], errors: &mut Errors) -> Option<Matcher> {
    if let Some(cfg) = arm.attrs.iter().find(|attr| attr.path().is_ident("cfg")) {
        errors.add(cfg, "an arm cannot have a `cfg`", "write a guard, as in `if cfg!(…)`");
    }
    let ArmPattern::Inline(written, fields) = &arm.pattern else { return None };
    let mode = inherit::mode(&arm.attrs, errors).unwrap_or(mode);
    let mut inline = matcher::inline(format_ident!("__Arm"), written.clone(), fields.clone(), mode, errors);
    if inline.variants[0].pattern.references.iter().any(|reference| reference.name == "Self") {
        errors.add(&written.literal, "an arm cannot refer to itself", "declare the pattern with `treeregex!`");
        inline.variants[0].broken = true;
        inline.variants[0].pattern.references.clear();
    }
    let attrs = [outer, &arm.attrs].concat();
    lint::patterns(&inline, &attrs, errors);
    if inline.references().is_empty() && !inline.variants[0].broken {
        reach::check(&inline, &attrs, &[], errors);
    }
    Some(inline)
}

/// A variable for each capture that has a name.
pub(super) fn inline_bindings(variant: &Variant) -> Vec<Binding> {
    let binding = |field: &Field| {
        let member = &field.member;
        Binding { field: field.clone(), pattern: parse_quote!(#member), conversion: Conversion::Inline, language: None }
    };
    variant.fields.iter().filter(|field| field.capture.name.is_some()).map(binding).collect()
}

/// The test of an arm that names a matcher, in a match with no language.
pub(super) fn untyped_test(pattern: &Pat) -> syn::Result<Test> {
    let path = matcher_path(pattern)?;
    let is_whole = matches!(pattern, Pat::Ident(_) | Pat::Path(_)) && split_variant(&path).1.is_none();
    Ok(match pattern {
        _ if is_whole => Test::Matcher(path),
        Pat::Path(_) => Test::Captures(parse_quote!(#path { .. })),
        _ => Test::Captures(pattern.clone()),
    })
}

/// The matcher that `path` names, which has been imported.
pub(super) fn language<'c>(path: &Path, call: &'c [Matcher]) -> syn::Result<&'c Matcher> {
    declared(call, &path_name(path)).ok_or_else(|| unsettled(path, &path_name(path)))
}

pub(super) fn unsettled(place: &Path, name: &str) -> syn::Error {
    let message = format!("`{name}` has an error, or a variant with a `cfg`, so its trees are not known");
    error(place, message, "mend that, or match without a language")
}

/// What a Rust pattern tests and binds, in a match with a language, and its mention.
pub(super) fn resolve<'c>(
    pattern: &Pat,
    call: &'c [Matcher],
) -> syn::Result<(Resolved<'c>, Vec<Binding>, Option<Pat>)> {
    let written = matcher_path(pattern)?;
    let (path, name) = split_variant(&written);
    let matcher = language(&path, call)?;
    let is_bare = matches!(pattern, Pat::Ident(_) | Pat::Path(_));
    let names: Vec<_> = matcher.variants.iter().flat_map(|variant| &variant.name).map(plain).collect();
    let variant = match &name {
        None if is_bare => {
            return Ok((Resolved::Declared { matcher, variant: None, is_whole: true }, Vec::new(), None));
        }
        None if matcher.is_enum => {
            let hint = format!("name a variant, as in `{}::{}`", path_name(&path), names[0]);
            return Err(error(&path, "an enum has no fields", hint));
        }
        None => 0,
        Some(name) => names.iter().position(|known| *known == plain(name)).ok_or_else(|| {
            let hint = suggest(&plain(name), names.iter().map(String::as_str), "variants");
            error(name, format!("`{}` has no variant `{name}`", path_name(&path)), hint)
        })?,
    };
    let fields = &matcher.variants[variant].fields;
    let mut mention = if is_bare { parse_quote!(#written { .. }) } else { pattern.clone() };
    let mut bindings = Vec::new();
    for (member, pattern) in take_fields(&mut mention, fields.len()) {
        // A derived type has fields that are no captures, so rustc would take this for a test that is never made.
        if fields.is_empty() && !matches!(pattern, Pat::Wild(_)) {
            let hint = "write `_`, or a pattern that captures, as in `code \"(Neg %x)\"`";
            return Err(error(pattern, format!("`{}` has no captures to test or bind", path_name(&written)), hint));
        }
        // For a field that is not there, rustc reports the mention.
        let field = fields.iter().find(|field| member_name(&field.member) == member_name(&member));
        let conversion = Conversion::Declared { matcher: path.clone(), variant };
        let field = field.filter(|_| !matches!(pattern, Pat::Wild(_))).cloned();
        bindings.extend(field.map(|field| Binding { field, pattern, conversion, language: None }));
    }
    Ok((Resolved::Declared { matcher, variant: Some(variant), is_whole: name.is_none() }, bindings, Some(mention)))
}

/// Takes the pattern of each field out, and leaves `_`. The variant has `count` fields.
fn take_fields(pattern: &mut Pat, count: usize) -> Vec<(Member, Pat)> {
    let take = |pattern: &mut Pat| std::mem::replace(pattern, parse_quote!(_));
    match pattern {
        Pat::Struct(named) => {
            let fields = named.fields.iter_mut().map(|field| {
                field.colon_token.get_or_insert_default();
                (field.member.clone(), take(&mut field.pat))
            });
            fields.collect()
        }
        Pat::TupleStruct(tuple) => {
            let written = tuple.elems.len();
            let rest = tuple.elems.iter().position(|element| matches!(element, Pat::Rest(_)));
            let index =
                |at: usize| if rest.is_some_and(|rest| rest < at) { (at + count).saturating_sub(written) } else { at };
            let elements = tuple.elems.iter_mut().enumerate().filter(|&(at, _)| Some(at) != rest);
            elements.map(|(at, element)| (index(at).into(), take(element))).collect()
        }
        _ => Vec::new(),
    }
}

impl Binding {
    pub(super) fn may_not_convert(&self) -> bool {
        self.field.assumed_type() != FieldType::Unchanged
    }

    /// Whether its pattern takes every value.
    pub(super) fn is_irrefutable(&self) -> bool {
        let is_inline = matches!(self.conversion, Conversion::Inline);
        is_inline || matches!(&self.pattern, Pat::Ident(name) if name.subpat.is_none() && is_variable(&name.ident))
    }
}
