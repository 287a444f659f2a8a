//! Binds each operand that needs computing to a temporary, from left to right.

use treeregex::{Typed, TypedNode, match_tree, tree, treeregex};

use super::box_variables::{BinaryOp, UnaryOp};
use super::convert_closures::Closed;
use crate::atoms::*;

treeregex! {
    #[language(sexp)]
    pub enum Atom { Integer = r"(?&Integer)", Boolean = r"(?&Boolean)", Variable = r"(?&Local)" }

    /// What takes one step.
    #[language(sexp)]
    pub enum Operation {
        Atom = r"(?&Atom)",
        Global = code "(global %{Name})",
        SetGlobal = code "(set-global! %{Name} %{Atom})",
        Call = code "(call %{Atom} %*{Atom})",
        Newline = code "(newline)",
        Unary = code "(%{UnaryOp} %{Atom})",
        Binary = code "(%{BinaryOp} %{Atom} %{Atom})",
    }

    pub enum Named: Closed {
        -Integer, -Boolean, -Variable, -Global, -SetGlobal, -Call, -Newline, -Unary, -Binary,
        Operation = r"(?&Operation)",
    }
}

pub fn name_operands(program: TypedNode<'_, Closed>) -> Typed<Named> {
    expr(program, &mut 0)
}

/// `count` is the number of temporaries so far.
fn expr(e: TypedNode<'_, Closed>, count: &mut usize) -> Typed<Named> {
    let mut temporaries = Vec::<Typed<Local>>::new();
    let mut values = Vec::<Typed<Named>>::new();
    let mut atom = |operand: TypedNode<'_, Closed>| {
        match_tree!(operand: Closed {
            atom @ Atom => atom.to_typed(),
            _ => {
                values.push(expr(operand, count));
                *count += 1;
                let temporary = tree!(Local: "(%tmp#$count%)");
                temporaries.push(temporary.clone());
                tree!(Atom: code "%temporary")
            }
        })
    };
    let operation = match_tree!(e: Closed => Named {
        code "(set-global! %name %value)" => tree!(Named: code "(set-global! %name %{atom(value)})"),
        code "(call %callee %*operands)" => tree!(Named: code "(call %{atom(callee)} %*{atom(%operands)})"),
        code "(%{op: UnaryOp} %a)" => tree!(Named: code "(%op %{atom(a)})"),
        code "(%{op: BinaryOp} %a %b)" => tree!(Named: code "(%op %{atom(a)} %{atom(b)})"),
        _ => descend(|child| expr(child, count)),
    });
    if values.is_empty() { operation } else { tree!(Named: code "(let (%*([%temporaries %values]%)) %operation)") }
}
