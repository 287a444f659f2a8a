treeregex::treeregex! {
    enum Surface { Number = r"(%\d+%)", Double = "(%twice (?&Surface)%)" }
    enum Core: Surface { -Double, Add = r"(%(?&Core)\+(?&Core)%)" }
    enum Asm { Line = "(%.*%)" }
    pass Desugar: Surface => Core {}
    pass Emit: Core => Asm {}
}

fn main() {
    let _ = Emit.then(Desugar);
    let _ = Desugar.run(treeregex::tree!("(%1%)"));
}
