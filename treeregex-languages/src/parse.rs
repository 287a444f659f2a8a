//! From text or bytes to a [`Source`]: decode, run the grammar, convert its tree.

use treeregex_syntax::dialect::Outline;

use crate::convert::{self, ErrorSpan};
use crate::decoded::{Decoded, Evidence};
use crate::encoding::Encoding;
use crate::error::ParseError;
use crate::language::Language;
use crate::source::Source;

impl Language {
    /// Parses `text`. Text with syntax errors gives a tree too, and [`Source::syntax_errors`] lists them.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::rust().parse("fn main() {}")?;
    /// assert_eq!(source.tree().children().next().unwrap().kind(), Some("function_item"));
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// If the grammar does not work with this version of tree-sitter, the tree
    /// would be too large, or the [time limit](Self::time_limit) is reached.
    pub fn parse(&self, text: &str) -> Result<Source, ParseError> {
        self.__parse_around(text, None)
    }

    /// Like `parse`, but if there are `tokens`, subtrees whose text holds none of them may be left as leaves.
    #[doc(hidden)]
    pub fn __parse_around(&self, text: &str, tokens: Option<&[&str]>) -> Result<Source, ParseError> {
        let (outline, errors) = self.outline(text, tokens)?;
        self.source(&outline, errors)
    }

    /// The language's tree of `text`, and its syntax errors.
    pub(crate) fn outline<'a>(
        &'a self,
        text: &'a str,
        tokens: Option<&[&str]>,
    ) -> Result<(Outline<'a>, Vec<ErrorSpan>), ParseError> {
        let parsed = self.run_grammar(text)?;
        Ok((convert::outline(&parsed, text, self, tokens), convert::error_spans(&parsed)))
    }

    pub(crate) fn source(&self, outline: &Outline<'_>, errors: Vec<ErrorSpan>) -> Result<Source, ParseError> {
        Ok(Source {
            tree: convert::tree(outline).map_err(|_| ParseError::TooLarge)?,
            errors,
            language: self.clone(),
            encoding: Encoding::Utf8,
            evidence: Evidence::Given,
        })
    }

    /// Like [`parse`](Self::parse), for the bytes of a file in the [`Encoding`] that it declares or seems to have.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::python().parse_bytes(b"# coding: cp1251\n\xe9 = 1")?;
    /// assert!(source.text().ends_with("й = 1"));
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// Also if the bytes are not text.
    pub fn parse_bytes(&self, bytes: &[u8]) -> Result<Source, ParseError> {
        self.parse_decoded(&Decoded::new(bytes, Some(self), None).map_err(ParseError::Encoding)?)
    }

    /// Like [`parse_bytes`](Self::parse_bytes), for a file that is already decoded, perhaps in a given encoding.
    ///
    /// ```
    /// # use treeregex::languages::{Decoded, Encoding, Language};
    /// let file = Decoded::new(b"// \xe9", None, Encoding::for_label("greek"))?;
    /// assert_eq!(Language::c().parse_decoded(&file)?.text(), "// ι");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_decoded(&self, file: &Decoded<'_>) -> Result<Source, ParseError> {
        Ok(Source { encoding: file.encoding(), evidence: file.evidence, ..self.parse(file.text())? })
    }
}
