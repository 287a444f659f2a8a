//! Identifiers: for the names in patterns, and for what generated code keeps to itself.

use proc_macro2::Span;
use syn::Ident;
use syn::ext::IdentExt;

/// The identifier for a name in a pattern or template. The keywords that cannot be raw get a `_`.
pub fn identifier(name: &str, span: Span) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" => Ident::new(&format!("{name}_"), span),
        _ if name == "gen" || syn::parse_str::<Ident>(name).is_err() => Ident::new_raw(name, span),
        _ => Ident::new(name, span),
    }
}

/// The name without `r#`.
pub fn plain(name: &Ident) -> String {
    name.unraw().to_string()
}

/// A variable that the user's code cannot see. Constants are not hygienic, hence the prefix.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// A span that points at the user's tokens, and at which lints stay quiet.
pub fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}
