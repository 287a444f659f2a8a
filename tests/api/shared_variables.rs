//! `where let`, and text as a parameter of a query.

use treeregex::{Pass, Tree, tree, treeregex};

use crate::read;

mod library {
    treeregex::treeregex! {
        pub struct Use = r"(%use (?<name>\w+)%)";
        pub query binds(name: &str, value) = r"(%let (?<name>\w+)=@;@%)" && child(0, value);
    }
}

const PROGRAM: &str = "(%let a=(%1%);(%let b=(%2%);(%let a=(%3%);(%(%use a%),(%use b%),(%use c%)%)%)%)%)";

fn uses(mut pass: impl Pass<Input = Tree, Output = Tree, Error = std::convert::Infallible>) -> String {
    pass.run(read(PROGRAM)).unwrap().text().rsplit(';').next().unwrap().into()
}

#[test]
fn every_form_of_rule_shares_in_both_directions() {
    treeregex! {
        struct Use = r"(%use (?<name>\w+)%)";
        query scope(name: &str, value) = ancestor(r"(%let (?<name>\w+)=@;@%)" && child(0, value));

        pass Inline { post r"(%use (?<name>\w+)%)" where let ancestor(r"(%let (?<name>\w+)=@value;@%)") => "$value" }
        pass Named { post Use where let scope(name, value) => value }
        pass Renamed { post Use { name: wanted } where let ancestor(r"(%let (?<n>\w+)=@v;@%)" && { n == wanted }) => "$v" }
        pass Foreign { post library::Use { name } where let scope(name, value) => "$value" }
        pass ForeignQuery { post Use where let ancestor(library::binds(name, value)) => value }
    }
    for result in [uses(Inline), uses(Named), uses(Renamed), uses(Foreign), uses(ForeignQuery)] {
        assert_eq!(result, "3,2,use c");
    }
}

#[test]
fn the_guard_chooses_among_the_solutions() {
    treeregex! {
        pass Outer(refused: &'static str) {
            post r"(%use (?<name>\w+)%)" where let ancestor(r"(%let (?<name>\w+)=@value;@%)")
                if value.text() != *refused => "$value",
        }
    }
    assert_eq!(uses(Outer::new("3")), "1,2,use c");
    assert_eq!(uses(Outer::new("2")), "3,use b,use c");
}

#[test]
fn numbers_lists_and_unbound_variables_come_out() {
    treeregex! {
        pass Describe {
            post whole @ r"(%use \w+%)"
                where let parent(child(index, is(whole)) && collect(all, each, child(each))) && (next(after) || _)
                => format!("{index}/{}{}", all.len(), if after.is_some() { "" } else { "." }),
        }
    }
    assert_eq!(uses(Describe), "0/3,1/3,2/3.");
}

#[test]
fn a_query_sees_the_captures_of_a_rebuilt_tree() {
    treeregex! {
        pass Twice {
            post "(%a%)" => "(%b%)",
            post "(%(?<run>@,@);@last%)" where let next("(%(?<run>@,@)%)") && with(last, previous(before)) => "$before",
        }
    }
    let tree = tree!("(%(%(%x%),(%a%);(%z%)%) (%(%x%),(%b%)%)%)");
    assert_eq!(Twice.run(tree).unwrap().text(), "b x,b");
}

#[test]
fn text_is_given_by_rust_a_string_or_a_variable() {
    treeregex! {
        query Value(name: &str) { value } = descendant(library::binds(name, value)) && with(value, _);
        query Longer(prefix: &str, suffix: &str) { name } =
            descendant(r"(%use (?<name>\w+)%)") && { prefix < name && name < suffix };
        query applied(test(name: &str)) = test("b");
        query Constant { found } = descendant(found && library::binds(str "b", _));
        query Closure = applied(|name: &str| Value(name));
        query Bound { name } = descendant(r"(%use (?<name>\w+)%)") && !Value(name);
    }
    let tree = read(PROGRAM);
    assert!(Value::solutions(&tree, &String::from("b")).map(|found| found.value.text()).eq(["2"]));
    assert!(Longer::solutions(&tree, "a", "c").map(|found| found.name).eq(["b"]));
    assert!(Constant::solutions(&tree).next().unwrap().found.text().starts_with("let b"));
    assert_eq!(Closure::solutions(&tree).count(), 1);
    assert!(Bound::solutions(&tree).map(|found| found.name).eq(["c"]));
}
