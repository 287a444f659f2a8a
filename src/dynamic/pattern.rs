//! A pattern that is read at run time. It has no generated code, so the backtracking engine does all its matching.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

#[cfg(feature = "languages")]
use treeregex_languages::{Language, ParseError, Source};
use treeregex_runtime::support::{
    ActionFor, AttemptError, Cache, Failure, MatchEnumerator, Phase, Program, Reach, RoutineIndex, RuleInfo, Search,
    replace_with,
};
use treeregex_runtime::{Action, MatchError, Node, PassError, Rule, Subject};
use treeregex_syntax as syntax;

use super::captures::Captures;
#[cfg(feature = "stepper")]
use crate::stepper::{self, Explanation, Trace};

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
pub struct Pattern {
    form: Arc<syntax::Pattern>,
    program: Arc<Program>,
}

impl Pattern {
    pub(super) fn from_parts(form: syntax::Pattern, program: Program) -> Self {
        Pattern { form: Arc::new(form), program: Arc::new(program) }
    }

    /// The text that it was read from.
    ///
    /// ```
    /// # use treeregex::{Pattern};
    /// assert_eq!(Pattern::new("(%-@x%)")?.as_str(), "(%-@x%)");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn as_str(&self) -> &str {
        &self.form.source
    }

    /// The name of each capture that has one, from number 1.
    ///
    /// ```
    /// # use treeregex::{Pattern};
    /// assert!(Pattern::new("(%@key:@%)")?.capture_names().eq([Some("key"), None]));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn capture_names(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        self.form.captures.iter().map(|capture| capture.name.as_deref())
    }

    /// False if no tree with this text can hold a match, so that it need not be parsed.
    ///
    /// ```
    /// # use treeregex::{Pattern};
    /// let eval = Pattern::code("eval(%source)")?;
    /// assert!(eval.may_occur_in("x = eval(input);"));
    /// assert!(!eval.may_occur_in("x = parse(input);"));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn may_occur_in(&self, text: &str) -> bool {
        syntax::lower::required(&self.form.tree).into_iter().all(|required| required.is_in(text))
    }

    /// A tree for `text` in which a search finds the same text at the same places, or `None` if it finds nothing.
    ///
    /// Subtrees that the pattern cannot look into are left as leaves, which is quicker.
    #[cfg(feature = "languages")]
    #[doc(hidden)]
    pub fn __parse_for_search(&self, language: &Language, text: &str) -> Result<Option<Source>, ParseError> {
        let tokens = syntax::lower::only_tokens(&self.form.tree);
        self.may_occur_in(text).then(|| language.__parse_around(text, tokens.as_deref())).transpose()
    }

    /// Whether the whole of `node` matches.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let number = Pattern::new(r"(%\d+%)")?;
    /// assert!(number.is_match(&tree!("(%42%)")));
    /// assert!(!number.is_match(&tree!("(%-(%42%)%)")));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn is_match<'t>(&self, node: impl Into<Node<'t>>) -> bool {
        let node = self.observed(node.into());
        matches!(Cache::unlimited(node).test(&self.program, RoutineIndex::MAIN, node), Ok(true))
    }

    /// The captures, if the whole of `node` matches.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%-(%42%)%)");
    /// let captures = Pattern::new("(%-@operand%)")?.matches(&tree).unwrap();
    /// assert_eq!(captures.name("operand").unwrap().text(), "42");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn matches<'t>(&self, node: impl Into<Node<'t>>) -> Option<Captures<'t>> {
        let node = self.observed(node.into());
        self.capture(node, &mut Cache::unlimited(node)).ok().flatten()
    }

    /// The captures of every way in which the whole of `node` matches. See [`Matcher::all_matches`](crate::Matcher::all_matches).
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let any_child = Pattern::new(r"(%\_*@child\_*%)")?;
    /// let tree = tree!("(%(%a%), (%b%)%)");
    /// let children = any_child.all_matches(&tree).map(|captures| captures.name("child").unwrap().text());
    /// assert!(children.eq(["b", "a"]));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn all_matches<'t>(&self, node: impl Into<Node<'t>>) -> impl Iterator<Item = Captures<'t>> {
        let node = self.observed(node.into());
        let mut ways = MatchEnumerator::new(&self.program, node);
        std::iter::from_fn(move || ways.advance().map(|matched| Captures::new(&self.form, node, matched.found)))
    }

    /// The first of [`find_iter`](Self::find_iter).
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%(%x%)+(%1%)+(%2%)%)");
    /// let (first, _) = Pattern::new(r"(%\d%)")?.find(&tree).unwrap();
    /// assert_eq!(first.text(), "1");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn find<'t>(&self, node: impl Into<Node<'t>>) -> Option<(Node<'t>, Captures<'t>)> {
        self.find_iter(node).next()
    }

    /// Every tree in `node` that matches, in pre-order, with its captures.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%-(%-(%1%)%)%)");
    /// let negation = Pattern::new("(%-@%)")?;
    /// assert!(negation.find_iter(&tree).map(|(node, _)| node.text()).eq(["--1", "-1"]));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn find_iter<'t>(&self, node: impl Into<Node<'t>>) -> PatternMatches<'_, 't> {
        let node = node.into();
        PatternMatches(TryPatternMatches {
            pattern: self,
            search: Search::new(&self.program, node, Cache::unlimited(node)),
        })
    }

    /// Like [`matches`](Self::matches), with a limit on its work. Prefer the `try_` calls for patterns that others wrote.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let double = Pattern::new(r"(%@x\+@x%)")?;
    /// assert!(double.try_matches(&tree!("(%(%a%)+(%a%)%)"))?.is_some());
    /// assert!(double.try_matches(&tree!("(%(%a%)+(%b%)%)"))?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
        TryPatternMatches { pattern: self, search: Search::new(&self.program, node, Cache::limited(node)) }
    }

    /// Replaces every match by what `replace` gives, children before their parents. See also [`Template`](crate::Template).
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let word = Pattern::new("(%(?<word>[a-z]+)%)")?;
    /// let loud = word.replace_all(&tree!("(%(%a%)+(%b%)%)"), |found| found.name("word").unwrap().text().to_uppercase())?;
    /// assert_eq!(loud, tree!("(%A+B%)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `replace` fails or a limit is reached.
    pub fn replace_all<S: Subject, A: Action>(
        &self,
        subject: S,
        mut replace: impl FnMut(Captures<'_>) -> A,
    ) -> Result<S::Output, PassError<A::Error>> {
        replace_with(subject, self.rule_info(), |node, cache| {
            self.capture(node, cache)?
                .map(|captures| replace(captures).__into_result())
                .transpose()
                .map_err(AttemptError::Action)
        })
    }

    /// A rule for [`Rules`](crate::Rules). The action gets the tree, its captures and the state.
    ///
    /// ```
    /// # use treeregex::{Pattern, Rules, tree};
    /// let number = Pattern::new(r"(%\d+%)")?;
    /// let mut count = Rules::new("Count", 0).post(number.rule(|_, _, count| *count += 1));
    /// count.run(tree!("(%(%1%)+(%x%)+(%2%)%)"))?;
    /// assert_eq!(count.into_state(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rule<'a, S, F: Failure, A: ActionFor<F>>(
        &'a self,
        mut action: impl for<'t> FnMut(Node<'t>, Captures<'t>, &mut S) -> A + 'a,
    ) -> Rule<'a, S, F> {
        Rule::__new(self.rule_info(), move |node, cache, state| {
            let outcome = self.capture(node, cache)?.map(|captures| action(node, captures, state).__into_result());
            outcome.transpose().map_err(AttemptError::Action)
        })
    }

    /// Why no tree in `node` matches, or which does.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let explanation = Pattern::new("(%@name;%)")?.explain(&tree!("(%(%x%),%)"));
    /// assert!(explanation.to_string().contains("expected `;`"));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    #[cfg(feature = "stepper")]
    pub fn explain<'t>(&self, node: impl Into<Node<'t>>) -> Explanation {
        stepper::explain(&self.program, node.into(), Reach::Everywhere)
    }

    /// Every step of a search of `node`.
    ///
    /// ```
    /// # use treeregex::{Pattern, stepper::StepKind, tree};
    /// let trace = Pattern::new("(%a|b%)")?.trace(&tree!("(%b%)"));
    /// assert_eq!(trace.attempts().flatten().filter(|step| step.kind() == StepKind::Backtrack).count(), 1);
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    #[cfg(feature = "stepper")]
    pub fn trace<'t>(&self, node: impl Into<Node<'t>>) -> Trace {
        Trace::of_search(&self.program, node.into())
    }

    pub(crate) fn form(&self) -> &syntax::Pattern {
        &self.form
    }

    #[doc(hidden)]
    pub fn __program(&self) -> &Arc<Program> {
        &self.program
    }

    /// Reports `node` to `TREEREGEX_TRACE`. A search does that by itself.
    fn observed<'t>(&self, node: Node<'t>) -> Node<'t> {
        self.program.observe(node, Reach::Root);
        node
    }

    pub(super) fn rule_info(&self) -> RuleInfo<'_> {
        RuleInfo { phase: Phase::Post, name: self.as_str(), remembers: true, program: &self.program, condition: None }
    }

    pub(super) fn capture<'t>(
        &self,
        node: Node<'t>,
        cache: &mut Cache<'t>,
    ) -> Result<Option<Captures<'t>>, MatchError> {
        Ok(cache.capture(&self.program, RoutineIndex::MAIN, node)?.map(|found| Captures::new(&self.form, node, found)))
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
pub struct TryPatternMatches<'p, 't> {
    pattern: &'p Pattern,
    search: Search<'p, 't>,
}

impl PatternMatches<'_, '_> {
    /// Leaves out the matches inside the one that was returned last.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%(%-(%-(%1%)%)%), (%-(%2%)%)%)");
    /// let negation = Pattern::new("(%-@%)")?;
    /// let mut matches = negation.find_iter(&tree);
    /// assert_eq!(matches.next().unwrap().0.text(), "--1");
    /// matches.skip_subtree();
    /// assert_eq!(matches.next().unwrap().0.text(), "-2");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn skip_subtree(&mut self) {
        self.0.skip_subtree();
    }
}

impl TryPatternMatches<'_, '_> {
    /// Like [`PatternMatches::skip_subtree`].
    pub fn skip_subtree(&mut self) {
        self.search.skip_subtree();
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
        self.search.next_with(|node, cache| self.pattern.capture(node, cache))
    }
}

impl FusedIterator for PatternMatches<'_, '_> {}

impl FusedIterator for TryPatternMatches<'_, '_> {}

impl fmt::Debug for TryPatternMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TryPatternMatches").field(self.pattern).finish()
    }
}
