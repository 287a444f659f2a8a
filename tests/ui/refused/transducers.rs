use treeregex::treeregex;

treeregex! {
    transducer Calls {
        state each {
            "(%a@x%)" => "${eahc(x)}",
            "(%(?<t>b)%)" => "${each(t)}",
            "(%c(?<c>(*d*))%)" => "$c(%%)",
            "@x" => "${each(x)}",
        }
    }
    transducer Actions {
        state each {
            "(%@x%)" => x.to_tree(),
            "(%@x,%)" { x: treeregex::Tree } => "$x",
        }
        state empty {}
    }
    transducer Bare { _ => descend }
    pass P { post "(%@x%)" => "${each(x)}" }
}

fn main() {}
