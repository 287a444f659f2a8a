//! A grammar together with its dialect.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use treeregex_runtime::MAX_SIZE;
use treeregex_runtime::support::RoleTable;
use treeregex_syntax::Mode;
use treeregex_syntax::dialect::{ANY, Dialect, Masked};

use crate::encoding::DeclarationFinder;
use crate::error::ParseError;
use crate::line_ends;
use crate::symbols::{SymbolClass, SymbolTable};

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
    pub(crate) grammar: tree_sitter::Language,
    pub(crate) dialect: &'static Dialect,
    pub(crate) symbols: Arc<SymbolTable>,
    pub(crate) roles: Arc<RoleTable>,
    pub(crate) declaration_finder: Option<Arc<DeclarationFinder>>,
    pub(crate) time_limit: Option<Duration>,
}

impl Language {
    /// Its name, unless it was made by [`new`](Self::new).
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// assert_eq!(Language::python().name(), Some("python"));
    /// assert_eq!(Language::new(tree_sitter_json::LANGUAGE).name(), None);
    /// ```
    pub fn name(&self) -> Option<&'static str> {
        self.dialect.names.first().copied()
    }

    /// Whether `path` has one of its extensions. `.h` is one of both C and C++.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// assert!(Language::cpp().is_for("include/a.h") && !Language::cpp().is_for("a.c"));
    /// ```
    pub fn is_for(&self, path: impl AsRef<Path>) -> bool {
        [self.dialect.extensions, self.dialect.shared_extensions]
            .iter()
            .any(|known| has_extension(path.as_ref(), known))
    }

    /// Any grammar.
    ///
    /// Its comments are `comment`, `line_continuation` and the kinds that end in
    /// `_comment`. Its verbatim kinds are `string`, `string_literal`,
    /// `raw_string_literal`, `char_literal`, `template_string` and `regex`, and
    /// its interpolations `interpolation` and `template_substitution`. The
    /// other functions add to these. A [`Description`](crate::Description) can say much more about a grammar.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let lua = Language::new(tree_sitter_lua::LANGUAGE);
    /// assert_eq!(lua.parse("print(1)")?.tree().kind(), Some("chunk"));
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    pub fn new(grammar: impl Into<tree_sitter::Language>) -> Self {
        Language::with_dialect(grammar.into(), &ANY)
    }

    pub(crate) fn with_dialect(grammar: tree_sitter::Language, dialect: &'static Dialect) -> Self {
        Language {
            symbols: Arc::new(SymbolTable::new(&grammar, dialect)),
            roles: Arc::new(dialect.role_table()),
            declaration_finder: dialect.encoding_declaration.map(DeclarationFinder::new).map(Arc::new),
            grammar,
            dialect,
            time_limit: None,
        }
    }

    #[doc(hidden)]
    pub fn __mode(&self) -> Mode {
        if *self.dialect == ANY { Mode::Layout } else { Mode::Language(self.dialect) }
    }

    /// Makes nodes of these kinds leaves of kind `comment`.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let lua = Language::new(tree_sitter_lua::LANGUAGE).comments(["hash_bang_line"]);
    /// assert!(lua.parse("#!/usr/bin/lua")?.tree().children().all(|child| child.is_comment()));
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    #[must_use]
    pub fn comments<'k>(self, kinds: impl IntoIterator<Item = &'k str>) -> Self {
        self.reclassified(kinds, SymbolClass::Comment)
    }

    /// Makes nodes of these kinds verbatim. All that is in them becomes their own text, except interpolations.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::json().verbatim(["array"]).parse("[1, 2]")?;
    /// assert_eq!(source.tree().to_string(), r"(%\k{document}(%\k{array!}[1, 2]%)%)");
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    #[must_use]
    pub fn verbatim<'k>(self, kinds: impl IntoIterator<Item = &'k str>) -> Self {
        self.reclassified(kinds, SymbolClass::Verbatim)
    }

    /// Keeps nodes of these kinds as trees inside verbatim ones.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// let source = Language::json().interpolations(["escape_sequence"]).parse(r#""a\n""#)?;
    /// assert!(source.tree().descendants().any(|node| node.kind() == Some("escape_sequence")));
    /// # Ok::<(), treeregex::languages::ParseError>(())
    /// ```
    #[must_use]
    pub fn interpolations<'k>(self, kinds: impl IntoIterator<Item = &'k str>) -> Self {
        self.reclassified(kinds, SymbolClass::Interpolation)
    }

    /// Gives up on any one parse that takes longer than `limit`, also in [`Source::rewritten`](crate::Source::rewritten).
    /// By default there is none.
    ///
    /// ```
    /// # use treeregex::languages::{Language, ParseError};
    /// let hasty = Language::json().time_limit(std::time::Duration::ZERO);
    /// assert!(matches!(hasty.parse(&"[1]".repeat(1000)), Err(ParseError::TimedOut(_))));
    /// ```
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Language { time_limit: Some(limit), ..self }
    }

    fn reclassified<'k>(mut self, kinds: impl IntoIterator<Item = &'k str>, class: SymbolClass) -> Self {
        for kind in kinds {
            Arc::make_mut(&mut self.symbols).reclassify(kind, class);
        }
        self
    }

    pub(crate) fn run_grammar(&self, text: &str) -> Result<tree_sitter::Tree, ParseError> {
        if text.len() >= MAX_SIZE {
            return Err(ParseError::TooLarge);
        }
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&self.grammar).map_err(|_| ParseError::IncompatibleGrammar)?;
        let mut masked = Masked { text, bytes: line_ends::for_grammar(text, self.dialect.parsing.lone_cr) };
        (self.dialect.parsing.mask)(&mut masked);
        let bytes = masked.bytes;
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
}

/// Whether `path` has one of the `known` extensions. One with a capital letter matches only as it is written.
pub(crate) fn has_extension(path: &Path, known: &[&str]) -> bool {
    let Some(extension) = path.extension() else { return false };
    known.iter().any(|&known| extension == known || extension.to_ascii_lowercase() == known)
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.name().or(self.grammar.name())).finish()
    }
}
