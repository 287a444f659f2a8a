//! Rewrites of source. Those tests that need a language's real parser are ignored, and `.ci/run` installs it.

mod cases;
mod clang;
mod forms;
mod judge;
mod markup;
mod operators;
mod real_files;
mod scale;
mod statements;

use treeregex::languages::{Language, RewriteError, Source};
use treeregex::{Pattern, Template};

/// Where one piece of code goes into another.
const HOLE: char = '⋯';

fn fill(outer: &str, inner: &str) -> String {
    outer.replace(HOLE, inner)
}

/// `code` as a pattern or template that has no variables.
fn literal(code: &str) -> String {
    code.replace('%', "%%")
}

struct Rule {
    language: Language,
    template: Template,
}

impl Rule {
    fn new(language: &str, code: &str, template: &str) -> Self {
        let language = Language::from_name(language).unwrap();
        let pattern = Pattern::builder().language(&language).build_code(code).unwrap();
        Rule { language, template: Template::code(&pattern, template).unwrap() }
    }

    /// As the command does it.
    fn apply(&self, text: &str) -> Result<String, RewriteError> {
        self.apply_to(&self.language.parse(text).unwrap())
    }

    fn apply_to(&self, source: &Source) -> Result<String, RewriteError> {
        let bytes = source.rewritten_bytes(&self.template.replace_all(source.tree()).unwrap())?;
        Ok(String::from_utf8(bytes).unwrap())
    }
}

#[track_caller]
fn assert_none(failures: &[String]) {
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
}
