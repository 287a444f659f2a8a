treeregex::treeregex! {
    pass Length { post r"(%(?<word>\w+)%)" => word.len() }
}

fn main() {}
