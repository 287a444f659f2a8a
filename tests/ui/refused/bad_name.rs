treeregex::treeregex! {
    struct Empty = r"(%(?<>a)%)";
    struct Underscore = r"(%@_%)";
    struct Reference = r"(%(?&)%)";
    struct Accent = r"(%@café%)";
}

fn main() {}
