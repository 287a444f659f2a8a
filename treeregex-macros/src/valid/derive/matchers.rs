//! The matchers of a type that derives `FromTree`: one that takes a tree apart, and the type's language.

use std::collections::{BTreeMap, HashMap};

use quote::format_ident;
use syn::{Ident, LitStr, Path, Visibility};
use treeregex_syntax::{Mode, Notation};

use super::pattern::{self, Purpose};
use super::shape::{Shape, apparent_type};
use super::types::{FieldType, spelling};
use crate::errors::Errors;
use crate::input::derive::{Derive, Field};
use crate::input::{self, DefinitionId, Head, Inherited, Written};
use crate::names::{at, path_name, plain};
use crate::valid::export::{self, Export};
use crate::valid::matcher::{self, Matcher, Origin};

pub struct Matchers {
    /// It has the type's variants, and captures their fields.
    pub reader: Matcher,
    /// The atom that a variant's list starts with, and the variant's shape in words.
    pub heads: Vec<(String, String)>,
    /// What the hidden matchers call the language of each type of field, and that type.
    pub aliases: Vec<(Ident, Path)>,
    pub language: Option<Language>,
}

pub struct Language {
    /// It has the type's name, and is what analyses see.
    pub declared: Matcher,
    /// The same under a name of its own, for its code. That runs even if the type of a field has no language.
    pub hidden: Matcher,
    pub export: Export,
}

/// `shapes` has one for each variant, and there is one. `None` after an error.
pub fn matchers(derive: &Derive, shapes: &[(Shape, Mode)], errors: &mut Errors) -> Option<Matchers> {
    let title = plain(&derive.name);
    let sources = |purpose: &dyn Fn(usize) -> Purpose| -> Vec<_> {
        let source = |(position, (shape, mode)): (usize, &(Shape, Mode))| {
            let declared = &derive.variants[position];
            let span = at(declared.name.span());
            let literal = LitStr::new(&pattern::of_shape(shape, purpose(position)), span);
            let variant = input::Variant {
                description: Some(words(shape, &declared.fields)),
                attrs: Vec::new(),
                name: derive.is_enum.then(|| quiet(&declared.name)),
                fields: input::Fields::Unlisted,
                pattern: Written { notation: Notation::Tree, literal },
            };
            Inherited { variant, mode: *mode, renamed: HashMap::new() }
        };
        shapes.iter().enumerate().map(source).collect()
    };
    let language_sources = sources(&|_| Purpose::Language);
    check_distinct(derive, &language_sources, errors);

    let named = named_types(derive, shapes);
    let alias = |position: usize| format_ident!("__LanguageOf{position}");
    let by_alias: HashMap<_, _> =
        named.keys().enumerate().map(|(position, name)| (name.clone(), alias(position).to_string())).collect();
    let aliases = named.into_values().enumerate().map(|(position, path)| (alias(position), path)).collect();

    let mut matcher = |name: Ident, vis, sources: &[Inherited], renamed: &HashMap<String, String>, origin| {
        let variant = |source: &Inherited| {
            matcher::declared_variant(Inherited { renamed: renamed.clone(), ..source.clone() }, errors)
        };
        let head = Head { attrs: Vec::new(), vis, name };
        Matcher {
            head,
            title: title.clone(),
            is_enum: derive.is_enum,
            variants: sources.iter().map(variant).collect(),
            origin,
        }
    };
    let purpose = |position: usize| {
        let is_contested = shapes[position + 1..].iter().any(|(later, _)| may_overlap(&shapes[position].0, later));
        if is_contested { Purpose::Choosing } else { Purpose::Reading }
    };
    let reader =
        matcher(format_ident!("__Shapes"), Visibility::Inherited, &sources(&purpose), &by_alias, Origin::Inline);
    let language = (derive.wants_language && derive.generics.params.is_empty()).then(|| {
        let own = HashMap::from([("Self".to_owned(), title.clone())]);
        let mode = if shapes.iter().all(|(_, mode)| *mode == Mode::Exact) { Mode::Exact } else { Mode::Sexp };
        let id = DefinitionId::new(&derive.name, &language_sources);
        let origin = Origin::Declared { id, sources: language_sources.clone(), mode };
        let declared = matcher(derive.name.clone(), derive.vis.clone(), &language_sources, &own, origin);
        let renamed = by_alias.clone().into_iter().chain(own).collect();
        let hidden =
            matcher(format_ident!("__Language"), Visibility::Inherited, &language_sources, &renamed, Origin::Inline);
        let export = export::all(std::slice::from_ref(&declared)).remove(0);
        Language { declared, hidden, export }
    });
    let head = |((shape, _), variant): (&(Shape, Mode), &input::derive::Variant)| {
        Some((shape.head()?.to_owned(), words(shape, &variant.fields)))
    };
    let heads = shapes.iter().zip(&derive.variants).filter_map(head).collect();
    (errors.count() == 0).then_some(Matchers { reader, heads, aliases, language })
}

/// The user's span would repeat the lints on its spelling.
fn quiet(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(at(name.span()));
    name
}

fn check_distinct(derive: &Derive, sources: &[Inherited], errors: &mut Errors) {
    let patterns: Vec<_> = sources.iter().map(|source| source.variant.pattern.literal.value()).collect();
    let any = format!("(?:{})", pattern::ANY);
    for (position, variant) in derive.variants.iter().enumerate() {
        let hides = |earlier: &String| *earlier == patterns[position] || *earlier == any;
        if let Some(earlier) = patterns[..position].iter().position(hides) {
            let earlier = &derive.variants[earlier].name;
            let message = format!("every tree of `{}` would be read as `{earlier}`", variant.name);
            errors.add(&variant.name, message, "give one of them another name or shape, or put the narrower one first");
        }
    }
}

/// What the patterns call the types of fields that may have a language, and those types.
fn named_types(derive: &Derive, shapes: &[(Shape, Mode)]) -> BTreeMap<String, Path> {
    let types = shapes.iter().flat_map(|(shape, _)| shape.parts()).filter_map(|part| match part {
        Shape::Value(_, ty) => Some(ty),
        Shape::Splice(splice) => Some(&splice.element_type),
        _ => None,
    });
    let names = types.flat_map(FieldType::parts).filter_map(|ty| match ty {
        FieldType::Itself => Some(("Self".to_owned(), derive.name.clone().into())),
        FieldType::Named(path) => Some((path_name(path), path.clone())),
        _ => None,
    });
    names.collect()
}

/// False if the outermost trees of the two tell them apart.
fn may_overlap(a: &Shape, b: &Shape) -> bool {
    let is_atom = |shape: &Shape| {
        shape.atom().is_some() || matches!(shape, Shape::Value(_, FieldType::Scalar(_) | FieldType::Symbol))
    };
    let own_text = |shape: &Shape| {
        let Shape::Tree { items, .. } = shape else { return None };
        let piece = |item: &Shape| match item {
            Shape::Literal(text) => Some(text.clone()),
            Shape::Tree { .. } | Shape::Value(..) => Some(String::new()),
            _ => None,
        };
        items.iter().map(piece).collect::<Option<String>>()
    };
    match (a.head(), b.head()) {
        (Some(a), Some(b)) => a == b,
        (Some(_), None) => !is_atom(b),
        (None, Some(_)) => !is_atom(a),
        (None, None) => own_text(a).zip(own_text(b)).is_none_or(|(a, b)| a == b),
    }
}

/// The shape with the type of each field, as in `(Add Expr Expr)`.
fn words(shape: &Shape, fields: &[Field]) -> String {
    let all =
        |shapes: &[Shape], separator| shapes.iter().map(|it| words(it, fields)).collect::<Vec<_>>().join(separator);
    let type_name = |field: usize, ty| {
        let name = spelling(ty);
        if fields[field].has_symbols { name.replace("String", "symbol") } else { name }
    };
    match shape {
        Shape::Literal(text) => text.clone(),
        Shape::Tree { items, .. } => all(items, ""),
        Shape::List { opener, members, closer } => format!("{opener}{}{closer}", all(members, " ")),
        Shape::Value(field, _) | Shape::Text(field, _) => type_name(*field, apparent_type(&fields[*field])),
        Shape::Splice(splice) => {
            format!("{}{}", type_name(splice.field, &splice.element), if splice.is_optional { "?" } else { "…" })
        }
    }
}
