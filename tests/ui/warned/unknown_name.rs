treeregex::treeregex! {
    #[allow(treeregex::unlike_regexp)]
    struct Word = r"(%\<a%)";
}

fn main() {}
