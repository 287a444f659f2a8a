use treeregex::treeregex;

treeregex! { struct Elsewhere = "(%x%)"; }

treeregex! {
    enum Loops { Skip = "(%skip%)", While = "(%while(?&Loops)%)", Goto = "(%goto(?&Loops)%)" }
    enum Jumps: Loops { -While }
    struct Far = "(%(?&Elsewhere)%)";

    #[prove]
    pass Forgets: Loops => Jumps {
        post "(%while(%skip%)%)" => "(%skip%)",
    }

    #[prove]
    pass Misspells: Loops => Jumps {
        post "(%while@body%)" => "(%go to$body%)",
    }

    #[prove]
    pass Computes: Loops => Jumps {
        post "(%while@body%)" => body,
    }

    #[prove]
    pass Repeats: Jumps => Jumps {
        post "(%.*(?<c>.).(?<c>.)@%)" => "(%skip%)",
    }

    #[prove]
    pass Feeds: Loops => Jumps {
        pre "(%while@body%)" => "(%goto(%while$body%)%)",
    }

    #[prove]
    pass Foreign: Elsewhere => Jumps {}

    #[prove]
    pass Indirect: Far => Far {}

    #[prove]
    pass Untyped {}
}

fn main() {}
