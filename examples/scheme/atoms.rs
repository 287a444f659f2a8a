//! The atoms that the languages share.

use treeregex::treeregex;

treeregex! {
    pub struct Integer = r"(%[-+]?[0-9]+%)";
    /// What Scheme reads as a number, or is too much like one to be a name.
    pub struct Number = r"(%[-+]?\.?[0-9].*|[-+](?:i|inf\.0|nan\.0)|#[bdeiox].+%)";
    pub struct Boolean = r"(%#(?:t|f|true|false)%)";
    pub struct Keyword = r"(%and|begin|cond|define|else|if|lambda|let\*?|or|set!|while%)";
    /// The keywords of Scheme that this subset lacks.
    pub struct Unsupported = r"(%when|unless|do|case|letrec\*?|quote|define-syntax|=>%)";

    #[expected("a name")]
    pub struct Name =
        r"(%1[-+]%)|(?!(?&Keyword)|(?&Unsupported)|(?&Number))(%[-+\pL!$%&*/:<=>?^_~][-+.@'\pL\pN!$%&*/:<=>?^_~]*%)";

    /// A variable with a number that no other has: `x.1` of the source, or `tmp#1` of the compiler.
    pub struct Local = r"(%[^\s()\[\]]+[.#][0-9]+%)";
    pub struct Label = r"(%\.L[a-z_0-9]+%)";

    pub struct Unary = r"(%not|display%)";
    pub struct Binary = r"(%[-+*=<>]|<=|>=|quotient|remainder%)";
}
