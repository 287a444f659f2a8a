//! `match_tree!`, `descend`, and functions as passes.

use std::num::ParseIntError;

use treeregex::{Node, Runner, Tree, Typed, TypedNode, from_fn, match_tree, tree, treeregex, try_from_fn};

use self::language::{Core, Expr, Name};
use crate::read;

mod language {
    treeregex::treeregex! {
        pub struct Name = r"(%[a-z]+%)";
        pub enum Expr {
            Number { value: u8 } = r"(%(?<value>\d+)%)",
            Variable = r"(?&Name)",
            Add = r"(%(?<lhs>(?&Expr))\+(?<rhs>(?&Expr))%)",
            Let = r"(%let(?&Name)=(?&Expr);(?&Expr)%)",
            Call = r"(%(?&Name)\[(?:(?&Expr),)*\]%)",
            Group = r"(%<(?&Expr)>%)",
        }
        pub enum Core: Expr { -Group }
    }
}

fn expr(serialized: &str) -> Typed<Expr<'static>> {
    Expr::check(read(serialized)).unwrap()
}

#[test]
fn the_first_arm_that_holds_wins() {
    treeregex! { struct Pair = r"(%@first,@second%)"; }
    let describe = |serialized: &str| {
        match_tree!(&read(serialized) {
            r"(%(?<a>\d+)/(?<b>\d+)%)" { a: u8, b: u8 } if b > 0 => (a / b).to_string(),
            r"(%(?<a>\d+)/.*%)" => format!("{a} over something"),
            r"(%yes%)" | r"(%y%)" => "agreed".into(),
            whole @ Pair { first, .. } if first.text() == "1" => whole.text().into(),
            Pair => "a pair".into(),
            Expr::Number { value: 7 } => "seven".into(),
            r"(%-(?&Name)%)" => "a negated name".into(),
            other => format!("{} children", other.child_count()),
        })
    };
    assert_eq!(describe("(%12/4%)"), "3");
    assert_eq!(describe("(%12/0%)"), "12 over something");
    assert_eq!(describe("(%300/3%)"), "300 over something");
    assert_eq!(describe("(%y%)"), "agreed");
    assert_eq!(describe("(%(%1%),(%2%)%)"), "1,2");
    assert_eq!(describe("(%(%2%),(%2%)%)"), "a pair");
    assert_eq!(describe("(%7%)"), "seven");
    assert_eq!(describe("(%-(%x%)%)"), "a negated name");
    assert_eq!(describe("(%-(%1%)%)"), "1 children");
}

#[test]
fn an_arm_is_ordinary_rust() {
    struct Counter(usize);

    impl Counter {
        fn first<T: std::str::FromStr>(&mut self, tree: &Tree) -> Result<Option<T>, ParseIntError> {
            for child in tree.children() {
                match_tree!(child {
                    r"(%skip%)" => continue,
                    r"(%stop%)" => break,
                    r"(%\+(?<step>.*)%)" => self.0 += step.parse::<usize>()?,
                    r"(%(?<value>.+)%)" { value: T } => return Ok(Some(value)),
                    _ => {}
                });
            }
            Ok(None)
        }
    }

    async fn length(node: Node<'_>) -> usize {
        match_tree!(node { r"(%.*?(?<tail>b*)%)" => std::future::ready(tail.len()).await, _ => 0 })
    }

    let mut counter = Counter(0);
    assert_eq!(counter.first::<f32>(&read("(%(%skip%)(%+2%)(%x%)(%0.5%)%)")), Ok(Some(0.5)));
    assert_eq!(counter.first::<u8>(&read("(%(%stop%)(%1%)%)")), Ok(None));
    assert!(counter.first::<u8>(&read("(%(%+x%)%)")).is_err());
    assert_eq!(counter.0, 2);

    let tree = read("(%abb%)");
    let mut future: std::pin::Pin<Box<dyn Future<Output = usize> + Send>> = Box::pin(length(tree.node()));
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    assert_eq!(future.as_mut().poll(&mut context), std::task::Poll::Ready(2));
}

#[test]
fn an_arm_can_be_code() {
    let tree = read("(%(%a%) + (%b%)%)");
    assert_eq!(match_tree!(&tree { code "%_ + %right" => right.text(), _ => "".into() }), "b");
}

fn evaluate<'t>(expr: TypedNode<'t, Expr>, scope: &mut Vec<(TypedNode<'t, Name>, u32)>) -> Result<u32, String> {
    match_tree!(expr: Expr {
        r"(%(?<digits>\d+)%)" => digits.parse().map_err(|_| "too large".into()),
        name @ Name => scope.iter().rfind(|(bound, _)| *bound == name).map(|&(_, value)| value).ok_or(name.text().into()),
        Expr::Add { lhs, rhs } => Ok(evaluate(lhs, scope)? + evaluate(rhs, scope)?),
        r"(%let@name=@value;@body%)" => {
            let value = evaluate(value, scope)?;
            scope.push((name, value));
            let result = evaluate(body, scope);
            scope.pop();
            result
        }
        r"(%@\[(?:@arguments,)*\]%)" => arguments.into_iter().map(|argument| evaluate(argument, scope)).product(),
        r"(%<@inner>%)" => evaluate(inner, scope),
    })
}

#[test]
fn captures_have_the_narrowest_language() {
    let program = expr("(%let(%x%)=(%2%);(%(%x%)+(%(%mul%)[(%x%),(%<(%5%)>%),]%)%)%)");
    assert_eq!(evaluate(program.typed_node(), &mut Vec::new()), Ok(12));
    assert_eq!(evaluate(expr("(%y%)").typed_node(), &mut Vec::new()), Err("y".into()));
}

#[test]
fn a_capture_is_narrowed_by_the_arms_before_it() {
    treeregex! {
        struct Digit = r"(%\d%)";
        struct Letter = r"(%[a-z]%)";
        struct Boxed = r"(%\[(?:(?&Digit)|(?&Letter))\]%)";
    }
    let boxed = Boxed::check(read("(%[(%q%)]%)")).unwrap();
    let letter: Option<TypedNode<'_, Letter>> = match_tree!(&boxed: Boxed {
        r"(%\[(?&Digit)\]%)" => None,
        r"(%\[@rest\]%)" => Some(rest),
    });
    let either: Node<'_> = match_tree!(&boxed: Boxed { r"(%\[@either\]%)" => either });
    assert_eq!(letter.unwrap().node(), either);
}

#[test]
fn an_arm_for_a_variant_takes_only_the_trees_for_which_it_is_chosen() {
    treeregex! { enum Token { Keyword = r"(%if%)", Word = r"(%(?<text>[a-z]+)%)" } }
    let word = |serialized: &str| {
        match_tree!(&Token::check(read(serialized)).unwrap(): Token {
            Token::Word { text } => Some(text.to_owned()),
            Token::Keyword => None,
        })
    };
    assert_eq!([word("(%if%)"), word("(%iff%)")], [None, Some("iff".into())]);
}

#[test]
fn a_typed_arm_can_convert_test_a_field_and_repeat_a_name() {
    let describe = |serialized: &str| {
        match_tree!(&expr(serialized): Expr {
            Expr::Number { value: 0 } => "zero".into(),
            Expr::Number { value } => format!("byte {value}"),
            r"(%@same\+@same%)" => format!("twice {:?}", evaluate(same, &mut Vec::new())),
            _ => "other".to_owned(),
        })
    };
    let trees = ["(%0%)", "(%9%)", "(%999%)", "(%(%4%)+(%4%)%)", "(%(%4%)+(%5%)%)"];
    assert_eq!(trees.map(describe), ["zero", "byte 9", "other", "twice Ok(4)", "other"]);
}

#[test]
fn a_match_proves_that_one_language_holds_another() {
    treeregex! { struct Letter = r"(%[a-c]%)"; }
    let letter = Letter::check(read("(%b%)")).unwrap();
    assert_eq!(evaluate(match_tree!(&letter: Letter { wide @ Expr => wide }), &mut Vec::new()), Err("b".into()));
}

fn ungroup(expr: TypedNode<'_, Expr>) -> Typed<Core<'static>> {
    match_tree!(expr: Expr => Core {
        r"(%<@inner>%)" => ungroup(inner),
        _ => descend(ungroup),
    })
}

#[test]
fn descend_rebuilds_the_other_cases_and_shares_what_did_not_change() {
    let input = expr("(%let(%x%)=(%(%1%)+(%2%)%);(%(%f%)[(%<(%<(%x%)>%)>%),]%)%)");
    let output = ungroup(input.typed_node());
    assert_eq!(output.text(), "letx=1+2;f[x,]");
    assert!(Core::is_match(&output));
    assert!(output.child(1).unwrap().__is_from(input.node()));
    assert!(!output.child(2).unwrap().__is_from(input.node()));
}

#[test]
fn descend_goes_left_to_right_and_leaves_a_binder_that_shares_its_tree_with_a_variable() {
    fn rename(expr: TypedNode<'_, Expr>, seen: &mut Vec<String>) -> Typed<Expr<'static>> {
        match_tree!(expr: Expr {
            name @ Name => {
                seen.push(name.text().into());
                Name::check(tree!("(%new%)")).unwrap().widen()
            }
            _ => descend(|child| rename(child, seen)),
        })
    }
    let x = tree!("(%x%)");
    let input = Expr::check(tree!("(%let$x=$x;(%$x[(%y%),$x,]%)%)")).unwrap();
    let mut seen = Vec::new();
    assert_eq!(rename(input.typed_node(), &mut seen).text(), "letx=new;x[new,new,]");
    assert_eq!(seen, ["x", "y", "x"]);
}

#[test]
fn descend_enters_inner_patterns_and_gives_another_language_its_function() {
    treeregex! {
        enum Value {
            Zero = r"(%0%)", One = r"(%1%)",
            Table = r"(%(?:(%(?&Name):(?&Value)%))+%)",
            Block = r"(%\{(?&Step)*\}%)",
        }
        struct Step = r"(%(?&Value);%)";
        enum Low: Value where Step = LowStep { -One }
        struct LowStep = r"(%(?&Low);%)";
    }
    fn value(node: TypedNode<'_, Value>) -> Result<Typed<Low>, &'static str> {
        match_tree!(node: Value => Low {
            Value::One => Ok(Low::check(tree!("(%0%)")).unwrap()),
            r"(%\{\}%)" => Err("empty"),
            _ => try_descend(value).with::<Step, LowStep>(step),
        })
    }
    fn step(node: TypedNode<'_, Step>) -> Result<Typed<LowStep>, &'static str> {
        match_tree!(node: Step => LowStep { _ => try_descend(step).with::<Value, Low>(value) })
    }
    let run = |serialized: &str| {
        value(Value::check(read(serialized)).unwrap().typed_node()).map(|low| low.text().into_owned())
    };
    assert_eq!(run("(%(%(%a%):(%1%)%)(%(%b%):(%{(%(%1%);%)}%)%)%)"), Ok("a:0b:{0;}".into()));
    assert_eq!(run("(%{(%(%{}%);%)}%)"), Err("empty"));
}

#[test]
fn descend_needs_the_output_to_hold_only_what_earlier_arms_leave() {
    treeregex! {
        enum Sum { Digit = r"(%\d%)", Binary = r"(%(?&Sum)[-+](?&Sum)%)" }
        enum Plus: Sum { Binary = r"(%(?&Plus)\+(?&Plus)%)" }
    }
    fn positive(sum: TypedNode<'_, Sum>) -> Typed<Plus> {
        match_tree!(sum: Sum => Plus { r"(%@kept-@%)" => positive(kept), _ => descend(positive) })
    }
    assert_eq!(positive(Sum::check(read("(%(%(%1%)-(%2%)%)+(%3%)%)")).unwrap().typed_node()).text(), "1+3");
}

#[test]
fn a_function_is_a_pass_of_a_chain() {
    treeregex! { pass DropZero: Core<'static> => Core<'static> { post r"(%@x\+(%0%)%)" => "$x" } }
    fn nonzero(core: TypedNode<'_, Core>) -> Result<Tree, &'static str> {
        match_tree!(core: Core { r"(%0%)" => Err("zero"), other => Ok(other.to_tree()) })
    }
    let mut stages = Vec::new();
    let mut chain = from_fn(ungroup).then(DropZero).then(try_from_fn(nonzero));
    let mut runner = Runner::new().inspect(|name, tree| stages.push(format!("{name}: {}", tree.text())));
    assert_eq!(runner.run(&mut chain, expr("(%(%1%)+(%<(%0%)>%)%)")).unwrap().text(), "1");
    drop(runner);
    assert_eq!(stages, ["ungroup: 1+0", "DropZero: 1", "nonzero: 1"]);
    assert_eq!(chain.run(expr("(%<(%0%)>%)")).unwrap_err().to_string(), "1:4: zero (in pass `nonzero`)");
}

#[test]
fn a_repeated_function_is_never_given_a_tree_outside_its_language() {
    treeregex! { struct Digit = r"(%\d%)"; }
    let spell = |_: TypedNode<'_, Digit>| Name::check(tree!("(%one%)")).unwrap();
    assert!(from_fn(spell).until_stable().run(Digit::check(read("(%1%)")).unwrap()).is_err());
}
