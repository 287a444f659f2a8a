treeregex::treeregex! {
    #[language(c)]
    struct InQuotes = code r#"printf("%d", %x)"#;
    struct Unclosed = code "%(%a - %b";
    struct Unopened = code "f(%a%)";
    struct Empty = code " ";
    struct NarrowedList = code r"f(%*args\k{number})";
    struct TwoTypes = code "f(%x, %*x)";
    #[language(javascript)]
    struct UnknownKind = r"@\k{call}";
    #[language(javascript)]
    struct NeverATree = code r"f(%x\k{string_fragment})";

    pass Templates {
        post code "f(%arg)" => "g(%arg)",
        post code "f(%arg)" => code "g(%agr)",
        post code "f(%_)" => code "g(%_)",
    }
}

fn main() {}
