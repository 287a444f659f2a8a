//! The definition of a matcher, as tokens that one call writes and another reads.

use std::collections::HashMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Ident, LitBool, LitInt, LitStr, Path, Token, braced, bracketed};
use treeregex_syntax::{Mode, Notation};

use super::matcher::{Fields, Listed, Variant};

/// Tells one declaration of a matcher from every other, also from one of the same name and text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct DefinitionId(u64);

/// A variant, with how its pattern is to be read in the enum that now has it.
#[derive(Clone)]
pub struct Inherited {
    pub variant: Variant,
    pub mode: Mode,
    /// What a `(?&Name)` means, where that is not `Name`.
    pub renamed: HashMap<String, String>,
}

#[derive(Clone)]
pub struct Definition {
    pub id: DefinitionId,
    pub name: String,
    pub is_enum: bool,
    pub has_errors: bool,
    /// What derived enums and the arms of `match_tree!` are read in.
    pub mode: Mode,
    pub links: Vec<Link>,
    pub variants: Vec<Inherited>,
}

/// Another matcher that a definition refers to.
#[derive(Clone)]
pub struct Link {
    pub name: String,
    /// `None` unless the same call declares it, once and with no `cfg`.
    pub target: Option<DefinitionId>,
    /// Whether all code that can use the referring matcher can use this one.
    pub is_visible: bool,
}

/// What a call gets for a path: the definition of that matcher, and then of all that its links lead to.
#[derive(Clone)]
pub struct Import {
    pub path: Path,
    pub definitions: Vec<Definition>,
}

impl DefinitionId {
    pub fn new(name: &Ident, variants: &[Inherited]) -> Self {
        let mut hasher = DefaultHasher::new();
        // The call site has a mark of its own for each expansion, also of the same tokens.
        format!("{name} {:?} {:?}", name.span(), Span::call_site()).hash(&mut hasher);
        quote!(#(#variants)*).to_string().hash(&mut hasher);
        DefinitionId(hasher.finish())
    }
}

impl fmt::Display for DefinitionId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl Import {
    /// The tokens count as written where `path` is, so errors point there and their names are in its scope.
    pub fn parse(path: Path, tokens: TokenStream) -> syn::Result<Self> {
        let span = path.segments.last().map_or_else(Span::call_site, |last| last.ident.span());
        Ok(Import { path, definitions: Parser::parse2(all, respanned(tokens, span))? })
    }
}

fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        match &mut token {
            TokenTree::Group(group) => *group = Group::new(group.delimiter(), respanned(group.stream(), span)),
            // Its span is what tells which crate it is.
            TokenTree::Ident(name) if name == "$crate" => return token,
            _ => {}
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(moved).collect()
}

fn all<T: Parse>(input: ParseStream<'_>) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}

fn string(input: ParseStream<'_>) -> syn::Result<String> {
    Ok(input.parse::<LitStr>()?.value())
}

fn flag(input: ParseStream<'_>) -> syn::Result<bool> {
    Ok(input.parse::<LitBool>()?.value)
}

fn mode_name(mode: Mode) -> &'static str {
    match mode {
        Mode::Exact => "(exact)",
        Mode::Layout => "(layout)",
        Mode::Language(dialect) => dialect.name(),
        Mode::Sexp => Mode::SEXP,
    }
}

fn mode(input: ParseStream<'_>) -> syn::Result<Mode> {
    let name = string(input)?;
    let plain = [Mode::Exact, Mode::Layout].into_iter().find(|&mode| mode_name(mode) == name);
    let mode = plain.or_else(|| Mode::named(&name));
    mode.ok_or_else(|| input.error(format!("this version of `treeregex` has no language `{name}`")))
}

impl ToTokens for DefinitionId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

impl Parse for DefinitionId {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        input.parse::<LitInt>()?.base10_parse().map(DefinitionId)
    }
}

impl ToTokens for Definition {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Definition { id, name, is_enum, has_errors, mode, links, variants } = self;
        let mode = mode_name(*mode);
        tokens.extend(quote!(#id #name #is_enum #has_errors #mode [#(#links)*] { #(#variants)* }));
    }
}

impl Parse for Definition {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (links, variants);
        let (id, name, is_enum, has_errors, mode) =
            (input.parse()?, string(input)?, flag(input)?, flag(input)?, mode(input)?);
        bracketed!(links in input);
        braced!(variants in input);
        Ok(Definition { id, name, is_enum, has_errors, mode, links: all(&links)?, variants: all(&variants)? })
    }
}

impl ToTokens for Link {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Link { name, target, is_visible } = self;
        tokens.extend(quote!(#name #target #is_visible));
    }
}

impl Parse for Link {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let name = string(input)?;
        let target = input.peek(LitInt).then(|| input.parse()).transpose()?;
        Ok(Link { name, target, is_visible: flag(input)? })
    }
}

impl ToTokens for Inherited {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Variant { description, attrs, name, fields, pattern } = &self.variant;
        let description = description.iter();
        let mode = mode_name(self.mode);
        let mut renamed: Vec<_> = self.renamed.iter().collect();
        renamed.sort();
        let renamed = renamed.iter().map(|(old, new)| quote!(#old #new));
        let field = |Listed { attrs, vis, name, ty }: &Listed| {
            let name = name.iter();
            quote!(#(#attrs)* #vis #(#name:)* #ty,)
        };
        let fields = match fields {
            Fields::Unlisted => quote!(),
            Fields::Named(listed) => {
                Group::new(proc_macro2::Delimiter::Brace, listed.iter().map(field).collect()).into_token_stream()
            }
            Fields::Tuple { listed, .. } => {
                Group::new(proc_macro2::Delimiter::Parenthesis, listed.iter().map(field).collect()).into_token_stream()
            }
        };
        let code = (pattern.notation == Notation::Code).then(|| quote!(code));
        let literal = &pattern.literal;
        tokens.extend(
            quote!(#mode [#(#renamed)*] #(#[expected(#description)])* #(#attrs)* #name #fields = #code #literal;),
        );
    }
}

impl Parse for Inherited {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mode = mode(input)?;
        let pairs;
        bracketed!(pairs in input);
        let mut renamed = HashMap::new();
        while !pairs.is_empty() {
            renamed.insert(string(&pairs)?, string(&pairs)?);
        }
        let variant = Variant::parse(input.call(Attribute::parse_outer)?, input.parse()?, input)?;
        input.parse::<Token![;]>()?;
        Ok(Inherited { variant, mode, renamed })
    }
}
