//! Errors, and what compiled programs print beside what Guile prints.

mod random;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use rayon::prelude::*;

fn compile(source: &str) -> Result<String, String> {
    crate::compile::compile(source, |_, _| {}).map_err(|error| error.to_string())
}

fn programs() -> Vec<String> {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/scheme/programs")).unwrap();
    files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

fn printed(output: Output, source: &str) -> String {
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}\n{source}");
    String::from_utf8(output.stdout).unwrap()
}

fn run(source: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out.s"), compile(source).unwrap_or_else(|error| panic!("{error}\n{source}")))
        .unwrap();
    printed(Command::new("gcc").arg("out.s").current_dir(&folder).output().unwrap(), source);
    Command::new(folder.path().join("a.out")).output().unwrap()
}

/// Returns the number of lines that both printed.
fn assert_same_as_guile(source: &str) -> usize {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, source).unwrap();
    let guile = Command::new("guile-3.0").args(["--no-auto-compile", "-s"]).arg(file.path()).output().unwrap();
    let expected = printed(guile, source);
    assert_eq!(printed(run(source), source), expected, "{source}");
    expected.lines().count()
}

#[test]
#[ignore = "needs Guile, and gcc for x86-64 Linux"]
fn programs_print_what_guile_prints() {
    assert!(programs().len() >= 20);
    programs().par_iter().for_each(|source| assert!(assert_same_as_guile(source) > 0));
}

#[test]
#[ignore = "needs Guile, and gcc for x86-64 Linux"]
fn random_programs_print_what_guile_prints() {
    let lines: usize = (0..200).into_par_iter().map(|seed| assert_same_as_guile(&random::program(seed))).sum();
    println!("{lines} lines");
    assert!(lines > 2000);
}

#[test]
#[ignore = "needs gcc for x86-64 Linux"]
fn a_call_in_each_tail_position_takes_no_stack() {
    // So many frames would need twice the stack.
    let source = "(define (a n) (if (> n 0) (let* ([m (- n 1)]) (begin m (b m 1 2)))))
                  (define (b n x y) (cond [#f (newline)] [#t ((lambda () (a n)))]))
                  (define (c n) (or (= n 0) (and #t (cond [#f #f] [else (c (- n 1))]))))
                  (a 20000000) (display (c 70000000))";
    assert_eq!(printed(run(source), source), "#t");
}

#[test]
#[ignore = "needs gcc for x86-64 Linux"]
fn a_program_that_cannot_go_on_says_why() {
    for (source, cause) in [
        ("(remainder 1 0)", "division by zero"),
        ("(+ 2305843009213693951 1)", "an integer needs more than 62 bits"),
        ("(- -2305843009213693952)", "an integer needs more than 62 bits"),
        ("(* 2147483648 1073741824)", "an integer needs more than 62 bits"),
        ("(quotient -2305843009213693952 -1)", "an integer needs more than 62 bits"),
        ("(display %s) (define %s 1)", "%s is used before its definition"),
        ("(set! x 2) (define x 1)", "x is used before its definition"),
        ("(not #t) (define (not x) x)", "not is used before its definition"),
        ("(define (f n) (+ 1 (f n))) (f 0)", "the recursion is too deep"),
    ] {
        let output = run(&format!("(display 7) {source} (display 8)"));
        assert_eq!(String::from_utf8(output.stderr).unwrap(), format!("error: {cause}\n"));
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"7"[..]));
    }
}

#[test]
fn a_tail_call_becomes_a_jump() {
    let assembly = compile("(lambda (f x) (f (not x)))").unwrap().replace("\n\t", "; ");
    let expected = "movq -16(%rbp), %rax; xorq $4, %rax; movq %rax, -24(%rbp); movq -24(%rbp), %rax; \
                    movq %rax, .Larguments+0(%rip); movq -8(%rbp), %rdi; leave; jmp *(%rdi)";
    assert!(assembly.contains(expected), "{assembly}");
}

#[test]
fn line_ends_and_a_byte_order_mark_make_no_difference() {
    for source in programs() {
        assert_eq!(compile(&format!("\u{feff}{}", source.replace('\n', "\r\n"))).unwrap(), compile(&source).unwrap());
    }
}

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let error = compile("(define (f 値)\r\n\t(+ 値 nope))\r\n").unwrap_err();
    assert_eq!(error, "2:7: unbound variable `nope`\n     (+ 値 nope))\n           ^^^^");
}

/// The part at fault stands between `«` and `»`.
const MISTAKES: &[(&str, &str)] = &[
    ("(let ([x 1] [y «x»]) y)", "unbound variable `x`"),
    ("(set! «x» 1)", "unbound variable `x`"),
    ("(lambda (x y «x») x)", "`x` is bound twice"),
    ("(set! «+» 1)", "a built-in procedure cannot be assigned"),
    ("(«not» #t #f)", "`not` takes 1 argument"),
    ("(«<» 1)", "`<` takes at least 2 arguments"),
    ("(«newline» 1)", "`newline` takes no arguments"),
    ("(display «2305843009213693952»)", "this integer needs more than 62 bits"),
    ("(+ 1 «#t» 2)", "`+` needs an integer, but this is a boolean"),
    ("(< 1 2 «(newline)»)", "`<` needs an integer, but this is an unspecified value"),
    ("(let ([x #t]) (* «x» 2))", "`*` needs an integer, but this is a boolean"),
    ("(if «(+ 1 2)» 1 2)", "a test must be a boolean, but this is an integer"),
    ("(and #t «1»)", "a test must be a boolean, but this is an integer"),
    ("(or «1» #t)", "a test must be a boolean, but this is an integer"),
    ("(cond [«0» 1])", "a test must be a boolean, but this is an integer"),
    ("(if #t 1 «#f»)", "the branch before gives an integer, but this is a boolean"),
    ("(cond [#t 1] [else «#f»])", "the branch before gives an integer, but this is a boolean"),
    ("(cond [#t 1] [#f «#f»] [else #t])", "the branch before gives an integer, but this is a boolean"),
    ("(cond [#t 1] [else (newline) «#f»])", "the branch before gives an integer, but this is a boolean"),
    ("(+ 1 (let ([x 1]) (display x) «#t»))", "`+` needs an integer, but this is a boolean"),
    ("(+ 1 «(and #t #f)»)", "`+` needs an integer, but this is a boolean"),
    ("(+ 1 «(if #t 1)»)", "`+` needs an integer, but this is an unspecified value"),
    ("(define (f) (+ 1 (g))) (define (g) «#t»)", "elsewhere the result is used as an integer, but this is a boolean"),
    ("(define (f) (g #t)) (define (g x) (+ «x» 1))", "`+` needs an integer, but this is a boolean"),
    ("(let ([x 1]) (set! x «#f»))", "elsewhere the variable holds an integer, but this is a boolean"),
    ("(«1» 2)", "this is an integer, but it is called with 1 argument"),
    ("(define (f) («g» 1 2)) (define (g x) x)", "this is a procedure of 1 argument, but it is called with 2 arguments"),
    ("(define (id x) x) (id 1) (id «#t»)", "this argument must be an integer, but this is a boolean"),
    (
        "(define (f g) (g 1)) (f «not»)",
        "this argument must be a procedure that takes or gives an integer where this one has a boolean",
    ),
    ("(display «(if #t 1)»)", "`display` needs an integer or a boolean, but this is an unspecified value"),
    (
        "(define (f x) (display «x»)) (f f)",
        "`display` needs an integer or a boolean, but this is a procedure of 1 argument",
    ),
    ("(+ 1 «(if #t)»)", "bad `if`: expected (if test consequent) or (if test consequent alternative)"),
    ("«(lambda (x))»", "bad `lambda`: expected (lambda (parameter ...) body ...)"),
    ("«(let x)»", "bad `let`: expected (let ((name value) ...) body ...)"),
    ("«(let loop ([i 0]) i)»", "this subset of Scheme has no named `let`"),
    ("(«when» #t 1)", "this subset of Scheme has no `when`"),
    ("(«case» 1 [(1) 2] [else 3])", "this subset of Scheme has no `case`"),
    ("(define («do» x) x)", "this subset of Scheme has no `do`"),
    ("(cond [#t «=>» not])", "this subset of Scheme has no `=>`"),
    ("(define (f «.» rest) 1)", "this subset of Scheme has no rest parameters or pairs"),
    ("«(lambda rest 1)»", "this subset of Scheme has no rest parameters or pairs"),
    ("(display «'(1 2)»)", "this subset of Scheme has no quotation"),
    ("(display «#\\a»)", "this subset of Scheme has no characters"),
    ("(define «+i» 1)", "expected a name"),
    ("(define «a\\b» 1)", "expected a name"),
    ("«(define x)»", "bad `define`: expected (define name value) or (define (name parameter ...) body ...)"),
    ("(let ([x 1] «[y]») x)", "expected a binding, (name value)"),
    ("(cond «(#t)»)", "expected a clause, (test body ...)"),
    ("(cond («else» 1) (#t 2))", "`else` can only start the last clause of a `cond`"),
    ("(lambda (x «1») x)", "expected a name"),
    ("(let ([«if» 1]) 2)", "`if` is a keyword, and cannot be a variable"),
    ("(lambda () («define» x 1) x)", "`define` can only start a form at the top level"),
    ("(if #t «\"text\"» 2)", "this subset of Scheme has no strings"),
    ("(display «()»)", "expected an integer, a boolean, a variable, a special form or a call"),
    ("(display «1.5»)", "this subset of Scheme has no numbers but decimal integers"),
    ("(display 1) «(»display (+ 1 2)", "this bracket is never closed"),
];

#[test]
fn each_mistake_is_blamed_on_its_part() {
    let mut wrong = Vec::new();
    for (marked, message) in MISTAKES {
        let [before, fault, after] = marked.split(['«', '»']).collect::<Vec<_>>()[..] else { panic!("{marked}") };
        let source = format!("{before}{fault}{after}");
        let carets = " ".repeat(before.len()) + &"^".repeat(fault.len());
        let expected = format!("1:{}: {message}\n    {source}\n    {carets}", before.len() + 1);
        wrong.extend(Some(compile(&source).expect_err(marked)).filter(|error| *error != expected));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    let nested = |open: &str, depth| format!("{}#t{}", open.repeat(depth), ")".repeat(depth));
    for source in [nested("(not ", 1_990), nested("(lambda (x) ", 1_990), "(newline)".repeat(10_000)] {
        assert!(compile(&source).is_ok());
    }
    for source in
        [nested("(not ", 100_000), format!("(and {})", "#t ".repeat(10_000)), format!("(+ {})", "1 ".repeat(10_000))]
    {
        assert!(compile(&source).unwrap_err().contains("the program nests more than 2000 levels deep here"));
    }
}
