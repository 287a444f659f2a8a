//! The macros without the compiler: refusals, and what patterns expand to.

use proc_macro2::TokenStream;
use quote::quote;

use crate::expand;

fn errors(expansion: &TokenStream) -> usize {
    expansion.to_string().matches("compile_error").count()
}

/// The first function called `name` in the expansion of `items`.
fn function(items: TokenStream, name: &str) -> String {
    struct Finder<'n>(&'n str, Option<TokenStream>);

    impl syn::visit_mut::VisitMut for Finder<'_> {
        fn visit_item_fn_mut(&mut self, item: &mut syn::ItemFn) {
            self.1 = self.1.take().or((item.sig.ident == self.0).then(|| quote!(#item)));
        }

        fn visit_impl_item_fn_mut(&mut self, item: &mut syn::ImplItemFn) {
            self.1 = self.1.take().or((item.sig.ident == self.0).then(|| quote!(#item)));
        }
    }

    let mut finder = Finder(name, None);
    syn::visit_mut::visit_file_mut(&mut finder, &mut syn::parse2(expand::items(quote!(treeregex #items))).unwrap());
    prettyplease::unparse(&syn::parse2(finder.1.unwrap()).unwrap())
}

#[test]
fn the_worked_refusals_fail_the_build_with_a_caret_and_a_hint() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/conformance/cases/refused.jsonl");
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let pattern = case["pattern"].as_str().unwrap();
        let mut expansion = expand::items(quote!(treeregex struct M = #pattern;));
        if let Some(template) = case["template"].as_str() {
            assert_eq!(errors(&expansion), 0, "{line}");
            expansion = expand::replace_all(quote!(treeregex &tree, #pattern => #template));
        }
        let text = expansion.to_string();
        assert!(errors(&expansion) == 1 && text.contains('^') && text.contains("help: "), "{line}: {text}");
    }
}

#[test]
fn all_errors_of_a_call_are_reported_and_its_types_still_exist() {
    let expansion = expand::items(quote! {
        treeregex
        struct A = "(%@a";
        struct B;
        enum C { X { typo: u8 } = "(%@x%)", Y = "y" }
        pass D { post "@" => "$2" }
    });
    assert_eq!(errors(&expansion), 5);
    let text = expansion.to_string();
    assert!(["struct A <", "enum C <", "struct D"].iter().all(|item| text.contains(item)), "{text}");
}

#[test]
fn a_half_written_action_is_handed_on_with_the_rest_of_its_pass() {
    for (action, end) in [(quote!(half.), quote!(,)), (quote!({ half. }), quote!()), (quote!(f(half.)), quote!(,))] {
        let expansion = expand::items(quote!(treeregex pass P { post "@half" => #action #end post "@" => later() }));
        let text = expansion.to_string();
        assert_eq!(errors(&expansion), 0, "{text}");
        assert!(["struct P", &action.to_string(), "later ()"].iter().all(|code| text.contains(code)), "{text}");
    }
    assert_eq!(errors(&expand::items(quote!(treeregex pass P { post "@" => , }))), 1);
}

#[test]
fn an_arm_or_rule_with_no_arrow_yet_leaves_the_others() {
    let pass = expand::items(quote!(treeregex pass P { post "@" => earlier(), post "@half", post "@" => later() }));
    let arms = expand::match_tree(quote!(treeregex tree { "(%a%)" => earlier(), "@half", "(%b%)" => later() }));
    for expansion in [pass, arms] {
        let text = expansion.to_string();
        assert_eq!(errors(&expansion), 1, "{text}");
        assert!(text.contains("earlier ()") && text.contains("later ()"), "{text}");
    }
}

#[test]
fn a_transducer_reports_a_half_written_action_as_a_syntax_error() {
    let text = expand::items(quote!(treeregex transducer T { state each { _ => { half. } } })).to_string();
    assert!(text.contains("expected identifier"), "{text}");
}

#[test]
fn a_descend_is_found_around_a_half_written_closure() {
    let mut call: crate::input::Match = syn::parse_quote!(tree: Expr { _ => descend(|child| child.) });
    let mut functions = Vec::new();
    crate::input::replace_descents(&mut call.arms[0].body, |descend| {
        let function = descend.unwrap().function;
        functions.push(quote!(#function).to_string());
        TokenStream::new()
    });
    assert_eq!(functions, [quote!(|child| child.).to_string()]);
}

#[test]
fn a_fixed_row_becomes_straight_line_code() {
    insta::assert_snapshot!(function(quote!(struct If = r"(%if(@cond)@then(?: else @other)?%)";), "__direct0"));
}

#[test]
fn layout_and_classes_become_straight_line_code() {
    insta::assert_snapshot!(function(quote!(struct Let = r"(?L)(%\k{let}(?<name>\w+) = @value%)";), "__direct0"));
}

#[test]
fn a_template_becomes_calls_that_build_it() {
    insta::assert_snapshot!(function(quote!(pass Swap { post "(%@a,@b%)" => "(%$b,$a%)" }), "__rule0"));
}

/// The build errors of a pass with `#[prove]` and these rules, between two languages with these variants.
fn proof_errors(language: TokenStream, input: &[&str], output: &[&str], rules: TokenStream) -> String {
    let variants = |patterns: &[&str], name: &str| -> TokenStream {
        let variant = |(index, pattern): (usize, &&str)| {
            let (variant, pattern) = (quote::format_ident!("V{index}"), pattern.replace("Self", name));
            if pattern.starts_with("(%") { quote!(#variant = #pattern,) } else { quote!(#variant = code #pattern,) }
        };
        patterns.iter().enumerate().map(variant).collect()
    };
    let (input, output) = (variants(input, "In"), variants(output, "Out"));
    let expansion = expand::items(quote! {treeregex
        #language struct Name = "(?!(%let|do|set%))(%[a-z]+%)";
        #language #[allow(unreachable_patterns)] enum In { #input }
        #language #[allow(unreachable_patterns)] enum Out { #output }
        #language #[prove] #[allow(unreachable_patterns)] pass P: In => Out { #rules }
    });
    let text = expansion.to_string();
    text.split("compile_error").skip(1).map(|rest| &rest[..rest.find("\" }").unwrap()]).collect()
}

#[test]
fn a_proof_follows_a_shape_whose_lists_come_from_one_repeated_form() {
    let input = ["%{Name}", "(let (%*([%{Name} %{Self}]%)) %{Self})"];
    let output = ["%{Name}", "(do %*((set %{Name} %{Self})%) %{Self})"];
    let prove = |template: &str| {
        let rule = quote!(post code "(let (%*([%x %e]%)) %body)" => code #template);
        proof_errors(quote!(#[language(sexp)]), &input, &output, rule)
    };
    assert_eq!(prove("(do %*((set %x %e)%) %body)"), "");
    assert_eq!(prove("(do %*((set %x %x) (set a %e)%) %*((set %x a)%) %body)"), "");
    let refuted = prove("(do %*((set %e %x)%) %body)");
    assert!(refuted.contains("can give a tree that is not in `Out`") && refuted.contains("(set (do "), "{refuted}");
    assert!(prove("(do %*((set %x %body)%) %body)").contains("a template repeats a shape"));
}

/// A rule that comes before the children, and never fires, leaves the pass to the exact proof.
#[test]
fn a_proof_by_induction_is_never_refuted_by_the_exact_one() {
    const VARIANTS: [&str; 10] = [
        "(%b%)",
        "(%(?&Name)%)",
        "(%-(?&Self)%)",
        "(%\\+(?&Self)*%)",
        "(%-(%a%)%)",
        "(%(%(?&Self)%)=%)",
        "(%(?L)-(?&Self)%)",
        "(%-(?!(%b%))(?&Self)%)",
        r"(%=@\k{k}%)",
        "(%(?L)b%)",
    ];
    const PATTERNS: [&str; 7] = ["(%a%)", "(%b%)", "(%-@x%)", "(%@x%)", "(%-(%-@x%)%)", "(%@x=%)", r"(%\+@x@%)"];
    const TEMPLATES: [&str; 8] = ["(%a%)", "(%b%)", "(%c%)", "$x", "(%-$x%)", "(%+$x$x%)", "(%$x%)", ""];
    let mut random = fastrand::Rng::with_seed(1);
    let (mut proven, mut refuted) = (0, 0);
    for _ in 0..120 {
        let mut variants = |count| (0..count).map(|_| random.choice(VARIANTS).unwrap()).collect::<Vec<_>>();
        let input = [vec!["(%a%)"], variants(2)].concat();
        let output = [&input[..2], &variants(3)].concat();
        let rules: TokenStream = (0..random.usize(1..3))
            .map(|_| (random.choice(PATTERNS).unwrap(), random.choice(TEMPLATES).unwrap()))
            .filter(|(pattern, template)| pattern.contains("@x") || !template.contains("$x"))
            .map(|(pattern, template)| quote!(post #pattern => #template,))
            .collect();
        let exact = proof_errors(quote!(), &input, &output, quote!(pre "(?!@)@" => "", #rules));
        let is_refuted = exact.contains("can give a tree");
        let is_proven = proof_errors(quote!(), &input, &output, rules.clone()).is_empty();
        assert!(!(is_proven && is_refuted), "{input:?} {output:?} {rules} {exact}");
        proven += usize::from(is_proven);
        refuted += usize::from(is_refuted);
    }
    assert!(proven > 10 && refuted > 10, "{proven} proven and {refuted} refuted");
}

#[test]
fn a_string_is_taken_for_no_list_or_keyword() {
    let output = ["%{Name}", r"%_\k{string|character}", "(do %*{Self})"];
    let input = [&output[..], &["(let %{Self} %{Self})"]].concat();
    let rule = quote!(post code "(let %a %b)" => code "(do %a %b)");
    assert_eq!(proof_errors(quote!(#[language(sexp)]), &input, &output, rule), "");
}
