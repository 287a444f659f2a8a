//! The subset of Scheme, and what to say about a form that is not in it.

use treeregex::{CheckError, Typed, match_tree, sexp, treeregex};

use crate::atoms::*;
use crate::error::{Error, Result};

treeregex! {
    #[language(sexp)]
    pub struct Program = code "%*{Form}";

    #[language(sexp)]
    pub enum Form {
        #[expected("(define name value)")]
        Variable = code "(define %{Name} %{Source})",
        #[expected("(define (name parameter ...) body ...)")]
        Procedure = code "(define (%{Name} %*{Name}) %{Source} %*{Source})",
        Expression = r"(?&Source)",
    }

    #[language(sexp)]
    pub enum Source {
        Integer = r"(?&Integer)",
        Boolean = r"(?&Boolean)",
        Variable = r"(?&Name)",
        #[expected("(if test consequent alternative)")]
        If = code "(if %{Source} %{Source} %{Source})",
        #[expected("(if test consequent)")]
        When = code "(if %{Source} %{Source})",
        #[expected("(cond (test body ...) ... (else body ...))")]
        CondElse = code "(cond %*{Clause} (else %{Source} %*{Source}))",
        #[expected("(cond (test body ...) ...)")]
        Cond = code "(cond %{Clause} %*{Clause})",
        And = code "(and %*{Source})",
        Or = code "(or %*{Source})",
        #[expected("(let ((name value) ...) body ...)")]
        Let = code "(let (%*{Binding}) %{Source} %*{Source})",
        #[expected("(let* ((name value) ...) body ...)")]
        LetStar = code "(let* (%*{Binding}) %{Source} %*{Source})",
        #[expected("(begin body ...)")]
        Begin = code "(begin %{Source} %*{Source})",
        #[expected("(set! name value)")]
        Set = code "(set! %{Name} %{Source})",
        #[expected("(while test body ...)")]
        While = code "(while %{Source} %*{Source})",
        #[expected("(lambda (parameter ...) body ...)")]
        Lambda = code "(lambda (%*{Name}) %{Source} %*{Source})",
        Call = code "(%{Source} %*{Source})",
    }

    #[language(sexp)]
    #[expected("a binding, (name value)")]
    pub struct Binding = code "(%{Name} %{Source})";

    #[language(sexp)]
    #[expected("a clause, (test body ...)")]
    pub struct Clause = code "(%{Source} %{Source} %*{Source})";
}

pub fn read(source: &str) -> Result<Typed<Program>> {
    let tree = sexp::read_all(source).map_err(|error| Error::unreadable(source, &error))?;
    Program::check(tree).map_err(|error| Error::at(error.node(), complaint(&error)))
}

fn complaint(error: &CheckError) -> String {
    let wants = |language| error.expected().any(|expected| expected == language);
    let shapes = error.descriptions().collect::<Vec<_>>().join(" or ");
    let lacks = |feature: &str| format!("this subset of Scheme has no {feature}");
    match_tree!(#[language(sexp)] error.node() {
        r"(%else%)" => "`else` can only start the last clause of a `cond`".into(),
        r"(%define%)" => "`define` can only start a form at the top level".into(),
        keyword @ Keyword => format!("`{}` is a keyword, and cannot be a variable", keyword.text()),
        keyword @ Unsupported => lacks(&format!("`{}`", keyword.text())),
        code "(%{keyword: Unsupported} %*_)" => lacks(&format!("`{}`", keyword.text())),
        code "(let %{Name} (%*_) %_ %*_)" => lacks("named `let`"),
        code "(lambda %{Name} %_ %*_)" | code "." => lacks("rest parameters or pairs"),
        _ if !wants("Source") && !wants("Form") => format!("expected {shapes}"),
        code r"%_\k{string}" => lacks("strings"),
        code r"%_\k{character}" => lacks("characters"),
        code "'%_" | code "`%_" => lacks("quotation"),
        Number => lacks("numbers but decimal integers"),
        code "(%{keyword: Keyword} %*_)" => format!("bad `{}`: expected {shapes}", keyword.text()),
        _ => "expected an integer, a boolean, a variable, a special form or a call".into(),
    })
}
