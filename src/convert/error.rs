//! Why a tree is no value of a type.

use std::{error, fmt};

use treeregex_runtime::support::excerpt;
use treeregex_runtime::{CheckError, Event, Node, Place, Tree};

/// A subtree that is no value of the type that its place asks for.
///
/// ```
/// use treeregex::{FromTree, sexp};
///
/// #[derive(Debug, FromTree)]
/// struct Pixel(u8, u8);
///
/// let error = Pixel::from_tree(&sexp::read("(Pixel 1 red)")?).unwrap_err();
/// assert_eq!(error.node().text(), "red");
/// assert_eq!(error.to_string(), "1:10: expected `u8`, found `red`: invalid digit found in string");
/// # Ok::<(), sexp::ReadError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct FromTreeError(Box<Mismatch>);

#[derive(Clone, PartialEq, Eq)]
struct Mismatch {
    tree: Tree,
    expected: String,
    cause: Option<String>,
}

impl FromTreeError {
    /// Says that `node` is not what was `expected`, such as `"a date"`.
    #[cold]
    pub fn new(node: Node<'_>, expected: impl fmt::Display) -> Self {
        FromTreeError(Box::new(Mismatch { tree: node.to_tree(), expected: expected.to_string(), cause: None }))
    }

    /// Adds why it is not.
    #[must_use]
    pub fn because(mut self, cause: impl fmt::Display) -> Self {
        self.0.cause = Some(cause.to_string());
        self
    }

    pub(super) fn of_check(error: &CheckError) -> Self {
        let languages: Vec<_> = error.expected().collect();
        match languages[..] {
            [] => FromTreeError::new(error.node(), format_args!("`{}`", error.language())).because(error.message()),
            _ => FromTreeError::new(error.node(), format_args!("`{}`", languages.join("` or `"))),
        }
    }

    /// The subtree that is at fault.
    pub fn node(&self) -> Node<'_> {
        self.0.tree.node()
    }

    /// Where that subtree is in its source.
    pub fn place(&self) -> Option<Place<'_>> {
        self.node().place()
    }

    /// What should have stood there, in words.
    pub fn expected(&self) -> &str {
        &self.0.expected
    }

    /// What the error displays as, without its place, for a report that draws the source itself.
    pub fn message(&self) -> String {
        let cause = self.0.cause.as_ref().map_or(String::new(), |cause| format!(": {cause}"));
        format!("expected {}, found `{}`{cause}", self.expected(), excerpt(Text(self.node())))
    }
}

/// The text of a tree, piece by piece, so that an excerpt does not gather all of it.
struct Text<'t>(Node<'t>);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A tree of few characters can still be huge, by sharing.
        const MOST_EVENTS: usize = 10_000;
        let mut walk = self.0.walk();
        for event in walk.by_ref().take(MOST_EVENTS) {
            if let Event::Text(text) = event {
                f.write_str(text)?;
            }
        }
        walk.next().map_or(Ok(()), |_| f.write_str("…"))
    }
}

impl fmt::Display for FromTreeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.message())
    }
}

impl fmt::Debug for FromTreeError {
    /// `unwrap` and `main` print this, so it is the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for FromTreeError {}
