//! A compiler from a subset of Scheme to x86-64 assembly, in the style of nanopass.
//!
//! `cargo run --release --example scheme -- PROGRAM.scm > out.s && gcc out.s && ./a.out`
//!
//! `passes/` is the part to read. `--trace` shows the program after each pass.

mod atoms;
mod compile;
mod error;
mod limits;
mod passes;
mod print;
mod source;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|argument| argument == "--trace");
    let [path] = &paths[..] else {
        eprintln!("usage: scheme [--trace] PROGRAM.scm");
        return ExitCode::FAILURE;
    };
    let show = |pass: &str, tree: treeregex::Node<'_>| {
        if !flags.is_empty() {
            eprintln!(";; after {pass}\n{}\n", treeregex::sexp::print(tree, 100));
        }
    };
    match fs::read_to_string(path).map(|source| compile::compile(&source, show)) {
        Ok(Ok(assembly)) if io::stdout().write_all(assembly.as_bytes()).is_ok() => return ExitCode::SUCCESS,
        Ok(Ok(_)) => eprintln!("cannot write to standard output"),
        Ok(Err(error)) => eprintln!("{}:{error}", path.display()),
        Err(error) => eprintln!("{}: {error}", path.display()),
    }
    ExitCode::FAILURE
}
