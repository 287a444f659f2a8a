use treeregex::{tree, treeregex, try_tree};

treeregex! {
    struct Name = r"(%[a-z]+%)";
    enum Expr {
        Variable = r"(?&Name)",
        Add = r"(%(?&Expr)\+(?&Expr)%)",
        Let = r"(%let(?&Name)=(?&Expr);(?&Expr)%)",
    }
    struct Broken = r"(%b";
}

fn main() {
    let x = tree!(Name: "(%x%)");
    tree!(Expr: "(%let$x=$x%)");
    tree!(Expr: "(%let$x=(%$x-$x%);$x%)");
    tree!(Expr: "$x+$x");
    tree!(Expr: code "%x + %x");
    tree!(Broken: "(%b%)");
    try_tree!("(%$x%)");
    tree!("(%${x.text(}%)");
    tree!("(%${1 + | 2}%)");
}
