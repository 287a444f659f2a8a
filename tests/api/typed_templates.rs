//! Templates with a language, and expressions in templates.

use treeregex::{CheckError, Matcher, Tree, Typed, TypedNode, tree, treeregex, try_tree};

use crate::read;

mod names {
    treeregex::treeregex! { pub struct Name = r"(%[a-z]+%)"; }
}

use self::names::Name;

treeregex! {
    enum Expr {
        Number = r"(%(?<digits>\d+)%)",
        Variable = r"(?&Name)",
        Add = r"(%(?&Expr)\+(?&Expr)%)",
        Call = r"(%(?&Name)\((?:(?&Expr)(?:,(?&Expr))*)?\)%)",
        Block = r"(%\{(?&Expr)*\}%)",
        Return = r"(%return(?&Expr)?%)",
        Let = r"(%let(?&Name)=(?&Expr);(?&Expr)%)",
    }
    enum Core: Expr { -Let, Apply = r"(%(%fn(?&Name)(?&Core)%)(?&Core)%)" }
    enum Sum: Expr { -Let, -Call }
}

#[test]
fn typed_trees_of_the_language_or_a_narrower_one_are_inserted() {
    fn apply(x: TypedNode<'_, Name>, body: &Typed<Core>, value: Typed<Sum>) -> Typed<Core<'static>> {
        tree!(Core: "(%(%fn$x$body%)$value%)")
    }
    let x = tree!(names::Name: "(%x%)");
    let applied = apply(x.typed_node(), &tree!(Core: "$x"), tree!(Sum: "(%(%1%)+$x%)"));
    assert_eq!(*applied, read("(%(%fn(%x%)(%x%)%)(%(%1%)+(%x%)%)%)"));
}

#[test]
fn a_language_may_refer_to_one_that_is_private() {
    mod shifts {
        use super::Name;
        treeregex::treeregex! {
            struct Digits = r"(%\d+%)";
            pub struct Shift = r"(%(?&Name)<<(?&Digits)%)";
        }
    }
    let x = tree!(Name: "(%x%)");
    assert_eq!(tree!(shifts::Shift: "(%$x<<(%2%)%)").text(), "x<<2");
    assert!(try_tree!(shifts::Shift: "(%$x<<$x%)").is_err());
}

#[test]
fn lists_and_options_are_inserted() {
    let f = tree!(Name: "(%f%)");
    let all = vec![tree!(Expr: "(%1%)"), tree!(Expr: "(%2%)")];
    let nodes: std::collections::VecDeque<_> = all.iter().map(Typed::typed_node).collect();
    assert_eq!(tree!(Expr: "(%$f(${all|,})%)").text(), "f(1,2)");
    assert_eq!(tree!(Expr: "(%$f(${nodes|,})%)").text(), "f(1,2)");
    assert_eq!(tree!(Expr: "(%{$all${all[1..]}$f}%)").text(), "{122f}");
    assert_eq!(tree!(Expr: "(%return${all.first()}%)").text(), "return1");
    assert_eq!(tree!(Expr: "(%return${all.get(2)}%)").text(), "return");
}

#[test]
fn text_and_plain_trees_are_checked() {
    let one = tree!(Expr: "(%1%)");
    let add = |text: &str| try_tree!(Expr: "(%$one+(%$text%)%)");
    assert_eq!(add("x").unwrap().text(), "1+x");
    assert_eq!(add("x1").unwrap_err().node().text(), "x1");
    let add = |plain: Tree| try_tree!(Expr: "(%$one+$plain%)");
    assert!(add(read("(%2%)")).is_ok());
    assert_eq!(add(read("(%?%)")).unwrap_err().node().text(), "?");
}

#[test]
#[should_panic(expected = "the tree is not in `Expr`: expected `Expr`, found `(%-1%)`")]
fn tree_panics_with_the_cause() {
    tree!(Expr: "(%${0 - 1}%)");
}

#[test]
fn an_inserted_typed_tree_is_never_walked() {
    // Any look inside would refuse it.
    let forged = treeregex::__private::Witness::<Name>::VALUE.proven_tree(read("(%?%)"));
    let list = [&forged, &forged];
    assert!(try_tree!(Expr: "(%$forged+$forged%)").is_ok());
    assert!(try_tree!(Expr: "(%$forged+(%${1 + 1}%)%)").is_ok());
    assert!(try_tree!(Expr: "(%$forged(${list|,})%)").is_ok());
    assert!(try_tree!(Expr: "(%$forged+${forged.node()}%)").is_ok());
    assert!(try_tree!(Expr: "(%(%1%)+${forged.node()}%)").is_err());
}

#[test]
fn a_recursive_lowering_inserts_its_results() {
    fn nest(depth: u32, x: &Typed<Name>) -> Typed<Core<'static>> {
        if depth == 0 { tree!(Core: "${&x}") } else { tree!(Core: "(%(%fn$x${nest(depth - 1, x)}%)(%$depth%)%)") }
    }
    let nested = nest(2, &tree!(Name: "(%x%)"));
    assert_eq!(nested.text(), "fnxfnxx12");
    assert!(Core::is_match(&nested));
}

#[test]
fn expressions_are_evaluated_once_from_left_to_right() {
    let mut numbers = 1..;
    let mut next = || numbers.next().unwrap();
    assert_eq!(tree!("${2 * next()} ${10 * next()} ${2 * next()}").to_string(), "2 20 6");
    assert_eq!(tree!(Expr: "(%(%${next()}%)+(%${next()}%)%)").text(), "4+5");
}

#[test]
fn an_expression_ends_outside_its_brackets_and_literals() {
    struct Words(Vec<&'static str>);
    impl Words {
        fn lengths(&self) -> Option<Tree> {
            Some(tree!("(%${self.0.iter().map(|word| word.len()).collect::<Vec<_>>()|+} ${self.0.first()?}%)"))
        }
    }
    assert_eq!(Words(vec!["a", "bc"]).lengths().unwrap().text(), "1+2 a");
    assert_eq!(Words(Vec::new()).lengths(), None);
    assert_eq!(tree!(r#"(%${if true { "}|%)" } else { "" }}${String::from('}')}%)"#).text(), "}|%)}");
    assert_eq!(tree!(r#"${tree!("(%x%)").text().trim()}"#).to_string(), "x");
}

#[test]
#[allow(deprecated)]
fn without_a_language_some_braces_are_text() {
    assert_eq!(tree!("(%${} ${ x} ${&x} ${f()}%)").text(), "${} ${ x} ${&x} ${f()}");
}

treeregex! {
    enum Atom { Word = r"(%[ab]%)", Nested = r"(%<(?&Atom)>%)" }
    struct A = r"(%a%)";
    enum Tricky {
        Same = r"(%(?<x>(?&Atom))=(?<x>(?&Atom))%)",
        NotA = r"(%!(?!(?&A))(?&Atom)%)",
        OnlyA = r"(%\?(?=(?&A))(?&Atom)%)",
        Kinded = r"(%\k{pair}(?&Atom),(?&Atom)%)",
        Holding = r"(%in(*a*)%)",
        Inline = r"(%~(%<(?&A)>%)%)",
        Few = r"(%#(?&Atom){2,3}%)",
        Boundary = r"(%\^a\b[ab ]*%)",
        Left = r"(%(?&A)/(?&Atom)%)",
        Right = r"(%(?&Atom)/(?&A)%)",
        Spaced = r"(?L)(%if (?&Atom) then [ab]+%)",
        NoComment = r"(?L)(%- @ ;%)",
        Coded = code "%x * %x",
    }
}

fn random_atom(random: &mut fastrand::Rng) -> Typed<Atom> {
    let letter = random.choice(['a', 'b']).unwrap();
    match random.u8(..4) {
        0 => tree!(Atom: "(%<${random_atom(random)}>%)"),
        1 => tree!(Atom: r"(%\k{comment}$letter%)"),
        _ => tree!(Atom: "(%$letter%)"),
    }
}

fn assert_agrees<L: Matcher>(built: Result<Typed<L>, CheckError>, plain: Tree) -> bool {
    let is_in_language = L::is_match(&plain);
    assert_eq!(built.ok().map(Typed::into_tree), is_in_language.then(|| plain.clone()), "{plain}");
    is_in_language
}

#[test]
fn a_tree_is_built_exactly_if_it_is_in_the_language() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut outcomes = std::collections::HashSet::new();
    for _ in 0..500 {
        let x = random_atom(&mut random);
        let y = random_atom(&mut random);
        let list: Vec<_> = (0..random.u8(..5)).map(|_| random_atom(&mut random)).collect();
        let text = random.choice(["", "a", " b", "ab", "?"]).unwrap();
        macro_rules! compare {
            ($language:ident: $($template:literal)*) => {$(
                outcomes.insert(assert_agrees(try_tree!($language: $template), tree!($template)));
            )*};
        }
        compare!(Tricky:
            "(%$x=$y%)" "(%!$x%)" "(%?$x%)" r"(%\k{pair}$x,$y%)" "(%in$x%)" "(%in(%$x$text%)%)" "(%~$x%)" "(%#$list%)"
            "(%#$x$y%)" "(%^a$text%)" "(%^ab%)" "(%$x/$y%)" "(%$x * $y%)" "(%-$x;%)" r"(%- (%\k{comment}a%) ;%)"
            "(%if $x then a%)" "(%if$x thena%)" "(%if $x then$text%)" r"(%if (%\k{comment}a%) $x then b %)"
            r"(%\k{comment}if  $x then a%)" r"(%\k{pair}!(%a%)%)"
        );
        compare!(Atom: "(%<(%<$x>%)>%)" "(%<(%$text%)>%)");
    }
    assert_eq!(outcomes.len(), 2);
}
