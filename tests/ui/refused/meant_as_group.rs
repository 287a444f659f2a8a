treeregex::treeregex! {
    struct Repeated = r"(%(@,)*%)";
    struct Either = r"(%(a|b)%)";
}

fn main() {}
