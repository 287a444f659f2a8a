#![deny(deprecated)]

use treeregex::{tree, treeregex};

treeregex! {
    enum Expr {
        Name = r"(%[a-z]+%)",
        Same = r"(%(eq\? (?&Expr) (?&Expr))%)",
        If = r"(%(if (?&Expr) (?&Expr) (?&Expr))%)",
        Not = r"(%(not (?&Expr))%)",
    }
    enum Core: Expr { -Not }

    pass Simplify(count: u32): Expr => Expr {
        post r"(%(eq? @a @b)%)" => "(%(eq? $b $a)%)",
        post r"(%(if @test @then)%)" => then.to_tree(),
        post r"(%(not  @x)%)" => "$x",
        post r"(%(not (%(nott @x)%))%)" => "$x",
        post r"(%(if (%(not @test)%) @then @other)%)" => { *count += 1; tree!("(%(if $test $other $then)%)") }
    }

    pass Again: Core => Core { post Expr::Not => "(%no%)" }
}

treeregex! {
    #[prove]
    pass Proven: Expr => Expr { post r"(%(iff @a @b @c)%)" => "(%?garbage%)" }
}

fn main() {}
