treeregex::treeregex! {
    pass Converted { post r"(%(?<n>\d+)%)" { n: u8 } where let next(r"(%(?<n>\d+)%)") => "" }
}

fn main() {}
