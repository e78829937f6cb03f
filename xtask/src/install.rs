//! Copying the release bundles to the user's own plugin folders.

use crate::bundle::PACKAGE;
use crate::workspace::Workspace;
use crate::{bundle, files, system_packages};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

pub fn run(workspace: &Workspace) -> Result<()> {
    system_packages::ensure(&[system_packages::BUILD, system_packages::WINDOW])?;
    bundle::release(workspace)?;
    let install = |source: &Path, destination: PathBuf| {
        replace(source, &destination).with_context(|| {
            format!("cannot install {} (close any host that has it loaded)", destination.display())
        })?;
        println!("Installed {}", destination.display());
        anyhow::Ok(())
    };
    let program = match cfg!(target_os = "macos") {
        true => workspace.bundles().join("Widthpot.app"),
        false => workspace.target.join("release").join(PACKAGE).with_extension(env::consts::EXE_EXTENSION),
    };
    for format in ["vst3", "clap"] {
        // The plugin looks beside itself for the program, which it needs for the camera.
        for source in [&workspace.bundles().join(format!("Widthpot.{format}")), &program] {
            install(source, plugin_folder(format)?.join(source.file_name().unwrap_or_default()))?;
        }
    }
    println!("Rescan the plugins in your host to see Widthpot.");
    Ok(())
}

/// The per-user folders named by the VST3 and CLAP specifications.
fn plugin_folder(format: &str) -> Result<PathBuf> {
    let (variable, folder) = match env::consts::OS {
        "windows" => ("LOCALAPPDATA", format!(r"Programs\Common\{}", format.to_uppercase())),
        "macos" => ("HOME", format!("Library/Audio/Plug-Ins/{}", format.to_uppercase())),
        _ => ("HOME", format!(".{format}")),
    };
    let base = env::var_os(variable).filter(|base| !base.is_empty());
    Ok(PathBuf::from(base.with_context(|| format!("{variable} is not set"))?).join(folder))
}

/// Copies beside the old bundle and then swaps: a failed copy keeps the old one, and a running
/// host never sees its loaded library overwritten.
fn replace(source: &Path, destination: &Path) -> io::Result<()> {
    let staged = destination.with_added_extension("partial");
    remove(&staged)?;
    files::copy(source, &staged)?;
    remove(destination)?;
    fs::rename(staged, destination)
}

fn remove(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(error) => Err(error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bundle_replaces_the_old_one_whole() {
        let folder = tempfile::tempdir().unwrap();
        let (new, installed) = (folder.path().join("new.vst3"), folder.path().join("plugins/old.vst3"));
        fs::create_dir_all(new.join("Contents")).unwrap();
        fs::write(new.join("Contents/library"), "new").unwrap();
        fs::create_dir_all(&installed).unwrap();
        fs::write(installed.join("stale"), "old").unwrap();

        replace(&new, &installed).unwrap();

        assert_eq!(fs::read_to_string(installed.join("Contents/library")).unwrap(), "new");
        assert!(!installed.join("stale").exists());
        assert_eq!(fs::read_dir(folder.path().join("plugins")).unwrap().count(), 1);
    }

    #[test]
    fn a_failed_copy_keeps_the_old_bundle() {
        let folder = tempfile::tempdir().unwrap();
        let installed = folder.path().join("old.clap");
        fs::write(&installed, "old").unwrap();

        assert!(replace(&folder.path().join("absent.clap"), &installed).is_err());
        assert_eq!(fs::read_to_string(installed).unwrap(), "old");
    }
}
