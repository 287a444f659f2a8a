use treeregex::{FromTree, ToTree};

#[derive(ToTree, FromTree)]
enum Shapes {
    #[tree(code "(open %_0")]
    Unclosed(u8),
    #[tree(code "(neg %0)")]
    LeftOut(u8),
    #[tree(code "(neg %vaule)")]
    Misspelled { value: u8 },
    #[tree(code "(%_0 %_0)")]
    Twice(u8),
    #[tree(code "(%_0)")]
    Skipped(#[tree(skip)] u8),
    #[tree(code "neg %_0")]
    TwoForms(u8),
    #[tree("(neg $0)")]
    NoTree(u8),
    #[tree(code "%_0")]
    Itself(Box<Shapes>),
    #[tree(code "(%*_0)")]
    NoElements(u8),
    #[tree(code "(let (%*([%names %values]%)))")]
    Repeated { names: Vec<u8>, values: Vec<u8> },
    #[tree(code "(%*_0 %*_1)")]
    TwoLists(Vec<u8>, Vec<u8>),
    #[tree("(%$0,$1%)")]
    TwoTexts(String, String),
}

#[derive(FromTree)]
enum Same {
    Add(u8),
    #[tree(rename = "Add")]
    Plus(u8),
    #[tree(code "%_0")]
    Other(treeregex::Tree),
    Late,
}

fn main() {}
