//! Why a rewrite stopped.

use std::convert::Infallible;
use std::{error, fmt};

use crate::error::Prefix;
use crate::{MAX_SIZE, MatchError, Node, Place, Tree};

/// Why a pass or `replace_all` stopped, in which rule, and at which tree.
///
/// `E` is the error type of the actions.
#[derive(Clone)]
pub struct PassError<E = Infallible>(Box<Details<E>>);

#[derive(Clone)]
struct Details<E> {
    kind: PassErrorKind<E>,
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
}

impl<E> PassError<E> {
    #[cold]
    pub(super) fn new(kind: PassErrorKind<E>, rule: Option<&str>, node: Node<'_>) -> Self {
        PassError(Box::new(Details { kind, rule: rule.map(str::to_owned), tree: node.to_tree() }))
    }

    /// The cause.
    pub fn kind(&self) -> &PassErrorKind<E> {
        &self.0.kind
    }

    /// The cause, by value.
    pub fn into_kind(self) -> PassErrorKind<E> {
        self.0.kind
    }

    /// The rule at fault: the name of its matcher, or its pattern.
    pub fn rule(&self) -> Option<&str> {
        self.0.rule.as_deref()
    }

    /// The tree at which it happened.
    pub fn node(&self) -> Node<'_> {
        self.0.tree.node()
    }

    /// Where that tree is in its source.
    pub fn place(&self) -> Option<Place<'_>> {
        self.node().place()
    }
}

impl<E: fmt::Display> fmt::Display for PassErrorKind<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PassErrorKind::Action(error) => error.fmt(f),
            PassErrorKind::Match(error) => error.kind().fmt(f),
            PassErrorKind::TooLarge => write!(f, "the result would hold more than {MAX_SIZE} trees and bytes of text"),
        }
    }
}

impl<E: fmt::Display> fmt::Display for PassError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Prefix(self.place()), self.kind())?;
        self.rule().map_or(Ok(()), |rule| write!(f, " (in rule `{rule}`)"))
    }
}

impl<E: fmt::Debug> fmt::Debug for PassError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("PassError");
        fields.field("kind", self.kind()).field("rule", &self.rule()).field("place", &self.place()).finish()
    }
}

impl<E: fmt::Debug + fmt::Display> error::Error for PassError<E> {}
