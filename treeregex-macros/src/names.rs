//! Identifiers: for the names in patterns, and for what generated code keeps to itself.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Ident, Path, PathSegment};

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

/// The path for the name in a `(?&Name)`.
pub fn reference_path(name: &str, span: Span) -> Path {
    let segments = name.split("::").map(|segment| match segment {
        "self" | "super" | "crate" => Ident::new(segment, span),
        _ => identifier(segment, span),
    });
    Path { leading_colon: None, segments: segments.map(PathSegment::from).collect() }
}

/// A path as a `(?&Name)` would have it.
pub fn path_name(path: &Path) -> String {
    let root = path.leading_colon.map(|_| String::new());
    root.into_iter().chain(path.segments.iter().map(|segment| plain(&segment.ident))).collect::<Vec<_>>().join("::")
}

/// `path` without a lifetime, as the macro of a matcher has it.
pub fn without_arguments(path: &Path) -> Path {
    let segments = path.segments.iter().map(|segment| PathSegment::from(segment.ident.clone()));
    Path { leading_colon: path.leading_colon, segments: segments.collect() }
}

/// The matcher that `path` names, and the variant if it names one. Only a variant has a type before it.
pub fn split_variant(path: &Path) -> (Path, Option<Ident>) {
    let is_variant =
        path.segments.iter().nth_back(1).is_some_and(|outer| plain(&outer.ident).starts_with(char::is_uppercase));
    let mut segments: Vec<_> = path.segments.iter().map(|segment| segment.ident.clone()).collect();
    let variant = segments.pop_if(|_| is_variant);
    (
        Path { leading_colon: path.leading_colon, segments: segments.into_iter().map(PathSegment::from).collect() },
        variant,
    )
}

/// A variable that the user's code cannot see. Constants are not hygienic, hence the prefix.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// A span that points at the user's tokens, and at which lints stay quiet.
pub fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}
