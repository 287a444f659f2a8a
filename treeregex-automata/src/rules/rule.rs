//! A rule as it is lowered: typed, but not yet joined with its pattern.

use treeregex_runtime::support::{Phase, Slot};
use treeregex_syntax::template;

use super::guard::Guard;
use crate::id::ids;

ids! {
    /// A state of a transducer, in the order of declaration. A pass has just one.
    pub struct StateId;
}

impl StateId {
    /// The state that gets the root.
    pub const START: StateId = StateId::new(0);
}

/// All of a rule but its pattern.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What errors and counts call it.
    pub name: String,
    /// When it is tried.
    pub trigger: Trigger,
    /// Whether it has an `in` or a `where` that is tried before any field is converted.
    pub has_query: bool,
    /// Its guard, if that is understood.
    pub guard: Option<Guard<Variable>>,
    /// Whether another guard, or a Rust pattern that can fail, may keep it from firing.
    pub has_opaque_condition: bool,
    /// What it does.
    pub action: Action<Template>,
    /// Whether no further rule is tried on its result, or inside that.
    pub skip: bool,
}

/// When a rule is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// In this phase of a pass.
    Phase(Phase),
    /// In this state of a transducer.
    State(StateId),
}

/// What a rule does. `T` is the form of its template.
#[derive(Clone, Debug)]
pub enum Action<T> {
    /// It leaves the tree alone.
    Keep,
    /// It replaces the tree by a template.
    Fill(T),
    /// It keeps the tree's kind and text, and hands each child to this state.
    Descend(StateId),
    /// Something that no analysis can follow.
    Opaque(Opaque),
}

/// Why an action cannot be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opaque {
    /// It is a Rust expression.
    RustAction,
    /// It is a code template.
    CodeTemplate,
    /// It is a template that repeats a shape.
    RepeatedShape,
    /// It is a template with a value that only Rust knows.
    RustValue,
}

/// A template, with the meaning of each reference.
#[derive(Clone, Debug)]
pub struct Template {
    /// Its pieces.
    pub form: template::Template,
    /// One for each reference, in order.
    pub splices: Vec<Splice>,
}

/// What a reference puts into the result.
#[derive(Clone, Debug)]
pub struct Splice {
    /// The value.
    pub variable: Variable,
    /// The state that its trees are handed to first.
    pub call: Option<StateId>,
}

/// What a name in a guard or a template stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Variable {
    /// The matched tree.
    Whole,
    /// The capture in this slot of the rule's own pattern.
    Capture(Slot),
    /// The field of this name or index, of a matcher that is known only when the rule is linked.
    Field(String),
    /// The `let` of a transducer's rule that has this position among those that the template uses.
    Computed(u32),
    /// Anything else, such as the state of a pass.
    Opaque,
}
