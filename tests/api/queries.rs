//! Queries, every way to match, and rules with `where`.

use treeregex::{Node, Pattern, Tree, tree, treeregex};

use crate::read;

mod library {
    treeregex::treeregex! {
        pub query somewhere(p) = p || child(somewhere(p));

        /// The same shape as `other`, where `+` and `*` commute, and `alike` compares the leaves.
        pub query same(other: Node, alike(leaf: Node)) =
            if children(0) { with(other, children(0)) && alike(other) }
            else {
                "(%@a(?<op>.)@b%)" && with(other, "(%@c(?<op>.)@d%)") && once(
                    with(a, same(c, alike)) && with(b, same(d, alike))
                        || { matches!(op, "+" | "*") } && with(a, same(d, alike)) && with(b, same(c, alike))
                )
            };
    }
}

/// The text of `found` in each solution of a query.
macro_rules! found {
    ($tree:expr, $found:ident: $($query:tt)*) => {{
        treeregex! { query Find { $found } = $($query)*; }
        Find::solutions($tree).map(|own| own.$found.text().into_owned()).collect::<Vec<_>>().join(" ")
    }};
}

fn sample() -> Tree {
    read(r"(%r(%a(%b%)(%\k{comment}#%)(%\k{k}c%)%)(%d(%b%)%)%)")
}

#[test]
fn every_axis_goes_where_it_says() {
    let shared = sample();
    for tree in [sample(), shared.node().with_items(shared.contents())] {
        assert_eq!(found!(&tree, x: child(x)), "ab#c db");
        assert_eq!(found!(&tree, x: descendant(x)), "ab#c b # c db b");
        assert_eq!(found!(&tree, x: child(0, child(1, x))), "c");
        assert_eq!(found!(&tree, x: descendant("(%b%)" && parent(x))), "ab#c db");
        assert_eq!(found!(&tree, x: descendant(kind(k) && ancestor(x))), "ab#c rab#cdb");
        assert_eq!(found!(&tree, x: descendant("(%b%)" && next(x))), "c");
        assert_eq!(found!(&tree, x: descendant(kind(k) && previous(x))), "b");
        assert_eq!(found!(&tree, x: parent(x) || next(x) || child(0, previous(x))), "");
        assert_eq!(found!(&tree, x: descendant(children(1) && x || text("^[c-z]$") && x)), "c db");
        assert_eq!(found!(&tree, x: child(i, x) && { i > 0 }), "db");
    }
}

#[test]
fn variables_agree_and_are_undone() {
    let tree = sample();
    assert_eq!(found!(&tree, x: child(0, child(x)) && child(1, child(x))), "b");
    assert_eq!(found!(&tree, x: child(0, child(x)) && child(1, child(is(x)))), "");
    assert_eq!(found!(&tree, x: child(x) && kind(k) || child(1, x)), "db");
    assert_eq!(found!(&tree, x: !!child(0, x) && child(1, x)), "db");
    assert_eq!(found!(&tree, x: if child(y) { with(y, child(x)) } else { x }), "b c");
    assert_eq!(found!(&tree, x: r"(*d@inner*)" && with(inner, parent(previous(x)))), "ab#c");
}

#[test]
fn solutions_are_counted_and_collected_inside_a_query() {
    treeregex! {
        query Summary { leaves, trees, tag, marked? } =
            r"(%(?<tag>.)\_*%)" && collect(leaves, x, descendant(children(0) && x)) && count(trees, descendant(_)) && (child(marked && kind(k)) || _);
    }
    let tree = sample();
    let Summary { leaves, trees, tag, marked } = Summary::solutions(&tree).next().unwrap();
    assert_eq!((leaves.len(), trees, tag, marked), (4, 6, "r", None));
    assert_eq!(
        Summary::solutions(tree.child(0).unwrap()).map(|own| own.marked.is_some()).collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn a_pattern_is_tried_in_every_way() {
    let tree = read("(%(%2%) in (%f((%1%), (%2%), (%3%))%)%)");
    assert_eq!(found!(&tree, x: child(1, code "f(%*_, %x, %*_)")), "1 2 3");
    assert_eq!(found!(&tree, rest: child(0, x) && child(1, code "f(%*_, %x, %*rest)")), "3");
}

#[test]
fn any_pattern_lists_its_ways() {
    treeregex! { struct Split = r"(%(?<a>.*)(?:x|x?)(?<b>.+)%)"; }
    let tree = read("(%1x2%)");
    assert!(Split::all_matches(&tree).map(|Split { a, b }| (a, b)).eq([
        ("1x", "2"),
        ("1", "2"),
        ("1", "x2"),
        ("", "1x2")
    ]));
    let ways = |pattern: &str, tree: &Tree| Pattern::new(pattern).unwrap().all_matches(tree).count();
    assert_eq!([ways("(*b*)", &sample()), ways(r"(%\_*@\_*%)", &sample()), ways("(%y%)", &tree)], [2, 2, 0]);
    assert_eq!(ways("(%(?:a|aa)*%)", &read(&format!("(%{}%)", "a".repeat(200)))), 1);
    assert_eq!(ways("(?L)(% @ %)", &read("(%  (%a%)  %)")), 1);
}

#[test]
fn queries_from_another_module_take_closures() {
    treeregex! {
        query Equal = child(0, left) && child(1, library::same(left, |leaf: Node| leaf));
        query SameShape = child(0, left) && child(1, library::same(left, |leaf: Node| _));
    }
    let verdicts = |a: &str, b: &str| {
        let (a, b) = (read(a), read(b));
        let pair = tree!("(%$a$b%)");
        (Equal::solutions(&pair).count(), SameShape::solutions(&pair).count())
    };
    let sum = "(%(%a%)+(%(%b%)*(%c%)%)%)";
    assert_eq!(verdicts(sum, "(%(%(%c%)*(%b%)%)+(%a%)%)"), (1, 1));
    assert_eq!(verdicts(sum, "(%(%(%c%)*(%a%)%)+(%b%)%)"), (0, 1));
    assert_eq!(verdicts("(%(%a%)-(%b%)%)", "(%(%b%)-(%a%)%)"), (0, 1));
    assert_eq!(verdicts("(%(%a%)-(%b%)%)", "(%(%a%)+(%b%)%)"), (0, 0));
    assert_eq!(found!(&sample(), x: library::somewhere(x && "(%b%)")), "b b");
}

#[test]
fn a_rule_sees_ancestors_as_they_were_entered() {
    treeregex! {
        pass Mark {
            post "(%(?<name>[a-z])%)" where ancestor(r"(%keep\_*%)") && !previous("(%a%)") if name != "z" => "(%$name!%)",
            post "(%a!%)" where parent(r"(%.*(%a%)\_*%)") => "(%A%)",
        }
    }
    assert_eq!(Mark.run(read("(%(%keep(%a%)(%b%)(%(%c%)(%z%)%)%)(%(%d%)%)%)")).unwrap().text(), "keepAbc!zd");
}

#[test]
fn a_deep_tree_overflows_no_stack() {
    treeregex! {
        query top(p) = if parent(_) { parent(top(p)) } else { p };
        query Depth { levels, root } = library::somewhere("(%x%)" && count(levels, ancestor(_)) && top(root));
    }
    let tree = read(&format!("{}x{}", "(%".repeat(100_000), "%)".repeat(100_000)));
    let solutions: Vec<(usize, Node<'_>)> = Depth::solutions(&tree).map(|own| (own.levels, own.root)).collect();
    assert!(solutions == [(99_999, tree.node())]);
    assert_eq!(found!(&tree, x: descendant(x && children(0))), "x");
}

#[test]
fn previous_goes_by_position_once_a_rule_has_replaced_the_tree() {
    treeregex! {
        pass Uncomment { post r"(%\k{comment}c%)" => "(%first%)", post "(%first%)" where previous(_) => "(%later%)" }
        pass Comment { post "(%c%)" => r"(%\k{comment}first%)", post "(%first%)" where previous("(%a%)") => "(%later%)" }
    }
    assert_eq!(Uncomment.run(read(r"(%(%\k{comment}c%)(%a%)(%\k{comment}c%)%)")).unwrap().text(), "firstalater");
    assert_eq!(Comment.run(read("(%(%c%)(%a%)(%c%)%)")).unwrap().text(), "firstalater");
}

#[test]
fn text_knows_unicode_as_patterns_do() {
    let tree = read("(%(%École%) (%a-b%) (%π%)%)");
    assert_eq!(found!(&tree, x: child(text(r"^\w+$") && x)), "École π");
    assert_eq!(found!(&tree, x: child(text(r"^\w{1,255}$") && x)), "École π");
    assert_eq!(found!(&tree, x: child(text(r"(?i)\bécole|\p{Greek}") && x)), "École π");
}

#[test]
fn text_that_regex_cannot_take_has_ascii_classes() {
    treeregex! {
        #[allow(treeregex::ascii_regex)]
        query Bytes = text(r"(?-u)^.\W[^\d](?i-u:[é])\xe9\bA$");
        #[allow(treeregex::ascii_regex)]
        query Long = text(r"^\w{1,5000}$");
        #[allow(treeregex::ascii_regex)]
        query Flags = text("^a+(?i)?b$");
    }
    assert_eq!(Flags::solutions(&read("(%B%)")).count(), 1);
    assert_eq!(Bytes::solutions(&read("(%éé٣ééA%)")).count(), 1);
    assert_eq!(Bytes::solutions(&read("(%éé3ééA%)")).count(), 0);
    assert_eq!(Long::solutions(&read("(%Ecole%)")).count(), 1);
    assert_eq!(Long::solutions(&read("(%École%)")).count(), 0);
}
