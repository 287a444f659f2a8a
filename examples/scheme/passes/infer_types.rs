//! Infers one type for each variable, so that the compiled program needs no test of a type.

use std::collections::HashMap;

use treeregex::{Node, Typed, TypedNode, match_tree, treeregex};

use super::rename::Renamed;
use super::types::{Clash, Shape, Type, Types, arguments};
use crate::atoms::*;
use crate::error::{Error, Result};

treeregex! {
    pub enum Checked: Renamed { -Discard, -Test, Begin = code "(begin %*{Checked} %{Checked})" }

    #[prove]
    #[language(sexp)]
    pub pass EraseAnnotations: Renamed => Checked {
        post code "(discard %value)" => code "%value",
        post code "(test %value)" => code "%value",
        post code "(begin)" => code "#f",
    }
}

const INTEGERS: std::ops::Range<i64> = -(1 << 61)..1 << 61;

pub fn infer_types(program: TypedNode<'_, Renamed>) -> Result<Typed<Renamed>> {
    let mut inference = Inference::default();
    // A call with too few arguments is then the one at fault, also if it comes before the definition.
    for form in program.children() {
        match_tree!(#[language(sexp)] form {
            code "(set-global! %name (lambda (%*parameters) %_))" => {
                let (procedure, ..) = inference.types.procedure(parameters.len());
                inference.variables.entry(Variable::Global(name)).or_insert(procedure);
            }
            _ => {}
        })
    }
    inference.infer(program)?;
    for (operand, of_operand) in inference.displayed {
        if let found @ (Shape::Unspecified | Shape::Procedure { .. }) = inference.types.shape(of_operand) {
            return Err(Error::at(operand, format!("`display` needs an integer or a boolean, but this is {found}")));
        }
    }
    Ok(program.to_typed())
}

#[derive(Default)]
struct Inference<'t> {
    types: Types,
    variables: HashMap<Variable<'t>, Type>,
    /// The operands of `display`, whose types may be found only later.
    displayed: Vec<(TypedNode<'t, Renamed>, Type)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Variable<'t> {
    Local(TypedNode<'t, Local>),
    Global(Node<'t>),
}

impl<'t> Inference<'t> {
    /// `demand` says who wants that type. Both are passed on to the part of `e` that gives its value, so that it gets the blame.
    fn check(&mut self, e: TypedNode<'t, Renamed>, wanted: Type, demand: &str) -> Result<Type> {
        let found = match_tree!(e: Renamed {
            r"(%(?<value>[-+]?[0-9]+)%)" { value: i64 } if INTEGERS.contains(&value) => Type::INTEGER,
            Integer => return Err(Error::at(e, "this integer needs more than 62 bits")),
            Boolean => Type::BOOLEAN,
            local @ Local => self.variable(Variable::Local(local)),
            code "(global %name)" => self.variable(Variable::Global(name.node())),
            code "(set! %local %value)" => self.assign(Variable::Local(local), value)?,
            // Calls may have come before, so the body is checked against what they need.
            code "(set-global! %name (lambda (%*locals) %body))" => {
                let (procedure, parameters, result) = self.types.procedure(locals.len());
                let declared = self.variable(Variable::Global(name.node()));
                self.unify(e, declared, procedure, "elsewhere the variable holds")?;
                self.variables.extend(locals.into_iter().map(Variable::Local).zip(parameters));
                self.check(body, result, "elsewhere the result is used as").and(Ok(Type::UNSPECIFIED))?
            }
            code "(set-global! %name %value)" => self.assign(Variable::Global(name.node()), value)?,

            code "(if %test %then %otherwise)" => {
                self.check(test, Type::BOOLEAN, "a test must be")?;
                let is_open = matches!(self.types.shape(wanted), Shape::Unknown);
                self.check(then, wanted, demand)?;
                self.check(otherwise, wanted, if is_open { "the branch before gives" } else { demand })?
            }
            code "(test %value)" => self.check(value, Type::BOOLEAN, "a test must be")?,
            code "(while %test %body)" => {
                self.check(test, Type::BOOLEAN, "a test must be")?;
                self.infer(body).and(Ok(Type::UNSPECIFIED))?
            }
            code "(discard %value)" => self.infer(value).and(Ok(Type::UNSPECIFIED))?,
            code "(begin)" => Type::UNSPECIFIED,
            code "(begin %*effects %last)" => {
                for effect in effects {
                    self.infer(effect)?;
                }
                self.check(last, wanted, demand)?
            }
            code "(let (%*([%locals %values]%)) %body)" => {
                for (local, value) in locals.into_iter().zip(values) {
                    self.assign(Variable::Local(local), value)?;
                }
                self.check(body, wanted, demand)?
            }

            code "(lambda (%*parameters) %body)" => {
                let parameters = parameters.into_iter().map(|local| self.variable(Variable::Local(local))).collect();
                let result = self.infer(body)?;
                self.types.add(Shape::Procedure { parameters, result })
            }
            code "(call %callee %*operands)" => {
                let found = self.infer(callee)?;
                let (called, parameters, result) = self.types.procedure(operands.len());
                self.types.unify(called, found).map_err(|Clash { found, .. }| {
                    Error::at(callee, format!("this is {found}, but it is called with {}", arguments(operands.len())))
                })?;
                for (operand, parameter) in operands.into_iter().zip(parameters) {
                    self.check(operand, parameter, "this argument must be")?;
                }
                result
            }

            code "(newline)" => Type::UNSPECIFIED,
            code "(display %operand)" => {
                let found = self.infer(operand)?;
                self.displayed.push((operand, found));
                Type::UNSPECIFIED
            }
            code "(not %operand)" => self.check(operand, Type::BOOLEAN, "`not` needs")?,
            code "(%{op: Binary} %a %b)" => {
                for operand in [a, b] {
                    self.check(operand, Type::INTEGER, &format!("`{}` needs", op.text()))?;
                }
                match_tree!(op: Binary { r"(%[<=>]+%)" => Type::BOOLEAN, _ => Type::INTEGER })
            }
        });
        self.unify(e, wanted, found, demand)
    }

    fn infer(&mut self, e: TypedNode<'t, Renamed>) -> Result<Type> {
        let any = self.types.unknown();
        self.check(e, any, "elsewhere this is used as")
    }

    fn variable(&mut self, variable: Variable<'t>) -> Type {
        *self.variables.entry(variable).or_insert_with(|| self.types.unknown())
    }

    fn assign(&mut self, variable: Variable<'t>, value: TypedNode<'t, Renamed>) -> Result<Type> {
        let wanted = self.variable(variable);
        self.check(value, wanted, "elsewhere the variable holds").and(Ok(Type::UNSPECIFIED))
    }

    fn unify(&mut self, e: TypedNode<'t, Renamed>, wanted: Type, found: Type, demand: &str) -> Result<Type> {
        let message = match self.types.unify(wanted, found) {
            Ok(()) => return Ok(wanted),
            Err(Clash { wanted, found, is_inside: false }) => format!("{demand} {wanted}, but this is {found}"),
            Err(Clash { wanted, found, .. }) => {
                format!("{demand} a procedure that takes or gives {wanted} where this one has {found}")
            }
        };
        Err(Error::at(e, message))
    }
}
