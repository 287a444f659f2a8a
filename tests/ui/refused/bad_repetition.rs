treeregex::treeregex! {
    struct Nothing = r"(%*%)";
    struct Twice = r"(%i++%)";
    struct Reversed = r"(%a{3,2}%)";
    struct Layout = r"(?L)(%a +b%)";
}

fn main() {}
