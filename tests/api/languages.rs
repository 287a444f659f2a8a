//! Typed trees, derived languages and chains.

use treeregex::{PassErrorKind, Typed, treeregex};

use crate::read;

treeregex! {
    enum Surface {
        Number = r"(%\d+%)",
        Add = r"(%(?&Surface)\+(?&Surface)%)",
        Double = r"(%twice (?&Surface)%)",
        Block = r"(%{(?&Statement)*}%)",
    }
    enum Statement { Print = r"(%print (?&Surface)%)", Pass = "(%pass%)" }

    enum Core: Surface where Statement = CoreStatement { -Double }
    enum CoreStatement: Statement where Surface = Core { -Pass }
    enum Stack: Core { -Add, -Block, Add = r"(%(?&Stack) (?&Stack) add%)" }

    pass Desugar: Surface => Core {
        post r"(%twice @x%)" => "(%$x+$x%)",
        post Statement::Pass => "",
    }
    pass Flatten: Core => Stack { post r"(%@a\+@b%)" => "(%$a $b add%)" }
    pass Nothing: Surface => Core {}
    pass Enter: _ => Surface {}
}

#[test]
fn a_chain_goes_through_its_languages() {
    let stack: Typed<Stack> = Enter.then(Desugar).then(Flatten).run(read("(%(%1%)+(%twice (%2%)%)%)")).unwrap();
    assert_eq!(stack.text(), "1 2 2 add add");
}

#[test]
fn inherited_references_mean_the_derived_language() {
    for (text, surface, core) in [
        ("(%(%1%)+(%2%)%)", true, true),
        ("(%(%1%)+(%twice (%2%)%)%)", true, false),
        ("(%{(%print (%1%)%)}%)", true, true),
        ("(%{(%print (%twice (%1%)%)%)}%)", true, false),
        ("(%{(%pass%)}%)", true, false),
        ("(%(%1%) (%2%) add%)", false, false),
    ] {
        assert_eq!((Surface::is_match(&read(text)), Core::is_match(&read(text))), (surface, core), "{text}");
    }
}

#[test]
fn a_failed_check_names_the_deepest_subtree_and_the_closest_variants() {
    let error = Surface::check(read("\n(%(%1%)+(%{(%pass%)(%print (%twise (%2%)%)%)}%)%)")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "2:28: the tree is not in `Surface`: expected `Surface`, found `(%twise (%2%)%)`; \
         closest: `Surface::Double` = `(%twice (?&Surface)%)`"
    );
    let error = Surface::check(read("(%{(%prnt (%1%)%)}%)")).unwrap_err();
    assert!(error.expected().eq(["Statement"]) && error.closest().eq(["Statement::Print"]));
}

#[test]
fn a_failed_check_does_not_suggest_a_language_that_is_excluded() {
    treeregex! {
        struct Keyword = "(%while%)";
        struct Name = "(?!(?&Keyword))(%[a-z]+%)";
        enum Operand { Variable = "(?&Name)" }
    }
    for text in ["(%while%)", "(%whil3%)"] {
        assert!(Name::check(read(text)).unwrap_err().closest().eq(["Name"]));
        assert!(!Operand::check(read(text)).unwrap_err().closest().any(|closest| closest == "Keyword"));
    }
}

#[test]
fn the_output_of_every_pass_is_checked() {
    let input = Surface::check(read("(%(%1%)+(%twice (%2%)%)%)")).unwrap();
    let errors =
        [Nothing.run(&input).err(), Nothing.until_stable().run(&input).err(), Nothing.then(Flatten).run(&input).err()];
    for error in errors.map(Option::unwrap) {
        assert!(matches!(error.kind(), PassErrorKind::Output(check) if check.language() == "Core"));
        assert_eq!((error.pass(), &*error.node().text()), (Some("Nothing"), "twice 2"));
    }
    let error = Desugar.then(Flatten).run(Surface::check(read("(%{}%)")).unwrap()).unwrap_err();
    assert_eq!(error.pass(), Some("Flatten"));
}
