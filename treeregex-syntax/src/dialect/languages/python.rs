//! Python.

use treeregex_runtime::support::KindRole;

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, EncodingDeclaration, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::misreading::{Masked, Repair};
use crate::dialect::operator::{Level, Operator};
use crate::dialect::precedence::{Frame, PARENTHESIZED, Precedence, Verdict, is_grouped_in_flat_chain, parentheses_if};
use crate::dialect::rewriting::{Rewriting, Structure};
use crate::dialect::site::Site;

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
        has_continuations: true,
        mask,
        repairs: &[("generator_expression", lone_generator)],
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
    precedence: Precedence {
        operators: OPERATORS,
        operator_parts: KindSet(&["argument_list"]),
        places: &[
            (&[PARENTHESIZED, "expression_statement", "assignment", "augmented_assignment", "interpolation"], YIELD),
            (&["return_statement", "for_statement", "delete_statement", "match_statement"], TUPLE),
            (&["for_in_clause", "if_clause"], OR),
            (&["with_statement", "except_clause", "case_clause", "tuple_pattern", "list_pattern", "class_pattern"], AS),
            (&["dict_pattern", "with_clause"], AS),
        ],
        argument: LAMBDA,
        members: KindSet(&["list_splat", "dictionary_splat", "keyword_argument"]),
        frames: &[Frame::new("match x:\n case ", ": x").only_for(&["*_pattern"]), Frame::new("x = ", ""), Frame::new("", "")],
        exceptions,
        ..Precedence::UNKNOWN
    },
    rewriting: Rewriting {
        structure: Structure::Indented {
            blocks: KindSet(&["block"]),
            multiline: KindSet(&["*clause", "module", "decorator"]),
        },
        empty_body: Some("pass"),
        carriers: KindSet(&["decorated_definition"]),
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

/// By PEP 263: a comment on the first line, or on the second if the first holds no code.
const CODING_COMMENT: &str = r"\A(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n|\r|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)";

const YIELD: Level = 0;
const TUPLE: Level = 1;
const AS: Level = 2;
const NAMED: Level = 3;
const LAMBDA: Level = 4;
const CONDITIONAL: Level = 5;
const OR: Level = 6;
const AND: Level = 7;
const NOT: Level = 8;
const COMPARISON: Level = 9;
const BIT_OR: Level = 10;
const BIT_XOR: Level = 11;
const BIT_AND: Level = 12;
const SHIFT: Level = 13;
const SUM: Level = 14;
const PRODUCT: Level = 15;
const UNARY: Level = 16;
const POWER: Level = 17;
const AWAIT: Level = 18;
const PRIMARY: Level = 19;

const BINARY: &[&str] = &["binary_operator"];

/// The table of the language reference's chapter on expressions. Patterns have the levels of `as` and `|`.
const OPERATORS: &[Operator] = &[
    Operator::prefix(YIELD, &["yield"]).right(TUPLE),
    Operator::non_associative(TUPLE, &["expression_list"]).spelled(&[","]).left(LAMBDA).inner(LAMBDA).right(LAMBDA),
    Operator::postfix(AS, &["as_pattern"]).left(LAMBDA),
    Operator::right_associative(NAMED, &["named_expression"]).left(PRIMARY).right(LAMBDA),
    Operator::prefix(LAMBDA, &["lambda", "list_splat", "dictionary_splat", "list_splat_pattern"]),
    Operator::right_associative(CONDITIONAL, &["conditional_expression"]).inner(OR).right(LAMBDA),
    Operator::left_associative(OR, &["boolean_operator"]).spelled(&["or"]),
    Operator::left_associative(AND, &["boolean_operator"]).spelled(&["and"]),
    Operator::prefix(NOT, &["not_operator"]),
    Operator::non_associative(COMPARISON, &["comparison_operator"]),
    Operator::left_associative(BIT_OR, BINARY).spelled(&["|"]),
    Operator::non_associative(BIT_OR, &["union_pattern"]),
    Operator::left_associative(BIT_XOR, BINARY).spelled(&["^"]),
    Operator::left_associative(BIT_AND, BINARY).spelled(&["&"]),
    Operator::left_associative(SHIFT, BINARY).spelled(&["<<", ">>"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "@", "/", "%"]),
    Operator::prefix(UNARY, &["unary_operator"]),
    Operator::right_associative(POWER, BINARY).spelled(&["**"]).right(UNARY),
    Operator::prefix(AWAIT, &["await"]).right(PRIMARY),
    Operator::postfix(PRIMARY, &["call", "attribute", "subscript"]),
];

fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    let parent = place.parent_kind();
    if is_target(place) && !is_assignable(operand) {
        return Some(Verdict::Never);
    }
    if is_bad_in_format_string(place, operand) {
        return Some(Verdict::NeedsParentheses);
    }
    match operand.kind() {
        "list_splat" | "dictionary_splat" => Some(if holds_starred(place) { Verdict::Fits } else { Verdict::Never }),
        "named_expression" => Some(if takes_named(place) { Verdict::Fits } else { Verdict::NeedsParentheses }),
        "generator_expression" if !has_own_parentheses(operand) => {
            let is_alone = parent == "argument_list" && place.before().ends_with('(') && place.after().starts_with(')');
            parentheses_if(!is_alone && parent != PARENTHESIZED)
        }
        "boolean_operator" if is_grouped_in_flat_chain(place, operand) => Some(Verdict::NeedsParentheses),
        // The annotation of a name in parentheses is not stored.
        "identifier" => parentheses_if(
            parent == "assignment"
                && place.text().starts_with('(')
                && place.is_first()
                && place.after().starts_with(':'),
        ),
        "integer" => parentheses_if(place.after().starts_with('.') && !operand.text().contains(char::is_alphabetic)),
        "yield" | "expression_list" if parent == "yield" && place.before().ends_with("from") => parentheses_if(true),
        _ if parent == "if_clause" && is_guard(place) => {
            parentheses_if(is_below(operand, LAMBDA)).or(Some(Verdict::Fits))
        }
        _ if parent.ends_with("_splat") => parentheses_if(!is_in_arguments(place) && is_below(operand, BIT_OR)),
        _ => None,
    }
}

fn is_below(operand: Site<'_>, level: Level) -> bool {
    operand.operator().is_some_and(|operator| operator.level < level)
}

fn is_guard(place: Site<'_>) -> bool {
    place.parent().is_some_and(|clause| clause.parent_kind() == "case_clause")
}

/// There a star takes any expression, and elsewhere only what binds as tightly as `|`.
fn is_in_arguments(place: Site<'_>) -> bool {
    place.parent().is_some_and(|star| matches!(star.parent_kind(), "argument_list" | "subscript"))
}

fn has_own_parentheses(generator: Site<'_>) -> bool {
    generator.first_child().is_none_or(|element| !element.is_first())
}

fn holds_starred(place: Site<'_>) -> bool {
    match place.parent_kind() {
        "subscript" => !place.is_first(),
        "tuple" | "expression_statement" => place.before().ends_with(',') || place.after().starts_with(','),
        kind => matches!(kind, "argument_list" | "list" | "set" | "dictionary" | "expression_list" | "pattern_list"),
    }
}

fn takes_named(place: Site<'_>) -> bool {
    match place.parent_kind() {
        "if_statement" | "elif_clause" | "while_statement" | "match_statement" | "decorator" | "argument_list" => true,
        "list" | "set" | "tuple" | "list_comprehension" | "set_comprehension" | "generator_expression" => true,
        "subscript" => !place.is_first(),
        "if_clause" => is_guard(place),
        kind => kind == PARENTHESIZED,
    }
}

fn is_target(place: Site<'_>) -> bool {
    let is_list = |kind| matches!(kind, "expression_list" | "pattern_list");
    let Some(whole) = place.ancestry().find(|site| !is_list(site.parent_kind())) else { return false };
    match whole.parent_kind() {
        "assignment" | "augmented_assignment" | "named_expression" => whole.is_first(),
        "as_pattern" => whole.is_last(),
        kind => kind == "delete_statement",
    }
}

fn is_assignable(operand: Site<'_>) -> bool {
    let inner =
        std::iter::successors(Some(operand), |site| site.first_child()).find(|site| site.kind() != PARENTHESIZED);
    inner.is_some_and(|inner| {
        matches!(inner.kind(), "identifier" | "attribute" | "subscript" | "tuple" | "list" | "list_splat")
            || ["_pattern", "_list", "_target"].iter().any(|suffix| inner.kind().ends_with(suffix))
    })
}

/// There `{{` is a brace, and a `:` starts the format.
fn is_bad_in_format_string(place: Site<'_>, operand: Site<'_>) -> bool {
    let starts_with_brace = operand.text().starts_with('{');
    (starts_with_brace || is_below(operand, OR)) && {
        let root = place.chain_root();
        let touches_brace = place.outline.text[..place.range().start].ends_with('{');
        root.parent_kind() == "interpolation"
            && ((starts_with_brace && touches_brace) || operand.exposes(|site| site.kind() == "lambda"))
    }
}

/// The grammar reads `type(a).x = 1` as a type alias.
fn mask(text: &mut Masked<'_>) {
    text.mask_keyword("type", &['(', '[', '.']);
}

/// The parentheses of `f(x for x in y)` are those of the call.
fn lone_generator(generator: Site<'_>) -> Option<Repair> {
    (generator.parent_kind() == "call" && !generator.is_first()).then_some(Repair::Unbracket("argument_list"))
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
