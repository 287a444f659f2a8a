//! Finds out what each name means, and gives each local variable a name of its own.

use std::collections::{HashMap, HashSet};

use treeregex::{Node, Typed, TypedNode, match_tree, tree, treeregex};

use super::desugar::Core;
use crate::atoms::*;
use crate::error::{Error, Result};
use crate::limits::limit_depth;

treeregex! {
    pub enum Renamed: Core {
        -Define,
        Variable = r"(?&Local)",
        Let = code "(let (%*([%{Local} %{Renamed}]%)) %{Renamed})",
        Set = code "(set! %{Local} %{Renamed})",
        Lambda = code "(lambda (%*{Local}) %{Renamed})",
        Global = code "(global %{Name})",
        SetGlobal = code "(set-global! %{Name} %{Renamed})",
        Newline = code "(newline)",
        Unary = code "(%{Unary} %{Renamed})",
        Binary = code "(%{Binary} %{Renamed} %{Renamed})",
    }

    struct Primitive = r"(%newline%)|(?&Unary)|(?&Binary)";
}

pub fn rename(program: TypedNode<'_, Core>) -> Result<Typed<Renamed>> {
    let defined = |form| match_tree!(#[language(sexp)] form { code "(define %name %_)" => Some(name), _ => None });
    let globals = program.children().filter_map(defined).collect();
    let renamed = Scope { globals, locals: HashMap::new(), count: 0 }.expr(program)?;
    limit_depth(renamed.node())?;
    Ok(renamed)
}

struct Scope<'t> {
    globals: HashSet<Node<'t>>,
    /// The variables of each name, innermost last.
    locals: HashMap<TypedNode<'t, Name>, Vec<Typed<Local>>>,
    count: usize,
}

#[derive(PartialEq)]
enum Meaning {
    Local(Typed<Local>),
    Global,
    Primitive,
}

impl<'t> Scope<'t> {
    fn expr(&mut self, e: TypedNode<'t, Core>) -> Result<Typed<Renamed>> {
        let renamed = match_tree!(e: Core => Renamed {
            name @ Name => match self.meaning(name)? {
                // A new leaf, so that it can have the place of this use.
                Meaning::Local(local) => tree!(Renamed: code "%{local.text()}"),
                Meaning::Global => tree!(Renamed: code "(global %name)"),
                Meaning::Primitive => self.primitive_as_value(name)?,
            },
            code "(call %{name: Name} %*operands)" if self.meaning(name)? == Meaning::Primitive => {
                let operands = self.all(operands)?;
                self.primitive(name, operands)?
            }
            code "(define %name %value)" => tree!(Renamed: code "(set-global! %name %{self.expr(value)?})"),
            code "(set! %name %value)" => match self.meaning(name)? {
                Meaning::Local(local) => tree!(Renamed: code "(set! %local %{self.expr(value)?})"),
                // Reading it fails if it is not defined yet.
                Meaning::Global => tree!(Renamed: code "(begin (global %name) (set-global! %name %{self.expr(value)?}))"),
                Meaning::Primitive => return Err(Error::at(name, "a built-in procedure cannot be assigned")),
            },
            code "(let (%*([%names %values]%)) %body)" => {
                let values = self.all(values)?;
                let (locals, body) = self.bind(&names, body)?;
                tree!(Renamed: code "(let (%*([%locals %values]%)) %body)")
            }
            code "(lambda (%*names) %body)" => {
                let (locals, body) = self.bind(&names, body)?;
                tree!(Renamed: code "(lambda (%*locals) %body)")
            }
            _ => try_descend(|child| self.expr(child))?,
        });
        Ok(renamed.with_place_of(e))
    }

    /// A call of a built-in procedure, by operations that have a fixed number of operands.
    fn primitive(&mut self, name: TypedNode<'t, Name>, operands: Vec<Typed<Renamed>>) -> Result<Typed<Renamed>> {
        let wrong_count = |count| Err(Error::at(name, format!("`{}` takes {count}", name.text())));
        match_tree!(name: Name {
            r"(%newline%)" if operands.is_empty() => Ok(tree!(Renamed: code "(newline)")),
            op @ Unary => match &operands[..] {
                [a] => Ok(tree!(Renamed: code "(%op %a)")),
                _ => wrong_count("1 argument"),
            },
            op @ Binary => match (&*op.text(), &operands[..]) {
                (_, [a, b]) => Ok(tree!(Renamed: code "(%op %a %b)")),
                ("quotient" | "remainder", _) => wrong_count("2 arguments"),
                ("+", []) => Ok(tree!(Renamed: code "0")),
                ("*", []) => Ok(tree!(Renamed: code "1")),
                ("+" | "-", [a]) => Ok(tree!(Renamed: code "(%op 0 %a)")),
                ("*", [a]) => Ok(tree!(Renamed: code "(* 1 %a)")),
                ("+" | "-" | "*", [first, rest @ ..]) => {
                    Ok(rest.iter().fold(first.clone(), |a, b| tree!(Renamed: code "(%op %a %b)")))
                }
                ("-", []) => wrong_count("at least 1 argument"),
                (_, [] | [_]) => wrong_count("at least 2 arguments"),
                _ => Ok(self.chain(op, operands)),
            },
            _ => wrong_count("no arguments"),
        })
    }

    /// `(< a b c)` evaluates every operand once, and then compares neighbours.
    fn chain(&mut self, op: TypedNode<'t, Binary>, operands: Vec<Typed<Renamed>>) -> Typed<Renamed> {
        let locals: Vec<_> = operands.iter().map(|operand| self.fresh("operand").with_place_of(operand)).collect();
        let holds = locals
            .iter()
            .zip(&locals[1..])
            .rfold(tree!(Renamed: code "#t"), |rest, (a, b)| tree!(Renamed: code "(if (%op %a %b) %rest #f)"));
        tree!(Renamed: code "(let (%*([%locals %operands]%)) %holds)")
    }

    /// As a value, `+` is a procedure of two arguments.
    fn primitive_as_value(&mut self, name: TypedNode<'t, Name>) -> Result<Typed<Renamed>> {
        let count = match_tree!(name: Name { Unary => 1, Binary => 2, _ => 0 });
        let parameters: Vec<_> = (0..count).map(|_| self.fresh("operand").with_place_of(name)).collect();
        let body = self.primitive(name, parameters.iter().map(|x| tree!(Renamed: code "%x")).collect())?;
        Ok(tree!(Renamed: code "(lambda (%*parameters) %body)"))
    }

    fn all(&mut self, expressions: Vec<TypedNode<'t, Core>>) -> Result<Vec<Typed<Renamed>>> {
        expressions.into_iter().map(|e| self.expr(e)).collect()
    }

    fn meaning(&self, name: TypedNode<'t, Name>) -> Result<Meaning> {
        let local = self.locals.get(&name).and_then(|locals| locals.last()).cloned().map(Meaning::Local);
        let global = || self.globals.contains(&name.node()).then_some(Meaning::Global);
        let primitive = || Primitive::is_match(name).then_some(Meaning::Primitive);
        local
            .or_else(global)
            .or_else(primitive)
            .ok_or_else(|| Error::at(name, format!("unbound variable `{}`", name.text())))
    }

    /// The new variables for `names`, and `body` in their scope.
    fn bind(
        &mut self,
        names: &[TypedNode<'t, Name>],
        body: TypedNode<'t, Core>,
    ) -> Result<(Vec<Typed<Local>>, Typed<Renamed>)> {
        let mut seen = HashSet::new();
        if let Some(&again) = names.iter().find(|&&name| !seen.insert(name)) {
            return Err(Error::at(again, format!("`{}` is bound twice", again.text())));
        }
        let locals: Vec<_> = names.iter().map(|name| self.fresh(&name.text())).collect();
        for (&name, local) in names.iter().zip(&locals) {
            self.locals.entry(name).or_default().push(local.clone());
        }
        let body = self.expr(body)?;
        for &name in names {
            self.locals.entry(name).or_default().pop();
        }
        Ok((locals, body))
    }

    fn fresh(&mut self, name: &str) -> Typed<Local> {
        self.count += 1;
        tree!(Local: "(%$name.${self.count}%)")
    }
}
