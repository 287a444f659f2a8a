treeregex::treeregex! {
    struct Name = "(%[a-z]%)";
    enum Expr { Variable = "(?&Name)", Not = "(%!(?&Expr)%)", Bind = "(%(?&Name)=(?&Expr)%)" }
    enum Core: Expr { -Not }

    pass NoLanguage { post Name in Expr => "" }
    pass OfTheBase: Core => _ { post Name in Expr => "" }
    transducer Stateless { state start { "@" in Expr => "" } }
}

fn main() {
    treeregex::replace_all!(&treeregex::tree!("(%a%)"), Name in Expr => "");
}
