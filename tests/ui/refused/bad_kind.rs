treeregex::treeregex! {
    struct Misplaced = r"(%a\k{id}%)";
    struct Malformed = r"(%\k{a-b}%)";
}

fn main() {}
