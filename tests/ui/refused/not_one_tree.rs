treeregex::treeregex! {
    struct Text = r"abc";
    struct Two = r"@@";
    struct Ahead = r"(%(?=a)a%)";
}

fn main() {}
