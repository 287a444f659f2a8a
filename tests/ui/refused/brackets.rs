treeregex::treeregex! {
    struct Unclosed = r"(%if(@cond)@then";
    struct Unopened = r"(%a)%)";
    struct WrongCloser = r"(*a%)";
    struct OpenParenthesis = r"(%f(%)";
    struct OpenClass = r"(%[a%)";
    struct OpenComment = r"(%(?#a";
}

fn main() {}
