treeregex::treeregex! {
    struct Letter = r"(%\q%)";
    struct Property = r"(%\p{Greak}%)";
}

fn main() {}
