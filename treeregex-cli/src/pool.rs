//! A thread pool with a reorder buffer: works on inputs in parallel, and prints their results in order.
//!
//! A worker takes an input and queues the channel for its result under one lock, which keeps the inputs' order.

use std::io::{self, BufWriter, Write};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::args::Files;
use crate::error::CommandError;
use crate::input::InputFile;
use crate::inputs::InputFiles;
use crate::status::Status;
use crate::terminal;

/// How far the workers may get ahead of the printer, in files for each of them.
/// One large file takes as long as hundreds.
const MAX_FILES_AHEAD: usize = 512;
const PROGRESS_AFTER: Duration = Duration::from_secs(1);
/// How many files are named for their syntax errors. In C, macros give them to a great many.
const MAX_NAMED_FOR_SYNTAX: usize = 10;

/// What one input gave.
#[derive(Default)]
pub struct Report {
    pub output: Vec<u8>,
    pub matches: usize,
    /// For standard error. They do not change the exit status.
    pub warnings: Vec<String>,
    /// A warning that is printed only for the first few files that have one.
    pub syntax_errors: Option<String>,
}

#[derive(Default)]
pub struct Totals {
    pub matches: usize,
    pub files_with_matches: usize,
    pub errors: usize,
}

impl Totals {
    pub fn status(&self) -> Status {
        match self {
            Totals { errors: 1.., .. } => Status::Failure,
            Totals { matches: 0, .. } => Status::NoMatch,
            _ => Status::Success,
        }
    }
}

pub fn run(
    files: &Files,
    inputs: &InputFiles,
    work: impl Fn(&InputFile) -> Result<Report, CommandError> + Sync,
) -> Result<Totals, CommandError> {
    inputs.errors.iter().for_each(terminal::report);
    let jobs = files.jobs().min(inputs.list.len());
    // Whoever takes an input also takes its turn at the printer.
    let (turns, order) = mpsc::sync_channel(MAX_FILES_AHEAD * jobs);
    let queue = Mutex::new(Some((inputs.list.iter(), turns)));
    let take = || {
        let mut queue = queue.lock().ok()?;
        let (rest, turns) = queue.as_mut()?;
        let (sender, receiver) = mpsc::channel();
        if let Some(input) = rest.next()
            && turns.send(receiver).is_ok()
        {
            return Some((input, sender));
        }
        // No input is left, or the printer has stopped.
        *queue = None;
        None
    };
    thread::scope(|scope| {
        for _ in 0..jobs {
            scope.spawn(|| {
                while let Some((input, sender)) = take() {
                    _ = sender.send(work(input).map_err(|error| error.in_input(&input.name())));
                }
            });
        }
        let results = order.into_iter().take(inputs.list.len()).filter_map(|receiver| receiver.recv().ok());
        print(results, inputs).map_err(CommandError::Output)
    })
}

fn print(results: impl Iterator<Item = Result<Report, CommandError>>, inputs: &InputFiles) -> io::Result<Totals> {
    let mut totals = Totals { errors: inputs.errors.len(), ..Totals::default() };
    let mut out = BufWriter::new(io::stdout().lock());
    let start = Instant::now();
    let mut progress = None::<ProgressBar>;
    let mut files_with_syntax_errors = 0;
    for (done, mut result) in (1..).zip(results) {
        if let Ok(report) = &mut result
            && let Some(warning) = report.syntax_errors.take()
        {
            files_with_syntax_errors += 1;
            if files_with_syntax_errors <= MAX_NAMED_FOR_SYNTAX {
                report.warnings.push(warning);
            }
        }
        // The bar shows itself only on a terminal.
        if start.elapsed() > PROGRESS_AFTER {
            progress.get_or_insert_with(|| ProgressBar::new(inputs.list.len() as u64)).set_position(done);
        }
        let mut show = || {
            match &result {
                Ok(report) => {
                    report.warnings.iter().for_each(terminal::note);
                    out.write_all(&report.output)?;
                }
                Err(error) => terminal::report(error),
            }
            out.flush()
        };
        let is_silent = result.as_ref().is_ok_and(|report| report.output.is_empty() && report.warnings.is_empty());
        match progress.as_ref().filter(|_| !is_silent) {
            Some(progress) => progress.suspend(show)?,
            None => show()?,
        }
        let matches = result.as_ref().map_or(0, |report| report.matches);
        totals.matches += matches;
        totals.files_with_matches += usize::from(matches > 0);
        totals.errors += usize::from(result.is_err());
    }
    if let Some(progress) = progress {
        progress.finish_and_clear();
    }
    if files_with_syntax_errors > MAX_NAMED_FOR_SYNTAX {
        terminal::note(format_args!(
            "note: {files_with_syntax_errors} files in all have syntax errors, which `treeregex parse` lists"
        ));
    }
    Ok(totals)
}
