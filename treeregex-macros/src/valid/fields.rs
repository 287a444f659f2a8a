//! The fields of a pattern: those that are listed, checked against the captures, and the rest.

use proc_macro2::Span;
use quote::{ToTokens, format_ident};
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, GenericArgument, Ident, Lifetime, LitStr, Member, PathArguments, PathSegment, Type, TypePath, Visibility,
};
use treeregex_automata::support::{FieldType, IntegerType};
use treeregex_syntax::{Capture, CaptureType, Count, Pattern, caret, suggest};

use crate::errors::error;
use crate::input::{Fields, Listed};
use crate::names::{identifier, plain};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Unit,
    Tuple,
    Named,
}

/// What becomes of captures without names when others have them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unnamed {
    Dropped,
    /// In a rule, whose template can refer to them.
    Kept,
}

/// A type whose conversion, printing and comparisons the analyses know.
pub enum StandardType {
    String,
    Tree,
    Node,
    Integer(Ident, IntegerType),
}

pub struct Field {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub member: Member,
    pub slot: usize,
    pub capture: Capture,
    /// The listed type, with the matcher's lifetime put in.
    pub ty: Option<Type>,
    /// What each value is converted to: the listed type without its `Option` or `Vec`.
    pub target: Option<Type>,
    pub borrows: bool,
}

impl Field {
    /// The name of the type that a tree is converted to, unless that is a path.
    pub(super) fn nested_name(&self) -> Option<String> {
        match self.target.as_ref().filter(|_| self.capture.holds == CaptureType::Tree).map(bare)? {
            Type::Path(ty) if ty.path.segments.len() == 1 => Some(plain(&ty.path.segments[0].ident)),
            _ => None,
        }
    }

    /// The type that it is converted to, if its name is that of one which analyses know.
    pub(super) fn standard_type(&self) -> Option<StandardType> {
        let Type::Path(TypePath { qself: None, path, .. }) = bare(self.target.as_ref()?) else { return None };
        let name = &path.segments.last()?.ident;
        match (self.capture.holds, name.to_string().as_str()) {
            (CaptureType::Text, "String") => Some(StandardType::String),
            (CaptureType::Text, _) => {
                IntegerType::named(&path.get_ident()?.to_string()).map(|ty| StandardType::Integer(name.clone(), ty))
            }
            (CaptureType::Tree, "Tree") => Some(StandardType::Tree),
            (CaptureType::Tree, "Node") => Some(StandardType::Node),
            _ => None,
        }
    }

    /// The type that it is converted to, unless rustc allows only types that leave the capture as it is.
    pub fn converted_to(&self) -> Option<&Type> {
        self.target.as_ref().filter(|_| matches!(self.capture.holds, CaptureType::Text | CaptureType::Tree))
    }

    /// What its conversion does, to go by the name of its type.
    pub(super) fn assumed_type(&self) -> FieldType {
        match self.standard_type() {
            Some(StandardType::Integer(_, ty)) => FieldType::Integer(ty),
            None if self.converted_to().is_some() => FieldType::Opaque,
            _ => FieldType::Unchanged,
        }
    }

    /// Goes back to the type that the capture has by itself.
    pub(super) fn reset(&mut self) {
        (self.ty, self.target, self.borrows) = (None, None, true);
    }

    fn list(&mut self, listed: &Listed, pattern: &Pattern) -> syn::Result<()> {
        (self.attrs, self.vis) = (listed.attrs.clone(), listed.vis.clone());
        if let Some(name) =
            listed.name.as_ref().filter(|name| matches!(&self.member, Member::Named(own) if own == *name))
        {
            self.member = name.clone().into();
        }
        if matches!(bare(&listed.ty), Type::Infer(_)) {
            return Ok(());
        }
        let written = listed.ty.to_token_stream().to_string().replace(' ', "");
        let refuse = |hint: String| {
            let message = format!("this capture is {}\n{}", self.capture, caret(&pattern.source, &self.capture.span));
            Err(error(&listed.ty, message, hint))
        };
        let inside = |wrapper: &str| last_segment(&listed.ty).filter(|last| last.ident == wrapper).and_then(argument);
        let mut target = match (self.capture.count, inside("Option"), inside("Vec")) {
            (Count::One, None, None) => listed.ty.clone(),
            (Count::Optional, Some(inner), _) | (Count::List, _, Some(inner)) => inner.clone(),
            (count, option, list) => {
                let inner =
                    option.or(list).map_or(written, |inner| inner.to_token_stream().to_string().replace(' ', ""));
                return refuse(match count {
                    Count::One => format!("it is always there once, so write `{inner}`"),
                    Count::Optional => format!("it may be absent, so write `Option<{inner}>`"),
                    Count::List => format!("it is in a repetition, so write `Vec<{inner}>`"),
                });
            }
        };
        if let Some(PathSegment { ident, arguments: PathArguments::None }) = last_segment(&target)
            && ["Node", "Slice", "Context"].iter().any(|borrowed| ident == borrowed)
            && self.capture.holds != CaptureType::Text
        {
            return Err(error(&target, format!("`{ident}` borrows from the tree"), format!("write `{ident}<'_>`")));
        }
        if self.capture.holds == CaptureType::Text && last_segment(&target).is_some_and(|last| last.ident == "Tree") {
            return refuse("for a `Tree`, capture a tree, as in `@name`; for the characters write `String`".into());
        }
        let is_str = matches!(bare(&target), Type::Reference(to) if last_segment(&to.elem).is_some_and(|last| last.ident == "str"));
        if is_str && self.capture.holds != CaptureType::Text {
            return refuse("only text can be a `&str`: capture the characters, as in `(%(?<name>.*)%)`".into());
        }
        let (mut ty, mut lifetimes) = (listed.ty.clone(), Lifetimes { found: false });
        lifetimes.visit_type_mut(&mut ty);
        lifetimes.visit_type_mut(&mut target);
        (self.ty, self.target, self.borrows) = (Some(ty), Some(target).filter(|_| !is_str), lifetimes.found);
        Ok(())
    }
}

/// The fields, and what is wrong with those that are listed.
pub(super) fn fields(
    listed: &Fields,
    pattern: &Pattern,
    literal: &LitStr,
    unnamed: Unnamed,
) -> (Shape, Vec<Field>, Vec<syn::Error>) {
    let names: Vec<_> = pattern.captures.iter().filter_map(|capture| capture.name.as_deref()).collect();
    let shape = match pattern.captures.len() {
        _ if !names.is_empty() || unnamed == Unnamed::Kept => Shape::Named,
        0 => Shape::Unit,
        _ => Shape::Tuple,
    };
    let mut fields = Vec::new();
    for (slot, capture) in pattern.captures.iter().cloned().enumerate() {
        let member = match &capture.name {
            Some(name) => identifier(name, literal.span()).into(),
            None if unnamed == Unnamed::Kept => format_ident!("__{}", slot + 1).into(),
            None if shape == Shape::Tuple => slot.into(),
            None => continue,
        };
        let (attrs, vis) = (Vec::new(), Visibility::Inherited);
        fields.push(Field { attrs, vis, member, slot, capture, ty: None, target: None, borrows: true });
    }
    let faults = match listed {
        Fields::Unlisted => Vec::new(),
        Fields::Named(listed) => {
            let results = (0..listed.len()).map(|index| list_named(&listed[..=index], &mut fields, pattern, &names));
            results.filter_map(Result::err).collect()
        }
        Fields::Tuple(_, listed) if names.is_empty() && listed.len() == fields.len() => {
            fields.iter_mut().zip(listed).filter_map(|(field, listed)| field.list(listed, pattern).err()).collect()
        }
        Fields::Tuple(span, listed) => vec![tuple_fault(*span, listed.len(), fields.len(), &names)],
    };
    (shape, fields, faults)
}

/// Applies the last of `listed`.
fn list_named(listed: &[Listed], fields: &mut [Field], pattern: &Pattern, names: &[&str]) -> syn::Result<()> {
    let Some((own @ Listed { name: Some(name), .. }, earlier)) = listed.split_last() else { return Ok(()) };
    let wanted = identifier(&plain(name), name.span());
    if earlier.iter().any(|other| other.name == own.name) {
        return Err(error(name, format!("the field `{name}` is listed twice"), "remove one"));
    }
    match fields.iter_mut().find(|field| matches!(&field.member, Member::Named(own) if plain(own) == plain(&wanted))) {
        Some(field) => field.list(own, pattern),
        None if names.is_empty() => {
            let hint = format!("name one, as in `@{name}` or `(?<{name}>…)`");
            Err(error(name, format!("the pattern has no capture `{name}`"), hint))
        }
        None => {
            let hint = suggest(&plain(name), names.iter().copied(), "captures");
            Err(error(name, format!("the pattern has no capture `{name}`"), hint))
        }
    }
}

fn tuple_fault(span: Span, listed: usize, captures: usize, names: &[&str]) -> syn::Error {
    let message = match names.first() {
        Some(name) => format!("the pattern has names, so its fields do too\nhelp: write `{{ {name}: Type }}`"),
        None => format!(
            "the pattern has {captures} captures, but this list has {listed}\nhelp: list each; `_` keeps a capture's own type"
        ),
    };
    syn::Error::new(span, message)
}

/// The name or the index of a field.
pub fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => plain(name),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

/// A type from `macro_rules!` comes in an invisible group.
pub(super) fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        other => other,
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    let Type::Path(ty) = bare(ty) else { return None };
    ty.path.segments.last()
}

fn argument(segment: &PathSegment) -> Option<&Type> {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    let GenericArgument::Type(ty) = arguments.args.first()? else { return None };
    Some(ty)
}

/// Makes every lifetime but `'static` the matcher's own.
struct Lifetimes {
    found: bool,
}

impl VisitMut for Lifetimes {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident != "static" {
            *lifetime = Lifetime::new("'t", Span::call_site());
            self.found = true;
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", Span::call_site()));
        visit_mut::visit_type_reference_mut(self, reference);
    }
}
