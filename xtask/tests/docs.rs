//! The docs point only at what exists.

use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn entries(folder: &str) -> Vec<PathBuf> {
    root().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn the_architecture_names_every_crate_and_only_real_paths() {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let named: Vec<PathBuf> = page
        .split('`')
        .skip(1)
        .step_by(2)
        .filter(|code| code.contains('/'))
        .map(|path| root().join(path))
        .collect();
    named.iter().for_each(|path| assert!(path.exists(), "{} does not exist", path.display()));
    entries("crates")
        .iter()
        .for_each(|path| assert!(named.contains(path), "{} is not named", path.display()));
}

#[test]
fn every_relative_link_leads_to_a_file() {
    let pages =
        entries("docs").into_iter().filter(|path| path.is_file()).chain([root().join("README.md")]);
    let mut broken = Vec::new();
    for page in pages {
        for link in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            if !target.contains("://") && !page.parent().unwrap().join(target).exists() {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}
