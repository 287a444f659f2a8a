//! The trait of declared queries, and the iterator over their solutions.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::rc::Rc;

use treeregex_runtime::support::Zipper;

use super::plan::{Goal, Plan};
use super::signature::ParameterType;
use super::solver::Solver;
use super::variable::{Binding, Variables};

/// A `query` declared by `treeregex!`. It is not meant to be implemented by hand.
///
/// ```
/// use treeregex::{tree, treeregex};
///
/// treeregex! {
///     query somewhere(p) = p || child(somewhere(p));
///     query AssignsFoo { value } = somewhere(code "foo = %value");
/// }
///
/// let tree = tree!("(%(%foo = (%1%)%); (%bar = (%foo = (%2%)%)%)%)");
/// assert!(AssignsFoo::solutions(&tree).map(|found| found.value.text()).eq(["1", "2"]));
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not a query", label = "a matcher is written without parentheses")]
pub trait Query {
    /// The struct of its results, borrowing from a tree for `'t`.
    ///
    /// ```
    /// use treeregex::{Query, Solutions, tree, treeregex};
    ///
    /// fn last<'t, Q: Query>(solutions: Solutions<'t, Q>) -> Option<Q::Solution<'t>> {
    ///     solutions.last()
    /// }
    ///
    /// treeregex! { query Children { index } = child(index, _); }
    ///
    /// assert_eq!(last(Children::solutions(&tree!("(%(%a%)(%b%)%)"))).unwrap().index, 1);
    /// ```
    type Solution<'t>;

    #[doc(hidden)]
    const __PARAMETERS: &'static [ParameterType];

    /// Whether every solution has run each argument, and each after those before it.
    #[doc(hidden)]
    const __RUNS_IN_ORDER: bool;

    #[doc(hidden)]
    fn __plan() -> &'static Plan<'static>;

    #[doc(hidden)]
    fn __solution<'t>(variables: &dyn Variables<'t>) -> Option<Self::Solution<'t>>;
}

/// Whether `Q` holds of a tree among its ancestors. This is how a pass asks about the `where` of a rule.
pub fn has_solution<Q: Query>(focus: Rc<Zipper<'_>>) -> bool {
    Solver::new(Q::__plan(), focus).solve().is_some()
}

/// The solutions of a [`Query`]. Each is found when it is asked for.
///
/// A query has a function `solutions` that gives this, unless it has a parameter that is not text.
///
/// ```
/// use treeregex::{tree, treeregex};
///
/// treeregex! { query Neighbours { left, right } = child(left && next(right)); }
///
/// let tree = tree!("(%(%a%), (%b%), (%c%)%)");
/// let mut pairs = Neighbours::solutions(&tree).map(|pair| pair.left.text() + pair.right.text());
/// assert_eq!(pairs.next().unwrap(), "ab");
/// assert_eq!(pairs.next().unwrap(), "bc");
/// assert_eq!(pairs.next(), None);
/// ```
#[must_use = "a query does nothing until it is iterated"]
pub struct Solutions<'t, Q> {
    solver: Solver<'static, 't>,
    query: PhantomData<fn() -> Q>,
}

impl<'t, Q: Query> Solutions<'t, Q> {
    #[doc(hidden)]
    pub fn __new<const COUNT: usize>(
        focus: &Rc<Zipper<'t>>,
        arguments: &'static [Goal<'static>],
        inputs: [Binding<'t>; COUNT],
    ) -> Self {
        Solutions { solver: Solver::with_inputs(Q::__plan(), Rc::clone(focus), arguments, inputs), query: PhantomData }
    }
}

impl<'t, Q: Query> Iterator for Solutions<'t, Q> {
    type Item = Q::Solution<'t>;

    fn next(&mut self) -> Option<Self::Item> {
        Q::__solution(&self.solver.solve()?)
    }
}

impl<Q: Query> FusedIterator for Solutions<'_, Q> {}

impl<Q> fmt::Debug for Solutions<'_, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions").finish_non_exhaustive()
    }
}
