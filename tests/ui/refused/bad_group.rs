treeregex::treeregex! {
    struct Behind = r"(%(?<=a)b%)";
    struct Flag = r"(%(?z)a%)";
}

fn main() {}
