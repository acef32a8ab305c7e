//! `instances --public`: gets the public sets from the repositories that hold them.

mod git;
mod values;

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use self::git::Snapshot;
use crate::workspace;

pub(crate) const HOST: &str = "https://github.com";
const ORIGINS: &str = include_str!("origins.csv");

/// Some files of one folder of a repository.
#[derive(Deserialize)]
struct Origin {
    set: String,
    repository: String,
    commit: String,
    from: String,
    /// Their folder within the set.
    to: String,
    /// Names with spaces between. `*` is any text, `{}` each instance that has a published value, and
    /// `a>b` renames.
    files: String,
    /// How many there must be.
    least: usize,
}

fn origins() -> Result<Vec<Origin>> {
    Ok(csv::Reader::from_reader(ORIGINS.as_bytes()).deserialize().collect::<Result<_, _>>()?)
}

/// Gets the `wanted` sets, or all if it is empty.
pub(crate) fn run(out: &Path, mirror: &str, wanted: &[String]) -> Result<()> {
    // Git runs in a folder of its own, where a relative path would lead nowhere.
    let local = Path::new(mirror).canonicalize().ok().map(|path| path.display().to_string());
    get(&origins()?, out, local.as_deref().unwrap_or(mirror).trim_end_matches('/'), wanted)?;
    println!("The public sets are in {}", out.display());
    Ok(())
}

fn get(origins: &[Origin], out: &Path, mirror: &str, wanted: &[String]) -> Result<()> {
    let known = origins.iter().map(|it| it.set.as_str()).chain(values::SETS.map(|it| it.0));
    let mut sets = Vec::from_iter(known.collect::<BTreeSet<_>>());
    for set in wanted {
        ensure!(
            sets.contains(&set.as_str()),
            "there is no set {set}; the sets are {}",
            sets.join(", ")
        );
    }
    sets.retain(|set| wanted.is_empty() || wanted.iter().any(|it| it == set));
    // A set of values alone is of no use without the files of the others, so it comes last.
    let parts = |set: &str| origins.iter().filter(|it| it.set == set).collect::<Vec<_>>();
    sets.sort_by_key(|set| parts(set).is_empty());
    let (mut failed, mut is_any_there) = (Vec::new(), false);
    for set in sets {
        if out.join(set).exists() {
            println!("{set}: already there");
        } else if parts(set).is_empty() && !failed.is_empty() && !is_any_there {
            failed.push(set);
            continue;
        } else if let Err(error) = get_set(set, &parts(set), out, mirror) {
            eprintln!("{set}: {error:#}");
            failed.push(set);
            continue;
        }
        is_any_there = true;
    }
    ensure!(
        failed.is_empty(),
        "these sets are still missing, and nothing of them was written: {}. The same command \
         tries them again",
        failed.join(", ")
    );
    Ok(())
}

/// A set appears whole or not at all.
fn get_set(set: &str, origins: &[&Origin], out: &Path, mirror: &str) -> Result<()> {
    let mut files = Vec::new();
    for origins in origins.chunk_by(|a, b| (&a.repository, &a.commit) == (&b.repository, &b.commit))
    {
        let Origin { repository, commit, .. } = origins[0];
        let snapshot = Snapshot::fetch(&format!("{mirror}/{repository}"), commit)?;
        let (mut sources, mut targets) = (Vec::new(), Vec::new());
        for origin in origins {
            for (name, new_name) in origin.choose(&snapshot.names(&origin.from)?)? {
                sources.push(format!("{}/{name}", origin.from).trim_start_matches('/').to_owned());
                targets.push(Path::new(&origin.to).join(new_name));
            }
        }
        let folder = snapshot.check_out(&sources)?;
        for (source, target) in sources.iter().zip(targets) {
            let bytes = std::fs::read(folder.join(source));
            files.push((target, bytes.with_context(|| format!("git has not given {source}"))?));
        }
    }
    let cannot_write = || format!("cannot write in {}", out.display());
    std::fs::create_dir_all(out).with_context(cannot_write)?;
    let scratch = tempfile::tempdir_in(out).with_context(cannot_write)?;
    let staged = scratch.path().join(set);
    files.iter().try_for_each(|(path, bytes)| workspace::write(&staged.join(path), bytes))?;
    values::write(set, &staged)?;
    std::fs::rename(&staged, out.join(set)).with_context(cannot_write)?;
    println!("{set}: {} files, {} published values", files.len(), values::of(set).count());
    Ok(())
}

impl Origin {
    /// The wanted ones among the folder's names, each with its name here.
    fn choose(&self, names: &[String]) -> Result<Vec<(String, String)>> {
        let patterns = self.files.split(' ').flat_map(|word| match word.contains("{}") {
            true => values::of(&self.set).map(|(name, _)| word.replace("{}", name)).collect(),
            false => vec![word.to_owned()],
        });
        let mut chosen = Vec::new();
        for word in patterns {
            let (pattern, new_name) =
                word.split_once('>').map_or((&*word, None), |it| (it.0, Some(it.1)));
            let fits = |name: &&String| match pattern.split_once('*') {
                Some((start, end)) => {
                    name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end))
                }
                None => *name == pattern,
            };
            chosen.extend(
                names.iter().filter(fits).map(|it| (it.clone(), new_name.unwrap_or(it).to_owned())),
            );
        }
        let Self { repository, from, least, .. } = self;
        ensure!(
            chosen.len() >= *least,
            "{repository}/{from} has {} of the {least} files",
            chosen.len()
        );
        Ok(chosen)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A mirror with one repository, and the origin of a set in an earlier commit of it.
    fn mirror() -> (tempfile::TempDir, Origin) {
        let mirror = tempfile::tempdir().unwrap();
        let folder = mirror.path().join("owner/name");
        let git = |line: &str| git::git(&folder, &line.split(' ').collect::<Vec<_>>()).unwrap();
        let commit = |content: &str| {
            for name in ["in/a.vrp", "in/b.txt", "in/unwanted"] {
                workspace::write(&folder.join(name), content).unwrap();
            }
            git("init");
            git("-c core.autocrlf=false add .");
            git("-c user.name=n -c user.email=e -c commit.gpgsign=false commit -m m");
            git("rev-parse HEAD").trim().to_owned()
        };
        let [commit, _] = ["old\r\n", "new"].map(commit);
        git("config uploadpack.allowFilter true");
        let [set, repository, from, to, files] =
            ["s", "owner/name", "in", "A", "*.vrp b.txt>c.txt"].map(Into::into);
        (mirror, Origin { set, repository, commit, from, to, files, least: 2 })
    }

    fn names(folder: &Path) -> BTreeSet<String> {
        folder
            .read_dir()
            .unwrap()
            .map(|it| it.unwrap().file_name().into_string().unwrap())
            .collect()
    }

    #[test]
    fn the_chosen_files_of_the_pinned_commit_arrive_and_are_kept_offline() {
        let ((mirror, origin), out) = (mirror(), tempfile::tempdir().unwrap());
        let (origins, wanted) = ([origin], ["s".to_owned()]);
        for url in [mirror.path(), &mirror.path().join("absent")] {
            get(&origins, out.path(), url.to_str().unwrap(), &wanted).unwrap();
            assert_eq!(names(out.path()), ["s".into()].into());
            assert_eq!(names(&out.path().join("s/A")), ["a.vrp".into(), "c.txt".into()].into());
            assert_eq!(std::fs::read(out.path().join("s/A/c.txt")).unwrap(), b"old\r\n");
        }
    }

    #[test]
    fn offline_or_short_of_files_nothing_is_written() {
        let (mirror, origin) = mirror();
        let (out, origin) = (mirror.path().join("out"), Origin { least: 3, ..origin });
        let absent = mirror.path().join("absent");
        for (url, words) in [(&*absent, "offline"), (mirror.path(), "has 2 of the 3 files")] {
            let error = get_set("s", &[&origin], &out, url.to_str().unwrap()).unwrap_err();
            assert!(error.to_string().contains(words), "{error:#}");
        }
        assert!(get(&origins().unwrap(), &out, absent.to_str().unwrap(), &[]).is_err());
        assert!(!out.exists());
    }
}
