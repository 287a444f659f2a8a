//! Finds a built-in language by a name, a path or a file's content.

use std::path::Path;

use treeregex_syntax::dialect::Dialect;

use super::grammars::BUILT_IN;
use super::sniff;
use crate::language::{Language, has_extension};

impl Language {
    /// The language with this name, such as `javascript` or `js`, if its feature is on.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// assert_eq!(Language::from_name("py").unwrap().name(), Some("python"));
    /// ```
    pub fn from_name(name: &str) -> Option<Self> {
        let dialect = Dialect::named(&name.to_ascii_lowercase())?;
        Some(BUILT_IN.iter().find(|row| row.dialect == dialect)?.language())
    }

    /// The language that the extension of `path` stands for, if its feature is on.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// assert_eq!(Language::from_path("src/main.rs").unwrap().name(), Some("rust"));
    /// assert!(Language::from_path("notes.txt").is_none());
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let owner = BUILT_IN.iter().find(|row| has_extension(path.as_ref(), row.dialect.extensions));
        let sharer = || BUILT_IN.iter().find(|row| has_extension(path.as_ref(), row.dialect.shared_extensions));
        Some(owner.or_else(sharer)?.language())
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
        self.__rival(path.as_ref()).filter(|rival| sniff::is_in(rival, self, text)).unwrap_or_else(|| self.clone())
    }

    /// The names of the languages whose features are on.
    ///
    /// ```
    /// # use treeregex::languages::Language;
    /// assert!(Language::names().any(|name| name == "go"));
    /// ```
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|row| row.dialect.name())
    }

    /// The language that [`by_content`](Self::by_content) may give for `path` in place of this one.
    #[doc(hidden)]
    pub fn __rival(&self, path: &Path) -> Option<Self> {
        let rival = BUILT_IN.iter().find(|row| {
            row.dialect.sniffing.is_some_and(|sniffing| sniffing.instead_of == self.dialect)
                && row.language().is_for(path)
        })?;
        Some(Language { time_limit: self.time_limit, ..rival.language() })
    }
}
