//! The atoms that the languages share.

use treeregex::treeregex;

treeregex! {
    pub struct Integer = r"(%[-+]?[0-9]+%)";
    pub struct Boolean = r"(%#(?:t|f|true|false)%)";
    pub struct Keyword = r"(%and|begin|cond|define|else|if|lambda|let\*?|or|set!|while%)";

    #[expected("a name")]
    pub struct Name = r"(?!(?&Keyword))(%[-+]|[-+]?[\pL!$%&*/:<=>?^_~][-+.\pL0-9!$%&*/:<=>?^_~]*%)";

    /// A variable with a number that no other has: `x.1` of the source, or `tmp#1` of the compiler.
    pub struct Local = r"(%[^\s()\[\]]+[.#][0-9]+%)";
    pub struct Label = r"(%\.L[a-z_0-9]+%)";

    pub struct Unary = r"(%not|display%)";
    pub struct Binary = r"(%[-+*=<>]|<=|>=|quotient|remainder%)";
}
