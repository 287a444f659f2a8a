treeregex::treeregex! {
    enum Surface { Number = r"(%\d+%)", While = "(%while @@%)" }
    enum Core: Surface { -Whle }
    enum Orphan: Elsewhere { -While }
    enum Baseless { -While }
}

fn main() {}
