//! JavaScript.

use treeregex_runtime::support::{KindRole, is_word};

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::{Interpolation, Lexicon};
use crate::dialect::misreading::Masked;
use crate::dialect::operator::{Level, Operator};
use crate::dialect::precedence::{Frame, PARENTHESIZED, Precedence, Verdict, is_grouped_in_flat_chain, parentheses_if};
use crate::dialect::rewriting::Rewriting;
use crate::dialect::site::Site;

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
        literal: regex_length,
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
        mask,
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    // A pattern for JavaScript also runs on TypeScript, so its kinds are here too.
    roles: &[
        (KindRole::Statements, &[
            "program", "statement_block", "class_body", "interface_body", "switch_body", "switch_case",
            "switch_default",
        ]),
        (KindRole::Arguments, &["arguments", "formal_parameters"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Else, &["else_clause"]),
    ],
    precedence: Precedence {
        operators: OPERATORS,
        operator_parts: KindSet(&["arguments", "type_arguments"]),
        places: &[
            (&[
                PARENTHESIZED, "expression_statement", "return_statement", "throw_statement", "for_statement",
                "switch_case", "template_substitution", "jsx_expression", "for_in_statement",
            ], SEQUENCE),
            (&["class_heritage", "extends_clause"], NEW),
        ],
        argument: ASSIGNMENT,
        conditions: KindSet(&["if_statement", "while_statement", "do_statement", "switch_statement", "with_statement"]),
        members: KindSet(&["spread_element"]),
        frames: &[
            Frame::new("type T = ", ";").only_for(&["*_type", "type_identifier", "type_query", "index_type_query"]),
            Frame::new("x = ", ";"),
            Frame::new("", ""),
        ],
        exceptions,
        ..Precedence::UNKNOWN
    },
    rewriting: Rewriting {
        lambdas: KindSet(&["arrow_function"]),
        declarations: KindSet(&["lexical_declaration", "class_declaration", "*function_declaration"]),
        attributes: KindSet(&["decorator"]),
        carriers: KindSet(&["export_statement", "ambient_declaration"]),
        continuing: &['(', '[', '`', '+', '-', '/', '*', '<'],
        text_holders: KindSet(&["jsx_element"]),
        comment_in_text: Some(("{", "}")),
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

const SEQUENCE: Level = 0;
const ASSIGNMENT: Level = 1;
const CONDITIONAL: Level = 2;
const OR: Level = 3;
const AND: Level = 4;
const BIT_OR: Level = 5;
const BIT_XOR: Level = 6;
const BIT_AND: Level = 7;
const EQUALITY: Level = 8;
const RELATION: Level = 9;
const SHIFT: Level = 10;
const SUM: Level = 11;
const PRODUCT: Level = 12;
const POWER: Level = 13;
const UNARY: Level = 14;
const UPDATE: Level = 15;
const NEW: Level = 16;
const CALL: Level = 17;
const FUNCTION_TYPE: Level = 18;
const UNION: Level = 19;
const INTERSECTION: Level = 20;
const TYPE_OPERATOR: Level = 21;
const ARRAY_TYPE: Level = 22;

const BINARY: &[&str] = &["binary_expression"];
/// What an optional chain goes on through.
const LINKS: &[&str] = &["member_expression", "subscript_expression", "call_expression", "non_null_expression"];

/// The productions of ECMAScript's chapter on expressions, and those that TypeScript's parser adds.
const OPERATORS: &[Operator] = &[
    Operator::non_associative(SEQUENCE, &["sequence_expression"]).spelled(&[","]),
    Operator::right_associative(ASSIGNMENT, &["assignment_expression", "augmented_assignment_expression"]).left(NEW),
    Operator::prefix(ASSIGNMENT, &["arrow_function", "yield_expression"]),
    Operator::right_associative(CONDITIONAL, &["ternary_expression"]).right(ASSIGNMENT),
    Operator::left_associative(OR, BINARY).spelled(&["||", "??"]),
    Operator::left_associative(AND, BINARY).spelled(&["&&"]),
    Operator::left_associative(BIT_OR, BINARY).spelled(&["|"]),
    Operator::left_associative(BIT_XOR, BINARY).spelled(&["^"]),
    Operator::left_associative(BIT_AND, BINARY).spelled(&["&"]),
    Operator::left_associative(EQUALITY, BINARY).spelled(&["==", "!="]),
    Operator::left_associative(RELATION, BINARY).spelled(&["<", ">", "in", "instanceof"]),
    Operator::postfix(RELATION, &["as_expression", "satisfies_expression"]),
    Operator::left_associative(SHIFT, BINARY).spelled(&["<<", ">>"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "/", "%"]),
    Operator::right_associative(POWER, BINARY).spelled(&["**"]).left(UPDATE),
    Operator::prefix(UNARY, &["unary_expression", "await_expression", "type_assertion"]),
    Operator::postfix(UPDATE, &["update_expression"]).left(NEW),
    Operator::prefix(UPDATE, &["update_expression"]).right(NEW),
    Operator::closed(UPDATE, &["jsx_element", "jsx_self_closing_element"]),
    Operator::prefix(NEW, &["new_expression"]).closable(),
    Operator::postfix(NEW, &["instantiation_expression"]).left(CALL),
    Operator::postfix(CALL, LINKS),
    Operator::prefix(FUNCTION_TYPE, &["function_type", "constructor_type"]),
    Operator::right_associative(FUNCTION_TYPE, &["conditional_type"]),
    Operator::left_associative(UNION, &["union_type"]),
    Operator::prefix(UNION, &["union_type"]).right(INTERSECTION),
    Operator::left_associative(INTERSECTION, &["intersection_type"]),
    Operator::prefix(INTERSECTION, &["intersection_type"]).right(TYPE_OPERATOR),
    Operator::prefix(TYPE_OPERATOR, &["index_type_query", "readonly_type"]),
    Operator::closed(TYPE_OPERATOR, &["infer_type"]),
    Operator::postfix(ARRAY_TYPE, &["array_type", "lookup_type"]),
];

fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    if is_target(place) && !is_assignable(operand, place.parent_kind()) {
        return Some(Verdict::Never);
    }
    if place.parent_kind() == "subscript_expression" && !place.is_first() {
        return Some(Verdict::Fits);
    }
    // The compiler goes on after a type with any operator that cannot be a part of one.
    let is_cast = matches!(operand.kind(), "as_expression" | "satisfies_expression");
    if is_cast
        && place.is_first()
        && place.parent_kind() == "binary_expression"
        && place.after().starts_with(['+', '-', '*', '/', '%'])
    {
        return Some(Verdict::Fits);
    }
    parentheses_if(
        (matches!(operand.kind(), "union_type" | "intersection_type") && is_grouped_in_flat_chain(place, operand))
            || (operand.kind().starts_with("jsx_")
                && place.is_left_operand()
                && place.parent().is_some_and(|parent| parent.has_operator("<")))
            || mixes_nullish_and_logical(place, operand)
            || extends_optional_chain(place, operand)
            || is_bad_constructor(place, operand)
            || starts_like_a_statement(place, operand)
            || is_bad_in_for_header(place, operand)
            || is_bad_before_question_mark(place, operand)
            || is_bad_decorator(place, operand)
            || (place.after().starts_with('.') && operand.text().bytes().all(|byte| byte.is_ascii_digit())),
    )
}

fn is_target(place: Site<'_>) -> bool {
    match place.parent_kind() {
        "assignment_expression" | "augmented_assignment_expression" => place.is_first(),
        "update_expression" => true,
        "for_in_statement" => place.parent().and_then(Site::first_child) == Some(place),
        _ => false,
    }
}

fn is_assignable(operand: Site<'_>, parent: &str) -> bool {
    let is_transparent = |site: &Site<'_>| {
        matches!(site.kind(), PARENTHESIZED | "non_null_expression" | "as_expression" | "satisfies_expression")
    };
    let inner = std::iter::successors(Some(operand), |site| site.first_child()).find(|site| !is_transparent(site));
    inner.is_some_and(|inner| match inner.kind() {
        "member_expression" | "subscript_expression" => !is_optional_chain(inner),
        "object" | "array" | "object_pattern" | "array_pattern" => {
            inner == operand && matches!(parent, "assignment_expression" | "for_in_statement")
        }
        kind => kind.ends_with("identifier") || matches!(kind, "undefined" | "type_assertion"),
    })
}

/// `a ?? b || c` is an error.
fn mixes_nullish_and_logical(place: Site<'_>, operand: Site<'_>) -> bool {
    let is_logical = |site: Site<'_>| site.has_operator("||") || site.has_operator("&&");
    let mixes = |a: Site<'_>, b: Site<'_>| a.has_operator("??") && is_logical(b);
    place.parent().is_some_and(|parent| mixes(parent, operand) || mixes(operand, parent))
}

fn links(site: Site<'_>) -> impl Iterator<Item = Site<'_>> {
    site.left_edge().take_while(|link| LINKS.contains(&link.kind()))
}

fn is_optional_chain(site: Site<'_>) -> bool {
    links(site).any(|link| link.operator_text().starts_with("?."))
}

/// Whether a link that is not optional itself follows `site`.
fn is_continued(site: Site<'_>) -> bool {
    let is_link = |parent: &Site<'_>| LINKS.contains(&parent.kind());
    let parents = site.ancestry().take_while(|site| site.is_first()).map_while(Site::parent).take_while(is_link);
    let mut links = parents.filter(|link| link.kind() != "non_null_expression");
    links.next().is_some_and(|link| !link.operator_text().starts_with("?."))
}

/// `(a?.b).c` throws where `a?.b.c` does not. A chain that went on before may go on again.
fn extends_optional_chain(place: Site<'_>, operand: Site<'_>) -> bool {
    is_continued(place) && !is_continued(operand) && is_optional_chain(operand) && !is_optional_chain(place)
}

/// The first arguments after `new` are its own, and no optional chain may come before them.
fn is_bad_constructor(place: Site<'_>, operand: Site<'_>) -> bool {
    if !place.before().ends_with("new") {
        return false;
    }
    let mut ancestry = place.ancestry();
    let callee = ancestry.find(|site| !(site.is_first() && LINKS.contains(&site.parent_kind())));
    let Some(new) = callee.and_then(|callee| callee.parent().filter(|new| new.first_child() == Some(callee))) else {
        return false;
    };
    let is_call = |link: Site<'_>| link.kind() == "call_expression" && !link.operator_text().starts_with('`');
    let lowest = if new.operator().is_some() { NEW } else { CALL };
    new.kind() == "new_expression"
        && (links(operand).any(is_call)
            || is_optional_chain(operand)
            || operand.operator().is_some_and(|operator| operator.level < lowest))
}

/// Whether an expression stands where its first token would start a block or a declaration.
fn starts_like_a_statement(place: Site<'_>, operand: Site<'_>) -> bool {
    let is_object = operand.text().starts_with('{');
    let is_expression = |site: Site<'_>| {
        matches!(site.kind(), "object" | "object_pattern" | "function_expression" | "generator_function" | "class")
    };
    if !(is_object || matches!(operand.first_word(), "function" | "async" | "class"))
        || !operand.left_edge().any(is_expression)
    {
        return false;
    }
    let Some(start) = place.ancestry().find(|site| !site.is_first() || site.parent_kind() == "expression_statement")
    else {
        return false;
    };
    // A template that is a block or a declaration, and takes the place of all, is meant as one.
    if operand.outline.is_template && start == place && is_expression(operand) {
        return false;
    }
    match start.parent_kind() {
        "expression_statement" => true,
        "arrow_function" => is_object && start.is_last(),
        "class_heritage" | "extends_clause" => is_object && !is_expression(operand),
        "export_statement" => !(is_object || (place == start && is_expression(place))),
        _ => false,
    }
}

/// An `in` cannot be in the first part of a `for` header, nor a comma after `of`.
fn is_bad_in_for_header(place: Site<'_>, operand: Site<'_>) -> bool {
    if operand.kind() == "sequence_expression" && place.parent_kind() == "for_in_statement" {
        return place.before().ends_with("of");
    }
    if operand.operator().is_none() {
        return false;
    }
    let in_declaration = |site: &Site<'_>| {
        matches!(site.parent_kind(), "variable_declarator" | "variable_declaration" | "lexical_declaration")
    };
    let part = place.chain_root().ancestry().find(|site| !in_declaration(site));
    part.is_some_and(|part| part.parent_kind() == "for_statement" && part.before().ends_with('('))
        && operand.exposes(|site| site.has_operator("in"))
}

/// The type between `extends` and `?` cannot be conditional itself.
fn is_bad_before_question_mark(place: Site<'_>, operand: Site<'_>) -> bool {
    place.parent_kind() == "conditional_type"
        && place.before().ends_with("extends")
        && operand.right_edge().any(|site| site.kind() == "conditional_type")
}

/// A decorator is a path, with at most one call at its end.
fn is_bad_decorator(place: Site<'_>, operand: Site<'_>) -> bool {
    place.parent_kind() == "decorator" && operand.kind() != PARENTHESIZED && {
        let mut path = operand.left_edge().skip(usize::from(operand.kind() == "call_expression"));
        !path.all(|site| matches!(site.kind(), "identifier" | "member_expression"))
    }
}

/// In `new A!(b)` the grammar ends the `new` at the `!`. It gets none.
fn mask(text: &mut Masked<'_>) {
    for (at, _, after) in text.find("new ") {
        let rest = after.trim_start_matches(|c| is_word(c) || "$.!".contains(c));
        let path = &after[..after.len() - rest.len()];
        if rest.starts_with(['(', '<']) && !path.starts_with('!') {
            path.match_indices('!').for_each(|(offset, _)| text.mask(at + "new ".len() + offset, b' '));
        }
    }
}

/// A `/` starts a regex where an operand is due.
fn regex_length(before: &str, rest: &str) -> Option<usize> {
    let body = rest.strip_prefix('/').filter(|body| !body.starts_with(['/', '*', '>']))?;
    let before = before.trim_end();
    if before.ends_with(|c| is_word(c) || ")]}<>\"'`+-".contains(c)) && !before.ends_with("=>") {
        return None;
    }
    let mut is_in_class = false;
    let mut chars = body.char_indices();
    loop {
        match chars.next()? {
            (_, '\\') => drop(chars.next()),
            (_, c @ ('[' | ']')) => is_in_class = c == '[',
            // Only a quote in it matters here. Any other `/` … `/` may as well be two divisions.
            (at, '/') if !is_in_class => return body[..at].contains(['"', '\'', '`']).then_some(at + "//".len()),
            (_, '\n') => return None,
            _ => {}
        }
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
