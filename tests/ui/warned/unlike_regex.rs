#![deny(deprecated)]

treeregex::treeregex! {
    struct Word = r"(%\<a\>%)";
    enum Base { Count = "(%a{1, 2}%)" }
    enum Derived: Base { Other = "(%b%)" }
    struct Narrowed = code r"f(%x(?=(%\d{ 3 }%)))";
    query Query = child(r"(%\<b%)");
    pass Pass { post r"(%c\>%)" where parent(r"(%\<d@%)") => "" }
    transducer Transducer { state start { "(%(?:ab){2 ,3}%)" => "(%%)" } }
}

fn main() {
    let _ = treeregex::replace_all!(&treeregex::tree!("(%%)"), r"(%\<e%)" => "(%%)");
}
