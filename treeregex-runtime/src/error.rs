//! Why a match gave no result.

use std::{error, fmt};

use crate::rounds::UnequalLists;
use crate::tree::{Node, Place, Tree};

/// A tree that matched but could not be converted, or a match that took too much work.
///
/// The `try_` calls and passes return it.
///
/// ```
/// use treeregex::{MatchErrorKind, Tree, treeregex};
///
/// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
///
/// let tree: Tree = "(%300%)".parse()?;
/// assert!(Byte::is_match(&tree) && Byte::matches(&tree).is_none());
/// let error = Byte::try_matches(&tree).err().unwrap();
/// assert!(matches!(error.kind(), MatchErrorKind::Conversion { field: "value", .. }));
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct MatchError(Box<FailedMatch>);

#[derive(Clone, PartialEq, Eq)]
struct FailedMatch {
    kind: MatchErrorKind,
    tree: Tree,
}

/// The cause of a [`MatchError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchErrorKind {
    /// A capture could not be converted to the type of its field.
    #[non_exhaustive]
    Conversion {
        /// The matcher, with the variant if it is an enum.
        matcher: &'static str,
        /// The field's name or index.
        field: &'static str,
        /// What was captured, and what the type had to say about it.
        cause: String,
    },
    /// A pattern with a repeated name used up the work allowed for the call.
    WorkLimit,
    /// The template for the match repeats a shape over lists that differ in length.
    #[non_exhaustive]
    UnequalLists {
        /// Two of the lists, as the template refers to them.
        references: [String; 2],
        /// Their lengths.
        lengths: [usize; 2],
    },
}

impl UnequalLists {
    /// The error of the rule that has matched `node`.
    pub fn at(self, node: Node<'_>) -> MatchError {
        MatchError::new(MatchErrorKind::UnequalLists { references: self.references, lengths: self.lengths }, node)
    }
}

impl MatchError {
    #[cold]
    pub(crate) fn new(kind: MatchErrorKind, node: Node<'_>) -> Self {
        MatchError(Box::new(FailedMatch { kind, tree: node.to_tree() }))
    }

    pub(crate) fn work_limit(node: Node<'_>) -> Self {
        MatchError::new(MatchErrorKind::WorkLimit, node)
    }

    /// The cause. [`MatchError`] has an example.
    pub fn kind(&self) -> &MatchErrorKind {
        &self.0.kind
    }

    /// The tree that was being matched.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let tree: Tree = "(%-(%300%)%)".parse()?;
    /// let error = Byte::try_find(&tree).err().unwrap();
    /// assert_eq!(error.node().text(), "300");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn node(&self) -> Node<'_> {
        self.0.tree.node()
    }

    /// Where that tree is in its source.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let tree: Tree = "(%-(%300%)%)".parse()?;
    /// let error = Byte::try_find(&tree).err().unwrap();
    /// assert_eq!(error.place().unwrap().to_string(), "1:4");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn place(&self) -> Option<Place<'_>> {
        self.node().place()
    }

    /// What the error displays as, without its place, for a report that draws the source itself.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! { struct Byte { value: u8 } = r"(%(?<value>\d+)%)"; }
    ///
    /// let tree: Tree = "(%-(%300%)%)".parse()?;
    /// let error = Byte::try_find(&tree).err().unwrap();
    /// assert!(error.message().starts_with("field `value` of `Byte`"));
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn message(&self) -> String {
        self.kind().to_string()
    }
}

impl fmt::Display for MatchErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            MatchErrorKind::Conversion { matcher, field, cause } => {
                write!(f, "field `{field}` of `{matcher}`: {cause}")
            }
            MatchErrorKind::WorkLimit => f.write_str("a pattern with a repeated name went past the work limit"),
            MatchErrorKind::UnequalLists { references, lengths } => {
                UnequalLists { references: references.clone(), lengths: *lengths }.fmt(f)
            }
        }
    }
}

impl fmt::Display for MatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Prefix(self.place()), self.kind())
    }
}

impl fmt::Debug for MatchError {
    /// `unwrap` and `main` print this, so it is the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for MatchError {}

/// `line:column: `, if there is a place.
pub(crate) struct Prefix<'t>(pub Option<Place<'t>>);

impl fmt::Display for Prefix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |place| write!(f, "{place}: "))
    }
}

/// The start of what `value` displays as, fit for one line of a message.
pub fn excerpt(value: impl fmt::Display) -> String {
    const MAX_CHARACTERS: usize = 60;

    /// A writer that fails when it is full, which stops the formatting of a large tree.
    struct Capped {
        text: String,
        room: usize,
    }

    impl fmt::Write for Capped {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
                let is_bidi_control = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
                if c.is_control() || is_bidi_control { self.text.extend(c.escape_default()) } else { self.text.push(c) }
            }
            Ok(())
        }
    }

    let mut capped = Capped { text: String::new(), room: MAX_CHARACTERS };
    if fmt::write(&mut capped, format_args!("{value}")).is_err() {
        capped.text.push('…');
    }
    capped.text
}
