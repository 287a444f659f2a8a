//! The few kinds whose structure code patterns respect.
//!
//! Grammars agree on what these names mean, so one list serves them all, and trees from any other parser too.

use crate::tree::Cursor;
use crate::{Item, Node};

/// What a kind of tree is, as far as that matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Statements or declarations, which need no separator between them.
    Statements,
    /// Members and commas, with no brackets.
    BareList,
    /// Arguments or parameters, with their brackets.
    Arguments,
    /// Something that a comma after a single member turns into another thing.
    Tuple,
    /// An `else` and what follows it.
    Else,
    /// Tokens that were not parsed, as in a Rust macro call.
    Tokens,
    /// Anything else.
    Other,
}

impl Role {
    /// The role of `node`.
    pub fn of(node: Node<'_>) -> Role {
        match node.kind().unwrap_or_default() {
            "program"
            | "module"
            | "source_file"
            | "translation_unit"
            | "block"
            | "statement_block"
            | "compound_statement"
            | "statement_list"
            | "declaration_list"
            | "field_declaration_list"
            | "class_body"
            | "interface_body"
            | "constructor_body"
            | "enum_body_declarations"
            | "switch_body"
            | "switch_case"
            | "switch_default"
            | "switch_block"
            | "switch_block_statement_group"
            | "case_statement"
            | "match_block"
            | "preproc_if"
            | "preproc_ifdef"
            | "preproc_elif"
            | "preproc_else" => Role::Statements,
            "expression_list" | "pattern_list" | "select_expression" => Role::BareList,
            "arguments"
            | "argument_list"
            | "annotation_argument_list"
            | "function_arguments"
            | "parameters"
            | "parameter_list"
            | "formal_parameters"
            | "inferred_parameters"
            | "lambda_parameters" => Role::Arguments,
            "tuple_type" if !Cursor::new(node).run().starts_with('(') => Role::Other,
            "tuple"
            | "tuple_expression"
            | "tuple_pattern"
            | "tuple_type"
            | "subscript"
            | "parenthesized_expression" => Role::Tuple,
            "else_clause" | "elif_clause" => Role::Else,
            "token_tree" => Role::Tokens,
            _ => Role::Other,
        }
    }
}

/// Whether a comma before the closing bracket of `node` has a meaning, as in `(1,)`.
pub fn comma_counts(node: Node<'_>) -> bool {
    let fewest_children = if node.kind() == Some("subscript") { 3 } else { 2 };
    Role::of(node) == Role::Tuple
        && node.children().filter(|child| !child.is_comment()).nth(fewest_children - 1).is_none()
}

/// Whether `node` holds only one other tree and layout.
#[inline]
pub fn is_wrapper(node: Node<'_>) -> bool {
    let mut cursor = Cursor::new(node);
    cursor.layout(true);
    matches!(cursor.next_item(), Some(Item::Tree(_))) && {
        cursor.layout(true);
        cursor.at_end()
    }
}
