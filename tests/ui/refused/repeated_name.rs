treeregex::treeregex! {
    struct TwoTypes = r"(%@x(?<x>a)%)";
    struct InList = r"(%@x(?:,@x)*%)";
    struct OfContext = r"(%(?<c>(*a*))(?<c>(*b*))%)";
    struct Negated = r"(%(?!@y)@%)";
}

fn main() {}
