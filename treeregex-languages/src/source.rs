//! A parsed file. Its tree always has a place in its text.

use std::borrow::Cow;
use std::{error, fmt};

use treeregex_runtime::{Place, Tree};

use crate::convert::ErrorSpan;
use crate::decoded::Evidence;
use crate::encoding::Encoding;
use crate::language::Language;

/// The tree of a source file, and the syntax errors that were found in it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) tree: Tree,
    pub(crate) errors: Vec<ErrorSpan>,
    pub(crate) language: Language,
    pub(crate) encoding: Encoding,
    pub(crate) evidence: Evidence,
}

impl Source {
    /// The tree. Its text is the source, byte for byte.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::python().parse("x = 1")?;
    /// assert_eq!(source.tree().kind(), Some("module"));
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The tree, by value.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let tree = Language::json().parse("[1]")?.into_tree();
    /// assert_eq!(tree.text(), "[1]");
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn into_tree(self) -> Tree {
        self.tree
    }

    /// The text.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// assert_eq!(Language::c().parse("int  a; // b")?.text(), "int  a; // b");
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn text(&self) -> &str {
        self.place().whole_text()
    }

    /// How the file was stored.
    ///
    /// ```
    /// # use treeregex::languages::{Encoding, Language};
    /// assert_eq!(Language::c().parse_bytes(b"// caf\xe9")?.encoding(), Encoding::Latin1);
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The text in the file's encoding.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::c().parse_bytes(b"// caf\xe9")?;
    /// assert_eq!(source.text(), "// café");
    /// assert_eq!(*source.to_bytes(), *b"// caf\xe9");
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn to_bytes(&self) -> Cow<'_, [u8]> {
        // The text was decoded from it, or checked by `rewritten`.
        self.encoding.encode(self.text()).unwrap_or(self.text().as_bytes().into())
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
        let place = self.place();
        self.errors
            .iter()
            .map(move |error| SyntaxError { place: place.__at(error.range.clone()), missing: error.missing.as_deref() })
    }

    fn place(&self) -> Place<'_> {
        self.tree.place().expect("a tree that is built for a source has a place in it")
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
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::javascript().parse("f();\ng(1;")?;
    /// assert_eq!(source.syntax_errors().next().unwrap().place().line(), 2);
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn place(self) -> Place<'s> {
        self.place
    }

    /// The token or kind that is missing, if that is the fault.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::javascript().parse("g(1;")?;
    /// assert_eq!(source.syntax_errors().next().unwrap().missing(), Some(")"));
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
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

impl<'s> From<&'s Source> for treeregex_runtime::Node<'s> {
    /// Its tree, so that whatever takes a tree takes a source too.
    fn from(source: &'s Source) -> Self {
        source.tree().node()
    }
}
