treeregex::treeregex! { query maybe(p) = p || _; }

treeregex::treeregex! {
    query Count = maybe(_, _);
    query Unbound { x } = maybe(child(x));
}

fn main() {}
