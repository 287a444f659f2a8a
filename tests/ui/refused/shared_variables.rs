treeregex::treeregex! {
    query named(name: &str) = r"(%(?<name>\w+)%)";
    query TreeForText = child(x) && named(x);
    query UnboundText = named(name);
    query TextAsQuery = child(str "a");
    query TextAsTree(name: &str) = child(name);

    pass State(depth: usize) { post "(%a%)" where let count(depth, ancestor(_)) => "" }
}

treeregex::treeregex! {
    #[prove]
    pass Opaque: Leaf => Leaf { post "(%b%)" where let next(other) => "$other" }
    struct Leaf = "(%b%)";
}

fn main() {}
