//! A user's program that describes Lua, and then parses, searches and rewrites it.

use treeregex::languages::{Description, Encoding, KindRole, Language, RewriteError, RewriteErrorKind, tree_sitter};
use treeregex::{Node, Pattern, PatternErrorKind, Template, replace_all};

fn grammar() -> tree_sitter::Language {
    tree_sitter_lua::LANGUAGE.into()
}

static LUA: Description = Description::new("lua", grammar)
    .extensions(&["lua", "rockspec"])
    .encoding_declaration(r"\A-- coding: (\S+)")
    .operators(&["==", "~=", "<=", ">=", "<<", ">>", "//", "::", "..", "..."])
    .strings(&[("\"", "\""), ("'", "'"), ("[[", "]]")])
    .line_comment("--")
    .block_comment("--[[", "]]")
    .comments(&["comment", "hash_bang_line"])
    .verbatim(&["string"])
    .roles(&[
        (KindRole::Statements, &["chunk", "block"]),
        (KindRole::Arguments, &["arguments", "parameters"]),
        (KindRole::BareList, &["expression_list", "variable_list"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Else, &["else_statement", "elseif_statement"]),
    ])
    .statements(&["*_statement", "*_declaration", "block"])
    .empty_body(None)
    .needs_parentheses(cuts_results);

/// A call that is returned gives all its results, unless it is in parentheses.
fn cuts_results(parent: Node<'_>, child: Node<'_>) -> bool {
    parent.kind() == Some("return_statement") && child.text().starts_with("unpack(")
}

fn lua() -> Language {
    LUA.language().unwrap()
}

fn find(language: &Language, code: &str, text: &str) -> Vec<String> {
    let pattern = Pattern::builder().language(language).build_code(code).unwrap();
    let source = language.parse(text).unwrap();
    pattern.find_iter(source.tree()).map(|(node, _)| node.text().into()).collect()
}

fn rewrite(language: &Language, code: &str, template: &str, text: &str) -> Result<String, RewriteError> {
    let pattern = Pattern::builder().language(language).build_code(code).unwrap();
    let source = language.parse(text).unwrap();
    let tree = Template::code(&pattern, template).unwrap().replace_all(source.tree()).unwrap();
    Ok(source.rewritten(&tree)?.text().into())
}

#[test]
fn its_files_are_recognized_decoded_and_parsed() {
    assert_eq!(lua().name(), Some("lua"));
    assert!(lua().is_for("a.LUA") && lua().is_for("a.rockspec") && !lua().is_for("a.c"));

    let source = lua().parse_bytes(b"-- coding: cp1251\nx = '\xe9'").unwrap();
    assert_eq!((source.text(), Some(source.encoding())), ("-- coding: cp1251\nx = 'й'", Encoding::for_label("cp1251")));

    let source = lua().parse("#!/bin/lua\nf[[a]]").unwrap();
    let tree = source.tree().to_string();
    assert!(tree.starts_with(r"(%\k{chunk}(%\k{comment}#!") && tree.contains(r"(%\k{string!}[[a]]%)"), "{tree}");
}

#[test]
fn patterns_are_checked_against_its_kinds_and_strings() {
    let builder = Pattern::builder().language(&lua());
    assert!(builder.build(r"(%\k{function_call|comment|ERROR}.*%)").is_ok());
    let error = builder.build_code(r"%f\k{function_cal}").unwrap_err();
    assert_eq!(error.kind(), PatternErrorKind::UnknownKind);
    assert!(error.to_string().contains("did you mean `function_call`"), "{error}");
    assert_eq!(builder.build_code("f([[%x]])").unwrap_err().kind(), PatternErrorKind::InQuotes);
}

#[test]
fn code_patterns_know_its_tokens_and_comments() {
    assert_eq!(find(&lua(), "f(--[[ any ]] %x) -- one", "f(1) f(1, 2)"), ["f(1)"]);
    assert_eq!(find(&lua(), "%a ~= %b", "x = a ~= b"), ["a ~= b"]);
    assert!(find(&lua(), "%a ~ = %b", "x = a ~= b").is_empty());
}

#[test]
fn the_prefilter_looks_past_its_comments() {
    static SEMICOLONS: Description = Description::new("semicolons", grammar).line_comment(";");
    let pattern = Pattern::builder().language(&SEMICOLONS.language().unwrap()).build_code("f(%x)").unwrap();
    assert!(pattern.may_occur_in("f ; why\n(1)"));
}

#[test]
fn code_patterns_respect_its_roles_where_the_defaults_do_not() {
    let undescribed = Language::new(grammar());
    for (code, text) in [("%a (%b).c = 1", "do end (b).c = 1"), ("if %c then %*body end", "if a then else g() end")] {
        assert_eq!(find(&undescribed, code, text), [text]);
        assert!(find(&lua(), code, text).is_empty(), "{code}");
    }
}

#[test]
fn rewrites_keep_its_meaning() {
    for (code, template, old, new) in [
        ("join(%a, %b)", "%a .. %b", "n = #join(a, b or c)", "n = #(a .. (b or c))"),
        ("f(%a, %b)", "g(%b)", "x = f(--[[ why ]] 1, 2)", "x = --[[ why ]] g(2)"),
        ("log(%*_)", "", "if a then\n  log(a)\nend\n", "if a then\nend\n"),
        ("first(%x)", "%x", "return first(unpack(t))", "return (unpack(t))"),
    ] {
        assert_eq!(rewrite(&lua(), code, template, old).unwrap(), new);
    }
    let error = rewrite(&lua(), "f(%x)", "%x +", "y = f(1)").unwrap_err();
    assert!(matches!(error.kind(), RewriteErrorKind::Syntax { .. }));
}

#[test]
fn compiled_rules_rewrite_it_too() {
    let source = lua().parse("y = double(a + b)").unwrap();
    let tree = replace_all!(source.tree(), code "double(%x)" => code "2 * %x").unwrap();
    assert_eq!(source.rewritten(&tree).unwrap().text(), "y = 2 * (a + b)");
}

#[test]
fn a_description_can_say_what_the_built_in_ones_do() {
    static PYTHON: Description = Description::new("python", || tree_sitter_python::LANGUAGE.into())
        .strings(&[("'", "'")])
        .string_interpolation("'", "{")
        .interpolations(&["interpolation"])
        .lone_cr_ends_line()
        .indented(&["block"], &["module", "*_clause"])
        .empty_body(Some("pass"));
    let python = PYTHON.language().unwrap();
    assert_eq!(rewrite(&python, "g()", "", "if a:\n    g()\n").unwrap(), "if a:\n    pass\n");
    assert_eq!(rewrite(&python, "f(%x)", "%x", "y = f(a +\n  b)\n").unwrap(), "y = (a +\n  b)\n");
    assert!(Pattern::builder().language(&python).build_code("t'{%x}'").is_ok());
    assert_eq!(find(&python, "g()", "# a\rg()\n"), ["g()"]);

    static LOOSE: Description = Description::new("loose", grammar).ignore_case().without_parentheses();
    assert_eq!(rewrite(&LOOSE.language().unwrap(), "NEG(%x)", "-%x", "y = neg(a + b)").unwrap(), "y = -a + b");

    static C: Description = Description::new("c", || tree_sitter_c::LANGUAGE.into()).line_continuations();
    assert_eq!(find(&C.language().unwrap(), "%a + %b", "int x = a \\\n + b;"), ["a \\\n + b"]);
}

#[test]
fn a_faulty_description_says_what_is_wrong() {
    const fn named() -> Description {
        Description::new("lua", grammar)
    }
    static FAULTY: [(Description, &str); 6] = [
        (named().roles(&[(KindRole::Statements, &["program"])]), "the grammar has no kind `program`"),
        (named().statements(&["*_item"]), "the grammar has no kind `*_item`"),
        (named().roles(&[(KindRole::Tuple, &["block"]), (KindRole::Else, &["block"])]), "`block` is listed twice"),
        (named().line_comment(""), "is empty"),
        (named().encoding_declaration("("), "`(` is not a valid regex"),
        (named().encoding_declaration("coding"), "with a group"),
    ];
    for (description, message) in &FAULTY {
        let error = description.language().unwrap_err().to_string();
        assert!(error.starts_with("in the description of lua: ") && error.contains(message), "{error}");
    }
}
