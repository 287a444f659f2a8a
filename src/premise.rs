//! What `#[prove]` took for granted, for rustc to confirm. The macro sees only the name of a type.

/// Holds if `Self` is the very type `Assumed`.
#[diagnostic::on_unimplemented(
    message = "this pass cannot be proven, because the type of a field is not the standard one of its name",
    label = "the proof took this for `{Assumed}`",
    note = "only Rust knows how a type of your own prints and compares",
    note = "give the field the standard type, or remove `#[prove]` to check each result at run time"
)]
pub trait IsSameAs<Assumed> {}

#[diagnostic::do_not_recommend]
impl<T> IsSameAs<T> for T {}

/// Builds only if the two types are one.
pub fn confirm_type<Written: IsSameAs<Assumed>, Assumed>() {}

/// Builds only if the function converts a field to the type `Assumed`.
pub fn confirm_conversion<Assumed, Written: IsSameAs<Assumed>, A, B, C, E>(
    _: impl FnOnce(A, B, C) -> Result<Written, E>,
) {
}
