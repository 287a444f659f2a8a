mod source {
    treeregex::treeregex! { pub struct Name = r"(%[a-z]+%)"; }
    treeregex::treeregex! { pub enum Expr { Variable = r"(?&Name)", Negate = r"(%-(?&Expr)%)" } }
}

use source::{Expr, Name as Word};

treeregex::treeregex! { enum OfAStruct: Word { -Variable } }

treeregex::treeregex! { enum Misspelled: Exrp { -Negate } }

treeregex::treeregex! { struct Ping = "(?&Pong)"; }
treeregex::treeregex! { struct Pong = "(?&Ping)"; }

fn left_recursion(ping: treeregex::TypedNode<'_, Ping>) {
    treeregex::match_tree!(ping: Ping { _ => {} })
}

fn a_name_that_is_not_in_scope(expr: treeregex::TypedNode<'_, Expr>) {
    treeregex::match_tree!(expr: Expr { _ => {} })
}

fn main() {}
