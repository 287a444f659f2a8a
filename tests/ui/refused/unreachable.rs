use treeregex::treeregex;

treeregex! {
    struct Endless = "(%-(?&Endless)%)";
    struct Contradiction = "(?!(%.*%))(%a%)";

    enum Token {
        Word = r"(%\w+%)",
        If = "(%if%)",
        Plus = r"(%\+%)",
        Minus = "(%-%)",
        Sign = "(%[-+]%)",
        #[allow(unreachable_patterns)]
        Else = "(%else%)",
    }

    pass P { post r"(%a\bb%)" => "" }
}

fn main() {}
