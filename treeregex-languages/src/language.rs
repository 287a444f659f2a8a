//! A grammar, and what its kinds of node become.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use treeregex_runtime::MAX_SIZE;
use treeregex_syntax::Mode;
use treeregex_syntax::dialect::Dialect;

use crate::convert::{self, Role};
use crate::encoding::{Convention, Evidence};
use crate::grammars::{Family, GRAMMARS};
use crate::line_ends::{self, LoneCr};
use crate::{Decoded, Encoding, ParseError, Source, extensions, header};

/// The names that grammars commonly give to these things.
const VERBATIM: &[&str] =
    &["string", "string_literal", "raw_string_literal", "char_literal", "template_string", "regex"];
const INTERPOLATIONS: &[&str] = &["interpolation", "template_substitution"];

/// A tree-sitter grammar, with the kinds that are comments, strings and interpolations. It is cheap to clone.
///
/// ```
/// use treeregex::languages::Language;
///
/// let json = Language::new(tree_sitter_json::LANGUAGE);
/// let source = json.parse(r#"["a\n", 1]"#)?;
/// assert_eq!(source.tree().to_string(), r#"(%\k{document}(%\k{array}[(%\k{string!}"a\\n"%), (%\k{number}1%)]%)%)"#);
/// # Ok::<(), treeregex::languages::ParseError>(())
/// ```
#[derive(Clone)]
pub struct Language {
    grammar: tree_sitter::Language,
    /// The kind and role of each of the grammar's symbols.
    pub(crate) symbols: Arc<Vec<(String, Role)>>,
    dialect: Option<&'static Dialect>,
    pub(crate) family: Family,
    /// Whether a backslash before a line end is layout for which the grammar makes no node.
    pub(crate) has_continuations: bool,
    /// How a file declares its encoding, if it can.
    pub(crate) convention: Option<Convention>,
    lone_cr: LoneCr,
    time_limit: Option<Duration>,
}

impl Language {
    /// The language with this name, such as `javascript` or `js`, if its feature is on.
    pub fn from_name(name: &str) -> Option<Self> {
        let dialect = Dialect::named(&name.to_ascii_lowercase())?;
        GRAMMARS.iter().find(|(own, _)| *own == dialect.name()).map(|(_, language)| language())
    }

    /// The language that the extension of `path` stands for, if its feature is on.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        extensions::languages(path.as_ref()).find_map(Language::from_name)
    }

    /// C++ if this is C, the extension of `path` is one of both, and `text` is C++. Otherwise this language.
    ///
    /// ```
    /// use treeregex::languages::Language;
    ///
    /// let by_path = Language::from_path("a.h").unwrap();
    /// assert_eq!(by_path.by_content("a.h", "int max(int, int);").name(), Some("c"));
    /// assert_eq!(by_path.by_content("a.h", "namespace a {}").name(), Some("cpp"));
    /// ```
    #[must_use]
    pub fn by_content(&self, path: impl AsRef<Path>, text: &str) -> Self {
        let cpp = Language::from_name("cpp").filter(|cpp| self.name() == Some("c") && cpp.is_for(path));
        cpp.map(|cpp| Language { time_limit: self.time_limit, ..cpp })
            .filter(|cpp| header::is_cpp(text, self, cpp))
            .unwrap_or_else(|| self.clone())
    }

    /// The names of the languages whose features are on.
    pub fn names() -> impl Iterator<Item = &'static str> {
        GRAMMARS.iter().map(|(name, _)| *name)
    }

    /// Its name, unless it was made by [`new`](Self::new).
    pub fn name(&self) -> Option<&'static str> {
        self.dialect.map(Dialect::name)
    }

    /// Whether `path` has one of its extensions. `.h` is one of both C and C++.
    pub fn is_for(&self, path: impl AsRef<Path>) -> bool {
        extensions::languages(path.as_ref()).any(|name| Some(name) == self.name())
    }

    /// Any grammar.
    ///
    /// Its comments are `comment`, `line_continuation` and the kinds that end in
    /// `_comment`. Its verbatim kinds are `string`, `string_literal`,
    /// `raw_string_literal`, `char_literal`, `template_string` and `regex`, and
    /// its interpolations `interpolation` and `template_substitution`. The
    /// other functions add to these.
    pub fn new(grammar: impl Into<tree_sitter::Language>) -> Self {
        let grammar = grammar.into();
        let symbols = (0..grammar.node_kind_count() as u16).map(|id| {
            let kind = grammar.node_kind_for_id(id).unwrap_or_default();
            let role = match kind {
                _ if kind.is_empty() || !grammar.node_kind_is_named(id) => Role::Token,
                _ if matches!(kind, "comment" | "line_continuation") || kind.ends_with("_comment") => Role::Comment,
                _ if VERBATIM.contains(&kind) => Role::Verbatim,
                _ if INTERPOLATIONS.contains(&kind) => Role::Interpolation,
                _ => Role::Tree,
            };
            (kind.replace(|c: char| !c.is_ascii_alphanumeric(), "_"), role)
        });
        Language {
            symbols: Arc::new(symbols.collect()),
            grammar,
            dialect: None,
            family: Family::Braces,
            has_continuations: false,
            convention: None,
            lone_cr: LoneCr::EndsLineIfNoLf,
            time_limit: None,
        }
    }

    #[allow(dead_code, reason = "no grammar's feature may be on")]
    pub(crate) fn known_as(self, name: &str, family: Family, lone_cr: LoneCr) -> Self {
        Language { dialect: Dialect::named(name), family, lone_cr, ..self }
    }

    #[cfg(any(feature = "python", feature = "html", feature = "xml"))]
    pub(crate) fn with_declarations(self, convention: Convention) -> Self {
        Language { convention: Some(convention), ..self }
    }

    #[cfg(any(feature = "c", feature = "cpp"))]
    pub(crate) fn with_continuations(self) -> Self {
        Language { has_continuations: true, ..self }
    }

    #[doc(hidden)]
    pub fn __mode(&self) -> Mode {
        self.dialect.map_or(Mode::Layout, Mode::Language)
    }

    /// Makes nodes of these kinds leaves of kind `comment`.
    #[must_use]
    pub fn comments<'k>(self, kinds: impl IntoIterator<Item = &'k str>) -> Self {
        self.with(kinds, Role::Comment)
    }

    /// Makes nodes of these kinds verbatim. All that is in them becomes their own text, except interpolations.
    #[must_use]
    pub fn verbatim<'k>(self, kinds: impl IntoIterator<Item = &'k str>) -> Self {
        self.with(kinds, Role::Verbatim)
    }

    /// Keeps nodes of these kinds as trees inside verbatim ones.
    #[must_use]
    pub fn interpolations<'k>(self, kinds: impl IntoIterator<Item = &'k str>) -> Self {
        self.with(kinds, Role::Interpolation)
    }

    /// Gives up on any one parse that takes longer than `limit`, also in [`Source::rewritten`]. By default there is none.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Language { time_limit: Some(limit), ..self }
    }

    fn with<'k>(mut self, kinds: impl IntoIterator<Item = &'k str>, new: Role) -> Self {
        for kind in kinds {
            let symbols = Arc::make_mut(&mut self.symbols).iter_mut();
            symbols.filter(|(own, role)| own == kind && *role != Role::Token).for_each(|(_, role)| *role = new);
        }
        self
    }

    /// Parses `text`. Text with syntax errors gives a tree too, and [`Source::syntax_errors`] lists them.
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
        let parsed = self.run_grammar(text)?;
        Ok(Source {
            tree: convert::tree(&parsed, text, self, tokens).map_err(|_| ParseError::TooLarge)?,
            faults: convert::faults(&parsed),
            language: self.clone(),
            encoding: Encoding::Utf8,
            evidence: Evidence::Given,
        })
    }

    pub(crate) fn run_grammar(&self, text: &str) -> Result<tree_sitter::Tree, ParseError> {
        if text.len() >= MAX_SIZE {
            return Err(ParseError::TooLarge);
        }
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&self.grammar).map_err(|_| ParseError::IncompatibleGrammar)?;
        let bytes = line_ends::for_grammar(text, self.lone_cr);
        let mut read = |offset: usize, _| bytes.get(offset..).unwrap_or_default();
        let Some(limit) = self.time_limit else {
            return parser.parse_with_options(&mut read, None, None).ok_or(ParseError::IncompatibleGrammar);
        };
        let start = Instant::now();
        let mut check_time = |_: &tree_sitter::ParseState| {
            if start.elapsed() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let options = tree_sitter::ParseOptions::new().progress_callback(&mut check_time);
        parser.parse_with_options(&mut read, None, Some(options)).ok_or(ParseError::TimedOut(limit))
    }

    /// Like [`parse`](Self::parse), for the bytes of a file in the [`Encoding`] that it declares or seems to have.
    ///
    /// # Errors
    /// Also if the bytes are not text.
    pub fn parse_bytes(&self, bytes: &[u8]) -> Result<Source, ParseError> {
        self.parse_decoded(&Decoded::new(bytes, Some(self), None).map_err(ParseError::Encoding)?)
    }

    /// Like [`parse_bytes`](Self::parse_bytes), for a file that is already decoded, perhaps in a given encoding.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_decoded(&self, file: &Decoded<'_>) -> Result<Source, ParseError> {
        Ok(Source { encoding: file.encoding(), evidence: file.evidence, ..self.parse(file.text())? })
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.name().or(self.grammar.name())).finish()
    }
}
