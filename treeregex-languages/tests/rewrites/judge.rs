//! The real parser of each language. Each gives a tree in which parentheses, and braces around one statement, do not show.

use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::process::{Command, Output, Stdio};

use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};

use crate::clang;

/// A tree on one line, or why there is none.
pub type Reading = Result<String, String>;

pub fn run(command: &mut Command, input: &str) -> Output {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    })
}

/// Has one process read all `texts`.
pub fn read(language: &str, texts: &[String]) -> Vec<Reading> {
    let arguments: &[&str] = match language {
        "rust" => return texts.iter().map(|text| rust(text)).collect(),
        "json" => return texts.iter().map(|text| json(text)).collect(),
        "c" | "cpp" => return clang::functions(language, texts),
        "sql" => return sql(texts),
        "python" | "sqlite" | "xml" => &["python3", "judge.py", language],
        "go" => &["go", "run", "judge.go"],
        "java" => &["java", "-Xss64m", "Judge.java"],
        _ => &["node", "judge.mjs", language],
    };
    let mut command = Command::new(arguments[0]);
    command.args(&arguments[1..]).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rewrites/judges"));
    let output = run(&mut command, &texts.iter().flat_map(|text| [text, "\0"]).collect::<String>());
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    let reading = |line: &str| line.strip_prefix("ERROR ").map_or_else(|| Ok(line.into()), |cause| Err(cause.into()));
    let readings: Vec<_> = String::from_utf8_lossy(&output.stdout).lines().map(reading).collect();
    assert_eq!(readings.len(), texts.len(), "{command:?} prints a line for each text");
    readings
}

/// The reading of each of `texts`, by its text.
pub fn readings(language: &str, texts: impl IntoIterator<Item = String>) -> HashMap<String, Reading> {
    let texts = Vec::from_iter(BTreeSet::from_iter(texts));
    let readings = read(language, &texts);
    texts.into_iter().zip(readings).collect()
}

/// SQLite's reading and PostgreSQL's, with a tab between them. Only the second knows `::` and `TRUNCATE`.
fn sql(texts: &[String]) -> Vec<Reading> {
    let both = |(text, (sqlite, postgres)): (&String, (Reading, Reading))| {
        let is_for_postgres = ["::", "TRUNCATE", "COMMENT"].iter().any(|token| text.contains(token));
        Ok(format!("{}\t{}", if is_for_postgres { postgres.clone() } else { sqlite }?, postgres?))
    };
    texts.iter().zip(read("sqlite", texts).into_iter().zip(read("postgres", texts))).map(both).collect()
}

fn json(text: &str) -> Reading {
    serde_json::from_str::<serde_json::Value>(text).map(|value| value.to_string()).map_err(|error| error.to_string())
}

fn rust(text: &str) -> Reading {
    let mut file = syn::parse_file(text).map_err(|error| error.to_string())?;
    let mut ungrouper = Ungrouper { macro_arguments: String::new() };
    ungrouper.visit_file_mut(&mut file);
    Ok(format!("{file:?}{}", ungrouper.macro_arguments))
}

/// Takes out the parentheses, and the arguments of macro calls that are expressions.
struct Ungrouper {
    macro_arguments: String,
}

impl VisitMut for Ungrouper {
    fn visit_expr_mut(&mut self, expression: &mut syn::Expr) {
        while let syn::Expr::Paren(group) = expression {
            *expression = (*group.expr).clone();
        }
        visit_mut::visit_expr_mut(self, expression);
    }

    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        while let syn::Type::Paren(group) = ty {
            *ty = (*group.elem).clone();
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        while let syn::Pat::Paren(group) = pattern {
            *pattern = (*group.pat).clone();
        }
        visit_mut::visit_pat_mut(self, pattern);
        // `(A | B) | C` means what the flat `A | B | C` does.
        if let syn::Pat::Or(outer) = pattern
            && let Some(syn::Pat::Or(first)) = outer.cases.first()
        {
            outer.cases = first.cases.iter().chain(outer.cases.iter().skip(1)).cloned().collect();
        }
    }

    /// A macro call that ends a statement is another node than one in parentheses.
    fn visit_stmt_mut(&mut self, statement: &mut syn::Stmt) {
        if let syn::Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token }) = statement.clone() {
            *statement = syn::Stmt::Expr(syn::Expr::Macro(syn::ExprMacro { attrs, mac }), semi_token);
        }
        visit_mut::visit_stmt_mut(self, statement);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        match call.parse_body_with(Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated) {
            Ok(mut arguments) => {
                arguments.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
                self.macro_arguments += &format!("{arguments:?}");
            }
            Err(_) => self.macro_arguments += &call.tokens.to_string().replace(' ', ""),
        }
        call.tokens = Default::default();
    }
}
