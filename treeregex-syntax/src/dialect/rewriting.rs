//! What the rewriter knows about a language, beside its precedence.

use treeregex_runtime::Node;

use super::kind_set::KindSet;

/// How a rewritten tree becomes text that means the same.
#[derive(Clone, Copy, Debug)]
pub struct Rewriting {
    /// What groups its expressions and statements.
    pub structure: Structure,
    /// Statements, declarations and blocks, which never get parentheses.
    pub statements: KindSet,
    /// Other trees whose text is a run of statements.
    pub statement_lists: KindSet,
    /// Beside the operators of the table, the expressions that are refused if they bind differently even in parentheses.
    pub operations: KindSet,
    /// Beside lists of statements, the trees in which a deleted member takes the `;` after it.
    pub semicolon_lists: KindSet,
    /// Beside `else` clauses, the trees that have bodies, unless indentation makes blocks.
    pub body_holders: KindSet,
    /// The trees that end with a body which may be an expression.
    pub lambdas: KindSet,
    /// The lists of statements that cannot be empty before a `}`.
    pub labels: KindSet,
    /// What stands in for a deleted body, if one cannot be empty.
    pub empty_body: Option<&'static str>,
    /// The statements that need braces to be a body.
    pub declarations: KindSet,
    /// What belongs to the sibling after it, as an attribute does.
    pub attributes: KindSet,
    /// What the comments start with that are attributes.
    pub doc_comments: &'static [&'static str],
    /// The trees that only add something to the item which they end with, as `template<…>` does.
    pub carriers: KindSet,
    /// The trees that need lines of their own, if they start with `#`.
    pub directives: KindSet,
    /// The keywords whose operand must start on their line.
    pub same_line_keywords: &'static [&'static str],
    /// What a line cannot start with after a statement without a `;`, because it would go on with that.
    pub continuing: &'static [char],
    /// The trees whose children stand in text, where a space would show.
    pub text_holders: KindSet,
    /// What must be around a comment in such text.
    pub comment_in_text: Option<(&'static str, &'static str)>,
    /// The text around the tokens of a macro call that makes a file of them, if they are code.
    pub macro_frames: &'static [(&'static str, &'static str)],
    /// A user's rule that a child of a parent needs parentheses, though the grammar takes it without.
    pub needs_parentheses: Option<fn(parent: Node<'_>, child: Node<'_>) -> bool>,
}

/// What groups the expressions and statements of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    /// Parentheses group, and braces or keywords make blocks.
    Delimited,
    /// The off-side rule: indentation makes blocks, and a line end outside brackets ends a statement.
    Indented {
        /// The indented bodies.
        blocks: KindSet,
        /// Beside statements, the trees whose own text may hold a line end outside brackets.
        multiline: KindSet,
    },
    /// Parentheses are text.
    Data,
    /// Parentheses are text, and so is the white space between elements.
    Markup,
}

impl Structure {
    /// Whether parentheses group.
    pub fn has_parentheses(self) -> bool {
        !matches!(self, Structure::Data | Structure::Markup)
    }
}
