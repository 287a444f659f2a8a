//! A language for `tests/other_crate.rs`. What is generated for it must pass these lints with no `allow`.

#![forbid(deprecated, unreachable_pub, private_interfaces, unused_imports, unused_macros, mismatched_lifetime_syntaxes)]

renamed::treeregex! {
    struct Secret = r"(%#(?<number>\d)%)";

    /// A name.
    pub struct Name = r"(%[a-z]+%)";

    /// An expression. It refers to a matcher that other crates cannot name.
    pub enum Expr {
        Number { value: Digit } = r"(%(?<value>\d)%)",
        Variable = r"(?&Name)",
        Add = r"(%(?&Expr)\+(?&Expr)%)",
        Hide = r"(%hide(?&Secret)%)",
        Twice = r"(%2\*(?<operand>(?&Expr))%)",
    }
}

/// The type of a field, whose name other crates need not have in scope.
pub type Digit = u8;

mod private {
    renamed::treeregex! { pub(crate) struct Unused = "(%%)"; struct Same = "(%%)"; }
}
