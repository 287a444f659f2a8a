treeregex::treeregex! {
    struct Typo { valeu: i64 } = r"(%(?<value>\d+)%)";
    struct NoNames { value: i64 } = r"(%((\d+))%)";
    struct Twice { value: i64, value: u8 } = r"(%(?<value>\d+)%)";
    struct Tuple(i64) = r"(%(?<value>\d+)%)";
    struct Short(i64) = r"(%((\d+)),@%)";
}

fn main() {}
