//! The form in which the macro writes a query.

use treeregex_runtime::support::{Cache, Comparison, Program, Slot};
use treeregex_runtime::{MatchError, Node};

use super::store::Variables;

/// One named query.
pub struct Plan {
    /// How many variables it has.
    pub variables: usize,
    /// What must hold.
    pub goal: Goal,
}

/// A test of one tree that binds nothing.
pub type Test = for<'t> fn(Node<'t>, &mut Cache<'t>) -> Result<bool, MatchError>;

/// A variable or parameter: how many closures lie between its use and its declaration, and its number there.
#[derive(Clone, Copy)]
pub enum Ref {
    /// A variable.
    Variable(u32, u32),
    /// A parameter.
    Parameter(u32, u32),
}

/// A count or index.
#[derive(Clone, Copy)]
pub enum Number {
    /// It must be this.
    Is(usize),
    /// It is bound to this variable.
    Variable(Ref),
}

/// Where a goal moves to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Each child.
    Child,
    /// Each tree inside, in pre-order.
    Descendant,
    /// The parent.
    Parent,
    /// Each tree around, from the inside out.
    Ancestor,
    /// The sibling after.
    Next,
    /// The sibling before.
    Previous,
}

/// Something that holds of the current tree in no, one or several ways.
pub enum Goal {
    /// Each of these in turn. With none it holds.
    All(&'static [Goal]),
    /// Any of these, in order. With none it fails.
    Any(&'static [Goal]),
    /// The second after the first solution of the first, and if that has none the third.
    If(&'static [Goal; 3]),
    /// Binds a variable to the tree, or compares them.
    Bind(Ref, Comparison),
    /// The tree is the very one that a variable holds.
    Is(Ref),
    /// Goes to the tree of a variable.
    With(Ref, &'static Goal),
    /// Goes along an axis.
    Move(Axis, &'static Goal),
    /// Goes to each child with its index.
    Nth(Number, &'static Goal),
    /// The number of children.
    Children(Number),
    /// A test.
    Test(Test),
    /// Every way in which a pattern matches, with the variable for each slot that has one.
    Pattern(Test, fn() -> &'static Program, &'static [(Slot, Ref)], Comparison),
    /// Rust code over variables.
    Guard(fn(Variables<'_, '_>) -> bool),
    /// A named query, with its arguments.
    Call(fn() -> &'static Plan, &'static [Goal]),
    /// A parameter, with its arguments.
    Apply(Ref, &'static [Goal]),
    /// The number of solutions.
    Count(Number, &'static Goal),
    /// Binds the first variable to the tree that the second holds in each solution.
    Collect(Ref, Ref, &'static Goal),
}

/// Whether the arguments of a call fit the parameters of a query from another `treeregex!` call.
///
/// Each is written `q` for a query, `n` for a tree, or `(…)` for a closure with
/// those parameters. An argument can also be `v`: a bound variable, which does for the first two.
pub const fn fits_signature(parameters: &str, arguments: &str) -> bool {
    let (parameters, arguments, mut at) = (parameters.as_bytes(), arguments.as_bytes(), 0);
    while at < parameters.len() && at < arguments.len() {
        if parameters[at] != arguments[at] && !matches!((parameters[at], arguments[at]), (b'q' | b'n', b'v')) {
            return false;
        }
        at += 1;
    }
    parameters.len() == arguments.len()
}
