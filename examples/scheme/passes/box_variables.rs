//! Puts each variable that is assigned in a box. After this a variable never changes, so a closure can copy it.

use std::collections::HashSet;

use treeregex::{Node, Typed, TypedNode, match_tree, tree, treeregex};

use super::infer_types::Checked;
use crate::atoms::*;

treeregex! {
    pub struct UnaryOp = r"(?&Unary)|(%box|unbox%)";
    pub struct BinaryOp = r"(?&Binary)|(%set-box!%)";

    pub enum Boxed: Checked {
        -Set,
        Unary = code "(%{UnaryOp} %{Boxed})",
        Binary = code "(%{BinaryOp} %{Boxed} %{Boxed})",
    }

    #[language(sexp)]
    struct Assignment = code "(set! %variable %_)";
}

pub fn box_variables(program: TypedNode<'_, Checked>) -> Typed<Boxed> {
    expr(program, &Assignment::find_iter(program).map(|(_, found)| found.variable).collect())
}

fn expr(e: TypedNode<'_, Checked>, assigned: &HashSet<Node<'_>>) -> Typed<Boxed> {
    let recur = |e| expr(e, assigned);
    match_tree!(e: Checked => Boxed {
        x @ Local if assigned.contains(&x) => tree!(Boxed: code "(unbox %x)"),
        code "(set! %x %value)" => tree!(Boxed: code "(set-box! %x %{recur(value)})"),
        code "(let (%*([%xs %values]%)) %body)" => {
            tree!(Boxed: code "(let (%*([%xs %{recur(%values)}]%)) %{with_boxes(&xs, recur(body), assigned)})")
        }
        code "(lambda (%*xs) %body)" => tree!(Boxed: code "(lambda (%*xs) %{with_boxes(&xs, recur(body), assigned)})"),
        _ => descend(recur),
    })
}

/// Binds each assigned one of `variables` anew, to a box with its first value.
fn with_boxes(variables: &[TypedNode<'_, Local>], body: Typed<Boxed>, assigned: &HashSet<Node<'_>>) -> Typed<Boxed> {
    let xs: Vec<_> = variables.iter().copied().filter(|x| assigned.contains(x)).collect();
    if xs.is_empty() { body } else { tree!(Boxed: code "(let (%*([%xs (box %xs)]%)) %body)") }
}
