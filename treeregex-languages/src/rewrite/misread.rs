//! Where a grammar reads one tree, but the language itself needs parentheses.

use std::ops::Range;

use treeregex_runtime::support::{is_space, is_word};
use treeregex_runtime::{Item, Node};

use super::fit::Judge;
use super::output::LINE_ENDS;
use super::render::Unit;
use crate::grammars::Family;

impl Judge<'_> {
    /// Whether `tokens` are one tree, and yet not the one that was meant.
    pub(super) fn is_misread(&self, unit: &Unit, tokens: &Range<usize>) -> bool {
        let before = self.text[..unit.range.start].trim_end_matches([' ', '\t']);
        let word = &before[before.trim_end_matches(is_word).len()..];
        // The line end of a comment in front of it can end the statement that it is in.
        let is_in_line = !before.is_empty() && !before.ends_with(['\n', '\r', '\u{feff}', ';', '{', '}', ':']);
        let starts_statement = || is_in_line && self.is_statement_level(self.shape.starting_at(tokens.start).start);
        if self.text[unit.range.start..tokens.start].contains(LINE_ENDS)
            && (matches!(word, "return" | "throw" | "yield") || starts_statement())
        {
            return true;
        }
        let Some(index) = self.shape.exactly(tokens) else { return false };
        let (node, parent) = (self.shape.entries[index].node, self.shape.parent(index));
        let operators = (parent.map_or("", |parent| operator(parent.node)), operator(node));
        let is_first = parent.is_some_and(|parent| parent.start == tokens.start);
        match self.family {
            Family::JavaScript => match operators {
                ("??", "||" | "&&") | ("||" | "&&", "??") => true,
                ("**", _) if is_first && matches!(node.kind(), Some("unary_expression" | "await_expression")) => true,
                _ if matches!(
                    node.kind(),
                    Some(
                        "arrow_function"
                            | "assignment_expression"
                            | "augmented_assignment_expression"
                            | "yield_expression"
                    )
                ) && parent.and_then(|parent| parent.node.kind()).is_some_and(|kind| match kind {
                    "binary_expression" | "unary_expression" | "await_expression" | "new_expression" => true,
                    _ => is_first && kind.ends_with("_expression") && kind != "sequence_expression",
                }) =>
                {
                    true
                }
                _ => self.starts_like_a_statement(unit, tokens),
            },
            Family::Python => {
                let outer = self.shape.entries[index].parent.and_then(|parent| self.shape.parent(parent));
                let [parent, outer] =
                    [parent, outer].map(|entry| entry.and_then(|entry| entry.node.kind()).unwrap_or_default());
                match node.kind().unwrap_or_default() {
                    "conditional_expression"
                    | "boolean_operator"
                    | "not_operator"
                    | "comparison_operator"
                    | "lambda" => parent.ends_with("_splat") && outer != "argument_list",
                    "named_expression" => !matches!(
                        parent,
                        "if_statement"
                            | "elif_clause"
                            | "while_statement"
                            | "argument_list"
                            | "parenthesized_expression"
                    ),
                    "yield" => !(parent.ends_with("assignment") || parent == "parenthesized_expression"),
                    _ => false,
                }
            }
            Family::Rust => {
                let compares = |operator| matches!(operator, "==" | "!=" | "<" | ">" | "<=" | ">=");
                let are_binary =
                    parent.is_some_and(|parent| [parent.node, node].map(Node::kind) == [Some("binary_expression"); 2]);
                let goes_on_as_type = self.text[tokens.end..].trim_start().starts_with(['.', '[', '(', '?', '<']);
                (are_binary && compares(operators.0) && compares(operators.1))
                    || (node.kind() == Some("type_cast_expression")
                        && is_first
                        && goes_on_as_type
                        && !matches!(operators.0, ".." | "..=" | "<="))
            }
            _ => false,
        }
    }

    /// Whether a JavaScript expression stands where its first token starts a block or a declaration.
    fn starts_like_a_statement(&self, unit: &Unit, tokens: &Range<usize>) -> bool {
        let text = &self.text[tokens.clone()];
        let has_kind =
            |kind| self.shape.starting_at(tokens.start).any(|at| self.shape.entries[at].node.kind() == Some(kind));
        match &text[..text.len() - text.trim_start_matches(is_word).len()] {
            "function" | "class" => has_kind("expression_statement"),
            "" if text.starts_with('{') && (has_kind("object") || has_kind("object_pattern")) => {
                has_kind("expression_statement") || self.text[..unit.range.start].trim_end().ends_with("=>")
            }
            "" if text.starts_with('{') => unit.kind.as_deref() == Some("object") && has_kind("statement_block"),
            _ => false,
        }
    }
}

/// The first own token of `node`.
fn operator(node: Node<'_>) -> &str {
    let texts = node
        .items()
        .take(8)
        .filter_map(|item| if let Item::Text(text) = item { Some(text.trim_matches(is_space)) } else { None });
    texts.into_iter().find(|text| !text.is_empty()).unwrap_or_default()
}
