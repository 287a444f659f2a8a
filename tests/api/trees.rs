//! Reading, writing, building, walking and comparing.

use std::hash::{BuildHasher, RandomState};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use treeregex::{BuildError, Builder, Event, Fragment, Kind, ReadErrorKind, Tree, replace_all, tree};

use crate::read;

#[derive(Clone, Debug)]
enum Model {
    Text(String),
    Tree(Kind<'static>, Vec<Model>),
}

impl Model {
    fn build(&self, builder: &mut Builder, plain: &mut String) {
        match self {
            Model::Text(text) => {
                builder.text(text);
                plain.push_str(text);
            }
            Model::Tree(kind, items) => {
                builder.open(*kind);
                items.iter().for_each(|item| item.build(builder, plain));
                builder.close();
            }
        }
    }
}

/// Trees whose text is full of what could be taken for a marker.
fn models() -> impl Strategy<Value = Model> {
    let kinds = || prop::sample::select(vec![Kind::default(), Kind::default(), "a".into(), Kind::verbatim("s_1")]);
    let pieces = prop::sample::select(vec!["(", ")", "%", "\\", r"\k{a}", "k{", "é", "\n", " ", "\u{feff}", "$"]);
    let text = prop::collection::vec(pieces, 0..5).prop_map(|pieces| Model::Text(pieces.concat()));
    let tree =
        move |item| (kinds(), prop::collection::vec(item, 0..4)).prop_map(|(kind, items)| Model::Tree(kind, items));
    tree(text.prop_recursive(4, 24, 4, tree).boxed())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_is_written_reads_back_equal(model in models()) {
        let (mut builder, mut plain) = (Builder::new(), String::new());
        model.build(&mut builder, &mut plain);
        let built = builder.finish().unwrap();
        let rebuilt = replace_all!(&built, "(%%)" => "$0").unwrap();
        let hasher = RandomState::new();
        for other in [read(&built.to_string()), rebuilt.compact().unwrap(), rebuilt] {
            prop_assert_eq!(&other, &built);
            prop_assert_eq!(other.to_string(), built.to_string());
            prop_assert_eq!(other.text(), &*plain);
            prop_assert_eq!(hasher.hash_one(&other), hasher.hash_one(&built));
        }
        let items = built.contents().to_fragment();
        prop_assert_eq!(items.to_string().parse::<Fragment>().unwrap(), items);
    }

    #[test]
    fn any_text_is_read_or_refused_at_a_marker(text in r"(\(%|%\)|[()%\\ké{}!\n]){0,12}") {
        match text.parse::<Fragment>() {
            Ok(items) => prop_assert_eq!(items.to_string().parse::<Fragment>().unwrap(), items),
            Err(error) => prop_assert!(["(%", "%)"].iter().any(|marker| text[error.offset()..].starts_with(marker))),
        }
    }
}

#[test]
fn errors_have_a_line_and_a_column() {
    let cases = [
        ("(%a\r\n é(%b(%c%)", ReadErrorKind::Unclosed, 2, 3),
        ("\u{feff}(%a%)%)", ReadErrorKind::Unopened, 1, 6),
        ("(%a%)\r\r x", ReadErrorKind::Outside, 3, 2),
        ("x(%a%)", ReadErrorKind::Outside, 1, 1),
        ("(%a%) (%b%)", ReadErrorKind::Outside, 1, 7),
        ("\n ", ReadErrorKind::NoTree, 2, 2),
        ("", ReadErrorKind::NoTree, 1, 1),
    ];
    for (text, kind, line, column) in cases {
        let error = text.parse::<Tree>().unwrap_err();
        assert_eq!((error.kind(), error.line(), error.column()), (kind, line, column), "{text:?}");
    }
}

#[test]
fn kinds_marks_and_nesting_count_for_equality() {
    let trees =
        ["(%ab%)", r"(%\k{a}ab%)", r"(%\k{a!}ab%)", r"(%\k{b}ab%)", "(%a(%b%)%)", "(%(%a%)b%)", "(%a(%%)b%)"].map(read);
    for (index, tree) in trees.iter().enumerate() {
        assert_eq!(trees.iter().position(|other| other == tree), Some(index));
    }
    assert_eq!(read("\u{feff} (%ab%)\r\n"), trees[0]);
}

#[test]
fn walks_agree_however_the_tree_is_stored() {
    let inner = read("(%b(%c%)%)");
    for tree in [read("(%a(%b(%c%)%)(%d%)e%)"), tree!("(%a$inner(%d%)e%)")] {
        assert!(tree.descendants().map(|node| node.text()).eq(["abcde", "bc", "c", "d"]));
        assert!(tree.post_order().map(|node| node.text()).eq(["c", "bc", "d", "abcde"]));
        assert!(tree.children().map(|node| node.text()).eq(["bc", "d"]));

        let mut trees = tree.descendants();
        trees.nth(1);
        trees.skip_subtree();
        assert!(trees.map(|node| node.text()).eq(["d"]));

        let mut walk = tree.walk();
        walk.find(|event| *event == Event::Text("b"));
        walk.skip_subtree();
        assert_eq!((walk.depth(), walk.next()), (2, Some(Event::Leave(inner.node()))));
    }
}

#[test]
fn the_builder_reports_its_first_mistake() {
    let error = |calls: fn(&mut Builder) -> &mut Builder| {
        let mut builder = Builder::new();
        calls(&mut builder);
        builder.finish().unwrap_err()
    };
    assert_eq!(error(|builder| builder.open(None)), BuildError::Unclosed);
    assert_eq!(error(|builder| builder.close().open("?")), BuildError::Unopened);
    assert_eq!(error(|builder| builder), BuildError::NotOneTree);
    assert_eq!(error(|builder| builder.open(None).close().text("a")), BuildError::NotOneTree);
    assert_eq!(error(|builder| builder.open("a-b").close()), BuildError::InvalidKind("a-b".into()));
    let from_inside = error(|builder| {
        let mark = builder.open(None).text("a").mark();
        builder.text("b").close().wrap(mark, None)
    });
    assert_eq!(from_inside, BuildError::MisplacedMark);
}

#[test]
fn places_survive_rewriting_and_copying() {
    let tree = read("(%é\n (%f(%1%)%)\n(%2%)%)");
    let rewritten = replace_all!(&tree, "(%1%)" => "(%(%one%)%)").unwrap();
    for tree in [rewritten.compact().unwrap(), rewritten] {
        assert!(
            tree.descendants().map(|node| node.place().unwrap().to_string()).eq(["1:1", "2:2", "2:5", "2:5", "3:1"])
        );
    }
    assert_eq!(tree!("(%a%)").place(), None);
}

#[test]
fn trees_cross_threads() {
    let tree = read("(%a(%b%)%)");
    let child = tree.child(0).unwrap().to_tree();
    std::thread::scope(|scope| assert!(scope.spawn(|| tree.child(0).unwrap() == child).join().unwrap()));
    assert_eq!(std::thread::spawn(move || child.text().into_owned()).join().unwrap(), "b");
}
