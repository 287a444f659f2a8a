//! Spells the derived forms with a few core ones, and makes one expression of the program.

use treeregex::{Typed, TypedNode, match_tree, tree, treeregex};

use crate::atoms::*;
use crate::error::Result;
use crate::limits::limit_depth;
use crate::source::{Clause, Form, Program, Source};

treeregex! {
    #[language(sexp)]
    pub enum Core {
        Integer = r"(?&Integer)",
        Boolean = r"(?&Boolean)",
        Variable = r"(?&Name)",
        If = code "(if %{Core} %{Core} %{Core})",
        Let = code "(let (%*([%{Name} %{Core}]%)) %{Core})",
        Begin = code "(begin %*{Core})",
        Define = code "(define %{Name} %{Core})",
        Set = code "(set! %{Name} %{Core})",
        While = code "(while %{Core} %{Core})",
        Lambda = code "(lambda (%*{Name}) %{Core})",
        Call = code "(call %{Core} %*{Core})",
        /// Says that a value is not used, and unlike `begin` keeps it in tail position.
        Discard = code "(discard %{Core})",
        /// Says that a value is a boolean.
        Test = code "(test %{Core})",
    }
}

pub fn desugar(program: TypedNode<'_, Program>) -> Result<Typed<Core>> {
    let core = match_tree!(program: Program {
        code "%*forms" => tree!(Core: code "(begin %*{form(%forms)})"),
    });
    limit_depth(core.node())?;
    Ok(core)
}

fn form(form: TypedNode<'_, Form>) -> Typed<Core> {
    let core = match_tree!(form: Form {
        code "(define %{name: Name} %value)" => tree!(Core: code "(define %name %{expr(value)})"),
        code "(define (%name %*parameters) %*body)" => {
            tree!(Core: code "(define %name (lambda (%*parameters) %{sequence(body)}))")
        }
        e @ Source => expr(e),
    });
    core.with_place_of(form)
}

fn expr(e: TypedNode<'_, Source>) -> Typed<Core> {
    let core = match_tree!(e: Source => Core {
        code "(if %test %then)" => tree!(Core: code "(if %{expr(test)} (discard %{expr(then)}) (begin))"),
        code "(cond %*clauses (else %*body))" => cond(clauses, sequence(body), |value| value),
        code "(cond %*clauses)" => {
            cond(clauses, tree!(Core: code "(begin)"), |value| tree!(Core: code "(discard %value)"))
        }

        code "(and)" => tree!(Core: code "#t"),
        code "(and %*tests %last)" => {
            let and = |rest: Typed<Core>, test| tree!(Core: code "(if %{expr(test)} %rest #f)");
            tests.into_iter().rfold(tree!(Core: code "(test %{expr(last)})"), and)
        }
        code "(or)" => tree!(Core: code "#f"),
        code "(or %*tests %last)" => {
            let or = |rest: Typed<Core>, test| tree!(Core: code "(if %{expr(test)} #t %rest)");
            tests.into_iter().rfold(tree!(Core: code "(test %{expr(last)})"), or)
        }

        code "(let (%*([%names %values]%)) %*body)" => {
            tree!(Core: code "(let (%*([%names %{expr(%values)}]%)) %{sequence(body)})")
        }
        code "(let* (%*([%names %values]%)) %*body)" => {
            names.into_iter().zip(values).rfold(sequence(body), |rest, (name, value)| {
                tree!(Core: code "(let ([%name %{expr(value)}]) %rest)")
            })
        }
        code "(while %test %*body)" => tree!(Core: code "(while %{expr(test)} %{sequence(body)})"),
        code "(lambda (%*parameters) %*body)" => tree!(Core: code "(lambda (%*parameters) %{sequence(body)})"),
        code "(%{callee: Source} %*operands)" => tree!(Core: code "(call %{expr(callee)} %*{expr(%operands)})"),
        _ => descend(expr),
    });
    core.with_place_of(e)
}

fn sequence(body: Vec<TypedNode<'_, Source>>) -> Typed<Core> {
    match body[..] {
        [only] => expr(only),
        _ => tree!(Core: code "(begin %*{expr(%body)})"),
    }
}

/// `finish` gets the value of each clause.
fn cond(
    clauses: Vec<TypedNode<'_, Clause>>,
    otherwise: Typed<Core>,
    finish: fn(Typed<Core>) -> Typed<Core>,
) -> Typed<Core> {
    clauses.into_iter().rfold(otherwise, |rest, clause| {
        match_tree!(clause: Clause {
            code "(%test %*body)" => tree!(Core: code "(if %{expr(test)} %{finish(sequence(body))} %rest)"),
        })
    })
}
