treeregex::treeregex! {
    struct Endless = r"(%a%)|(?&Endless)";
}

fn main() {}
