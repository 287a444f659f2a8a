use treeregex::automata::{Obstacle, ProofError, Transducer, TransducerBuilder, TreeLanguage, prove};
use treeregex::{PassErrorKind, Pattern, Tree, tree, treeregex};

fn language(pattern: &str) -> TreeLanguage {
    TreeLanguage::from(&Pattern::new(pattern).unwrap())
}

fn example(language: &TreeLanguage) -> Option<String> {
    language.example().unwrap().map(|tree| tree.to_string())
}

fn obstacle(result: Result<(), ProofError>) -> Obstacle {
    match result {
        Err(ProofError::Undecided(undecided)) => undecided.obstacle(),
        other => panic!("{other:?}"),
    }
}

treeregex! {
    enum Expr {
        Number { n: i32 } = r"(%(?<n>-?[0-9]+)%)",
        Negate = r"(%~(?<x>(?&Expr))%)",
        Pair = r"(%(?<a>(?&Expr)),(?<b>(?&Expr))%)",
        First = r"(%first(?&Expr)%)",
    }
    enum Plain: Expr { -Negate }
    enum Natural: Expr { Number = r"(%0|[1-9][0-9]*%)" }

    #[prove]
    pass ByVariant: Expr => Plain { post Expr::Negate { x: inner } => "(%$inner,$inner%)" }

    /// Each `first` takes one level off what the rules below it made.
    #[prove]
    pass Project: Plain => Plain { post r"(%first(%@a,@%)%)" => "$a" }

    #[prove]
    pass Clamp: Expr => Natural {
        post Expr::Number { n } if n < 0 => "(%0%)",
        post Expr::Number => "(%$n%)",
    }

    #[prove]
    pass EitherWay(limit: usize): Plain => Plain { post r"(%@a,@b%)" if a.text().len() > *limit => "(%$b,$a%)" }

    #[prove]
    pass InContext: Plain => Plain { post r"(%first(?<around>(*0*))%)" => "(%first$around(%1%)%)" }

    enum Blocks { Word = "(%[a-z]%)", Block = "(%{(?:(?&Blocks))*}%)" }
    struct Flat = "(%(?:(%[a-z]%))*|[a-z]%)";
    #[prove]
    pass Flatten: Blocks => Flat { post r"(%{(?<inside>\_*)}%)" => "$inside" }

    /// Its proof does not cover its own output.
    struct A = "(%a%)";
    struct NotC = "(%[ab]%)";
    #[prove]
    #[allow(treeregex::dead_template)]
    pass Next: A => NotC { post "(%b%)" => "(%c%)", post "(%a%)" => "(%b%)" }
}

#[test]
fn proven_passes_run() {
    let input = || Expr::check(tree!("(%first(%~(%-07%)%)%)")).unwrap();
    assert_eq!(ByVariant.then(EitherWay::new(9)).then(InContext).then(Project).run(input()).unwrap().text(), "-07");
    assert_eq!(Clamp.run(input()).unwrap().text(), "first~0");
    let blocks = Blocks::check(tree!("(%{(%a%)(%{(%b%)(%{}%)}%)}%)")).unwrap();
    assert_eq!(*Flatten.run(blocks).unwrap(), tree!("(%(%a%)(%b%)%)"));
}

#[test]
fn a_proven_pass_skips_its_check_only_for_input_that_the_proof_covers() {
    treeregex! {
        struct Any = "(%(?:(?=(*a*))@)*%)";
        #[prove]
        pass Proven: _ => Any { pre "@" => skip "(%(%a%)%)" }
        pass Checked: _ => Any { pre "@" => skip "(%(%a%)%)" }
    }
    // The check needs the engine, which allocates.
    let count = |run: &dyn Fn() -> Tree| {
        run();
        allocation_counter::measure(|| drop(run())).count_total
    };
    let (proven, checked) =
        (|| Proven.run(tree!("(%%)")).unwrap().into(), || Checked.run(tree!("(%%)")).unwrap().into());
    assert_eq!(count(&proven) < count(&checked), !cfg!(debug_assertions), "a debug build checks anyway");

    let error = Next.until_stable().run(A::check(tree!("(%a%)")).unwrap()).unwrap_err();
    assert!(matches!(error.kind(), PassErrorKind::Output(_)));
}

#[test]
fn a_test_can_prove_a_pass_of_another_call_or_say_what_is_in_the_way() {
    treeregex! {
        pass Good: Expr => Plain { post Expr::Negate { x } => "$x" }
        pass Bad: Expr => Natural { post Expr::Number { n } if n < -5 => "(%0%)", post Expr::Number { n } => "(%$n%)" }
        pass Rust: Expr => Plain { post "(%~@x%)" => x }
        pass State(count: u32): Expr => Plain { post "(%~@%)" => "(%$count%)" }
        pass Guard: Expr => Plain { post "(%~@x%)" if x.child_count() < 9 => "$x" }
        pass Repeated: Plain => Plain { post "(%@x,@x%)" => "$x" }
        pass Feeds: Plain => Plain { pre "(%first@x%)" => "(%(%first$x%),$x%)" }
        pass Returns: Plain => Plain { pre "(%first@%)" => "(%$0,(%1%)%)" }
        pass Code: Plain => Plain { post code "first %x" => code "%x" }
    }
    prove::<Good>().unwrap();
    prove::<Project>().unwrap();
    let Err(ProofError::Refuted(example)) = prove::<Bad>() else { panic!() };
    assert_eq!(example.to_string(), "     input: (%-1%)\n    output: (%-1%)\n      rule: Expr::Number");
    let obstacles = [
        prove::<Rust>(),
        prove::<State>(),
        prove::<Guard>(),
        prove::<Repeated>(),
        prove::<Feeds>(),
        prove::<Returns>(),
        prove::<Code>(),
    ];
    use Obstacle::*;
    assert_eq!(
        obstacles.map(obstacle),
        [RustAction, RustValue, RustCondition, RepeatedName, FeedsItself, FeedsItself, Obstacle::Code]
    );
}

#[test]
fn languages_combine_and_give_small_examples() {
    let (words, short) = (language(r"(%\w+%)"), language("(%.{0,2}%)"));
    assert_eq!(example(&words.difference(&short)).unwrap(), "(%aaa%)");
    assert_eq!(example(&words.difference(&language("(%[[:ascii:]]*%)"))).unwrap(), "(%é%)");
    assert_eq!(example(&language(r"(?!(%%))(%\k{call}@?%)")).unwrap(), r"(%\k{call}(%%)%)");
    assert_eq!(example(&words.union(&words.complement()).complement()), None);
    assert!(language("(%(?:ab)*a%)").is_equivalent(&language("(%a(?:ba)*%)")).unwrap());
    assert!(TreeLanguage::of::<Plain>().is_subset(&TreeLanguage::of::<Expr>()).unwrap());
    assert_eq!(example(&TreeLanguage::of::<Expr>().difference(&TreeLanguage::of::<Plain>())).unwrap(), "(%~(%0%)%)");
    assert!(TreeLanguage::empty().is_empty().unwrap() && TreeLanguage::empty().members(0).unwrap().next().is_none());
}

#[test]
fn random_members_are_seeded_varied_and_bounded() {
    let draw = |seed| TreeLanguage::of::<Expr>().members(seed).unwrap().max_size(60).take(200).collect::<Vec<_>>();
    let trees = draw(1);
    assert!(trees == draw(1) && trees != draw(2));
    assert!(trees.iter().collect::<std::collections::HashSet<_>>().len() > 150);
    assert!(trees.iter().all(|tree| Expr::is_match(tree) && tree.descendants().count() + tree.text().len() <= 62));
    assert!(["~", ",", "first", "-"].iter().all(|mark| trees.iter().any(|tree| tree.text().contains(mark))));
}

treeregex! {
    transducer Increment {
        state cell {
            r"(%(?<n>-?[0-9]+)@rest%)" { n: i8 } => { let n = i64::from(n) + 1; tree!("(%$n${cell(rest)}%)") }
            "(%%)" => "$0",
        }
    }
    transducer Head { state cell { r"(%(?<text>.+)@%)" => { let loud = format!("{text}%)!"); tree!("(%$loud%)") } } }
}

#[test]
fn a_fused_transducer_fails_where_its_steps_do_even_in_what_is_dropped() {
    let both = Increment.compose(&Head);
    assert_eq!(both.run(&tree!("(%1(%2(%%)%)%)")).unwrap().text(), "2%)!");
    let error = both.run(&tree!("(%1(%x%)%)")).unwrap_err();
    assert_eq!(error.to_string(), "no rule matches this tree (`(%x%)` in state `cell` of `Increment`)");
    let error = Increment.compose(&Increment).run(&tree!("(%127(%%)%)")).unwrap_err();
    assert!(error.to_string().starts_with("field `n` of `Increment`: cannot convert `128`"), "{error}");
    assert_eq!(example(&both.domain()).unwrap(), "(%0(%%)%)");
}

#[test]
fn restrictions_and_preimages_agree_with_running() {
    let any = Pattern::new("@").unwrap();
    let swap = TransducerBuilder::new("Swap")
        .rule("s", &Pattern::new("(%@a@b%)").unwrap(), "(%${s(b)}${s(a)}%)")
        .rule("s", &any, "$0");
    let swap = swap.build().unwrap();
    assert_eq!(example(&swap.preimage(&language("(%(%(%a%)(%b%)%)(%c%)%)"))).unwrap(), "(%(%c%)(%(%b%)(%a%)%)%)");
    let narrow = swap.restrict_input(&language("(%(%a%)@%)")).restrict_output(&language("(%@(%b%)%)"));
    assert!(narrow.is_empty().unwrap());
    assert!(matches!(narrow.run(&tree!("(%(%a%)(%b%)%)")).unwrap_err().kind(), PassErrorKind::Restricted));

    treeregex! { pass Mark { post "(%a%)" => "(%A%)" } }
    assert_eq!(Mark.then(swap).run(tree!("(%(%a%)(%b%)%)")).unwrap().text(), "bA");
    let refused = TransducerBuilder::new("T").rule_if("s", &any, "true", "").build().unwrap_err();
    assert_eq!(refused.kind(), treeregex::PatternErrorKind::BadGuard);
}

#[test]
fn a_transducer_takes_any_depth_and_can_be_shared_by_threads() {
    let list: Tree = format!("{}(%%){}", "(%1".repeat(100_000), "%)".repeat(100_000)).parse().unwrap();
    let thrice: Transducer = Increment.compose(&Increment).compose(&Increment);
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(thrice.run(&list).unwrap().text(), "4".repeat(100_000)));
        }
    });
}
