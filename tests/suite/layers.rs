//! Imports run one way: between layers as the table in `docs/architecture.md` says, and between any two files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

use crate::support::root;

/// A module's path, or an item's, from the crate's root.
type Name = Vec<String>;

/// What one file's code names, less its tests.
#[derive(Default)]
struct Imports {
    children: BTreeSet<String>,
    /// As they are written.
    paths: Vec<Name>,
    /// What a `use` brings in, by its last word. Others may take it from here.
    aliases: BTreeMap<String, Name>,
}

impl Imports {
    fn add_tree(&mut self, mut prefix: Name, tree: &syn::UseTree, is_export: bool) {
        let (name, alias) = match tree {
            syn::UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                return self.add_tree(prefix, &path.tree, is_export);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_tree(prefix.clone(), tree, is_export));
            }
            syn::UseTree::Name(name) => (name.ident.to_string(), name.ident.to_string()),
            syn::UseTree::Rename(rename) => (rename.ident.to_string(), rename.rename.to_string()),
            syn::UseTree::Glob(_) => ("self".to_owned(), String::new()),
        };
        let alias = if alias == "self" { prefix[prefix.len() - 1].clone() } else { alias };
        prefix.extend(Some(name).filter(|name| name != "self"));
        // Passing a name on is no use of it, and a module that is imported counts where its items are named.
        if !is_export && !alias.starts_with(char::is_lowercase) {
            self.paths.push(prefix.clone());
        }
        self.aliases.insert(alias, prefix);
    }
}

impl Visit<'_> for Imports {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if module.ident != "tests" {
            self.children.insert(module.ident.to_string());
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Vec::new(), &item.tree, !matches!(item.vis, syn::Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    /// A macro's arguments are not parsed, so any word in them may be a name.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let text = call.tokens.to_string().replace(" :: ", "::");
        let code = text
            .split('"')
            .step_by(2)
            .flat_map(|code| code.split(|next: char| !next.is_alphanumeric() && !"_:".contains(next)));
        self.paths
            .extend(code.filter(|word| word.contains("::")).map(|word| word.split("::").map(str::to_owned).collect()));
    }
}

struct Crate(BTreeMap<Name, Imports>);

impl Crate {
    fn read() -> Self {
        let (mut files, mut pending) = (BTreeMap::new(), vec![Name::new(), vec!["cli".to_owned()]]);
        while let Some(module) = pending.pop() {
            let stem = root().join("src").join(if module.is_empty() { "lib".to_owned() } else { module.join("/") });
            let read = |path: &Path| std::fs::read_to_string(path).ok();
            // An inline module has no file.
            let Some(text) = read(&stem.with_extension("rs")).or(read(&stem.join("mod.rs"))) else { continue };
            let mut imports = Imports::default();
            imports.visit_file(&syn::parse_file(&text).unwrap());
            pending.extend(imports.children.iter().map(|child| [&module[..], std::slice::from_ref(child)].concat()));
            files.insert(module, imports);
        }
        Self(files)
    }

    /// The file that defines what `path` names in the file `from`. It is `from` for anything outside the crate.
    fn resolve(&self, from: &Name, path: &[String]) -> Name {
        let mut here = from.clone();
        for (index, word) in path.iter().enumerate() {
            let (imports, child) = (&self.0[&here], [&here[..], std::slice::from_ref(word)].concat());
            match imports.aliases.get(word) {
                _ if word == "crate" => here.clear(),
                _ if word == "super" => _ = here.pop(),
                // A lone word is a variable or a function, even if a module has its name.
                _ if path.len() > 1 && self.0.contains_key(&child) => here = child,
                Some(alias) if alias[0] != *word => return self.resolve(&here, &[alias, &path[index + 1..]].concat()),
                _ => break,
            }
        }
        here
    }

    /// For each file, the others whose items it uses.
    fn uses(&self) -> BTreeMap<&Name, BTreeSet<Name>> {
        let used = |file: &Name, imports: &Imports| {
            imports.paths.iter().map(|path| self.resolve(file, path)).filter(|other| other != file).collect()
        };
        self.0.iter().map(|(file, imports)| (file, used(file, imports))).collect()
    }
}

#[test]
fn each_layer_uses_only_those_that_the_manual_allows() {
    let manual = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    for (file, others) in Crate::read().uses() {
        let Some(layer) = file.first() else { continue };
        let row = manual.lines().find(|row| row.starts_with(&format!("| `src/{layer}/`"))).unwrap();
        let allowed = row.rsplit('|').nth(1).unwrap();
        for used in others.iter().filter_map(|other| other.first()).filter(|&used| used != layer) {
            assert!(
                allowed.contains("All of those") || allowed.split([' ', ',']).any(|name| name == used),
                "{file:?} uses {used}"
            );
        }
    }
}

#[test]
fn no_language_uses_another() {
    let language = |file: &Name| file.get(1).filter(|_| file[0] == "dialect")?.parse::<mvm::Dialect>().ok();
    for (file, others) in Crate::read().uses().into_iter().filter(|(file, _)| language(file).is_some()) {
        assert!(others.iter().all(|other| language(other).is_none_or(|used| Some(used) == language(file))), "{file:?}");
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let source = Crate::read();
    let uses = source.uses();
    let mut circles = BTreeSet::new();
    for &start in uses.keys() {
        // A breadth-first search, for the shortest way back.
        let (mut seen, mut ways) = (BTreeSet::new(), std::collections::VecDeque::from([vec![start]]));
        while let Some(way) = ways.pop_front() {
            let next = &uses[way[way.len() - 1]];
            if next.contains(start) {
                circles.insert(way.iter().map(|file| file.join("/")).collect::<BTreeSet<_>>());
                break;
            }
            ways.extend(next.iter().filter(|&file| seen.insert(file)).map(|file| [&way[..], &[file]].concat()));
        }
    }
    assert!(circles.is_empty(), "{circles:?}");
}
