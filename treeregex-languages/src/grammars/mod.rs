//! One row for each grammar that comes with the crate.
#![allow(unused_imports, reason = "no grammar's feature may be on")]

use once_cell::sync::Lazy;

use crate::Language;
use crate::encoding::Convention;
use crate::line_ends::LoneCr;

/// How the statements and expressions of a language are delimited, for rewriting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "the features of their grammars may be off")]
pub(crate) enum Family {
    /// Parentheses group, and braces make blocks.
    Braces,
    /// The same, and the grammar accepts a few things that the language does not.
    JavaScript,
    /// The same, with other such things.
    Rust,
    /// Indentation makes blocks, and a line end outside brackets ends a statement.
    Python,
    /// Parentheses are text.
    Data,
}

macro_rules! grammars {
    ($($name:ident, $feature:literal, $doc:literal, $family:ident, $lone_cr:ident: $language:expr;)*) => {
        impl Language {
            $(
                #[doc = $doc]
                #[cfg(feature = $feature)]
                pub fn $name() -> Self {
                    static LANGUAGE: Lazy<Language> =
                        Lazy::new(|| $language.known_as(stringify!($name), Family::$family, LoneCr::$lone_cr));
                    LANGUAGE.clone()
                }
            )*
        }

        /// The grammars whose features are on, by the names of their dialects.
        pub(crate) const GRAMMARS: &[(&str, fn() -> Language)] = &[$(
            #[cfg(feature = $feature)]
            (stringify!($name), Language::$name),
        )*];
    };
}

#[rustfmt::skip]
grammars! {
    javascript, "javascript", "JavaScript, with JSX.", JavaScript, EndsLine:
        Language::new(tree_sitter_javascript::LANGUAGE).verbatim(["jsx_text"]);
    typescript, "typescript", "TypeScript.", JavaScript, EndsLine:
        Language::new(tree_sitter_typescript::LANGUAGE_TYPESCRIPT).verbatim(["template_literal_type"]).interpolations(["template_type"]);
    tsx, "tsx", "TypeScript with JSX.", JavaScript, EndsLine:
        Language::new(tree_sitter_typescript::LANGUAGE_TSX).verbatim(["template_literal_type", "jsx_text"]).interpolations(["template_type"]);
    python, "python", "Python.", Python, EndsLine:
        Language::new(tree_sitter_python::LANGUAGE).with_declarations(Convention::Python);
    rust, "rust", "Rust.", Rust, EndsLineIfNoLf:
        Language::new(tree_sitter_rust::LANGUAGE);
    c, "c", "C.", Braces, EndsLine:
        Language::new(tree_sitter_c::LANGUAGE).verbatim(["system_lib_string"]).with_continuations();
    cpp, "cpp", "C++.", Braces, EndsLine:
        Language::new(tree_sitter_cpp::LANGUAGE).verbatim(["system_lib_string"]).with_continuations();
    java, "java", "Java.", Braces, EndsLine:
        Language::new(tree_sitter_java::LANGUAGE).verbatim(["character_literal"]).interpolations(["string_interpolation"]);
    go, "go", "Go.", Braces, EndsLineIfNoLf:
        Language::new(tree_sitter_go::LANGUAGE).verbatim(["interpreted_string_literal", "rune_literal"]);
    json, "json", "JSON, with comments.", Data, EndsLine:
        Language::new(tree_sitter_json::LANGUAGE);
    html, "html", "HTML. Scripts and styles are verbatim text.", Data, EndsLine:
        Language::new(tree_sitter_html::LANGUAGE).verbatim(["text", "raw_text", "quoted_attribute_value"])
            .with_declarations(Convention::Html);
    xml, "xml", "XML.", Data, EndsLine:
        Language::new(tree_sitter_xml::LANGUAGE_XML).comments(["Comment"]).with_declarations(Convention::Xml)
            .verbatim(["CharData", "CData", "AttValue", "PseudoAttValue", "EntityValue", "SystemLiteral", "PubidLiteral"]);
    sql, "sql", "SQL.", Braces, EndsLine:
        Language::new(tree_sitter_sequel::LANGUAGE).comments(["marginalia"]).verbatim(["literal"]);
}

#[cfg(test)]
mod tests;
