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
