//! Records what `TREEREGEX_TRACE` asks for, inside the user's program.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Mutex;

use once_cell::sync::Lazy;
use treeregex_runtime::Node;
use treeregex_runtime::support::{Firing, Observer, Program, Reach};

use super::page;
use super::recording::{MAX_STEPS, Recording};
use super::sources::SELF;

const VARIABLE: &str = "TREEREGEX_TRACE";

/// The most bytes of trees and steps in a page.
const MAX_BYTES: usize = 64 << 20;

/// What generated code and run-time patterns report to.
pub static OBSERVER: Observer = Observer { matching, fired };

static REQUEST: Lazy<Option<Request>> = Lazy::new(Request::read);

struct Request {
    /// The matchers and passes to record. If there are none, all are recorded.
    names: Vec<String>,
    path: PathBuf,
    /// `None` once it is full, or cannot be written.
    page: Mutex<Option<Page>>,
}

struct Page {
    file: File,
    steps: usize,
    bytes: usize,
}

impl Request {
    fn read() -> Option<Self> {
        let value = std::env::var_os(VARIABLE).filter(|value| !value.is_empty())?;
        let (names, path) = match value.to_str().and_then(|text| text.split_once('=')) {
            Some((names, path)) => (names.split(',').map(|name| name.trim().to_owned()).collect(), path.into()),
            None => (Vec::new(), PathBuf::from(value)),
        };
        let file = File::create(&path).and_then(|mut file| page::start(&mut file).map(|()| file));
        let page = file.map_err(|error| complain(&path, &error)).ok().map(|file| Page { file, steps: 0, bytes: 0 });
        Some(Request { names, path, page: Mutex::new(page) })
    }

    fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|wanted| wanted == name)
    }

    /// Each execution is written at once, so the page is whole however the program ends.
    fn record(&self, program: &Program, node: Node<'_>, reach: Reach, title: &str, after: Option<&str>) {
        // After a panic in another thread, the page may end in the middle of an execution.
        let Ok(mut open) = self.page.lock() else { return };
        let Some(page) = open.as_mut() else { return };
        let recording = Recording::new(program, node, reach, MAX_STEPS - page.steps);
        let mut bytes = Vec::new();
        let mut written = page::add(&mut bytes, &recording, title, after).and_then(|()| page.file.write_all(&bytes));
        page.steps += recording.attempts.iter().map(|attempt| attempt.steps.len()).sum::<usize>();
        page.bytes += bytes.len();
        let is_full = page.steps >= MAX_STEPS || page.bytes >= MAX_BYTES;
        if is_full {
            written = written.and_then(|()| page::end_early(&mut page.file));
        }
        if let Err(error) = &written {
            complain(&self.path, error);
        }
        if written.is_err() || is_full {
            *open = None;
        }
    }
}

fn complain(path: &std::path::Path, error: &io::Error) {
    _ = writeln!(io::stderr(), "{VARIABLE}: cannot write {}: {error}", path.display());
}

/// A run-time pattern has no name of its own.
fn name(program: &Program) -> &str {
    if program.name == SELF { "Pattern" } else { &program.name }
}

fn matching(program: &Program, node: Node<'_>, reach: Reach) {
    if let Some(request) = REQUEST.as_ref().filter(|request| request.wants(name(program))) {
        request.record(program, node, reach, name(program), None);
    }
}

fn fired(program: &Program, Firing { pass, rule, before, after }: Firing<'_>) {
    let Some(request) = REQUEST.as_ref().filter(|request| request.wants(pass) || request.wants(name(program))) else {
        return;
    };
    if request.page.lock().is_ok_and(|page| page.is_some()) {
        let title = format!("{}: {rule}", if pass.is_empty() { "replace_all" } else { pass });
        let after = after.map_or_else(|| format!("{before:#}"), |after| format!("{after:#}"));
        request.record(program, before, Reach::Root, &title, Some(&after));
    }
}
