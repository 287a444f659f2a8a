treeregex::treeregex! {
    struct Plus = r"(%@a+@b%)";
    struct Times = r"(%@a * @b%)";
    struct Or = r"(%@a || @b%)";
    struct Index = r"(%@a[@i]%)";
}

fn main() {}
