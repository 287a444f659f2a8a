use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use treeregex::{Pattern, tree, treeregex};

const MARKUP: &str = "</script><img src=x onerror=alert(1)><!--é";

treeregex! {
    struct Word = "(%(?<word>[a-z]+)(?#break)-?(?#break)[0-9]%)";
    struct Unwanted = "@";
    pass Swap { post "(%@a,@b%)" => "(%$b,$a%)" }
}

/// A user's program, with nothing in it about tracing.
#[test]
fn program() {
    let tree = tree!("(%(%ab-x%),(%(%cd1%),(%$MARKUP%)%)%)");
    assert_eq!(Word::find_iter(&tree).count(), 1);
    assert!(Unwanted::is_match(&tree));
    assert_eq!(Swap.run(tree).unwrap().text(), format!("{MARKUP},cd1,ab-x"));
}

fn run_program(request: &str) -> String {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.args(["--exact", "page::program"]).env("TREEREGEX_TRACE", request).output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn the_environment_names_the_file_and_what_to_record() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("steps.html");
    let executions = |names: &str| {
        run_program(&format!("{names}{}", path.display()));
        fs::read_to_string(&path).unwrap().matches(r#"class="execution">"#).count()
    };
    assert_eq!(["Word=", "Swap=", "Word, Swap=", "Other=", ""].map(executions), [1, 2, 3, 0, 4]);
    assert!(!fs::read_to_string(&path).unwrap().contains("<img"));
    assert!(run_program(&path.join("below").display().to_string()).starts_with("TREEREGEX_TRACE: cannot write"));
}

/// `SCREENSHOTS=FOLDER` keeps the pages, and pictures of them.
#[test]
#[ignore = "needs Chromium, node and `.ci/js/install`"]
fn every_control_works_in_a_browser() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = std::env::var_os("SCREENSHOTS").map_or(temporary.path().into(), std::path::PathBuf::from);
    run_program(&format!("Word,Swap={}", folder.join("program.html").display()));
    run_program(&format!("Other={}", folder.join("nothing.html").display()));
    for (name, length) in [("long.html", 25_000), ("cut.html", 200_000)] {
        let text = "a".repeat(length);
        let trace = Pattern::new("(%a*b%)").unwrap().trace(&tree!("(%$text%)"));
        trace.write_html(File::create(folder.join(name)).unwrap()).unwrap();
    }
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stepper/browser.mjs");
    assert!(Command::new("node").arg(script).arg(folder).arg(MARKUP).status().unwrap().success());
}
