//! Turns nested expressions into statements and jumps, and lifts the code of each closure to the top level.

use treeregex::{Typed, TypedNode, match_tree, tree, treeregex};

use super::box_variables::{BinaryOp, UnaryOp};
use super::name_operands::{Named, Operation};
use crate::atoms::*;

treeregex! {
    #[language(sexp)]
    pub struct Flat = code "%*{Procedure}";

    /// Its label, its free variables, its parameters and its body.
    #[language(sexp)]
    pub struct Procedure = code "(procedure %{Label} (%*{Local}) (%*{Local}) %*{Statement})";

    #[language(sexp)]
    pub enum Statement {
        Label = r"(?&Label)",
        Assign = code "(assign %{Local} %{Value})",
        Effect = code "(effect %{Value})",
        Goto = code "(goto %{Label})",
        Branch = code "(branch %{Value} %{Label} %{Label})",
        Return = code "(return %{Value})",
    }

    #[language(sexp)]
    pub enum Value { Operation = r"(?&Operation)", Closure = code "(closure %{Label} %*{Local})" }
}

pub fn explicate_control(program: TypedNode<'_, Named>) -> Typed<Flat> {
    let mut code = Code::default();
    code.procedure(&tree!(Label: "(%.Lprogram%)"), &[], &[], program);
    tree!(Flat: code "%*{code.procedures}")
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy)]
enum Context<'c> {
    Return,
    Assign(TypedNode<'c, Local>),
    Effect,
    Test { yes: &'c Typed<Label>, no: &'c Typed<Label> },
}

#[derive(Default)]
struct Code {
    procedures: Vec<Typed<Procedure>>,
    /// Those of the procedure that is being written.
    statements: Vec<Typed<Statement>>,
    label_count: usize,
}

impl Code {
    fn expr(&mut self, e: TypedNode<'_, Named>, context: Context<'_>) {
        match_tree!(e: Named {
            operation @ Operation => self.deliver(tree!(Value: code "%operation"), context),
            code "(closure (%*free) (%*parameters) %body)" => {
                let label = self.label();
                self.procedure(&label, &free, &parameters, body);
                self.deliver(tree!(Value: code "(closure %label %*free)"), context);
            }
            code "(let (%*([%xs %values]%)) %body)" => {
                xs.into_iter().zip(values).for_each(|(x, value)| self.expr(value, Context::Assign(x)));
                self.expr(body, context);
            }
            code "(begin %*effects %last)" => {
                effects.into_iter().for_each(|effect| self.expr(effect, Context::Effect));
                self.expr(last, context);
            }
            code "(if %test %then %otherwise)" => {
                let [yes, no, join] = &[self.label(), self.label(), self.label()];
                self.expr(test, Context::Test { yes, no });
                self.emit(tree!(Statement: code "%yes"));
                self.expr(then, context);
                if let Context::Assign(_) | Context::Effect = context {
                    self.emit(tree!(Statement: code "(goto %join)"));
                }
                self.emit(tree!(Statement: code "%no"));
                self.expr(otherwise, context);
                self.emit(tree!(Statement: code "%join"));
            }
            code "(while %test %body)" => {
                let [again, yes, no] = &[self.label(), self.label(), self.label()];
                self.emit(tree!(Statement: code "%again"));
                self.expr(test, Context::Test { yes, no });
                self.emit(tree!(Statement: code "%yes"));
                self.expr(body, Context::Effect);
                self.emit(tree!(Statement: code "(goto %again)"));
                self.emit(tree!(Statement: code "%no"));
                self.deliver(tree!(Value: code "#f"), context);
            }
        })
    }

    fn deliver(&mut self, value: Typed<Value>, context: Context<'_>) {
        self.emit(match context {
            Context::Return => tree!(Statement: code "(return %value)"),
            Context::Assign(x) => tree!(Statement: code "(assign %x %value)"),
            Context::Effect => tree!(Statement: code "(effect %value)"),
            Context::Test { yes, no } => tree!(Statement: code "(branch %value %yes %no)"),
        });
    }

    fn procedure(
        &mut self,
        label: &Typed<Label>,
        free: &[TypedNode<'_, Local>],
        parameters: &[TypedNode<'_, Local>],
        body: TypedNode<'_, Named>,
    ) {
        let outer = std::mem::take(&mut self.statements);
        self.expr(body, Context::Return);
        let body = std::mem::replace(&mut self.statements, outer);
        self.procedures.push(tree!(Procedure: code "(procedure %label (%*free) (%*parameters) %*body)"));
    }

    fn emit(&mut self, statement: Typed<Statement>) {
        self.statements.push(statement);
    }

    fn label(&mut self) -> Typed<Label> {
        self.label_count += 1;
        tree!(Label: "(%.L${self.label_count}%)")
    }
}
