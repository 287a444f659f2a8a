//! Rust.

use treeregex_runtime::Node;
use treeregex_runtime::support::KindRole;

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::rewriting::{Placement, Rewriting, operator};

/// Rust.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["rust", "rs"],
    extensions: &["rs"],
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<", ">>", "<<=",
            ">>=", "->", "=>", "::", "..", "..=", "...",
        ],
        strings: &[("\"", "\"")],
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["block_comment", "line_comment", "doc_comment"]),
        verbatim: KindSet(&["string_literal", "raw_string_literal", "char_literal"]),
        interpolations: KindSet::EMPTY,
        lone_cr: LoneCr::EndsLineIfNoLf,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &["source_file", "block", "declaration_list", "field_declaration_list", "match_block"]),
        (KindRole::Arguments, &["arguments", "parameters"]),
        (KindRole::Tuple, &["tuple_expression", "tuple_pattern", "tuple_type"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Else, &["else_clause"]),
        (KindRole::Tokens, &["token_tree"]),
    ],
    rewriting: Rewriting { needs_parentheses: chains_comparisons, misreads: cast_takes_what_follows, ..ANY.rewriting },
    parsed_kinds: KINDS,
    ..ANY
};

/// `a == b == c` is an error.
fn chains_comparisons(parent: Node<'_>, child: Node<'_>) -> bool {
    [parent, child].into_iter().all(|node| {
        node.kind() == Some("binary_expression") && matches!(operator(node), "==" | "!=" | "<" | ">" | "<=" | ">=")
    })
}

/// In `a as T < b` and `a as T.f()` the compiler goes on reading the type.
fn cast_takes_what_follows(placement: &Placement<'_>) -> bool {
    placement.node.kind() == Some("type_cast_expression")
        && placement.is_first
        && placement.after.trim_start().starts_with(['.', '[', '(', '?', '<'])
        && !matches!(placement.parent.map(operator), Some(".." | "..=" | "<="))
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "abstract_type", "arguments", "array_expression", "array_type", "assignment_expression", "associated_type",
    "async_block", "attribute", "attribute_item", "await_expression", "base_field_initializer", "binary_expression",
    "block", "boolean_literal", "bounded_type", "bracketed_type", "break_expression", "call_expression",
    "captured_pattern", "char_literal", "closure_expression", "closure_parameters", "comment",
    "compound_assignment_expr", "const_block", "const_item", "const_parameter", "continue_expression", "crate",
    "declaration_list", "dynamic_type", "else_clause", "empty_statement", "enum_item", "enum_variant",
    "enum_variant_list", "expression_statement", "extern_crate_declaration", "extern_modifier", "field_declaration",
    "field_declaration_list", "field_expression", "field_identifier", "field_initializer", "field_initializer_list",
    "field_pattern", "float_literal", "for_expression", "for_lifetimes", "foreign_mod_item", "fragment_specifier",
    "function_item", "function_modifiers", "function_signature_item", "function_type", "gen_block", "generic_function",
    "generic_pattern", "generic_type", "generic_type_with_turbofish", "higher_ranked_trait_bound", "identifier",
    "if_expression", "impl_item", "index_expression", "inner_attribute_item", "integer_literal", "label", "let_chain",
    "let_condition", "let_declaration", "lifetime", "lifetime_parameter", "loop_expression", "macro_definition",
    "macro_invocation", "macro_rule", "match_arm", "match_block", "match_expression", "match_pattern", "metavariable",
    "mod_item", "mut_pattern", "mutable_specifier", "negative_literal", "never_type", "or_pattern",
    "ordered_field_declaration_list", "parameter", "parameters", "parenthesized_expression", "pointer_type",
    "primitive_type", "qualified_type", "range_expression", "range_pattern", "raw_string_literal", "ref_pattern",
    "reference_expression", "reference_pattern", "reference_type", "remaining_field_pattern", "removed_trait_bound",
    "return_expression", "scoped_identifier", "scoped_type_identifier", "scoped_use_list", "self", "self_parameter",
    "shebang", "shorthand_field_identifier", "shorthand_field_initializer", "slice_pattern", "source_file",
    "static_item", "string_literal", "struct_expression", "struct_item", "struct_pattern", "super",
    "token_binding_pattern", "token_repetition", "token_repetition_pattern", "token_tree", "token_tree_pattern",
    "trait_bounds", "trait_item", "try_block", "try_expression", "tuple_expression", "tuple_pattern",
    "tuple_struct_pattern", "tuple_type", "type_arguments", "type_binding", "type_cast_expression", "type_identifier",
    "type_item", "type_parameter", "type_parameters", "unary_expression", "union_item", "unit_expression", "unit_type",
    "unsafe_block", "use_as_clause", "use_bounds", "use_declaration", "use_list", "use_wildcard", "variadic_parameter",
    "visibility_modifier", "where_clause", "where_predicate", "while_expression", "yield_expression",
];
