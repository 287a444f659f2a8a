treeregex::treeregex! {
    query Property = text(r"\p{Elvish}");
    query Large = text("(?:(?:a{1000}){1000}){1000}");
}

fn main() {}
