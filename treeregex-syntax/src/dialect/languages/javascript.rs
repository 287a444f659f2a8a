//! JavaScript.

use treeregex_runtime::Node;
use treeregex_runtime::support::{KindRole, is_word};

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::{Interpolation, Lexicon};
use crate::dialect::rewriting::{Placement, Rewriting, kind_of, operator};

/// JavaScript, with JSX.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["javascript", "js", "jsx"],
    extensions: &["js", "jsx", "mjs", "cjs"],
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "===", "!==", "<=", ">=", "&&", "||", "??", "&&=", "||=", "??=", "++", "--", "+=", "-=", "*=",
            "/=", "%=", "&=", "|=", "^=", "**", "**=", "<<", ">>", ">>>", "<<=", ">>=", ">>>=", "=>", "?.", "...",
        ],
        strings: &[("\"", "\""), ("'", "'"), ("`", "`")],
        interpolation: Some(Interpolation { quote: "`", opener: "${" }),
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment", "html_comment"]),
        verbatim: KindSet(&["string", "template_string", "regex", "jsx_text"]),
        interpolations: KindSet(&["template_substitution"]),
        swallows_trailing_comments: true,
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    // A pattern for JavaScript also runs on TypeScript, so `module` and `interface_body` are here too.
    roles: &[
        (KindRole::Statements, &[
            "program", "module", "statement_block", "class_body", "interface_body", "switch_body", "switch_case",
            "switch_default",
        ]),
        (KindRole::Arguments, &["arguments", "formal_parameters"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Else, &["else_clause"]),
    ],
    rewriting: Rewriting { needs_parentheses: mixes_nullish_and_logical, misreads, ..ANY.rewriting },
    parsed_kinds: KINDS,
    ..ANY
};

fn mixes_nullish_and_logical(parent: Node<'_>, child: Node<'_>) -> bool {
    matches!((operator(parent), operator(child)), ("??", "||" | "&&") | ("||" | "&&", "??"))
}

fn misreads(placement: &Placement<'_>) -> bool {
    is_unary_base_of_power(placement) || is_assignment_as_operand(placement) || starts_like_a_statement(placement)
}

/// `-a ** b` is an error.
fn is_unary_base_of_power(placement: &Placement<'_>) -> bool {
    placement.is_first
        && matches!(placement.node.kind(), Some("unary_expression" | "await_expression"))
        && placement.parent.map(operator) == Some("**")
}

/// What has the precedence of an assignment is no operand: `a || () => b` is an error.
fn is_assignment_as_operand(placement: &Placement<'_>) -> bool {
    let is_operand = match kind_of(placement.parent) {
        "binary_expression" | "unary_expression" | "await_expression" | "new_expression" => true,
        "sequence_expression" => false,
        kind => placement.is_first && kind.ends_with("_expression"),
    };
    is_operand
        && matches!(
            placement.node.kind(),
            Some("arrow_function" | "assignment_expression" | "augmented_assignment_expression" | "yield_expression")
        )
}

/// Whether an expression stands where its first token starts a block or a declaration.
fn starts_like_a_statement(&Placement { text, before, starts_kind, captured_kind, .. }: &Placement<'_>) -> bool {
    if !text.starts_with('{') {
        let word = &text[..text.len() - text.trim_start_matches(is_word).len()];
        matches!(word, "function" | "class") && starts_kind("expression_statement")
    } else if starts_kind("object") || starts_kind("object_pattern") {
        starts_kind("expression_statement") || before.trim_end().ends_with("=>")
    } else {
        captured_kind == Some("object") && starts_kind("statement_block")
    }
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "arguments", "array", "array_pattern", "arrow_function", "assignment_expression", "assignment_pattern",
    "augmented_assignment_expression", "await_expression", "binary_expression", "break_statement", "call_expression",
    "catch_clause", "class", "class_body", "class_declaration", "class_heritage", "class_static_block", "comment",
    "computed_property_name", "continue_statement", "debugger_statement", "decorator", "do_statement", "else_clause",
    "empty_statement", "export_clause", "export_specifier", "export_statement", "expression_statement", "false",
    "field_definition", "finally_clause", "for_in_statement", "for_statement", "formal_parameters",
    "function_declaration", "function_expression", "generator_function", "generator_function_declaration",
    "hash_bang_line", "html_character_reference", "identifier", "if_statement", "import", "import_attribute",
    "import_clause", "import_specifier", "import_statement", "jsx_attribute", "jsx_closing_element", "jsx_element",
    "jsx_expression", "jsx_namespace_name", "jsx_opening_element", "jsx_self_closing_element", "jsx_text",
    "labeled_statement", "lexical_declaration", "member_expression", "meta_property", "method_definition",
    "named_imports", "namespace_export", "namespace_import", "new_expression", "null", "number", "object",
    "object_assignment_pattern", "object_pattern", "optional_chain", "pair", "pair_pattern", "parenthesized_expression",
    "private_property_identifier", "program", "property_identifier", "regex", "rest_pattern", "return_statement",
    "sequence_expression", "shorthand_property_identifier", "shorthand_property_identifier_pattern", "spread_element",
    "statement_block", "statement_identifier", "string", "subscript_expression", "super", "switch_body", "switch_case",
    "switch_default", "switch_statement", "template_string", "template_substitution", "ternary_expression", "this",
    "throw_statement", "true", "try_statement", "unary_expression", "undefined", "update_expression",
    "using_declaration", "variable_declaration", "variable_declarator", "while_statement", "with_statement",
    "yield_expression",
];
