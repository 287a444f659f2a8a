//! Go.

use treeregex_runtime::support::KindRole;

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::{Interpolation, Lexicon};

/// Go.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["go", "golang"],
    extensions: &["go"],
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "&^", "&^=",
            "<<", ">>", "<<=", ">>=", "<-", ":=", "...",
        ],
        strings: &[("\"", "\""), ("'", "'"), ("`", "`")],
        // Go has none, but a pattern with a variable in such a place is accepted, and must stay so.
        interpolation: Some(Interpolation { quote: "`", opener: "${" }),
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment"]),
        verbatim: KindSet(&["raw_string_literal", "interpreted_string_literal", "rune_literal"]),
        interpolations: KindSet::EMPTY,
        lone_cr: LoneCr::EndsLineIfNoLf,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &["source_file", "block", "statement_list", "field_declaration_list"]),
        (KindRole::BareList, &["expression_list"]),
        (KindRole::Arguments, &["argument_list", "parameter_list"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
    ],
    parsed_kinds: KINDS,
    ..ANY
};

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "argument_list", "array_type", "assignment_statement", "binary_expression", "blank_identifier", "block",
    "break_statement", "call_expression", "channel_type", "comment", "communication_case", "composite_literal",
    "const_declaration", "const_spec", "continue_statement", "dec_statement", "default_case", "defer_statement", "dot",
    "empty_statement", "expression_case", "expression_list", "expression_statement", "expression_switch_statement",
    "fallthrough_statement", "false", "field_declaration", "field_declaration_list", "field_identifier",
    "float_literal", "for_clause", "for_statement", "func_literal", "function_declaration", "function_type",
    "generic_type", "go_statement", "goto_statement", "identifier", "if_statement", "imaginary_literal",
    "implicit_length_array_type", "import_declaration", "import_spec", "import_spec_list", "inc_statement",
    "index_expression", "int_literal", "interface_type", "interpreted_string_literal", "iota", "keyed_element",
    "label_name", "labeled_statement", "literal_element", "literal_value", "map_type", "method_declaration",
    "method_elem", "negated_type", "nil", "package_clause", "package_identifier", "parameter_declaration",
    "parameter_list", "parenthesized_expression", "parenthesized_type", "pointer_type", "qualified_type",
    "range_clause", "raw_string_literal", "receive_statement", "return_statement", "rune_literal", "select_statement",
    "selector_expression", "send_statement", "short_var_declaration", "slice_expression", "slice_type", "source_file",
    "statement_list", "struct_type", "true", "type_alias", "type_arguments", "type_assertion_expression", "type_case",
    "type_constraint", "type_conversion_expression", "type_declaration", "type_elem", "type_identifier",
    "type_instantiation_expression", "type_parameter_declaration", "type_parameter_list", "type_spec",
    "type_switch_statement", "unary_expression", "var_declaration", "var_spec", "var_spec_list", "variadic_argument",
    "variadic_parameter_declaration",
];
