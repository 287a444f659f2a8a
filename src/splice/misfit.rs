//! The errors for values that cannot stand in a template with a language.
//!
//! A message can show only types. So generated code says what would fit by a closure that returns such values. It takes
//! an `Infallible`, and so is never called. Messages of its own would need `#[diagnostic]`, which is in the prelude.

use std::convert::Infallible;

use treeregex_runtime::Typed;
use treeregex_runtime::support::Witness;

use super::sort::Yes;

/// The answer to whether a value fits at the reference with this number, from 1.
#[diagnostic::on_unimplemented(
    message = "reference {NUMBER} of this template cannot insert `{Value}`",
    label = "the language takes `{Takes}` there",
    note = "a tuple lists choices, `Vec` stands for any list, and `String` for any text",
    note = "a plain `Tree` or `Node` is checked at run time; a slice, fragment or context needs a template without a language"
)]
pub trait FitsAlone<const NUMBER: usize, Value: ?Sized, Takes> {}

#[diagnostic::do_not_recommend]
impl<const NUMBER: usize, Value: ?Sized, Takes> FitsAlone<NUMBER, Value, Takes> for Yes {}

/// The answer to whether one pattern takes all values.
#[diagnostic::on_unimplemented(
    message = "the values in this template do not fit together",
    label = "no pattern of the language takes all of them",
    note = "the combinations that fit are `{Combinations}`"
)]
pub trait FitTogether<Combinations> {}

#[diagnostic::do_not_recommend]
impl<Combinations> FitTogether<Combinations> for Yes {}

/// The number of a reference.
pub struct Number<const NUMBER: usize>;

/// Fails the build unless the answer is [`Yes`].
#[inline]
pub fn fits_alone<const NUMBER: usize, Value: ?Sized, Takes>(
    _: Number<NUMBER>,
    _: &Value,
    _: impl FnOnce(Infallible) -> Takes,
    _: impl FitsAlone<NUMBER, Value, Takes>,
) {
}

/// Fails the build unless the answer is [`Yes`].
#[inline]
pub fn fit_together<Combinations>(_: impl FnOnce(Infallible) -> Combinations, _: impl FitTogether<Combinations>) {}

/// Stands for a value of any type.
pub fn example<T>(never: Infallible) -> T {
    match never {}
}

/// Stands for a tree of a language.
pub fn example_of<L>(never: Infallible, _: Witness<L>) -> Typed<L> {
    example(never)
}
