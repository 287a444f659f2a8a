use treeregex::{Context, tree};

struct Plain;

fn build(plain: Plain, around: Context<'_>) {
    tree!("(%$missing%)");
    tree!("(%$plain%)");
    tree!("(%$around%)");
}

fn main() {}
