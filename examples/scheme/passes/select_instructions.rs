//! Chooses x86-64 instructions, and a slot of the frame for each variable. `runtime.s` says how values are stored.
//!
//! A closure is the address of its code, followed by its free variables. A caller puts the closure in `rdi` and the
//! arguments in one static buffer. The callee copies both to its frame at once, so a tail call is just a jump.

use std::collections::HashMap;

use treeregex::{Typed, TypedNode, match_tree, tree, treeregex};

use super::box_variables::{BinaryOp, UnaryOp};
use super::explicate_control::{Flat, Procedure, Statement, Value};
use super::name_operands::{Atom, Operation};
use crate::atoms::*;

treeregex! {
    pub struct Register = r"(%r(?:ax|cx|dx|di|bp|sp)%)";
    pub struct Mnemonic =
        r"(%(?:mov|lea|add|sub|imul|idiv|sar|xor|cmp|push)q|cqto|cmov(?:e|[gl]e?)|j(?:mp|[beo])|call|leave|ret%)";

    #[language(sexp)]
    pub enum Operand {
        Register = r"(?&Register)",
        Immediate = r"(?&Integer)",
        Target = r"(?&Label)",
        Memory = code "(memory %{Register} %{Integer})",
        Static = code "(memory %{Label} %{Integer})",
        Indirect = code "(through %{Register})",
    }

    #[language(sexp)]
    pub enum Code {
        Label = r"(?&Label)",
        Sequence = code "(do %*{Code})",
        /// A global, with its first contents and its name.
        Cell = code "(cell %{Label} %{Integer} %{Name})",
        Reserve = code "(reserve %{Label} %{Integer})",
        Instruction = code "(%{Mnemonic} %*{Operand})",
    }
}

const WORD: usize = 8;
const FALSE: i64 = 1;
const TRUE: i64 = 5;
const UNDEFINED: i64 = 2;

pub fn select_instructions(program: TypedNode<'_, Flat>) -> Typed<Code> {
    let mut selector = Selector::default();
    match_tree!(program: Flat {
        code "%*procedures" => {
            let procedures: Vec<_> = procedures.into_iter().map(|procedure| selector.procedure(procedure)).collect();
            let Selector { cells, most_arguments, .. } = selector;
            tree!(Code: code "(do %*procedures %*cells (reserve .Larguments %{WORD * most_arguments.max(1)}))")
        }
    })
}

#[derive(Default)]
struct Selector<'t> {
    globals: HashMap<TypedNode<'t, Name>, Typed<Label>>,
    cells: Vec<Typed<Code>>,
    most_arguments: usize,
    /// Those of the procedure that is being translated.
    slots: HashMap<TypedNode<'t, Local>, usize>,
}

impl<'t> Selector<'t> {
    fn procedure(&mut self, procedure: TypedNode<'t, Procedure>) -> Typed<Code> {
        match_tree!(procedure: Procedure {
            code "(procedure %label (%*free) (%*parameters) %*body)" => {
                self.slots.clear();
                let sources: Vec<_> = fields(free.len()).chain(self.arguments(parameters.len())).collect();
                let homes: Vec<_> = free.into_iter().chain(parameters).map(|x| self.home(x)).collect();
                let body: Vec<_> = body.into_iter().map(|statement| self.statement(statement)).collect();
                let frame = (WORD * self.slots.len()).next_multiple_of(16);
                tree!(Code: code "(do %label
                                      (pushq rbp) (movq rsp rbp) (subq %frame rsp)
                                      (cmpq (memory .Lstack_limit 0) rsp) (jb .Lstack_overflow)
                                      %*((movq %sources rax) (movq rax %homes)%)
                                      %*body)")
            }
        })
    }

    fn statement(&mut self, statement: TypedNode<'t, Statement>) -> Typed<Code> {
        match_tree!(statement: Statement {
            label @ Label => tree!(Code: code "%label"),
            code "(assign %x %value)" => tree!(Code: code "(do %{self.value(value)} (movq rax %{self.home(x)}))"),
            code "(effect %value)" => self.value(value),
            code "(goto %label)" => tree!(Code: code "(jmp %label)"),
            code "(branch %value %yes %no)" => {
                tree!(Code: code "(do %{self.value(value)} (cmpq %FALSE rax) (je %no) (jmp %yes))")
            }
            code "(return (call %callee %*operands))" => {
                tree!(Code: code "(do %{self.pass(callee, operands)} (leave) (jmp (through rdi)))")
            }
            code "(return %value)" => tree!(Code: code "(do %{self.value(value)} (leave) (ret))"),
        })
    }

    /// The code leaves the value in `rax`.
    fn value(&mut self, value: TypedNode<'t, Value>) -> Typed<Code> {
        match_tree!(value: Value {
            atom @ Atom => tree!(Code: code "(movq %{self.atom(atom)} rax)"),
            code "(global %name)" => tree!(Code: code "(do (leaq (memory %{self.global(name)} 0) rcx)
                                                           (movq (memory rcx 0) rax)
                                                           (cmpq %UNDEFINED rax) (je .Lunbound))"),
            code "(set-global! %name %a)" => {
                tree!(Code: code "(do (movq %{self.atom(a)} rax) (movq rax (memory %{self.global(name)} 0)))")
            }
            code "(closure %label %*free)" => {
                let fields: Vec<_> = fields(free.len()).collect();
                tree!(Code: code "(do (movq %{WORD * (1 + free.len())} rdi) (call .Lallocate) (movq rax rdi)
                                      (leaq (memory %label 0) rcx) (movq rcx (memory rdi 0))
                                      %*((movq %{self.home(%free)} rcx) (movq rcx %fields)%))")
            }
            code "(call %callee %*operands)" => {
                tree!(Code: code "(do %{self.pass(callee, operands)} (call (through rdi)))")
            }
            code "(newline)" => tree!(Code: code "(call .Lnewline)"),
            code "(box %a)" => tree!(Code: code "(do (movq %WORD rdi) (call .Lallocate)
                                                     (movq %{self.atom(a)} rcx) (movq rcx (memory rax 0)))"),
            code "(unbox %a)" => tree!(Code: code "(do (movq %{self.atom(a)} rax) (movq (memory rax 0) rax))"),
            code "(display %a)" => tree!(Code: code "(do (movq %{self.atom(a)} rax) (call .Ldisplay))"),
            code "(not %a)" => tree!(Code: code "(do (movq %{self.atom(a)} rax) (xorq %{FALSE ^ TRUE} rax))"),
            code "(%op %a %b)" => {
                tree!(Code: code "(do (movq %{self.atom(a)} rax) (movq %{self.atom(b)} rcx) %{binary(op)})")
            }
        })
    }

    /// All of a call but the jump.
    fn pass(&mut self, callee: TypedNode<'t, Atom>, operands: Vec<TypedNode<'t, Atom>>) -> Typed<Code> {
        let targets: Vec<_> = self.arguments(operands.len()).collect();
        tree!(Code: code "(do %*((movq %{self.atom(%operands)} rax) (movq rax %targets)%)
                              (movq %{self.atom(callee)} rdi))")
    }

    fn atom(&mut self, atom: TypedNode<'t, Atom>) -> Typed<Operand> {
        match_tree!(atom: Atom {
            x @ Local => self.home(x),
            r"(%#t.*%)" => tree!(Operand: code "%TRUE"),
            Boolean => tree!(Operand: code "%FALSE"),
            r"(%(?<value>[-+]?[0-9]+)%)" { value: i64 } => tree!(Operand: code "%{4 * value}"),
            Integer => unreachable!("`infer_types` refuses an integer that is too large"),
        })
    }

    fn home(&mut self, variable: TypedNode<'t, Local>) -> Typed<Operand> {
        let next = self.slots.len() + 1;
        let slot = *self.slots.entry(variable).or_insert(next);
        tree!(Operand: code "(memory rbp %{-((WORD * slot) as i64)})")
    }

    fn global(&mut self, name: TypedNode<'t, Name>) -> Typed<Label> {
        let label = self.globals.entry(name).or_insert_with(|| {
            let label = tree!(Label: "(%.Lglobal${self.cells.len()}%)");
            self.cells.push(tree!(Code: code "(cell %label %UNDEFINED %name)"));
            label
        });
        label.clone()
    }

    fn arguments(&mut self, count: usize) -> impl Iterator<Item = Typed<Operand>> + use<> {
        self.most_arguments = self.most_arguments.max(count);
        (0..count).map(|position| tree!(Operand: code "(memory .Larguments %{WORD * position})"))
    }
}

/// Where the closure in `rdi` has its free variables.
fn fields(count: usize) -> impl Iterator<Item = Typed<Operand>> {
    (1..=count).map(|position| tree!(Operand: code "(memory rdi %{WORD * position})"))
}

/// The operands are in `rax` and `rcx`.
fn binary(op: TypedNode<'_, BinaryOp>) -> Typed<Code> {
    let divide = || tree!(Code: code "(do (cmpq 0 rcx) (je .Ldivision_by_zero) (cqto) (idivq rcx))");
    let compare = |move_if: Typed<Mnemonic>| {
        tree!(Code: code "(do (cmpq rcx rax) (movq %FALSE rax) (movq %TRUE rcx)
                              (%move_if rcx rax))")
    };
    match_tree!(#[language(sexp)] op: BinaryOp {
        code "+" => tree!(Code: code "(do (addq rcx rax) (jo .Loverflow))"),
        code "-" => tree!(Code: code "(do (subq rcx rax) (jo .Loverflow))"),
        code "*" => tree!(Code: code "(do (sarq 2 rcx) (imulq rcx rax) (jo .Loverflow))"),
        code "quotient" => tree!(Code: code "(do %{divide()} (imulq 4 rax) (jo .Loverflow))"),
        code "remainder" => tree!(Code: code "(do %{divide()} (movq rdx rax))"),
        code "=" => compare(tree!(Mnemonic: "(%cmove%)")),
        code "<" => compare(tree!(Mnemonic: "(%cmovl%)")),
        code "<=" => compare(tree!(Mnemonic: "(%cmovle%)")),
        code ">" => compare(tree!(Mnemonic: "(%cmovg%)")),
        code ">=" => compare(tree!(Mnemonic: "(%cmovge%)")),
        code "set-box!" => tree!(Code: code "(movq rcx (memory rax 0))"),
    })
}
