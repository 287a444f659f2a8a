struct Plain;

treeregex::treeregex! {
    struct Unknown = "(%(?&Missing)%)";
    struct NoMatcher = "(%(?&Plain)%)";
}

fn main() {}
