//! Java.

use treeregex_runtime::support::{KindRole, is_word};

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::misreading::Masked;
use crate::dialect::operator::{Level, Operator};
use crate::dialect::precedence::{Frame, PARENTHESIZED, Precedence, Verdict, parentheses_if};
use crate::dialect::rewriting::Rewriting;
use crate::dialect::site::Site;

/// Java.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["java"],
    extensions: &["java"],
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<", ">>",
            ">>>", "<<=", ">>=", ">>>=", "->", "::", "...",
        ],
        strings: &[("\"\"\"", "\"\"\""), ("\"", "\""), ("'", "'")],
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["block_comment", "line_comment"]),
        verbatim: KindSet(&["string_literal", "character_literal"]),
        interpolations: KindSet(&["string_interpolation"]),
        mask,
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &[
            "program", "block", "class_body", "interface_body", "constructor_body", "enum_body_declarations",
            "switch_block", "switch_block_statement_group",
        ]),
        (KindRole::Arguments, &[
            "argument_list", "annotation_argument_list", "formal_parameters", "inferred_parameters",
        ]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
    ],
    precedence: Precedence {
        operators: OPERATORS,
        operator_parts: KindSet(&["argument_list"]),
        conditions: KindSet(&[
            "if_statement", "while_statement", "do_statement", "switch_expression", "synchronized_statement",
        ]),
        divisible: &[">>", ">>>"],
        frames: &[Frame::new("Object x = ", ";"), Frame::new("", ""), Frame::new("", ";")],
        exceptions,
        ..Precedence::UNKNOWN
    },
    rewriting: Rewriting {
        body_holders: KindSet(&["*_statement", "switch_rule"]),
        lambdas: KindSet(&["lambda_expression"]),
        declarations: KindSet(&["*_declaration"]),
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

const ASSIGNMENT: Level = 0;
const CONDITIONAL: Level = 1;
const OR: Level = 2;
const AND: Level = 3;
const BIT_OR: Level = 4;
const BIT_XOR: Level = 5;
const BIT_AND: Level = 6;
const EQUALITY: Level = 7;
const RELATION: Level = 8;
const SHIFT: Level = 9;
const SUM: Level = 10;
const PRODUCT: Level = 11;
const UNARY: Level = 12;
const POSTFIX: Level = 13;
const PRIMARY: Level = 14;

const BINARY: &[&str] = &["binary_expression"];

/// The productions of the language specification's chapter on expressions.
const OPERATORS: &[Operator] = &[
    Operator::right_associative(ASSIGNMENT, &["assignment_expression"]).left(PRIMARY),
    Operator::prefix(ASSIGNMENT, &["lambda_expression"]),
    Operator::right_associative(CONDITIONAL, &["ternary_expression"]),
    Operator::left_associative(OR, BINARY).spelled(&["||"]),
    Operator::left_associative(AND, BINARY).spelled(&["&&"]),
    Operator::left_associative(BIT_OR, BINARY).spelled(&["|"]),
    Operator::left_associative(BIT_XOR, BINARY).spelled(&["^"]),
    Operator::left_associative(BIT_AND, BINARY).spelled(&["&"]),
    Operator::left_associative(EQUALITY, BINARY).spelled(&["==", "!="]),
    Operator::left_associative(RELATION, BINARY).spelled(&["<", ">"]),
    Operator::postfix(RELATION, &["instanceof_expression"]),
    Operator::left_associative(SHIFT, BINARY).spelled(&["<<", ">>"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "/", "%"]),
    Operator::prefix(UNARY, &["unary_expression", "cast_expression"]),
    Operator::closed(UNARY, &["switch_expression"]),
    Operator::postfix(POSTFIX, &["update_expression"]),
    Operator::prefix(UNARY, &["update_expression"]),
    Operator::postfix(PRIMARY, &["field_access", "array_access", "method_invocation", "method_reference"]),
    Operator::postfix(PRIMARY, &["object_creation_expression"]),
];

fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    if is_target(place) && !is_variable(operand) {
        return Some(Verdict::Never);
    }
    let is_cast = place.parent_kind() == "cast_expression" && place.is_last();
    match operand.kind() {
        "lambda_expression" if is_cast || (place.parent_kind() == "ternary_expression" && place.is_last()) => {
            let is_followed = place.ancestry().find(|site| !site.is_right_operand()).is_some_and(Site::is_left_operand);
            Some(if is_followed { Verdict::NeedsParentheses } else { Verdict::Fits })
        }
        // What follows would be the arguments of its type.
        "instanceof_expression" => parentheses_if(place.after().starts_with('<') && !place.after().starts_with("<=")),
        // Its brackets would be a further dimension.
        "array_creation_expression" => parentheses_if(place.after().starts_with('[')),
        // `(T) -a` is a difference, unless `T` is primitive.
        _ if is_cast && operand.text().starts_with(['+', '-']) => {
            let ty = place.parent()?.first_child()?;
            parentheses_if(!matches!(ty.kind(), "integral_type" | "floating_point_type" | "boolean_type"))
        }
        _ => None,
    }
}

fn is_target(place: Site<'_>) -> bool {
    place.parent_kind() == "update_expression" || (place.parent_kind() == "assignment_expression" && place.is_first())
}

fn is_variable(operand: Site<'_>) -> bool {
    let inner =
        std::iter::successors(Some(operand), |site| site.first_child()).find(|site| site.kind() != PARENTHESIZED);
    inner.is_some_and(|inner| matches!(inner.kind(), "identifier" | "field_access" | "array_access"))
}

/// The grammar may read `(a.b) - c` as a cast, which only a primitive type allows. It gets a `%` in place of the sign.
fn mask(text: &mut Masked<'_>) {
    const NUMERIC: [&str; 7] = ["byte", "short", "char", "int", "long", "float", "double"];
    for (at, before, after) in text.find("+").chain(text.find("-")) {
        let Some(inside) = before.trim_end().strip_suffix(')') else { continue };
        let inside = inside.trim_end();
        let word = &inside[inside.trim_end_matches(is_word).len()..];
        if !NUMERIC.contains(&word) && !after.starts_with(['=', '>', char::from(text.text.as_bytes()[at])]) {
            text.mask(at, b'%');
        }
    }
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "annotated_type", "annotation", "annotation_argument_list", "annotation_type_body",
    "annotation_type_declaration", "annotation_type_element_declaration", "argument_list", "array_access",
    "array_creation_expression", "array_initializer", "array_type", "assert_statement", "assignment_expression",
    "asterisk", "binary_expression", "binary_integer_literal", "block", "boolean_type", "break_statement",
    "cast_expression", "catch_clause", "catch_formal_parameter", "catch_type", "character_literal", "class_body",
    "class_declaration", "class_literal", "comment", "compact_constructor_declaration", "constant_declaration",
    "constructor_body", "constructor_declaration", "continue_statement", "decimal_floating_point_literal",
    "decimal_integer_literal", "dimensions", "dimensions_expr", "do_statement", "element_value_array_initializer",
    "element_value_pair", "enhanced_for_statement", "enum_body", "enum_body_declarations", "enum_constant",
    "enum_declaration", "explicit_constructor_invocation", "exports_module_directive", "expression_statement",
    "extends_interfaces", "false", "field_access", "field_declaration", "finally_clause", "floating_point_type",
    "for_statement", "formal_parameter", "formal_parameters", "generic_type", "guard", "hex_floating_point_literal",
    "hex_integer_literal", "identifier", "if_statement", "import_declaration", "inferred_parameters",
    "instanceof_expression", "integral_type", "interface_body", "interface_declaration", "labeled_statement",
    "lambda_expression", "local_variable_declaration", "marker_annotation", "method_declaration", "method_invocation",
    "method_reference", "modifiers", "module_body", "module_declaration", "null_literal", "object_creation_expression",
    "octal_integer_literal", "opens_module_directive", "package_declaration", "parenthesized_expression", "pattern",
    "permits", "program", "provides_module_directive", "receiver_parameter", "record_declaration", "record_pattern",
    "record_pattern_body", "record_pattern_component", "requires_modifier", "requires_module_directive", "resource",
    "resource_specification", "return_statement", "scoped_identifier", "scoped_type_identifier", "spread_parameter",
    "static_initializer", "string_interpolation", "string_literal", "super", "super_interfaces", "superclass",
    "switch_block", "switch_block_statement_group", "switch_expression", "switch_label", "switch_rule",
    "synchronized_statement", "template_expression", "ternary_expression", "this", "throw_statement", "throws", "true",
    "try_statement", "try_with_resources_statement", "type_arguments", "type_bound", "type_identifier", "type_list",
    "type_parameter", "type_parameters", "type_pattern", "unary_expression", "underscore_pattern", "update_expression",
    "uses_module_directive", "variable_declarator", "void_type", "while_statement", "wildcard", "yield_statement",
];
