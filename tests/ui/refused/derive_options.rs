use treeregex::ToTree;

#[derive(ToTree)]
union Either {
    a: u8,
}

#[derive(ToTree)]
#[tree(code "(a)")]
#[tree(rename_all = "kebab_case")]
#[tree(crate = "treeregex")]
enum Options {
    #[tree(renam = "a")]
    Misspelled,
    #[tree(rename = a)]
    Unquoted,
    #[tree(rename = "a", rename = "b")]
    Twice,
    #[tree(rename = "a", code "(b)")]
    Both,
    Skipped(#[tree(skip, symbol)] String),
    Number(#[tree(symbol)] u8),
}

fn main() {
    Options::Twice.to_tree();
}
