use treeregex::{MatchErrorKind, PassErrorKind, Pattern, PatternErrorKind, Template, Tree, Typed};
use treeregex::{tree, treeregex, try_tree};

use crate::read;

treeregex! {
    struct Name = r"(%[a-z][a-z0-9.]*%)";
    #[language(sexp)]
    enum Expr {
        Int = r"(%-?\d+%)",
        Var = code "%{Name}",
        Let = code "(let* (%*([%{Name} %{Expr}]%)) %{Expr})",
        Call = code "(%{Expr} %*{Expr})",
    }
    struct Table = r"(%(?:(%(?&Name)=\d+%),?)*%)";
}

/// A template must give the tree that its text reads as.
#[track_caller]
fn assert_reads(tree: impl Into<Tree>, text: &str) {
    assert_eq!(tree.into(), read(text));
}

#[test]
fn members_have_one_space_between_them() {
    let (none, two) = (Vec::<Tree>::new(), [read("a"), read("(b)")]);
    assert_reads(tree!(#[language(sexp)] code "( f   %*none ; why\n)"), "(f)");
    assert_reads(tree!(#[language(sexp)] code "(%*none %*two %*none %*two)"), "(a (b) a (b))");
    assert_reads(tree!(#[language(sexp)] code r#"[%*none '%{two[0]} #(%%x) "%s" #\(]"#), r#"['a #(%x) "%s" #\(]"#);
    assert_eq!(tree!(#[language(sexp)] code "%*none x %*two").text(), "x a (b)");
}

#[test]
fn text_becomes_one_atom() {
    let (number, names, hostile) = (-4, vec!["a".to_owned(), "b".into()], "x) (y");
    assert_reads(tree!(Expr: code "(f %number %*names %{format_args!(\"t.{}\", 1)} %*{1..3})"), "(f -4 a b t.1 1 2)");
    assert_reads(tree!(Name: code "%{names[0]}"), "a");
    assert_reads(tree!(#[language(sexp)] code "(f %hostile)"), "(f |x) (y|)");
    assert_eq!(try_tree!(Expr: code "(f %hostile)").unwrap_err().node().text(), "|x) (y|");
}

#[test]
fn lists_advance_together() {
    let names: Vec<Typed<Name>> = vec![tree!(Name: code "a"), tree!(Name: code "b")];
    let (values, body, rows) = ([1, 2], tree!(Expr: code "(g)"), vec![vec![1, 2], vec![]]);
    assert_reads(tree!(Expr: code "(let* (%*([%names %values]%)) %body)"), "(let* ([a 1] [b 2]) (g))");
    assert_reads(tree!(Expr: code "(f %*(%names (%body %*values)%))"), "(f a ((g) 1 2) b ((g) 1 2))");
    assert_reads(tree!(Expr: code "(f %*((%names %*rows)%))"), "(f (a 1 2) (b))");
    assert_reads(tree!(Expr: code "(f %*((%names %*((h %rows)%))%))"), "(f (a (h 1) (h 2)) (b))");
    assert_reads(tree!(Expr: code "(f %*((g %{Some(1)})%) %*((h %{None::<u8>})%))"), "(f (g 1))");
    assert_eq!(tree!("(%${each: (%$names=$values%)|, }%)").to_string(), "(%(%(%a%)=1%), (%(%b%)=2%)%)");
    assert_eq!(tree!(r"${each: $values\|${rows|+}\}|;}").text(), "1|1+2};2|}");
    assert_eq!(tree!(Table: "(%${each: (%$names=$values%)|,}%)").text(), "a=1,b=2");
}

mod other_call {
    use super::Name;

    treeregex::treeregex! {
        pub struct Variable = r"(?!(%do%))(?&Name)";
        #[language(sexp)]
        pub enum Block { Var = code "%{Variable}", Do = code "(do (%*([%{Variable} %{Block}]%)) %*{Block} %{Block})" }
    }
}

#[test]
fn a_template_that_the_build_proves_allocates_only_for_its_own_trees() {
    use other_call::{Block, Variable};
    let names = vec![tree!(Variable: code "x"); 50];
    let measure = |build: &dyn Fn() -> Tree| {
        build();
        allocation_counter::measure(|| drop(build())).count_total
    };
    let typed = measure(&|| tree!(Block: code "(do (%*([%names y]%)) %*names %{\"z\"})").into_tree());
    assert_eq!(typed, measure(&|| tree!(#[language(sexp)] code "(do (%*([%names y]%)) %*names %{\"z\"})")));
}

#[test]
fn unequal_lists_are_an_error() {
    let (names, values) = (["a", "b"], [1]);
    let cause = "the lists of a repeated shape differ in length: `%names` has 2 and `%values` has 1";
    let error = try_tree!(Expr: code "(let* (%*([%names %values]%)) 0)").unwrap_err();
    assert_eq!(error.to_string(), format!("the tree is not made for `Expr`: {cause}"));
    let panic = std::panic::catch_unwind(|| tree!(#[language(sexp)] code "(%*(%names %values%))")).unwrap_err();
    assert_eq!(panic.downcast_ref::<String>().unwrap(), cause);
}

/// Each rule is run as a compiled pass and as a run-time template. `None` is the error for unequal lists.
macro_rules! rules {
    ($($pattern:literal => $template:literal, $source:literal => $expected:expr;)*) => {$({
        treeregex! { #[language(sexp)] pass Compiled { post code $pattern => code $template } }
        let pattern = Pattern::builder().sexp().build_code($pattern).unwrap();
        let tree = read($source);
        for result in [Compiled.run(&tree), Template::code(&pattern, $template).unwrap().replace_all(&tree)] {
            let expected: Option<&str> = $expected;
            match result {
                Ok(result) => assert_eq!(Some(result), expected.map(read)),
                Err(error) => assert!(
                    expected.is_none()
                        && matches!(error.kind(), PassErrorKind::Match(cause) if matches!(cause.kind(), MatchErrorKind::UnequalLists { .. })),
                    "{error}"
                ),
            }
        }
    })*};
}

#[test]
fn a_rule_fills_its_template() {
    rules! {
        "(call (%*xs) (%*es))" => "(let (%*([%xs %es]%)))", "(call (a b) (1 2))" => Some("(let ([a 1] [b 2]))");
        "(call (%*xs) (%*es))" => "(let (%*([%xs %es]%)))", "(call (a b) (1))" => None;
        "(each %f %*xs)" => "(do %*((%f %xs %*xs)%))", "(each g 1 2)" => Some("(do (g 1 1 2) (g 2 1 2))");
        "(begin %*body)" => "%*body", "(f (begin 1 2) 3)" => Some("(f 1 2 3)");
        "(swap (%*a) (%*b))" => "(%*b %*a)", "(f (swap () (1)) (swap (2) ()) (swap () ()))" => Some("(f (1) (2) ())");
        "(id %x)" => "%{x}", "(f ; why\n (id [a]))" => Some("(f ; why\n [a])");
    }
}

#[test]
fn a_tree_template_repeats_a_shape_in_a_rule() {
    treeregex! { pass Zip { post r"(%(?:(?<keys>\w),)*=(?:@values)*%)" => "(%${each: $keys:$values|;}%)" } }
    let template =
        Template::new(&Pattern::new(r"(%(?:(?<keys>\w),)*=(?:@values)*%)").unwrap(), "(%${each: $keys:$values|;}%)");
    let template = template.unwrap();
    let (even, uneven) = (tree!("(%a,b,=(%1%)(%2%)%)"), tree!("(%a,=%)"));
    assert_eq!(Zip.run(&even).unwrap(), tree!("(%a:(%1%);b:(%2%)%)"));
    assert_eq!(template.replace_all(&even).unwrap(), tree!("(%a:(%1%);b:(%2%)%)"));
    assert_eq!(Zip.run(&uneven).unwrap_err().kind(), template.replace_all(&uneven).unwrap_err().kind());
    assert!(template.replace(&uneven).unwrap_err().to_string().ends_with("`$keys` has 1 and `$values` has 0"));
}

#[test]
fn a_refusal_points_at_its_cause() {
    use PatternErrorKind::*;
    let pattern = Pattern::builder().sexp().build_code("(%x %*xs)").unwrap();
    let code = [
        ("(%xs)", BadReference, "%xs"),
        ("(%*x)", BadReference, "%*x"),
        ("(%y)", UnknownName, "%y"),
        ("(%_)", UnknownName, "%_"),
        ("(%{x + 1})", BadReference, "%{x + 1}"),
        ("(%*(%x%))", BadRepetition, "%*("),
        ("(%*((%*xs)%))", BadRepetition, "%*("),
        ("(%x", Unclosed, "("),
    ];
    let trees = [
        ("${each: $x}", BadRepetition, "${each:"),
        ("(%${each: $xs%)}", Unclosed, "${"),
        ("${each: $xs|,", Unclosed, "${"),
    ];
    let errors = code.map(|case| (Template::code(&pattern, case.0), case));
    for (result, (text, kind, culprit)) in
        errors.into_iter().chain(trees.map(|case| (Template::new(&pattern, case.0), case)))
    {
        let error = result.unwrap_err();
        assert_eq!((error.kind(), &text[error.span()]), (kind, culprit), "{error}");
    }
}

#[test]
fn an_expression_is_evaluated_for_each_member_of_a_list_that_it_marks() {
    fn bind(names: &[&str], numbers: &[&str]) -> Result<Typed<Expr>, std::num::ParseIntError> {
        let (modulus, mut count) = (4, 0);
        let mut next = |number: i64| {
            count += 1;
            number * count
        };
        Ok(tree!(Expr: code "(let* (%*([%names %{next(%numbers.parse::<i64>()? %modulus)}]%)) (f %*{%names.len()}))"))
    }

    assert_reads(bind(&["a", "bc"], &["7", "6"]).unwrap(), "(let* ([a 3] [bc 4]) (f 1 2))");
    assert_reads(bind(&[], &[]).unwrap(), "(let* () (f))");
    assert!(bind(&["a"], &["x"]).is_err());
}
