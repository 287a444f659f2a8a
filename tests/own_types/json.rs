//! `serde_tree`, against the JSON front end and `serde_json`.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use fastrand::Rng;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use treeregex::languages::Language;
use treeregex::serde_tree::{DEPTH_LIMIT, Deserializer, ErrorKind, from_tree, to_tree, to_tree_with_depth_limit};
use treeregex::{Builder, Tree, tree, treeregex};

use crate::{awkward_text, finite_float};

fn parse(json: &str) -> Tree {
    let source = Language::json().parse(json).unwrap();
    assert_eq!(source.syntax_errors().count(), 0, "{json}");
    source.tree().clone()
}

fn random_value(random: &mut Rng, depth: usize) -> Value {
    match random.u8(..if depth == 0 { 6 } else { 10 }) {
        0 => Value::Null,
        1 => random.bool().into(),
        2 => random.i64(..).into(),
        3 => random.u64(..).into(),
        4 => finite_float(random).into(),
        5 => awkward_text(random).into(),
        6 | 7 => (0..random.u8(..4)).map(|_| random_value(random, depth - 1)).collect(),
        _ => (0..random.u8(..4)).map(|_| (awkward_text(random), random_value(random, depth - 1))).collect(),
    }
}

#[test]
fn a_value_comes_back_equal_and_has_the_tree_of_the_front_end() {
    for seed in 0..1000 {
        let value = random_value(&mut Rng::with_seed(seed), 4);
        let tree = to_tree(&value).unwrap();
        assert_eq!(tree, parse(&tree.text()), "seed {seed}");
        assert_eq!(tree.text(), value.to_string().replace("e+", "e"), "seed {seed}");
        assert_eq!(from_tree::<Value>(&tree).unwrap(), value, "seed {seed}");
        assert_eq!(from_tree::<Value>(&Tree::read(tree.to_string()).unwrap()).unwrap(), value, "seed {seed}");
        assert_eq!(from_tree::<Value>(&parse(&format!("{value:#}").replace("e+", "e"))).unwrap(), value, "seed {seed}");
    }
}

#[test]
fn damaged_json_is_refused_as_serde_json_refuses_it() {
    const DAMAGE: [&str; 14] = ["", "\"", "\\", "{", "}", "[", "]", ":", "0", "-", ".", "e", " ", "x"];
    let mut accepted = 0;
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let mut text = json!({ "a": [random.i8(..), 0.5, null], "b": { "c": "d\n" }, "e": true }).to_string();
        let at = random.usize(..text.len());
        text.replace_range(at..at + random.usize(..2), DAMAGE[random.usize(..DAMAGE.len())]);
        // Here a comma with no member beside it is no error.
        if text.replace(' ', "").contains("[,") {
            continue;
        }
        let expected = serde_json::from_str::<Value>(&text).ok();
        accepted += usize::from(expected.is_some());
        assert_eq!(from_tree::<Value>(&tree!("(%$text%)")).ok(), expected, "{text}");
    }
    assert!(accepted > 100);
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Level {
    Low,
    High,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(f32),
    Line(i8, i8),
    Box { width: u16, label: Option<char> },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    Empty,
    Full { size: u8 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Id(u128);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Everything {
    shapes: Vec<Shape>,
    tagged: (Tagged, Tagged),
    extremes: (Id, i128, f32, ()),
    by_number: BTreeMap<i64, bool>,
    by_flag: BTreeMap<bool, String>,
    by_level: BTreeMap<Level, Ipv4Addr>,
    bytes: std::ffi::CString,
}

#[test]
fn every_part_of_the_data_model_is_written_as_serde_json_writes_it() {
    let value = Everything {
        shapes: vec![Shape::Point, Shape::Circle(0.1), Shape::Line(-1, 1), Shape::Box { width: 2, label: Some('"') }],
        tagged: (Tagged::Empty, Tagged::Full { size: 3 }),
        extremes: (Id(u128::MAX), i128::MIN, 7.038531e-26, ()),
        by_number: [(-1, true), (2, false)].into(),
        by_flag: [(true, "%)".into())].into(),
        by_level: [(Level::Low, Ipv4Addr::LOCALHOST), (Level::High, Ipv4Addr::BROADCAST)].into(),
        bytes: c"hi".into(),
    };
    let tree = to_tree(&value).unwrap();
    assert_eq!(tree, parse(&serde_json::to_string(&value).unwrap()));
    assert_eq!(from_tree::<Everything>(&tree).unwrap(), value);
}

treeregex! {
    #[language(json)]
    struct Port { number: u16 } = r#"(%\k{pair}(%"port"%):(%\k{number}(?<number>\d+)%)%)"#;

    #[language(json)]
    pass Migrate {
        post code r#""debug": %_"# => code "",
        post code r#""host": %name"# => code r#""hosts": [%name, "backup"]"#,
        post code r#"[0, %*rest]"# => code "[%*rest]",
        post r"(%\k{null}null%)" => "(%false%)",
    }
}

#[test]
fn the_same_patterns_apply_to_a_value_and_to_a_file() {
    let value = json!([{ "debug": true, "host": "a", "port": 80, "tls": null }, [0, 1, 2], [0], { "debug": 1 }]);
    let migrated = json!([{ "hosts": ["a", "backup"], "port": 80, "tls": false }, [1, 2], [], {}]);
    for tree in [to_tree(&value).unwrap(), parse(&format!("// servers\n{value:#} /* end */"))] {
        assert_eq!(Port::find(&tree).unwrap().1.number, 80);
        assert_eq!(from_tree::<Value>(&Migrate.run(tree).unwrap()).unwrap(), migrated);
    }
}

#[test]
fn a_subtree_is_read_by_itself_and_lends_its_strings() {
    let tree = parse(r#"{"names": ["a", "b"]}"#);
    let names = tree.descendants().find(|node| node.kind() == Some("array")).unwrap();
    assert_eq!(from_tree::<Vec<&str>>(names).unwrap(), ["a", "b"]);
}

#[test]
fn text_in_a_string_or_number_never_becomes_structure() {
    let (text, digits) = (r#"a", "b"#, "1, 2");
    let error = from_tree::<Value>(&tree!(r#"(%[(%\k{string!}"$text"%)]%)"#)).unwrap_err();
    assert_eq!(error.to_string(), r#"at `/0`: expected a JSON string, found `"a", "b"`"#);
    let error = from_tree::<Value>(&tree!(r"(%[(%\k{number}$digits%)]%)")).unwrap_err();
    assert_eq!(error.to_string(), "at `/0`: expected a JSON number, found `1, 2`");
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code)]
struct Server {
    port: u16,
    address: Option<Ipv4Addr>,
    shape: Option<Shape>,
    pair: Option<(u8, u8)>,
}

#[test]
fn an_error_names_the_subtree_at_fault() {
    for (server, subtree, path, message) in [
        (r#"{"port": "80"}"#, r#""80""#, "/0/port", r#"invalid type: string "80", expected u16"#),
        (r#"{"port": [1]}"#, "[1]", "/0/port", "invalid type: sequence, expected u16"),
        (r#"{"port": 1e999}"#, "1e999", "/0/port", "the number is out of range"),
        ("{}", "{}", "/0", "missing field `port`"),
        (r#"{"port": 1, "\u001b": 2}"#, r#""\u001b""#, "/0", r"unknown field `\u{1b}`"),
        (r#"{"port": 1, "address": "x"}"#, r#""x""#, "/0/address", "invalid IPv4 address syntax"),
        (r#"{"port": 1, "shape": "Star"}"#, r#""Star""#, "/0/shape", "unknown variant `Star`"),
        (r#"{"port": 1, "shape": {"Line": [1, 128]}}"#, "128", "/0/shape/Line/1", "invalid value: integer `128`"),
        (r#"{"port": 1, "shape": {}}"#, "{}", "/0/shape", "expected the name of a variant, found `}`"),
        (r#"{"port": 1, "pair": [1, 2, 3]}"#, "3", "/0/pair", "expected no more members after the first 2"),
    ] {
        let source = format!("[\n{server}]");
        let error = from_tree::<Vec<Server>>(&parse(&source)).unwrap_err();
        let column = server.rfind(subtree).unwrap() + 1;
        assert_eq!((&*error.node().unwrap().text(), &*error.path()), (subtree, path));
        assert!(error.to_string().starts_with(&format!("2:{column}: at `{path}`: {message}")), "{error}");
    }
    let error = from_tree::<u8>(&parse("1 2")).unwrap_err();
    assert_eq!(error.to_string(), "1:3: expected nothing after the value, found `2`");
    let error = from_tree::<u8>(&tree!("(%%)")).unwrap_err();
    assert_eq!(error.to_string(), "expected a JSON value, found the end of the tree");
}

#[test]
fn a_value_without_json_is_refused_with_its_path() {
    let value = BTreeMap::from([("a/b", [BTreeMap::new(), BTreeMap::from([((1, 2), 3)])])]);
    let error = to_tree(&value).unwrap_err();
    assert_eq!(error.to_string(), "at `/a~1b/1`: key must be a string");
    assert_eq!(error.node(), None);
}

/// Arrays of this depth, which take no stack to make or drop.
struct Nested(usize);

impl Serialize for Nested {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((self.0 > 1).then(|| Nested(self.0 - 1)))
    }
}

#[test]
fn nesting_past_the_limit_is_an_error() {
    let too_deep = ErrorKind::DepthLimit(DEPTH_LIMIT);
    assert!(from_tree::<Value>(&to_tree(&Nested(DEPTH_LIMIT)).unwrap()).is_ok());
    assert_eq!(*to_tree(&Nested(1_000_000)).unwrap_err().kind(), too_deep);

    let deeper = to_tree_with_depth_limit(&Nested(DEPTH_LIMIT + 1), DEPTH_LIMIT + 1).unwrap();
    let error = from_tree::<Value>(&deeper).unwrap_err();
    assert_eq!(error.to_string(), "at `…/0/0/0/0/0/0/0/0`: the nesting is deeper than the limit of 128");
    assert!(Value::deserialize(&mut Deserializer::new(&deeper).depth_limit(DEPTH_LIMIT + 1)).is_ok());

    let nest = |open: &str, close: &str| {
        let mut builder = Builder::new();
        (0..200_000).for_each(|_| _ = builder.open(None).text(open));
        builder.text("1");
        (0..200_000).for_each(|_| _ = builder.text(close).close());
        builder.finish().unwrap()
    };
    assert_eq!(*from_tree::<Value>(&nest(r#"{"a":"#, "}")).unwrap_err().kind(), too_deep);
    assert_eq!(*from_tree::<IgnoredAny>(&nest("[", "]")).unwrap_err().kind(), too_deep);
    assert_eq!(from_tree::<u8>(&nest("", "")), Ok(1));

    #[derive(Debug, Deserialize)]
    struct Endless(#[expect(dead_code)] Option<Box<Endless>>);
    assert_eq!(*from_tree::<Endless>(&parse("1")).unwrap_err().kind(), too_deep);
}
