//! Why a rewrite stopped.

use std::convert::Infallible;
use std::{error, fmt};

use crate::check::CheckError;
use crate::error::{MatchError, Prefix, excerpt};
use crate::tree::{MAX_SIZE, Node, Place, Tree};

/// Why a pass or `replace_all` stopped, in which rule, and at which tree.
///
/// `E` is the error type of the actions. Its message is part of this one's, and [`kind`](Self::kind) has the error itself.
///
/// ```
/// # use treeregex::{PassErrorKind, Tree, treeregex};
/// treeregex! {
///     pass Lint {
///         type Error = &'static str;
///         post r"(%goto%)" => Err::<(), _>("no goto")?,
///     }
/// }
///
/// let error = Lint.run(Tree::read("(%do (%goto%)%)")?).unwrap_err();
/// assert_eq!(error.kind(), &PassErrorKind::Action("no goto"));
/// assert_eq!(error.pass(), Some("Lint"));
/// assert_eq!(error.rule(), Some("(%goto%)"));
/// assert_eq!(error.node().text(), "goto");
/// assert_eq!(error.place().unwrap().column(), 6);
/// assert_eq!(error.to_string(), "1:6: no goto (in rule `(%goto%)` of pass `Lint`)");
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct PassError<E = Infallible>(Box<FailedPass<E>>);

#[derive(Clone, PartialEq, Eq)]
struct FailedPass<E> {
    kind: PassErrorKind<E>,
    pass: Option<String>,
    rule: Option<String>,
    tree: Tree,
}

/// The cause of a [`PassError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PassErrorKind<E> {
    /// An action failed.
    Action(E),
    /// A field did not convert, or matching reached the work limit.
    Match(MatchError),
    /// The result would be larger than [`MAX_SIZE`].
    TooLarge,
    /// The run used up its [budget](crate::Runner::budget) of rewrites. The error's rule is the one that loops.
    Budget,
    /// The result is not in the pass's output language.
    Output(CheckError),
    /// No rule of a transducer's state matches the tree. The error's rule is that state.
    NoRule,
    /// The tree is outside the language to which a transducer is restricted.
    Restricted,
}

impl<E> PassError<E> {
    #[cold]
    pub(crate) fn new(kind: PassErrorKind<E>, rule: Option<&str>, node: Node<'_>) -> Self {
        PassError(Box::new(FailedPass { kind, pass: None, rule: rule.map(str::to_owned), tree: node.to_tree() }))
    }

    #[cold]
    #[doc(hidden)]
    pub fn __new(kind: PassErrorKind<E>, pass: &str, rule: Option<&str>, node: Node<'_>) -> Self {
        PassError::new(kind, rule, node).in_pass(pass)
    }

    pub(crate) fn in_pass(mut self, pass: &str) -> Self {
        self.0.pass = Some(pass.into());
        self
    }

    /// The same error, with the error of an action converted.
    ///
    /// ```
    /// # use treeregex::{PassErrorKind, tree, treeregex};
    /// treeregex! {
    ///     pass Lint {
    ///         type Error = &'static str;
    ///         post r"(%goto%)" => Err::<(), _>("no goto")?,
    ///     }
    /// }
    ///
    /// let error = Lint.run(tree!("(%goto%)")).unwrap_err().map(str::to_uppercase);
    /// assert_eq!(error.kind(), &PassErrorKind::Action("NO GOTO".to_owned()));
    /// ```
    pub fn map<T>(self, convert: impl FnOnce(E) -> T) -> PassError<T> {
        let FailedPass { kind, pass, rule, tree } = *self.0;
        let kind = match kind {
            PassErrorKind::Action(error) => PassErrorKind::Action(convert(error)),
            PassErrorKind::Match(error) => PassErrorKind::Match(error),
            PassErrorKind::TooLarge => PassErrorKind::TooLarge,
            PassErrorKind::Budget => PassErrorKind::Budget,
            PassErrorKind::Output(error) => PassErrorKind::Output(error),
            PassErrorKind::NoRule => PassErrorKind::NoRule,
            PassErrorKind::Restricted => PassErrorKind::Restricted,
        };
        PassError(Box::new(FailedPass { kind, pass, rule, tree }))
    }

    /// The pass in which it happened. `replace_all` has none.
    pub fn pass(&self) -> Option<&str> {
        self.0.pass.as_deref()
    }

    /// The cause.
    pub fn kind(&self) -> &PassErrorKind<E> {
        &self.0.kind
    }

    /// The cause, by value.
    ///
    /// ```
    /// # use treeregex::{PassErrorKind, tree, treeregex};
    /// treeregex! {
    ///     pass Lint {
    ///         type Error = &'static str;
    ///         post r"(%goto%)" => Err::<(), _>("no goto")?,
    ///     }
    /// }
    ///
    /// let error = Lint.run(tree!("(%goto%)")).unwrap_err();
    /// assert_eq!(error.into_kind(), PassErrorKind::Action("no goto"));
    /// ```
    pub fn into_kind(self) -> PassErrorKind<E> {
        self.0.kind
    }

    /// The rule at fault: the name of its matcher, or its pattern.
    pub fn rule(&self) -> Option<&str> {
        self.0.rule.as_deref()
    }

    /// The tree at which it happened, or the capture that the rule blames.
    pub fn node(&self) -> Node<'_> {
        self.0.tree.node()
    }

    /// Where that tree is in its source.
    pub fn place(&self) -> Option<Place<'_>> {
        self.node().place()
    }
}

/// Prints the error of an action.
type Printer<E> = fn(&E, &mut fmt::Formatter<'_>) -> fmt::Result;

impl<E> PassErrorKind<E> {
    fn write(&self, f: &mut fmt::Formatter<'_>, action: Printer<E>) -> fmt::Result {
        match self {
            PassErrorKind::Action(error) => action(error, f),
            PassErrorKind::Match(error) => fmt::Display::fmt(error.kind(), f),
            PassErrorKind::Budget => {
                f.write_str("the budget of rewrites is used up, by a rule that keeps matching its own result")
            }
            PassErrorKind::Output(error) => write!(f, "the result is {}", error.complaint()),
            PassErrorKind::NoRule => f.write_str("no rule matches this tree"),
            PassErrorKind::Restricted => f.write_str("the tree is outside the language of a restriction"),
            PassErrorKind::TooLarge => write!(f, "the result would hold more than {MAX_SIZE} trees and bytes of text"),
        }
    }
}

impl<E> PassError<E> {
    fn write(&self, f: &mut fmt::Formatter<'_>, action: Printer<E>) -> fmt::Result {
        write!(f, "{}", Prefix(self.place()))?;
        self.kind().write(f, action)?;
        f.write_str(&self.origin())
    }

    /// The end of the message, which names the rule and the pass.
    fn origin(&self) -> String {
        match (self.rule(), self.pass()) {
            (Some(state), Some(name)) if matches!(self.kind(), PassErrorKind::NoRule) => {
                format!(" (`{}` in state `{state}` of `{name}`)", excerpt(self.node()))
            }
            (Some(rule), Some(pass)) => format!(" (in rule `{rule}` of pass `{pass}`)"),
            (Some(rule), None) => format!(" (in rule `{rule}`)"),
            (None, Some(pass)) => format!(" (in pass `{pass}`)"),
            (None, None) => String::new(),
        }
    }
}

impl<E: fmt::Display> PassError<E> {
    /// What the error displays as, without its place, for a report that draws the source itself.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! {
    ///     pass Lint {
    ///         type Error = &'static str;
    ///         post r"(%goto%)" => Err::<(), _>("no goto")?,
    ///     }
    /// }
    ///
    /// let error = Lint.run(Tree::read("(%do (%goto%)%)")?).unwrap_err();
    /// assert_eq!(error.message(), "no goto (in rule `(%goto%)` of pass `Lint`)");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn message(&self) -> String {
        format!("{}{}", self.kind(), self.origin())
    }
}

impl<E: fmt::Display> fmt::Display for PassErrorKind<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, E::fmt)
    }
}

impl<E: fmt::Display> fmt::Display for PassError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |error, f| write!(f, "{error}"))
    }
}

impl<E: fmt::Debug> fmt::Debug for PassError<E> {
    /// `unwrap` and `main` print this, so it is the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |error, f| write!(f, "{error:?}"))
    }
}

impl<E: fmt::Debug + fmt::Display> error::Error for PassError<E> {}
