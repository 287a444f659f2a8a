//! A pattern that is read at run time.

use std::fmt;
use std::iter::FusedIterator;
use std::str::FromStr;
use std::sync::Arc;

use treeregex_runtime::support::{
    ActionFor, AttemptError, Cache, Failure, MatchEnumerator, Phase, Program, Reach, RoutineIndex, RuleInfo, Search,
    replace_with,
};
use treeregex_syntax as syntax;

#[cfg(feature = "languages")]
use crate::languages::{Language, ParseError, Source};
use crate::{Action, Captures, MatchError, Node, PassError, PatternBuilder, PatternError, Rule, Subject};

/// A pattern that is not known until run time. It is cheap to clone.
///
/// It has the functions of a [`Matcher`](crate::Matcher), with [`Captures`] in place of fields.
///
/// ```
/// use treeregex::{Pattern, tree};
///
/// let pattern = Pattern::new(r"(%@lhs\+(?<n>\d+)%)")?;
/// let tree = tree!("(%f((%(%x%)+1%))%)");
/// let (node, captures) = pattern.find(&tree).unwrap();
/// assert_eq!(node.text(), "x+1");
/// assert_eq!(captures.name("n").unwrap().text(), "1");
/// # Ok::<(), treeregex::PatternError>(())
/// ```
#[derive(Clone)]
pub struct Pattern(Arc<(syntax::Pattern, Arc<Program>)>);

impl Pattern {
    /// Reads and checks a pattern.
    ///
    /// # Errors
    /// If it is refused, as the macro would refuse it.
    pub fn new(pattern: &str) -> Result<Self, PatternError> {
        Pattern::builder().build(pattern)
    }

    /// Reads and checks a [code pattern](crate::manual::source_code#code-patterns), for trees of any language.
    ///
    /// # Errors
    /// If it is refused, as the macro would refuse it.
    pub fn code(pattern: &str) -> Result<Self, PatternError> {
        Pattern::builder().build_code(pattern)
    }

    /// For layout mode, a language, or a pattern that refers to others.
    pub fn builder() -> PatternBuilder {
        PatternBuilder::default()
    }

    pub(super) fn from_parts(form: syntax::Pattern, program: Program) -> Self {
        Pattern(Arc::new((form, Arc::new(program))))
    }

    /// The text that it was read from.
    pub fn as_str(&self) -> &str {
        &self.0.0.source
    }

    /// The name of each capture that has one, from number 1.
    pub fn capture_names(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        self.captures().iter().map(|capture| capture.name.as_deref())
    }

    /// False if no tree with this text can hold a match, so that it need not be parsed.
    pub fn may_occur_in(&self, text: &str) -> bool {
        syntax::lower::required(&self.0.0.tree).into_iter().all(|required| required.is_in(text))
    }

    /// A tree for `text` in which a search finds the same text at the same places, or `None` if it finds nothing.
    ///
    /// Subtrees that the pattern cannot look into are left as leaves, which is quicker.
    #[cfg(feature = "languages")]
    #[doc(hidden)]
    pub fn __parse_for_search(&self, language: &Language, text: &str) -> Result<Option<Source>, ParseError> {
        let tokens = syntax::lower::only_tokens(&self.0.0.tree);
        self.may_occur_in(text).then(|| language.__parse_around(text, tokens.as_deref())).transpose()
    }

    /// Whether the whole of `node` matches.
    pub fn is_match<'t>(&self, node: impl Into<Node<'t>>) -> bool {
        let node = self.observed(node.into());
        matches!(Cache::unlimited(node).test(&self.0.1, RoutineIndex::MAIN, node), Ok(true))
    }

    /// The captures, if the whole of `node` matches.
    pub fn matches<'t>(&self, node: impl Into<Node<'t>>) -> Option<Captures<'t>> {
        let node = self.observed(node.into());
        self.capture(node, &mut Cache::unlimited(node)).ok().flatten()
    }

    /// The captures of every way in which the whole of `node` matches. See [`Matcher::all_matches`](crate::Matcher::all_matches).
    pub fn all_matches<'t>(&self, node: impl Into<Node<'t>>) -> impl Iterator<Item = Captures<'t>> {
        let node = self.observed(node.into());
        let mut ways = MatchEnumerator::new(&self.0.1, node);
        std::iter::from_fn(move || ways.advance().map(|matched| Captures::new(self, node, matched.found)))
    }

    /// The first of [`find_iter`](Self::find_iter).
    pub fn find<'t>(&self, node: impl Into<Node<'t>>) -> Option<(Node<'t>, Captures<'t>)> {
        self.find_iter(node).next()
    }

    /// Every tree in `node` that matches, in pre-order, with its captures.
    pub fn find_iter<'t>(&self, node: impl Into<Node<'t>>) -> PatternMatches<'_, 't> {
        let node = node.into();
        PatternMatches(TryPatternMatches(self, Search::new(&self.0.1, node, Cache::unlimited(node))))
    }

    /// Like [`matches`](Self::matches), with a limit on its work. Prefer the `try_` calls for patterns that others wrote.
    ///
    /// # Errors
    /// At the work limit for repeated names.
    pub fn try_matches<'t>(&self, node: impl Into<Node<'t>>) -> Result<Option<Captures<'t>>, MatchError> {
        let node = self.observed(node.into());
        self.capture(node, &mut Cache::limited(node))
    }

    /// The first of [`try_find_iter`](Self::try_find_iter).
    ///
    /// # Errors
    /// At the work limit for repeated names.
    pub fn try_find<'t>(&self, node: impl Into<Node<'t>>) -> Result<Option<(Node<'t>, Captures<'t>)>, MatchError> {
        self.try_find_iter(node).next().transpose()
    }

    /// Like [`find_iter`](Self::find_iter). It ends with an error at the work limit.
    pub fn try_find_iter<'t>(&self, node: impl Into<Node<'t>>) -> TryPatternMatches<'_, 't> {
        let node = node.into();
        TryPatternMatches(self, Search::new(&self.0.1, node, Cache::limited(node)))
    }

    /// Replaces every match by what `replace` gives, children before their parents. See also [`Template`](crate::Template).
    ///
    /// # Errors
    /// If `replace` fails or a limit is reached.
    pub fn replace_all<S: Subject, A: Action>(
        &self,
        subject: S,
        mut replace: impl FnMut(Captures<'_>) -> A,
    ) -> Result<S::Output, PassError<A::Error>> {
        replace_with(subject, self.entry(), |node, cache| {
            self.capture(node, cache)?
                .map(|captures| replace(captures).__into_result())
                .transpose()
                .map_err(AttemptError::Action)
        })
    }

    /// A rule for [`Rules`](crate::Rules). The action gets the tree, its captures and the state.
    pub fn rule<'a, S, F: Failure, A: ActionFor<F>>(
        &'a self,
        mut action: impl for<'t> FnMut(Node<'t>, Captures<'t>, &mut S) -> A + 'a,
    ) -> Rule<'a, S, F> {
        Rule::__new(self.entry(), move |node, cache, state| {
            let outcome = self.capture(node, cache)?.map(|captures| action(node, captures, state).__into_result());
            outcome.transpose().map_err(AttemptError::Action)
        })
    }

    pub(super) fn captures(&self) -> &[syntax::Capture] {
        &self.0.0.captures
    }

    pub(crate) fn form(&self) -> &syntax::Pattern {
        &self.0.0
    }

    #[doc(hidden)]
    pub fn __program(&self) -> &Arc<Program> {
        &self.0.1
    }

    fn observed<'t>(&self, node: Node<'t>) -> Node<'t> {
        self.0.1.observe(node, Reach::Root);
        node
    }

    fn entry(&self) -> RuleInfo<'_> {
        RuleInfo { phase: Phase::Post, name: self.as_str(), remembers: true, program: &self.0.1, condition: None }
    }

    fn capture<'t>(&self, node: Node<'t>, cache: &mut Cache<'t>) -> Result<Option<Captures<'t>>, MatchError> {
        Ok(cache.capture(&self.0.1, RoutineIndex::MAIN, node)?.map(|found| Captures::new(self, node, found)))
    }
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(pattern: &str) -> Result<Self, PatternError> {
        Pattern::new(pattern)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.as_str()).finish()
    }
}

/// The iterator of [`Pattern::find_iter`].
#[derive(Debug)]
#[must_use = "a search does nothing until it is iterated"]
pub struct PatternMatches<'p, 't>(TryPatternMatches<'p, 't>);

/// The iterator of [`Pattern::try_find_iter`].
#[must_use = "a search does nothing until it is iterated"]
pub struct TryPatternMatches<'p, 't>(&'p Pattern, Search<'p, 't>);

impl PatternMatches<'_, '_> {
    /// Leaves out the matches inside the one that was returned last.
    pub fn skip_subtree(&mut self) {
        self.0.skip_subtree();
    }
}

impl TryPatternMatches<'_, '_> {
    /// Leaves out the matches inside the one that was returned last.
    pub fn skip_subtree(&mut self) {
        self.1.skip_subtree();
    }
}

impl<'t> Iterator for PatternMatches<'_, 't> {
    type Item = (Node<'t>, Captures<'t>);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()?.ok()
    }
}

impl<'t> Iterator for TryPatternMatches<'_, 't> {
    type Item = Result<(Node<'t>, Captures<'t>), MatchError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.1.next_with(|node, cache| self.0.capture(node, cache))
    }
}

impl FusedIterator for PatternMatches<'_, '_> {}

impl FusedIterator for TryPatternMatches<'_, '_> {}

impl fmt::Debug for TryPatternMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TryPatternMatches").field(self.0).finish()
    }
}
