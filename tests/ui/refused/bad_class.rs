treeregex::treeregex! {
    struct Range = r"(%[z-a]%)";
}

fn main() {}
