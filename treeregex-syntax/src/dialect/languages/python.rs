//! Python.

use treeregex_runtime::support::KindRole;

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, EncodingDeclaration, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::rewriting::{Placement, Rewriting, Structure, kind_of};

/// Python.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["python", "py"],
    extensions: &["py", "pyi", "pyw"],
    encoding_declaration: Some(EncodingDeclaration::Regex(CODING_COMMENT)),
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "@=", "**", "**=", "//", "//=",
            "<<", ">>", "<<=", ">>=", "->", ":=", "...",
        ],
        strings: &[("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'")],
        line_comment: Some("#"),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment", "line_continuation"]),
        verbatim: KindSet(&["string"]),
        interpolations: KindSet(&["interpolation"]),
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &["module", "block"]),
        (KindRole::BareList, &["expression_list", "pattern_list"]),
        (KindRole::Arguments, &["argument_list", "parameters", "lambda_parameters"]),
        (KindRole::Tuple, &["tuple", "tuple_pattern"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Subscript, &["subscript"]),
        (KindRole::Else, &["else_clause", "elif_clause"]),
    ],
    rewriting: Rewriting {
        structure: Structure::Indented {
            blocks: KindSet(&["block"]),
            multiline: KindSet(&["*clause", "module", "decorator"]),
        },
        empty_body: Some("pass"),
        misreads,
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

/// By PEP 263: a comment on the first line, or on the second if the first holds no code.
const CODING_COMMENT: &str = r"\A(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n|\r|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)";

/// The grammar takes these in more places than Python does, as in `[*a or b]` and `x = y := 1`.
fn misreads(placement: &Placement<'_>) -> bool {
    let parent = kind_of(placement.parent);
    match placement.node.kind() {
        Some("conditional_expression" | "boolean_operator" | "not_operator" | "comparison_operator" | "lambda") => {
            parent.ends_with("_splat") && kind_of(placement.grandparent) != "argument_list"
        }
        Some("named_expression") => !matches!(
            parent,
            "if_statement" | "elif_clause" | "while_statement" | "argument_list" | "parenthesized_expression"
        ),
        Some("yield") => !(parent.ends_with("assignment") || parent == "parenthesized_expression"),
        _ => false,
    }
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "aliased_import", "argument_list", "as_pattern", "assert_statement", "assignment", "attribute",
    "augmented_assignment", "await", "binary_operator", "block", "boolean_operator", "break_statement", "call",
    "case_clause", "case_pattern", "chevron", "class_definition", "class_pattern", "comment", "comparison_operator",
    "complex_pattern", "concatenated_string", "conditional_expression", "constrained_type", "continue_statement",
    "decorated_definition", "decorator", "default_parameter", "delete_statement", "dict_pattern", "dictionary",
    "dictionary_comprehension", "dictionary_splat", "dictionary_splat_pattern", "dotted_name", "elif_clause",
    "ellipsis", "else_clause", "except_clause", "exec_statement", "expression_list", "expression_statement", "false",
    "finally_clause", "float", "for_in_clause", "for_statement", "format_expression", "format_specifier",
    "function_definition", "future_import_statement", "generator_expression", "generic_type", "global_statement",
    "identifier", "if_clause", "if_statement", "import_from_statement", "import_prefix", "import_statement", "integer",
    "interpolation", "keyword_argument", "keyword_pattern", "keyword_separator", "lambda", "lambda_parameters", "list",
    "list_comprehension", "list_pattern", "list_splat", "list_splat_pattern", "match_statement", "member_type",
    "module", "named_expression", "none", "nonlocal_statement", "not_operator", "pair", "parameters",
    "parenthesized_expression", "parenthesized_list_splat", "pass_statement", "pattern_list", "positional_separator",
    "print_statement", "raise_statement", "relative_import", "return_statement", "set", "set_comprehension", "slice",
    "splat_pattern", "splat_type", "string", "subscript", "true", "try_statement", "tuple", "tuple_pattern", "type",
    "type_alias_statement", "type_conversion", "type_parameter", "typed_default_parameter", "typed_parameter",
    "unary_operator", "union_pattern", "union_type", "while_statement", "wildcard_import", "with_clause", "with_item",
    "with_statement", "yield",
];
