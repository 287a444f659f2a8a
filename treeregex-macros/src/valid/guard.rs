//! Lowers the Rust expression of a guard to the form that analyses understand.
//!
//! This only takes the syntax apart. `Guard::comparison` and `Guard::method_call` say what it means.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{VisitMut, visit_pat_ident_mut};
use syn::{
    BinOp, Expr, ExprBinary, ExprGroup, ExprLit, ExprMethodCall, ExprParen, ExprUnary, Ident, Lit, Macro, Pat,
    PatIdent, UnOp,
};
use treeregex_automata::support::{Comparison, Guard, Operand, Variable};

use super::scope::Scope;
use crate::names::plain;

/// `None` for an expression of any other form.
pub(super) fn lower(expr: &Expr, scope: &Scope) -> Option<Guard<Variable>> {
    match without_parentheses(expr) {
        Expr::Binary(ExprBinary { op: BinOp::And(_), .. }) => lower_each(conjuncts(expr), scope).map(Guard::All),
        Expr::Binary(ExprBinary { op: BinOp::Or(_), .. }) => {
            lower_each(chain(expr, |op| matches!(op, BinOp::Or(_))), scope).map(Guard::Any)
        }
        Expr::Unary(ExprUnary { op: UnOp::Not(_), expr, .. }) => Some(Guard::Not(Box::new(lower(expr, scope)?))),
        Expr::Binary(ExprBinary { left, op, right, .. }) => {
            let written = op.to_token_stream().to_string();
            let (_, operator) = Comparison::ALL.into_iter().find(|(symbol, _)| *symbol == written)?;
            Guard::comparison(operand(left, scope)?, operator, operand(right, scope)?)
        }
        Expr::MethodCall(call) if call.turbofish.is_none() => {
            let arguments: Vec<_> = call.args.iter().map(|argument| operand(argument, scope)).collect::<Option<_>>()?;
            Guard::method_call(variable(&call.receiver, scope)?, &plain(&call.method), &arguments)
        }
        _ => None,
    }
}

fn lower_each(exprs: Vec<&Expr>, scope: &Scope) -> Option<Vec<Guard<Variable>>> {
    exprs.into_iter().map(|expr| lower(expr, scope)).collect()
}

fn operand(expr: &Expr, scope: &Scope) -> Option<Operand<Variable>> {
    match without_parentheses(expr) {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(Operand::Text(text.value())),
        Expr::Binary(ExprBinary { left, op: BinOp::Rem(_), right, .. }) => {
            Some(Operand::Remainder(variable(left, scope)?, integer(right)?))
        }
        other => integer(other).map(Operand::Integer).or_else(|| variable(other, scope).map(Operand::Variable)),
    }
}

fn integer(expr: &Expr) -> Option<i128> {
    match without_parentheses(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) => literal.base10_parse().ok(),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => integer(expr)?.checked_neg(),
        _ => None,
    }
}

fn variable(expr: &Expr, scope: &Scope) -> Option<Variable> {
    let variable = scope.resolve(name(expr)?);
    matches!(variable, Variable::Capture(_) | Variable::Field(_)).then_some(variable)
}

fn name(expr: &Expr) -> Option<&Ident> {
    let Expr::Path(path) = without_parentheses(expr) else { return None };
    path.path.get_ident().filter(|_| path.qself.is_none())
}

fn without_parentheses(mut expr: &Expr) -> &Expr {
    while let Expr::Paren(ExprParen { expr: inner, .. }) | Expr::Group(ExprGroup { expr: inner, .. }) = expr {
        expr = inner;
    }
    expr
}

fn conjuncts(expr: &Expr) -> Vec<&Expr> {
    chain(expr, |op| matches!(op, BinOp::And(_)))
}

/// The operands of `a op b op c`, from left to right.
fn chain(mut expr: &Expr, is_operator: fn(&BinOp) -> bool) -> Vec<&Expr> {
    let mut operands = Vec::new();
    while let Expr::Binary(ExprBinary { left, op, right, .. }) = without_parentheses(expr)
        && is_operator(op)
    {
        operands.push(&**right);
        expr = left;
    }
    operands.push(expr);
    operands.reverse();
    operands
}

/// A call in a guard whose receiver is bound with `ref` or `ref mut`.
///
/// It is lowered as the method of the field's own type. But rustc looks at the reference first, and there it may find a
/// method of that name in one of the user's traits. `emit::methods` asks rustc which it is.
#[derive(Clone)]
pub struct CallOnReference {
    /// The Rust pattern that binds the receiver.
    pub pattern: Pat,
    pub call: ExprMethodCall,
}

/// The calls in a guard that [`lower`] accepts, whose receivers `pattern` binds by reference.
pub(super) fn calls_on_references(guard: &Expr, pattern: &Pat, scope: &Scope) -> Vec<CallOnReference> {
    let is_on_reference = |call: &ExprMethodCall| name(&call.receiver).is_some_and(|name| scope.is_reference(name));
    let calls = MethodCalls::of(guard).into_iter().filter(is_on_reference);
    calls.map(|call| CallOnReference { pattern: pattern.clone(), call }).collect()
}

/// Takes the mutable receivers of a guard that [`lower`] accepts out of `scope`.
///
/// The types are not known yet, so each method may still turn out to be one of the user's that takes `&mut self`.
pub(super) fn forget_mutable_receivers(guard: &Expr, scope: &mut Scope) {
    let calls = MethodCalls::of(guard);
    scope.forget_mutable(|name| calls.iter().any(|call| mentions(call.receiver.to_token_stream(), name)));
}

/// The outermost method calls of an expression.
struct MethodCalls(Vec<ExprMethodCall>);

impl MethodCalls {
    fn of(expr: &Expr) -> Vec<ExprMethodCall> {
        let mut calls = MethodCalls(Vec::new());
        calls.visit_expr_mut(&mut expr.clone());
        calls.0
    }
}

impl VisitMut for MethodCalls {
    fn visit_expr_method_call_mut(&mut self, call: &mut ExprMethodCall) {
        self.0.push(call.clone());
    }
}

/// Takes out of `scope` what a guard that is not understood may have changed or hidden by the time the action runs.
pub(super) fn apply_effects(guard: &Expr, scope: &mut Scope) {
    let mut whole = Names::default();
    whole.visit_expr_mut(&mut guard.clone());
    scope.forget_mutable(|name| whole.has_macro || mentions(guard.to_token_stream(), name));
    for conjunct in conjuncts(guard) {
        let Expr::Let(binding) = without_parentheses(conjunct) else { continue };
        let names = Names::of(&binding.pat);
        names.bound.iter().for_each(|name| scope.bind(name, Variable::Opaque));
        if names.has_macro {
            scope.forget_all();
        }
    }
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => plain(&ident) == plain(name),
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

/// The names that some Rust code binds, and whether a macro in it may do anything else.
#[derive(Default)]
pub(super) struct Names {
    pub bound: Vec<Ident>,
    has_macro: bool,
}

impl Names {
    pub fn of(pattern: &Pat) -> Names {
        let mut names = Names::default();
        names.visit_pat_mut(&mut pattern.clone());
        names
    }
}

impl VisitMut for Names {
    fn visit_pat_ident_mut(&mut self, pattern: &mut PatIdent) {
        self.bound.push(pattern.ident.clone());
        visit_pat_ident_mut(self, pattern);
    }

    fn visit_macro_mut(&mut self, _: &mut Macro) {
        self.has_macro = true;
    }
}
