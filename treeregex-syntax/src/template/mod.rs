//! Templates: serialized fragments with references.

mod check;
mod fill;
mod form;
mod read;
mod reference;
mod sexp;

pub use self::fill::{Member, Value};
pub use self::form::{CaptureRef, Piece, Reference, Template};
pub use self::read::{Expressions, meant_as_code};
