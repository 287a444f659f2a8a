use treeregex::{FromTree, TypedNode, match_tree, treeregex};

#[derive(FromTree)]
enum Expr {
    Num(u8),
    Neg(Box<Expr>),
}

fn missing_case(expr: TypedNode<'_, Expr>) {
    match_tree!(expr: Expr { code "(Num %_)" => {} })
}

fn field_of_a_value(expr: TypedNode<'_, Expr>) {
    match_tree!(expr: Expr { Expr::Num(0) => {}, _ => {} })
}

treeregex! {
    #[prove]
    #[language(sexp)]
    pass Unwrap: Expr => Expr { post code "(Num %n)" => code "%n" }
}

treeregex! {
    enum NoNumbers: Expr { -Num, Zero = code "(Zero)" }

    #[prove]
    #[language(sexp)]
    pass OnlyZero: Expr => NoNumbers { post Expr::Num(0) => code "(Zero)" }
}

fn main() {}
