#![deny(deprecated)]

treeregex::treeregex! {
    pass Simplify(is_eager: bool) {
        post r"(%@a\+(%0%)%)" => { "$a" }
        post r"(%@a\*(%0%)%)" => if *is_eager { "(%0%)" } else { "0" },
        post r"(%-(@)%)" => match *is_eager { true => Some("$0"), false => None },
        post r"(%zero%)" => { let zero = 0; println!("{zero}"); "$zero" }
    }
}

fn main() {}
