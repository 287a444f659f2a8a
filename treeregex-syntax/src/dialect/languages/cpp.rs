//! C++.

use treeregex_runtime::support::{KindRole, is_word};

use super::c::{
    self, AND, ASSIGNMENT, BIT_AND, BIT_OR, BIT_XOR, CAST, COMMA, CONDITIONAL, DIRECT_DECLARATOR, EQUALITY,
    MEMBER_POINTER, OR, POINTER_DECLARATOR, POSTFIX, PRODUCT, RELATION, SHIFT, SUM, THREE_WAY, UNARY,
};
use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing, Sniffing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::{Lexicon, length_through};
use crate::dialect::misreading::Masked;
use crate::dialect::operator::Operator;
use crate::dialect::outline::Outline;
use crate::dialect::precedence::{PARENTHESIZED, Precedence, Verdict, parentheses_if};
use crate::dialect::rewriting::Rewriting;
use crate::dialect::site::Site;

/// C++.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["cpp", "c++", "cxx"],
    extensions: &[
        "cpp", "cc", "cxx", "c++", "hpp", "hh", "hxx", "h++", "inl", "ipp", "tcc", "tpp", "txx", "cppm", "ixx",
    ],
    // `.C` is C++ on Unix, and C in files that come from DOS.
    shared_extensions: &["h", "C"],
    sniffing: Some(Sniffing { instead_of: &c::DIALECT, look_alikes: LOOK_ALIKES, markers: MARKERS }),
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "<=", ">=", "<=>", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<",
            ">>", "<<=", ">>=", "->", "->*", ".*", "::", "...", "##",
        ],
        strings: &[("\"", "\""), ("'", "'")],
        literal: raw_string_length,
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment"]),
        verbatim: KindSet(&["string_literal", "raw_string_literal", "char_literal", "system_lib_string"]),
        interpolations: KindSet::EMPTY,
        has_continuations: true,
        mask,
        repairs: &[("preproc_arg", c::macro_body)],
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
        operator_parts: KindSet(&["*argument_list", "parameter_list", "type_qualifier"]),
        places: &[
            (&[
                PARENTHESIZED, "expression_statement", "return_statement", "for_statement", "condition_clause",
                "for_range_loop", "decltype",
            ], COMMA),
            (&["case_statement", "bitfield_clause", "enumerator", "template_argument_list"], CONDITIONAL),
            (&["fold_expression"], CAST),
            (&["requires_clause", "constraint_conjunction", "constraint_disjunction"], POINTER_DECLARATOR),
        ],
        conditions: KindSet(&["do_statement", "decltype"]),
        divisible: &[">>"],
        exceptions,
        guesses,
        ..c::DIALECT.precedence
    },
    rewriting: Rewriting {
        carriers: KindSet(&["attributed_statement", "linkage_specification", "template_declaration"]),
        ..c::DIALECT.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

const BINARY: &[&str] = &["binary_expression"];

/// The productions of the standard's clause on expressions, and those of declarators.
const OPERATORS: &[Operator] = &[
    Operator::left_associative(COMMA, &["comma_expression"]).spelled(&[","]),
    Operator::right_associative(ASSIGNMENT, &["assignment_expression"]).left(OR),
    Operator::right_associative(CONDITIONAL, &["conditional_expression"]).inner(COMMA).right(ASSIGNMENT),
    Operator::left_associative(OR, BINARY).spelled(&["||", "or"]),
    Operator::left_associative(AND, BINARY).spelled(&["&&", "and"]),
    Operator::left_associative(BIT_OR, BINARY).spelled(&["|", "bitor"]),
    Operator::left_associative(BIT_XOR, BINARY).spelled(&["^", "xor"]),
    Operator::left_associative(BIT_AND, BINARY).spelled(&["&", "bitand"]),
    Operator::left_associative(EQUALITY, BINARY).spelled(&["==", "!=", "not_eq"]),
    Operator::left_associative(RELATION, BINARY).spelled(&["<", ">"]),
    Operator::left_associative(THREE_WAY, BINARY).spelled(&["<=>"]),
    Operator::left_associative(SHIFT, BINARY).spelled(&["<<", ">>"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "/", "%"]),
    Operator::left_associative(MEMBER_POINTER, BINARY).spelled(&[".*", "->*"]),
    Operator::prefix(CAST, &["cast_expression"]),
    Operator::prefix(UNARY, &["unary_expression", "pointer_expression", "delete_expression"]).right(CAST),
    Operator::prefix(UNARY, &["co_await_expression"]).right(CAST),
    Operator::prefix(UNARY, &["sizeof_expression"]),
    Operator::closed(UNARY, &["new_expression"]),
    Operator::postfix(POSTFIX, &["update_expression", "call_expression", "field_expression", "subscript_expression"]),
    Operator::prefix(UNARY, &["update_expression"]).right(CAST),
    Operator::prefix(POINTER_DECLARATOR, &["pointer_declarator", "abstract_pointer_declarator"]),
    Operator::prefix(POINTER_DECLARATOR, &["reference_declarator", "abstract_reference_declarator"]),
    Operator::postfix(DIRECT_DECLARATOR, &["function_declarator", "abstract_function_declarator"]),
    Operator::postfix(DIRECT_DECLARATOR, &["array_declarator", "abstract_array_declarator"]),
];

fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    let closes_arguments = |site: Site<'_>| site.kind() == "binary_expression" && site.operator_text().starts_with('>');
    let is_in_arguments = || place.chain_root().parent_kind() == "template_argument_list";
    parentheses_if(
        c::has_needed_parentheses(place, operand)
            || (place.kind() == "condition_clause" && !matches!(operand.kind(), "condition_clause" | PARENTHESIZED))
            || new_takes_what_follows(place, operand)
            || (operand.operator().is_some() && is_in_arguments() && operand.exposes(closes_arguments)),
    )
}

/// In `new T * a` the compiler goes on reading the type.
fn new_takes_what_follows(place: Site<'_>, operand: Site<'_>) -> bool {
    place.after().starts_with(['*', '&', '^'])
        && !operand.text().ends_with([')', '}'])
        && operand.right_edge().any(|site| site.kind() == "new_expression")
}

/// Beside C's casts, `a < b && c > (d)` may be two comparisons.
fn guesses<'o>(outline: &'o Outline<'o>) -> Vec<Site<'o>> {
    let is_logical = |site: Site<'_>| site.has_operator("&&") || site.has_operator("||");
    let is_argument = |site: Site<'_>| {
        site.parent()
            .is_some_and(|list| list.kind() == "template_argument_list" && list.parent_kind() != "template_type")
    };
    let mut guesses = c::guesses(outline);
    for argument in outline.sites().filter(|&site| is_argument(site) && is_logical(site)) {
        guesses.extend(argument.ancestry().take(3));
    }
    guesses
}

/// The grammar lacks `->*`, and takes `.*` for a member access. To it, both become a product.
fn mask(text: &mut Masked<'_>) {
    for operator in [".*", "->*"] {
        for (at, before, after) in text.find(operator) {
            let before = before.trim_end();
            let is_number = before.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(|c| !is_word(c));
            let ends_operand = before.ends_with([')', ']']) || (before.ends_with(is_word) && !is_number);
            if ends_operand && !before.ends_with("operator") && !after.starts_with('/') {
                text.mask(at, b'*');
                (at + 1..at + operator.len()).for_each(|offset| text.mask(offset, b' '));
            }
        }
    }
}

/// As in `R"end(…)end"`.
fn raw_string_length(before: &str, rest: &str) -> Option<usize> {
    let (delimiter, _) = rest.strip_prefix('"').filter(|_| before.ends_with('R'))?.split_once('(')?;
    length_through(rest, 1, &format!("){delimiter}\""))
}

/// What may look like C++ in a C file.
const LOOK_ALIKES: &[&str] = &[
    r"//[^\r\n]*",
    r"/\*(?s:.*?)(?:\*/|\z)",
    r#""(?:\\(?s:.)|[^"\\\r\n])*""#,
    r"'(?:\\.|[^'\\\r\n])*'",
    // `[[gnu::pure]]`, and the empty operand lists of `asm`.
    r"\[\[[^\]]*\]\]",
    r":::+",
    // Linux has a `struct class`, and Objective-C an `@class`.
    r"\b(?:struct|union)\s+(?:class|namespace)\b",
    r"@\w+",
];

/// What only C++ has. The C grammar takes several of these without an error.
const MARKERS: &[&str] = &[
    r"::[A-Za-z_~]",
    r"\btemplate\s*<",
    r"\bnamespace(?:\s+\w+)?\s*\{",
    r"\busing\s+(?:namespace\b|\w+\s*=)",
    r"\bclass\s+\w[\w\s]*[:{;]",
    r"\bstruct\s+\w+\s*:[\w\s,<>]+\{",
    r"(?mR)^\s*(?:public|protected|private)\s*:\s*[A-Za-z_~}]",
    r"\b(?:static|dynamic|const|reinterpret)_cast\s*<",
    r"\bvirtual\s+[A-Za-z_~]",
    r"#\s*include\s*<(?:\w+|[\w/]+\.hpp)>",
];

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "abstract_array_declarator", "abstract_function_declarator", "abstract_parenthesized_declarator",
    "abstract_pointer_declarator", "abstract_reference_declarator", "access_specifier", "alias_declaration",
    "alignas_qualifier", "alignof_expression", "argument_list", "array_declarator", "assignment_expression",
    "attribute", "attribute_declaration", "attribute_specifier", "attributed_declarator", "attributed_statement",
    "auto", "base_class_clause", "binary_expression", "bitfield_clause", "break_statement", "call_expression",
    "case_statement", "cast_expression", "catch_clause", "char_literal", "class_specifier", "co_await_expression",
    "co_return_statement", "co_yield_statement", "comma_expression", "comment", "compound_literal_expression",
    "compound_requirement", "compound_statement", "concatenated_string", "concept_definition", "condition_clause",
    "conditional_expression", "constraint_conjunction", "constraint_disjunction", "continue_statement", "declaration",
    "declaration_list", "decltype", "default_method_clause", "delete_expression", "delete_method_clause",
    "dependent_name", "dependent_type", "destructor_name", "do_statement", "else_clause", "enum_specifier",
    "enumerator", "enumerator_list", "explicit_function_specifier", "expression_statement", "extension_expression",
    "false", "field_declaration", "field_declaration_list", "field_designator", "field_expression", "field_identifier",
    "field_initializer", "field_initializer_list", "fold_expression", "for_range_loop", "for_statement",
    "friend_declaration", "function_declarator", "function_definition", "generic_expression", "gnu_asm_clobber_list",
    "gnu_asm_expression", "gnu_asm_goto_list", "gnu_asm_input_operand", "gnu_asm_input_operand_list",
    "gnu_asm_output_operand", "gnu_asm_output_operand_list", "gnu_asm_qualifier", "goto_statement", "identifier",
    "if_statement", "init_declarator", "init_statement", "initializer_list", "initializer_pair", "labeled_statement",
    "lambda_capture_initializer", "lambda_capture_specifier", "lambda_default_capture", "lambda_expression",
    "linkage_specification", "literal_suffix", "ms_based_modifier", "ms_call_modifier", "ms_declspec_modifier",
    "ms_pointer_modifier", "ms_restrict_modifier", "ms_signed_ptr_modifier", "ms_unaligned_ptr_modifier",
    "ms_unsigned_ptr_modifier", "namespace_alias_definition", "namespace_definition", "namespace_identifier",
    "nested_namespace_specifier", "new_declarator", "new_expression", "noexcept", "null", "number_literal",
    "offsetof_expression", "operator_cast", "operator_name", "optional_parameter_declaration",
    "optional_type_parameter_declaration", "parameter_declaration", "parameter_list", "parameter_pack_expansion",
    "parenthesized_declarator", "parenthesized_expression", "placeholder_type_specifier", "pointer_declarator",
    "pointer_expression", "pointer_type_declarator", "preproc_arg", "preproc_call", "preproc_def", "preproc_defined",
    "preproc_directive", "preproc_elif", "preproc_elifdef", "preproc_else", "preproc_function_def", "preproc_if",
    "preproc_ifdef", "preproc_include", "preproc_params", "primitive_type", "pure_virtual_clause",
    "qualified_identifier", "raw_string_literal", "ref_qualifier", "reference_declarator", "requirement_seq",
    "requires_clause", "requires_expression", "return_statement", "seh_except_clause", "seh_finally_clause",
    "seh_leave_statement", "seh_try_statement", "simple_requirement", "sized_type_specifier", "sizeof_expression",
    "statement_identifier", "static_assert_declaration", "storage_class_specifier", "string_literal",
    "struct_specifier", "structured_binding_declarator", "subscript_argument_list", "subscript_designator",
    "subscript_expression", "subscript_range_designator", "switch_statement", "system_lib_string",
    "template_argument_list", "template_declaration", "template_function", "template_instantiation", "template_method",
    "template_parameter_list", "template_template_parameter_declaration", "template_type", "this", "throw_specifier",
    "throw_statement", "trailing_return_type", "translation_unit", "true", "try_statement", "type_definition",
    "type_descriptor", "type_identifier", "type_parameter_declaration", "type_qualifier", "type_requirement",
    "unary_expression", "union_specifier", "update_expression", "user_defined_literal", "using_declaration",
    "variadic_declarator", "variadic_parameter_declaration", "variadic_type_parameter_declaration", "virtual_specifier",
    "while_statement",
];
