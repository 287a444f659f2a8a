#![deny(deprecated)]

treeregex::treeregex! {
    query Byte = text(r"(?-u)^\w.\b");
    query Long = text(r"^\w{50000}$");
}

fn main() {}
