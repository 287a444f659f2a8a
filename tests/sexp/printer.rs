use treeregex::sexp::{print, read_all};

use crate::{random, structure};

#[test]
fn what_does_not_fit_is_broken() {
    let cases = [
        ("( f  a\n ( ) '  b)", 80, "(f a () 'b)"),
        ("(f a b)", 7, "(f a b)"),
        ("(f a b)", 6, "(f a\n  b)"),
        ("(let ([one 1] [two 2]) (+ one two))", 18, "(let ([one 1]\n      [two 2])\n  (+ one two))"),
        ("(a) (b)", 80, "(a)\n(b)"),
        ("; head\n(f a ; why\n ; own line\n b ; last\n)", 80, "; head\n(f a ; why\n  ; own line\n  b ; last\n  )"),
        ("(f #| c |# \"a  b\" , @x)", 80, "(f #| c |# \"a  b\" , @x)"),
    ];
    for (source, width, expected) in cases {
        assert_eq!(print(&read_all(source).unwrap(), width), expected);
    }
}

#[test]
fn what_is_printed_reads_back_with_its_comments() {
    for seed in 0..1000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let file = read_all(&random::file(&mut rng)).unwrap();
        let printed = print(&file, rng.usize(..60));
        assert_eq!(structure(read_all(&printed).unwrap().node(), true), structure(file.node(), true), "{printed}");
    }
}
