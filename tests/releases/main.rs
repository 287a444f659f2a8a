//! Trees that releases stored open whole. See docs/releases.md.

mod samples;
mod summary;

use std::fs;
use std::path::{Path, PathBuf};

use summary::summary;
use treeregex::{Fragment, Item, Tree};

/// A line for each file of a folder: its name, and the summary of what was written to it.
const INDEX: &str = "index";

/// Reads every stored file, and compares it with the summary that its writer made from the tree in memory.
fn assert_opens_whole(folder: &Path) {
    let index = fs::read_to_string(folder.join(INDEX)).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    assert_eq!(index.lines().count() + 1, fs::read_dir(folder).unwrap().count(), "the files of {folder:?}");
    for line in index.lines() {
        let (name, recorded) = line.split_once(' ').unwrap();
        let path = folder.join(name);
        let serialized = fs::read_to_string(&path).unwrap();
        let read = if name.ends_with(".tree") {
            serialized.parse::<Tree>().map(|tree| summary([Item::Tree(tree.node())]))
        } else {
            serialized.parse::<Fragment>().map(|fragment| summary(fragment.items()))
        };
        assert_eq!(read.map_err(|error| error.to_string()).as_deref(), Ok(recorded), "{path:?}");
    }
}

#[test]
fn the_trees_of_each_release_open_whole() {
    let releases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases");
    for commit in include_str!("commits").lines() {
        assert_opens_whole(&releases.join(commit).join("trees"));
    }
}

/// `STORE_TREES=FOLDER` keeps the files, which is how a release is recorded.
#[test]
fn the_trees_stored_today_open_whole() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = std::env::var_os("STORE_TREES").map_or(temporary.path().into(), PathBuf::from);
    let mut index = String::new();
    let mut store = |name: String, serialized: String, summary: String| {
        fs::write(folder.join(&name), serialized).unwrap();
        index += &format!("{name} {summary}\n");
    };
    for (name, tree) in samples::trees() {
        store(format!("{name}.tree"), tree.to_string(), summary([Item::Tree(tree.node())]));
    }
    let fragment = samples::fragment();
    store("several.fragment".into(), fragment.to_string(), summary(fragment.items()));
    fs::write(folder.join(INDEX), index).unwrap();
    assert_opens_whole(&folder);
}
