//! Globs, ignore files, hidden folders and links.

use crate::Folder;

fn with_x(names: &[&str]) -> Folder {
    Folder::with(&names.iter().map(|&name| (name, "x")).collect::<Vec<_>>())
}

#[test]
fn the_later_glob_wins_however_the_paths_are_written() {
    let folder = with_x(&["src/a.js", "src/gen/b.js", "src/gen/deep/c.js"]);
    let absolute = folder.path("src");
    for root in ["src", "./src/", ".", "src/../src", absolute.to_str().unwrap()] {
        for exclusion in ["!src/gen/**", "!./src/gen/**", "!/src/gen", "!gen/", "!**/gen/**"] {
            let found = folder.searched(&[root, "-g", "*.js", "-g", exclusion]);
            assert!(found.ends_with("a.js") && !found.contains("gen"), "{root} {exclusion}: {found}");
        }
    }
    assert_eq!(folder.searched(&["src", "-g", "*.js", "-g", "!gen/**"]), "src/a.js");
    assert_eq!(folder.searched(&["src", "-g", "!src/gen/**", "-g", "*.js"]), "src/a.js src/gen/b.js");
    assert_eq!(folder.searched(&["src", "-g", "!*.js", "-g", "gen/*.js"]), "src/gen/b.js");
    assert_eq!(folder.searched(&["src", "-g", "!src/a.js"]), "src/gen/b.js src/gen/deep/c.js");

    folder.run(&["replace", "--code", "x", "y", "src", "-g", "*.js", "-g", "!src/gen/**", "--write"]).is(0, "");
    assert_eq!(folder.searched(&[]), "src/gen/b.js src/gen/deep/c.js");
}

#[test]
fn a_gitignore_stops_at_the_root_of_a_repository() {
    let folder = with_x(&["loose.js", "repo/a.js", "repo/src/b.js", "repo/src/c.js", "repo/module/c.js"]);
    folder.write(".gitignore", "*.js\n");
    folder.write("repo/.git/HEAD", "");
    folder.write("repo/.gitignore", "c.js\n");
    folder.write("repo/module/.git/HEAD", "");
    for root in ["repo", "."] {
        assert_eq!(folder.searched(&[root]), "repo/a.js repo/module/c.js repo/src/b.js");
    }
    assert_eq!(folder.searched(&["-g", "!repo/src"]), "repo/a.js repo/module/c.js");
    folder.run_in("repo/src", &["search", "--code", "x"]).is(0, "b.js:1:1: x\n");
}

#[test]
fn no_ignore_and_hidden_each_take_more() {
    let folder = with_x(&["a.js", "b.js", "c.js", "d.js", ".config/e.js", ".git/hooks/f.js"]);
    folder.write(".gitignore", "b.js");
    folder.write(".ignore", "c.js");
    folder.write(".git/info/exclude", "d.js");
    assert_eq!(folder.searched(&[]), "a.js");
    assert_eq!(folder.searched(&["--no-ignore"]), "a.js b.js c.js d.js");
    assert_eq!(folder.searched(&["--hidden"]), ".config/e.js a.js");
    assert_eq!(folder.searched(&[".config"]), ".config/e.js");
}

#[cfg(unix)]
mod links {
    use super::*;

    fn with_links(names: &[&str], links: &[(&str, &str)]) -> Folder {
        let folder = with_x(names);
        links.iter().for_each(|(link, target)| std::os::unix::fs::symlink(target, folder.path(link)).unwrap());
        folder
    }

    #[test]
    fn follow_enters_linked_folders_and_takes_each_file_once() {
        let links = [("src/lib", "../lib"), ("src/again", "inner"), ("src/inner/up", "..")];
        let folder = with_links(&["src/inner/a.js", "lib/b.js"], &links);
        assert_eq!(folder.searched(&["src"]), "src/inner/a.js");
        assert_eq!(folder.searched(&["src", "--follow"]), "src/inner/a.js src/lib/b.js");
    }

    #[test]
    fn a_dangling_link_fails_only_if_it_is_named() {
        let links = [("gone.js", "nowhere"), ("loop.js", "loop.js"), ("under.js", "a.js/b")];
        let folder = with_links(&["a.js"], &links);
        for flags in [&[][..], &["--follow"]] {
            assert_eq!(folder.run(&[&["search", "--code", "x"], flags].concat()).is(0, "a.js:1:1: x\n").err, "");
        }
        folder.run(&["search", "--code", "x", "gone.js"]).is(2, "").says("gone.js: ");
    }

    #[test]
    fn a_walk_changes_nothing_through_a_link_that_leaves_it() {
        let links = [("src/b.js", "../lib/b.js"), ("src/lib", "../lib"), ("src/d.js", "gen/d.js")];
        for flags in [&[][..], &["--follow"]] {
            let folder = with_links(&["src/a.js", "lib/b.js", "lib/c.js", "src/gen/d.js"], &links);
            let replace = [&["replace", "--code", "x", "y", "src", "-g", "!gen"], flags].concat();
            assert_eq!(folder.run(&replace).out.matches("+++").count(), 1);
            let run = folder.run(&[&replace[..], &["--write"]].concat());
            run.is(0, "").says("src/b.js: not changed").says("src/d.js: not changed");
            assert_eq!(folder.searched(&[]), "lib/b.js lib/c.js src/gen/d.js");
        }
    }

    #[test]
    fn a_link_is_written_through_if_it_stays_in_the_walk_or_is_named() {
        let links = [("src/a.js", "a.txt"), ("src/b.js", "../lib/b.js"), ("src/c.js", "../other/c.js")];
        let folder = with_links(&["src/a.txt", "lib/b.js", "other/c.js"], &links);
        assert_eq!(folder.run(&["replace", "--code", "x", "y", "--write", "src", "lib", "src/c.js"]).is(0, "").err, "");
        assert_eq!(["src/a.txt", "lib/b.js", "other/c.js"].map(|name| folder.read(name)), [b"y"; 3]);
    }
}
