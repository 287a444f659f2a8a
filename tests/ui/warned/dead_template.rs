#![deny(deprecated)]

use treeregex::{tree, treeregex};

treeregex! {
    enum Expr {
        Name = r"(%[a-z]+%)",
        If = r"(%(if (?&Expr) (?&Expr) (?&Expr))%)",
        Not = r"(%(not (?&Expr))%)",
        And = r"(%(and (?&Expr) (?&Expr))%)",
    }
    enum Core: Expr { -Not, -And }

    pass Lower(count: u32): Expr => Core {
        post r"(%(not @x)%)" => "(%(if @x)%)",
        post r"(%(and @a @b)%)" => { *count += 1; tree!("(%(if $a $b)%)") }
        post r"(%nil%)" => "(%(if (%#f%) (%a%) (%b%))%)",
    }

    pass Unwrap: _ => Core { post r"(%(not @x)%)" => "@x" }
}

fn main() {}
