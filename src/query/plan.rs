//! A query as a tree of goals, with its names resolved to lexical addresses.
//!
//! A plan borrows its parts for `'p`, and calls out through closures. The macro writes one as a `static`, but nothing
//! depends on that. Whoever makes a plan has checked the types of its variables and the arguments of its calls.

use treeregex_runtime::support::{Cache, Comparison, Program};
use treeregex_runtime::{MatchError, Node};

use super::variable::{LexicalAddress, Variable, Variables};

/// One named query.
pub struct Plan<'p> {
    /// How many variables each call of it has.
    pub variable_count: usize,
    /// What must hold.
    pub goal: Goal<'p>,
}

/// A test of one tree that binds nothing.
pub type TreeTest<'p> = &'p (dyn for<'t> Fn(Node<'t>, &mut Cache<'t>) -> Result<bool, MatchError> + Sync);

/// A count or index.
#[derive(Clone, Copy)]
pub enum Number {
    /// It must be this.
    Literal(usize),
    /// It is unified with this variable.
    Variable(Variable),
}

/// Where a goal moves to.
#[derive(Clone, Copy)]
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

/// Something that holds of the tree in focus in no, one or several ways.
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Goal<'p> {
    /// A conjunction, from left to right. With no members it holds.
    All(&'p [Goal<'p>]),
    /// A disjunction, from left to right. With no members it fails.
    Any(&'p [Goal<'p>]),
    /// Prolog's if-then-else: commits to the first solution of `condition`. Negation and `once` are written with it.
    If { condition: &'p Goal<'p>, then: &'p Goal<'p>, otherwise: &'p Goal<'p> },
    /// Unifies `variable` with the tree.
    Unify { variable: Variable, comparison: Comparison },
    /// Unifies `variable` with a constant, which is how that becomes an argument.
    UnifyText { variable: Variable, text: &'static str },
    /// The tree is at the very place of the one that the variable holds.
    Is(Variable),
    /// Tries `goal` at the tree of `variable`.
    With { variable: Variable, goal: &'p Goal<'p> },
    /// Tries `goal` at each tree along `axis`.
    Move { axis: Axis, goal: &'p Goal<'p> },
    /// Tries `goal` at each child whose position unifies with `index`.
    NthChild { index: Number, goal: &'p Goal<'p> },
    /// The tree has so many children.
    ChildCount(Number),
    /// The tree passes the test.
    Test(TreeTest<'p>),
    /// Holds once for each way in which a pattern matches.
    Pattern(&'p PatternGoal<'p>),
    /// A test of variables.
    Guard(&'p (dyn for<'t> Fn(&dyn Variables<'t>) -> bool + Sync)),
    /// Calls a named query. `plan` is a function so that a query can call itself.
    Call { plan: &'p (dyn Fn() -> &'p Plan<'p> + Sync), arguments: &'p [Goal<'p>] },
    /// Calls the closure that was given for `parameter`. As an argument without `arguments`, it passes that on.
    Apply { parameter: LexicalAddress, arguments: &'p [Goal<'p>] },
    /// Unifies `count` with the number of solutions of `goal`.
    Count { count: Number, goal: &'p Goal<'p> },
    /// Prolog's `findall`: unifies `list` with the trees that `member` holds in the solutions of `goal`.
    Collect { list: Variable, member: Variable, goal: &'p Goal<'p> },
}

/// A pattern with named captures.
pub struct PatternGoal<'p> {
    /// Whether it matches at all, which is much quicker to find out than its ways.
    pub test: TreeTest<'p>,
    /// Its instructions.
    pub program: &'p (dyn Fn() -> &'p Program + Sync),
    /// For each capture slot, the variable that it is unified with, if it has a name.
    pub variables: &'p [Option<Variable>],
    /// How a capture is compared with a variable that is bound already.
    pub comparison: Comparison,
}
