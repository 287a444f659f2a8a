//! A type that derives `ToTree` or `FromTree`, with its `#[tree(…)]` attributes.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Data, DeriveInput, Generics, Ident, LitStr, Member, Path, Token, Type, Visibility};
use treeregex_syntax::suggest;

use super::common::Written;
use crate::errors::{Errors, error};
use crate::names::plain;

pub struct Derive {
    pub vis: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub is_enum: bool,
    /// The path of the `treeregex` crate.
    pub root: TokenStream,
    /// False after `no_language`.
    pub wants_language: bool,
    /// False after `no_methods`.
    pub wants_methods: bool,
    /// A struct has one, with its own name.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: Ident,
    pub shape: Shape,
    pub fields: Vec<Field>,
}

pub enum Shape {
    /// `(head field …)`
    Headed(String),
    Written(Written),
}

pub struct Field {
    pub member: Member,
    pub ty: Type,
    pub is_skipped: bool,
    pub has_symbols: bool,
    /// The module that converts it.
    pub with: Option<Path>,
    /// The type after `as`, whose shape it has.
    pub seen_as: Option<Type>,
}

/// The value of `rename_all`.
#[derive(Clone, Copy)]
enum Case {
    Lower,
    Snake,
    Kebab,
}

/// What the attributes of one item say. A flag is kept as its name.
#[derive(Default)]
struct Options {
    shape: Option<Written>,
    rename: Option<LitStr>,
    rename_all: Option<Case>,
    root: Option<Path>,
    no_language: Option<Ident>,
    no_methods: Option<Ident>,
    skip: Option<Ident>,
    symbol: Option<Ident>,
    with: Option<Path>,
    seen_as: Option<Type>,
}

/// What an attribute stands on.
struct Site {
    noun: &'static str,
    takes_shape: bool,
    options: &'static [&'static str],
}

const ENUM: Site =
    Site { noun: "an enum", takes_shape: false, options: &["rename_all", "no_language", "no_methods", "crate"] };
const STRUCT: Site = Site {
    noun: "a struct",
    takes_shape: true,
    options: &["rename", "rename_all", "no_language", "no_methods", "crate"],
};
const VARIANT: Site = Site { noun: "a variant", takes_shape: true, options: &["rename"] };
const FIELD: Site = Site { noun: "a field", takes_shape: false, options: &["skip", "symbol", "with", "as"] };

impl Derive {
    pub fn new(input: DeriveInput, errors: &mut Errors) -> Self {
        let is_enum = matches!(input.data, Data::Enum(_));
        let mut options = Options::of(&input.attrs, if is_enum { &ENUM } else { &STRUCT }, errors);
        let case = options.rename_all;
        let variants = match input.data {
            Data::Struct(data) => vec![Variant::new(input.ident.clone(), &mut options, case, data.fields, errors)],
            Data::Enum(data) => Vec::from_iter(data.variants.into_iter().map(|variant| {
                let mut options = Options::of(&variant.attrs, &VARIANT, errors);
                Variant::new(variant.ident, &mut options, case, variant.fields, errors)
            })),
            Data::Union(data) => {
                errors.add(data.union_token, "a union does not say which of its fields it holds", "use an enum");
                Vec::new()
            }
        };
        Derive {
            vis: input.vis,
            name: input.ident,
            generics: input.generics,
            is_enum,
            root: options.root.map_or_else(|| quote!(::treeregex), ToTokens::into_token_stream),
            wants_language: options.no_language.is_none(),
            wants_methods: options.no_methods.is_none(),
            variants,
        }
    }
}

impl Variant {
    fn new(name: Ident, options: &mut Options, case: Option<Case>, fields: syn::Fields, errors: &mut Errors) -> Self {
        let shape = match (options.shape.take(), options.rename.take()) {
            (Some(written), rename) => {
                if let Some(rename) = rename {
                    errors.add(rename, "a shape leaves no name to change", "write this name in the shape");
                }
                Shape::Written(written)
            }
            (None, Some(rename)) => Shape::Headed(rename.value()),
            (None, None) => Shape::Headed(case.map_or_else(|| plain(&name), |case| case.apply(&plain(&name)))),
        };
        let members = fields.members().collect::<Vec<_>>();
        let fields = fields.into_iter().zip(members).map(|(field, member)| Field::new(field, member, errors));
        Variant { name, shape, fields: fields.collect() }
    }
}

impl Field {
    fn new(field: syn::Field, member: Member, errors: &mut Errors) -> Self {
        let Options { skip, symbol, with, seen_as, .. } = Options::of(&field.attrs, &FIELD, errors);
        if let Some(skip) = skip.as_ref().filter(|_| symbol.is_some() || with.is_some() || seen_as.is_some()) {
            errors.add(skip, "a skipped field has no tree for its other options to shape", "keep one or the other");
        }
        Field { member, ty: field.ty, is_skipped: skip.is_some(), has_symbols: symbol.is_some(), with, seen_as }
    }
}

impl Options {
    fn of(attrs: &[Attribute], site: &Site, errors: &mut Errors) -> Self {
        let mut options = Options::default();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("tree")) {
            errors.keep(attr.parse_args_with(|input: ParseStream<'_>| {
                while !input.is_empty() {
                    options.add(input, site)?;
                    if !input.is_empty() {
                        input.parse::<Token![,]>()?;
                    }
                }
                Ok(())
            }));
        }
        options
    }

    fn add(&mut self, input: ParseStream<'_>, site: &Site) -> syn::Result<()> {
        if Written::comes_next(input) {
            let written: Written = input.parse()?;
            let literal = written.literal.clone();
            if !site.takes_shape {
                return Err(error(literal, format!("{} has no shape", site.noun), "put it on a variant or a struct"));
            }
            return set(&mut self.shape, written, literal, "a shape");
        }
        let key = input.call(Ident::parse_any)?;
        let name = key.to_string();
        if !site.options.contains(&&*name) {
            let hint = suggest(&name, site.options.iter().copied(), "options");
            return Err(error(&key, format!("{} has no option `{name}`", site.noun), hint));
        }
        let title = format!("`{name}`");
        match &*name {
            "rename" => set(&mut self.rename, value(input, &key, "\"name\"")?, &key, &title),
            "rename_all" => set(&mut self.rename_all, value(input, &key, "\"kebab-case\"")?, &key, &title),
            "crate" => set(&mut self.root, value(input, &key, "path")?, &key, &title),
            "with" => set(&mut self.with, value(input, &key, "module")?, &key, &title),
            "as" => set(&mut self.seen_as, value(input, &key, "Type")?, &key, &title),
            "no_language" => set(&mut self.no_language, key.clone(), &key, &title),
            "no_methods" => set(&mut self.no_methods, key.clone(), &key, &title),
            "skip" => set(&mut self.skip, key.clone(), &key, &title),
            "symbol" => set(&mut self.symbol, key.clone(), &key, &title),
            _ => unreachable!("a site lists only known options"),
        }
    }
}

fn set<T>(slot: &mut Option<T>, value: T, tokens: impl ToTokens, title: &str) -> syn::Result<()> {
    slot.replace(value).map_or(Ok(()), |_| Err(error(tokens, format!("{title} is given twice"), "keep one")))
}

/// What follows `key =`. It is in quotes if the `example` is.
fn value<T: Parse>(input: ParseStream<'_>, key: &Ident, example: &str) -> syn::Result<T> {
    let is_quoted = example.starts_with('"');
    if input.parse::<Option<Token![=]>>()?.is_none() || input.peek(LitStr) != is_quoted {
        let message = format!("`{key}` takes a value {} quotes", if is_quoted { "in" } else { "without" });
        return Err(error(key, message, format!("write `{key} = {example}`")));
    }
    input.parse()
}

impl Case {
    const NAMES: [(&str, Case); 3] =
        [("lowercase", Case::Lower), ("snake_case", Case::Snake), ("kebab-case", Case::Kebab)];

    /// As in `serde`, each capital starts a word.
    fn apply(self, name: &str) -> String {
        let separator = match self {
            Case::Lower => "",
            Case::Snake => "_",
            Case::Kebab => "-",
        };
        let letter = |(offset, c): (usize, char)| {
            format!("{}{}", if offset > 0 && c.is_uppercase() { separator } else { "" }, c.to_lowercase())
        };
        name.char_indices().map(letter).collect()
    }
}

impl Parse for Case {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let literal: LitStr = input.parse()?;
        let name = literal.value();
        let case = Case::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, case)| case);
        case.ok_or_else(|| {
            let hint = suggest(&name, Case::NAMES.map(|(known, _)| known), "cases");
            error(literal, format!("there is no case `{name}`"), hint)
        })
    }
}
