//! A string that an action in Rust gives as text, though it looks like a template.

use syn::{Expr, ExprLit, Lit, LitStr};
use treeregex_syntax::Notation;
use treeregex_syntax::template::{CaptureRef, Piece, Template};

use super::action::{self, Binder, Tail, Value};
use super::rule::{PassRule, RulePattern};
use crate::names::plain;
use crate::warning::{Lint, Warning};

pub(super) fn unfilled_templates(rule: &PassRule) -> Vec<Warning> {
    rule.rust_action.iter().flat_map(action::tails).filter_map(|tail| check(&tail, rule)).collect()
}

fn check(tail: &Tail<'_>, rule: &PassRule) -> Option<Warning> {
    let Value::Expr(Expr::Lit(ExprLit { lit: Lit::Str(literal), .. })) = tail.value else { return None };
    let form = Template::parse(&literal.value(), Notation::Tree).ok()?;
    let reference = form.references().find(|reference| is_in_scope(&reference.target, tail, rule));
    let effect = match reference {
        Some(reference) => format!("`{}` is not filled in", reference.target),
        None if form.pieces.contains(&Piece::Close) => "it makes no tree".into(),
        None => return None,
    };
    let message = format!("this string is put in as text, so {effect}: only a string right after `=>` is a template");
    Some(Warning::new(Lint::UNFILLED_TEMPLATE, literal.span(), message, hint(literal, &form)))
}

fn hint(literal: &LitStr, form: &Template) -> String {
    let written = literal.token();
    let template = match form.references().any(|reference| matches!(reference.target, CaptureRef::Number(_))) {
        true => "use `tree!`, with a name in place of each number".into(),
        false => format!("write `tree!({written})`"),
    };
    format!("{template}; if the text is meant, write `String::from({written})`")
}

/// `$5` may be a price and `$a0` a register, unless the rule has such a capture or variable.
fn is_in_scope(target: &CaptureRef, tail: &Tail<'_>, rule: &PassRule) -> bool {
    match (target, &rule.pattern) {
        (CaptureRef::Name(name), _) => {
            let binds = |binder: &Binder<'_>| match binder {
                Binder::Let(local, _) => plain(local) == *name,
                Binder::Pattern(words) => words.contains(name),
                Binder::Item => false,
            };
            tail.binders.iter().any(binds) || rule.scope.names().any(|variable| plain(variable) == *name)
        }
        (number, RulePattern::Inline(inline)) => number.number(&inline.variants[0].pattern.captures).is_some(),
        _ => false,
    }
}
