//! Spells out the families of `src/vm/families.txt` as the tables that `src/vm/handlers.rs` includes.
//!
//! A tree becomes a type, such as `(Linked<MULTIPLY, ANY>, Linked<ADD, LEFT>)`, and its handlers are generic functions
//! of that type. So no logic is generated, and the compiler reports an op that does not exist.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};

/// An op, and the name of the constant that says where it takes the result before it.
#[derive(Clone, Copy)]
struct Link<'a> {
    op: &'a str,
    feed: &'static str,
}

struct Tree<'a> {
    links: Vec<Link<'a>>,
    /// The line of its family.
    line: usize,
    group: Option<usize>,
    leads: bool,
}

pub fn generate(families: &str) -> Result<String, fmt::Error> {
    let (trees, groups) = parse(families);
    let mut out = format!("pub const GROUPS: usize = {groups};\n");
    write_trees(&mut out, &trees)?;
    write_index(&mut out, &trees)?;
    Ok(out)
}

/// Gives the trees, and the number of groups.
fn parse(families: &str) -> (Vec<Tree<'_>>, usize) {
    let mut names = BTreeMap::new();
    let mut trees = Vec::new();
    let mut groups = 0;
    let mut section = "[alone]";
    for (line, row) in (1..).zip(families.lines().map(str::trim)) {
        if let "[leading]" | "[closing]" | "[alone]" = row {
            section = row;
            groups += usize::from(row == "[leading]");
        } else if row.is_empty() || row.starts_with('#') {
            continue;
        } else if let Some((name, place)) = row.split_once(" = ") {
            names.insert(name, choices(place, &names));
        } else {
            let mut family = vec![Vec::new()];
            for place in row.split(',').map(|place| choices(place, &names)) {
                family = family
                    .iter()
                    .flat_map(|start| place.iter().map(move |&link| [&start[..], &[link]].concat()))
                    .collect();
            }
            let group = (section != "[alone]").then(|| groups - 1);
            trees.extend(family.into_iter().map(|links| Tree { links, line, group, leads: section == "[leading]" }));
        }
    }
    (trees, groups)
}

/// The ops that may stand at one place of a family.
fn choices<'a>(place: &'a str, names: &BTreeMap<&str, Vec<Link<'a>>>) -> Vec<Link<'a>> {
    let mut links = Vec::new();
    for word in place.split_whitespace() {
        let (feed, name) = match word.split_at(1) {
            ("<", name) => (Some("LEFT"), name),
            (">", name) => (Some("RIGHT"), name),
            _ => (None, word),
        };
        let named = names.get(name).cloned().unwrap_or(vec![Link { op: name, feed: "ANY" }]);
        links.extend(named.into_iter().map(|link| Link { feed: feed.unwrap_or(link.feed), ..link }));
    }
    links
}

/// Writes a type for each tree, and `TREES`.
fn write_trees(out: &mut String, trees: &[Tree<'_>]) -> fmt::Result {
    for op in trees.iter().flat_map(|tree| &tree.links).map(|link| link.op).collect::<BTreeSet<_>>() {
        writeln!(out, "type {op}<const FEED: u8> = Linked<{{ Op::{op} as u8 }}, FEED>;")?;
    }
    for (index, tree) in trees.iter().enumerate() {
        let links = tree.links.iter().map(|Link { op, feed }| format!("{op}<{feed}>"));
        writeln!(
            out,
            "type T{index} = {};",
            links.reduce(|start, link| format!("({start}, {link})")).unwrap_or_default()
        )?;
    }
    writeln!(out, "pub static TREES: [Tree; {}] = [", trees.len())?;
    for (index, Tree { line, group, leads, .. }) in trees.iter().enumerate() {
        let members = (0..trees.len()).filter(|&other| trees[other].group == *group);
        let number = members.clone().take_while(|&other| other < index).count();
        let pairs: String = members.filter(|_| *leads).map(|second| format!("pair::<T{index}, T{second}>, ")).collect();
        writeln!(out, "    tree::<T{index}>({line}, {group:?}, {number}, &[{pairs}]),")?;
    }
    writeln!(out, "];")
}

/// Writes `candidates`, which gives the trees that start with two ops: the longest first, and then the most chained.
fn write_index(out: &mut String, trees: &[Tree<'_>]) -> fmt::Result {
    let start = |tree: &Tree<'_>| (tree.links[0].op.to_owned(), tree.links.get(1).map(|link| link.op.to_owned()));
    let chained = |tree: &Tree<'_>| tree.links.iter().filter(|link| link.feed != "ANY").count();
    writeln!(out, "fn candidates(first: Op, second: Op) -> &'static [u16] {{\n    match (first, second) {{")?;
    // Backward, so that the arm for an op alone follows those for it and another.
    for (first, second) in trees.iter().map(start).collect::<BTreeSet<_>>().into_iter().rev() {
        let fits = |links: &[Link<'_>]| {
            links[0].op == first && links.get(1).is_none_or(|link| Some(link.op) == second.as_deref())
        };
        let mut found: Vec<usize> = (0..trees.len()).filter(|&index| fits(&trees[index].links)).collect();
        found.sort_by_key(|&index| std::cmp::Reverse((trees[index].links.len(), chained(&trees[index]))));
        writeln!(
            out,
            "        (Op::{first}, {}) => &{found:?},",
            second.map_or("_".to_owned(), |op| format!("Op::{op}"))
        )?;
    }
    writeln!(out, "        _ => &[],\n    }}\n}}")
}
