//! What every compiled pattern can do. The trait returns the iterators and they call it, so they share a module.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use crate::check::CheckError;
use crate::engine::{Cache, MatchEnumerator, Miss, Program, Reach, VariantMatch};
use crate::error::MatchError;
use crate::rewrite::{
    Action, ActionFor, AttemptError, Condition, Failure, PassError, Phase, Rule, RuleInfo, Subject, Where, replace_with,
};
use crate::search::Search;
use crate::tree::{Node, Tree};
use crate::typed::Typed;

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
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
    ///
    /// assert!(Sum::is_match(&tree!("(%(%1%)+(%2%)%)")));
    /// assert!(!Sum::is_match(&tree!("(%-(%(%1%)+(%2%)%)%)")));
    /// ```
    #[inline]
    fn is_match<'t>(node: impl Into<Node<'t>>) -> bool {
        let node = observed::<Self>(node.into());
        matches!(Self::__test(node, &mut Cache::unlimited(node)), Ok(true))
    }

    /// The captures, if the whole of `node` matches and its fields convert.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
    ///
    /// let tree = tree!("(%(%1%)+(%2%)%)");
    /// let Sum { lhs, rhs } = Sum::matches(&tree).unwrap();
    /// assert_eq!([lhs.text(), rhs.text()], ["1", "2"]);
    /// ```
    #[inline]
    fn matches<'t>(node: impl Into<Node<'t>>) -> Option<Self::Captures<'t>> {
        let node = observed::<Self>(node.into());
        Self::__capture(node, &mut Cache::unlimited(node), None).ok().flatten()
    }

    /// The captures of every way in which the whole of `node` matches, starting with that of [`matches`](Self::matches).
    ///
    /// Ways that capture the same parts count as one. There can be very many, and each is found when it is asked for.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Split = r"(%(?<head>.*),.*%)"; }
    ///
    /// let tree = tree!("(%a,b,c%)");
    /// assert!(Split::all_matches(&tree).map(|split| split.head).eq(["a,b", "a"]));
    /// ```
    fn all_matches<'t>(node: impl Into<Node<'t>>) -> AllMatches<'t, Self> {
        AllMatches::new(observed::<Self>(node.into()))
    }

    /// The first of [`find_iter`](Self::find_iter).
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let tree = tree!("(%(%x%)+(%1%)+(%2%)%)");
    /// let (node, Byte { value }) = Byte::find(&tree).unwrap();
    /// assert_eq!(node, tree!("(%1%)"));
    /// assert_eq!(value, 1);
    /// ```
    fn find<'t>(node: impl Into<Node<'t>>) -> Option<(Node<'t>, Self::Captures<'t>)> {
        Self::find_iter(node).next()
    }

    /// Every tree in `node` that matches and converts, in pre-order, with its captures.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let tree = tree!("(%(%300%)+(%1%)+(%2%)%)");
    /// assert!(Byte::find_iter(&tree).map(|(_, byte)| byte.value).eq([1, 2]));
    /// ```
    fn find_iter<'t>(node: impl Into<Node<'t>>) -> Matches<'t, Self> {
        Matches::new(node.into())
    }

    /// Like [`matches`](Self::matches), but tells what went wrong.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// assert!(matches!(Byte::try_matches(&tree!("(%3%)")), Ok(Some(Byte { value: 3 }))));
    /// assert!(matches!(Byte::try_matches(&tree!("(%x%)")), Ok(None)));
    /// assert!(Byte::try_matches(&tree!("(%300%)")).is_err());
    /// ```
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
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let tree = tree!("(%(%300%)+(%1%)+(%2%)%)");
    /// assert!(Byte::try_find_iter(&tree).map(|found| found.is_ok()).eq([false, true, true]));
    /// ```
    fn try_find_iter<'t>(node: impl Into<Node<'t>>) -> TryMatches<'t, Self> {
        TryMatches::new(node.into())
    }

    /// Replaces every match by what `replace` gives, children before their parents.
    ///
    /// A tree gives a tree, and a fragment a fragment. What does not change is shared with the input.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
    ///
    /// let swapped = Sum::replace_all(&tree!("(%(%(%1%)+(%2%)%)+(%3%)%)"), |Sum { lhs, rhs }| tree!("(%$rhs+$lhs%)"))?;
    /// assert_eq!(swapped.text(), "3+2+1");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    ///
    /// # Errors
    /// If `replace` fails, a field does not convert, or a limit is reached.
    fn replace_all<S: Subject, A: Action>(
        subject: S,
        mut replace: impl FnMut(Self::Captures<'_>) -> A,
    ) -> Result<S::Output, PassError<A::Error>> {
        replace_with(subject, RuleInfo::of::<Self>(Phase::Post, Self::__NAME), |node, cache| {
            let outcome = Self::__capture(node, cache, None)?.map(|captures| replace(captures).__into_result());
            outcome.transpose().map_err(AttemptError::Action)
        })
    }

    /// The tree, known to be in this language.
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
    ///
    /// assert!(Sum::check(tree!("(%(%1%)+(%2%)%)")).is_ok());
    /// assert_eq!(Sum::check(tree!("(%1%)")).unwrap_err().language(), "Sum");
    /// ```
    ///
    /// # Errors
    /// If the tree does not match. The error names the deepest subtree that is at fault.
    fn check(tree: impl Into<Tree>) -> Result<Typed<Self>, CheckError> {
        let tree = tree.into();
        observed::<Self>(tree.node());
        check::<Self>(tree)
    }

    /// A rule for [`Rules`](crate::Rules). The action gets the tree, its captures and the state.
    ///
    /// ```
    /// # use treeregex::{Rules, tree, treeregex};
    /// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
    ///
    /// let mut first = Rules::new("First", ()).post(Sum::rule(|_, sum, ()| sum.lhs.to_tree()));
    /// assert_eq!(first.run(tree!("(%(%1%)+(%2%)%)"))?.text(), "1");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    fn rule<'a, S, F: Failure, A: ActionFor<F>>(
        mut action: impl for<'t> FnMut(Node<'t>, Self::Captures<'t>, &mut S) -> A + 'a,
    ) -> Rule<'a, S, F> {
        Rule::__new(RuleInfo::of::<Self>(Phase::Post, Self::__NAME), move |node, cache, state| {
            let outcome =
                Self::__capture(node, cache, None)?.map(|captures| action(node, captures, state).__into_result());
            outcome.transpose().map_err(AttemptError::Action)
        })
    }

    #[doc(hidden)]
    const __NAME: &'static str;

    /// Whether matching or converting often needs the engine, and so gains from a cache that outlives one attempt.
    #[doc(hidden)]
    const __MEMOIZES: bool;

    #[doc(hidden)]
    fn __program() -> &'static Program;

    #[doc(hidden)]
    fn __test<'t>(node: Node<'t>, cache: &mut Cache<'t>) -> Result<bool, MatchError>;

    /// Converts the captures of `way`, or else of the first match.
    #[doc(hidden)]
    fn __capture<'t>(
        node: Node<'t>,
        cache: &mut Cache<'t>,
        way: Option<&VariantMatch<'_, 't>>,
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

/// [`Matcher::check`], unseen by the stepper.
pub(crate) fn check<L: Matcher>(tree: Tree) -> Result<Typed<L>, CheckError> {
    let answer = L::__test(tree.node(), &mut Cache::limited(tree.node()));
    match answer {
        Ok(true) => Ok(Typed::unchecked(tree)),
        Ok(false) => Err(CheckError::diagnose(L::__program(), tree.node())),
        Err(error) => Err(CheckError::undecided(L::__program(), &error)),
    }
}

/// Lets the stepper trace the match that is about to be tried.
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

impl RuleInfo<'static> {
    fn of<M: Matcher>(phase: Phase, name: &'static str) -> Self {
        RuleInfo { phase, name, remembers: M::__MEMOIZES, program: M::__program(), condition: None }
    }

    /// A rule of a declared pass. The last argument is never called: it lets the compiler infer `M` from the rule's pattern.
    pub fn inferred<M: Matcher>(
        phase: Phase,
        name: &'static str,
        position: Option<&'static Program>,
        query: Option<Where>,
        _: fn(M),
    ) -> Self {
        RuleInfo {
            condition: (position.is_some() || query.is_some()).then_some(Condition {
                position,
                test: M::__test,
                query,
            }),
            ..RuleInfo::of::<M>(phase, name)
        }
    }
}

macro_rules! search_iterator {
    ($(#[$doc:meta])* $name:ident, |$root:ident| $cache:expr) => {
        $(#[$doc])*
        #[must_use = "a search does nothing until it is iterated"]
        pub struct $name<'t, M>(Search<'static, 't>, PhantomData<fn() -> M>);

        impl<'t, M: Matcher> $name<'t, M> {
            fn new($root: Node<'t>) -> Self {
                $name(Search::new(M::__program(), $root, $cache), PhantomData)
            }

            /// Leaves out the matches inside the one that was returned last.
            pub fn skip_subtree(&mut self) {
                self.0.skip_subtree();
            }
        }

        impl<M: Matcher> FusedIterator for $name<'_, M> {}

        impl<M: Matcher> fmt::Debug for $name<'_, M> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&M::__NAME).finish()
            }
        }
    };
}

search_iterator! {
    /// The iterator of [`Matcher::find_iter`].
    ///
    /// ```
    /// # use treeregex::{tree, treeregex};
    /// treeregex! { struct Sum = r"(%@lhs\+@rhs%)"; }
    ///
    /// let tree = tree!("(%(%(%1%)+(%2%)%)+(%3%)%)");
    /// let mut sums = Sum::find_iter(&tree);
    /// assert!(sums.next().is_some());
    /// sums.skip_subtree();
    /// assert!(sums.next().is_none());
    /// ```
    Matches, |root| Cache::unlimited(root)
}

search_iterator! {
    /// The iterator of [`Matcher::try_find_iter`].
    TryMatches, |root| Cache::limited(root)
}

impl<'t, M: Matcher> Iterator for Matches<'t, M> {
    type Item = (Node<'t>, M::Captures<'t>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // With no limit, an error can only be that of a field. This is compiled for each matcher, so it is kept plain.
        while let Some(node) = self.0.next_tree() {
            if let Ok(Some(captures)) = M::__capture(node, &mut self.0.cache, None) {
                return Some((node, captures));
            }
        }
        None
    }
}

impl<'t, M: Matcher> Iterator for TryMatches<'t, M> {
    type Item = Result<(Node<'t>, M::Captures<'t>), MatchError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_with(|node, cache| M::__capture(node, cache, None))
    }
}

/// The iterator of [`Matcher::all_matches`].
#[must_use = "a search does nothing until it is iterated"]
pub struct AllMatches<'t, M> {
    node: Node<'t>,
    ways: MatchEnumerator<'static, 't>,
    cache: Cache<'t>,
    matcher: PhantomData<fn() -> M>,
}

impl<'t, M: Matcher> AllMatches<'t, M> {
    fn new(node: Node<'t>) -> Self {
        AllMatches {
            node,
            ways: MatchEnumerator::new(M::__program(), node),
            cache: Cache::unlimited(node),
            matcher: PhantomData,
        }
    }
}

impl<'t, M: Matcher> Iterator for AllMatches<'t, M> {
    type Item = M::Captures<'t>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Ok(Some(captures)) = M::__capture(self.node, &mut self.cache, Some(&self.ways.advance()?)) {
                return Some(captures);
            }
        }
    }
}

impl<M: Matcher> FusedIterator for AllMatches<'_, M> {}

impl<M: Matcher> fmt::Debug for AllMatches<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AllMatches").field(&M::__NAME).finish()
    }
}
