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
