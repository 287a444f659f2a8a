//! Functions that recurse by `match_tree!`, against `match` on a boxed enum.

use std::hint::black_box;

use treeregex::{Builder, Typed, TypedNode, match_tree, tree, treeregex};

use crate::measure::{Target, race, row};

treeregex! {
    enum Expr {
        Number = r"(%\d+%)",
        Add = r"(%(?&Expr)\+(?&Expr)%)",
        Multiply = r"(%(?&Expr)\*(?&Expr)%)",
        Negate = r"(%-(?&Expr)%)",
    }
    enum Core: Expr { -Negate }
}

enum Boxed {
    Number(u64),
    Add(Box<Boxed>, Box<Boxed>),
    Multiply(Box<Boxed>, Box<Boxed>),
    Negate(Box<Boxed>),
}

enum BoxedCore {
    Number(u64),
    Add(Box<BoxedCore>, Box<BoxedCore>),
    Multiply(Box<BoxedCore>, Box<BoxedCore>),
}

fn evaluate(expr: TypedNode<'_, Expr>) -> u64 {
    match_tree!(expr: Expr {
        r"(%(?<digits>\d+)%)" => digits.parse().unwrap(),
        r"(%@a\+@b%)" => evaluate(a).wrapping_add(evaluate(b)),
        r"(%@a\*@b%)" => evaluate(a).wrapping_mul(evaluate(b)),
        r"(%-@a%)" => evaluate(a).wrapping_neg(),
    })
}

fn evaluate_boxed(expr: &Boxed) -> u64 {
    match expr {
        Boxed::Number(value) => *value,
        Boxed::Add(a, b) => evaluate_boxed(a).wrapping_add(evaluate_boxed(b)),
        Boxed::Multiply(a, b) => evaluate_boxed(a).wrapping_mul(evaluate_boxed(b)),
        Boxed::Negate(a) => evaluate_boxed(a).wrapping_neg(),
    }
}

fn lower(expr: TypedNode<'_, Expr>) -> Typed<Core> {
    match_tree!(expr: Expr => Core {
        r"(%-@a%)" => tree!(Core: "(%(%18446744073709551615%)*${lower(a)}%)"),
        _ => descend(lower),
    })
}

fn lower_boxed(expr: &Boxed) -> BoxedCore {
    let inner = |expr| Box::new(lower_boxed(expr));
    match expr {
        Boxed::Number(value) => BoxedCore::Number(*value),
        Boxed::Add(a, b) => BoxedCore::Add(inner(a), inner(b)),
        Boxed::Multiply(a, b) => BoxedCore::Multiply(inner(a), inner(b)),
        Boxed::Negate(a) => BoxedCore::Multiply(Box::new(BoxedCore::Number(u64::MAX)), inner(a)),
    }
}

fn evaluate_core(core: &BoxedCore) -> u64 {
    match core {
        BoxedCore::Number(value) => *value,
        BoxedCore::Add(a, b) => evaluate_core(a).wrapping_add(evaluate_core(b)),
        BoxedCore::Multiply(a, b) => evaluate_core(a).wrapping_mul(evaluate_core(b)),
    }
}

fn random(trees: usize, rng: &mut fastrand::Rng) -> Boxed {
    match trees {
        1 => Boxed::Number(rng.u64(..1000)),
        _ if trees == 2 || rng.u8(..10) == 0 => Boxed::Negate(Box::new(random(trees - 1, rng))),
        _ => {
            let left = rng.usize(1..trees - 1);
            let operator = if rng.bool() { Boxed::Add } else { Boxed::Multiply };
            operator(Box::new(random(left, rng)), Box::new(random(trees - 1 - left, rng)))
        }
    }
}

fn chain(depth: usize) -> Boxed {
    (0..depth).fold(Boxed::Number(1), |inner, _| Boxed::Add(Box::new(inner), Box::new(Boxed::Number(1))))
}

fn typed(expr: &Boxed) -> Typed<Expr> {
    fn build(expr: &Boxed, builder: &mut Builder) {
        let (left, text, right) = match expr {
            Boxed::Number(value) => (None, value.to_string(), None),
            Boxed::Add(a, b) => (Some(a), "+".into(), Some(b)),
            Boxed::Multiply(a, b) => (Some(a), "*".into(), Some(b)),
            Boxed::Negate(a) => (None, "-".into(), Some(a)),
        };
        builder.open(None);
        left.inspect(|left| build(left, builder));
        builder.text(&text);
        right.inspect(|right| build(right, builder));
        builder.close();
    }

    let mut builder = Builder::new();
    build(expr, &mut builder);
    Expr::check(builder.finish().unwrap()).unwrap()
}

fn measure() {
    let [shallow, deep] = [2_000, 20_000].map(|depth| typed(&chain(depth)));
    let repeated = |chain: &Typed<Expr>| (0..100).all(|_| evaluate(black_box(chain).typed_node()) > 0);
    let [deep, shallow] = race([&|| repeated(&deep), &|| repeated(&shallow)]);
    row("Typed recursion, 20,000 deep, 100 times", deep, "a tenth of the depth", shallow, Target::AtMost(15.0));

    let boxed = random(1_000_000, &mut fastrand::Rng::with_seed(1));
    let tree = typed(&boxed);
    let [ours, theirs] = race([&|| evaluate(tree.typed_node()), &|| evaluate_boxed(black_box(&boxed))]);
    row("Evaluating 1,000,000 trees by `match_tree!`", ours, "a boxed enum", theirs, Target::AtMost(1.5));

    let lowered: Typed<Expr> = lower(tree.typed_node()).widen();
    assert_eq!(evaluate(lowered.typed_node()), evaluate_core(&lower_boxed(&boxed)));
    let [ours, theirs] =
        race([&|| drop(black_box(lower(tree.typed_node()))), &|| drop(black_box(lower_boxed(&boxed)))]);
    row("Lowering them with `descend`", ours, "a boxed enum", theirs, Target::AtMost(1.5));
}

pub fn run() {
    const STACK: usize = 256 << 20;
    std::thread::Builder::new().stack_size(STACK).spawn(measure).unwrap().join().unwrap();
}
