//! The order of rules, state, errors, budgets and watching a run.

use treeregex::{Outcome, PassErrorKind, Pattern, Rules, Runner, Template, Tree, tree, treeregex};

use crate::read;

treeregex! {
    struct Number { value: i64 } = r"(%(?<value>-?\d+)%)";
    struct Divide { a: Number, b: Number } = "(%@a/@b%)";

    pass Trace(log: Vec<String>) {
        pre node @ "@" => log.push(format!("<{}", node.text())),
        post node @ "@" => log.push(format!(">{}", node.text())),
    }

    pass Fold {
        type Error = &'static str;
        post Divide { a, b } => {
            let value = a.value.checked_div(b.value).ok_or("division by zero")?;
            tree!("(%$value%)")
        }
    }

    pass Peel { post "(%f@x%)" => "$x", post "(%g@x%)" => "(%(%f$x%)%)", post "(%@x%)" => "$x" }
}

#[test]
fn pre_rules_run_before_the_children_and_post_rules_after() {
    let mut trace = Trace::new(Vec::new());
    trace.run(read("(%(%a(%b%)%)(%c%)%)")).unwrap();
    assert_eq!(trace.log.join(" "), "<abc <ab <b >b >ab <c >c >abc");
}

#[test]
fn each_rule_is_tried_once_on_the_result_of_the_one_before() {
    treeregex! {
        pass Steps {
            post "(%b%)" => "(%wrong%)",
            post "(%a%)" => "(%b%)",
            post "(%a%)" => "(%wrong%)",
            post "(%b%)" => "(%c(%a%)%)",
            post "(%c@%)" => "(%d$1%)",
        }
    }
    assert_eq!(Steps.run(read("(%a%)")).unwrap().to_string(), "(%d(%a%)%)");
}

#[test]
fn a_fragment_is_spliced_and_its_trees_are_visited_only_after_a_pre_rule() {
    treeregex! {
        pass Splice {
            pre "(%early%)" => "1(%x%)2",
            post "(%late%)" => "3(%x%)4",
            post "(%x%)" => "y",
            post r"(%\d\_*%)" => "(%wrong%)",
        }
    }
    assert_eq!(Splice.run(read("(%<(%early%)(%late%)>%)")).unwrap().to_string(), "(%<1y23(%x%)4>%)");
}

#[test]
fn guards_see_typed_captures_and_state() {
    treeregex! {
        pass Clamp<'a>(limit: i64, clamped: &'a mut Vec<i64>) {
            post Number { value } if value > *limit => { clamped.push(value); tree!("(%$limit%)") }
            post r"(%-(?<n>\d+)%)" { n: u8 } if n > 1 => "(%-1%)",
        }
    }
    let mut clamped = Vec::new();
    assert_eq!(Clamp::new(5, &mut clamped).run(read("(%(%3%),(%9%),(%-7%)%)")).unwrap().text(), "3,5,-1");
    assert_eq!(clamped, [9]);
}

#[test]
fn a_rule_can_name_an_enum_or_one_of_its_variants() {
    treeregex! {
        enum Atom { Name = "(%(?<name>[a-z])%)", Digit = r"(%\d%)" }
        pass Count(atoms: u8, names: u8) { pre Atom => *atoms += 1, pre Atom::Name => *names += 1, post Atom => "($0)" }
    }
    let mut count = Count::new(0, 0);
    assert_eq!(count.run(read("(%(%a%)(%1%)%)")).unwrap().text(), "(a)(1)");
    assert_eq!((count.atoms, count.names), (2, 1));
}

#[test]
fn an_error_of_an_action_has_its_rule_and_place() {
    let error = Fold.run(read("(%x\n  (%(%1%)/(%(%0%)/(%5%)%)%)%)")).unwrap_err();
    assert_eq!(error.to_string(), "2:3: division by zero (in rule `Divide` of pass `Fold`)");
    assert_eq!((error.node().text(), error.kind()), ("1/0".into(), &PassErrorKind::Action("division by zero")));
    let error = Fold.run(read("(%(%1%)/(%99999999999999999999%)%)")).unwrap_err();
    assert!(matches!(error.kind(), PassErrorKind::Match(_)));
}

#[test]
fn a_subtree_can_be_skipped() {
    treeregex! {
        pass Shout {
            pre r"(%\k{quote}\_*%)" => skip,
            pre "(%!@x%)" => skip "$x",
            pre "(%\\?@x%)" => if x.child_count() > 0 { Outcome::keep().skip() } else { Outcome::keep() },
            post r"(%(?<word>[a-z]+)%)" => word.to_uppercase(),
        }
    }
    let tree = read(r"(%(%a%)(%\k{quote}b%)(%!(%c%)%)(%?(%d%)%)(%?(%(%e%)%)%)%)");
    assert_eq!(Shout.run(tree).unwrap().text(), "Abc?D?e");
}

#[test]
fn a_pass_can_be_repeated_until_nothing_changes() {
    let tree = read("(%g(%x%)%)");
    assert_eq!(Peel.run(&tree).unwrap().text(), "fx");
    assert_eq!(Peel.until_stable().run(&tree).unwrap().text(), "x");
}

#[test]
fn the_budget_names_the_rule_that_loops() {
    treeregex! {
        pass Grow { pre "(%a%)" => "(%b%)", pre "(%x%)" => "(%(%a%)(%a%)(%x%)%)" }
        pass Flip { post "(%once%)" => "(%done%)", post "(%@a,@b%)" => "(%$b,$a%)" }
    }
    for budget in 20..24 {
        let error = Runner::new().budget(budget).run(Grow, read("(%x%)")).unwrap_err();
        assert_eq!((error.kind(), error.rule()), (&PassErrorKind::Budget, Some("(%x%)")));
    }
    assert_eq!(Grow.run(read("(%x%)")).unwrap_err().pass(), Some("Grow"));
    let error = Flip.until_stable().run(read("(%(%once%),(%2%)%)")).unwrap_err();
    assert_eq!((error.kind(), error.rule()), (&PassErrorKind::Budget, Some("(%@a,@b%)")));
    assert!(Runner::new().budget(2).run(Flip, read("(%(%once%),(%2%)%)")).is_ok());
}

#[test]
fn a_runner_shows_each_result_and_counts_the_rules() {
    let mut seen = Vec::new();
    let mut runner = Runner::new().inspect(|pass, tree: &Tree| seen.push(format!("{pass} {}", tree.text())));
    runner.run(Peel.then(Fold).then(Peel), read("(%g(%(%6%)/(%f(%2%)%)%)%)")).unwrap();
    let counts: Vec<_> = runner.counts().iter().map(ToString::to_string).collect();
    assert_eq!(counts, ["2 Peel: (%f@x%)", "1 Peel: (%g@x%)", "1 Peel: (%@x%)", "1 Fold: Divide"]);
    drop(runner);
    assert_eq!(seen, ["Peel f6/2", "Fold f3", "Peel 3"]);
}

#[test]
fn rules_are_assembled_from_matchers_patterns_and_templates() {
    let name = Pattern::new("(%(?<name>[a-z]+)%)").unwrap();
    let halve = Template::new(&Pattern::new("(%half@x%)").unwrap(), "(%$x/(%2%)%)").unwrap();
    let mut rules = Rules::fallible("Lookup", 0)
        .pre(halve.rule())
        .post(name.rule(|node, _, _| if node.text() == "ten" { Ok(tree!("(%10%)")) } else { Err("unknown") }))
        .post(Number::rule(|_, Number { value }, sum| *sum += value));
    assert_eq!(rules.run(read("(%six%)")).unwrap_err().into_kind(), PassErrorKind::Action("unknown"));
    assert_eq!(treeregex::Pass::then(&mut rules, Fold).run(read("(%half(%ten%)%)")).unwrap().text(), "5");
    assert_eq!(rules.into_state(), 12);
}

/// The index that picks rules for a tree must never hide one that matches.
#[test]
fn many_rules_fire_as_they_would_alone() {
    let shapes = [r"(%w#%)", r"(?L)(%w# @%)", r"(%\k{k#}\_*%)", r"(%(%f#%)@%)", r"(?i)(%@x#%)", r"(%(?:a|bb)#\d?%)"];
    let sources = (0..50).flat_map(|number| shapes.map(|shape| shape.replace('#', &number.to_string())));
    let patterns: Vec<_> = sources.map(|source| Pattern::new(&source).unwrap()).collect();
    let inputs =
        r"(%w#%)(% (%\k{comment}%)w#\u{a0}(%%)%)(%\k{k#}z%)(%(%f#%)(%%)%)(%bb#%)(%a#1%)".replace(r"\u{a0}", "\u{a0}");
    let tree =
        read(&format!("(%{}%)", (0..60).map(|number| inputs.replace('#', &number.to_string())).collect::<String>()));
    let rules = patterns.iter().fold(Rules::new("Many", ()), |rules, pattern| rules.post(pattern.rule(|_, _, _| ())));
    let mut runner = Runner::new();
    runner.run(rules, &tree).unwrap();
    let alone: Vec<_> = patterns.iter().map(|pattern| pattern.find_iter(&tree).count() as u64).collect();
    assert_eq!(runner.counts().iter().map(|count| count.fired).collect::<Vec<_>>(), alone);
    assert!(alone.iter().sum::<u64>() > 300);
}

#[test]
fn trees_that_an_action_makes_by_another_pass_get_the_place_of_the_match() {
    fn library() -> Tree {
        let row = || {
            let members: Vec<_> = (0..8).map(|_| tree!("(%x%)")).collect();
            tree!("(%$members%)")
        };
        let rows: Vec<_> = (0..100).map(|_| row()).collect();
        tree!("(%$rows%)")
    }
    treeregex! {
        pass Lower { post "(%x%)" => "(%y%)" }
        pass Include { post "(%library%)" => Lower.run(library()).unwrap() }
    }
    let tree = Include.run(read("(%(%library%)%)")).unwrap();
    assert_eq!(tree.descendants().filter(|node| node.place().is_some_and(|place| place.column() == 3)).count(), 901);
}

#[test]
fn rounds_that_make_progress_take_only_their_rewrites_from_the_budget() {
    treeregex! { pass Double { post "(%d(%s@a%)%)" => "(%s(%s(%d$a%)%)%)" } }
    // Its rounds walk more than those of a loop may.
    let wide = read(&format!("(%{}(%d{}(%z%){}%)%)", "x".repeat(1_000_000), "(%s".repeat(600), "%)".repeat(600)));
    let doubled = Runner::new().budget(600).run(Double.until_stable(), &wide).unwrap();
    assert!(doubled.text().ends_with(&format!("x{}dz", "s".repeat(1200))));
    let error = Runner::new().budget(599).run(Double.until_stable(), &wide).unwrap_err();
    assert_eq!(error.kind(), &PassErrorKind::Budget);
}

#[test]
fn a_loop_in_a_large_tree_stops_long_before_its_rewrites_are_used_up() {
    treeregex! {
        pass Flip { post "(%once%)" => "(%done%)", post "(%@a,@b%)" => "(%$b,$a%)" }
        pass Wrap { post "(%once%)" => "(%done%)", post "(%1%)" => "(%(%1%)%)" }
        pass Deepen { post "(%once%)" => "(%done%)", post "(%@a,@b%)" => "(%(%$a%),$b%)" }
    }
    fn looping_rule(pass: impl treeregex::Pass<Input = Tree, Output = Tree>) -> String {
        let tree = read(&format!("(%{}(%once%)(%(%1%),(%2%)%)%)", "x".repeat(100_000)));
        let mut runner = Runner::new();
        let error = runner.run(pass.until_stable(), tree).unwrap_err();
        assert!(matches!(error.kind(), PassErrorKind::Budget));
        assert!(runner.counts()[1].fired < 1000);
        error.rule().unwrap().into()
    }
    assert_eq!(looping_rule(Flip), "(%@a,@b%)");
    assert_eq!(looping_rule(Wrap), "(%1%)");
    assert_eq!(looping_rule(Deepen), "(%@a,@b%)");
}

#[test]
fn a_pass_with_state_may_come_back_to_an_earlier_tree() {
    treeregex! { pass Flip(left: u32) { post "(%@a,@b%)" if *left > 0 => { *left -= 1; tree!("(%$b,$a%)") } } }
    assert_eq!(Flip::new(1001).until_stable().run(read("(%(%1%),(%2%)%)")).unwrap().text(), "2,1");
}

#[test]
fn a_transducer_that_never_settles_stops_at_the_budget() {
    treeregex! { transducer Flip { state start { "(%a%)" => "(%b%)", "(%b%)" => "(%a%)" } } }
    let repeated = treeregex::Pass::until_stable(Flip.clone());
    let error = Runner::new().budget(10).run(repeated, read("(%a%)")).unwrap_err();
    assert_eq!((error.kind(), error.pass()), (&PassErrorKind::Budget, Some("Flip")));
}
