//! Imports point down: in every crate, no modules of one parent import each other in a cycle.
//!
//! A module may use the items that its parent defines. What the parent re-exports counts as an
//! import of the module that defines it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::{fs, path::Path};

/// From the bottom up.
const RUNTIME_LAYERS: [&str; 5] = ["simd", "block", "kernels", "tree", "decoder"];

/// A path from the crate's root.
type Name = Vec<String>;
/// For each module, the siblings that it or its descendants import.
type Graph = BTreeMap<Name, BTreeSet<Name>>;

/// The paths that each module of a crate names, as written.
#[derive(Default)]
struct Crate(BTreeMap<Name, Vec<Name>>);

impl Crate {
    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let child = [module, &[stem.into()]].concat();
            if path.is_dir() {
                self.add_folder(&path, &child);
            } else if path.extension().is_some_and(|end| end == "rs") && stem != "tests" {
                let module = if ["lib", "main", "mod"].contains(&stem) { module } else { &child };
                self.add(module, fs::read_to_string(&path).unwrap().parse().unwrap(), &[]);
            }
        }
    }

    /// Adds the paths among `tokens`, which continue `prefix` inside the braces of a `use`.
    fn add(&mut self, module: &[String], tokens: TokenStream, prefix: &[String]) {
        let (mut path, mut continues) = (prefix.to_vec(), !prefix.is_empty());
        let mut paths = Vec::new();
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.as_char() == ':' => {
                    continues |= mark.spacing() == proc_macro2::Spacing::Joint;
                    continue;
                }
                TokenTree::Ident(word) if continues || path == ["mod"] => {
                    path.push(word.to_string());
                }
                TokenTree::Ident(word) => {
                    paths
                        .push(std::mem::replace(&mut path, [prefix, &[word.to_string()]].concat()));
                }
                TokenTree::Group(group) => {
                    let path = std::mem::take(&mut path);
                    match &path[..] {
                        [keyword, name] if keyword == "mod" && name == "tests" => {}
                        [keyword, name] if keyword == "mod" => {
                            self.add(&[module, &path[1..]].concat(), group.stream(), &[]);
                        }
                        _ if continues && group.delimiter() == Delimiter::Brace => {
                            self.add(module, group.stream(), &path);
                        }
                        _ => {
                            paths.push(path);
                            self.add(module, group.stream(), &[]);
                        }
                    }
                }
                _ => paths.push(std::mem::take(&mut path)),
            }
            continues = false;
        }
        paths.push(path);
        paths.retain(|path| path.len() > 1);
        self.0.entry(module.to_vec()).or_default().extend(paths);
    }

    /// The module that defines what `path` names in `module`, if it is in this crate.
    fn resolve(&self, module: &[String], path: &[String], hops: usize) -> Option<Name> {
        let mut at = module.to_vec();
        for (index, word) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(word)].concat();
            match word.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ if index == 0 => return None,
                _ => {
                    let mut imports =
                        self.0[&at].iter().filter(|path| hops > 0 && path.last() == Some(word));
                    let origin = imports.find_map(|path| self.resolve(&at, path, hops - 1));
                    return origin.or(Some(at));
                }
            }
        }
        Some(at)
    }

    fn graph(&self) -> Graph {
        let mut graph = Graph::new();
        for (from, paths) in &self.0 {
            for to in paths.iter().filter_map(|path| self.resolve(from, path, 4)) {
                if let Some(depth) = from.iter().zip(&to).position(|(from, to)| from != to) {
                    graph.entry(from[..=depth].to_vec()).or_default().insert(to[..=depth].to_vec());
                }
            }
        }
        graph
    }
}

fn graph_of(source: &Path) -> Graph {
    let mut modules = Crate::default();
    modules.add_folder(source, &[]);
    modules.graph()
}

/// The shortest chain of imports that leads from one module to another.
fn chain(graph: &Graph, from: &Name, to: &Name) -> Option<String> {
    let mut chains = std::collections::VecDeque::from([(from, from.join("::"))]);
    let mut seen = BTreeSet::new();
    while let Some((at, chain)) = chains.pop_front() {
        for next in graph.get(at).into_iter().flatten().filter(|&next| seen.insert(next)) {
            let chain = format!("{chain} -> {}", next.join("::"));
            if next == to {
                return Some(chain);
            }
            chains.push_back((next, chain));
        }
    }
    None
}

fn cycles(graph: &Graph) -> Vec<String> {
    graph.keys().filter_map(|module| chain(graph, module, module)).collect()
}

#[test]
fn no_modules_import_each_other() {
    let folders = [".", "bindings"].into_iter().flat_map(fs::read_dir).flatten();
    let mut sources: Vec<_> = folders.map(|entry| entry.unwrap().path().join("src")).collect();
    sources.retain(|source| source.is_dir());
    assert!(sources.len() >= 5, "{sources:?}");
    let found = |source: &Path| {
        let cycles = cycles(&graph_of(source));
        cycles.iter().map(|cycle| format!("{}: {cycle}", source.display())).collect::<Vec<_>>()
    };
    let cycles: Vec<_> = sources.iter().flat_map(|source| found(source)).collect();
    assert!(cycles.is_empty(), "move what they share below them:\n{}", cycles.join("\n"));
}

/// Without cycles, none can then import one above it.
#[test]
fn each_layer_of_the_runtime_imports_the_one_below() {
    let graph = graph_of(Path::new("polar-runtime/src"));
    for [lower, upper] in RUNTIME_LAYERS.map(|layer| vec![layer.to_owned()]).array_windows() {
        assert!(chain(&graph, upper, lower).is_some(), "{upper:?} is no longer above {lower:?}");
        assert_eq!(chain(&graph, lower, upper), None);
    }
}

#[test]
fn a_cycle_through_a_re_export_is_found() {
    let cycles_in = |source: &str| {
        let mut modules = Crate::default();
        modules.add(&[], source.parse().unwrap(), &[]);
        cycles(&modules.graph())
    };
    let below = "pub use b::B; mod b { mod inner { use crate::{x::Y, a::{A, C}}; } }";
    assert_eq!(
        cycles_in(&format!("{below} mod a {{ fn f(_: super::B) {{}} }}")),
        ["a -> b -> a", "b -> a -> b"]
    );
    assert_eq!(cycles_in(&format!("{below} mod a {{ mod tests {{ use crate::B; }} }}")), [""; 0]);
}
