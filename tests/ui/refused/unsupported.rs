treeregex::treeregex! {
    struct Anchor = r"(%^a%)";
    struct BackReference = r"(%((a))\1%)";
}

fn main() {}
