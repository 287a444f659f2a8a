//! A derived type as a language, from another module.

use treeregex::automata::TreeLanguage;
use treeregex::{Typed, TypedNode, match_tree, tree, treeregex};

use self::syntax::{Expr, Operator};
use crate::read;

mod syntax {
    use treeregex::{FromTree, ToTree};

    #[derive(Debug, PartialEq, ToTree, FromTree)]
    pub enum Expr {
        Num(i32),
        Neg(Box<Expr>),
        Binary { operator: Operator, left: Box<Expr>, right: Box<Expr> },
        Sum(Vec<Expr>),
        OrZero(Option<Box<Expr>>),
    }

    #[derive(Debug, PartialEq, ToTree, FromTree)]
    pub enum Operator {
        #[tree(code "+")]
        Add,
        #[tree(code "-")]
        Subtract,
    }
}

treeregex! {
    #[prove]
    #[language(sexp)]
    pass Simplify: Expr => Expr {
        post code "(Neg (Neg %x))" => code "%x",
        post code "(Sum (%only))" => code "%only",
    }

    enum Positive: Expr { -Neg }

    #[prove]
    #[language(sexp)]
    pass Lower: Expr => Positive {
        post code "(Neg %x)" => code "(Binary - (Num 0) %x)",
    }

    #[language(sexp)]
    pass Fold {
        post Expr::Neg(inner) if *inner == Expr::Num(1) => { Expr::Num(-1).to_tree() },
    }

    #[language(sexp)]
    struct Print { value: Expr } = code "(print %value)";
}

fn checked(source: &str) -> Typed<Expr> {
    Expr::check(read(source)).unwrap()
}

#[test]
fn proven_passes_take_and_give_values() {
    let twice = Expr::Neg(Expr::Neg(Expr::Sum(vec![Expr::Num(1)]).into()).into());
    let simple = Simplify.run(Expr::check(twice.to_tree()).unwrap()).unwrap();
    assert_eq!(Expr::from_tree(&simple), Ok(Expr::Num(1)));
    assert_eq!(Lower.run(checked("(Sum ((Neg (Num 2))))")).unwrap().text(), "(Sum ((Binary - (Num 0) (Num 2))))");
}

#[test]
fn a_check_names_the_subtree_at_fault() {
    let error = Expr::check(read("(Sum ((Num 1)\n (Binary * (Num 1) (Num 2))))")).unwrap_err();
    assert_eq!((&*error.node().text(), &*error.place().unwrap().to_string()), ("*", "2:10"));
    assert!(error.expected().eq(["Operator"]));
    let error = Expr::check(read("(Neg)")).unwrap_err();
    assert!(error.message().ends_with("closest: `Expr::Neg` ((Neg Expr))"), "{error}");
}

#[test]
fn its_captures_are_its_value() {
    let tree = read("(print (Neg (Num 1)))");
    assert_eq!(Print::matches(&tree).unwrap().value, Expr::Neg(Expr::Num(1).into()));
    assert_eq!(Expr::find_iter(&tree).last().unwrap().1, Expr::Num(1));
    assert_eq!(Fold.run(tree).unwrap().text(), "(print (Num -1))");
    assert_eq!(match_tree!(&read("(Num 7)") { Expr::Num(n) => n, _ => 0 }), 7);

    let too_large = read("(Neg (Num 9999999999))");
    assert!(Expr::is_match(&too_large));
    assert_eq!(Expr::try_matches(&too_large).unwrap_err().node().text(), "9999999999");
}

fn eval(expr: TypedNode<'_, Expr>) -> i32 {
    match_tree!(expr: Expr {
        code "(Num %n)" => n.text().parse().unwrap(),
        code "(Neg %x)" => -eval(x),
        code "(Binary %operator %a %b)" => match_tree!(operator: Operator {
            Operator::Add => eval(a) + eval(b),
            code "-" => eval(a) - eval(b),
        }),
        code "(Sum (%*terms))" => terms.into_iter().map(eval).sum(),
        code "(OrZero (Some %x))" => eval(x),
        code "(OrZero (None))" => 0,
    })
}

fn double_numbers(expr: TypedNode<'_, Expr>) -> Typed<Expr> {
    match_tree!(expr: Expr {
        number @ code "(Num %_)" => tree!(Expr: code "(Sum (%number %number))"),
        _ => descend(double_numbers),
    })
}

#[test]
fn functions_on_it_are_exhaustive_and_typed() {
    let expr = checked("(Binary - (Sum [(Num 1) (OrZero (Some (Num 2)))]) ; three\n (Neg (OrZero (None))))");
    assert_eq!(eval(expr.typed_node()), 3);
    assert_eq!(eval(double_numbers(expr.typed_node()).typed_node()), 6);
    assert_eq!(Expr::from_tree(&tree!(Expr: code "(Neg (Num %{2 + 3}))")), Ok(Expr::Neg(Expr::Num(5).into())));
}

#[test]
fn its_lists_and_atoms_are_those_of_the_dialect() {
    #[derive(treeregex::FromTree)]
    #[expect(dead_code)]
    enum Derived {
        Leaf,
        Node(Vec<Derived>, (Box<Derived>, treeregex::Tree)),
    }

    treeregex! {
        #[language(sexp)]
        enum Declared { Leaf = code "(Leaf)", Node = code "(Node (%*{Declared}) (%{Declared} %_))" }

        #[prove]
        pass There: Derived => Declared {}
        #[prove]
        pass Back: Declared => Derived {}
    }

    let tree = Derived::check(read("(Node () ((Leaf) 'x))")).unwrap();
    assert_eq!(Back.run(There.run(tree.clone()).unwrap()).unwrap(), tree);
}

#[test]
fn every_small_tree_of_the_language_is_a_value() {
    let language = TreeLanguage::of::<Expr>();
    let values: Vec<_> = language.members(4).unwrap().take(300).map(|tree| Expr::from_tree(&tree).unwrap()).collect();
    assert_eq!(values.len(), 300);
    assert!(values.iter().any(|value| matches!(value, Expr::Neg(_))));
}
