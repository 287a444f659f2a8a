treeregex::treeregex! { struct Even { inner: Odd } = "(%e@inner%)"; }
treeregex::treeregex! { enum Odd { End = "(%o%)", More { inner: Vec<Even> } = "(%o(?:@inner)*%)" } }

fn main() {}
