//! C.

use std::collections::HashSet;

use treeregex_runtime::support::KindRole;

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::misreading::Repair;
use crate::dialect::operator::{Level, Operator};
use crate::dialect::outline::Outline;
use crate::dialect::precedence::{Frame, PARENTHESIZED, Precedence, Verdict, parentheses_if};
use crate::dialect::rewriting::Rewriting;
use crate::dialect::site::Site;

/// C.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["c"],
    extensions: &["c", "h"],
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<", ">>",
            "<<=", ">>=", "->", "...", "##",
        ],
        strings: &[("\"", "\""), ("'", "'")],
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment"]),
        verbatim: KindSet(&["string_literal", "char_literal", "system_lib_string"]),
        interpolations: KindSet::EMPTY,
        has_continuations: true,
        repairs: &[("preproc_arg", macro_body)],
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &[
            "translation_unit", "compound_statement", "declaration_list", "field_declaration_list", "case_statement",
            "preproc_if", "preproc_ifdef", "preproc_elif", "preproc_else",
        ]),
        (KindRole::Arguments, &["argument_list", "parameter_list", "preproc_params"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Else, &["else_clause"]),
    ],
    precedence: Precedence {
        operators: OPERATORS,
        operator_parts: KindSet(&["argument_list", "parameter_list", "type_qualifier"]),
        places: &[
            (&[PARENTHESIZED, "expression_statement", "return_statement", "for_statement"], COMMA),
            (&["case_statement", "bitfield_clause", "enumerator"], CONDITIONAL),
        ],
        argument: ASSIGNMENT,
        conditions: KindSet(&["if_statement", "while_statement", "do_statement", "switch_statement"]),
        frames: &[Frame::new("int x = ", ";"), Frame::new("void f() { ", "\n}"), Frame::new("void f() { ", "; }")],
        exceptions,
        guesses,
        ..Precedence::UNKNOWN
    },
    rewriting: Rewriting {
        statements: KindSet(&["*statement", "*_definition", "*declaration"]),
        labels: KindSet(&["case_statement"]),
        declarations: KindSet(&["declaration", "type_definition"]),
        carriers: KindSet(&["attributed_statement", "linkage_specification"]),
        directives: KindSet(&["preproc_*"]),
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

// C++ has these levels too.
pub(super) const COMMA: Level = 0;
pub(super) const ASSIGNMENT: Level = 1;
pub(super) const CONDITIONAL: Level = 2;
pub(super) const OR: Level = 3;
pub(super) const AND: Level = 4;
pub(super) const BIT_OR: Level = 5;
pub(super) const BIT_XOR: Level = 6;
pub(super) const BIT_AND: Level = 7;
pub(super) const EQUALITY: Level = 8;
pub(super) const RELATION: Level = 9;
pub(super) const THREE_WAY: Level = 10;
pub(super) const SHIFT: Level = 11;
pub(super) const SUM: Level = 12;
pub(super) const PRODUCT: Level = 13;
pub(super) const MEMBER_POINTER: Level = 14;
pub(super) const CAST: Level = 15;
pub(super) const UNARY: Level = 16;
pub(super) const POSTFIX: Level = 17;
pub(super) const POINTER_DECLARATOR: Level = 18;
pub(super) const DIRECT_DECLARATOR: Level = 19;

const BINARY: &[&str] = &["binary_expression"];

/// The productions of the standard's clause on expressions, and those of declarators.
const OPERATORS: &[Operator] = &[
    Operator::left_associative(COMMA, &["comma_expression"]).spelled(&[","]),
    Operator::right_associative(ASSIGNMENT, &["assignment_expression"]).left(CONDITIONAL),
    Operator::right_associative(CONDITIONAL, &["conditional_expression"]).inner(COMMA),
    Operator::left_associative(OR, BINARY).spelled(&["||"]),
    Operator::left_associative(AND, BINARY).spelled(&["&&"]),
    Operator::left_associative(BIT_OR, BINARY).spelled(&["|"]),
    Operator::left_associative(BIT_XOR, BINARY).spelled(&["^"]),
    Operator::left_associative(BIT_AND, BINARY).spelled(&["&"]),
    Operator::left_associative(EQUALITY, BINARY).spelled(&["==", "!="]),
    Operator::left_associative(RELATION, BINARY).spelled(&["<", ">"]),
    Operator::left_associative(SHIFT, BINARY).spelled(&["<<", ">>"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "/", "%"]),
    Operator::prefix(CAST, &["cast_expression"]),
    Operator::prefix(UNARY, &["unary_expression", "pointer_expression"]).right(CAST),
    Operator::prefix(UNARY, &["sizeof_expression"]),
    Operator::postfix(POSTFIX, &["update_expression", "call_expression", "field_expression"]),
    Operator::prefix(UNARY, &["update_expression"]).right(CAST),
    Operator::postfix(POSTFIX, &["subscript_expression"]).inner(COMMA),
    Operator::prefix(POINTER_DECLARATOR, &["pointer_declarator", "abstract_pointer_declarator"]),
    Operator::postfix(DIRECT_DECLARATOR, &["function_declarator", "abstract_function_declarator"]),
    Operator::postfix(DIRECT_DECLARATOR, &["array_declarator", "abstract_array_declarator"]),
];

fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    let follows_label =
        matches!(place.parent_kind(), "labeled_statement" | "case_statement") && place.before().ends_with(':');
    if follows_label && matches!(operand.kind(), "declaration" | "type_definition") {
        return Some(Verdict::Never);
    }
    parentheses_if(has_needed_parentheses(place, operand))
}

/// Whether `place` has parentheses that are no mere grouping: those of `({ … })`, of what may be a type,
/// or of a declared name, which may be the argument of a macro or keep one from expanding.
pub(super) fn has_needed_parentheses(place: Site<'_>, operand: Site<'_>) -> bool {
    if place.kind() == "parenthesized_declarator" && operand.kind().ends_with("identifier") {
        return operand.parent() == Some(place);
    }
    let is_in_place = place.kind() == PARENTHESIZED && operand.parent() == Some(place);
    let may_be_type =
        operand.left_edge().all(|site| site.kind().ends_with("identifier") || site.kind() == "subscript_expression");
    is_in_place
        && (operand.kind() == "compound_statement"
            || (may_be_type
                && (place.parent_kind() == "sizeof_expression" || starts_operand_or_operator(place.after())))
            || place.parent().and_then(cast_name).is_some())
}

fn starts_operand_or_operator(text: &str) -> bool {
    text.starts_with(['(', '*', '&', '+', '-'])
        && !["&&", "->"].iter().any(|token| text.starts_with(token))
        && !text[1..].starts_with('=')
}

/// The type in a cast such as `(n) - b` or `(f(n)) - b`, which might as well be an operand.
fn cast_name(site: Site<'_>) -> Option<Site<'_>> {
    let ty = site.first_child().filter(|_| site.kind() == "cast_expression")?;
    let specifier =
        ty.first_child().filter(|first| matches!(first.kind(), "type_identifier" | "macro_type_specifier"))?;
    let may_be_operand = specifier
        .next_sibling()
        .is_none_or(|rest| !rest.text().contains(['*', '&']) && rest.kind() != "type_qualifier");
    (may_be_operand && starts_operand_or_operator(ty.next_sibling()?.text())).then(|| ty.innermost())
}

/// The name in an operation such as `(T) * p`, which might as well be a cast.
fn operand_name(site: Site<'_>) -> Option<Site<'_>> {
    let name =
        site.first_child().filter(|_| site.kind() == PARENTHESIZED && site.parent_kind() != "sizeof_expression")?;
    let is_operand = site.is_left_operand() || site.is_right_operand();
    (name.kind() == "identifier" && is_operand && starts_operand_or_operator(site.after())).then_some(name)
}

/// A reading is sure if the file uses the name in the same way where there is no doubt.
pub(super) fn guesses<'o>(outline: &'o Outline<'o>) -> Vec<Site<'o>> {
    let name_of = |site| cast_name(site).or_else(|| operand_name(site));
    let doubtful: Vec<_> = outline.sites().filter_map(|site| Some((site, name_of(site)?))).collect();
    if doubtful.is_empty() {
        return Vec::new();
    }
    let in_doubt: HashSet<_> = doubtful.iter().map(|(_, name)| name.id).collect();
    let is_evidence = |site: &Site<'_>| !in_doubt.contains(&site.id) && site.parent_kind() != PARENTHESIZED;
    let names = outline.sites().filter(|site| matches!(site.kind(), "identifier" | "type_identifier"));
    let sure: HashSet<_> = names.filter(is_evidence).map(|name| (name.kind(), name.text())).collect();
    let is_sure = |name: Site<'_>| {
        sure.contains(&(name.kind(), name.text())) || (name.kind() == "type_identifier" && name.text().ends_with("_t"))
    };
    doubtful.into_iter().filter(|&(_, name)| !is_sure(name)).map(|(site, _)| site).collect()
}

/// The grammar takes a line comment, and the white space at the end of the line, into the body of a macro.
pub(super) fn macro_body(body: Site<'_>) -> Option<Repair> {
    let text = body.text();
    let mut quote = None;
    let mut chars = text.char_indices();
    let comment_start = loop {
        match (chars.next(), quote) {
            (None, _) => break None,
            (Some((_, '\\')), _) => drop(chars.next()),
            (Some((_, c @ ('"' | '\''))), None) => quote = Some(c),
            (Some((_, c)), Some(open)) if c == open => quote = None,
            (Some((at, '/')), None) if text[at..].starts_with("//") => break Some(at),
            _ => {}
        }
    };
    let start = body.range().start;
    let end = start + text[..comment_start.unwrap_or(text.len())].trim_end().len();
    let comment = comment_start.map(|at| start + at..start + text.trim_end_matches('\r').len());
    (end < body.range().end && !text[..end - start].ends_with('\\')).then_some(Repair::Shorten { end, comment })
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "abstract_array_declarator", "abstract_function_declarator", "abstract_parenthesized_declarator",
    "abstract_pointer_declarator", "alignas_qualifier", "alignof_expression", "argument_list", "array_declarator",
    "assignment_expression", "attribute", "attribute_declaration", "attribute_specifier", "attributed_declarator",
    "attributed_statement", "binary_expression", "bitfield_clause", "break_statement", "call_expression",
    "case_statement", "cast_expression", "char_literal", "comma_expression", "comment", "compound_literal_expression",
    "compound_statement", "concatenated_string", "conditional_expression", "continue_statement", "declaration",
    "declaration_list", "do_statement", "else_clause", "enum_specifier", "enumerator", "enumerator_list",
    "expression_statement", "extension_expression", "false", "field_declaration", "field_declaration_list",
    "field_designator", "field_expression", "field_identifier", "for_statement", "function_declarator",
    "function_definition", "generic_expression", "gnu_asm_clobber_list", "gnu_asm_expression", "gnu_asm_goto_list",
    "gnu_asm_input_operand", "gnu_asm_input_operand_list", "gnu_asm_output_operand", "gnu_asm_output_operand_list",
    "gnu_asm_qualifier", "goto_statement", "identifier", "if_statement", "init_declarator", "initializer_list",
    "initializer_pair", "labeled_statement", "linkage_specification", "macro_type_specifier", "ms_based_modifier",
    "ms_call_modifier", "ms_declspec_modifier", "ms_pointer_modifier", "ms_restrict_modifier", "ms_signed_ptr_modifier",
    "ms_unaligned_ptr_modifier", "ms_unsigned_ptr_modifier", "null", "number_literal", "offsetof_expression",
    "parameter_declaration", "parameter_list", "parenthesized_declarator", "parenthesized_expression",
    "pointer_declarator", "pointer_expression", "preproc_arg", "preproc_call", "preproc_def", "preproc_defined",
    "preproc_directive", "preproc_elif", "preproc_elifdef", "preproc_else", "preproc_function_def", "preproc_if",
    "preproc_ifdef", "preproc_include", "preproc_params", "primitive_type", "return_statement", "seh_except_clause",
    "seh_finally_clause", "seh_leave_statement", "seh_try_statement", "sized_type_specifier", "sizeof_expression",
    "statement_identifier", "storage_class_specifier", "string_literal", "struct_specifier", "subscript_designator",
    "subscript_expression", "subscript_range_designator", "switch_statement", "system_lib_string", "translation_unit",
    "true", "type_definition", "type_descriptor", "type_identifier", "type_qualifier", "unary_expression",
    "union_specifier", "update_expression", "variadic_parameter", "while_statement",
];
