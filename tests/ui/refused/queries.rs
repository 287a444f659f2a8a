treeregex::treeregex! {
    query somewhere(p) = p || child(somewhere(p));
    query at(place: Node, p) = with(place, p);

    query OneBranch { x } = child(x) || next(_);
    query Negated = !child(x) && with(x, _);
    query TooEarly = { x.is_comment() } && child(x);
    query Typo { valeu } = "(%@value%)";
    query Count = somewhere(_, _);
    query NoTree = at(child(_), _);
    query BuiltIn = parent();
    query TwoTypes = child(x) && children(x);
    query List = "(%(?:@items)*%)";
    query Regex = text("(");
    #[language(c)]
    query Kind = kind(if_stmt);

    query stays(p) = p || stays(p);
    query returns = child(parent(returns));
    query through = somewhere(through);
}

fn main() {}
