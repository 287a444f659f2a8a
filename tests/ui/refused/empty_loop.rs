treeregex::treeregex! {
    struct Stars = r"(%(?:a*)*%)";
}

fn main() {}
