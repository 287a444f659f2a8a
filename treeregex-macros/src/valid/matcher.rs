//! Structs and enums.

use std::collections::{HashMap, HashSet};

use quote::format_ident;
use syn::{Attribute, Ident, LitStr, Visibility};
use treeregex_automata::support::CaptureInfo;
use treeregex_syntax::form::TreePattern;
use treeregex_syntax::{Capture, CaptureType, Count, Mode, Notation, Pattern, left_recursion};

use super::fields::{self, Field, Shape, Unnamed, member_name};
use super::inherit::{self, Inherited, is_language};
use crate::errors::{Errors, in_literal};
use crate::input::{self, Head, Written};
use crate::names::plain;

pub struct Matcher {
    pub head: Head,
    /// What errors call it.
    pub title: String,
    pub is_enum: bool,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub attrs: Vec<Attribute>,
    pub name: Option<Ident>,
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

    pub fn borrows(&self) -> bool {
        self.fields().any(|field| field.borrows)
    }
}

pub(super) fn all(declared: &[input::Matcher], errors: &mut Errors) -> Vec<Matcher> {
    let mut matchers = Vec::new();
    for (index, matcher) in declared.iter().enumerate() {
        let (mut head, title) = (matcher.head.clone(), plain(&matcher.head.name));
        head.attrs.retain(|attr| !is_language(attr));
        let (variants, _) = inherit::variants(matcher, &declared[..index], errors);
        if variants.is_empty() && matcher.base.is_none() {
            errors.add(&head.name, "an enum with no variants matches nothing", "add one, as in `Num = r\"(%\\d+%)\"`");
        }
        let variants = variants.into_iter().map(|mut own| {
            own.renamed.insert("Self".into(), title.clone());
            variant(own, Unnamed::Dropped, errors)
        });
        matchers.push(Matcher { variants: variants.collect(), head, title, is_enum: matcher.is_enum });
    }
    check_recursion(&mut matchers, errors);
    check_nesting(&mut matchers, errors);
    matchers
}

/// The pattern that stands in the rule at `index`, as a matcher of one variant.
pub(super) fn of_rule(
    pattern: Written,
    fields: input::Fields,
    mode: Mode,
    index: usize,
    errors: &mut Errors,
) -> Matcher {
    let title = pattern.literal.value();
    let declared = input::Variant { attrs: Vec::new(), name: None, fields, pattern };
    let only = variant(Inherited { variant: declared, mode, renamed: HashMap::new() }, Unnamed::Kept, errors);
    let head = Head { attrs: Vec::new(), vis: Visibility::Inherited, name: format_ident!("__Rule{index}") };
    Matcher { head, title, is_enum: false, variants: vec![only] }
}

pub(super) fn variant(
    Inherited { variant, mode, renamed }: Inherited,
    unnamed: Unnamed,
    errors: &mut Errors,
) -> Variant {
    let input::Variant { mut attrs, name, fields, pattern: Written { notation, literal } } = variant;
    attrs.retain(|attr| !is_language(attr));
    let parsed = errors.keep(Pattern::parse(&literal.value(), notation, mode, &renamed).map_err(in_literal(&literal)));
    let is_parsed = parsed.is_some();
    let pattern = parsed.unwrap_or_else(|| guess(literal.value(), notation));
    let (shape, fields, faults) = fields::fields(&fields, &pattern, &literal, unnamed);
    let broken = !is_parsed || !faults.is_empty();
    for fault in faults.into_iter().filter(|_| is_parsed) {
        errors.keep::<()>(Err(fault));
    }
    Variant { attrs, name, literal, pattern, shape, fields, broken }
}

/// Stands in for a refused pattern, with the names that it seems to have.
fn guess(source: String, notation: Notation) -> Pattern {
    let mut captures = Vec::<Capture>::new();
    let marks: &[_] = match notation {
        Notation::Tree => &[("@", CaptureType::Tree), ("(?<", CaptureType::Text), ("(?P<", CaptureType::Text)],
        Notation::Code => &[("%", CaptureType::Tree), ("%*", CaptureType::Slice)],
    };
    for &(mark, holds) in marks {
        for after in source.split(mark).skip(1) {
            let name = after.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().map(String::from);
            let is_name = after.starts_with(|c: char| c.is_ascii_alphabetic());
            if is_name && captures.iter().all(|capture| capture.name != name) {
                captures.push(Capture { name, holds, count: Count::One, repeated: false, span: 0..0 });
            }
        }
    }
    Pattern { source, notation, captures, ..Pattern::bare(TreePattern::Either(Vec::new())) }
}

fn check_recursion(matchers: &mut [Matcher], errors: &mut Errors) {
    let definition = |name: &str| {
        let variants = matchers.iter().filter(|matcher| matcher.title == name).flat_map(|matcher| &matcher.variants);
        variants.map(|variant| &variant.pattern).collect()
    };
    let mut faults = Vec::new();
    for matcher in &*matchers {
        for variant in &matcher.variants {
            let fault = left_recursion(&matcher.title, &variant.pattern, definition);
            faults.push(errors.keep(fault.map(in_literal(&variant.literal)).map_or(Ok(()), Err)).is_none());
        }
    }
    for (variant, is_faulty) in matchers.iter_mut().flat_map(|matcher| &mut matcher.variants).zip(faults) {
        variant.broken |= is_faulty;
    }
}

/// Checks the fields whose types are matchers of the same call.
fn check_nesting(matchers: &mut [Matcher], errors: &mut Errors) {
    let nested =
        |field: &Field| matchers.iter().position(|matcher| field.nested_name().as_ref() == Some(&matcher.title));
    let mut faulty = Vec::new();
    for (index, matcher) in matchers.iter().enumerate() {
        for (number, field) in matcher.fields().enumerate() {
            let first =
                if field.nested_name().is_some_and(|name| name == "Self") { Some(index) } else { nested(field) };
            let Some(first) = first else { continue };
            let (mut pending, mut seen) = (vec![first], HashSet::from([first]));
            while let Some(next) = pending.pop() {
                pending.extend(matchers[next].fields().filter_map(nested).filter(|&inner| seen.insert(inner)));
            }
            let (own, inner) = (&matcher.title, &matchers[first].title);
            if seen.contains(&index) {
                let hint = "leave the field out, so that it stays a `Node`, and match that when you need it";
                errors.add(&field.target, format!("`{own}` would be converted into itself"), hint);
            } else if matchers[first].borrows() && !field.borrows {
                errors.add(&field.target, format!("`{inner}` borrows from the tree"), format!("write `{inner}<'_>`"));
            } else {
                continue;
            }
            faulty.push((index, number));
        }
    }
    for (index, number) in faulty {
        matchers[index]
            .variants
            .iter_mut()
            .flat_map(|variant| &mut variant.fields)
            .nth(number)
            .into_iter()
            .for_each(Field::reset);
    }
}
