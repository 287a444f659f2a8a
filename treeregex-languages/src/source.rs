//! A parsed file.

use std::borrow::Cow;
use std::ops::Range;
use std::time::Duration;
use std::{error, fmt};

use treeregex_runtime::{MAX_SIZE, Place, Tree};

use crate::encoding::Evidence;
use crate::{Encoding, EncodingError, Language, RewriteError};

/// The tree of a source file, and the syntax errors that were found in it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) tree: Tree,
    pub(crate) faults: Vec<Fault>,
    pub(crate) language: Language,
    pub(crate) encoding: Encoding,
    pub(crate) evidence: Evidence,
}

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub range: Range<usize>,
    pub missing: Option<String>,
}

impl Source {
    /// The tree. Its text is the source, byte for byte.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The tree, by value.
    pub fn into_tree(self) -> Tree {
        self.tree
    }

    /// The text.
    pub fn text(&self) -> &str {
        self.tree.place().map_or("", Place::whole_text)
    }

    /// How the file was stored.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The text in the file's encoding.
    pub fn to_bytes(&self) -> Cow<'_, [u8]> {
        // The text was decoded from it, or checked by `rewritten`.
        self.encoding.encode(self.text()).unwrap_or(self.text().as_bytes().into())
    }

    /// The file for `tree`, which passes or `replace_all` made of this source's tree.
    ///
    /// What code templates gave gets the parentheses, comments, separators,
    /// indentation and line ends that it needs. The result is parsed again.
    ///
    /// ```
    /// use treeregex::languages::Language;
    /// use treeregex::replace_all;
    ///
    /// let source = Language::javascript().parse("y = add(a, /* why */ b) * 2;")?;
    /// let tree = replace_all!(source.tree(), code "add(%a, %b)" => code "%a + %b")?;
    /// assert_eq!(source.rewritten(&tree)?.text(), "y = (a + /* why */ b) * 2;");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the result has a new syntax error, would not mean what `tree` does, or does not fit the encoding.
    /// Where that is [only a guess](crate::Decoded::is_guess), only ASCII may be added.
    pub fn rewritten(&self, tree: &Tree) -> Result<Source, RewriteError> {
        if *tree == self.tree { Ok(self.clone()) } else { crate::rewrite::rewritten(self, tree) }
    }

    /// The syntax errors in order. What the parser could not place is in trees of kind `ERROR`.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::javascript().parse("f(1);\nif (x { g(); }")?;
    /// let errors: Vec<_> = source.syntax_errors().map(|error| error.to_string()).collect();
    /// assert_eq!(errors, ["2:6: syntax error: expected `)`"]);
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn syntax_errors(&self) -> impl Iterator<Item = SyntaxError<'_>> {
        self.faults.iter().filter_map(|fault| {
            Some(SyntaxError { place: self.tree.place()?.__at(fault.range.clone()), missing: fault.missing.as_deref() })
        })
    }
}

/// A place at which a source file does not follow its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxError<'s> {
    place: Place<'s>,
    missing: Option<&'s str>,
}

impl<'s> SyntaxError<'s> {
    /// The text at fault, which is empty where a token is missing.
    pub fn place(self) -> Place<'s> {
        self.place
    }

    /// The token or kind that is missing, if that is the fault.
    pub fn missing(self) -> Option<&'s str> {
        self.missing
    }
}

impl fmt::Display for SyntaxError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: syntax error", self.place)?;
        self.missing.map_or(Ok(()), |missing| write!(f, ": expected `{missing}`"))
    }
}

impl error::Error for SyntaxError<'_> {}

/// Why there is no tree. A syntax error is not such a reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The grammar was generated for a version of tree-sitter that this one cannot run.
    IncompatibleGrammar,
    /// The bytes are not text.
    Encoding(EncodingError),
    /// The tree would be larger than [`MAX_SIZE`].
    TooLarge,
    /// The parse took longer than this [time limit](Language::time_limit).
    TimedOut(Duration),
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::IncompatibleGrammar => {
                f.write_str("the grammar does not work with this version of tree-sitter")
            }
            ParseError::Encoding(cause) => cause.fmt(f),
            ParseError::TooLarge => write!(f, "a source file may give at most {MAX_SIZE} trees and bytes of text"),
            ParseError::TimedOut(limit) => write!(f, "parsing took longer than the limit of {limit:?}"),
        }
    }
}

impl error::Error for ParseError {}

impl<'s> From<&'s Source> for treeregex_runtime::Node<'s> {
    /// Its tree, so that whatever takes a tree takes a source too.
    fn from(source: &'s Source) -> Self {
        source.tree().node()
    }
}
