//! Lists with each `lambda` the variables that it takes from around it.

use std::collections::HashSet;

use treeregex::{Typed, TypedNode, match_tree, tree, treeregex};

use super::box_variables::{BinaryOp, Boxed, UnaryOp};
use crate::atoms::*;

treeregex! {
    pub enum Closed: Boxed {
        -Lambda,
        /// Its free variables, its parameters and its body.
        Closure = code "(closure (%*{Local}) (%*{Local}) %{Closed})",
    }
}

pub fn convert_closures(program: TypedNode<'_, Boxed>) -> Typed<Closed> {
    Procedure::default().expr(program)
}

/// The variables of one procedure. Their names are unique, so scopes do not matter: a box only takes the name of its value.
#[derive(Default)]
struct Procedure<'t> {
    known: HashSet<TypedNode<'t, Local>>,
    free: Vec<TypedNode<'t, Local>>,
}

impl<'t> Procedure<'t> {
    fn expr(&mut self, e: TypedNode<'t, Boxed>) -> Typed<Closed> {
        match_tree!(e: Boxed => Closed {
            x @ Local => {
                self.mention(x);
                tree!(Closed: code "%x")
            }
            code "(let (%*([%xs %_]%)) %_)" => {
                self.known.extend(xs);
                descend(|child| self.expr(child))
            }
            code "(lambda (%*parameters) %body)" => {
                let mut inner = Procedure { known: parameters.iter().copied().collect(), free: Vec::new() };
                let body = inner.expr(body);
                inner.free.iter().for_each(|&x| self.mention(x));
                tree!(Closed: code "(closure (%*{inner.free}) (%*parameters) %body)")
            }
            _ => descend(|child| self.expr(child)),
        })
    }

    fn mention(&mut self, variable: TypedNode<'t, Local>) {
        if self.known.insert(variable) {
            self.free.push(variable);
        }
    }
}
