//! Imports run one way between the modules of each crate, and between its folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use syn::visit::Visit;
use syn::{Item, UseTree, Visibility};

/// The path of a module from the root of its crate.
type ModulePath = Vec<String>;

type Graph = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

#[derive(Default)]
struct Module {
    /// What each name that is brought in by `use` stands for. A glob is called `*`.
    aliases: Vec<(String, Vec<String>)>,
    defined: BTreeSet<String>,
    /// The paths that its code uses. What it only re-exports is not among them.
    used: Vec<Vec<String>>,
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Vec<String>, is_reexport: bool) {
        let (name, last) = match tree {
            UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.add_use(&inner.tree, path, is_reexport);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(tree, path.clone(), is_reexport));
            }
            UseTree::Name(name) => (name.ident.to_string(), Some(&name.ident)),
            UseTree::Rename(rename) => (rename.rename.to_string(), Some(&rename.ident)),
            UseTree::Glob(_) => ("*".into(), None),
        };
        path.extend(last.map(ToString::to_string));
        self.used.extend((!is_reexport).then(|| path.clone()));
        self.aliases.push((name, path));
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(&item.tree, Vec::new(), !matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.used.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    /// `pub(super)` imports nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}

    /// An inline module holds tests or re-exports.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

fn defined_name(item: &Item) -> Option<&syn::Ident> {
    Some(match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        _ => return None,
    })
}

#[derive(Default)]
struct Crate(BTreeMap<ModulePath, Module>);

impl Crate {
    fn read(&mut self, folder: &Path, parent: &[String]) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let module_path = if ["lib", "main", "mod"].contains(&name) {
                parent.to_vec()
            } else {
                [parent, &[name.into()]].concat()
            };
            if path.is_dir() {
                self.read(&path, &module_path);
            } else if path.extension().is_some_and(|extension| extension == "rs") && name != "tests" {
                let file = syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap();
                let defined = file.items.iter().filter_map(defined_name).map(ToString::to_string).collect();
                let mut module = Module { defined, ..Module::default() };
                module.visit_file(&file);
                self.0.insert(module_path, module);
            }
        }
    }

    /// The module that defines what `path` names in `module`. `None` for something of another crate.
    fn resolve(&self, module: &[String], path: &[String]) -> Option<ModulePath> {
        let Some((first, rest)) = path.split_first() else { return Some(module.to_vec()) };
        let child = [module, std::slice::from_ref(first)].concat();
        let Module { aliases, defined, .. } = &self.0[module];
        match first.as_str() {
            "crate" => self.resolve(&[], rest),
            "super" => self.resolve(&module[..module.len() - 1], rest),
            "self" => self.resolve(module, rest),
            _ if self.0.contains_key(&child) && !(rest.is_empty() && aliases.iter().any(|(name, _)| name == first)) => {
                self.resolve(&child, rest)
            }
            _ if defined.contains(first) => Some(module.to_vec()),
            _ => aliases.iter().find_map(|(name, target)| match name.as_str() {
                "*" if target[0] != *first => {
                    let source = self.resolve(module, target).filter(|source| source.len() > module.len())?;
                    self.resolve(&source, path)
                }
                _ if name == first && target[0] != *first => self.resolve(module, target),
                _ => None,
            }),
        }
    }

    fn imports(&self) -> Graph {
        let is_qualified = |used: &&Vec<String>| used.len() > 1 || used[0] == "super";
        let imports_of = |(path, module): (&ModulePath, &Module)| {
            let targets = module.used.iter().filter(is_qualified).filter_map(|used| self.resolve(path, used));
            (path.clone(), targets.filter(|target| target != path).collect())
        };
        self.0.iter().map(imports_of).collect()
    }
}

/// Each import as one between the outermost folders or files that set its two ends apart.
fn between_folders(imports: &Graph) -> Graph {
    let mut graph = Graph::new();
    for (from, to) in edges(imports) {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        if shared < from.len().min(to.len()) {
            graph.entry(from[..=shared].to_vec()).or_default().insert(to[..=shared].to_vec());
        }
    }
    graph
}

fn edges(graph: &Graph) -> impl Iterator<Item = (&ModulePath, &ModulePath)> {
    graph.iter().flat_map(|(from, targets)| targets.iter().map(move |to| (from, to)))
}

fn reaches(graph: &Graph, start: &ModulePath, goal: &ModulePath) -> bool {
    let mut seen = BTreeSet::from([start]);
    let mut unexplored = vec![start];
    while let Some(module) = unexplored.pop() {
        unexplored.extend(graph.get(module).into_iter().flatten().filter(|&next| seen.insert(next)));
    }
    seen.contains(goal)
}

#[test]
fn imports_run_one_way() {
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..");
    let inner_crates = ["runtime", "sexp", "syntax", "automata", "macros", "languages", "cli"];
    let mut circular = BTreeSet::new();
    for folder in inner_crates.map(|name| format!("treeregex-{name}/src")).into_iter().chain(["src".into()]) {
        let mut sources = Crate::default();
        sources.read(&root.join(&folder), &[]);
        let imports = sources.imports();
        assert!(edges(&imports).count() > 5, "no imports were found in {folder}");
        for graph in [&between_folders(&imports), &imports] {
            let in_circles = edges(graph).filter(|(from, to)| reaches(graph, to, from));
            circular.extend(
                in_circles.map(|(from, to)| format!("{folder}: `{}` uses `{}`", from.join("::"), to.join("::"))),
            );
        }
    }
    assert!(circular.is_empty(), "these imports are parts of circles:\n{}", Vec::from_iter(circular).join("\n"));
}
