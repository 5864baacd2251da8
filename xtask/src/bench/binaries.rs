//! Release builds of the `knear` command: this tree's, and those of earlier commits.

use std::path::{self, Path, PathBuf};
use std::{env, fs, process::Command};

use anyhow::{Context, Result};

use super::process;

pub(super) fn build(workspace: &Path, target: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--release", "--package", "knear-cli", "--target-dir"]);
    process::run(cargo.arg(target).current_dir(workspace))?;
    Ok(binary_in(&target.join("release")))
}

/// The binary at the path `name`, or else that of the commit `name`, which is kept in `cache`.
pub(super) fn earlier(name: &str, repository: &Path, cache: &Path) -> Result<PathBuf> {
    if Path::new(name).is_file() {
        return Ok(path::absolute(name)?);
    }
    let hash = commit_hash(name, repository)
        .with_context(|| format!("--against {name}: neither a file nor a commit"))?;
    let folder = cache.join(&hash);
    let binary = binary_in(&folder);
    if !binary.exists() {
        eprintln!("  building the command of {hash}");
        // Cargo goes by the files' dates, so commits that shared a target folder could be mixed up.
        let (source, target) = (folder.join("source"), folder.join("target"));
        export(&hash, repository, &source)?;
        let built = build(&source, &target).with_context(|| format!("building {name}"))?;
        fs::rename(built, &binary)?;
        fs::remove_dir_all(source)?;
        fs::remove_dir_all(target)?;
    }
    Ok(binary)
}

fn binary_in(folder: &Path) -> PathBuf {
    folder.join("knear").with_extension(env::consts::EXE_EXTENSION)
}

fn commit_hash(name: &str, repository: &Path) -> Result<String> {
    let mut git = Command::new("git");
    git.args(["rev-parse", "--verify", "--end-of-options", &format!("{name}^{{commit}}")]);
    let output = process::run(git.current_dir(repository))?;
    Ok(String::from_utf8(output.stdout)?.trim().into())
}

fn export(hash: &str, repository: &Path, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let archive = folder.with_extension("tar");
    let mut git = Command::new("git");
    process::run(
        git.args(["archive", "--output"]).arg(&archive).arg(hash).current_dir(repository),
    )?;
    process::run(Command::new("tar").arg("-xf").arg(&archive).current_dir(folder))?;
    Ok(fs::remove_file(archive)?)
}
