//! The rule set: the one typed form of passes and transducers.
//!
//! The macro, or `TransducerBuilder`, lowers each rule once, to a [`Rule`]. The macro emits the rule's code from it,
//! and also writes it into the program as data. *Linking* joins a rule with its compiled pattern, the [`Lhs`], which
//! may come from another macro call. The result is the [`RuleSet`] that the prover and fusion read.
//!
//! Invariant: a rule set claims no more than is certain. Whatever lowering or linking cannot follow is marked as
//! opaque, and an analysis must then allow for anything.

mod code;
mod guard;
mod guard_text;
mod integer;
mod lhs;
mod link;
mod rhs;
mod rule;
mod set;
mod transducer;
mod types;

pub use self::code::{AsDisplayed, AsInteger, Computed, RustCode};
pub(crate) use self::code::{Inputs, Outputs, Register, RegisterId};
pub use self::guard::{Comparison, Guard, Operand, Predicate};
pub use self::guard_text::parse_guard;
pub(crate) use self::integer::{Digits, IntegerScan};
pub use self::integer::{IntegerTest, IntegerType};
pub use self::lhs::{CaptureInfo, Lhs, SharedProgram};
pub(crate) use self::link::LinkedRule;
pub(crate) use self::rhs::{PieceId, Rhs, Source, Value};
pub use self::rule::{Action, Opaque, Rule, Splice, StateId, Template, Trigger, Variable};
pub use self::set::RuleSet;
pub(crate) use self::set::{OutputShape, RuleIndex, RuleSetKind, State};
pub use self::transducer::{state_named, transducer_template};
pub use self::types::{FieldType, TypeOf, Unlisted};
