use treeregex::{Typed, tree, treeregex};

treeregex! {
    struct Name = r"(%[a-z]+%)";
    enum Expr {
        Variable = r"(?&Name)",
        Add = r"(%(?&Expr)\+(?&Expr)%)",
        Let = r"(%let(?&Name)=(?&Expr);(?&Expr)%)",
    }
    enum Core: Expr { -Let }
    enum Assign {
        Copy = r"(%(?&Name)=(?&Expr)%)",
        Store = r"(%(?&Expr)=(?&Name)%)",
    }
}

fn wrong(expr: Typed<Expr>, core: Typed<Core>, list: Vec<Typed<Core>>) {
    tree!(Core: "(%$core+$expr%)");
    tree!(Core: "(%$core+$list%)");
    tree!(Core: "(%$core+${list.first()}%)");
    tree!(Core: "(%$core+${list.len()}%)");
    tree!(Core: "(%$core+${core.contents()}%)");
    tree!(Assign: "(%$expr=$expr%)");
}

fn main() {}
