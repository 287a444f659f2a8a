//! Languages, proven passes and typed functions.

use fastrand::Rng;
use treeregex::{Typed, TypedNode, match_tree, tree};

use crate::{random, read, structure};

mod snippet {
    treeregex::treeregex! {
        pub struct Name = r"(%[a-z]+%)";
        #[language(sexp)]
        pub enum Src {
            Int = r"(%\d+%)",
            Var = r"(?&Name)",
            Let = code "(let (%*([%{Name} %{Src}]%)) %{Src})",
            Fun = code "(lambda (%*{Name}) %{Src})",
            Call = code "(%{Src} %*{Src})",
        }
        pub enum Core: Src { -Let }

        #[prove]
        #[language(sexp)]
        pub pass Lower: Src => Core {
            post code "(let (%*([%x %e]%)) %body)" => code "((lambda (%*x) %body) %*e)",
        }
    }
}

use snippet::{Lower, Src};

#[test]
fn a_proven_pass_lowers_let() {
    let tree = treeregex::sexp::read("(let ([a 1] [b 2]) (f a b))").unwrap();
    assert_eq!(Lower.run(Src::check(tree).unwrap()).unwrap().text(), "((lambda (a b) (f a b)) 1 2)");
    assert_eq!(Lower.run(Src::check(read("(let () x)")).unwrap()).unwrap().text(), "((lambda () x))");
}

/// Each name is no keyword, so no call is a `let`.
mod scheme {
    treeregex::treeregex! {
        pub struct Name = r"(?!(%let|lambda|if%))(%[a-z][a-z0-9.]*%)";
        #[language(sexp)]
        pub enum Expr {
            Int = r"(%\d+%)",
            Var = code "%{Name}",
            If = code "(if %{Expr} %{Expr} %{Expr})",
            Let = code "(let (%*([%{Name} %{Expr}]%)) %{Expr})",
            Fun = code "(lambda (%*{Name}) %{Expr})",
            Call = code "(%{Expr} %*{Expr})",
        }
        #[language(sexp)]
        pub struct File = code "%*{Expr}";
    }
}

use scheme::{Expr, File, Name};

mod lowered {
    use super::scheme::{Expr, Name};

    treeregex::treeregex! {
        pub enum Small: Expr { -Let, Block = code "(let %*{Small} %{Small})" }
    }
}

use lowered::Small;

fn lower(expr: TypedNode<'_, Expr>) -> Typed<Small> {
    match_tree!(expr: Expr => Small {
        code "(let (%*([%names %values]%)) %body)" => {
            tree!(Small: code "((lambda (%*names) %{lower(body)}) %*{values.into_iter().map(lower)})").with_place_of(expr)
        }
        _ => descend(lower),
    })
}

fn free_names<'t>(expr: TypedNode<'t, Expr>) -> Vec<TypedNode<'t, Name>> {
    let outside =
        |bound: Vec<TypedNode<'t, Name>>, body| free_names(body).into_iter().filter(move |name| !bound.contains(name));
    match_tree!(expr: Expr {
        r"(%\d+%)" => Vec::new(),
        code "%{name: Name}" => vec![name],
        code "(if %*parts)" => parts.into_iter().flat_map(free_names).collect(),
        code "(let (%*([%names %values]%)) %body)" => {
            values.into_iter().flat_map(free_names).chain(outside(names, body)).collect()
        }
        code "(lambda (%*names) %body)" => outside(names, body).collect(),
        code "(%*parts)" => parts.into_iter().flat_map(free_names).collect(),
    })
}

/// The names in it are lowered to the same, and each `let` is given a second time as a call.
fn expression(rng: &mut Rng, depth: usize) -> [String; 2] {
    let several =
        |rng: &mut Rng, count| -> (Vec<_>, Vec<_>) { (0..count).map(|_| expression(rng, depth - 1).into()).unzip() };
    let count = rng.usize(..3);
    let names: Vec<_> = (0..count).map(|_| rng.lowercase().to_string()).collect();
    match rng.u8(..if depth == 0 { 2 } else { 6 }) {
        0 => [(); 2].map(|()| count.to_string()),
        1 => [(); 2].map(|()| ["a", "f", "lets"][count].into()),
        2 => {
            let (parts, lowered) = several(rng, 3);
            [random::list(rng, &[vec!["if".into()], parts].concat()), format!("(if {})", lowered.join(" "))]
        }
        3 => {
            let ((values, lowered), (body, lowered_body)) = (several(rng, count), several(rng, 1));
            let bindings: Vec<_> =
                names.iter().zip(values).map(|(name, value)| random::list(rng, &[name.clone(), value])).collect();
            let bindings = random::list(rng, &bindings);
            let call = format!("((lambda ({}) {}) {})", names.join(" "), lowered_body[0], lowered.join(" "));
            [random::list(rng, &["let".into(), bindings, body.concat()]), call]
        }
        4 => {
            let ([body, lowered], parameters) = (expression(rng, depth - 1), random::list(rng, &names));
            let lowered = format!("(lambda {parameters} {lowered})");
            [random::list(rng, &["lambda".into(), parameters, body]), lowered]
        }
        _ => {
            let (parts, lowered) = several(rng, count + 1);
            [random::list(rng, &parts), format!("({})", lowered.join(" "))]
        }
    }
}

#[test]
fn a_function_and_a_pass_lower_source_with_any_layout() {
    let round = |tree: &treeregex::Tree| structure(tree.node(), false).replace('[', "(").replace(']', ")");
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let [source, expected] = expression(rng, 3);
        let tree = read(&[random::optional_layout(rng), &source, random::optional_layout(rng)].concat());
        let expected = round(&read(&expected));
        let typed = Expr::check(tree.clone()).unwrap();
        let lowered = lower(typed.typed_node());
        assert_eq!(round(&Small::check(lowered.into_tree()).unwrap()), expected, "{source}");
        assert_eq!(round(&Lower.run(Src::check(tree).unwrap()).unwrap()), expected, "{source}");
        let plain = Expr::check(read(&expected.replace(['<', '>'], " "))).unwrap();
        let [mut before, mut after] = [&typed, &plain].map(|tree| free_names(tree.typed_node()));
        [&mut before, &mut after].into_iter().for_each(|names| names.sort_by_key(|name| name.text()));
        assert_eq!(before, after, "{source}");
    }
}

#[test]
fn places_survive_a_template() {
    let typed = Expr::check(read("(f\n (let ([a 1])\n  (g a)))")).unwrap();
    let lowered = lower(typed.typed_node());
    let place =
        |text: &str| lowered.descendants().find(|node| node.text() == text).unwrap().place().unwrap().to_string();
    assert_eq!(["lambda", "a", "1", "(g a)"].map(place), ["2:2", "2:9", "2:11", "3:3"]);
}

#[test]
fn a_file_is_a_tree_of_forms() {
    let file = File::check(treeregex::sexp::read_all("; head\n(f 1) x ; tail").unwrap()).unwrap();
    let forms = match_tree!(&file: File { code "%*forms" => forms });
    assert_eq!(tree!(File: code "0 %*forms").text(), "0 (f 1) x");
}

#[test]
fn a_failed_check_blames_the_form_by_its_keyword() {
    let error = Expr::check(read("(f\n  (if a b))")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "2:3: the tree is not in `Expr`: expected `Expr`, found `(if a b)`; \
         closest: `Expr::If` = `(if %{Expr} %{Expr} %{Expr})`"
    );
    let error = Expr::check(read("(let ([1 2]) x)")).unwrap_err();
    assert_eq!((error.node().text(), error.expected().collect()), ("1".into(), vec!["Name"]));
}

#[test]
fn a_comment_is_never_a_form() {
    let comment = Name::check(tree!(r"(%\k{comment}x%)")).unwrap();
    assert!(treeregex::try_tree!(Expr: code "(lambda () %comment)").is_err());
    let call = Expr::check(read("(f)")).unwrap();
    let made_a_comment =
        std::panic::catch_unwind(|| match_tree!(&call: Expr { _ => descend(|_| comment.clone().widen()) }));
    assert!(made_a_comment.is_err());
}
