//! A compiler from a subset of GNU bc to MIPS assembly, as a typed chain of passes.
//!
//! `cargo run --release --example bc -- PROGRAM.bc > out.s && spim -file out.s`
//!
//! `compiler.rs` is the part to read. `--trace` shows the tree after each pass, and how often each rule fired.

mod compiler;
mod error;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

use treeregex::Runner;

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|argument| argument == "--trace");
    let [path] = &paths[..] else {
        eprintln!("usage: bc [--trace] PROGRAM.bc");
        return ExitCode::FAILURE;
    };
    let mut runner = Runner::new();
    if !flags.is_empty() {
        runner = runner.inspect(|pass, tree| eprintln!("after {pass}:\n{tree}\n"));
    }
    // Only comments may hold anything but ASCII, so their encoding does not matter.
    let result = fs::read(path).map(|bytes| compiler::compile(&String::from_utf8_lossy(&bytes), &mut runner));
    runner.counts().iter().filter(|_| !flags.is_empty()).for_each(|count| eprintln!("{count:6}"));
    match result {
        Ok(Ok(assembly)) if io::stdout().write_all(assembly.as_bytes()).is_ok() => return ExitCode::SUCCESS,
        Ok(Ok(_)) => eprintln!("cannot write to standard output"),
        Ok(Err(error)) => eprintln!("{}:{error}", path.display()),
        Err(error) => eprintln!("{}: {error}", path.display()),
    }
    ExitCode::FAILURE
}
