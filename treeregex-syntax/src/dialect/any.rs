//! The dialect of trees of no known language, from which each language takes what it does not state.

use treeregex_runtime::support::KindRole;

use super::facts::{Dialect, LoneCr, Parsing};
use super::kind_set::KindSet;
use super::lexicon::Lexicon;
use super::precedence::Precedence;
use super::rewriting::{Rewriting, Structure};

/// The operators that most languages have, and the names that grammars commonly give to kinds.
#[rustfmt::skip]
pub static ANY: Dialect = Dialect {
    names: &[],
    extensions: &[],
    shared_extensions: &[],
    sniffing: None,
    encoding_declaration: None,
    lexicon: Lexicon {
        operators: &[
            "==", "!=", "<=", ">=", "===", "!==", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=",
            "^=", "<<", ">>", "<<=", ">>=", "->", "=>", "::", ":=", "**", "...",
        ],
        strings: &[],
        literal: |_, _| None,
        interpolation: None,
        line_comment: None,
        block_comment: None,
        ignores_case: false,
    },
    parsing: Parsing {
        comments: KindSet(&["comment", "line_continuation", "*_comment"]),
        verbatim: KindSet(&[
            "string", "string_literal", "raw_string_literal", "char_literal", "template_string", "regex",
        ]),
        interpolations: KindSet(&["interpolation", "template_substitution"]),
        has_continuations: false,
        swallows_trailing_comments: false,
        lone_cr: LoneCr::EndsLineIfNoLf,
        mask: |_| {},
        repairs: &[],
    },
    precedence: Precedence::UNKNOWN,
    unterminated_statement: None,
    roles: &[
        (KindRole::Statements, &[
            "program", "module", "source_file", "translation_unit", "block", "statement_block", "compound_statement",
            "statement_list", "declaration_list", "field_declaration_list", "class_body", "interface_body",
            "constructor_body", "enum_body_declarations", "switch_body", "switch_case", "switch_default",
            "switch_block", "switch_block_statement_group", "case_statement", "match_block", "preproc_if",
            "preproc_ifdef", "preproc_elif", "preproc_else",
        ]),
        (KindRole::BareList, &["expression_list", "pattern_list", "select_expression"]),
        (KindRole::Arguments, &[
            "arguments", "argument_list", "annotation_argument_list", "function_arguments", "parameters",
            "parameter_list", "formal_parameters", "inferred_parameters", "lambda_parameters",
        ]),
        (KindRole::Tuple, &["tuple", "tuple_expression", "tuple_pattern"]),
        (KindRole::TupleIfParenthesized, &["tuple_type"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Subscript, &["subscript"]),
        (KindRole::Else, &["else_clause", "elif_clause"]),
        (KindRole::Tokens, &["token_tree"]),
    ],
    rewriting: Rewriting {
        structure: Structure::Delimited,
        statements: KindSet(&["*statement", "*block", "*_definition", "*_declaration", "*_item"]),
        statement_lists: KindSet(&["*statement_list"]),
        operations: KindSet(&["*binary*", "*operator*", "*ternary*", "*conditional*", "*sequence*"]),
        semicolon_lists: KindSet(&["*_type"]),
        body_holders: KindSet(&["*_statement", "*_loop"]),
        lambdas: KindSet::EMPTY,
        labels: KindSet::EMPTY,
        empty_body: Some("{}"),
        declarations: KindSet::EMPTY,
        attributes: KindSet::EMPTY,
        doc_comments: &[],
        carriers: KindSet::EMPTY,
        directives: KindSet::EMPTY,
        same_line_keywords: &["return", "throw", "yield"],
        continuing: &[],
        text_holders: KindSet::EMPTY,
        comment_in_text: None,
        macro_frames: &[],
        needs_parentheses: None,
    },
    parsed_kinds: &[],
};
