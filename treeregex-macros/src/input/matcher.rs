//! The syntax of structs and enums.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, Path, Token, Type, Visibility, braced, parenthesized, token};

use super::common::{Head, Written};

pub struct Matcher {
    pub head: Head,
    /// A struct has one, with no name.
    pub variants: Vec<Variant>,
    pub is_enum: bool,
    pub base: Option<Base>,
}

/// `: Base where Old = New`, and the variants marked with `-`.
pub struct Base {
    pub path: Path,
    pub renamed: Vec<Renaming>,
    pub removed: Vec<Ident>,
}

/// `Old = New`: in the inherited patterns, `(?&Old)` means `New`.
pub struct Renaming {
    pub old: Ident,
    pub new: Ident,
}

#[derive(Clone)]
pub struct Variant {
    /// The words of its `#[expected]`.
    pub description: Option<String>,
    pub attrs: Vec<Attribute>,
    pub name: Option<Ident>,
    pub fields: Fields,
    pub pattern: Written,
}

/// The fields that are written out.
#[derive(Clone)]
pub enum Fields {
    Unlisted,
    Named(Vec<Listed>),
    Tuple { parentheses: Span, listed: Vec<Listed> },
}

/// One field as it is written.
#[derive(Clone)]
pub struct Listed {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub name: Option<Ident>,
    pub ty: Type,
}

impl Matcher {
    pub fn parse_struct(mut head: Head, input: ParseStream<'_>) -> syn::Result<Self> {
        refuse_generics(input)?;
        let description = take_description(&mut head.attrs)?;
        let variant = Variant { description, ..Variant::parse(Vec::new(), None, input)? };
        if !input.peek(Token![;]) {
            return Err(syn::Error::new(variant.pattern.literal.span(), "expected `;` after this pattern"));
        }
        input.parse::<Token![;]>()?;
        Ok(Matcher { head, variants: vec![variant], is_enum: false, base: None })
    }

    pub fn parse_enum(head: Head, input: ParseStream<'_>) -> syn::Result<Self> {
        refuse_generics(input)?;
        if let Some(attr) = head.attrs.iter().find(|attr| is_expected(attr)) {
            return Err(syn::Error::new_spanned(attr, "`expected` describes one pattern\nhelp: put it on a variant"));
        }
        let mut base = input.parse::<Option<Token![:]>>()?.map(|_| input.parse::<Base>()).transpose()?;
        let body;
        braced!(body in input);
        let mut variants = Vec::new();
        while !body.is_empty() {
            match (body.parse::<Option<Token![-]>>()?, &mut base) {
                (None, _) => {
                    variants.push(Variant::parse(body.call(Attribute::parse_outer)?, Some(body.parse()?), &body)?)
                }
                (Some(_), Some(base)) => base.removed.push(body.parse()?),
                (Some(minus), None) => {
                    let message =
                        format!("there is no enum to remove a variant from\nhelp: write `enum {}: Base {{`", head.name);
                    return Err(syn::Error::new(minus.span, message));
                }
            }
            if !body.is_empty() {
                body.parse::<Token![,]>()?;
            }
        }
        Ok(Matcher { head, variants, is_enum: true, base })
    }
}

fn is_expected(attr: &Attribute) -> bool {
    attr.path().is_ident("expected")
}

/// Takes `#[expected("…")]` out of `attrs`, and gives its words.
fn take_description(attrs: &mut Vec<Attribute>) -> syn::Result<Option<String>> {
    let mut description = None;
    for attr in attrs.extract_if(.., |attr| is_expected(attr)) {
        let refusal = match attr.parse_args::<syn::LitStr>() {
            Ok(words) if description.is_none() => {
                description = Some(words.value());
                continue;
            }
            Ok(_) => "`expected` is given twice\nhelp: keep one",
            Err(_) => "`expected` takes words in a string\nhelp: write `#[expected(\"a number\")]`",
        };
        return Err(syn::Error::new_spanned(attr, refusal));
    }
    Ok(description)
}

fn refuse_generics(input: ParseStream<'_>) -> syn::Result<()> {
    match input.peek(Token![<]) {
        true => Err(input.error(
            "a matcher takes no parameters\nhelp: remove them; it gets a lifetime by itself if a field borrows",
        )),
        false => Ok(()),
    }
}

impl Parse for Base {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut base = Base { path: input.call(Path::parse_mod_style)?, renamed: Vec::new(), removed: Vec::new() };
        let mut more = input.parse::<Option<Token![where]>>()?.is_some();
        while more && !input.peek(token::Brace) {
            let old = input.parse()?;
            input.parse::<Token![=]>()?;
            base.renamed.push(Renaming { old, new: input.parse()? });
            more = input.parse::<Option<Token![,]>>()?.is_some();
        }
        Ok(base)
    }
}

impl Variant {
    pub(super) fn parse(mut attrs: Vec<Attribute>, name: Option<Ident>, input: ParseStream<'_>) -> syn::Result<Self> {
        let description = take_description(&mut attrs)?;
        let fields = input.parse()?;
        if input.parse::<Option<Token![=]>>()?.is_none() || !Written::comes_next(input) {
            return Err(input.error("expected `=` and a pattern in a string, as in `= r\"(%@a\\+@b%)\"`"));
        }
        Ok(Variant { description, attrs, name, fields, pattern: input.parse()? })
    }
}

impl Parse for Fields {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let inside;
        if input.peek(token::Brace) {
            braced!(inside in input);
            Ok(Fields::Named(inside.parse_terminated(Listed::named, Token![,])?.into_iter().collect()))
        } else if input.peek(token::Paren) {
            let parentheses = parenthesized!(inside in input).span.join();
            let listed = inside.parse_terminated(Listed::unnamed, Token![,])?.into_iter().collect();
            Ok(Fields::Tuple { parentheses, listed })
        } else {
            Ok(Fields::Unlisted)
        }
    }
}

impl Listed {
    pub(super) fn named(input: ParseStream<'_>) -> syn::Result<Self> {
        let attrs = input.call(Attribute::parse_outer)?;
        let vis = input.parse()?;
        let name = input.call(Ident::parse_any)?;
        input.parse::<Token![:]>()?;
        Ok(Listed { attrs, vis, name: Some(name), ty: input.parse()? })
    }

    fn unnamed(input: ParseStream<'_>) -> syn::Result<Self> {
        Ok(Listed { attrs: input.call(Attribute::parse_outer)?, vis: input.parse()?, name: None, ty: input.parse()? })
    }
}
