//! Finds which file defines each item that a file names. A `mod` line or a re-export is no import.

use super::tokens;
use std::collections::{BTreeMap, BTreeSet};

/// The modules that each module uses, by paths such as `crate::dsp::pan`.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

type Path = Vec<String>;

#[derive(Default)]
struct File {
    tokens: Vec<String>,
    /// What `use` brings into scope, by its name here. A glob's name is `*`.
    names: Vec<(String, Path)>,
    imports: Vec<Path>,
}

#[derive(Default)]
pub struct Sources(BTreeMap<String, File>);

/// Reads one path, or a tree of them in braces, and returns the tokens after it.
fn read_tree<'a>(mut tokens: &'a [String], mut path: Path, found: &mut Vec<(String, Path)>) -> &'a [String] {
    while tokens[0] != "{" {
        if tokens[0] != "self" || path.is_empty() {
            path.push(tokens[0].clone());
        }
        if tokens[1] == "as" {
            found.push((tokens[2].clone(), path));
            return &tokens[3..];
        }
        if tokens[1] != "::" {
            found.push((path[path.len() - 1].clone(), path));
            return &tokens[1..];
        }
        tokens = &tokens[2..];
    }
    while tokens[0] != "}" {
        tokens = &tokens[1..];
        if tokens[0] != "}" {
            tokens = read_tree(tokens, path.clone(), found);
        }
    }
    &tokens[1..]
}

impl Sources {
    pub fn add(&mut self, module: &str, text: &str) {
        let mut file = File { tokens: tokens::of_product(&format!("; {text}")), ..File::default() };
        for (index, window) in file.tokens.windows(3).enumerate() {
            let [before, token, after] = [0, 1, 2].map(|place| window[place].as_str());
            let mut found = Vec::new();
            if token == "use" && after != "<" {
                read_tree(&file.tokens[index + 2..], Path::new(), &mut found);
                file.names.extend(found.clone());
            } else if after == "::" && !matches!(before, "::" | "use") && !is_in_use(&file.tokens[..=index]) {
                read_tree(&file.tokens[index + 1..], Path::new(), &mut found);
            }
            if !(token == "use" && matches!(before, "pub" | ")")) {
                file.imports.extend(found.into_iter().map(|(_, path)| path));
            }
        }
        self.0.insert(module.into(), file);
    }

    /// The modules in which these tokens follow each other.
    pub fn containing<'a>(&'a self, tokens: &'a [&str]) -> impl Iterator<Item = &'a str> {
        let has_them = move |file: &File| file.tokens.windows(tokens.len()).any(|window| window == tokens);
        self.0.iter().filter(move |(_, file)| has_them(file)).map(|(module, _)| module.as_str())
    }

    pub fn graph(&self) -> Graph {
        let used_by = |module: &String, file: &File| {
            file.imports
                .iter()
                .filter_map(|path| self.resolve(module, path, 0))
                .filter(|used| used != module)
                .collect()
        };
        self.0.iter().map(|(module, file)| (module.clone(), used_by(module, file))).collect()
    }

    /// The module that defines the item at `path`. None for a module itself, or for another crate's item.
    fn resolve(&self, from: &str, path: &[String], depth: usize) -> Option<String> {
        let mut module = from.to_owned();
        for (index, name) in path.iter().enumerate() {
            let child = format!("{module}::{name}");
            module = match name.as_str() {
                "crate" => "crate".into(),
                "self" => module,
                "super" => module.rsplit_once("::")?.0.into(),
                _ if self.0.contains_key(&child) => child,
                _ => {
                    self.0.get(&module)?;
                    if let Some(target) = self.origin(&module, name) {
                        // `use name::name;` of another crate leads back to itself.
                        let target = [&target, &path[index + 1..]].concat();
                        return if depth < 8 { self.resolve(&module, &target, depth + 1) } else { None };
                    }
                    return (index > 0).then_some(module);
                }
            };
        }
        None
    }

    /// The path by which `use` brings `name` into `module`.
    fn origin(&self, module: &str, name: &str) -> Option<Path> {
        let names = &self.0[module].names;
        if let Some((_, path)) = names.iter().find(|(own, _)| own == name && name != "*") {
            return Some(path.clone());
        }
        let has_name = |child: &String| {
            self.0
                .get(&format!("{module}::{child}"))
                .is_some_and(|file| file.tokens.iter().any(|token| token == name))
        };
        names.iter().find_map(|(_, path)| match &path[..] {
            [child, glob] if glob == "*" && has_name(child) => Some(vec![child.clone(), name.into()]),
            _ => None,
        })
    }
}

/// Whether the tokens end inside a `use` declaration.
fn is_in_use(tokens: &[String]) -> bool {
    tokens.iter().rev().take_while(|token| *token != ";").any(|token| token == "use")
}
