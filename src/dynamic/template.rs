//! A template that is read at run time.

use std::fmt;

use treeregex_runtime::support::{Attempted, Cache, Failure, replace_with};
use treeregex_runtime::{Fragment, MatchError, Node, Outcome, PassError, Rule, Subject};
use treeregex_syntax::template as syntax;
use treeregex_syntax::{Count, Notation, PatternError};

use super::captures::{Capture, Captures};
use super::pattern::Pattern;

/// A template that is not known until run time, with the [`Pattern`] that it was checked against.
///
/// ```
/// use treeregex::{Pattern, Template, tree};
///
/// let swap = Template::new(&Pattern::new(r"(%@a\+@b%)")?, "(%$b+$a%)")?;
/// assert_eq!(swap.replace_all(&tree!("(%f((%(%1%)+(%2%)%))%)"))?.text(), "f(2+1)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Template {
    pattern: Pattern,
    form: syntax::Template,
}

impl Template {
    /// Reads a template whose references are the captures of `pattern`.
    ///
    /// ```
    /// # use treeregex::{Pattern, Template};
    /// let negation = Pattern::new("(%-@x%)")?;
    /// assert!(Template::new(&negation, "(%0-$x%)").is_ok());
    /// assert!(Template::new(&negation, "(%0-$y%)").is_err());
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    ///
    /// # Errors
    /// If it is unbalanced, refers to no capture, or leaves a context unfilled.
    pub fn new(pattern: &Pattern, template: &str) -> Result<Self, PatternError> {
        match syntax::meant_as_code(template, pattern.form(), "use `Template::code`") {
            Some(error) => Err(error),
            None => Template::checked(pattern, syntax::Template::parse(template, Notation::Tree)?),
        }
    }

    /// Reads a [code template](crate::manual::source_code#rewriting) whose variables are the captures of `pattern`.
    ///
    /// ```
    /// # use treeregex::{Pattern, Template, tree};
    /// let flip = Template::code(&Pattern::code("%a > %b")?, "%b < %a")?;
    /// assert_eq!(flip.replace_all(&tree!("(%(%2%)>(%1%)%)"))?.text(), "1 < 2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If it refers to no capture.
    pub fn code(pattern: &Pattern, template: &str) -> Result<Self, PatternError> {
        Template::checked(pattern, syntax::Template::parse(template, Notation::Code.in_mode(pattern.form().mode))?)
    }

    fn checked(pattern: &Pattern, form: syntax::Template) -> Result<Self, PatternError> {
        form.check(&pattern.form().captures, &|_| false)?;
        Ok(Template { pattern: pattern.clone(), form })
    }

    /// The text that it was read from.
    ///
    /// ```
    /// # use treeregex::{Pattern, Template};
    /// assert_eq!(Template::new(&Pattern::new("(%-@x%)")?, "$x")?.as_str(), "$x");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn as_str(&self) -> &str {
        &self.form.source
    }

    /// Its pattern.
    ///
    /// ```
    /// # use treeregex::{Pattern, Template};
    /// assert_eq!(Template::new(&Pattern::new("(%-@x%)")?, "$x")?.pattern().as_str(), "(%-@x%)");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// What would replace `node`, if the whole of it matches.
    ///
    /// ```
    /// # use treeregex::{Pattern, Template, tree};
    /// let unwrap = Template::new(&Pattern::new(r"(%\(@inner\)%)")?, "$inner")?;
    /// assert_eq!(unwrap.replace(&tree!("(%((%1%))%)"))?.unwrap().to_string(), "(%1%)");
    /// assert!(unwrap.replace(&tree!("(%1%)"))?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At the work limit for repeated names, or if the lists of a repeated shape differ in length.
    pub fn replace<'t>(&self, node: impl Into<Node<'t>>) -> Result<Option<Fragment>, MatchError> {
        let node = node.into();
        self.pattern.try_matches(node)?.map(|captures| self.fill(node, &captures)).transpose()
    }

    /// Replaces every match, children before their parents.
    ///
    /// ```
    /// # use treeregex::{Pattern, Template, tree};
    /// let drop_zero = Template::new(&Pattern::new(r"(%@x\+(%0%)%)")?, "$x")?;
    /// assert_eq!(drop_zero.replace_all(&tree!("(%(%(%a%)+(%0%)%)+(%0%)%)"))?, tree!("(%a%)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached, or the lists of a repeated shape differ in length.
    pub fn replace_all<S: Subject>(&self, subject: S) -> Result<S::Output, PassError> {
        replace_with(subject, self.pattern.rule_info(), |node, cache| self.attempt(node, cache))
    }

    /// A rule for [`Rules`](crate::Rules).
    ///
    /// ```
    /// # use treeregex::{Pattern, Rules, Template, tree};
    /// let drop_zero = Template::new(&Pattern::new(r"(%@x\+(%0%)%)")?, "$x")?;
    /// let drop_one = Template::new(&Pattern::new(r"(%@x\*(%1%)%)")?, "$x")?;
    /// let mut simplify = Rules::new("Simplify", ()).post(drop_zero.rule()).post(drop_one.rule());
    /// assert_eq!(simplify.run(tree!("(%(%(%a%)*(%1%)%)+(%0%)%)"))?, tree!("(%a%)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rule<S, F: Failure>(&self) -> Rule<'_, S, F> {
        Rule::__new(self.pattern.rule_info(), |node, cache, _| self.attempt(node, cache))
    }

    fn fill(&self, node: Node<'_>, captures: &Captures<'_>) -> Result<Fragment, MatchError> {
        let known = &self.pattern.form().captures;
        let filled = self.form.fill(|_, reference| {
            let number = reference.target.number(known).expect("the template was checked against its pattern");
            let count = number.checked_sub(1).map_or(Count::One, |slot| known[slot].count);
            // A capture that is absent has no members.
            syntax::Value::new(count, captures.get(number).into_iter().flat_map(Capture::members))
        });
        filled.map_err(|lists| lists.at(node))
    }

    fn attempt<'t, E>(&self, node: Node<'t>, cache: &mut Cache<'t>) -> Attempted<E> {
        let filled = self.pattern.capture(node, cache)?.map(|captures| self.fill(node, &captures));
        Ok(filled.transpose()?.map(Outcome::new))
    }
}

impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Template").field(&self.pattern).field(&self.as_str()).finish()
    }
}
