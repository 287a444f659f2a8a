//! A rule as a value, with its action boxed.

use std::convert::Infallible;
use std::fmt;

use super::action::Attempted;
use super::failure::Failure;
use super::table::RuleInfo;
use crate::engine::Cache;
use crate::tree::Node;

/// Matches a tree and, if that succeeds, runs the action with the state.
type MatchAndAct<'a, S, E> = dyn for<'n> FnMut(Node<'n>, &mut Cache<'n>, &mut S) -> Attempted<E> + 'a;

/// A pattern and an action, made by `rule` on a matcher or a run-time pattern. See [`Rules`](crate::Rules).
pub struct Rule<'a, S = (), F: Failure = Infallible> {
    pub(crate) info: RuleInfo<'a>,
    pub(crate) attempt: Box<MatchAndAct<'a, S, F::Error>>,
}

impl<'a, S, F: Failure> Rule<'a, S, F> {
    #[doc(hidden)]
    pub fn __new(
        info: RuleInfo<'a>,
        attempt: impl for<'n> FnMut(Node<'n>, &mut Cache<'n>, &mut S) -> Attempted<F::Error> + 'a,
    ) -> Self {
        Rule { info, attempt: Box::new(attempt) }
    }
}

impl<S, F: Failure> fmt::Debug for Rule<'_, S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rule").field(&self.info.name).finish()
    }
}
