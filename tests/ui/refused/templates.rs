treeregex::treeregex! {
    pass Templates {
        post "(%@lhs,@rhs%)" => "(%$rsh%)",
        post "(%@x%)" => "(%li $a0 1%)",
        post "(?<around>(*0*))" => "(%$around%)",
        post "(%(?<around>(*0*))?%)" => "$around(%1%)",
        post "(%@x%)" => "${x|, }",
        post "(%@x%)" => "${x",
        post "(%@x%)" => "(%$x",
        post "(%@x%)" => "$x%)",
    }
}

fn main() {
    let tree = treeregex::tree!("(%$1%)");
    treeregex::replace_all!(&tree, "@" => 1);
}
