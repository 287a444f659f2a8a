use treeregex::{TypedNode, match_tree, tree, treeregex};

treeregex! {
    struct Name = r"(%[a-z]+%)";
    #[language(sexp)]
    enum Expr {
        Int = r"(%\d+%)",
        Let = code "(let (%*([%{Name} %{Expr}]%)) %{Expr})",
        Add = code "(+ %*{Expr})",
    }
}

treeregex! {
    #[language(sexp)]
    pass Slips {
        post code "(let (%*([%x %e%)) %body)" => code "%body",
        post code "(let %my-bindings %body)" => code "%body",
        post code "(cond %*((%test %*body)%))" => code "%*test",
        post code "(+ %*terms)" => code "(sum %terms)",
        post code "(- %term)" => code "(sum %*((neg %term)%))",
        post code "(* %term)" => code "(twice %{term.text()})",
    }
}

treeregex! {
    transducer Pairs {
        state start { r"(%(?:@keys=@values)*%)" => "(%${each: $values=$keys}%)" }
    }
}

fn missing(expr: TypedNode<'_, Expr>) -> usize {
    match_tree!(expr: Expr {
        r"(%\d+%)" => 0,
        code "(+ %*terms)" => terms.len(),
        code "(let ([%x %e]) %body)" => 1,
    })
}

fn main() {
    tree!(Expr: code "(let ([x]) 1)");
    tree!(#[inline] code "x");
    tree!(Expr: code "(%*{pair(%names, %values)})");
}

treeregex! {
    #[language(sexp)]
    enum Sum { Zero = code "0", Add = code "(+ %*{Sum})" }

    pass Plain: Sum => Sum { post code "(+)" => code "0" }
}
