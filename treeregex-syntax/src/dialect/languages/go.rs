//! Go.

use treeregex_runtime::support::KindRole;

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::{Interpolation, Lexicon, length_through};
use crate::dialect::misreading::Masked;
use crate::dialect::operator::{Level, Operator};
use crate::dialect::precedence::{Frame, Precedence, Verdict, parentheses_if};
use crate::dialect::site::Site;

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
        literal: raw_string_length,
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
        mask,
        lone_cr: LoneCr::EndsLineIfNoLf,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &["source_file", "block", "statement_list", "field_declaration_list"]),
        (KindRole::BareList, &["expression_list"]),
        (KindRole::Arguments, &["argument_list", "parameter_list"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
    ],
    precedence: Precedence {
        operators: OPERATORS,
        operator_parts: KindSet(&["argument_list"]),
        members: KindSet(&["variadic_argument"]),
        frames: &[
            Frame::new("var x ", "\n").only_for(&["*_type", "type_identifier"]),
            Frame::new("func f() { ", "\n}"),
            Frame::new("var x = ", "\n"),
        ],
        exceptions,
        ..Precedence::UNKNOWN
    },
    parsed_kinds: KINDS,
    ..ANY
};

const OR: Level = 0;
const AND: Level = 1;
const COMPARISON: Level = 2;
const SUM: Level = 3;
const PRODUCT: Level = 4;
const UNARY: Level = 5;
const PRIMARY: Level = 6;

const BINARY: &[&str] = &["binary_expression"];

/// The specification's section on operator precedence.
const OPERATORS: &[Operator] = &[
    Operator::left_associative(OR, BINARY).spelled(&["||"]),
    Operator::left_associative(AND, BINARY).spelled(&["&&"]),
    Operator::left_associative(COMPARISON, BINARY).spelled(&["==", "!=", "<", ">"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-", "|", "^"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "/", "%", "<<", ">>", "&"]),
    Operator::prefix(UNARY, &["unary_expression", "pointer_type"]),
    Operator::postfix(PRIMARY, &["call_expression", "selector_expression", "type_assertion_expression"]),
    Operator::postfix(PRIMARY, &["index_expression", "slice_expression", "type_conversion_expression"]),
];

fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    let is_converted = place.is_first() && place.after().starts_with('(');
    let is_receiving = operand.kind() == "channel_type" && operand.text().starts_with("<-");
    let is_misread = match operand.kind() {
        // In `chan <-chan T` the arrow would go with the first `chan`.
        "channel_type" => {
            is_receiving && (is_converted || place.before().ends_with("chan") && !place.before().ends_with("<-chan"))
        }
        "int_literal" => place.after().starts_with('.'),
        _ => false,
    };
    parentheses_if(is_misread || is_literal_before_a_block(place, operand))
}

/// In `if a == T{} {}` the first braces would be the body.
fn is_literal_before_a_block(place: Site<'_>, operand: Site<'_>) -> bool {
    let is_named_literal = |site: Site<'_>| {
        site.kind() == "composite_literal"
            && site
                .first_child()
                .is_some_and(|ty| matches!(ty.kind(), "type_identifier" | "qualified_type" | "generic_type"))
    };
    let is_header_part = |kind: &str| match kind {
        "expression_list" | "range_clause" | "for_clause" | "short_var_declaration" | "assignment_statement" => true,
        kind => matches!(kind, "expression_statement" | "send_statement" | "inc_statement" | "dec_statement"),
    };
    (operand.kind() == "composite_literal" || operand.operator().is_some())
        && place.chain_root().ancestry().map(Site::parent_kind).find(|kind| !is_header_part(kind)).is_some_and(|kind| {
            matches!(kind, "if_statement" | "for_statement" | "expression_switch_statement" | "type_switch_statement")
        })
        && operand.exposes(is_named_literal)
}

/// In `chan<- chan T` the grammar gives the arrow to the second `chan`. It gets none.
fn mask(text: &mut Masked<'_>) {
    for (at, before, after) in text.find("<-") {
        let outer = before.trim_end().strip_suffix("chan");
        if outer.is_some_and(|outer| !outer.trim_end().ends_with("<-")) && after.trim_start().starts_with("chan ") {
            text.mask(at, b' ');
            text.mask(at + 1, b' ');
        }
    }
}

/// A backslash escapes nothing in it.
fn raw_string_length(_: &str, rest: &str) -> Option<usize> {
    length_through(rest, 1, "`").filter(|&length| rest.starts_with('`') && !rest[..length].contains("${"))
}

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
