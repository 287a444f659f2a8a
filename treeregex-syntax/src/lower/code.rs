//! Code generation for a code pattern: one step for each token and variable, and a lazy loop for each list.

use treeregex_runtime::support::{CallTarget, CaptureShape, CodeStep, Inst, RoleRange};

use super::compiler::Compiler;
use crate::form::{Code, CodePart, List, Part, Token};

impl<'p> Compiler<'p> {
    pub(super) fn code(&mut self, code: &'p Code) {
        let table = code.dialect.role_table();
        if self.roles.last().is_none_or(|range| range.table != table) {
            self.roles.push(RoleRange { start: self.here(), table });
        }
        if !code.takes_wrapper {
            self.step(CodeStep::Start { is_whole: code.is_whole });
        }
        for part in &code.parts {
            self.mark_part(Part::Code(part));
            match part {
                CodePart::Token(token) => self.token(token, code),
                CodePart::Tree { gap, is_narrowed, tree } => {
                    self.step(CodeStep::Subtree { gap: gap.clone(), is_narrowed: *is_narrowed });
                    self.call(tree, CallTarget::Ahead);
                    self.take();
                    self.join();
                }
                CodePart::List(list) => self.either(&[true, false], |this, &is_empty| this.list(list, is_empty, code)),
            }
        }
        if !code.parts.is_empty() {
            let end = self.mappings.last().map_or(0, |last| last.end as usize);
            self.mark(&(end..end));
            self.step(CodeStep::End);
        }
    }

    fn step(&mut self, step: CodeStep) {
        self.insts.push(Inst::Code(step));
    }

    fn take(&mut self) {
        let join = self.new_join();
        self.step(CodeStep::Take(join));
    }

    fn token(&mut self, Token { gap, text, span }: &Token, code: &Code) {
        self.mark(span);
        self.step(CodeStep::Token { gap: gap.clone(), text: text.clone().into(), ignore_case: code.ignores_case });
    }

    fn separator(&mut self, token: Option<&Token>, is_optional: bool, code: &Code) {
        let choices: &[bool] = if is_optional { &[true, false] } else { &[true] };
        if let Some(token) = token {
            self.either(choices, |this, &is_there| {
                if is_there {
                    this.token(token, code);
                }
            });
        }
    }

    fn list(&mut self, list: &List, is_empty: bool, code: &Code) {
        self.separator(list.before.as_ref(), is_empty, code);
        self.mark(&list.span);
        if !is_empty {
            self.step(CodeStep::List(list.gap.clone()));
        }
        self.insts.extend(list.site.map(|site| Inst::Open { repeated: site.comparison.is_some() }));
        if !is_empty {
            let top = self.here();
            self.take();
            let [more, semicolon, separators, end] = [2, 3, 5, 7].map(|offset| top + offset);
            self.insts.extend([
                Inst::Split { first: end, second: more },
                Inst::Split { first: semicolon, second: separators },
                Inst::Code(CodeStep::Semicolon),
                Inst::Jump(end),
                Inst::Code(CodeStep::Separators),
                Inst::Jump(top),
            ]);
            debug_assert_eq!(self.here(), end, "the offsets count the loop's instructions");
        }
        self.insts.extend(list.site.map(|site| Inst::Close(site, CaptureShape::Slice)));
        // A statement may hold its own `;`.
        let is_optional = is_empty || list.after.as_ref().is_some_and(|after| after.text == ";");
        self.separator(list.after.as_ref(), is_optional, code);
    }
}
