//! Passes that are put together at run time.

use std::convert::Infallible;
use std::fmt;

use super::compose::{Chain, Pass, UntilStable, inherent};
use super::run::Run;
use super::stage::Fits;
use crate::rewrite::{Fails, Failure, Join, PassError, Phase, Rule, RuleTable, Selection};
use crate::tree::Tree;

/// A pass that is assembled at run time, with a state of type `S`. It takes and gives any tree.
///
/// Its actions need not be `Send`, and so it is not: assemble one for each thread.
///
/// ```
/// use treeregex::{Rules, tree, treeregex};
///
/// treeregex! { struct Name = r"(%(?<name>[a-z]+)%)"; }
///
/// let mut shout = Rules::new("Shout", 0).post(Name::rule(|_, Name { name }, seen| {
///     *seen += 1;
///     name.to_uppercase()
/// }));
/// assert_eq!(shout.run(tree!("(%(%a%)+(%b%)%)"))?.text(), "A+B");
/// assert_eq!(*shout.state(), 2);
/// # Ok::<(), treeregex::PassError>(())
/// ```
#[must_use = "a pass does nothing until it is run"]
pub struct Rules<'a, S = (), F: Failure = Infallible> {
    name: &'a str,
    state: S,
    rules: Vec<Rule<'a, S, F>>,
    selection: Selection,
    /// Built by the first run after a change.
    table: Option<RuleTable<'a>>,
}

impl<'a, S> Rules<'a, S> {
    /// A pass with no rules yet, whose actions cannot fail. Errors and counts call it `name`.
    ///
    /// ```
    /// # use treeregex::{Rules, tree};
    /// let mut nothing = Rules::new("Nothing", ());
    /// assert_eq!(nothing.run(tree!("(%a%)"))?, tree!("(%a%)"));
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    pub fn new(name: &'a str, state: S) -> Self {
        Rules { name, state, rules: Vec::new(), selection: Selection::default(), table: None }
    }
}

impl<'a, S, E> Rules<'a, S, Fails<E>> {
    /// Like [`new`](Rules::new), for actions that may return a `Result`.
    ///
    /// ```
    /// # use treeregex::{PassErrorKind, Rules, tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let mut invert = Rules::fallible("Invert", ()).post(Byte::rule(|_, Byte { value }, ()| {
    ///     100_u8.checked_div(value).map(|inverse| tree!("(%$inverse%)")).ok_or("division by zero")
    /// }));
    /// assert_eq!(invert.run(tree!("(%4%)")), Ok(tree!("(%25%)")));
    /// assert_eq!(invert.run(tree!("(%0%)")).unwrap_err().into_kind(), PassErrorKind::Action("division by zero"));
    /// ```
    pub fn fallible(name: &'a str, state: S) -> Self {
        Rules { name, state, rules: Vec::new(), selection: Selection::default(), table: None }
    }
}

impl<'a, S, F: Failure> Rules<'a, S, F> {
    /// Adds a rule that is tried before a tree's children are visited.
    ///
    /// ```
    /// # use treeregex::{Rules, tree, treeregex};
    /// treeregex! { struct Any = r"@"; }
    ///
    /// let note = Any::rule(|node, _, seen: &mut Vec<String>| seen.push(node.text().into()));
    /// let mut visit = Rules::new("Visit", Vec::new()).pre(note);
    /// visit.run(tree!("(%-(%a%)%)"))?;
    /// assert_eq!(visit.into_state(), ["-a", "a"]);
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    pub fn pre(self, rule: Rule<'a, S, F>) -> Self {
        self.with(Phase::Pre, rule)
    }

    /// Adds a rule that is tried after a tree's children are visited.
    ///
    /// ```
    /// # use treeregex::{Rules, tree, treeregex};
    /// treeregex! { struct Any = r"@"; }
    ///
    /// let note = Any::rule(|node, _, seen: &mut Vec<String>| seen.push(node.text().into()));
    /// let mut visit = Rules::new("Visit", Vec::new()).post(note);
    /// visit.run(tree!("(%-(%a%)%)"))?;
    /// assert_eq!(visit.into_state(), ["a", "-a"]);
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    pub fn post(self, rule: Rule<'a, S, F>) -> Self {
        self.with(Phase::Post, rule)
    }

    /// Lets at most one rule fire at each tree and phase, as `#[first_match]` does for a declared pass.
    ///
    /// ```
    /// # use treeregex::{Rules, tree, treeregex};
    /// treeregex! { struct Yes = r"(%yes%)"; struct No = r"(%no%)"; }
    ///
    /// let mut negate = Rules::new("Negate", ())
    ///     .first_match()
    ///     .post(Yes::rule(|_, _, ()| tree!("(%no%)")))
    ///     .post(No::rule(|_, _, ()| tree!("(%yes%)")));
    /// assert_eq!(negate.run(tree!("(%(%yes%),(%no%)%)"))?.text(), "no,yes");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    pub fn first_match(self) -> Self {
        Rules { selection: Selection::FirstMatch, table: None, ..self }
    }

    /// The state. [`Rules`] has an example.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// The state, to change between runs.
    ///
    /// ```
    /// # use treeregex::{Rules, tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let rule = Byte::rule(|_, byte, step: &mut u8| (byte.value + *step).to_string());
    /// let mut add = Rules::new("Add", 1).post(rule);
    /// *add.state_mut() = 10;
    /// assert_eq!(add.run(tree!("(%5%)"))?.text(), "15");
    /// # Ok::<(), treeregex::PassError>(())
    /// ```
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.state
    }

    /// The state, by value. [`pre`](Self::pre) has an example.
    pub fn into_state(self) -> S {
        self.state
    }

    fn with(mut self, phase: Phase, mut rule: Rule<'a, S, F>) -> Self {
        rule.info.phase = phase;
        self.rules.push(rule);
        Rules { table: None, ..self }
    }
}

inherent!([S, F: Failure] Rules<'_, S, F>);

impl<S, F: Failure> Pass for Rules<'_, S, F> {
    type Input = Tree;
    type Output = Tree;
    type Error = F::Error;
    type __Failure = F;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError<F::Error>> {
        let Rules { name, state, rules, selection, table } = self;
        let table =
            table.get_or_insert_with(|| RuleTable::new(name, rules.iter().map(|rule| rule.info)).selecting(*selection));
        run.walk(table, tree, |rule, node, cache, _| (rules[rule].attempt)(node, cache, state))
    }
}

impl<S: fmt::Debug, F: Failure> fmt::Debug for Rules<'_, S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules")
            .field("name", &self.name)
            .field("state", &self.state)
            .field("rules", &self.rules)
            .finish()
    }
}
