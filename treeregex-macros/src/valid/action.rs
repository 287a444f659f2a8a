//! What the syntax of an action in Rust tells: the expressions in its result position, and the names in scope there.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{BinOp, Block, Expr, Ident, Local, Macro, Pat, Stmt};

/// The macros that are known neither to return from the code around them nor to declare a name in it.
const PLAIN_MACROS: &str = "tree try_tree format vec matches write writeln print println eprint eprintln dbg panic todo \
    unimplemented unreachable assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne";

/// The keywords that look like the name of a macro before `!(…)`.
const BEFORE_CONDITION: [&str; 3] = ["if", "while", "match"];

/// One expression in result position.
pub(super) struct Tail<'e> {
    pub value: Value<'e>,
    /// What the action binds on the way there, outermost first.
    pub binders: Vec<Binder<'e>>,
}

#[derive(Clone, Copy)]
pub(super) enum Value<'e> {
    Expr(&'e Expr),
    Macro(&'e Macro),
}

#[derive(Clone)]
pub(super) enum Binder<'e> {
    /// `let name = value;`
    Let(&'e Ident, &'e Expr),
    /// Any other pattern, which may bind each of these words.
    Pattern(Vec<String>),
    /// An item, which may hide any name.
    Item,
}

/// The results of `action`, under blocks, `if`, `match` and `Some`. Those that plainly leave the tree alone are left out.
pub(super) fn tails(action: &Expr) -> Vec<Tail<'_>> {
    expr_tails(action, Vec::new())
}

fn expr_tails<'e>(expr: &'e Expr, binders: Vec<Binder<'e>>) -> Vec<Tail<'e>> {
    let with_pattern = |words| [binders.clone(), vec![Binder::Pattern(words)]].concat();
    match expr {
        Expr::Block(block) if block.label.is_none() => block_tails(&block.block, binders),
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
            expr_tails(expr, binders)
        }
        Expr::If(branch) => {
            let Some((_, otherwise)) = &branch.else_branch else { return Vec::new() };
            let mut tails = block_tails(&branch.then_branch, with_pattern(bound_by_condition(&branch.cond)));
            tails.extend(expr_tails(otherwise, binders));
            tails
        }
        Expr::Match(choice) => {
            choice.arms.iter().flat_map(|arm| expr_tails(&arm.body, with_pattern(words(&arm.pat)))).collect()
        }
        Expr::Call(call) if is_name(&call.func, "Some") && call.args.len() == 1 => expr_tails(&call.args[0], binders),
        Expr::Macro(call) => vec![Tail { value: Value::Macro(&call.mac), binders }],
        _ if gives_nothing(expr) => Vec::new(),
        _ => vec![Tail { value: Value::Expr(expr), binders }],
    }
}

fn block_tails<'e>(block: &'e Block, mut binders: Vec<Binder<'e>>) -> Vec<Tail<'e>> {
    for statement in &block.stmts {
        match statement {
            Stmt::Local(local) => binders.push(binder(local)),
            Stmt::Item(_) => binders.push(Binder::Item),
            _ => {}
        }
    }
    match block.stmts.last() {
        Some(Stmt::Expr(expr, None)) => expr_tails(expr, binders),
        Some(Stmt::Macro(call)) if call.semi_token.is_none() => vec![Tail { value: Value::Macro(&call.mac), binders }],
        _ => Vec::new(),
    }
}

fn binder(local: &Local) -> Binder<'_> {
    match (&local.pat, &local.init) {
        (Pat::Ident(name), Some(init)) if name.mutability.is_none() && name.subpat.is_none() => {
            Binder::Let(&name.ident, &init.expr)
        }
        (pattern, _) => Binder::Pattern(words(pattern)),
    }
}

/// Whether it is `()` or `None`, or returns, which is for [`may_return_early`] to judge.
fn gives_nothing(expr: &Expr) -> bool {
    match expr {
        Expr::Assign(_) | Expr::ForLoop(_) | Expr::While(_) | Expr::Return(_) => true,
        Expr::Binary(binary) => matches!(binary.op, BinOp::AddAssign(_) | BinOp::SubAssign(_) | BinOp::MulAssign(_)),
        Expr::Tuple(tuple) => tuple.elems.is_empty(),
        _ => is_name(expr, "None"),
    }
}

fn is_name(expr: &Expr, name: &str) -> bool {
    matches!(expr, Expr::Path(path) if path.path.is_ident(name))
}

/// The words that a `let` in a condition may bind.
pub(super) fn bound_by_condition(condition: &Expr) -> Vec<String> {
    let words = words(condition);
    if words.iter().any(|word| word == "let") { words } else { Vec::new() }
}

/// Whether the code may have a result that is not among its [`tails`]: by `return`, in a macro, or under a `cfg`.
pub(super) fn may_return_early(code: TokenStream) -> bool {
    let tokens: Vec<_> = code.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Group(group), ..] => may_return_early(group.stream()),
        [TokenTree::Punct(mark), ..] => mark.as_char() == '#',
        [TokenTree::Ident(word), rest @ ..] if word == "return" => {
            !matches!(rest, [TokenTree::Ident(result), TokenTree::Group(_), after @ ..] if result == "Err" && !is_method_call(after))
        }
        [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_), ..] if bang.as_char() == '!' => {
            !PLAIN_MACROS.split(' ').chain(BEFORE_CONDITION).any(|plain| name == plain)
        }
        _ => false,
    })
}

fn is_method_call(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Punct(dot), ..] if dot.as_char() == '.')
}

/// The words of some code, also of those in its strings, where `format!` reads them. A `$name` is one word.
pub(super) fn words(code: &impl ToTokens) -> Vec<String> {
    let text = code.to_token_stream().to_string().replace('$', " $");
    let words = text.split(|c: char| !is_word_char(c) && c != '$');
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

pub(super) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
