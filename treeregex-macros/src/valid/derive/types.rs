//! What the spelling of a field's type says about its trees. It follows `treeregex::convert`.

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, GenericArgument, Generics, Ident, Lit, Path, PathArguments, Type, TypeArray, TypePath};
use treeregex_automata::support::IntegerType;

use crate::input::derive::Derive;
use crate::names::{path_name, plain, without_arguments};
use crate::valid::fields::bare;

/// A pattern spells out each member of an array, so a larger one is a list of any length.
const MOST_ARRAY_PARTS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Unsigned,
    Signed,
    Float,
    Bool,
    Char,
    String,
}

#[derive(Clone)]
pub enum FieldType {
    Scalar(Scalar),
    Symbol,
    List(Box<FieldType>),
    Tuple(Vec<FieldType>),
    /// `Option` or `Result`: the head and the fields of each variant.
    Variants(Vec<(&'static str, Vec<FieldType>)>),
    /// The type that is being derived.
    Itself,
    /// Another type, which may have a language.
    Named(Path),
    /// `Typed<L>`, with the name of the matcher.
    Typed(String),
    /// A tree, or a type whose spelling says nothing.
    Any,
}

/// Where a type is written.
#[derive(Clone, Copy)]
pub struct Scope<'d> {
    pub name: &'d Ident,
    pub generics: &'d Generics,
    /// Whether the field has `#[tree(symbol)]`.
    pub has_symbols: bool,
}

impl<'d> Scope<'d> {
    pub fn of(derive: &'d Derive) -> Self {
        Scope { name: &derive.name, generics: &derive.generics, has_symbols: false }
    }

    pub fn classify(self, ty: &Type) -> FieldType {
        let ty = pointee(ty);
        if let Some(element) = element(ty) {
            return FieldType::List(self.classify(element).into());
        }
        match ty {
            Type::Array(array) => self.array(array),
            Type::Tuple(tuple) => FieldType::Tuple(tuple.elems.iter().map(|ty| self.classify(ty)).collect()),
            Type::Path(TypePath { qself: None, path, .. }) if self.is_own(path) => {
                if self.generics.params.is_empty() {
                    FieldType::Itself
                } else {
                    FieldType::Any
                }
            }
            Type::Path(TypePath { qself: None, path, .. }) if !self.is_parameter(path) => self.path(path),
            _ => FieldType::Any,
        }
    }

    fn array(self, array: &TypeArray) -> FieldType {
        let element = self.classify(&array.elem);
        if let Expr::Lit(length) = &array.len
            && let Lit::Int(length) = &length.lit
            && let Ok(length) = length.base10_parse()
            && element.parts().len().saturating_mul(length) <= MOST_ARRAY_PARTS
        {
            return FieldType::Tuple(vec![element; length]);
        }
        FieldType::List(element.into())
    }

    fn path(self, path: &Path) -> FieldType {
        let (name, arguments) = last_segment(path);
        if let Some(integer) = integer(&name) {
            return FieldType::Scalar(integer);
        }
        let has_arguments = path.segments.iter().any(|segment| !segment.arguments.is_none());
        match (&*name, &arguments[..]) {
            ("String" | "str", []) if self.has_symbols => FieldType::Symbol,
            ("String" | "str", []) => FieldType::Scalar(Scalar::String),
            ("bool", []) => FieldType::Scalar(Scalar::Bool),
            ("char", []) => FieldType::Scalar(Scalar::Char),
            ("f32" | "f64", []) => FieldType::Scalar(Scalar::Float),
            ("NonZero", [integer]) => self.classify(integer),
            ("PhantomData", [_]) => FieldType::Tuple(Vec::new()),
            ("Option", [value]) => FieldType::Variants(vec![("None", vec![]), ("Some", vec![self.classify(value)])]),
            ("Result", [value, error]) => {
                FieldType::Variants(vec![("Ok", vec![self.classify(value)]), ("Err", vec![self.classify(error)])])
            }
            ("BTreeMap" | "HashMap", [key, value, ..]) => {
                FieldType::List(FieldType::Tuple(vec![self.classify(key), self.classify(value)]).into())
            }
            ("Typed", [language]) => match bare(language) {
                Type::Path(TypePath { qself: None, path, .. }) if self.is_own(path) => self.classify(language),
                Type::Path(TypePath { qself: None, path, .. }) if !self.is_parameter(path) => {
                    reference(path).map_or(FieldType::Any, FieldType::Typed)
                }
                _ => FieldType::Any,
            },
            ("Tree", []) => FieldType::Any,
            _ if has_arguments => FieldType::Any,
            _ => reference(path).map_or(FieldType::Any, |_| FieldType::Named(path.clone())),
        }
    }

    fn is_own(self, path: &Path) -> bool {
        path.leading_colon.is_none()
            && path.segments.len() == 1
            && (path.segments[0].ident == "Self" || path.segments[0].ident == *self.name)
    }

    /// Whether `path` is a type parameter, or an associated type of one or of `Self`.
    fn is_parameter(self, path: &Path) -> bool {
        let first = &path.segments[0].ident;
        path.leading_colon.is_none() && (first == "Self" || self.generics.type_params().any(|it| it.ident == *first))
    }

    /// The parts of `ty` that need a bound: type parameters and their associated types, outside `PhantomData`.
    pub fn parameters_in(self, ty: &Type) -> Vec<Type> {
        struct Finder<'d>(Scope<'d>, Vec<Type>);

        impl VisitMut for Finder<'_> {
            fn visit_type_mut(&mut self, ty: &mut Type) {
                match &*ty {
                    Type::Path(it) if it.qself.is_none() && self.0.is_own(&it.path) => {}
                    Type::Path(it) if last_segment(&it.path).0 == "PhantomData" => {}
                    Type::Path(it) if it.qself.is_some() || self.0.is_parameter(&it.path) => self.1.push(ty.clone()),
                    _ => visit_mut::visit_type_mut(self, ty),
                }
            }
        }

        let mut finder = Finder(self, Vec::new());
        finder.visit_type_mut(&mut ty.clone());
        finder.1
    }
}

impl FieldType {
    /// This type, and all inside it.
    pub fn parts(&self) -> Vec<&FieldType> {
        let inside: Vec<_> = match self {
            FieldType::List(element) => vec![&**element],
            FieldType::Tuple(members) => members.iter().collect(),
            FieldType::Variants(variants) => variants.iter().flat_map(|(_, fields)| fields).collect(),
            _ => Vec::new(),
        };
        [self].into_iter().chain(inside.into_iter().flat_map(FieldType::parts)).collect()
    }
}

/// The type of the integers that `i32` or `NonZeroI32` names.
fn integer(name: &str) -> Option<Scalar> {
    let name = name.strip_prefix("NonZero").map_or_else(|| name.into(), str::to_lowercase);
    IntegerType::named(&name).map(|_| if name.starts_with('u') { Scalar::Unsigned } else { Scalar::Signed })
}

/// What a `(?&…)` calls `path`, if it can.
fn reference(path: &Path) -> Option<String> {
    Some(path_name(&without_arguments(path))).filter(|name| name.is_ascii() && path.leading_colon.is_none())
}

fn last_segment(path: &Path) -> (String, Vec<&Type>) {
    let last = path.segments.last().expect("a path has a segment");
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return (plain(&last.ident), Vec::new()) };
    let types = arguments.args.iter().filter_map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None });
    (plain(&last.ident), types.collect())
}

/// The first argument of `ty`, if it has one of these names.
fn argument_of<'t>(names: &[&str], ty: &'t Type) -> Option<&'t Type> {
    let Type::Path(TypePath { qself: None, path, .. }) = bare(ty) else { return None };
    let (name, arguments) = last_segment(path);
    arguments.first().copied().filter(|_| names.contains(&&*name))
}

/// `ty` without its references and smart pointers.
pub fn pointee(ty: &Type) -> &Type {
    match bare(ty) {
        Type::Reference(reference) => pointee(&reference.elem),
        other => argument_of(&["Box", "Rc", "Arc", "Cow"], other).map_or(other, pointee),
    }
}

/// The `T` of a collection of any number of `T`s.
pub fn element(ty: &Type) -> Option<&Type> {
    match pointee(ty) {
        Type::Slice(slice) => Some(&slice.elem),
        other => argument_of(&["Vec", "VecDeque", "BTreeSet", "HashSet"], other),
    }
}

/// The `T` of an `Option<T>`.
pub fn optional(ty: &Type) -> Option<&Type> {
    argument_of(&["Option"], ty)
}

/// `ty` as a message shows it.
pub fn spelling(ty: &Type) -> String {
    pointee(ty).to_token_stream().to_string().replace(' ', "").replace(',', ", ")
}
