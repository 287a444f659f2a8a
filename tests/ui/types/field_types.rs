struct Plain;

treeregex::treeregex! {
    struct Text { value: Plain } = r"(%(?<value>\d+)%)";
    struct Tree { value: i64 } = r"(%@value%)";
    struct Slice { items: String } = r"(%(?<items>\_*)%)";
    struct Context { around: String } = r"(?<around>(*a*))";
}

fn main() {}
