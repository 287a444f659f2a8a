//! Languages that are used by other calls than the one that declares them.

use treeregex::{Typed, treeregex};

use crate::read;

mod names {
    treeregex::treeregex! { pub struct Name = r"(%[a-z]+%)"; }
}

mod source {
    use super::names::Name;

    treeregex::treeregex! {
        struct Digits = r"(%\d+%)";
        pub enum Expr {
            Number { value: u8 } = r"(%(?<value>\d)%)",
            Variable = r"(?&Name)",
            Add = r"(%(?&Expr)\+(?&Expr)%)",
            Twice = r"(%2\*(?<operand>(?&Expr))%)",
        }
        pub struct Shift = r"(%(?&Expr)<<(?&Digits)%)";
    }
}

use self::names::Name;
use self::source::Expr as Source;

treeregex! {
    enum Core: Source { -Twice }
    enum Sum: source::Expr { -Twice, -Variable }

    #[prove]
    pass Expand: Source => Core {
        post Source::Twice { operand } => "(%$operand+$operand%)",
    }

    #[prove]
    pass Unshift: source::Shift => Source {
        pre r"(%@shifted<<@%)" => "$shifted",
    }
}

#[test]
fn an_enum_derives_from_one_of_another_call_also_under_another_name() {
    assert!(Core::is_match(&read("(%(%x%)+(%1%)%)")));
    assert!(!Core::is_match(&read("(%(%x%)+(%2*(%1%)%)%)")));
    assert!(!Sum::is_match(&read("(%(%x%)+(%1%)%)")));
    assert!(matches!(Sum::matches(&read("(%7%)")), Some(Sum::Number { value: 7 })));
}

#[test]
fn a_pass_is_proven_over_languages_of_other_calls() {
    let expanded = Expand.run(Source::check(read("(%2*(%x%)%)")).unwrap()).unwrap();
    assert_eq!(expanded.text(), "x+x");
    assert_eq!(Unshift.run(source::Shift::check(read("(%(%x%)<<(%12%)%)")).unwrap()).unwrap().text(), "x");
}

#[test]
fn a_proof_reads_a_converted_field_of_another_call() {
    treeregex! {
        struct Digit = r"(%\d%)";
        enum Number: Source { -Twice, -Variable, -Add }
    }
    treeregex! {
        struct Small = r"(%[0-4]%)";
        #[prove]
        pass Clamp: Digit => Small { post Number::Number { value } if value > 4 => "(%4%)" }
    }
    assert_eq!(Clamp.run(Digit::check(read("(%9%)")).unwrap()).unwrap().text(), "4");
}

#[test]
fn an_alias_is_a_language_and_one_name_can_be_declared_twice() {
    macro_rules! module {
        ($name:ident) => {
            mod $name {
                treeregex::treeregex! { pub struct Word = r"(%\w+%)"; }
            }
        };
    }
    module!(first);
    module!(second);
    type Alias = first::Word;
    treeregex! {
        struct Pair = r"(%(?&Alias)(?&second::Word)%)";
        pass First: Pair => Alias { pre r"(%@word@%)" => "$word" }
    }
    assert_eq!(First.run(Pair::check(read("(%(%a%)(%b%)%)")).unwrap()).unwrap().text(), "a");
}

#[test]
fn a_tree_widens_to_a_language_that_refers_to_its_own_or_has_all_its_variants() {
    treeregex! {
        struct Word = r"(%[a-z]+%)";
        enum Wide { Atom = r"(?&Word)", Not = r"(%!(?&Wide)%)", And = r"(%(?&Wide)&(?&Wide)%)" }
        enum Narrow: Wide { -And }
    }
    let narrow: Typed<Narrow> = Word::check(read("(%p%)")).unwrap().widen();
    let wide: Typed<Wide> = narrow.widen();
    assert!(Wide::is_match(wide.typed_node()));
}
