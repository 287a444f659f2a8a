//! Rust.

use treeregex_runtime::support::{KindRole, is_word};

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::{Lexicon, length_through};
use crate::dialect::misreading::{Masked, Repair};
use crate::dialect::operator::{Level, Operator};
use crate::dialect::precedence::{Frame, PARENTHESIZED, Precedence, Verdict, is_grouped_in_flat_chain, parentheses_if};
use crate::dialect::rewriting::Rewriting;
use crate::dialect::site::Site;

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
        literal: literal_length,
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["block_comment", "line_comment", "doc_comment"]),
        verbatim: KindSet(&["string_literal", "raw_string_literal", "char_literal"]),
        interpolations: KindSet::EMPTY,
        mask,
        repairs: &[("binary_expression", range_end)],
        lone_cr: LoneCr::EndsLineIfNoLf,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &["source_file", "block", "declaration_list", "field_declaration_list", "match_block"]),
        (KindRole::Arguments, &["arguments", "parameters", "ordered_field_declaration_list", "token_tree_pattern"]),
        (KindRole::Tuple, &["tuple_expression", "tuple_pattern", "tuple_type"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Else, &["else_clause"]),
        (KindRole::Tokens, &["token_tree"]),
    ],
    precedence: Precedence {
        operators: OPERATORS,
        operator_parts: KindSet(&["arguments", "type_arguments", "label", "parameters"]),
        divisible: &["&&", "||", "<<"],
        frames: &[
            Frame::new("type T = ", ";").only_for(&["*_type", "*type_identifier"]),
            Frame::new("fn f() { match x { ", " => x } }").only_for(&["*_pattern"]),
            Frame::new("fn f() { [", "]; }"),
            Frame::new("fn f() { ", " }"),
        ],
        exceptions,
        ..Precedence::UNKNOWN
    },
    rewriting: Rewriting {
        lambdas: KindSet(&["closure_expression", "match_arm"]),
        attributes: KindSet(&["attribute_item"]),
        doc_comments: &["///", "/**"],
        macro_frames: &[("fn f() { [", "]; }"), ("fn f() { ", " }")],
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

const JUMP: Level = 0;
const ASSIGNMENT: Level = 1;
const RANGE: Level = 2;
const OR: Level = 3;
const AND: Level = 4;
const COMPARISON: Level = 5;
const BIT_OR: Level = 6;
const BIT_XOR: Level = 7;
const BIT_AND: Level = 8;
const SHIFT: Level = 9;
const SUM: Level = 10;
const PRODUCT: Level = 11;
const CAST: Level = 12;
const UNARY: Level = 13;
const POSTFIX: Level = 14;
const BOUNDS: Level = 15;
const POINTER: Level = 16;
const ALTERNATIVES: Level = 17;
const BINDING: Level = 18;
const RANGE_PATTERN: Level = 19;
const REFERENCE_PATTERN: Level = 20;

const BINARY: &[&str] = &["binary_expression"];

/// The Reference's table of expression precedence, and its grammars of types and patterns.
const OPERATORS: &[Operator] = &[
    Operator::prefix(JUMP, &["closure_expression", "return_expression", "break_expression", "yield_expression"])
        .lenient(),
    Operator::right_associative(ASSIGNMENT, &["assignment_expression", "compound_assignment_expr"]),
    Operator::non_associative(RANGE, &["range_expression"]),
    Operator::prefix(RANGE, &["range_expression"]).right(OR).lenient(),
    Operator::left_associative(OR, BINARY).spelled(&["||"]),
    Operator::left_associative(AND, BINARY).spelled(&["&&"]),
    Operator::non_associative(AND, &["let_chain"]).left(AND),
    Operator::prefix(COMPARISON, &["let_condition"]),
    Operator::non_associative(COMPARISON, BINARY).spelled(&["==", "!=", "<", ">"]),
    Operator::left_associative(BIT_OR, BINARY).spelled(&["|"]),
    Operator::left_associative(BIT_XOR, BINARY).spelled(&["^"]),
    Operator::left_associative(BIT_AND, BINARY).spelled(&["&"]),
    Operator::left_associative(SHIFT, BINARY).spelled(&["<<", ">>"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "/", "%"]),
    Operator::postfix(CAST, &["type_cast_expression"]),
    Operator::prefix(UNARY, &["unary_expression", "reference_expression"]),
    Operator::postfix(POSTFIX, &["call_expression", "field_expression", "index_expression"]),
    Operator::postfix(POSTFIX, &["try_expression", "await_expression", "generic_function"]),
    Operator::closed(POSTFIX, &["block", "unsafe_block", "const_block", "async_block", "try_block", "gen_block"]),
    Operator::closed(BOUNDS, &["bounded_type"]),
    Operator::prefix(POINTER, &["reference_type", "pointer_type"]),
    Operator::left_associative(ALTERNATIVES, &["or_pattern"]),
    Operator::prefix(BINDING, &["captured_pattern"]).lenient(),
    Operator::closed(RANGE_PATTERN, &["range_pattern"]),
    Operator::prefix(REFERENCE_PATTERN, &["reference_pattern"]),
];

fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    let parent = place.parent_kind();
    let is_misread = match operand.kind() {
        "field_expression" => becomes_a_method(place, operand),
        "or_pattern" => {
            matches!(parent, "let_declaration" | "parameter" | "closure_parameters")
                || is_grouped_in_flat_chain(place, operand)
        }
        "bounded_type" => matches!(parent, "type_cast_expression" | "function_type") && place.is_last(),
        "mut_pattern" => parent == "reference_pattern" && place.before().ends_with('&'),
        "range_expression" => place.is_left_operand(),
        _ => false,
    };
    parentheses_if(
        is_misread
            || cast_takes_what_follows(place, operand)
            || is_struct_before_a_block(place, operand)
            || is_bad_before_let_else(place, operand)
            || ends_its_statement(place, operand),
    )
}

fn is_callee(site: Site<'_>) -> bool {
    site.is_first() && matches!(site.parent_kind(), "call_expression" | "generic_function")
}

/// `(a.f)()` calls a field. What was a method, or is written as one in the template, stays one.
fn becomes_a_method(place: Site<'_>, operand: Site<'_>) -> bool {
    let is_meant = operand.outline.is_template && place.kind() != PARENTHESIZED && !place.text().ends_with(')');
    is_callee(place) && !is_callee(operand) && !is_meant && !is_index(operand)
}

fn is_index(field: Site<'_>) -> bool {
    field.children().last().is_some_and(|name| name.kind() == "integer_literal")
}

/// In `a as T < b` the compiler goes on reading the type.
fn cast_takes_what_follows(place: Site<'_>, operand: Site<'_>) -> bool {
    let after = place.after();
    after.starts_with('<')
        && !after.starts_with("<=")
        && operand.right_edge().any(|site| site.kind() == "type_cast_expression" && site.text().ends_with(is_word))
}

/// In `if a == S {} {}` the first braces would be the body, and in `if return a {}` a struct.
fn is_struct_before_a_block(place: Site<'_>, operand: Site<'_>) -> bool {
    (operand.kind() == "struct_expression" || operand.operator().is_some()) && {
        let root = place.chain_root();
        matches!(root.parent_kind(), "if_expression" | "while_expression" | "match_expression" | "for_expression")
            && root.after().starts_with('{')
            && operand
                .exposes(|site| matches!(site.kind(), "struct_expression" | "return_expression" | "break_expression"))
    }
}

/// The value before the `else` of a `let` cannot end with `}`, or be a lazy operation.
fn is_bad_before_let_else(place: Site<'_>, operand: Site<'_>) -> bool {
    place.after().starts_with("else") && place.chain_root().parent_kind() == "let_declaration" && {
        let is_lazy = operand.has_operator("&&") || operand.has_operator("||");
        let lacks_operand = ["..", "return", "break"].iter().any(|end| operand.text().ends_with(end));
        operand.text().ends_with('}')
            || (lacks_operand && operand.operator().is_some())
            || (is_lazy && place.parent_kind() == "let_declaration")
    }
}

/// At the start of a statement, what ends with a block ends the statement, unless a `.` or `?` follows.
fn ends_its_statement(place: Site<'_>, operand: Site<'_>) -> bool {
    let ends_with_block = |site: Site<'_>| match site.kind() {
        "if_expression" | "match_expression" | "loop_expression" | "while_expression" | "for_expression" => true,
        "block" | "unsafe_block" | "const_block" | "async_block" => true,
        kind => kind == "macro_invocation" && site.text().ends_with('}'),
    };
    let starts_statement = || {
        let root = place.chain_root();
        root.range().start == place.range().start
            && (matches!(root.parent_kind(), "expression_statement" | "block")
                || (root.parent_kind() == "match_arm" && !root.is_first()))
    };
    let goes_on = |after: &str| after.starts_with("..") || !after.starts_with(['.', '?']);
    if ends_with_block(operand) {
        place.is_left_operand() && goes_on(place.after()) && starts_statement()
    } else {
        starts_statement()
            && operand.left_edge().find(|&site| ends_with_block(site)).is_some_and(|block| goes_on(block.after()))
    }
}

/// The grammar knows `try!` only as a keyword, and `..=` only with a start.
fn mask(text: &mut Masked<'_>) {
    text.mask_keyword("try", &['!']);
    for (at, before, _) in text.find("..=") {
        if before.trim_end().ends_with(['[', '(', ',', '=']) {
            text.mask(at + "..".len(), b' ');
        }
    }
}

/// The grammar reads `0..*n` as a product.
fn range_end(binary: Site<'_>) -> Option<Repair> {
    binary.first_child().filter(|left| left.kind() == "range_expression" && left.text().ends_with(".."))?;
    match binary.operator_text().bytes().next()? {
        b'-' | b'*' => Some(Repair::Prefix("unary_expression")),
        b'&' => Some(Repair::Prefix("reference_expression")),
        _ => None,
    }
}

/// A raw string, or a quote as a character.
fn literal_length(before: &str, rest: &str) -> Option<usize> {
    if let Some(character) = ["'\"'", r#"'\"'"#].into_iter().find(|character| rest.starts_with(character)) {
        return Some(character.len());
    }
    let hashes = rest.len() - rest.trim_start_matches('#').len();
    let prefix = &before[before.trim_end_matches(is_word).len()..];
    (matches!(prefix, "r" | "br" | "cr") && rest[hashes..].starts_with('"'))
        .then(|| length_through(rest, hashes + 1, &format!("\"{}", &rest[..hashes])))?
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
