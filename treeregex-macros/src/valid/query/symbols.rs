//! The symbol table of one query.
//!
//! Parameters have lexical scope, and hide variables. A variable is declared by its first use, which also gives it its
//! type, and belongs to the whole query, even if that use is in a closure.

use syn::Ident;
use treeregex_syntax::CaptureType;

use super::goal::{Meaning, Use, Variable, VariableId, VariableType};
use crate::errors::error;
use crate::input::{Parameter, Takes};
use crate::names::plain;

pub(super) struct Symbols {
    /// The parameters of the query, and then those of each closure around the current term.
    scopes: Vec<Vec<Parameter>>,
    pub variables: Vec<Variable>,
}

impl Symbols {
    pub fn new(parameters: Vec<Parameter>) -> Self {
        Symbols { scopes: vec![parameters], variables: Vec::new() }
    }

    pub fn enter_closure(&mut self, parameters: Vec<Parameter>) {
        self.scopes.push(parameters);
    }

    pub fn leave_closure(&mut self) {
        debug_assert!(self.closure_depth() > 0, "the query's own scope stays");
        self.scopes.pop();
    }

    fn closure_depth(&self) -> u32 {
        self.scopes.len() as u32 - 1
    }

    /// The innermost parameter of this name.
    pub fn parameter(&self, name: &Ident) -> Option<(Use, Takes)> {
        self.scopes.iter().rev().zip(0..).find_map(|(scope, depth)| {
            let position = scope.iter().position(|parameter| parameter.name == *name)?;
            let meaning = match depth == self.closure_depth() {
                true => Meaning::QueryParameter { position },
                false => Meaning::ClosureParameter { position },
            };
            Some((Use { name: name.clone(), meaning, depth }, scope[position].takes.clone()))
        })
    }

    pub fn find_variable(&self, name: &Ident) -> Option<VariableId> {
        self.variables.iter().position(|variable| plain(&variable.name) == plain(name)).map(VariableId)
    }

    pub fn declare(&mut self, name: &Ident, ty: VariableType) -> VariableId {
        self.variables.push(Variable { name: name.clone(), ty });
        VariableId(self.variables.len() - 1)
    }

    /// The type of the value that `name` stands for here, if it stands for one.
    pub fn value_type(&self, name: &Ident) -> Option<VariableType> {
        match self.parameter(name) {
            Some((_, Takes::Value(holds))) => Some(VariableType::Capture(holds)),
            Some((_, Takes::Query(_))) => None,
            None => self.find_variable(name).map(|id| self.variables[id.0].ty),
        }
    }

    /// A use of a variable of type `ty`, or of a parameter that takes such a value.
    pub fn use_variable(&mut self, name: &Ident, ty: VariableType) -> syn::Result<Use> {
        let id = match self.parameter(name) {
            Some((parameter, Takes::Value(holds))) if ty == VariableType::Capture(holds) => return Ok(parameter),
            Some((_, Takes::Value(holds))) if holds != CaptureType::Tree => {
                let message = format!("`{name}` is given to this query with another type than it has here");
                let hint =
                    format!("give each its own name, or compare them in Rust, as in `x && {{ x.text() == {name} }}`");
                return Err(error(name, message, hint));
            }
            Some(_) => {
                let message = format!("`{name}` is a parameter, and cannot be used as this variable");
                return Err(error(name, message, format!("for a tree, declare it as `{name}: Node`")));
            }
            None => self.find_variable(name).unwrap_or_else(|| self.declare(name, ty)),
        };
        if self.variables[id.0].ty != ty {
            let message = format!("`{name}` has another type here than where it is first used");
            return Err(error(name, message, "give each its own name"));
        }
        Ok(Use { name: name.clone(), meaning: Meaning::Variable(id), depth: self.closure_depth() })
    }
}
