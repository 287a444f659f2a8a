//! Attaches a grammar to each built-in dialect, behind the feature of its name.

use once_cell::sync::OnceCell;
use treeregex_syntax::dialect::Dialect;

use crate::language::Language;

pub(super) struct BuiltIn {
    pub dialect: &'static Dialect,
    grammar: fn() -> tree_sitter::Language,
    language: OnceCell<Language>,
    /// The grammar's `node-types.json`.
    #[cfg(test)]
    pub node_types: &'static str,
}

impl BuiltIn {
    pub fn language(&self) -> Language {
        self.language.get_or_init(|| Language::with_dialect((self.grammar)(), self.dialect)).clone()
    }
}

macro_rules! grammars {
    ($($(#[$doc:meta])* $name:ident, $feature:literal: $library:ident::{$grammar:ident, $node_types:ident};)*) => {
        /// The languages whose features are on.
        pub(super) static BUILT_IN: &[&BuiltIn] = &[$(
            #[cfg(feature = $feature)]
            {
                static ROW: BuiltIn = BuiltIn {
                    dialect: &treeregex_syntax::dialect::languages::$name::DIALECT,
                    grammar: || $library::$grammar.into(),
                    language: OnceCell::new(),
                    #[cfg(test)]
                    node_types: $library::$node_types,
                };
                &ROW
            },
        )*];

        impl Language {$(
            $(#[$doc])*
            #[cfg(feature = $feature)]
            pub fn $name() -> Self {
                let row = BUILT_IN.iter().find(|row| row.dialect.name() == $feature);
                row.expect("a feature has the name of its dialect").language()
            }
        )*}
    };
}

grammars! {
    /// JavaScript, with JSX.
    javascript, "javascript": tree_sitter_javascript::{LANGUAGE, NODE_TYPES};
    /// TypeScript.
    typescript, "typescript": tree_sitter_typescript::{LANGUAGE_TYPESCRIPT, TYPESCRIPT_NODE_TYPES};
    /// TypeScript with JSX.
    tsx, "tsx": tree_sitter_typescript::{LANGUAGE_TSX, TSX_NODE_TYPES};
    /// Python.
    python, "python": tree_sitter_python::{LANGUAGE, NODE_TYPES};
    /// Rust.
    rust, "rust": tree_sitter_rust::{LANGUAGE, NODE_TYPES};
    /// C.
    c, "c": tree_sitter_c::{LANGUAGE, NODE_TYPES};
    /// C++.
    cpp, "cpp": tree_sitter_cpp::{LANGUAGE, NODE_TYPES};
    /// Java.
    java, "java": tree_sitter_java::{LANGUAGE, NODE_TYPES};
    /// Go.
    go, "go": tree_sitter_go::{LANGUAGE, NODE_TYPES};
    /// JSON, with comments.
    json, "json": tree_sitter_json::{LANGUAGE, NODE_TYPES};
    /// HTML. Scripts and styles are verbatim text.
    html, "html": tree_sitter_html::{LANGUAGE, NODE_TYPES};
    /// XML.
    xml, "xml": tree_sitter_xml::{LANGUAGE_XML, XML_NODE_TYPES};
    /// SQL.
    sql, "sql": tree_sitter_sequel::{LANGUAGE, NODE_TYPES};
}
