//! The default shapes: round trips, errors and depth.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::num::NonZeroU8;
use std::rc::Rc;
use std::sync::Arc;

use fastrand::Rng;
use treeregex::{FromTree, ToTree, Tree, sexp, tree};

use crate::{awkward_text, finite_float, read};

#[derive(Clone, Debug, PartialEq, ToTree, FromTree)]
enum Value {
    Nothing,
    Integers(i64, u8, i128),
    Floats(f64, f32),
    Flag(bool),
    Letter(char),
    Text(String),
    Name(#[tree(symbol)] String),
    Pair { left: Box<Value>, right: Rc<Self> },
    List(Vec<Value>),
    Maybe(Option<Option<Box<Value>>>),
    Either(Result<Box<Value>, Arc<str>>),
    Table(#[tree(symbol)] BTreeMap<String, Value>),
    Record(Box<Record>),
}

#[derive(Clone, Debug, PartialEq, ToTree, FromTree)]
struct Record {
    r#type: (Value, [Value; 2]),
    sets: (BTreeSet<char>, HashSet<String>, HashMap<u8, ()>),
    queue: VecDeque<Box<[NonZeroU8]>>,
    note: Cow<'static, str>,
    unit: Unit,
}

#[derive(Clone, Debug, PartialEq, ToTree, FromTree)]
struct Unit;

fn random_char(random: &mut Rng) -> char {
    awkward_text(random).chars().next().unwrap_or_else(|| random.char(..))
}

fn random_value(random: &mut Rng, depth: usize) -> Value {
    let inner = |random: &mut Rng| random_value(random, depth - 1);
    match random.u8(..if depth == 0 { 7 } else { 13 }) {
        0 => Value::Nothing,
        1 => Value::Integers(random.i64(..), random.u8(..), random.i128(..)),
        2 => Value::Floats(finite_float(random), [random.f32(), f32::INFINITY, f32::MIN, -0.0][random.usize(..4)]),
        3 => Value::Flag(random.bool()),
        4 => Value::Letter(random_char(random)),
        5 => Value::Text(awkward_text(random)),
        6 => Value::Name(awkward_text(random)),
        7 => Value::Pair { left: inner(random).into(), right: inner(random).into() },
        8 => Value::List((0..random.u8(..4)).map(|_| inner(random)).collect()),
        9 => Value::Maybe(random.bool().then(|| random.bool().then(|| inner(random).into()))),
        10 => Value::Either(if random.bool() { Ok(inner(random).into()) } else { Err(awkward_text(random).into()) }),
        11 => Value::Table((0..random.u8(..4)).map(|_| (awkward_text(random), inner(random))).collect()),
        _ => Value::Record(Box::new(Record {
            r#type: (inner(random), [inner(random), inner(random)]),
            sets: ([random_char(random), 'x'].into(), [awkward_text(random)].into(), [(random.u8(..), ())].into()),
            queue: [[].into(), [NonZeroU8::MAX].into()].into(),
            note: awkward_text(random).into(),
            unit: Unit,
        })),
    }
}

#[test]
fn a_value_comes_back_equal_and_has_the_tree_of_the_reader() {
    for seed in 0..2000 {
        let value = random_value(&mut Rng::with_seed(seed), 3);
        let tree = value.to_tree();
        assert_eq!(tree, read(&tree.text()), "seed {seed}");
        assert!(Value::is_match(&tree), "seed {seed}: {:?}", Value::check(&tree));
        assert_eq!(Value::from_tree(&tree).as_ref(), Ok(&value), "seed {seed}");
        assert_eq!(Value::from_tree(&Tree::read(tree.to_string()).unwrap()).as_ref(), Ok(&value), "seed {seed}");
        assert_eq!(Value::from_tree(&read(&sexp::print(&tree, 20))), Ok(value), "seed {seed}");
    }
}

#[test]
fn each_standard_type_has_its_spelling() {
    let table = [("a b".into(), Value::Name("1".into())), ("c".into(), Value::Maybe(Some(None)))];
    for (value, spelling) in [
        (Value::Nothing, "(Nothing)"),
        (Value::Integers(-1, 2, 3), "(Integers -1 2 3)"),
        (Value::Floats(1.0, f32::NEG_INFINITY), "(Floats 1.0 -inf.0)"),
        (Value::List(vec![Value::Flag(true), Value::Letter(' ')]), r"(List ((Flag #t) (Letter #\space)))"),
        (Value::Either(Err("\"%)".into())), r#"(Either (Err "\"%)"))"#),
        (Value::Table(table.into()), "(Table ((|a b| (Name |1|)) (c (Maybe (Some (None))))))"),
    ] {
        assert_eq!(value.to_tree().text(), spelling);
    }
    let not_a_number = Value::from_tree(&Value::Floats(f64::NAN, 0.0).to_tree());
    assert!(matches!(not_a_number, Ok(Value::Floats(float, _)) if float.is_nan()));
}

#[test]
fn layout_and_square_brackets_make_no_difference() {
    let tree = read("; a list\n[List ( #;(Flag #t) [Maybe #|none|# [None ]] ; end\n)] ");
    assert_eq!(Value::from_tree(&tree), Ok(Value::List(vec![Value::Maybe(None)])));
    assert!(Value::is_match(&tree));
}

#[test]
fn a_list_is_read_from_the_forms_of_a_file() {
    use treeregex::convert::{FromTree, ToTree};

    let file = |source: &str| Vec::<Value>::from_tree(&sexp::read_all(source).unwrap());
    assert_eq!(file(""), Ok(vec![]));
    assert_eq!(file("\u{feff}; a\r\n(Nothing) #;x [Flag #t]\r\n"), Ok(vec![Value::Nothing, Value::Flag(true)]));
    assert_eq!(file("(Nothing)\nx").unwrap_err().to_string(), "2:1: expected `Value`, found `x`");

    let deep = format!("{}(Nothing){}", "(List (".repeat(100), "))".repeat(100));
    assert_eq!(file(&deep.repeat(2)).unwrap().to_tree().text(), format!("({deep} {deep})"));
    assert!(Value::from_tree(&tree!("(%((%List%) (%%))%)")).is_err());
}

#[test]
fn a_number_with_a_plus_is_read_and_is_in_the_language() {
    for (signed, plain) in [("(Integers +1 +2 +3)", "(Integers 1 2 3)"), ("(Floats +1.5 +.5)", "(Floats 1.5 0.5)")] {
        assert_eq!(Value::from_tree(&read(signed)).unwrap().to_tree().text(), plain);
        assert!(Value::is_match(&read(signed)));
    }
}

#[test]
fn an_error_names_the_subtree_at_fault() {
    for (inner, subtree, message) in [
        ("(Nope 1)", "(Nope 1)", "expected `Value`, found `(Nope 1)`"),
        ("Nothing", "Nothing", "expected `(Nothing)`, found `Nothing`"),
        ("(nothing)", "(nothing)", "expected `(Nothing)`, found `(nothing)`"),
        ("(Name)", "(Name)", "expected `(Name symbol)`, found `(Name)`"),
        (
            r#"(Text "\q")"#,
            r#""\q""#,
            r#"expected a string, found `"\q"`: its escapes must be those of R7RS, such as `\n` and `\x41;`"#,
        ),
        ("(Pair (Nothing))", "(Pair (Nothing))", "expected `(Pair Value Self)`, found `(Pair (Nothing))`"),
        ("(Integers 1 256 1)", "256", "expected `u8`, found `256`: number too large to fit in target type"),
        ("(Integers (1) 2 3)", "(1)", "expected `i64`, found `(1)`"),
        ("(Floats 1 1e99)", "1e99", "expected `f32`, found `1e99`: it is out of range"),
        ("(Flag true)", "true", "expected `#t` or `#f`, found `true`"),
        (r"(Letter #\ab)", r"#\ab", r"expected a character such as `#\a`, found `#\ab`"),
        ("(Text x)", "x", "expected a string, found `x`"),
        (r#"(Name "x")"#, r#""x""#, r#"expected a symbol, found `"x"`"#),
        ("(List #(1))", "#(1)", "expected a list, found `#(1)`"),
        ("(Maybe (Some))", "(Some)", "expected `(Some …)` or `(None)`, found `(Some)`"),
        ("(Table ((z)))", "(z)", "expected a list of 2, found `(z)`"),
        ("(Table ((z (Nothing)) (z (Nothing))))", "z", "expected a key that is not yet in the map, found `z`"),
    ] {
        let error = Value::from_tree(&read(&format!("(List ((Nothing)\n{inner}))"))).unwrap_err();
        assert_eq!(error.node().text(), subtree);
        assert_eq!(error.to_string(), format!("2:{}: {message}", inner.rfind(subtree).unwrap() + 1));
    }
}

trait Phase {
    type Note;
}

#[derive(Debug, PartialEq)]
struct Checked;

impl Phase for Checked {
    type Note = u8;
}

#[derive(Debug, PartialEq, ToTree, FromTree)]
enum Rose<T, const N: usize = 1>
where
    T: Clone,
{
    Leaf([T; N]),
    Node(Vec<Rose<T, N>>),
}

#[derive(ToTree, FromTree)]
struct Noted<P: Phase, U>(P::Note, PhantomData<P>, #[tree(skip)] U);

#[derive(ToTree)]
struct Borrowed<'a, T: ?Sized>(&'a str, &'a [u8], #[tree(skip)] PhantomData<&'a T>);

#[derive(Debug, PartialEq, ToTree, FromTree)]
enum Never {}

#[test]
fn generic_types_need_bounds_only_for_what_they_convert() {
    fn round_trip<T: ToTree + FromTree>(value: &T) -> T {
        T::from_tree(&value.to_tree()).unwrap()
    }

    let rose = Rose::Node(vec![Rose::Leaf([Unit, Unit]), Rose::Node(vec![])]);
    assert_eq!(rose.to_tree().text(), "(Node ((Leaf ((Unit) (Unit))) (Node ())))");
    assert_eq!(round_trip(&rose), rose);

    let noted = round_trip(&Noted::<Checked, _>(7, PhantomData, std::time::Duration::MAX));
    assert_eq!((noted.0, noted.2), (7, std::time::Duration::ZERO));
    assert_eq!(Borrowed::<str>("a", &[1], PhantomData).to_tree().text(), r#"(Borrowed "a" (1))"#);
    assert_eq!(round_trip(&None::<Never>), None);
    assert_eq!(Never::from_tree(&read("x")).unwrap_err().expected(), "`Never`, which has no values");
}

/// It recurses through a box, a list, an option, a tuple and a map, and is dropped without recursion.
#[derive(ToTree, FromTree)]
enum Deep {
    End(u8),
    Boxed(Box<Deep>),
    Listed(Vec<(u8, Option<Deep>)>),
    Mapped(BTreeMap<u8, Deep>),
    Both(Box<Deep>, Box<Deep>),
}

fn drop_deep(deep: Deep) {
    let mut pending = vec![deep];
    while let Some(deep) = pending.pop() {
        match deep {
            Deep::End(_) => {}
            Deep::Boxed(inner) => pending.push(*inner),
            Deep::Listed(list) => pending.extend(list.into_iter().filter_map(|(_, inner)| inner)),
            Deep::Mapped(map) => pending.extend(map.into_values()),
            Deep::Both(left, right) => pending.extend([*left, *right]),
        }
    }
}

fn deep_source(rounds: usize, end: &str) -> String {
    let open = "(Boxed (Listed ((1 (None)) (2 (Some (Mapped ((3 (Both (End 4) ";
    format!("{}(End {end}){}", open.repeat(rounds), ")))))))))".repeat(rounds))
}

#[test]
fn depth_needs_no_stack_in_either_direction() {
    let wide = format!("(Listed ({}))", vec![format!("(0 (Some {}))", deep_source(20, "5")); 100].join(" "));
    let tree = read(&format!("(Both {} {wide})", deep_source(5_000, "0")));
    let deep = Deep::from_tree(&tree).unwrap();
    let written = deep.to_tree();
    drop_deep(deep);
    assert!(written == tree);
}

#[test]
fn an_error_beside_a_deep_value_needs_no_stack_either() {
    let good = deep_source(5_000, "0");
    let bad = deep_source(5_000, "256");
    for (source, fault) in [
        (format!("(Both {good} {bad})"), "256"),
        (format!("(Both {bad} {good})"), "256"),
        (format!("(Mapped ((9 {good}) (9 {good})))"), "9"),
    ] {
        assert_eq!(Deep::from_tree(&read(&source)).err().unwrap().node().text(), fault);
    }
}

#[test]
fn what_would_never_end_is_refused() {
    #[derive(Debug, FromTree)]
    #[tree(code "%_0", no_language)]
    struct Ping(#[expect(dead_code)] Box<Pong>);

    #[derive(Debug, FromTree)]
    #[tree(code "%_0", no_language)]
    struct Pong(#[expect(dead_code)] Box<Ping>);

    assert!(Ping::from_tree(&read("x")).unwrap_err().message().ends_with("which would never end"));

    let huge = (0..60).fold(read("(End 0)"), |half, _| tree!("(%((%Both%) $half $half)%)"));
    assert_eq!(Deep::from_tree(&huge).err().unwrap().expected(), "a smaller tree");
}
