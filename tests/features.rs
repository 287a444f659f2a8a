//! A crate whose build script gives `treeregex` other features than its program does.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

const ITEMS: &str = r#"
treeregex::treeregex! {
    struct Sum = r"(%@a\+@b%)";
    pass Swap { post Sum where child(text(r"^\p{Greek}$")) => "(%$b+$a%)" }
}

#[derive(treeregex::ToTree, treeregex::FromTree)]
struct Point(u8, u8);
"#;

const SWAP: &str = r#"print!("{}", Swap.run(treeregex::tree!("(%(%π%)+(%2%)%)")).unwrap().text());"#;
const DERIVED: &str = r#"print!(" {}", Point::check(Point(1, 2).to_tree()).unwrap().text());"#;
const EXPLAIN: &str = r#"Sum::explain(&treeregex::tree!("(%%)"));"#;

/// Runs a program with `statements` as its `main`. Its build script has the features, and it has none.
fn run(folder: &Path, statements: &str) -> Output {
    let manifest = format!(
        r#"
        [workspace]
        [package]
        name = "user"
        edition = "2024"
        [dependencies]
        treeregex = {{ path = {PROJECT:?} }}
        [build-dependencies]
        treeregex = {{ path = {PROJECT:?}, features = ["stepper", "automata", "serde", "pest"] }}
        "#
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(PROJECT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("build.rs"), format!("{ITEMS} fn main() {{ {SWAP} {DERIVED} {EXPLAIN} }}")).unwrap();
    fs::write(folder.join("src/main.rs"), format!("{ITEMS} fn main() {{ {statements} }}")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--target-dir", "target"]).current_dir(folder).output().unwrap()
}

#[test]
#[ignore = "builds the library twice"]
fn the_features_of_a_build_dependency_do_not_reach_the_program() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("features");

    let swapped = run(&folder, &[SWAP, DERIVED].concat());
    assert_eq!(
        String::from_utf8_lossy(&swapped.stdout),
        "2+π (Point 1 2)",
        "{}",
        String::from_utf8_lossy(&swapped.stderr)
    );

    let refusal = String::from_utf8(run(&folder, EXPLAIN).stderr).unwrap();
    assert!(refusal.contains("error[E0599]") && refusal.contains("`explain`"), "{refusal}");
}
