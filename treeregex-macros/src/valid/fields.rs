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

/// How a struct or variant is declared.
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

#[derive(Clone)]
pub struct Field {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub member: Member,
    /// An index into the pattern's captures.
    pub slot: usize,
    pub capture: Capture,
    /// The listed type, with the matcher's lifetime put in.
    pub ty: Option<Type>,
    /// What each value is converted to: the listed type without its `Option` or `Vec`.
    pub target: Option<Type>,
    /// Whether its type has the lifetime of the tree.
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
        self.ty = None;
        self.target = None;
        self.borrows = true;
    }

    /// Takes over how the field is listed, if that type can hold the capture.
    fn apply(&mut self, listed: &Listed, pattern: &Pattern) -> syn::Result<()> {
        self.attrs = listed.attrs.clone();
        self.vis = listed.vis.clone();
        // The listed name has a better span than one that is made from the pattern's literal.
        if let (Member::Named(member), Some(name)) = (&mut self.member, &listed.name)
            && member == name
        {
            *member = name.clone();
        }
        if matches!(bare(&listed.ty), Type::Infer(_)) {
            return Ok(());
        }
        let mut ty = listed.ty.clone();
        let mut target = self.checked_target(&listed.ty, pattern)?.clone();
        let mut lifetimes = Lifetimes { found: false };
        lifetimes.visit_type_mut(&mut ty);
        lifetimes.visit_type_mut(&mut target);
        self.ty = Some(ty);
        // Text is a `&str` already.
        self.target = Some(target).filter(|target| !is_str(target));
        self.borrows = lifetimes.found;
        Ok(())
    }

    /// `ty` without its `Option` or `Vec`. The mistakes that it reports would get obscure errors from rustc.
    fn checked_target<'t>(&self, ty: &'t Type, pattern: &Pattern) -> syn::Result<&'t Type> {
        let refuse = |hint: &str| {
            let message = format!("this capture is {}\n{}", self.capture, caret(&pattern.source, &self.capture.span));
            Err(error(ty, message, hint))
        };
        let inside = |wrapper: &str| last_segment(ty).filter(|last| last.ident == wrapper).and_then(argument);
        let target = match (self.capture.count, inside("Option"), inside("Vec")) {
            (Count::One, None, None) => ty,
            (Count::Optional, Some(inner), _) | (Count::List, _, Some(inner)) => inner,
            (count, option, list) => {
                let inner = option.or(list).unwrap_or(ty).to_token_stream().to_string().replace(' ', "");
                return refuse(&match count {
                    Count::One => format!("it is always there once, so write `{inner}`"),
                    Count::Optional => format!("it may be absent, so write `Option<{inner}>`"),
                    Count::List => format!("it is in a repetition, so write `Vec<{inner}>`"),
                });
            }
        };
        let is_text = self.capture.holds == CaptureType::Text;
        if let Some(PathSegment { ident, arguments: PathArguments::None }) = last_segment(target)
            && ["Node", "Slice", "Context"].iter().any(|borrowed| ident == borrowed)
            && !is_text
        {
            return Err(error(target, format!("`{ident}` borrows from the tree"), format!("write `{ident}<'_>`")));
        }
        if is_text && last_segment(target).is_some_and(|last| last.ident == "Tree") {
            return refuse("for a `Tree`, capture a tree, as in `@name`; for the characters write `String`");
        }
        if !is_text && is_str(target) {
            return refuse("only text can be a `&str`: capture the characters, as in `(%(?<name>.*)%)`");
        }
        Ok(target)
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
        fields.push(Field {
            attrs: Vec::new(),
            vis: Visibility::Inherited,
            member,
            slot,
            capture,
            ty: None,
            target: None,
            borrows: true,
        });
    }
    let faults = match listed {
        Fields::Unlisted => Vec::new(),
        Fields::Named(listed) => {
            let results = (0..listed.len())
                .map(|index| apply_named(&listed[index], &listed[..index], &mut fields, pattern, &names));
            results.filter_map(Result::err).collect()
        }
        Fields::Tuple { listed, .. } if names.is_empty() && listed.len() == fields.len() => {
            fields.iter_mut().zip(listed).filter_map(|(field, listed)| field.apply(listed, pattern).err()).collect()
        }
        Fields::Tuple { parentheses, listed } => vec![tuple_fault(*parentheses, listed.len(), fields.len(), &names)],
    };
    (shape, fields, faults)
}

/// Applies `listed` to the field of its name. `earlier` are listed before it, and `names` are those of the captures.
fn apply_named(
    listed: &Listed,
    earlier: &[Listed],
    fields: &mut [Field],
    pattern: &Pattern,
    names: &[&str],
) -> syn::Result<()> {
    let name = listed.name.as_ref().expect("a field in braces has a name");
    if earlier.iter().any(|other| other.name == listed.name) {
        return Err(error(name, format!("the field `{name}` is listed twice"), "remove one"));
    }
    let wanted = plain(&identifier(&plain(name), name.span()));
    if let Some(field) = fields.iter_mut().find(|field| member_name(&field.member) == wanted) {
        return field.apply(listed, pattern);
    }
    let hint = match names.is_empty() {
        true => format!("name one, as in `@{name}` or `(?<{name}>…)`"),
        false => suggest(&plain(name), names.iter().copied(), "captures"),
    };
    Err(error(name, format!("the pattern has no capture `{name}`"), hint))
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

fn is_str(ty: &Type) -> bool {
    matches!(bare(ty), Type::Reference(to) if last_segment(&to.elem).is_some_and(|last| last.ident == "str"))
}

/// The `T` of `Name<T>`.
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
