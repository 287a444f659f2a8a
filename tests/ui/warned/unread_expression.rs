#![deny(deprecated)]

fn main() {
    treeregex::tree!(r"(%${f()} \${g()} ${}%)");
}
