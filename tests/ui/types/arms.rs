use treeregex::{Tree, TypedNode, match_tree, treeregex};

treeregex! {
    struct Name = r"(%[a-z]+%)";
    enum Expr { Variable = r"(?&Name)", Negate = r"(%-(?<operand>(?&Expr))%)" }
}

fn an_unchecked_tree(tree: &Tree) {
    match_tree!(tree: Expr { _ => {} })
}

fn a_capture_of_another_language<'t>(expr: TypedNode<'t, Expr>) -> TypedNode<'t, Name> {
    match_tree!(expr: Expr { name @ Name => name, r"(%-@operand%)" => operand })
}

fn narrowing<'t>(expr: TypedNode<'t, Expr>) -> TypedNode<'t, Name> {
    expr.widen()
}

fn a_field_that_is_not_there(expr: TypedNode<'_, Expr>) {
    match_tree!(expr: Expr { Expr::Negate { operant } => {} _ => {} })
}

fn main() {}
