//! How the text of an input becomes trees.

use std::path::Path;

use treeregex::languages::Language;
use treeregex::{Pattern, PatternBuilder};

const SEXP: &str = "sexp";
const SEXP_ALIASES: [&str; 3] = ["scheme", "racket", "lisp"];
const SEXP_EXTENSIONS: [&str; 3] = ["scm", "rkt", "lisp"];

#[derive(Clone)]
pub enum Syntax {
    /// The serialized form.
    Trees,
    Sexp,
    Source(Language),
}

impl Syntax {
    /// The names that `-l` offers.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Language::names().chain([SEXP])
    }

    /// By one of those or a short form, in any case.
    pub fn named(name: &str) -> Option<Syntax> {
        let is_sexp =
            SEXP_ALIASES.iter().chain(&SEXP_EXTENSIONS).chain([&SEXP]).any(|known| name.eq_ignore_ascii_case(known));
        if is_sexp { Some(Syntax::Sexp) } else { Language::from_name(name).map(Syntax::Source) }
    }

    /// Serialized trees have none.
    pub fn name(&self) -> Option<&'static str> {
        match self {
            Syntax::Trees => None,
            Syntax::Sexp => Some(SEXP),
            Syntax::Source(language) => language.name(),
        }
    }

    pub fn language(&self) -> Option<&Language> {
        if let Syntax::Source(language) = self { Some(language) } else { None }
    }

    pub fn builder(&self) -> PatternBuilder {
        match self {
            Syntax::Trees => Pattern::builder(),
            Syntax::Sexp => Pattern::builder().sexp(),
            Syntax::Source(language) => Pattern::builder().language(language),
        }
    }
}

pub fn has_sexp_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| SEXP_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}
