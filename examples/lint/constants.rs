//! The expressions whose value, or whose truth, is known before the program runs.

use treeregex::treeregex;

treeregex! {
    #[language(javascript)]
    enum Constant {
        Literal = r"@\k{number|string|regex|true|false|null|undefined|object|class|arrow_function|function_expression|generator_function}",
        Template = r"(%\k{template_string}.*(?:(%\${(?&Constant)}%).*)*%)",
        Array = r"(%\[(?:,|(?&Constant))*]%)",
        Last = r"(%((?&Constant))%)|(%\k{sequence_expression}\_*,(?&Constant)%)|(%(?:@ =|\.\.\.) (?&Constant)%)",
        Unary = r"(%void @%)|(%! (?&Decided)%)|(%(?:[-+~]|typeof|delete) (?&Constant)%)",
        Binary = r"(?!(%@ in @%))(%\k{binary_expression}(?&Constant) \S+ (?&Constant)%)",
        ShortCircuit = r"(%(?=(?&Constant))(?:(?&Truthy) \|\||(?&Falsy) &&) @%)",
        Cast = r"(%(%Boolean%)(%((?:(?&Decided)\_*)?)%)%)",
    }

    #[language(javascript)]
    pub enum Decided {
        Object = r"@\k{array|new_expression}|(%typeof @%)",
        Text = r"(%\k{template_string}`(?:\_*[^`]\_*)`%)",
        Last = r"(%((?&Decided))%)|(%\k{sequence_expression}\_*,(?&Decided)%)|(%@ = (?&Decided)%)",
        Both = r"(%(?&Decided) (?:\|\||&&|\?\?) (?&Decided)%)",
        Either = r"(%@ \|\|=? (?&Truthy)%)|(%@ &&=? (?&Falsy)%)|(%(?=(?&Decided))(?:(?&Truthy) \|\||(?&Falsy) &&) @%)",
        Constant = r"(?&Constant)",
    }

    #[language(javascript)]
    enum Truthy {
        Literal = r"(?!(?&Falsy))@\k{number|string|regex|true}",
        Group = r"(%((?&Truthy))%)",
        Or = r"(%(?&Truthy) \|\| @%)|(%@ \|\|=? (?&Truthy)%)",
    }

    #[language(javascript)]
    enum Falsy {
        Literal = r"@\k{false|null}|(%\k{string}..%)|(%\k{number}(?:0[xob])?[0.]+n?%)|(%void @%)",
        Group = r"(%((?&Falsy))%)",
        And = r"(%(?&Falsy) && @%)|(%@ &&=? (?&Falsy)%)",
    }

    #[language(javascript)]
    pub struct True = r"@\k{true}|(%((?&True))%)";
}
