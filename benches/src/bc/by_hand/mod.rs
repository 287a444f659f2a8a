//! The compiler as it is written without patterns: a syntax tree of enums, and one walk that checks and prints.
//!
//! It shares the example's lexer. Its errors have no places, which spares it some work.

mod syntax;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Write;

use syntax::{Expr, Statement};

const PUSH: &str = "\n\taddiu $sp, $sp, -4\n\tsw $a0, 0($sp)";

#[derive(Default)]
struct Emitter<'s> {
    out: String,
    arities: HashMap<&'s str, usize>,
    variables: BTreeSet<&'s str>,
    function: Option<&'s str>,
    loops: Vec<u32>,
    loop_count: u32,
    if_count: u32,
}

macro_rules! emit {
    ($this:ident, $($format:tt)*) => { write!($this.out, $($format)*).ok()? };
}

pub fn compile(source: &str) -> Option<String> {
    let (program, mut emitter) = (syntax::parse(source).ok()?, Emitter::default());
    for statement in &program {
        if let Statement::Define(name, parameters, _) = statement {
            let distinct = parameters.iter().collect::<HashSet<_>>().len() == parameters.len();
            (emitter.arities.insert(name, parameters.len()).is_none() && distinct).then_some(())?;
        }
    }
    (*emitter.arities.get("main")? == 0).then_some(())?;
    program.iter().try_for_each(|statement| emitter.statement(statement))?;
    let data: String = emitter.variables.iter().map(|name| format!("\nvar_{name}: .word 0")).collect();
    let runtime = include_str!("../../../../examples/bc/runtime.s");
    Some(format!("\n\t.data{data}\n{runtime}{}\n\tjal call_main\n\tj exit\n", emitter.out))
}

/// The example numbers an `if` after those inside it.
fn ifs_in(statement: &Statement<'_>) -> u32 {
    match statement {
        Statement::Block(statements) => statements.iter().map(ifs_in).sum(),
        Statement::If(_, then, other) => 1 + ifs_in(then) + other.as_deref().map_or(0, ifs_in),
        Statement::While(_, body) => ifs_in(body),
        _ => 0,
    }
}

impl<'s> Emitter<'s> {
    fn statement(&mut self, statement: &Statement<'s>) -> Option<()> {
        match statement {
            Statement::Block(statements) => statements.iter().try_for_each(|inner| self.statement(inner))?,
            Statement::Evaluate(value) => {
                self.expression(value)?;
                if !matches!(value, Expr::Assign(..)) {
                    self.out.push_str("\n\tjal print");
                }
            }
            Statement::If(test, then, other) => {
                let n = self.if_count + ifs_in(statement);
                self.expression(test)?;
                emit!(self, "\n\tbeqz $a0, else_{n}");
                self.statement(then)?;
                emit!(self, "\n\tj end_{n}\nelse_{n}:");
                other.iter().try_for_each(|other| self.statement(other))?;
                emit!(self, "\nend_{n}:");
                self.if_count = n;
            }
            Statement::While(test, body) => {
                self.loop_count += 1;
                let n = self.loop_count;
                self.loops.push(n);
                emit!(self, "\nloop_{n}:");
                self.expression(test)?;
                emit!(self, "\n\tbeqz $a0, done_{n}");
                self.statement(body)?;
                emit!(self, "\n\tj loop_{n}\ndone_{n}:");
                self.loops.pop();
            }
            Statement::Break => emit!(self, "\n\tj done_{}", self.loops.last()?),
            Statement::Return(value) => {
                self.expression(value.as_ref().unwrap_or(&Expr::Number("0")))?;
                emit!(self, "\n\tj return_{}", self.function?);
            }
            Statement::Define(name, parameters, body) => {
                self.function = Some(name);
                emit!(self, "\n\tj after_{name}\ncall_{name}:\n\taddiu $sp, $sp, -4\n\tsw $ra, 0($sp)");
                self.swap(parameters)?;
                self.statement(body)?;
                emit!(self, "\n\tli $a0, 0\nreturn_{name}:");
                self.swap(parameters)?;
                let frame = 4 + 4 * parameters.len();
                emit!(self, "\n\tlw $ra, 0($sp)\n\taddiu $sp, $sp, {frame}\n\tjr $ra\nafter_{name}:");
                self.function = None;
            }
        }
        Some(())
    }

    fn swap(&mut self, parameters: &[&'s str]) -> Option<()> {
        for (name, at) in parameters.iter().rev().zip((4..).step_by(4)) {
            self.variables.insert(name);
            emit!(self, "\n\tlw $t0, var_{name}\n\tlw $t1, {at}($sp)\n\tsw $t1, var_{name}\n\tsw $t0, {at}($sp)");
        }
        Some(())
    }

    fn expression(&mut self, expression: &Expr<'s>) -> Option<()> {
        match expression {
            Expr::Number(digits) => emit!(self, "\n\tli $a0, {}", digits.parse::<i32>().ok()?),
            Expr::Variable(name) => {
                self.variables.insert(name);
                emit!(self, "\n\tlw $a0, var_{name}");
            }
            Expr::Group(inner) => self.expression(inner)?,
            Expr::Negate(inner) => self.binary(&Expr::Number("0"), "-", inner)?,
            Expr::Not(inner) => self.binary(inner, "==", &Expr::Number("0"))?,
            Expr::Binary(a, op, b) => self.binary(a, op, b)?,
            Expr::Assign(name, op, value) => {
                match &op[..op.len() - 1] {
                    "" => self.expression(value)?,
                    op => self.binary(&Expr::Variable(name), op, value)?,
                }
                self.variables.insert(name);
                emit!(self, "\n\tsw $a0, var_{name}");
            }
            Expr::Call(name, arguments) => {
                (*self.arities.get(name)? == arguments.len()).then_some(())?;
                for argument in arguments {
                    self.expression(argument)?;
                    self.out.push_str(PUSH);
                }
                emit!(self, "\n\tjal call_{name}");
            }
        }
        Some(())
    }

    fn binary(&mut self, a: &Expr<'s>, op: &str, b: &Expr<'s>) -> Option<()> {
        self.expression(a)?;
        self.out.push_str(PUSH);
        self.expression(b)?;
        emit!(self, "\n\tlw $t0, 0($sp)\n\taddiu $sp, $sp, 4\n\t{}", super::compiler::operation(op));
        Some(())
    }
}
