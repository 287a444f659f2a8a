//! Every operator form in every place for one.
//!
//! The real parser reads each pair twice: bare, and with the form in parentheses. If the trees are the same, the bare
//! text has the form as a subtree and needs no parentheses. Otherwise it has not, and does.

use std::collections::HashMap;

use treeregex::languages::Language;

use crate::forms::{self, Matrix, Way};
use crate::judge::{self, Reading};
use crate::{Rule, assert_none, fill, literal};

/// What parts the cases of a batch.
const SEPARATOR: &str = "\n\n";

struct Pair {
    place: &'static str,
    form: &'static str,
    /// The right text, unless the language allows none.
    expected: Option<String>,
    /// The text with parentheses.
    grouped: String,
}

struct Run<'m> {
    matrix: &'m Matrix,
    readings: HashMap<String, Reading>,
    failures: Vec<String>,
    checked: usize,
}

impl Matrix {
    fn case(&self, place: &str, form: &str) -> String {
        fill(self.function, &fill(place, form))
    }

    fn file(&self, cases: &str) -> String {
        format!("{}{cases}\n", self.header)
    }
}

impl Run<'_> {
    fn reading(&self, place: &str, form: &str) -> &Reading {
        &self.readings[&self.matrix.file(&self.matrix.case(place, form))]
    }

    fn fits_bare(&self, place: &str, form: &str) -> bool {
        let (bare, grouped) = (self.reading(place, form), self.reading(place, &format!("({form})")));
        bare.is_ok() && bare == grouped
    }

    /// A pair that only the bare text allows says nothing about grouping, as with Java's `(a = b);`.
    fn pair(&self, place: &'static str, form: &'static str) -> Option<Pair> {
        let grouped = self.matrix.case(place, &format!("({form})"));
        let expected = match (self.reading(place, form), self.reading(place, &format!("({form})"))) {
            _ if self.fits_bare(place, form) => Some(self.matrix.case(place, form)),
            (_, Ok(_)) => Some(grouped.clone()),
            (Ok(_), Err(_)) => return None,
            (Err(_), Err(_)) => None,
        };
        Some(Pair { place, form, expected, grouped })
    }

    fn fail(&mut self, way: Way, Pair { place, form, .. }: &Pair, problem: String) {
        if !(self.matrix.is_exception)(way, place, form) {
            self.failures.push(format!("{way:?} `{form}` in `{place}`: {problem}"));
        }
    }

    fn search(&mut self, language: &Language, pair: &Pair) {
        if self.reading(pair.place, pair.form).is_err() || pair.expected.is_none() {
            return;
        }
        let start = self.matrix.file(&fill(self.matrix.function, pair.place)).find(crate::HOLE).unwrap();
        let source = language.parse(&self.matrix.file(&self.matrix.case(pair.place, pair.form))).unwrap();
        let nodes = source
            .tree()
            .descendants()
            .filter(|node| node.place().unwrap().range() == (start..start + pair.form.len()));
        // A block has the same text as an object.
        let kind = nodes.last().and_then(|node| node.kind());
        let is_found = kind.is_some_and(|kind| kind != "statement_block" && kind != "class_declaration");
        // Where the databases differ, the tree is SQLite's.
        let tree = |form: &str| self.reading(pair.place, form).as_ref().ok().and_then(|trees| trees.split('\t').next());
        let is_subtree = tree(pair.form) == tree(&format!("({})", pair.form));
        self.checked += 1;
        if is_found != is_subtree {
            self.fail(Way::Found, pair, format!("is {}a subtree", if is_found { "" } else { "not " }));
        }
    }

    /// The pairs that have a result are rewritten in one file. Only if that goes wrong are they tried one by one.
    fn rewrite(&mut self, way: Way, rule: &Rule, pairs: &[&Pair], input: impl Fn(&Pair) -> String) {
        let matrix = self.matrix;
        let is_batched = |pair: &&Pair| pair.expected.is_some() && !(matrix.is_exception)(way, pair.place, pair.form);
        let (batch, mut alone): (Vec<_>, Vec<_>) = pairs.iter().copied().partition(is_batched);
        let join = |text: &dyn Fn(&Pair) -> String| {
            matrix.file(&Vec::from_iter(batch.iter().map(|pair| text(pair))).join(SEPARATOR))
        };
        let is_batch_right = rule.apply(&join(&input)) == Ok(join(&|pair| pair.expected.clone().unwrap()));
        let failures = self.failures.len();
        alone.extend(batch.iter().filter(|_| !is_batch_right));
        self.checked += pairs.len();
        for pair in alone {
            let result = rule.apply(&matrix.file(&input(pair)));
            let is = |text: &str| result.as_deref() == Ok(&matrix.file(text));
            match &pair.expected {
                Some(expected) if is(expected) => {}
                None if result.is_err() => {}
                // No exception may change the meaning, other than for a template that the docs read in another way.
                Some(_) if way != Way::Written && result.is_ok() && !is(&pair.grouped) => {
                    self.failures.push(format!("{way:?} `{}` in `{}` is wrong: {result:?}", pair.form, pair.place));
                }
                expected => self.fail(way, pair, format!("gave {result:?}, not {expected:?}")),
            }
        }
        if !is_batch_right && self.failures.len() == failures {
            self.failures
                .push(format!("{way:?} goes wrong only in a batch, with `{}` in `{}`", batch[0].form, batch[0].place));
        }
    }
}

fn check(matrix: &Matrix) {
    let Matrix { language, wrapper, seed, name, places, forms, .. } = *matrix;
    let pairs = places.iter().chain([&seed]).flat_map(|place| forms.iter().map(move |form| (place, form)));
    let texts = pairs.flat_map(|(place, form)| {
        [form.to_string(), format!("({form})")].map(|form| matrix.file(&matrix.case(place, &form)))
    });
    let mut run = Run { matrix, readings: judge::readings(language, texts), failures: Vec::new(), checked: 0 };
    let pairs: Vec<_> = places.iter().flat_map(|place| forms.iter().filter_map(|form| run.pair(place, form))).collect();
    for text in places.iter().chain(forms) {
        let is_used = |pair: &Pair| pair.expected.is_some() && [pair.place, pair.form].contains(text);
        assert!(pairs.iter().any(is_used), "the parser of {language} takes no pair with `{text}`");
    }

    let parser = Language::from_name(language).unwrap();
    let unwrap = Rule::new(language, &fill(wrapper, "%x"), "%x");
    let ungroup = Rule::new(language, "(%x)", "%x");
    for place in places {
        let here: Vec<_> = pairs.iter().filter(|pair| pair.place == *place).collect();
        here.iter().for_each(|pair| run.search(&parser, pair));
        let valid: Vec<_> = here.iter().copied().filter(|pair| pair.expected.is_some()).collect();
        run.rewrite(Way::Ungrouped, &ungroup, &valid, |pair| pair.grouped.clone());
        // The form must be one argument, and the wrapper must be allowed in the place.
        let captured: Vec<_> = here.into_iter().filter(|pair| run.fits_bare(seed, pair.form)).collect();
        let insert = Rule::new(language, &fill(seed, "%x"), &fill(&literal(place), "%x"));
        run.rewrite(Way::Inserted, &insert, &captured, |pair| matrix.case(seed, pair.form));
        let wrapped = parser.parse(&matrix.file(&matrix.case(place, &fill(wrapper, name)))).unwrap();
        if wrapped.syntax_errors().next().is_none() && unwrap.template.pattern().find(wrapped.tree()).is_some() {
            run.rewrite(Way::Unwrapped, &unwrap, &captured, |pair| matrix.case(place, &fill(wrapper, pair.form)));
        }
    }
    for form in forms {
        let here: Vec<_> = pairs.iter().filter(|pair| pair.form == *form).collect();
        run.rewrite(Way::Written, &Rule::new(language, name, &literal(form)), &here, |pair| {
            matrix.case(pair.place, name)
        });
    }
    println!("{language}: {} forms in {} places, {} checks", forms.len(), places.len(), run.checked);
    assert_none(&run.failures);
}

macro_rules! matrices {
    ($($name:ident: $matrix:ident, $tool:literal;)*) => {$(
        #[test]
        #[ignore = $tool]
        fn $name() {
            check(&forms::$matrix);
        }
    )*};
}

matrices! {
    javascript: JAVASCRIPT, "needs node";
    typescript: TYPESCRIPT, "needs node";
    typescript_types: TYPESCRIPT_TYPES, "needs node";
    tsx: TSX, "needs node";
    python: PYTHON, "needs python3";
    python_patterns: PYTHON_PATTERNS, "needs python3";
    rust: RUST, "is slow";
    rust_types: RUST_TYPES, "is slow";
    rust_patterns: RUST_PATTERNS, "is slow";
    c: C, "needs clang";
    cpp: CPP, "needs clang";
    java: JAVA, "needs java";
    go: GO, "needs go";
    go_types: GO_TYPES, "needs go";
    sql: SQL, "needs python3";
}
