treeregex::treeregex! {
    pass Double { post r"(%(?<digits>\d+)%)" => (digits.parse::<u8>()? * 2).to_string() }
}

fn main() {}
