//! The `treeregex` command.

mod args;
mod attributes;
mod convert;
mod debug;
mod diff;
mod error;
mod flags;
mod globs;
mod infer;
mod input;
mod inputs;
mod json;
mod limits;
mod patch_root;
mod patterns;
mod pool;
mod read;
mod replace;
mod repository;
mod save;
mod search;
mod sexp;
mod status;
mod syntax;
mod terminal;
mod values;
mod walk;
mod warnings;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::args::{Args, Command};
use crate::error::CommandError;
use crate::status::Status;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn run(command: Command) -> Result<Status, CommandError> {
    match command {
        Command::Parse(args) => convert::parse(&args),
        Command::Strip(args) => convert::strip(&args),
        Command::Search(args) => search::run(&args),
        Command::Replace(args) => replace::run(&args),
        Command::Infer(args) => infer::run(&args),
        Command::Debug(args) => debug::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "treeregex", &mut script);
            io::stdout().write_all(&script).map(|()| Status::Success).map_err(CommandError::Output)
        }
    }
}

fn main() -> ExitCode {
    let args = Args::parse_from(flags::detach_values(&Args::command(), std::env::args_os()));
    terminal::choose_colour(args.color);
    let status = match run(args.command) {
        Ok(status) => status,
        Err(CommandError::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Status::Success,
        Err(error) => {
            terminal::report(&error);
            Status::Failure
        }
    };
    ExitCode::from(status as u8)
}
