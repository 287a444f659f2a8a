treeregex::treeregex! {
    struct NoPattern;
    struct Generic<'t> = "@";
    fn function() {}
    enum Empty {}
    enum Twice { A = "(%a%)", A = "(%b%)" }
    #[language(javscript)]
    struct Typo = "@";
    struct NoSemicolon = "@"
}

fn main() {}
