//! The shapes that attributes give.

use std::net::Ipv4Addr;

use fastrand::Rng;
use treeregex::convert::{FromTree, FromTreeError, ToTree};
use treeregex::{Node, Tree, Typed, sexp, tree, treeregex};

use crate::{awkward_text, finite_float, read};

#[derive(Debug, PartialEq, ToTree, FromTree)]
#[tree(rename_all = "kebab-case")]
enum Scheme {
    #[tree(code "%_0")]
    Integer(i64),
    #[tree(code "%_0")]
    Text(String),
    #[tree(code "%_0")]
    Variable(#[tree(symbol)] String),
    #[tree(code "()")]
    Null,
    #[tree(code "'%_0")]
    Quote(Tree),
    #[tree(code "#(%*_0)")]
    Vector(Vec<Scheme>),
    #[tree(code "(if %test %then %*otherwise)")]
    If {
        test: Box<Scheme>,
        otherwise: Option<Box<Scheme>>,
        then: Box<Scheme>,
    },
    #[tree(code "(let (%*bindings) %body)")]
    Let {
        bindings: Vec<Binding>,
        body: Box<Scheme>,
    },
    Lambda(#[tree(symbol)] Vec<String>, Box<Scheme>),
    CallCc(Box<Scheme>),
    #[tree(rename = "%")]
    Remainder(Box<Scheme>, Box<Scheme>),
    #[tree(code "(%callee %*arguments)")]
    Call {
        callee: Box<Scheme>,
        arguments: Vec<Scheme>,
    },
}

#[derive(Debug, PartialEq, ToTree, FromTree)]
#[tree(code "[%name %value]")]
struct Binding {
    #[tree(symbol)]
    name: String,
    value: Scheme,
}

fn variable(name: &str) -> Box<Scheme> {
    Scheme::Variable(name.into()).into()
}

#[test]
fn code_gives_the_shapes_of_a_real_language() {
    let source = r#"(let ([f (lambda (x |1|) (if x (% 1 -2)))] [g '(a . "b")]) (call-cc (f #() #("s" ()) (g))))"#;
    assert_eq!(Scheme::from_tree(&read(source)).unwrap().to_tree(), read(source));
    assert!(Scheme::is_match(&read(source)));
    assert_eq!(
        Scheme::from_tree(&read("(if a b c)")),
        Ok(Scheme::If { test: variable("a"), then: variable("b"), otherwise: Some(variable("c")) })
    );
}

#[test]
fn the_first_variant_that_holds_the_whole_tree_is_taken() {
    // `(b)` would do for a list of bindings, if nobody looked inside it.
    let call = Scheme::from_tree(&read("(let (b) c)"));
    assert!(matches!(call, Ok(Scheme::Call { callee, .. }) if callee == variable("let")));
    let error = Scheme::from_tree(&read("(if a\n (f #t) c)")).unwrap_err();
    assert_eq!(error.to_string(), "2:5: expected `Scheme`, found `#t`");
}

#[test]
fn choosing_among_overlapping_shapes_stays_linear() {
    const DEPTH: usize = 15_000;
    let nested = |end: &str| read(&format!("{}{end}{}", "(if a ".repeat(DEPTH), ")".repeat(DEPTH)));
    let mut scheme = Scheme::from_tree(&nested("1")).unwrap();
    for _ in 0..DEPTH {
        let Scheme::If { then, .. } = scheme else { panic!("an `if` was read as another variant") };
        scheme = *then;
    }
    assert_eq!(scheme, Scheme::Integer(1));
    assert_eq!(Scheme::from_tree(&nested("#t")).err().unwrap().node().text(), "#t");
}

#[derive(Debug, PartialEq, ToTree, FromTree)]
enum Infix {
    #[tree(r"(%\k{number}$0%)")]
    Number(f64),
    #[tree("(%v$0.$1%)")]
    Version(u8, Box<i32>),
    #[tree(r"(%\k{string!}'$0'%)")]
    Text(Box<str>),
    #[tree("(%$0:$1%)")]
    Marked(bool, char),
    #[tree("(%$left+$right%)")]
    Add { left: Box<Infix>, right: Box<Infix> },
    #[tree(r"(%(%\k{name}$name%)(${arguments|, })$block%)")]
    Call { name: String, arguments: Vec<Infix>, block: Option<Box<Infix>> },
}

fn random_infix(random: &mut Rng, depth: usize) -> Infix {
    let inner = |random: &mut Rng| random_infix(random, depth - 1);
    match random.u8(..if depth == 0 { 4 } else { 7 }) {
        0 => Infix::Number(finite_float(random)),
        1 => Infix::Version(random.u8(..), random.i32(..).into()),
        2 => Infix::Text(awkward_text(random).into()),
        3 => Infix::Marked(random.bool(), random.char(..'\u{80}')),
        4 => Infix::Add { left: inner(random).into(), right: inner(random).into() },
        _ => Infix::Call {
            name: awkward_text(random),
            arguments: (0..random.u8(..3)).map(|_| inner(random)).collect(),
            block: random.bool().then(|| inner(random).into()),
        },
    }
}

#[test]
fn a_tree_template_gives_the_tree_that_it_would_in_the_macro() {
    let call =
        Infix::Call { name: "f".into(), arguments: vec![Infix::Number(1.5), Infix::Text("%)".into())], block: None };
    assert_eq!(call.to_tree(), tree!(r"(%(%\k{name}f%)((%\k{number}1.5%), (%\k{string!}'\%)'%))%)"));
    for seed in 0..500 {
        let infix = random_infix(&mut Rng::with_seed(seed), 3);
        assert!(Infix::is_match(&infix.to_tree()), "seed {seed}");
        assert_eq!(Infix::from_tree(&infix.to_tree()), Ok(infix), "seed {seed}");
    }
    let error = Infix::from_tree(&Tree::read("(%(%v1.1%)+(%v256.1%)%)").unwrap()).unwrap_err();
    assert_eq!(error.to_string(), "1:12: expected `u8`, found `v256.1`: number too large to fit in target type");
}

#[derive(Debug, PartialEq)]
struct Register(u8);

impl ToTree for Register {
    fn to_tree(&self) -> Tree {
        sexp::atom(&format!("r{}", self.0))
    }
}

impl FromTree for Register {
    fn from_tree<'t>(tree: impl Into<Node<'t>>) -> Result<Self, FromTreeError> {
        let node = tree.into();
        let number = node.text().strip_prefix('r').and_then(|digits| digits.parse().ok());
        number.map(Register).ok_or_else(|| FromTreeError::new(node, "a register"))
    }
}

mod address {
    use super::*;

    pub fn to_tree(address: &Ipv4Addr) -> Tree {
        sexp::atom(&address.to_string())
    }

    pub fn from_tree(node: Node<'_>) -> Result<Ipv4Addr, FromTreeError> {
        node.text().parse().map_err(|cause| FromTreeError::new(node, "an address").because(cause))
    }
}

treeregex! {
    struct Label = r"(%L\d+%)";
    struct RegisterName = r"(%r\d+%)";
}

type Count = u8;
type Counts = Vec<u8>;
type Inner = Box<Instruction>;

#[derive(Debug, PartialEq, ToTree, FromTree)]
enum Instruction {
    Unseen(Register, Count, #[tree(with = address)] Ipv4Addr),
    #[tree(code "(Seen %_0 %*_1)")]
    Seen(#[tree(as = Typed<RegisterName>)] Register, #[tree(as = Vec<u8>)] Counts),
    Jump(Typed<Label>, #[tree(skip)] usize),
    Repeat(Inner),
}

#[test]
fn aliases_and_types_that_are_converted_by_hand_can_be_fields() {
    for source in ["(Repeat (Unseen r1 2 10.0.0.1))", "(Seen r1 2 3)", "(Jump L1)"] {
        assert_eq!(Instruction::from_tree(&read(source)).unwrap().to_tree().text(), source);
        assert!(Instruction::is_match(&read(source)));
    }
    for (source, is_in_language, message) in [
        ("(Unseen x 2 10.0.0.1)", true, "expected a register, found `x`"),
        ("(Unseen r1 2 x)", true, "expected an address, found `x`: invalid IPv4 address syntax"),
        ("(Seen x)", false, "expected a register, found `x`"),
        ("(Jump x)", false, "expected `Label`, found `x`"),
        ("(Repeat x)", false, "expected `Instruction`, found `x`"),
    ] {
        assert_eq!(Instruction::from_tree(&read(source)).unwrap_err().message(), message);
        assert_eq!(Instruction::is_match(&read(source)), is_in_language, "{source}");
    }
}
