use treeregex::{tree, treeregex};

treeregex! {
    struct Name = r"(%[a-z]+%)";
    #[language(sexp)]
    enum Expr {
        Int = r"(%\d+%)",
        Let = code "(let (%*([%{Name} %{Expr}]%)) %{Expr})",
    }
}

fn main() {
    let one = tree!(Expr: code "1");
    let values = vec![one.clone()];
    tree!(Expr: code "(let (%*([%values %values]%)) %one)");
    tree!(Expr: code "(let (%*([x %one]%)) %one)");
    tree!(#[language(sexp)] code "(f %values)");
}
