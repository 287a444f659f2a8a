//! One call of a macro, which may have to wait for definitions from other calls.
//!
//! A macro sees only its own tokens. To get the definition of `Expr`, it expands to `Expr! { [resume] … }` with all that
//! it has. That macro appends the definition and calls `resume!`, which starts the call again.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Ident, Path, braced, bracketed, parenthesized};

use crate::input::Import;

/// The macros that can wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Macro {
    Items,
    Match,
    Tree,
    TryTree,
}

impl Macro {
    const ALL: &[Macro] = &[Macro::Items, Macro::Match, Macro::Tree, Macro::TryTree];

    fn name(self) -> Ident {
        format_ident!("{}", format!("{self:?}"))
    }
}

pub struct Call {
    /// The path of the `treeregex` crate.
    pub root: TokenStream,
    pub kind: Macro,
    /// What the user wrote.
    pub tokens: TokenStream,
    /// Those that have been asked for, and are still to be fetched.
    pub pending: Vec<Path>,
    fetched: Vec<(Path, TokenStream)>,
}

impl Call {
    pub fn new(kind: Macro, input: TokenStream) -> Self {
        let (root, tokens) = split_crate(input);
        Call { root, kind, tokens, pending: Vec::new(), fetched: Vec::new() }
    }

    pub fn imports(&self) -> syn::Result<Vec<Import>> {
        self.fetched.iter().map(|(path, tokens)| Import::parse(path.clone(), tokens.clone())).collect()
    }

    /// Code that fetches the first of `wanted`, and resumes with the others pending. `None` if there are none.
    pub fn fetch(&self, wanted: &[Path]) -> Option<TokenStream> {
        let (next, pending) = wanted.split_first()?;
        let Call { root, tokens, .. } = self;
        let kind = self.kind.name();
        let fetched = self.fetched.iter().map(|(path, definitions)| quote!((#path) { #definitions }));
        let call = quote! {
            #next! { [#root::__private::resume] #root #kind { #tokens } [#((#pending))*] #(#fetched)* (#next) }
        };
        // In parentheses it is an expression, also where a statement could stand.
        Some(if self.kind == Macro::Items { call } else { quote!((#call)) })
    }
}

/// The path of the `treeregex` crate, and the rest.
pub fn split_crate(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = input.into_iter();
    (tokens.next().into_iter().collect(), tokens.collect())
}

/// The input of `resume!`.
impl Parse for Call {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let root = input.parse::<TokenTree>()?.into();
        let name: Ident = input.parse()?;
        let kind = Macro::ALL.iter().copied().find(|kind| kind.name() == name);
        let kind = kind.ok_or_else(|| input.error("expected the name of a macro"))?;
        let mut call = Call { root, kind, tokens: in_braces(input)?, pending: Vec::new(), fetched: Vec::new() };
        let pending;
        bracketed!(pending in input);
        while !pending.is_empty() {
            call.pending.push(path(&pending)?);
        }
        while !input.is_empty() {
            call.fetched.push((path(input)?, in_braces(input)?));
        }
        Ok(call)
    }
}

fn in_braces(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let inside;
    braced!(inside in input);
    inside.parse()
}

fn path(input: ParseStream<'_>) -> syn::Result<Path> {
    let inside;
    parenthesized!(inside in input);
    inside.parse()
}
