//! Structs and enums, and the patterns that stand inside other items.
//!
//! A pattern with an error still gives a type with fields, so that the code which uses it raises no errors of its own.

use std::collections::{HashMap, HashSet};

use quote::format_ident;
use syn::{Attribute, Ident, LitStr, Path, Visibility};
use treeregex_automata::support::CaptureInfo;
use treeregex_syntax::form::TreePattern;
use treeregex_syntax::{Capture, CaptureType, Count, Mode, Notation, Pattern, left_recursion};

use super::fields::{self, Field, Shape, Unnamed, member_name};
use super::inherit::{self, is_language};
use crate::errors::{Errors, error, in_literal};
use crate::input::{self, DefinitionId, Head, Import, Inherited, Written};
use crate::names::plain;

pub struct Matcher {
    pub head: Head,
    /// What errors call it.
    pub title: String,
    pub is_enum: bool,
    pub variants: Vec<Variant>,
    pub origin: Origin,
}

/// Where a matcher is written.
pub enum Origin {
    /// Inside a rule, query or arm.
    Inline,
    /// As an item of this call. Other calls are handed `sources` and `mode`.
    Declared { id: DefinitionId, sources: Vec<Inherited>, mode: Mode },
    /// As an item of another call. `paths` are what this call names it by, if it does.
    Imported { definition: input::Definition, paths: Vec<Path> },
}

pub struct Variant {
    pub attrs: Vec<Attribute>,
    pub name: Option<Ident>,
    /// The words of its `#[expected]`.
    pub description: Option<String>,
    pub literal: LitStr,
    pub pattern: Pattern,
    pub shape: Shape,
    pub fields: Vec<Field>,
    /// Whether it has an error, so that it gets its fields and no code.
    pub broken: bool,
}

impl Variant {
    /// Its captures for an analysis, with the types that the names of their fields' types suggest.
    pub fn captures(&self) -> Vec<CaptureInfo> {
        let mut captures = CaptureInfo::of(&self.pattern);
        for field in &self.fields {
            captures[field.slot].field = Some(member_name(&field.member).into());
            captures[field.slot].field_type = field.assumed_type();
        }
        captures
    }
}

impl Matcher {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// Whether it has variants, no error, and the same variants in every configuration.
    pub(super) fn is_settled(&self) -> bool {
        let is_cfg = |attr: &Attribute| attr.path().is_ident("cfg");
        let is_sound = |variant: &Variant| !variant.broken && !variant.attrs.iter().any(is_cfg);
        !self.variants.is_empty() && self.variants.iter().all(is_sound) && !self.head.attrs.iter().any(is_cfg)
    }

    /// The other matchers that its patterns refer to, each once, with the first pattern that does.
    pub fn references(&self) -> Vec<(&str, &LitStr)> {
        let mut found = Vec::new();
        for variant in &self.variants {
            for name in variant.pattern.references.iter().map(|reference| reference.name.as_str()) {
                if name != self.title && found.iter().all(|&(known, _)| known != name) {
                    found.push((name, &variant.literal));
                }
            }
        }
        found
    }

    pub fn id(&self) -> DefinitionId {
        match &self.origin {
            Origin::Declared { id, .. } => *id,
            Origin::Imported { definition, .. } => definition.id,
            Origin::Inline => unreachable!("nothing refers to an inline pattern"),
        }
    }

    /// What its own call names it. The title of an imported matcher is its id, so that it hides no other.
    pub fn name(&self) -> &str {
        if let Origin::Imported { definition, .. } = &self.origin { &definition.name } else { &self.title }
    }

    /// Whether it has a pattern of the `sexp` dialect.
    pub(super) fn is_sexp(&self) -> bool {
        self.variants.iter().any(|variant| variant.pattern.mode == Mode::Sexp)
    }

    pub fn borrows(&self) -> bool {
        self.fields().any(|field| field.borrows)
    }
}

pub(super) fn all(declared: &[input::Matcher], imports: &[Import], errors: &mut Errors) -> Vec<Matcher> {
    let mut matchers = Vec::new();
    for (index, matcher) in declared.iter().enumerate() {
        let title = plain(&matcher.head.name);
        let mut head = matcher.head.clone();
        head.attrs.retain(|attr| !is_language(attr));
        let (variants, mode) = inherit::variants(index, declared, imports, errors);
        let origin = Origin::Declared { id: DefinitionId::new(&head.name, &variants), sources: variants.clone(), mode };
        if variants.is_empty() && matcher.base.is_none() {
            errors.add(&head.name, "an enum with no variants matches nothing", "add one, as in `Num = r\"(%\\d+%)\"`");
        }
        let variants = variants.into_iter().map(|mut inherited| {
            inherited.renamed.insert("Self".into(), title.clone());
            declared_variant(inherited, errors)
        });
        matchers.push(Matcher { variants: variants.collect(), head, title, is_enum: matcher.is_enum, origin });
    }
    check_recursion(&mut matchers, errors);
    check_nesting(&mut matchers, errors);
    matchers
}

/// A variant of a language. Its own call and those that import it must read it alike.
pub(super) fn declared_variant(inherited: Inherited, errors: &mut Errors) -> Variant {
    let mut variant = variant(inherited, Unnamed::Dropped, errors);
    // A rule takes no comment, so a language that had one could not be proven to lose a variant.
    if variant.pattern.mode == Mode::Sexp && matches!(variant.pattern.tree, TreePattern::Items(..)) {
        variant.pattern.tree.refuse_comments();
    }
    variant
}

/// The pattern that stands in the rule at `index`.
pub(super) fn of_rule(
    pattern: Written,
    fields: input::Fields,
    mode: Mode,
    index: usize,
    errors: &mut Errors,
) -> Matcher {
    let mut matcher = inline(format_ident!("__Rule{index}"), pattern, fields, mode, errors);
    // A pass comes to comments too.
    if mode == Mode::Sexp {
        matcher.variants[0].pattern.tree.refuse_comments();
    }
    matcher
}

/// A pattern that stands in a rule or query, as a private struct of this name.
pub(super) fn inline(name: Ident, pattern: Written, fields: input::Fields, mode: Mode, errors: &mut Errors) -> Matcher {
    let title = pattern.literal.value();
    let declared = input::Variant { description: None, attrs: Vec::new(), name: None, fields, pattern };
    let only = variant(Inherited { variant: declared, mode, renamed: HashMap::new() }, Unnamed::Kept, errors);
    let head = Head { attrs: Vec::new(), vis: Visibility::Inherited, name };
    Matcher { head, title, is_enum: false, variants: vec![only], origin: Origin::Inline }
}

fn variant(Inherited { variant, mode, renamed }: Inherited, unnamed: Unnamed, errors: &mut Errors) -> Variant {
    let input::Variant { description, mut attrs, name, fields, pattern: Written { notation, literal } } = variant;
    attrs.retain(|attr| !is_language(attr));
    let parsed = errors.keep(Pattern::parse(&literal.value(), notation, mode, &renamed).map_err(in_literal(&literal)));
    let is_parsed = parsed.is_some();
    let pattern = parsed.unwrap_or_else(|| guess(literal.value(), notation.in_mode(mode)));
    let (shape, fields, faults) = fields::fields(&fields, &pattern, &literal, unnamed);
    let broken = !is_parsed || !faults.is_empty();
    // Faults against captures that are only guessed would mislead.
    if is_parsed {
        for fault in faults {
            errors.keep::<()>(Err(fault));
        }
    }
    Variant { attrs, name, description, literal, pattern, shape, fields, broken }
}

/// Stands in for a refused pattern, with the names that it seems to have.
fn guess(source: String, notation: Notation) -> Pattern {
    let mut captures = Vec::<Capture>::new();
    let marks: &[_] = match notation {
        Notation::Tree => &[("@", CaptureType::Tree), ("(?<", CaptureType::Text), ("(?P<", CaptureType::Text)],
        Notation::Code => &[("%", CaptureType::Tree), ("%*", CaptureType::Slice)],
        Notation::Sexp => &[("%", CaptureType::Tree), ("%*", CaptureType::Tree)],
    };
    for &(mark, holds) in marks {
        for after in source.split(mark).skip(1) {
            let name = after.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().map(String::from);
            let is_name = after.starts_with(|c: char| c.is_ascii_alphabetic());
            if is_name && captures.iter().all(|capture| capture.name != name) {
                let count = if (notation, mark) == (Notation::Sexp, "%*") { Count::List } else { Count::One };
                captures.push(Capture { name, holds, count, repeated: false, span: 0..0 });
            }
        }
    }
    Pattern { source, notation, captures, ..Pattern::bare(TreePattern::Either(Vec::new())) }
}

/// Refuses left recursion: a reference that can come back to its matcher at the same tree.
fn check_recursion(matchers: &mut [Matcher], errors: &mut Errors) {
    let definition = |name: &str| {
        let variants = matchers.iter().filter(|matcher| matcher.title == name).flat_map(|matcher| &matcher.variants);
        variants.map(|variant| &variant.pattern).collect()
    };
    let mut faults = Vec::new();
    for matcher in &*matchers {
        let patterns = matcher.variants.iter().map(|variant| &variant.pattern);
        faults.extend(patterns.map(|pattern| left_recursion(&matcher.title, pattern, definition)));
    }
    for (variant, fault) in matchers.iter_mut().flat_map(|matcher| &mut matcher.variants).zip(faults) {
        if let Some(fault) = fault {
            errors.keep::<()>(Err(in_literal(&variant.literal)(fault)));
            variant.broken = true;
        }
    }
}

/// Checks the fields whose types are matchers of the same call. One with an error goes back to its capture's own type.
fn check_nesting(matchers: &mut [Matcher], errors: &mut Errors) {
    let mut faults = Vec::new();
    for (owner, matcher) in matchers.iter().enumerate() {
        faults.extend(matcher.fields().map(|field| check_nested_field(field, owner, matchers)));
    }
    let variants = matchers.iter_mut().flat_map(|matcher| &mut matcher.variants);
    for (field, fault) in variants.flat_map(|variant| &mut variant.fields).zip(faults) {
        if errors.keep(fault).is_none() {
            field.reset();
        }
    }
}

/// `owner` is the index of the matcher that has the field.
fn check_nested_field(field: &Field, owner: usize, matchers: &[Matcher]) -> syn::Result<()> {
    let nested = |field: &Field| {
        let name = field.nested_name()?;
        matchers.iter().position(|matcher| matcher.title == name)
    };
    let is_self = field.nested_name().is_some_and(|name| name == "Self");
    let Some(target) = (if is_self { Some(owner) } else { nested(field) }) else { return Ok(()) };

    // A depth-first search for the matchers that the conversion goes through.
    let mut pending = vec![target];
    let mut seen = HashSet::from([target]);
    while let Some(next) = pending.pop() {
        pending.extend(matchers[next].fields().filter_map(nested).filter(|&inner| seen.insert(inner)));
    }
    if seen.contains(&owner) {
        let hint = "leave the field out, so that it stays a `Node`, and match that when you need it";
        return Err(error(&field.target, format!("`{}` would be converted into itself", matchers[owner].title), hint));
    }
    if matchers[target].borrows() && !field.borrows {
        let name = &matchers[target].title;
        return Err(error(&field.target, format!("`{name}` borrows from the tree"), format!("write `{name}<'_>`")));
    }
    Ok(())
}
