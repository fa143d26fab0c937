//! The sources are arranged as docs/architecture.md says: in layers, with no import circles.
//!
//! They are read as text, which rustfmt keeps regular.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Names from the crate's root down.
type Route = Vec<String>;

/// The code of each module, without tests and comments.
struct Sources(BTreeMap<Route, Module>);

struct Module {
    children: Vec<String>,
    /// Every path that it imports or spells out.
    paths: Vec<Route>,
    /// The path for each name that it imports.
    imports: BTreeMap<String, Route>,
}

/// For each module, the siblings that it or its parts use, each with one of the uses.
type Uses = BTreeMap<Route, BTreeMap<Route, String>>;

fn read(path: &str) -> Option<String> {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).ok()
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn without_tests_and_comments(source: &str) -> String {
    let mut lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let mut code = String::new();
    while let Some(line) = lines.next() {
        if line.trim() == "#[cfg(test)]" || line.trim().starts_with("#[cfg(all(test") {
            lines.find(|last| indent(last) == indent(line) && last.ends_with([';', ',', '}']));
        } else {
            code.extend([line, "\n"]);
        }
    }
    code
}

/// The paths of a tree such as `a::{self, b::{c, d as e}}`, each with the name that it gets.
fn leaves(tree: &str) -> Vec<(String, Route)> {
    let (mut path, mut stems, mut leaves) = (Route::new(), vec![0], Vec::new());
    for piece in format!("{tree},").split_inclusive(['{', '}', ',']) {
        let (text, mark) = piece.split_at(piece.len() - 1);
        let (text, alias) = text.split_once(" as ").unwrap_or((text, ""));
        let names = text.trim().split("::").filter(|name| !["", "self"].contains(name));
        path.extend(names.map(String::from));
        if mark == "{" {
            stems.push(path.len());
            continue;
        } else if !text.trim().is_empty() {
            let name = if alias.is_empty() { &path[path.len() - 1] } else { alias.trim() };
            leaves.push((name.into(), path.clone()));
        }
        stems.pop_if(|_| mark == "}");
        path.truncate(stems[stems.len() - 1]);
    }
    leaves
}

impl Module {
    fn new(source: &str) -> Self {
        let code = without_tests_and_comments(source);
        let statements = |keyword: &'static str| {
            let starts = code.match_indices(keyword).filter(|(at, _)| {
                let before = code[..*at].rsplit('\n').next().unwrap().trim();
                ["", "pub", "pub(crate)", "pub(super)"].contains(&before)
            });
            starts.map(|(at, keyword)| code[at + keyword.len()..].split(';').next().unwrap())
        };
        let children = statements("mod ").filter(|name| !name.contains('{')).map(String::from);
        let imports = Vec::from_iter(statements("use ").flat_map(leaves));
        let spelled = code
            .split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':')
            .filter(|word| word.starts_with("crate::") || word.starts_with("super::"))
            .map(|word| word.split_terminator("::").map(String::from).collect());
        Self {
            children: children.collect(),
            paths: imports.iter().map(|(_, path)| path.clone()).chain(spelled).collect(),
            imports: imports.into_iter().collect(),
        }
    }
}

impl Sources {
    /// `source_of` gives the text of a module.
    fn new(source_of: impl Fn(&[String]) -> Option<String>) -> Self {
        let (mut modules, mut pending) = (BTreeMap::new(), vec![Route::new()]);
        while let Some(route) = pending.pop() {
            let module = Module::new(&source_of(&route).unwrap_or_else(|| panic!("no {route:?}")));
            pending.extend(
                module
                    .children
                    .iter()
                    .map(|name| [&route[..], std::slice::from_ref(name)].concat()),
            );
            modules.insert(route, module);
        }
        Self(modules)
    }

    fn of_the_crate() -> Self {
        Self::new(|route| match &*route.join("/") {
            "" => read("src/lib.rs"),
            path => read(&format!("src/{path}.rs")).or_else(|| read(&format!("src/{path}/mod.rs"))),
        })
    }

    /// The module that defines what `path` names inside `start`. For an item of another crate, that is the module
    /// which imports it.
    fn home(&self, start: &Route, path: &[String]) -> Route {
        let mut route = start.clone();
        for (index, name) in path.iter().enumerate() {
            let module = &self.0[&route];
            match (name.as_str(), module.imports.get(name)) {
                ("crate", _) => route.clear(),
                ("super", _) => drop(route.pop()),
                _ if module.children.contains(name) => route.push(name.clone()),
                (_, Some(import)) if import[0] != *name => {
                    return self.home(&route, &[import, &path[index + 1..]].concat());
                }
                _ => break,
            }
        }
        route
    }

    /// Neither a parent's use of its child counts, nor a child's use of its parent's own items.
    fn uses(&self) -> Uses {
        let mut uses = Uses::new();
        for (route, module) in &self.0 {
            for path in &module.paths {
                let home = self.home(route, path);
                let Some(fork) = route.iter().zip(&home).position(|(a, b)| a != b) else {
                    continue;
                };
                let example = format!("{} uses {}", route.join("/"), path.join("::"));
                uses.entry(route[..=fork].into())
                    .or_default()
                    .insert(home[..=fork].into(), example);
            }
        }
        uses
    }
}

/// Each use that is part of a circle.
fn circles(uses: &Uses) -> Vec<&str> {
    let leads_to = |start: &Route, goal: &Route| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(route) = pending.pop() {
            let used = uses.get(route).into_iter().flat_map(BTreeMap::keys);
            pending.extend(used.filter(|&next| seen.insert(next)));
        }
        seen.contains(goal)
    };
    let all = uses.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used)));
    all.filter(|(user, (used, _))| leads_to(used, user))
        .map(|(_, (_, example))| &**example)
        .collect()
}

/// Each use of a top-level module by one that stands above it.
fn upward<'a>(uses: &'a Uses, order: &[String]) -> Vec<&'a str> {
    let below = |(index, name): (usize, &String)| {
        let used = uses.get(std::slice::from_ref(name));
        order[index..].iter().filter_map(move |later| used?.get(std::slice::from_ref(later)))
    };
    order.iter().enumerate().flat_map(below).map(String::as_str).collect()
}

#[test]
fn each_module_uses_only_those_above_it() {
    let sources = Sources::of_the_crate();
    assert_eq!(upward(&sources.uses(), &sources.0[&Route::new()].children), [""; 0]);
}

#[test]
fn no_files_or_folders_import_each_other_in_a_circle() {
    let uses = Sources::of_the_crate().uses();
    assert!(uses.len() > 200, "only {} modules were seen to use others", uses.len());
    assert!(circles(&uses).is_empty(), "{}", circles(&uses).join("\n"));
}

#[test]
fn the_architecture_page_lists_the_modules_in_order() {
    let page = read("docs/architecture.md").unwrap();
    let table = page.split("| module | job |").nth(1).unwrap().split("\n\n").next().unwrap();
    let listed = table.lines().filter_map(|row| row.strip_prefix("| `")?.split(['/', '.']).next());
    assert_eq!(Vec::from_iter(listed), Module::new(&read("src/lib.rs").unwrap()).children);
}

#[test]
fn uses_are_followed_through_a_parent_and_not_into_tests() {
    let files = BTreeMap::from([
        ("", "mod low;\nmod high;\npub use high::High;"),
        ("low", "mod a;\nmod b;\nmod c;\npub use b::{One, Two as B};\npub struct Own;"),
        ("low/a", "use super::{\n    B, Own,\n};"),
        ("low/b", "// super::c::C\nfn f(_: super::a::A, _: crate::High) {}"),
        ("low/c", "use super::{Own, a::{self, A}};"),
        ("high", "#[cfg(test)]\nmod tests {\n    use crate::low::Own;\n}"),
    ]);
    let sources = Sources::new(|route| files.get(&*route.join("/")).map(|&text| text.into()));
    let uses = sources.uses();
    assert_eq!(circles(&uses), ["low/a uses super::B", "low/b uses super::a::A"]);
    assert_eq!(upward(&uses, &["low".into(), "high".into()]), ["low/b uses crate::High"]);
}
