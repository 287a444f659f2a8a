#![deny(deprecated)]

use treeregex::{TypedNode, match_tree, treeregex};

treeregex! {
    enum Expr { Number = r"(%\d+%)", Add = r"(%(?&Expr) \+ (?&Expr)%)" }
}

fn arms(expr: TypedNode<'_, Expr>) -> u8 {
    match_tree!(expr: Expr {
        r"(%\d+%)" => 1,
        r"(%0%)" => 2,
        r"(%@a\+@b%)" => arms(a) + arms(b),
        #[allow(treeregex::dead_arm)]
        r"(%1%)" => 3,
        _ => match_tree!(expr { _ => 4, Expr => 5 }),
    })
}

fn main() {
    let _ = arms;
}
