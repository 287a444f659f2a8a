//! Rules that must change nothing, on the files that `benches/rewrites` fetches.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use treeregex::languages::{Language, RewriteError, Source};

use crate::judge::{self, Reading};
use crate::{Rule, assert_none, clang};

const FILES: usize = 300;
/// Larger files are mostly generated.
const LARGEST: u64 = 60_000;

struct Corpus {
    language: &'static str,
    folders: &'static [&'static str],
    /// Patterns that are their own template.
    identities: &'static [&'static str],
    /// Each is rules that keep the tree when they are applied one after the other.
    round_trips: &'static [&'static [(&'static str, &'static str)]],
}

const SUM: &[(&str, &str)] = &[("%a + %b", "ADD_(%a, %b)"), ("ADD_(%a, %b)", "%a + %b")];
const UNGROUP: &[(&str, &str)] = &[("(%x)", "%x")];
const CODE: Corpus = Corpus {
    language: "",
    folders: &[],
    identities: &["%f(%*a)", "%a = %b", "{ %*s }", "%a && %b"],
    round_trips: &[SUM, UNGROUP],
};
const MARKUP: Corpus = Corpus {
    identities: &["<%t %*a>%*c</%t>"],
    round_trips: &[&[("<%t %*a>%*c</%t>", "<wrap_><%t %*a>%*c</%t></wrap_>"), ("<wrap_>%*c</wrap_>", "%*c")]],
    ..CODE
};

#[rustfmt::skip]
const CORPORA: [Corpus; 13] = [
    Corpus { language: "javascript", folders: &["eslint/lib", "three/src"], ..CODE },
    Corpus { language: "typescript", folders: &["rxjs/src", "rxjs/dist/types/internal/ajax", "ra-ui-materialui/src"], ..CODE },
    Corpus { language: "tsx", folders: &["ra-ui-materialui/src"], ..CODE },
    Corpus {
        language: "python",
        folders: &["libpython3.11-stdlib", "python3-django"],
        identities: &["%f(%*a)", "%a = %b", "if %c: %*s", "%a and %b"],
        ..CODE
    },
    Corpus { language: "rust", folders: &["crates"], ..CODE },
    Corpus { language: "c", folders: &["crates"], ..CODE },
    Corpus { language: "cpp", folders: &["cpp-crates"], ..CODE },
    Corpus { language: "java", folders: &["jdk"], ..CODE },
    Corpus { language: "go", folders: &["golang-1.19-src/usr/share/go-1.19/src/net", "golang-1.19-src/usr/share/go-1.19/src/crypto"], ..CODE },
    Corpus {
        language: "json",
        folders: &["caniuse-db"],
        identities: &["%k: %v", "[%*a]", "{%*a}"],
        round_trips: &[&[("%k: %v", "%k: [%v]"), ("%k: [%v]", "%k: %v")]],
    },
    Corpus {
        language: "html",
        folders: &["postgresql-doc-15"],
        round_trips: &[&[("<p>%*c</p>", "<p><wrap->%*c</wrap-></p>"), ("<wrap->%*c</wrap->", "%*c")], &[("<code %*a>%*c</code>", "<tt %*a>%*c</tt>"), ("<tt %*a>%*c</tt>", "<code %*a>%*c</code>")]],
        ..MARKUP
    },
    Corpus { language: "xml", folders: &["docbook-xsl"], ..MARKUP },
    Corpus { language: "sql", folders: &["postgresql-15"], identities: &["%f(%*a)", "%a = %b", "%a AND %b"], ..CODE },
];

fn files(folder: &Path, found: &mut Vec<PathBuf>) {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    for path in entries.map(|entry| entry.unwrap().path()).filter(|path| !path.is_symlink()) {
        if path.is_dir() { files(&path, found) } else { found.push(path) }
    }
}

/// Evenly spaced files of the corpus.
fn sample(corpus: &Corpus, language: &Language) -> Vec<(PathBuf, String)> {
    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../benches/inputs");
    let mut paths = Vec::new();
    corpus.folders.iter().for_each(|folder| files(&inputs.join(folder), &mut paths));
    paths.retain(|path| {
        Language::from_path(path).is_some_and(|own| own.name() == language.name())
            && path.extension().is_some_and(|extension| extension != "h")
            && (1..LARGEST).contains(&path.metadata().unwrap().len())
    });
    paths.sort();
    let texts = paths.into_iter().filter_map(|path| Some((path.clone(), fs::read_to_string(path).ok()?)));
    let texts: Vec<_> = texts.filter(|(_, text)| !text.contains('\0')).collect();
    let count = FILES.min(texts.len());
    (0..count).map(|number| texts[number * texts.len() / count].clone()).collect()
}

/// The line of each comment, and the text without case and the blanks within its lines.
fn lines(source: &Source) -> (Vec<(usize, String)>, String) {
    let comments = source.tree().descendants().filter(|node| node.is_comment());
    let comments = comments.map(|comment| (comment.place().unwrap().line(), comment.text().into_owned()));
    (
        comments.collect(),
        source.text().to_lowercase().replace([' ', '\t'], "").replace(",)", ")").replace(",}", "}").replace(",]", "]"),
    )
}

/// Its words and other characters, without white space.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces =
        text.split_whitespace().flat_map(|run| run.split_inclusive(|c: char| c.is_ascii_punctuation() && c != '_'));
    pieces.flat_map(|piece| {
        let word = piece.trim_end_matches(|c: char| c.is_ascii_punctuation() && c != '_');
        [word, &piece[word.len()..]].into_iter().filter(|part| !part.is_empty())
    })
}

fn read(language: &str, texts: &[(&Path, &str)]) -> Vec<Reading> {
    let with_headers = |&(path, text): &(&Path, &str)| {
        let folders = path.ancestors().skip(1).take_while(|folder| !folder.ends_with("inputs"));
        let mut flags: Vec<_> = folders
            .flat_map(|folder| [folder.into(), folder.join("include")])
            .map(|folder: PathBuf| format!("-I{}", folder.display()))
            .collect();
        flags.extend((language == "cpp").then(clang::standard_library).into_iter().flatten());
        clang::file(language, text, &flags)
    };
    match language {
        "c" | "cpp" => texts.iter().map(with_headers).collect(),
        // SQLite reads no script for PostgreSQL.
        _ => judge::read(
            if language == "sql" { "postgres" } else { language },
            &Vec::from_iter(texts.iter().map(|(_, text)| text.to_string())),
        ),
    }
}

fn apply_all(rules: &[Rule], source: &Source) -> Result<String, RewriteError> {
    rules[1..].iter().try_fold(rules[0].apply_to(source)?, |text, rule| rule.apply(&text))
}

fn check(corpus: &Corpus) -> Vec<String> {
    let language = Language::from_name(corpus.language).unwrap();
    let rules = |rules: &[(&str, &str)]| {
        Vec::from_iter(rules.iter().map(|(code, template)| Rule::new(corpus.language, code, template)))
    };
    let identities = corpus.identities.iter().map(|code| (rules(&[(code, code)]), true));
    let trips: Vec<_> = identities.chain(corpus.round_trips.iter().map(|trip| (rules(trip), false))).collect();
    let files = sample(corpus, &language);
    let mut failures = Vec::new();
    let mut refusals = BTreeMap::<_, usize>::new();
    let mut changed = Vec::new();
    let mut matched = 0;
    for (path, text) in &files {
        let source = language.parse(text).unwrap();
        assert!(source.tree().text() == *text, "{} does not come back", path.display());
        for (rules, is_identity) in
            trips.iter().filter(|(rules, _)| rules[0].template.pattern().find(source.tree()).is_some())
        {
            let what = format!("{} by `{}`", path.display(), rules[0].template);
            matched += 1;
            match apply_all(rules, &source) {
                Ok(new) if new == *text => {}
                Ok(new) if *is_identity && lines(&language.parse(&new).unwrap()) != lines(&source) => {
                    failures.push(format!("{what}: lines changed"))
                }
                // Clang is slow, and is spared what differs only in white space.
                Ok(new) if matches!(corpus.language, "c" | "cpp") && words(&new).eq(words(text)) => {}
                Ok(new) => changed.push((what, path, text, new)),
                Err(error) => {
                    eprintln!("refused: {what}: {error}");
                    *refusals
                        .entry(
                            format!("{:?}", error.kind())
                                .replace(|c: char| !c.is_alphabetic(), " ")
                                .split(' ')
                                .next()
                                .unwrap()
                                .to_owned(),
                        )
                        .or_default() += 1;
                }
            }
        }
    }
    let mut olds: Vec<_> = changed.iter().map(|(_, path, text, _)| (path.as_path(), text.as_str())).collect();
    olds.dedup();
    let old_readings: BTreeMap<_, _> = olds.iter().map(|(path, _)| *path).zip(read(corpus.language, &olds)).collect();
    let news: Vec<_> = changed.iter().map(|(_, path, _, new)| (path.as_path(), new.as_str())).collect();
    let mut judged = 0;
    for ((what, path, ..), new) in changed.iter().zip(read(corpus.language, &news)) {
        let old = &old_readings[path.as_path()];
        judged += usize::from(old.is_ok());
        if old.is_ok() && *old != new {
            failures.push(format!("{what}: {}", new.map_or_else(|cause| cause, |_| "another tree".into())));
        }
    }
    let (name, refused) = (corpus.language, refusals.values().sum::<usize>());
    failures.iter().for_each(|failure| eprintln!("broken: {failure}"));
    println!(
        "| {name} | {} | {matched} | {} | {judged} | {} | {refused} {refusals:?} |",
        files.len(),
        changed.len(),
        failures.len()
    );
    failures
}

#[test]
#[ignore = "needs the files and parsers of benches/rewrites"]
fn no_real_file_is_broken() {
    let chosen = std::env::var("LANGUAGES").ok();
    let is_chosen =
        |corpus: &&Corpus| chosen.as_ref().is_none_or(|names| names.split(' ').any(|name| name == corpus.language));
    println!(
        "| Language | Files | Runs that match | With new text | Judged | Broken | Refused |\n|---|---|---|---|---|---|---|"
    );
    assert_none(&Vec::from_iter(CORPORA.iter().filter(is_chosen).flat_map(check)));
}
