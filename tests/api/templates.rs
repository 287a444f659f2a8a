//! `tree!`, `replace_all` and run-time templates.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::{Arc, LazyLock, Mutex, RwLock};

use treeregex::{Fragment, PassErrorKind, Pattern, Template, Tree, replace_all, tree, treeregex};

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

#[test]
#[allow(clippy::readonly_write_lock, reason = "the guard is what is tested")]
fn a_standard_pointer_adds_what_it_points_to() {
    macro_rules! assert_adds_the_tree {
        ($template:literal, $name:ident = $($pointer:expr),*) => {$({
            let $name = $pointer;
            assert_eq!(tree!($template).to_string(), "(%(%1%)%)", stringify!($pointer));
        })*};
    }
    let one = read("(%1%)");
    let cell = RefCell::new(one.clone());
    let mutex = Mutex::new(one.node());
    let lock = RwLock::new(Number::check(&one).unwrap());
    let fragment = Fragment::from(one.clone());
    assert_adds_the_tree!(
        "(%$value%)",
        value = Cow::Borrowed(&one),
        cell.borrow(),
        cell.borrow_mut(),
        mutex.lock().unwrap(),
        lock.read().unwrap(),
        lock.write().unwrap(),
        Box::pin(one.clone()),
        Cow::Borrowed(&fragment),
        Arc::new(Cow::Borrowed(&one)),
        Rc::new(Box::new(cell.borrow())),
        Some(cell.borrow()),
        vec![Cow::Borrowed(&one)],
        Cow::Borrowed(std::slice::from_ref(&one))
    );
    assert_adds_the_tree!("(%${list|,}%)", list = [cell.borrow()]);
}

#[test]
fn a_pointer_adds_items_in_every_kind_of_template() {
    treeregex! {
        pass Fill<'a>(value: Cow<'a, Tree>) { post "(%a%)" => "$value", post "(%b%)" => code "f(%value)" }
        struct Inside = r"(%(?<items>\_*)%)";
    }
    let one = read("(%1%)");
    let filled = Fill::new(Cow::Borrowed(&one)).run(read("(%(%a%)(%b%)%)")).unwrap();
    assert_eq!((&*filled.text(), Number::find_iter(&filled).count()), ("1f(1)", 2));

    let tree = read("(%(%f(%a%)%)(%b%)%)");
    let context = Both::matches(&tree).unwrap().left;
    let slice = Inside::matches(&tree).unwrap().items;
    let (context, slice, one) = (Cow::Borrowed(&context), Cow::Borrowed(&slice), Cow::Borrowed(&one));
    assert_eq!(tree!("$context$one$slice").to_string(), "(%f(%1%)%)(%f(%a%)%)(%b%)");
}

#[test]
fn another_pointer_adds_items_unless_it_has_display() {
    struct Plain<T>(T);
    struct Named(Tree);

    impl<T> Deref for Plain<T> {
        type Target = T;

        fn deref(&self) -> &T {
            &self.0
        }
    }

    impl Deref for Named {
        type Target = Tree;

        fn deref(&self) -> &Tree {
            &self.0
        }
    }

    impl fmt::Display for Named {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("name")
        }
    }

    let lazy = LazyLock::new(|| read("(%1%)"));
    let nested = &Box::new(Plain(Plain(Number::check(read("(%2%)")).unwrap())));
    let list = [Plain(lazy.node()), Plain(lazy.node())];
    assert_eq!(tree!("$lazy$nested ${list|,}").to_string(), "(%1%)(%2%) (%1%),(%1%)");

    let cell = RefCell::new(Named(read("(%3%)")));
    let borrowed = cell.borrow();
    let named = &*borrowed;
    assert_eq!(tree!("$named $borrowed").to_string(), "name name");
}
