//! A grammar, and what its kinds of node become.

use std::fmt;
use std::sync::Arc;

use treeregex_runtime::MAX_SIZE;

use crate::convert::{self, Role};
use crate::{ParseError, Source};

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
    symbols: Arc<Vec<(String, Role)>>,
}

impl Language {
    /// JavaScript, with JSX.
    #[cfg(feature = "javascript")]
    pub fn javascript() -> Self {
        use std::sync::LazyLock;
        static JAVASCRIPT: LazyLock<Language> =
            LazyLock::new(|| Language::new(tree_sitter_javascript::LANGUAGE).verbatim(["jsx_text"]));
        JAVASCRIPT.clone()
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
        Language { symbols: Arc::new(symbols.collect()), grammar }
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
    /// If the grammar does not work with this version of tree-sitter, or the tree would be too large.
    pub fn parse(&self, text: &str) -> Result<Source, ParseError> {
        if text.len() >= MAX_SIZE {
            return Err(ParseError::TooLarge);
        }
        let mut parser = tree_sitter::Parser::new();
        let parsed = parser.set_language(&self.grammar).ok().and_then(|()| parser.parse(text, None));
        let parsed = parsed.ok_or(ParseError::IncompatibleGrammar)?;
        let tree = convert::tree(&parsed, text, &self.symbols).map_err(|_| ParseError::TooLarge)?;
        Ok(Source { tree, faults: convert::faults(&parsed) })
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.grammar.name()).finish()
    }
}
