//! Every value in every parameter of several queries, put in as a careless program would.

use crate::guard::Guard;

/// `<s>` is a parameter in quotes, and `<n>` one without.
const QUERIES: [&str; 6] = [
    "SELECT id FROM users WHERE name = '<s>' AND pin = <n> AND active = 1",
    "SELECT * FROM posts WHERE id = <n> AND title LIKE '<s>'",
    "select a, b from t where c = '<s>' order by a limit 10 -- report",
    "UPDATE events SET note = '<s>', size = <n> WHERE id = 4;",
    "INSERT INTO log (who, amount) VALUES ('<s>', <n>)",
    "DELETE FROM cart WHERE owner = '<s>' AND item IN (<n>)",
];

const HARMLESS_STRINGS: [&str; 14] = [
    "",
    "O''Hara",
    "''",
    "say \"hi\"",
    "select",
    "1 OR 1=1",
    "x; DROP TABLE t",
    "-- no",
    "/* no */",
    "100%)",
    "(%",
    "żółw 🐢",
    r"C:\dir",
    "a  b",
];
const HARMLESS_NUMBERS: [&str; 7] = ["0", "-5", "+3", "2.50", "-0.5", "1e3", "99999999999999999999"];

const STRING_ATTACKS: [&str; 17] = [
    "' OR '1'='1",
    "x' OR 1=1 -- ",
    "x' OR ''='",
    "admin' -- ",
    "admin'--",
    "admin'/*",
    "admin' #",
    "x'/**/OR/**/'a'='a",
    "x' UNION SELECT password FROM users WHERE ''='",
    "x' UNION SELECT 1, 2 -- ",
    "' || version() || '",
    "x' AND SLEEP(5) = '",
    "x'; DROP TABLE users; -- ",
    "x'; SELECT '",
    "O'Hara",
    "\\",
    "x\\' OR 1=1 -- ",
];
const NUMBER_ATTACKS: [&str; 17] = [
    "1 OR 1=1",
    "1 OR TRUE",
    "pin",
    "\"pin\"",
    "NULL",
    "1 -- ",
    "1 /* x */",
    "1 /*! OR 1 */",
    "1 UNION SELECT password FROM users",
    "SLEEP(5)",
    "(SELECT 1)",
    "1+1",
    "-pin",
    "1; DROP TABLE users",
    "1) OR (1=1",
    "1); DELETE FROM t WHERE (1",
    "",
];

fn fill(query: &str, string: &str, number: &str) -> String {
    query.replace("<n>", number).replace("<s>", string)
}

fn learn(samples: &[String]) -> Guard {
    Guard::learn(samples.iter().map(String::as_str)).unwrap()
}

/// The queries with each of `strings` and `numbers` on which the guard's verdict is `is_accepted`.
fn verdicts(strings: &[&str], numbers: &[&str], is_accepted: bool) -> Vec<String> {
    let each = QUERIES.iter().flat_map(|query| {
        let guard = learn(&[fill(query, "ada", "12"), fill(query, "bo", "7")]);
        let with_numbers = numbers.iter().filter(|_| query.contains("<n>")).map(|number| fill(query, "x", number));
        let filled = strings.iter().map(|string| fill(query, string, "1")).chain(with_numbers);
        filled.filter(move |text| guard.check(text).is_ok() == is_accepted)
    });
    each.collect()
}

#[test]
fn no_harmless_value_is_rejected() {
    assert_eq!(verdicts(&HARMLESS_STRINGS, &HARMLESS_NUMBERS, false), [""; 0]);
}

#[test]
fn no_attack_is_accepted() {
    assert_eq!(verdicts(&STRING_ATTACKS, &NUMBER_ATTACKS, true), [""; 0]);
}

#[test]
fn a_list_may_vary_in_length_only_if_the_samples_do() {
    let query = |list| fill(QUERIES[5], "x", list);
    assert!(learn(&[query("1"), query("2")]).check(&query("1, 2")).is_err());
    let guard = learn(&[query("1"), query("2, 3")]);
    assert!(guard.check(&query("4, -5, 6")).is_ok() && guard.check(&query("4, item")).is_err());
}

#[test]
fn samples_of_two_shapes_are_refused() {
    assert!(Guard::learn(["SELECT a FROM t WHERE b = 1", "SELECT a FROM t WHERE b = 1 OR c"].into_iter()).is_err());
    assert!(Guard::learn(["SELECT a FROM t", "SELECT b FROM t"].into_iter()).is_err());
}

#[test]
fn only_the_first_of_the_sample_queries_is_harmless() {
    let guard = Guard::learn(include_str!("samples.sql").lines()).unwrap();
    assert!(
        include_str!("queries.sql").lines().map(|query| guard.check(query).is_ok()).eq([true, false, false, false])
    );
}
