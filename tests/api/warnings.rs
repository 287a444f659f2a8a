//! What raises no warning, and what the code that is warned of means. `tests/ui/warned` has the messages.

#![deny(warnings)]

use treeregex::{replace_all, treeregex};

use crate::read;

#[test]
fn a_variable_of_a_query_is_not_the_capture_of_that_name() {
    treeregex! {
        #[allow(treeregex::shadowed_capture)]
        pass Resolve { post "(%use @x%)" where ancestor("(%let @x in @%)") => "$x" }
    }
    assert_eq!(Resolve.run(read("(%let (%a%) in (%use (%b%)%)%)")).unwrap().text(), "let a in b");
}

#[test]
fn a_query_that_binds_a_name_as_its_rule_does_agrees_with_it() {
    treeregex! { struct Foreign = "(%get @x%)"; }
    treeregex! {
        pass Resolve {
            post "(%use @x%)" where "(%use @x%)" && ancestor(r"(%let @x in \_*%)") => "$x",
            post Foreign { x } where "(%get @x%)" && ancestor(r"(%let @x in \_*%)") => "$x",
            post whole @ "(%;%)" where whole && next(whole) if whole.child_count() == 0 => "",
        }
    }
    let tree = read("(%let (%a%) in (%use (%a%)%),(%use (%b%)%),(%get (%a%)%),(%get (%b%)%)(%;%)(%;%)%)");
    assert_eq!(Resolve.run(tree).unwrap().text(), "let a in a,use b,a,get b;");
}

#[test]
fn what_is_unlike_regex_can_be_allowed_and_stays_text() {
    treeregex! {
        #[allow(treeregex::unlike_regex, reason = "a tag")]
        struct Tag = r"(%\<a\>%)";
        enum Base {
            #[allow(unused, treeregex::unlike_regex)]
            Set = "(%a{1, 2}%)",
        }
        #[allow(deprecated)]
        enum Blunt { Less = r"(%\<%)" }
        enum Derived: Blunt { Other = "(%b%)" }
        #[allow(treeregex::unlike_regex)]
        pass Strip { post "(%a%)" where parent(r"(%\<@%)") => "" }
        #[cfg(any())]
        struct Absent = r"(%\>%)";
    }
    assert!(Tag::is_match(&read("(%<a>%)")) && !Tag::is_match(&read("(%a%)")));
    assert!(Base::is_match(&read("(%a{1, 2}%)")) && !Base::is_match(&read("(%aa%)")));
    assert!(Derived::is_match(&read("(%<%)")));
    assert_eq!(Strip.run(read("(%<(%a%)%)")).unwrap().text(), "<");
    #[allow(deprecated)]
    let replaced = replace_all!(&read("(%<%)"), r"(%\<%)" => "(%less%)");
    assert_eq!(replaced.unwrap().text(), "less");
}

#[test]
fn text_that_regex_reads_as_no_operator_raises_no_warning() {
    treeregex! {
        struct Escapes = r"(%\\<[\<\>](?#\<)a\{1, 2}%)";
        struct Braces = "(%{1, 2}f({1, 2})a{2, 1}a{1, }a{1, 2, 3}a{ }%)";
        struct Layout = "(?L)(%x = {1, 2}%)";
        struct Code = code "a{1, 2}";
    }
    assert!(Escapes::is_match(&read(r"(%\\<>a{1, 2}%)")));
    assert!(Braces::is_match(&read("(%{1, 2}f({1, 2})a{2, 1}a{1, }a{1, 2, 3}a{ }%)")));
    assert!(Layout::is_match(&read("(%x={1,2}%)")));
    assert!(Code::is_match(&read("(%a{1,2}%)")));
}

treeregex! {
    enum Sum { Number = r"(%\d+%)", Add = r"(%(?&Sum)\+(?&Sum)%)", Negate = "(%-(?&Sum)%)" }
    struct Number = r"(%\d+%)";
}

#[test]
fn a_rule_may_wait_for_what_other_rules_make() {
    treeregex! {
        enum Row { Leaf = r"(%\w%)", Pair = "(%(?&Row),(?&Row)%)" }
        struct Done = "(%done%)";

        pass Deleted: Row => Done { post "(%a%)" => "", post "(%,@%)" => "(%done%)" }
        pass Spliced: Row => Done { post "(%a%)" => "(%b%)(%b%)", post "(%(%b%)@,@%)" => "(%done%)" }
        pass Computed: Row => Done { post "(%a%)" => read("(%??%)"), post r"(%(%\?\?%),@%)" => "(%done%)" }
        pass Later: Row => Done { post "(%half%)" => "(%done%)", post "(%@,@%)" => "(%half%)" }
        pass Wrapped: Row => Done { post "(%all%)" => "(%done%)", post "(%@,@%)" => "all" }
    }
    let row = || Row::check(read("(%(%a%),(%b%)%)")).unwrap();
    let results = [
        Deleted.run(row()),
        Spliced.run(row()),
        Computed.run(row()),
        Later.until_stable().run(row()),
        Wrapped.until_stable().run(row()),
    ];
    assert!(results.iter().all(Result::is_ok), "{results:?}");
}

#[test]
fn a_template_may_make_what_only_rust_code_reads() {
    treeregex! {
        enum Sum { Number = r"(%\d+%)", Add = r"(%(?&Sum)\+(?&Sum)%)" }
        struct Verdict = "(%same|different%)";

        pass Compare: Sum => Verdict {
            post r"(%\d+%)" => "(%int%)",
            post r"(%@a\+@b%)" => if a == b { treeregex::tree!("(%same%)") } else { treeregex::tree!("(%different%)") },
        }
    }
    assert_eq!(Compare.run(Sum::check(read("(%(%1%)+(%2%)%)")).unwrap()).unwrap().text(), "same");
}

#[test]
fn a_language_behind_an_alias_raises_nothing() {
    type Input = Sum;
    type Output = Number;
    treeregex! { pass Strip: Input => Output { post "(%-@x%)" => "$x", post "(%never%)" => "(%nothing%)" } }
    assert_eq!(Strip.run(Sum::check(read("(%-(%1%)%)")).unwrap()).unwrap().text(), "1");
}

#[test]
fn a_string_in_a_block_is_text() {
    treeregex! {
        pass Register { post "(%@x%)" => { "$a0 costs $5" } }
        #[allow(treeregex::unfilled_template)]
        pass Unfilled { post "(%@x%)" => { "$x" } }
    }
    assert_eq!(Register.run(read("(%(%1%)%)")).unwrap().text(), "$a0 costs $5");
    assert_eq!(Unfilled.run(read("(%(%1%)%)")).unwrap().text(), "$x");
}
