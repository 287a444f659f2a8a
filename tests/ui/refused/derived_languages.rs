treeregex::treeregex! {
    enum Surface { Number = r"(%\d+%)", While = "(%while @@%)" }
    enum Core: Surface { -Whle }
    enum Baseless { -While }
    enum Early: Late { -Number }
    enum Late { Number = r"(%\d%)" }
}

fn main() {}
