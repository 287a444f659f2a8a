//! What the build says about each kind of mistake. `TRYBUILD=overwrite` renews the expected messages.

#[test]
fn the_macros_refuse_with_a_caret_and_a_hint() {
    trybuild::TestCases::new().compile_fail("tests/ui/refused/*.rs");
}

#[rustversion::attr(not(stable(1.95)), ignore = "other compilers word their part of these messages differently")]
#[test]
fn the_compiler_refuses_wrong_types() {
    trybuild::TestCases::new().compile_fail("tests/ui/types/*.rs");
}

#[rustversion::attr(not(stable(1.95)), ignore = "other compilers word their part of these messages differently")]
#[test]
fn the_macros_warn_of_what_is_probably_not_meant() {
    trybuild::TestCases::new().compile_fail("tests/ui/warned/*.rs");
}
