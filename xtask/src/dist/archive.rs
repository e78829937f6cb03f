//! A zip file that unpacks into one folder of its own name.

use crate::files;
use anyhow::{Context, Result};
use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Held in memory until it is whole, so that a failure leaves no partial file.
pub struct Archive {
    path: PathBuf,
    folder: String,
    zip: ZipWriter<Cursor<Vec<u8>>>,
}

impl Archive {
    pub fn new(path: &Path) -> Result<Self> {
        let folder = path.file_stem().context("the archive has no name")?.to_string_lossy().into();
        Ok(Self { path: path.into(), folder, zip: ZipWriter::new(Cursor::default()) })
    }

    /// Adds the file or folder `base/name` as `name`.
    pub fn add(&mut self, base: &Path, name: impl AsRef<Path>) -> Result<()> {
        for file in files::under(&base.join(name))? {
            // Zip files have forward slashes on every system.
            let parts: Vec<_> = file.strip_prefix(base)?.iter().map(|part| part.to_string_lossy()).collect();
            let bytes = fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            self.write(&parts.join("/"), &bytes, is_executable(&file))?;
        }
        Ok(())
    }

    fn write(&mut self, name: &str, bytes: &[u8], executable: bool) -> Result<()> {
        let options = SimpleFileOptions::default().unix_permissions(if executable { 0o755 } else { 0o644 });
        self.zip.start_file(format!("{}/{name}", self.folder), options)?;
        Ok(self.zip.write_all(bytes)?)
    }

    pub fn finish(self) -> Result<()> {
        let bytes = self.zip.finish()?.into_inner();
        self.path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(&self.path, bytes).with_context(|| format!("cannot write {}", self.path.display()))
    }
}

#[cfg(unix)]
fn is_executable(file: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    fs::metadata(file).is_ok_and(|found| found.permissions().mode() & 0o100 != 0)
}

#[cfg(not(unix))]
fn is_executable(_: &Path) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_unpacks_into_one_folder_and_programs_stay_executable() {
        let folder = tempfile::tempdir().unwrap();
        let (base, program) = (folder.path(), std::env::current_exe().unwrap());
        fs::create_dir_all(base.join("docs/images")).unwrap();
        fs::write(base.join("docs/images/a.png"), "picture").unwrap();
        let path = base.join("dist/Name-1.2.3.zip");

        let mut archive = Archive::new(&path).unwrap();
        archive.add(base, "docs").unwrap();
        archive.add(program.parent().unwrap(), program.file_name().unwrap()).unwrap();
        assert!(archive.add(base, "absent").unwrap_err().to_string().contains("absent"));
        archive.finish().unwrap();

        zip::ZipArchive::new(fs::File::open(path).unwrap()).unwrap().extract(base.join("out")).unwrap();
        let unpacked = base.join("out/Name-1.2.3");
        assert_eq!(fs::read_to_string(unpacked.join("docs/images/a.png")).unwrap(), "picture");
        assert!(!is_executable(&unpacked.join("docs/images/a.png")));
        assert_eq!(is_executable(&unpacked.join(program.file_name().unwrap())), cfg!(unix));
    }
}
