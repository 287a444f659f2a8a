//! Files that are too large, or too slow to parse.

use crate::Folder;

/// The parser looks at the clock only after a hundred steps, so this stops every long file and no short one.
const NO_TIME: [&str; 2] = ["--max-parse-time", "0.000000001"];

fn with_a_long_file() -> Folder {
    Folder::with(&[("a.js", "x"), ("b.js", &"x;".repeat(1000)), ("c.js", "x")])
}

#[test]
fn a_file_past_a_limit_is_named_and_the_others_go_on() {
    let too_large = "b.js: it has more than 1024 bytes; --max-filesize";
    let too_slow = "b.js: parsing took longer than the limit of 1ns; --max-parse-time";
    for (limit, message) in [(["--max-filesize", "1K"], too_large), (NO_TIME, too_slow)] {
        let folder = with_a_long_file();
        let run = |args: &[&str]| folder.run(&[args, &limit].concat());
        run(&["search", "--code", "x", "-j3"]).is(2, "a.js:1:1: x\nc.js:1:1: x\n").says(message);
        run(&["parse"]).is(2, &"(%(%(%x%)%)%)".repeat(2)).says(message);
        run(&["debug", "--code", "x", "b.js"]).is(2, "").says(message);
        run(&["infer", "--files", "a.js", "b.js"]).is(2, "").says(message);
        run(&["replace", "--code", "x", "y", "--write"]).is(2, "").says(message);
        assert_eq!(["a.js", "b.js", "c.js"].map(|name| folder.read(name)[0]), *b"yxy");
    }
}

#[test]
fn the_limits_hold_for_standard_input_and_for_a_result() {
    let folder = Folder::with(&[]);
    folder.pipe("x;x;", &["search", "-ljs", "--code", "x", "--count", "--max-filesize", "4"]).is(0, "2\n");
    folder.pipe("(%x%)", &["strip", "--max-filesize", "4"]).is(2, "").says("<stdin>: it has more than 4 bytes");
    let long = "y+".repeat(1000) + "y";
    let run = folder.pipe("x", &[&["replace", "-ljs", "--code", "x", &long][..], &NO_TIME].concat());
    run.is(2, "").says("parsing the result took longer");
}

#[test]
fn by_default_source_is_parsed_up_to_64_mib() {
    let folder = Folder::with(&[("a.js", "x"), ("b.js", &format!("x;{}", " ".repeat(64 << 20)))]);
    folder.run(&["search", "--code", "x"]).is(2, "a.js:1:1: x\n").says("b.js: it has more than 67108864 bytes");
    assert_eq!(folder.run(&["search", "--code", "y"]).is(1, "").err, "");
}

#[test]
fn a_limit_that_is_no_size_or_time_is_refused() {
    let folder = Folder::with(&[]);
    folder.run(&["parse", "--max-filesize", "big"]).is(2, "").says("such as 4096, 500K");
    for time in ["0", "soon", "inf", "NaN"] {
        folder.run(&["parse", "--max-parse-time", time]).is(2, "").says("seconds above 0");
    }
}
