//! Generated code in unfriendly places. The conformance crate renames the dependency.

use treeregex::{replace_all, tree, treeregex};

use crate::read;

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadowed {
    struct Option;
    struct Some;
    struct None;
    struct Result;
    struct Ok;
    struct Err;
    struct Vec;
    struct Node;
    struct Tree;
    struct bool;
    struct str;
    struct usize;
    trait Into {}
    trait Iterator {}
    trait FnMut {}
    mod std {}
    mod core {}
    mod treeregex {}
    const node: () = ();
    const cache: () = ();
    macro_rules! matches {
        () => {};
    }

    ::treeregex::treeregex! {
        pub struct List { first: u8 } = r"(%(?<first>\d)(?:,@rest)*(?<end>;)?%)";
        pub enum Any { A = r"(%\k{a}@x@x%)", B = "(*b*)", C = "(%(?&Any)%)", D(_) = r"(%((\_*))%)" }
        pub pass Join(count: u8): Any => Any {
            pre r"(%0%)" => skip,
            post List { first, rest, .. } if first > 0 => {
                *count += 1;
                ::treeregex::tree!("(%$first:${rest|;}%)")
            }
        }

        #[expected("a word")]
        pub struct Word = r"(%(?<word>\w+)%)";
        pub struct Pair = r"(%(?&Word)=(?&Word)%)";
        query spelled(word: &str) = r"(%(?<word>\w+)%)";
        #[first_match]
        pub pass Mirror: Pair => _ {
            post whole @ Word in Word where let spelled("a") && next(other) => blame whole { other }
        }
    }

    pub fn pair(word: &::std::primitive::str) -> ::treeregex::Typed<Pair> {
        let name = ::treeregex::tree!(Word: "(%$word%)");
        ::treeregex::try_tree!(Pair: "(%$name=(%${word.len()}%)%)").unwrap()
    }

    pub fn swap(tree: &::treeregex::Tree) -> ::treeregex::Tree {
        ::treeregex::replace_all!(tree, "(%@a,@b%)" => "(%$b,$a%)").unwrap()
    }
}

#[test]
fn the_prelude_may_be_shadowed() {
    let tree = shadowed::Any::check(read("(%1,(%a%),(%b%)%)")).unwrap();
    assert_eq!(shadowed::Join::new(0).run(tree).unwrap().text(), "1:a;b");
    assert_eq!(shadowed::pair("ab").text(), "ab=2");
    assert_eq!(shadowed::swap(&read("(%(%a%),(%b%)%)")).text(), "b,a");
    let pair = shadowed::Pair::check(read("(%(%a%)=(%b%)%)")).unwrap();
    assert_eq!(shadowed::Mirror.run(pair).unwrap().text(), "b=b");
}

#[test]
fn items_in_a_function_see_each_other() {
    treeregex! { struct Digit { value: u8 } = r"(%(?<value>\d)%)"; }
    treeregex! { struct Pair { left: Digit } = r"(%@left,(?&Digit)%)"; }
    assert_eq!(Pair::matches(&read("(%(%1%),(%2%)%)")).unwrap().left.value, 1);
}

#[test]
fn the_macros_work_inside_macro_rules() {
    macro_rules! declare {
        ($vis:vis $name:ident, $field:ident: $type:ty, $pattern:literal => $template:literal, $pass:ident) => {
            treeregex! {
                $vis struct $name { $field: $type } = $pattern;
                pass $pass { post $name => $template }
            }
        };
    }
    macro_rules! build {
        ($template:expr) => {{
            let value = "inner";
            (value, tree!($template))
        }};
    }
    declare!(pub Digits, digits: Vec<u8>, r"(%(?<digits>\d)+%)" => "(%${digits|+}%)", Spread);
    assert_eq!(Digits::matches(&read("(%12%)")).unwrap().digits, [1, 2]);
    assert_eq!(Spread.run(read("(%12%)")).unwrap().text(), "1+2");
    let value = "outer";
    assert_eq!(build!("(%$value%)"), ("inner", read("(%outer%)")));
    assert_eq!(build!("(%${value.trim()}%)").1, read("(%outer%)"));
}

#[test]
fn keywords_can_name_captures() {
    treeregex! { struct Keywords { r#type: u8, fn: char } = r"(%(?<type>\d)(?<fn>.)@else@self@gen%)"; }
    let tree = read("(%1f(%e%)(%s%)(%g%)%)");
    let Keywords { r#type, r#fn, r#else, self_, r#gen } = Keywords::matches(&tree).unwrap();
    assert_eq!(tree!("(%$gen$self$else$fn$type%)").text(), "gsef1");
    assert_eq!(replace_all!(&tree, r"(%..@if@self@crate%)" => "(%$crate$self$if%)").unwrap().text(), "gse");
}

#[test]
fn captures_may_have_the_names_that_generated_code_would_like() {
    treeregex! { pass Swap(run: u8, tree: u8) { post "(%@node@cache@draft%)" => "(%$draft$cache$node$run$tree%)" } }
    assert_eq!(Swap::new(1, 2).run(read("(%(%a%)(%b%)(%c%)%)")).unwrap().text(), "cba12");
}
