//! Errors, and what compiled programs print beside what GNU bc prints.

mod random;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use treeregex::Runner;

fn compile(source: &str) -> Result<String, String> {
    crate::compiler::compile(source, &mut Runner::new()).map_err(|error| error.to_string())
}

fn programs() -> Vec<String> {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/bc/programs")).unwrap();
    files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

fn run(tool: &str, flag: &str, program: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, program).unwrap();
    let output = Command::new(tool).arg(flag).arg(file.path()).stdin(Stdio::null()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{tool}: {output:?}\n{program}");
    String::from_utf8(output.stdout).unwrap()
}

fn under_spim(source: &str) -> String {
    let output = run("spim", "-file", &compile(source).unwrap());
    output.split_once("exceptions.s\n").expect("spim prints its banner").1.into()
}

/// Returns the number of lines that both printed.
fn assert_same_as_bc(source: &str) -> usize {
    let expected = run("bc", "-q", &format!("{source}\nresult = main()\n"));
    assert_eq!(under_spim(source), expected, "{source}");
    expected.lines().count()
}

#[test]
#[ignore = "needs spim and GNU bc"]
fn programs_print_what_bc_prints() {
    assert!(programs().len() >= 15);
    programs().iter().for_each(|source| assert!(assert_same_as_bc(source) > 0));
}

#[test]
#[ignore = "needs spim and GNU bc"]
fn random_programs_print_what_bc_prints() {
    assert!((0..200).map(|seed| assert_same_as_bc(&random::program(seed, 4))).sum::<usize>() > 2000);
}

#[test]
#[ignore = "needs spim"]
fn integers_wrap_and_division_by_zero_ends_the_program() {
    assert_eq!(under_spim("define main() { 2147483647 + 1; 1 % 0; 2 }"), "-2147483648\ndivision by zero\n");
}

#[test]
fn a_statement_becomes_its_instructions() {
    let assembly = compile("define main() { x += 2; (y = x) }").unwrap();
    let body = assembly.split_once("sw $ra, 0($sp)").unwrap().1.lines().map(str::trim).collect::<Vec<_>>().join("; ");
    let expected = "; lw $a0, var_x; addiu $sp, $sp, -4; sw $a0, 0($sp); li $a0, 2; lw $t0, 0($sp); addiu $sp, $sp, 4; \
                    addu $a0, $t0, $a0; sw $a0, var_x; lw $a0, var_x; sw $a0, var_y; jal print; li $a0, 0; return_main:";
    assert!(body.starts_with(expected), "{body}");
}

#[test]
fn line_ends_and_a_byte_order_mark_make_no_difference() {
    for source in programs() {
        let expected = compile(&source).unwrap();
        for variant in [format!("\u{feff}{}", source.replace('\n', "\r\n")), source.replace('\n', "\r")] {
            assert_eq!(compile(&variant).unwrap(), expected);
        }
    }
}

#[test]
fn mistakes_have_a_line_and_a_column() {
    let deep = format!("x = {}1", "(".repeat(100_000));
    for (source, message) in [
        ("define main() {\n  1 + nope(2)\n}", "2:7: there is no function `nope`"),
        ("define main() { f() }\ndefine f(a) {}", "1:17: `f` takes 1 argument, but is called with 0"),
        ("", "1:1: there is no function `main`"),
        ("define main() {}\ndefine main() {}", "2:1: `main` is defined twice"),
        ("define main() {}\ndefine f(a, a) {}", "2:1: `a` is defined twice"),
        ("define main() { while (0) {}; break }", "1:31: `break` stands outside a loop"),
        ("define main() {}\nreturn", "2:1: `return` stands outside a function"),
        ("define main() { x += -2147483648 }", "1:23: this number does not fit in 32 bits"),
        ("define main() {\r\n/* é */ x = 1 + }", "2:17: syntax error: expected an expression"),
        ("define main() { --x }", "1:17: syntax error: expected an expression"),
        ("define main() { 1 2 }", "1:19: syntax error: expected `;` or the end of the line"),
        ("define main() { 1", "1:18: syntax error: expected `}`"),
        ("1 /* 2", "1:3: syntax error: expected `*/` to close this comment"),
        (&deep, "1:204: syntax error: expected at most 200 levels of nesting"),
    ] {
        assert_eq!(compile(source).unwrap_err(), message);
    }
}

#[test]
fn a_long_sum_overflows_no_stack() {
    let assembly = compile(&format!("define main() {{ 0{} }}", "+1".repeat(20_000))).unwrap();
    assert_eq!(assembly.matches("addu $a0").count(), 20_000);
}
