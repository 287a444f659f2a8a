//! Values that Rust code gives to a query: the arguments of `solutions`, and the captures of a rule with `where let`.

use std::rc::Rc;

use treeregex_runtime::support::{CaptureShape, CaptureValue, Zipper};
use treeregex_runtime::{Context, Node, Slice};

use super::variable::Binding;

/// A value that does for a parameter of type `Wanted`.
#[diagnostic::on_unimplemented(
    message = "the query uses this as a `{Wanted}`, but the rule has a `{Self}`",
    label = "shared with the query",
    note = "a query takes a capture that is not converted, optional or a list; test others in the rule's `if`"
)]
pub trait Input<'t, Wanted> {
    /// A tree must lie at or inside `focus` for `with` and `is` to find it.
    fn binding(self, focus: &Rc<Zipper<'t>>) -> Binding<'t>;
}

macro_rules! captured_inputs {
    ($($type:ty => $capture:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'t> Input<'t, $type> for $type {
            fn binding(self, focus: &Rc<Zipper<'t>>) -> Binding<'t> {
                Binding::Value { value: $capture(self), within: Rc::clone(focus) }
            }
        }
    )*};
}

captured_inputs! {
    Node<'t> => CaptureValue::Tree;
    Context<'t> => CaptureValue::Context;
    Slice<'t> => |slice| CaptureValue::Items(slice, CaptureShape::Slice);
}

#[diagnostic::do_not_recommend]
impl<'t> Input<'t, &'t str> for &'t str {
    fn binding(self, _: &Rc<Zipper<'t>>) -> Binding<'t> {
        Binding::Text(self)
    }
}
