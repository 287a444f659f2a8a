//! The checked form of a code pattern: each list gets the separators beside it, and each gap a bound on the search.

use treeregex_runtime::support::Gap;

use super::checker::{Checker, OneTreeFor};
use crate::ast::{Ast, AstKind, Variable};
use crate::dialect::ANY;
use crate::error::PatternError;
use crate::form::{Code, CodePart, List, Token, TreePattern};

/// Trailing commas and empty trees are passed without any part of the pattern.
const SPARE_REACH: u32 = 2;

impl Checker<'_> {
    pub(super) fn code(&mut self, asts: &[Ast]) -> Result<TreePattern, PatternError> {
        let dialect = self.mode.dialect().unwrap_or(&ANY);
        let is_whole = self.depth == 0;
        let ignores_case = dialect.lexicon.ignores_case;
        let is_for_language = dialect.is_built_in();
        let is_semicolon = |ast: &Ast| matches!(&ast.kind, AstKind::Token(_, text) if text == ";");
        // The `;` of one such statement is outside its tree, so it only says that the match is a statement.
        let (asts, statement) = match (asts, dialect.unterminated_statement) {
            ([tokens @ .., last], Some(kind))
                if is_whole && tokens.len() > 1 && is_semicolon(last) && !tokens.iter().any(is_semicolon) =>
            {
                (tokens, Some(TreePattern::Any { kinds: vec![kind.into()], comment: false, span: last.span.clone() }))
            }
            _ => (asts, None),
        };
        let takes_wrapper = statement.is_some();
        let code =
            |parts| TreePattern::Code(Code { parts, is_whole, takes_wrapper, ignores_case, is_for_language, dialect });
        // A variable on its own stands for the tree itself.
        if let [ast @ Ast { kind: AstKind::Variable(only @ Variable { is_list: false, .. }), .. }] = asts {
            let tree = self.variable(ast, only)?;
            return Ok(if only.is_narrowed() { tree } else { TreePattern::All(vec![code(Vec::new()), tree]) });
        }
        self.depth += 1;
        let mut parts = Vec::new();
        let mut reach = SPARE_REACH + asts.iter().map(width).sum::<u32>();
        for ast in asts {
            let with_reach = |gap: &Gap| Gap { reach, ..gap.clone() };
            match &ast.kind {
                AstKind::Token(gap, text) => {
                    let token = Token { gap: with_reach(gap), text: text.clone(), span: ast.span.clone() };
                    match parts.last_mut() {
                        Some(CodePart::List(list @ List { after: None, .. })) if list.takes_after(&token) => {
                            list.after = Some(token)
                        }
                        _ => parts.push(CodePart::Token(token)),
                    }
                }
                AstKind::Variable(list @ Variable { is_list: true, .. }) => {
                    let before = parts.pop_if(|last| matches!(last, CodePart::Token(token) if token.is_separator()));
                    let before =
                        before.and_then(|part| if let CodePart::Token(token) = part { Some(token) } else { None });
                    parts.push(CodePart::List(List {
                        before,
                        gap: with_reach(&list.gap),
                        site: self.capture_site(ast),
                        after: None,
                        span: ast.span.clone(),
                    }));
                }
                AstKind::Variable(variable) => parts.push(CodePart::Tree {
                    gap: with_reach(&variable.gap),
                    is_narrowed: variable.is_narrowed(),
                    tree: self.variable(ast, variable)?,
                }),
                _ => {}
            }
            reach -= width(ast);
        }
        self.depth -= 1;
        Ok(match statement {
            Some(statement) => TreePattern::All(vec![statement, code(parts)]),
            None => code(parts),
        })
    }

    fn variable(&mut self, ast: &Ast, variable: &Variable) -> Result<TreePattern, PatternError> {
        let mut all =
            vec![self.captured(
                ast,
                TreePattern::Any { kinds: variable.kinds.clone(), comment: false, span: ast.span.clone() },
            )];
        for test in &variable.tests {
            all.push(if let AstKind::Ahead { .. } = test.kind {
                self.condition(test)?
            } else {
                self.tree(test, OneTreeFor::LookAhead)?
            });
        }
        Ok(if all.len() == 1 { all.remove(0) } else { TreePattern::All(all) })
    }
}

/// The most trees that a part can finish.
fn width(ast: &Ast) -> u32 {
    if let AstKind::Token(_, text) = &ast.kind { text.len() as u32 } else { 1 }
}

impl Token {
    fn is_separator(&self) -> bool {
        matches!(&*self.text, "," | ";")
    }
}

impl List {
    fn takes_after(&self, token: &Token) -> bool {
        token.text == ";" || (token.is_separator() && self.before.is_none())
    }
}
