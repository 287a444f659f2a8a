//! Why a value has no tree, or a tree no value.

use std::{error, fmt};

use treeregex_runtime::support::excerpt;
use treeregex_runtime::{BuildError, Node, Place, Tree};

/// How deep arrays and objects may nest, unless another limit is set. `serde` recurses on the call stack.
pub const DEPTH_LIMIT: usize = 128;

/// A message shows this many steps from the end of a path.
const SHOWN_STEPS: usize = 8;

/// Why a value has no tree or a tree no value, and the part that is at fault.
///
/// ```
/// use treeregex::serde_tree::{from_tree, to_tree};
///
/// let error = from_tree::<Vec<Vec<u8>>>(&to_tree(&[[1, 300]])?).unwrap_err();
/// assert_eq!(error.to_string(), "at `/0/1`: invalid value: integer `300`, expected u8");
/// assert_eq!(error.node().unwrap().text(), "300");
/// # Ok::<(), treeregex::serde_tree::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Fault>);

#[derive(Clone, PartialEq, Eq)]
struct Fault {
    kind: ErrorKind,
    tree: Option<Tree>,
    /// The keys and indices that lead to the fault, innermost first.
    path: Vec<String>,
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The value or its type refused, in these words.
    Data(String),
    /// The tree is not JSON.
    #[non_exhaustive]
    Syntax {
        /// What should have come.
        expected: &'static str,
        /// The start of what came, or nothing at the end of the tree.
        found: Option<String>,
    },
    /// The nesting is deeper than this limit.
    DepthLimit(usize),
    /// The tree would be larger than [`MAX_SIZE`](crate::MAX_SIZE).
    TooLarge,
}

impl Error {
    #[cold]
    pub(super) fn new(kind: ErrorKind) -> Self {
        Error(Box::new(Fault { kind, tree: None, path: Vec::new() }))
    }

    #[cold]
    pub(super) fn syntax(expected: &'static str, found: Option<&str>) -> Self {
        Error::new(ErrorKind::Syntax { expected, found: found.map(excerpt) })
    }

    /// Blames `node`, unless a tree inside it has been blamed.
    pub(super) fn at(mut self, node: Node<'_>) -> Self {
        self.0.tree.get_or_insert_with(|| node.to_tree());
        self
    }

    /// Puts a key or an index in front of the path.
    pub(super) fn inside(mut self, step: impl ToString) -> Self {
        self.0.path.push(step.to_string());
        self
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The subtree that is at fault, if a tree was being read.
    pub fn node(&self) -> Option<Node<'_>> {
        self.0.tree.as_ref().map(Tree::node)
    }

    /// Where that subtree is in its source.
    pub fn place(&self) -> Option<Place<'_>> {
        self.node()?.place()
    }

    /// The way from the root to the value at fault, as a JSON Pointer such as `/servers/0/port`.
    pub fn path(&self) -> String {
        self.0.path.iter().rev().map(|step| format!("/{}", escaped(step))).collect()
    }

    /// What the error displays as, without its place, for a report that draws the source itself.
    pub fn message(&self) -> String {
        let Fault { kind, path, .. } = &*self.0;
        if path.is_empty() {
            return kind.to_string();
        }
        let left_out = if path.len() > SHOWN_STEPS { "…" } else { "" };
        let shown = path.iter().take(SHOWN_STEPS).rev();
        let shown: String = shown.map(|step| format!("/{}", excerpt(escaped(step)))).collect();
        format!("at `{left_out}{shown}`: {kind}")
    }
}

/// A step of a JSON Pointer, by RFC 6901.
fn escaped(step: &str) -> String {
    step.replace('~', "~0").replace('/', "~1")
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // `serde` quotes unknown fields and variants as they are, with any control characters.
            ErrorKind::Data(message) => message.chars().try_for_each(|c| f.write_str(&excerpt(c))),
            ErrorKind::Syntax { expected, found: Some(found) } => write!(f, "expected {expected}, found `{found}`"),
            ErrorKind::Syntax { expected, found: None } => write!(f, "expected {expected}, found the end of the tree"),
            ErrorKind::DepthLimit(limit) => write!(f, "the nesting is deeper than the limit of {limit}"),
            ErrorKind::TooLarge => BuildError::TooLarge.fmt(f),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.message())
    }
}

impl fmt::Debug for Error {
    /// `unwrap` and `main` print this, so it is the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for Error {}

impl serde::de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Error::new(ErrorKind::Data(message.to_string()))
    }
}
