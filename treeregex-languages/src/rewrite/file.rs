//! A parsed text, before or after a rewrite, with the look-ups that the rewriter needs.

use std::ops::Range;

use treeregex_runtime::support::KindRole;
use treeregex_syntax::dialect::{Dialect, Outline, Site};

use super::brackets::Brackets;
use crate::language::Language;

/// The spans of its outline have no layout at their ends.
pub struct File<'a> {
    pub outline: Outline<'a>,
    pub dialect: &'static Dialect,
    pub brackets: Brackets,
    /// The role of each symbol.
    roles: Vec<Option<KindRole>>,
}

impl<'a> File<'a> {
    pub fn new(mut outline: Outline<'a>, language: &Language) -> Self {
        let dialect = language.dialect;
        outline.trim_spans();
        let roles = outline.symbols.iter().map(|symbol| language.roles.listed(&symbol.kind)).collect();
        File { brackets: Brackets::of(&outline, dialect.rewriting.structure), outline, dialect, roles }
    }

    pub fn role(&self, site: Site<'_>) -> Option<KindRole> {
        self.roles[usize::from(site.span().symbol)]
    }

    /// The role of the parent of `site`.
    pub fn role_around(&self, site: Site<'_>) -> Option<KindRole> {
        self.role(site.parent()?)
    }

    /// Whether it is one statement or several.
    pub fn is_statement(&self, site: Site<'_>) -> bool {
        self.dialect.rewriting.statements.contains(site.kind()) || self.role(site) == Some(KindRole::Statements)
    }

    /// The place of the tokens in `range`: their outermost node, other than a statement around an expression.
    pub fn place(&self, range: &Range<usize>) -> Option<Site<'_>> {
        let outermost = self.outline.exactly(range)?;
        let mut same = outermost.left_edge().take_while(|site| site.range() == *range);
        Some(same.find(|&site| !self.is_statement(site)).unwrap_or_else(|| outermost.innermost()))
    }

    /// Whether the statement that `site` is, or starts, is a body without braces.
    pub fn is_body(&self, site: Site<'_>) -> bool {
        let rewriting = &self.dialect.rewriting;
        let statement =
            site.parent().filter(|&parent| site.is_first() && !self.is_statement(site) && self.is_statement(parent));
        let statement = statement.unwrap_or(site);
        let role = self.role_around(statement);
        self.is_statement(statement)
            && role != Some(KindRole::Statements)
            && (rewriting.body_holders.contains(statement.parent_kind()) || role == Some(KindRole::Else))
            && !rewriting.carriers.contains(statement.parent_kind())
            && !statement.before().ends_with('(')
    }

    /// Whether the children of `site` stand in text.
    pub fn holds_text(&self, site: Site<'_>) -> bool {
        self.dialect.rewriting.text_holders.contains(site.kind())
    }

    /// Whether `site` is a child of a tree that holds text.
    pub fn is_in_text(&self, site: Site<'_>) -> bool {
        site.parent().is_some_and(|parent| self.holds_text(parent))
    }

    /// The string or comment that has both the byte at `offset` and the one before it as its own text.
    pub fn quotes_around(&self, offset: usize) -> Option<Range<usize>> {
        let string =
            || Some(self.outline.around(offset).span()).filter(|span| span.is_verbatim).map(|span| span.range());
        self.outline.comment_at(offset).cloned().or_else(string).filter(|range| range.start < offset)
    }

    /// Whether the layout at `offset` is all that parts two statements.
    pub fn parts_statements(&self, offset: usize) -> bool {
        let Outline { text, .. } = &self.outline;
        self.role(self.outline.around(offset)) == Some(KindRole::Statements)
            && !text[..self.outline.skip_layout_back(offset)].ends_with([';', ',', ':', '{', '}'])
            && !text[self.outline.skip_layout(offset)..].starts_with([';', '}'])
    }

    /// Whether a comma at `offset`, before a closing bracket, has a meaning.
    pub fn comma_counts(&self, offset: usize) -> bool {
        let list = self.outline.around(offset);
        let children_before_members = match self.role(list) {
            Some(KindRole::Tuple | KindRole::TupleIfParenthesized | KindRole::Parentheses) => 0,
            Some(KindRole::Subscript) => 1,
            _ => return false,
        };
        list.children().nth(children_before_members + 1).is_none()
    }
}
