//! The questions about C.

use treeregex::treeregex;

treeregex! {
    /// A statement that only holds others.
    #[language(c)]
    query sequence = kind(compound_statement, case_statement, labeled_statement, else_clause) && child(Statement);
    #[language(c)]
    struct Statement = r"@\k{compound_statement|expression_statement|if_statement|switch_statement|case_statement|labeled_statement|for_statement|while_statement|do_statement|return_statement|break_statement|continue_statement|goto_statement|attributed_statement|declaration}";

    /// `p` holds of something that can be the last to run in this statement.
    #[language(c)]
    query ends_with(p) =
        if sequence { child(!next(_) && ends_with(p)) }
        else if kind(if_statement) { child(1, ends_with(p)) || if children(3) { child(2, ends_with(p)) } else { p } }
        else { p };

    /// `p` holds of this statement, or of one that it starts with.
    query starts_with(p) = p || sequence && once(child(Statement && first)) && with(first, starts_with(p));

    /// Somewhere, a statement for which `then` holds can run straight after one for which `first` does.
    pub query follows(first, then) = descendant(Statement && next(Statement) && ends_with(first) && next(starts_with(then)));

    #[language(c)]
    pub query Fallthrough { case } = follows(goes_on && ancestor(kind(case_statement)), kind(case_statement) && case);
    #[language(c)]
    query goes_on = !kind(break_statement, continue_statement, return_statement, goto_statement, case_statement);

    #[language(c)]
    pub query AssertAfterCall { call, check } = follows(code r"%call\k{call_expression};", check && code "assert(%*_);");

    /// McCabe's number is one more than the decisions.
    #[language(c)]
    pub query Complexity { name, decisions } = function(name, count(decisions, descendant(Decision)));
    #[language(c)]
    struct Decision = r"@\k{if_statement|for_statement|while_statement|do_statement|conditional_expression}|(%\k{case_statement}case\_*%)|(%\k{binary_expression}@ (?:&&|\|\|) @%)";

    #[language(c)]
    pub query Calls { caller, callee } = function(caller, descendant(r"(%\k{call_expression}@callee\k{identifier}@%)"));

    /// Each function, with `name` tried on its name and `body` on its body.
    #[language(c)]
    query function(name, body) = descendant(
        kind(function_definition) && once(descendant(kind(function_declarator) && child(0, name))) && child(kind(compound_statement) && body)
    );

    #[language(c)]
    pub query Conditions { assignment } = descendant(kind(assignment_expression) && assignment && tested);
    #[language(c)]
    query tested = own && parent(
        kind(parenthesized_expression) && parent(kind(if_statement, while_statement, do_statement))
            || kind(parenthesized_expression) && tested
            || kind(conditional_expression) && child(0, is(own))
            || r"(%for \((?:@\k{declaration}|@?;)@test;\_*%)" && with(test, is(own))
            || r"(%! @%)|(%@ (?:&&|\|\|) @%)"
    );
}
