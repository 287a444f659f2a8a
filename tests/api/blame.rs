//! `blame` and `#[expected]`: where an error points, and what it says.

use treeregex::{PassErrorKind, Tree, tree, treeregex};

use crate::read;

treeregex! {
    pass Refuse {
        type Error = &'static str;
        pre "(%quote @x%)" => skip blame x { (x.text() != "bad").then_some(()).ok_or("quoted")? }
        post "(%own @x%)" { x: Tree } => blame x { drop(x); Err::<(), _>("owned")? }
        post "(%all (?<xs>@,@);%)" => blame xs { Err::<(), _>("slice")? }
        post "(%maybe(?: @x)?%)" => blame x { Err::<(), _>("optional")? }
    }
}

fn blamed(source: &str) -> &str {
    let error = Refuse.run(read(source)).unwrap_err();
    assert!(matches!(error.kind(), PassErrorKind::Action(_)), "{error}");
    &source[error.place().unwrap().range()]
}

#[test]
fn an_error_points_at_the_blamed_capture() {
    assert_eq!(blamed("(%quote (%bad%)%)"), "(%bad%)");
    assert_eq!(blamed("(%own (%a%)%)"), "(%a%)");
    assert_eq!(blamed("(%all (%a%),(%b%);%)"), "(%a%),(%b%)");
    assert_eq!(blamed("(%maybe (%a%)%)"), "(%a%)");
    assert_eq!(blamed("(%maybe%)"), "(%maybe%)");
}

#[test]
fn a_block_that_blames_can_succeed_and_skip() {
    let quoted = tree!("(%quote (%maybe%)%)");
    assert_eq!(Refuse.run(&quoted).unwrap(), quoted);
}

#[test]
fn blame_is_still_a_name() {
    treeregex! { pass Unwrap { post "(%-@blame%)" => blame } }
    assert_eq!(Unwrap.run(tree!("(%-(%a%)%)")).unwrap().text(), "a");
}

#[test]
fn a_derived_language_keeps_the_words_of_a_variant() {
    treeregex! {
        enum Expr {
            Name = "(%[a-z]%)",
            #[expected("`not` and one operand")]
            Not = "(%not (?&Expr)%)",
        }
    }
    treeregex! { enum Core: Expr { -Name, True = "(%true%)" } }
    let wrong = read("(%not (%true%)(%true%)%)");
    assert!(Expr::check(&wrong).unwrap_err().to_string().ends_with("closest: `Expr::Not` (`not` and one operand)"));
    assert!(Core::check(&wrong).unwrap_err().to_string().ends_with("closest: `Core::Not` (`not` and one operand)"));
}
