treeregex::treeregex! {
    struct Count = r"(%a{5000}%)";
    struct Expanded = r"(%(?:a{1000}){1000}%)";
}

fn main() {}
