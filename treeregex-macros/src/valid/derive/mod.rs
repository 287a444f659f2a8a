//! A type that derives `ToTree` or `FromTree`: the shape of each variant, and the matchers that are made of those.

mod matchers;
mod pattern;
mod shape;
mod types;

use syn::Type;
use treeregex_syntax::Mode;

pub use self::matchers::{Language, Matchers, matchers};
pub use self::pattern::capture_name;
pub use self::shape::{Shape, Splice};
use self::types::{FieldType, Scope};
pub use self::types::{Scalar, pointee, spelling};
use crate::errors::Errors;
use crate::input::derive::Derive;

/// The shape of each variant, with the mode of its pattern. `None` after an error.
pub fn shapes(derive: &Derive, errors: &mut Errors) -> Option<Vec<(Shape, Mode)>> {
    for field in derive.variants.iter().flat_map(|variant| &variant.fields) {
        let has_no_strings = || {
            let ty = shape::field_type(field, Scope::of(derive));
            !ty.parts().iter().any(|part| matches!(part, FieldType::Symbol))
        };
        if field.has_symbols && !field.is_skipped && has_no_strings() {
            let hint =
                "it applies to a `String` or `str`, also in a standard collection; for an alias, add `as = String`";
            errors.add(&field.ty, "this field has no strings for `symbol` to apply to", hint);
        }
    }
    let shapes: Vec<_> = derive.variants.iter().map(|it| errors.keep(shape::shape(it, Scope::of(derive)))).collect();
    shapes.into_iter().collect::<Option<_>>().filter(|_| errors.count() == 0)
}

/// The types that must implement the trait for the fields to.
pub fn bounded(derive: &Derive) -> Vec<Type> {
    let fields = derive.variants.iter().flat_map(|variant| &variant.fields);
    let converted = fields.filter(|field| !field.is_skipped && field.with.is_none());
    converted.flat_map(|field| Scope::of(derive).parameters_in(&field.ty)).collect()
}
