//! What `#[prove]` took for granted, for rustc to confirm. The macro sees only the name of a type or a method.

use std::any::TypeId;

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

/// What the macro's probe of a method call gives, unless a method of the user's takes the call.
pub struct Unshadowed;

/// Holds for [`Unshadowed`] alone.
#[diagnostic::on_unimplemented(
    message = "this pass cannot be proven, because its guard calls the method of a trait",
    label = "the proof took this for the method of the field's own type",
    note = "on a variable that is bound with `ref`, the method of a trait in scope comes first",
    note = "bind the field without `ref`, or remove `#[prove]` to check each result at run time"
)]
pub trait IsUnshadowed {}

#[diagnostic::do_not_recommend]
impl IsUnshadowed for Unshadowed {}

/// Builds only if the probe gives [`Unshadowed`].
pub fn confirm_unshadowed<M, Given: IsUnshadowed>(_probe: fn(M) -> Given) {}

/// Whether the probe gives [`Unshadowed`]. It is not called.
pub fn is_unshadowed<M, Given: 'static>(_probe: fn(M) -> Given) -> bool {
    TypeId::of::<Given>() == TypeId::of::<Unshadowed>()
}
