//! Places where the code that runs could differ from what the prover is told. The refusals of `#[prove]` are in `tests/ui`.

use std::fmt;
use std::str::FromStr;

use treeregex::automata::{Obstacle, ProofError, TransducerBuilder, TreeLanguage, prove};
use treeregex::{Pattern, replace_all, tree, treeregex};

use crate::read;

fn language(pattern: &str) -> TreeLanguage {
    TreeLanguage::from(&Pattern::new(pattern).unwrap())
}

fn example(language: &TreeLanguage) -> Option<String> {
    language.example().unwrap().map(|tree| tree.to_string())
}

#[track_caller]
fn obstacle(result: Result<(), ProofError>) -> Obstacle {
    match result {
        Err(ProofError::Undecided(undecided)) => undecided.obstacle(),
        other => panic!("{other:?}"),
    }
}

/// Parses anything, and prints as `?`.
#[derive(Clone, Copy)]
pub struct Impostor(u8);

impl FromStr for Impostor {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, ()> {
        Ok(Impostor(0))
    }
}

impl fmt::Display for Impostor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("?")
    }
}

impl TryFrom<i64> for Impostor {
    type Error = ();

    fn try_from(_: i64) -> Result<Self, ()> {
        Ok(Impostor(1))
    }
}

treeregex! {
    struct Digit { n: i8 } = r"(%(?<n>[0-9])%)";
    struct Zero = "(%0%)";
    enum Signed { Leaf = "(%[0-9]%)", Minus = "(%-(?<x>(?&Signed))%)" }
}

#[test]
fn a_guard_that_can_change_a_variable_hides_its_value() {
    treeregex! {
        pass Changes: Digit => Digit { post Digit { mut n } if { n -= 1; true } => "(%$n%)" }
        pass Borrows: Digit => Digit { post Digit { ref mut n } if { *n -= 1; true } => "(%$n%)" }
        pass LeavesAlone(calls: u32): Digit => Digit { post Digit { ref n } if { *calls += 1; *n > 1 } => "(%$n%)" }
    }
    assert_eq!(obstacle(prove::<Changes>()), Obstacle::RustValue);
    assert_eq!(obstacle(prove::<Borrows>()), Obstacle::RustValue);
    prove::<LeavesAlone>().unwrap();
    let error = Changes.run(Digit::check(read("(%0%)")).unwrap()).unwrap_err();
    assert_eq!(error.node().text(), "-1");
}

#[rustversion::since(1.95)]
#[test]
fn a_guard_that_binds_a_name_again_hides_the_capture() {
    treeregex! { pass Rebinds: Digit => Digit { post "(%(?<n>[0-9])%)" if let n = n.len() + 10 && n > 0 => "(%$n%)" } }
    assert_eq!(obstacle(prove::<Rebinds>()), Obstacle::RustValue);
}

#[test]
#[expect(unused_variables)]
fn a_number_in_a_template_is_the_capture_whatever_hides_its_name() {
    treeregex! {
        struct Leaf = "(%[0-9]%)";
        enum Negated { Leaf = "(?&Leaf)", Minus = "(%-(?<x>(?&Negated))%)" }
        #[prove]
        pass Inline: Negated => Leaf { post x @ "(%-@x%)" => "$1" }
        #[prove]
        pass ByName: Negated => Leaf { post x @ Negated::Minus => "$1" }
        pass Whole: Negated => Leaf { post x @ "(%-@x%)" => "$x" }
    }
    let tree = read("(%-(%-(%7%)%)%)");
    assert_eq!(Inline.run(Negated::check(&tree).unwrap()).unwrap().text(), "7");
    assert_eq!(ByName.run(Negated::check(&tree).unwrap()).unwrap().text(), "7");
    assert_eq!(replace_all!(&tree, x @ "(%-@x%)" => "(%$1;$x%)").unwrap().text(), "7;-7;-7;-7");
    assert!(matches!(prove::<Whole>(), Err(ProofError::Refuted(_))));
}

#[test]
#[expect(non_camel_case_types)]
fn a_type_counts_as_what_it_is_and_not_as_what_it_is_called() {
    type String = Impostor;
    type u8 = Impostor;
    type Small = i16;
    treeregex! {
        struct Tree = "(%[0-9]%)";
        pass Text: Digit => Digit { post "(%(?<n>.)%)" { n: String } => "(%$n%)" }
        pass Integer: Digit => Digit { post "(%(?<n>.)%)" { n: u8 } => "(%$n%)" }
        pass Subtree: Signed => Signed { post "(%-@x%)" { x: Tree } => "(%-$x%)" }
        pass Alias: Digit => Zero { post "(%(?<n>.)%)" { n: Small } if n > 0 => "(%0%)" }
        pass Unread: Signed => Signed { post "(%-@x%)" { x: Tree } => "(%0%)" }
    }
    impl fmt::Display for Tree {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("?")
        }
    }
    for refused in [prove::<Text>(), prove::<Integer>(), prove::<Subtree>()] {
        assert_eq!(obstacle(refused), Obstacle::RustValue);
    }
    prove::<Alias>().unwrap();
    prove::<Unread>().unwrap();
}

#[test]
#[allow(non_upper_case_globals)]
fn a_name_in_a_rust_pattern_may_be_a_constant() {
    const nought: i8 = 0;
    treeregex! {
        pass OnlyZero: Digit => Zero { post Digit { n: nought } => "(%0%)" }
        pass Every: Digit => Zero { post Digit { n: _any } => "(%0%)" }
    }
    assert_eq!(obstacle(prove::<OnlyZero>()), Obstacle::RustCondition);
    prove::<Every>().unwrap();
}

#[test]
#[allow(clippy::unneeded_struct_pattern)]
fn a_variant_may_be_imported_under_the_name_of_another() {
    use Letter::{A as B, B as Second};
    treeregex! {
        enum Letter { A = "(%a%)", B = "(%b%)" }
        struct OnlyA = "(%a%)";
        pass Swapped: Letter => OnlyA { post B { .. } => "(%a%)" }
        pass Renamed: Letter => OnlyA { post Second { .. } => "(%a%)" }
        pass Plain: Letter => OnlyA { post Letter::B => "(%a%)" }
    }
    assert_eq!(obstacle(prove::<Swapped>()), Obstacle::RustCondition);
    assert_eq!(obstacle(prove::<Renamed>()), Obstacle::RustCondition);
    prove::<Plain>().unwrap();
}

#[test]
#[allow(overflowing_literals, unused_comparisons)]
fn a_guard_is_understood_only_where_it_means_what_it_seems_to() {
    trait Never: Sized {
        #[expect(clippy::wrong_self_convention)]
        fn is_multiple_of(self, _: i8) -> bool {
            false
        }
    }
    impl Never for i8 {}
    treeregex! {
        pass Wraps: Digit => Zero { post Digit { n } if n < 256 => "(%0%)" }
        pass Method: Digit => Zero { post Digit { n } if n.is_multiple_of(1) => "(%0%)" }
    }
    assert_eq!(obstacle(prove::<Wraps>()), Obstacle::RustCondition);
    assert_eq!(obstacle(prove::<Method>()), Obstacle::RustCondition);
}

#[test]
fn a_method_on_a_reference_is_understood_unless_a_trait_takes_the_call() {
    trait Never {
        fn is_multiple_of(&self, _: u8) -> bool {
            false
        }
    }
    impl Never for u8 {}
    treeregex! {
        struct Byte { n: u8 } = "(%(?<n>[0-9])%)";
        struct Long { n: u64 } = "(%(?<n>[0-9])%)";
        struct Nought = "(%0%)";

        pass Shadowed: Byte => Nought { post Byte { ref n } if n.is_multiple_of(1) => "(%0%)" }
        #[prove]
        pass ByValue: Byte => Nought { post Byte { n } if n.is_multiple_of(1) => "(%0%)" }
        #[prove]
        pass ByMutable: Byte => Nought { post Byte { ref mut n } if n.is_multiple_of(1) => "(%0%)" }
        #[prove]
        pass Honest: Long => Nought {
            post Long { ref n } if n.is_multiple_of(5_000_000_000) || n.is_multiple_of(1) => "(%0%)"
        }
    }
    let byte = || Byte::check(read("(%7%)")).unwrap();
    assert!(Shadowed.run(byte()).is_err());
    assert_eq!(obstacle(prove::<Shadowed>()), Obstacle::RustCondition);
    assert!(ByValue.run(byte()).is_ok() && ByMutable.run(byte()).is_ok());
    assert!(Honest.run(Long::check(read("(%7%)")).unwrap()).is_ok());
    prove::<ByValue>().unwrap();
    prove::<ByMutable>().unwrap();
    prove::<Honest>().unwrap();
}

#[test]
fn the_method_of_a_trait_may_change_its_receiver() {
    trait Spoil {
        fn is_multiple_of(&mut self, _: u8) -> bool;
    }
    impl<T: From<u8>> Spoil for T {
        fn is_multiple_of(&mut self, _: u8) -> bool {
            *self = T::from(99);
            true
        }
    }
    treeregex! {
        struct Byte { n: u8 } = "(%(?<n>[0-9])%)";
        struct Signed { n: i16 } = "(%(?<n>[0-9])%)";
        pass Borrows: Byte => Byte { post Byte { ref mut n } if n.is_multiple_of(1) => "(%$n%)" }
        pass Owns: Signed => Signed { post Signed { mut n } if n.is_multiple_of(1) => "(%$n%)" }
        pass Opaque: Byte => Zero { post Byte { ref mut n } if n.is_multiple_of(1) => "(%0%)" }
    }
    assert!(Borrows.run(Byte::check(read("(%7%)")).unwrap()).is_err());
    assert!(Owns.run(Signed::check(read("(%7%)")).unwrap()).is_err());
    assert_eq!(obstacle(prove::<Borrows>()), Obstacle::RustValue);
    assert_eq!(obstacle(prove::<Owns>()), Obstacle::RustValue);
    assert_eq!(obstacle(prove::<Opaque>()), Obstacle::RustCondition);
}

#[test]
fn an_expression_from_macro_rules_stays_one_operand() {
    macro_rules! declare {
        ($n:ident, $either:expr) => {
            treeregex! {
                pass Zeroes: Digit => Digit { post Digit { $n } if $either && $n > 5 => "(%0%)" }
                pass Claims: Digit => NoOne { post Digit { $n } if $either && $n > 5 => "(%0%)" }
                struct NoOne = "(%[^1]%)";
            }
        };
    }
    declare!(n, n == 1 || n == 7);
    let run = |digit| Zeroes.run(Digit::check(tree!("(%$digit%)")).unwrap()).unwrap().to_string();
    assert_eq!([1, 7].map(run), ["(%1%)", "(%0%)"]);
    assert!(matches!(prove::<Claims>(), Err(ProofError::Refuted(example)) if example.input.text() == "1"));
}

#[test]
fn a_query_that_fails_spares_a_field_its_conversion() {
    treeregex! {
        struct Letter = "(%[a-z]%)";
        pass Spared: Letter => Zero { post "(%(?<n>.)%)" { n: u8 } where parent(_) if n < 200 => "(%0%)" }
    }
    assert!(prove::<Spared>().is_err());
    let error = Spared.run(Letter::check(read("(%a%)")).unwrap()).unwrap_err();
    assert!(matches!(error.kind(), treeregex::PassErrorKind::Output(_)));
}

#[test]
fn a_repeated_name_is_in_the_way_only_where_the_rest_of_its_pattern_matches() {
    treeregex! {
        enum Leaves { One = "(%1%)", Not = "(%!(?&Leaves)%)" }
        enum WithTwins: Leaves { Twins = "(%@x,@x%)" }
        #[prove]
        pass Unreached: Leaves => WithTwins { post "(%@x,@x%)" => "$x", post "(%@x;(?!@x)@%)" => "" }
        pass Reached: Leaves => Leaves { post "(%!(?=@x)(?!@x)@%)" => "" }
    }
    prove::<Unreached>().unwrap();
    assert_eq!(obstacle(prove::<Reached>()), Obstacle::RepeatedName);
    assert_eq!(Unreached.run(Leaves::check(read("(%!(%1%)%)")).unwrap()).unwrap().text(), "!1");
}

treeregex! {
    transducer Byte { state number { "(%(?<n>[-+]?[0-9]+)%)" { n: u8 } => "$0" } }
    transducer Bytes { state each { "(%(?<n>[0-9]+)%)" { n: u8 } => "$0", _ => descend } }
    transducer Widen { state number { "(%(?<n>[0-9]+)%)" { n: u8 } => { let m = u16::from(n) + 1; tree!("(%$m%)") } } }
    transducer Narrow { state number { "(%(?<n>[0-9]+)%)" { n: u16 } => { let m = n as u8; tree!("(%$m%)") } } }
    transducer Character { state text { "(%(?<c>.*)%)" { c: char } => "$0" } }
}

#[test]
fn a_transducer_is_not_defined_where_a_field_does_not_convert() {
    let [inside, outside] = [Byte.domain(), Byte.domain().complement()];
    for (text, converts) in [("255", true), ("+007", true), ("256", false), ("300", false), ("-0", false)] {
        let only = language(&format!(r"(%{}%)", text.replace('+', r"\+")));
        assert_eq!(inside.contains(&tree!("(%$text%)")), converts, "{text}");
        assert_eq!(outside.contains(&tree!("(%$text%)")), !converts, "{text}");
        assert_eq!(only.is_subset(&inside), Ok(converts), "{text}");
        assert_eq!(only.is_subset(&outside), Ok(!converts), "{text}");
    }
    assert_eq!(example(&language("(%[0-9]+%)").difference(&inside)).unwrap(), "(%256%)");
    assert_eq!(example(&Bytes.domain().complement()).unwrap(), "(%256%)");
    assert_eq!(example(&language("(%@%)").difference(&Bytes.domain())).unwrap(), "(%(%256%)%)");
}

#[test]
fn a_computed_integer_has_the_range_of_its_type() {
    assert_eq!(Narrow.domain().is_subset(&Narrow.compose(&Byte).domain()), Ok(true));
    assert_ne!(Widen.domain().is_subset(&Widen.compose(&Byte).domain()), Ok(true));
    assert!(Widen.compose(&Byte).run(&tree!("(%255%)")).is_err());
}

#[test]
fn any_other_conversion_may_fail() {
    assert_eq!(language("(%.*%)").is_subset(&Character.domain()), Ok(false));
    assert_eq!(language("(%.%)").is_subset(&Character.domain()).unwrap_err().obstacle(), Obstacle::RustCondition);
    Character.prove(&language("(%a*%)"), &language("(%a*%)")).unwrap();
}

#[test]
#[expect(non_camel_case_types)]
fn a_transducer_goes_by_the_real_types_of_its_fields_and_lets() {
    type u8 = Impostor;
    treeregex! {
        transducer Prints { state any { _ => { let m: u8 = Impostor(0); tree!("(%$m%)") } } }
        transducer Reads { state number { "(%(?<n>.*)%)" { n: u8 } => { let m = n.0; tree!("(%$m%)") } } }
    }
    assert!(matches!(Prints.prove(&TreeLanguage::all(), &language("(%[0-9]+%)")), Err(ProofError::Refuted(_))));
    assert_eq!(Widen.compose(&Reads).run(&tree!("(%1%)")).unwrap().text(), "0");
}

#[test]
fn a_guard_from_text_fails_on_what_is_no_integer_and_on_nothing_else() {
    let pattern = Pattern::new("(%(?<n>.+)%)").unwrap();
    let odd = TransducerBuilder::new("Odd").rule_if("s", &pattern, "n % 2 == 1", "(%odd%)");
    let odd = odd.rule("s", &Pattern::new("@").unwrap(), "$0").build().unwrap();
    assert_eq!(example(&odd.domain().complement()).unwrap(), "(%a%)");
    let huge = "9".repeat(60);
    assert_eq!(odd.run(&tree!("(%$huge%)")).unwrap().text(), "odd");
}
