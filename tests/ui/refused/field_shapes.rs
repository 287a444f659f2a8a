treeregex::treeregex! {
    struct TextAsTree { n: treeregex::Tree } = r"(%(?<n>\d+)%)";
    struct Optional { value: i64 } = r"(%(?<value>\d+)?%)";
    struct List { digits: u8 } = r"(%(?<digits>\d)+%)";
    struct Single { value: Option<i64> } = r"(%(?<value>\d+)%)";
    struct NotText { name: &str } = r"(%@name%)";
    struct Lifetime { name: Node } = r"(%@name%)";
    struct Nested { inner: NotText } = r"(%@inner%)";
    struct Cycle { inner: Cycle } = r"(%@inner%)";
}

fn main() {}
