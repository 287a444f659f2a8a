//! Putting counters into JavaScript. Lines keep their numbers.
//!
//! The rules cut trees into slices and put every one back, so layout mode is off.

use std::hash::{DefaultHasher, Hash, Hasher};

use treeregex::languages::Source;
use treeregex::{Fragment, Node, tree, treeregex};

use crate::common::{Failure, Findings};

treeregex! {
    /// Declarations, blocks and directives do not count.
    #[language(javascript)]
    struct Statement = r"(?!(%@\k{string};?%))@\k{expression_statement|return_statement|throw_statement|break_statement|continue_statement|debugger_statement|if_statement|switch_statement|try_statement|with_statement|for_statement|for_in_statement|while_statement|do_statement|labeled_statement}";

    /// It is named after the variable that it is given to, unless something stands in between.
    #[language(javascript)]
    struct Anonymous = r"@\k{function_expression|generator_function|arrow_function|class}|(%((?&Anonymous))%)";

    pass Statements<'a>(probes: &'a mut Probes) {
        // Braces make one statement of two, which a body without braces needs.
        post statement @ Statement => { let hit = probes.statement(statement); tree!(r"(%\k{counted}{(%$hit;%)$statement}%)") }
        // A label stays on its loop, where `continue` looks for it.
        post r"(%\k{counted}{@outer(%\k{labeled_statement}(?<label>\_*)(%\k{counted}{@inner@body}%)%)}%)" =>
            r"(%\k{counted}{(%$outer$inner%)(%$label$body%)}%)",
        post r"(%\k{variable_declarator}(?<head>\_*=\_*)(?<value>(?&Anonymous))%)" =>
            { let hit = probes.statement(value); tree!("(%{} = $hit, $head$value%)") }
        post r"(%\k{variable_declarator|field_definition}(?<head>\_*=\_*)(?!(?&Anonymous))@value%)" =>
            { let hit = probes.statement(value); tree!("(%$head($hit, $value)%)") }
        post r"(%\k{arrow_function}(?<head>\_*)(?!@\k{statement_block})@value%)" =>
            { let hit = probes.statement(value); tree!(r"(%\k{arrow_function}$head($hit, $value)%)") }
    }

    /// A test records which way it went, and gives its value on.
    pass Branches<'a>(probes: &'a mut Probes) {
        post whole @ r"(?=@\k{if_statement|while_statement|do_statement})(%(?<head>\_*?)@test\k{parenthesized_expression}(?<rest>\_*)%)" =>
            { let test = probes.test(whole, test); whole.with_items(tree!("$head($test)$rest")) }
        post whole @ r"(%\k{ternary_expression}@test(?<rest>\_*)%)" =>
            { let test = probes.test(whole, test); whole.with_items(tree!("$test$rest")) }
        post whole @ r"(%\k{for_statement}(?<head>\_*@\_*)(?!@\k{comment|empty_statement})@test(?<rest>(?:\s|@\k{comment})*;\_*)%)" =>
            { let test = probes.test(whole, test); whole.with_items(tree!("$head$test$rest")) }
        post whole @ r"(%\k{for_in_statement}(?<head>\_*)@body%)" =>
            { let hit = probes.branch(whole, "this loop never ran its body"); whole.with_items(tree!("$head{$hit;$body}")) }
        post case @ r"(%\k{switch_case|switch_default}(?<head>\_*?:)(?<body>\_*)%)" =>
            { let hit = probes.branch(case, "this case never ran"); case.with_items(tree!("$head$hit;$body")) }
    }
}

/// What each counter stands for, as the finding that it gives if it stays at zero.
#[derive(Default)]
pub struct Probes(pub Findings);

impl Probes {
    fn add(&mut self, at: Node<'_>, rule: &'static str, message: &str) -> usize {
        self.0.add(at, rule, message);
        self.0.0.len() - 1
    }

    fn statement(&mut self, at: Node<'_>) -> String {
        format!("__coverage({})", self.add(at, "statement", "this never ran"))
    }

    fn branch(&mut self, at: Node<'_>, message: &str) -> String {
        format!("__coverage({})", self.add(at, "branch", message))
    }

    fn test(&mut self, at: Node<'_>, test: Node<'_>) -> Fragment {
        let number = self.add(at, "branch", "this test was never true");
        self.add(at, "branch", "this test was never false");
        tree!("__coverage($number, ($test))")
    }
}

pub struct Instrumented {
    pub source: Source,
    pub probes: Probes,
    /// Tells this file's line in a record of hits from those of other files.
    pub key: String,
}

pub fn instrument(source: &Source) -> Result<Instrumented, Failure> {
    if let Some(error) = source.syntax_errors().next() {
        return Err(error.to_string().into());
    }
    let (mut probes, mut hasher) = (Probes::default(), DefaultHasher::new());
    source.text().hash(&mut hasher);
    let key = format!("{:016x}", hasher.finish());
    let tree = Branches::new(&mut probes).run(source.tree())?;
    let tree = Statements::new(&mut probes).run(tree)?;
    // A function can be called before its declaration, so the start of the file and its directives stay as they are.
    let runtime = include_str!("runtime.js").replace("FILE_KEY", &key);
    Ok(Instrumented { source: source.rewritten(&tree!("(%$tree\n;\n$runtime%)"))?, probes, key })
}
