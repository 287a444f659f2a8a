treeregex::treeregex! {
    pass Text {
        type Error = &'static str;
        post r"(%(?<name>\w+)%)" => blame name { Err::<(), _>("unknown")? }
    }
}

fn main() {}
