//! What every compiled pattern can do.

use crate::engine::{Cache, Miss, Program, Reach, Way};
use crate::pass::{ActionFor, Failure};
use crate::rewrite::{Entry, Fault, Phase, replace_with};
use crate::{
    Action, AllMatches, CheckError, MatchError, Matches, Node, PassError, Rule, Subject, Tree, TryMatches, Typed,
};

/// A struct or enum declared by `treeregex!`.
///
/// Each matcher has these functions itself, so the trait is needed only for
/// generic code. It is not meant to be implemented by hand.
///
/// ```
/// use treeregex::{Matcher, Tree, treeregex};
///
/// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
///
/// fn count<M: Matcher>(tree: &Tree) -> usize {
///     M::find_iter(tree).count()
/// }
///
/// assert_eq!(count::<Sum>(&"(%(%(%1%)+(%2%)%)+(%3%)%)".parse()?), 2);
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a matcher",
    label = "expected a struct or enum declared by `treeregex!`"
)]
pub trait Matcher: Sized {
    /// The matcher itself, borrowing from a tree for `'t`.
    type Captures<'t>;

    /// Whether the whole of `node` matches. Fields are not converted.
    #[inline]
    fn is_match<'t>(node: impl Into<Node<'t>>) -> bool {
        let node = observed::<Self>(node.into());
        matches!(Self::__test(node, &mut Cache::unlimited(node)), Ok(true))
    }

    /// The captures, if the whole of `node` matches and its fields convert.
    #[inline]
    fn matches<'t>(node: impl Into<Node<'t>>) -> Option<Self::Captures<'t>> {
        let node = observed::<Self>(node.into());
        Self::__capture(node, &mut Cache::unlimited(node), None).ok().flatten()
    }

    /// The captures of every way in which the whole of `node` matches, starting with that of [`matches`](Self::matches).
    ///
    /// Ways that capture the same parts count as one. There can be very many, and each is found when it is asked for.
    fn all_matches<'t>(node: impl Into<Node<'t>>) -> AllMatches<'t, Self> {
        AllMatches::new(observed::<Self>(node.into()))
    }

    /// The first of [`find_iter`](Self::find_iter).
    fn find<'t>(node: impl Into<Node<'t>>) -> Option<(Node<'t>, Self::Captures<'t>)> {
        Self::find_iter(node).next()
    }

    /// Every tree in `node` that matches and converts, in pre-order, with its captures.
    fn find_iter<'t>(node: impl Into<Node<'t>>) -> Matches<'t, Self> {
        Matches::new(node.into())
    }

    /// Like [`matches`](Self::matches), but tells what went wrong.
    ///
    /// # Errors
    /// If a field does not convert, or at the work limit for repeated names.
    fn try_matches<'t>(node: impl Into<Node<'t>>) -> Result<Option<Self::Captures<'t>>, MatchError> {
        let node = observed::<Self>(node.into());
        Self::__capture(node, &mut Cache::limited(node), None)
    }

    /// The first of [`try_find_iter`](Self::try_find_iter).
    ///
    /// # Errors
    /// If a field of the first match does not convert, or at the work limit for repeated names.
    fn try_find<'t>(node: impl Into<Node<'t>>) -> Result<Option<(Node<'t>, Self::Captures<'t>)>, MatchError> {
        Self::try_find_iter(node).next().transpose()
    }

    /// Like [`find_iter`](Self::find_iter), with an error for each match that
    /// does not convert. It ends after an error at the work limit.
    fn try_find_iter<'t>(node: impl Into<Node<'t>>) -> TryMatches<'t, Self> {
        TryMatches::new(node.into())
    }

    /// Replaces every match by what `replace` gives, children before their parents.
    ///
    /// A tree gives a tree, and a fragment a fragment. What does not change is shared with the input.
    ///
    /// # Errors
    /// If `replace` fails, a field does not convert, or a limit is reached.
    fn replace_all<S: Subject, A: Action>(
        subject: S,
        mut replace: impl FnMut(Self::Captures<'_>) -> A,
    ) -> Result<S::Output, PassError<A::Error>> {
        replace_with(subject, Entry::of::<Self>(Phase::Post, Self::__NAME), |node, cache| {
            let outcome = Self::__capture(node, cache, None)?.map(|captures| replace(captures).__into_result());
            outcome.transpose().map_err(Fault::Action)
        })
    }

    /// The tree, known to be in this language.
    ///
    /// # Errors
    /// If the tree does not match. The error names the deepest subtree that is at fault.
    fn check(tree: impl Into<Tree>) -> Result<Typed<Self>, CheckError> {
        let tree = tree.into();
        observed::<Self>(tree.node());
        Typed::check(tree)
    }

    /// A rule for [`Rules`](crate::Rules). The action gets the tree, its captures and the state.
    fn rule<'a, S, F: Failure, A: ActionFor<F>>(
        mut action: impl for<'t> FnMut(Node<'t>, Self::Captures<'t>, &mut S) -> A + 'a,
    ) -> Rule<'a, S, F> {
        Rule::__new(Entry::of::<Self>(Phase::Post, Self::__NAME), move |node, cache, state| {
            let outcome =
                Self::__capture(node, cache, None)?.map(|captures| action(node, captures, state).__into_result());
            outcome.transpose().map_err(Fault::Action)
        })
    }

    #[doc(hidden)]
    const __NAME: &'static str;

    /// Whether matching or converting often needs the engine, and so gains from a cache that outlives one attempt.
    #[doc(hidden)]
    const __REMEMBERS: bool;

    #[doc(hidden)]
    fn __program() -> &'static Program;

    #[doc(hidden)]
    fn __test<'t>(node: Node<'t>, cache: &mut Cache<'t>) -> Result<bool, MatchError>;

    /// Converts the captures of `way`, or else of the first match.
    #[doc(hidden)]
    fn __capture<'t>(
        node: Node<'t>,
        cache: &mut Cache<'t>,
        way: Option<&Way<'_, 't>>,
    ) -> Result<Option<Self::Captures<'t>>, MatchError>;
}

/// The captures of `node`, by the matcher whose type they have.
#[inline]
pub fn capture<'t, M: Matcher<Captures<'t> = M>>(
    node: Node<'t>,
    cache: &mut Cache<'t>,
) -> Result<Option<M>, MatchError> {
    M::__capture(node, cache, None)
}

#[inline]
fn observed<M: Matcher>(node: Node<'_>) -> Node<'_> {
    M::__program().observe(node, Reach::Root);
    node
}

impl<'t> Cache<'t> {
    /// `(?&Name)` in straight-line code.
    #[inline]
    pub fn holds<M: Matcher>(&mut self, node: Node<'t>) -> Result<bool, Miss> {
        self.holds_by(M::__test, M::__program(), node)
    }
}
