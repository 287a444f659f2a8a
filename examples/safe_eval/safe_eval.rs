//! Prints a JavaScript file with `safe_eval` for every `eval` that is called inside a function.
//!
//! `cargo run --release --example safe_eval -- [FILE.js]`

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

use treeregex::languages::Language;
use treeregex::treeregex;

treeregex! {
    struct Function = r"@\k{function_declaration|function_expression|generator_function|generator_function_declaration|arrow_function|method_definition}";

    /// `eval`, in any number of parentheses.
    #[language(javascript)]
    struct Eval = r"(%\k{identifier}eval%)|(%\k{parenthesized_expression}((?&Eval))%)";

    /// The callee is captured as a context, whose hole is the name.
    struct EvalCall = r"(%\k{call_expression}(?=(?&Eval))(?<callee>(*\k{identifier}eval*))(?<rest>\_*)%)";

    pass SafeEval(depth: usize) {
        pre Function => *depth += 1,
        post Function => *depth -= 1,
        post EvalCall if *depth > 0 => r"(%\k{call_expression}$callee(%\k{identifier}safe_eval%)$rest%)",
    }
}

fn rewrite(name: &str, text: &str) -> Result<String, Box<dyn Error>> {
    let source = Language::javascript().parse(text)?;
    source.syntax_errors().for_each(|error| eprintln!("{name}:{error}"));
    Ok(SafeEval::new(0).run(source.tree())?.text().into_owned())
}

fn main() -> ExitCode {
    let path = env::args_os().nth(1);
    let name = path.as_ref().map_or("sample.js".into(), |path| path.to_string_lossy());
    let text = path.as_ref().map_or(Ok(include_str!("sample.js").into()), fs::read_to_string);
    let result = text.map_err(Box::from).and_then(|text| rewrite(&name, &text));
    match result.and_then(|text| Ok(io::stdout().write_all(text.as_bytes())?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{name}: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn only_calls_inside_functions_change() {
    // Each `#` stands where `safe_` belongs.
    let cases = [
        "eval(a); function f() { return #eval /* c */ (#eval('eval(b)') ) }\r\neval(c)",
        "\u{feff}x = () => ( (#eval) )(a), function* () { `${#eval?.(b)} eval(c)` }",
        "class A { m() { a.eval(1); evaluate(2); f(eval); (0, eval)(3); #eval() } } // eval(4)",
    ];
    for case in cases {
        assert_eq!(rewrite("", &case.replace('#', "")).unwrap(), case.replace('#', "safe_"));
    }
}
