//! `tree!`, `replace_all` and run-time templates.

use treeregex::{Fragment, PassErrorKind, Pattern, Template, replace_all, tree, treeregex};

use crate::read;

treeregex! {
    struct Number { value: u32 } = r"(%(?<value>\d+)%)";
    struct Both = "(%(?<left>(*a*))(?<right>(*b*))%)";
}

#[test]
fn interpolated_text_stays_text() {
    let (hostile, shown) = (r"%)(%\k{x}$y\", std::path::Path::new("%)").display());
    let tree = tree!("(%$hostile$shown%)");
    assert_eq!((tree.child_count(), &*tree.text()), (0, r"%)(%\k{x}$y\%)"));
    assert_eq!(read(&tree.to_string()), tree);
    assert_eq!(Number::replace_all(&read("(%a(%1%)%)"), |_| hostile).unwrap().child_count(), 0);
}

#[test]
fn options_and_lists_add_their_members() {
    let (absent, present, list) = (None::<u8>, Some(tree!("(%a%)")), vec![1, 2]);
    assert_eq!(tree!(r"$absent$present $list ${list|, } \$list $").to_string(), "(%a%) 12 1, 2 $list $");
    assert_eq!(tree!(""), Fragment::default());
}

#[test]
fn contexts_fill_each_other() {
    let tree = read("(%(%f(%a%)%)(%(%b%)g%)%)");
    let Both { left, right } = Both::matches(&tree).unwrap();
    assert_eq!(tree!("(%$left$right(%x%)%)").to_string(), "(%(%f(%(%x%)g%)%)%)");
    let template = Template::new(&Pattern::new("(%(*a*)(*b*)%)").unwrap(), "(%$1$2(%x%)%)").unwrap();
    assert_eq!(template.replace_all(&tree).unwrap(), replace_all!(&tree, Both => "(%$left$right(%x%)%)").unwrap());
}

#[test]
fn a_context_knows_which_copy_of_a_shared_tree_is_its_hole() {
    treeregex! { struct Second = r"(?<around>(*,@*))"; }
    let shared = read("(%,(%a%)%)");
    let tree = tree!("(%$shared$shared%)");
    assert_eq!(Second::matches(&tree).unwrap().around.fill(tree!("(%x%)")).text(), "x,a");
}

#[test]
fn a_closure_can_keep_replace_or_fail() {
    let tree = read("(%(%0%)(%4%)%)");
    let divided = Number::replace_all(&tree, |Number { value }| 8u32.checked_div(value).map(|n| tree!("(%$n%)")));
    assert_eq!(divided.unwrap().text(), "02");
    let error = Number::replace_all(&tree, |Number { value }| if value > 0 { Err(value) } else { Ok(()) }).unwrap_err();
    assert_eq!((error.place().unwrap().column(), error.into_kind()), (8, PassErrorKind::Action(4)));
}

#[test]
fn the_root_of_a_tree_is_wrapped_and_a_fragment_is_not() {
    assert_eq!(replace_all!(&read("(%1%)"), Number => "$value,$value").unwrap().to_string(), "(%1,1%)");
    let fragment: Fragment = "a(%1%)(%2%)".parse().unwrap();
    assert_eq!(replace_all!(&fragment, Number => "").unwrap().to_string(), "a");
    assert_eq!(replace_all!(&fragment, r"(%a\_*%)" => "").unwrap(), fragment);
}
