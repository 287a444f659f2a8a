treeregex::treeregex! { #[first_match(pre)] pass Arguments {} }

treeregex::treeregex! { pass NoBlock { post "(%-@x%)" => blame x check(x)? } }

treeregex::treeregex! { #[expected = "a name"] struct NoParentheses = "(%a%)"; }

treeregex::treeregex! { #[expected("a name")] #[expected("a letter")] struct Twice = "(%a%)"; }

treeregex::treeregex! { #[expected("an expression")] enum Whole { Name = "(%a%)" } }

treeregex::treeregex! { transducer Failing { state start { "(%-@x%)" => blame x { "$x" } } } }

fn main() {}
