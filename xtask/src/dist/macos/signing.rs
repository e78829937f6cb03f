//! Signatures, without which Apple silicon loads nothing, and Apple's notary service.

use super::IS_ON_MAC;
use crate::dist::secrets;
use crate::workspace::Workspace;
use crate::{process, tools};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub enum Signer {
    /// By Apple's `codesign`.
    AdHoc,
    /// By the rcodesign at this path.
    AdHocElsewhere(PathBuf),
    /// By `codesign`, with a keychain of its own in this folder.
    DeveloperId(TempDir),
}

const KEYCHAIN: &str = "signing.keychain-db";
const ENTITLEMENTS: &str = "entitlements.plist";

impl Signer {
    pub fn from_environment(workspace: &Workspace) -> Result<Self> {
        if !IS_ON_MAC {
            return Ok(Self::AdHocElsewhere(tools::RCODESIGN.command(workspace)?.get_program().into()));
        }
        let folder = tempfile::tempdir()?;
        let Some(certificate) = secrets::file("MACOS_CERTIFICATE", &folder.path().join("certificate.p12"))?
        else {
            return Ok(Self::AdHoc);
        };
        let (keychain, password) =
            (folder.path().join(KEYCHAIN), secrets::text("MACOS_CERTIFICATE_PASSWORD")?);
        let (keychain, certificate) = (&*keychain.to_string_lossy(), &*certificate.to_string_lossy());
        let listed = process::probe(Command::new("security").args(["list-keychains", "-d", "user"]))
            .unwrap_or_default();
        let listed = listed.lines().map(|line| line.trim().trim_matches('"'));
        for step in [
            &["create-keychain", "-p", &password, keychain][..],
            // Or it locks itself after five minutes.
            &["set-keychain-settings", keychain],
            &["unlock-keychain", "-p", &password, keychain],
            &["import", certificate, "-k", keychain, "-P", &password, "-T", "/usr/bin/codesign"],
            &["set-key-partition-list", "-S", "apple-tool:,apple:", "-k", &password, keychain],
            &Vec::from_iter(["list-keychains", "-d", "user", "-s", keychain].into_iter().chain(listed)),
        ] {
            secrets::run(Command::new("security").args(step))?;
        }
        // The hardened runtime refuses the camera without it.
        let camera = plist::Dictionary::from_iter([("com.apple.security.device.camera", true)]);
        plist::Value::from(camera).to_file_xml(folder.path().join(ENTITLEMENTS))?;
        Ok(Self::DeveloperId(folder))
    }

    pub fn sign(&self, path: &Path) -> Result<()> {
        let mut codesign = Command::new("codesign");
        match self {
            Self::AdHocElsewhere(rcodesign) => {
                return process::run(Command::new(rcodesign).arg("sign").arg(path));
            }
            Self::AdHoc => codesign.args(["--sign", "-"]),
            Self::DeveloperId(folder) => codesign
                .args([
                    "--sign",
                    "Developer ID Application",
                    "--options",
                    "runtime",
                    "--timestamp",
                    "--keychain",
                ])
                .arg(folder.path().join(KEYCHAIN))
                .arg("--entitlements")
                .arg(folder.path().join(ENTITLEMENTS)),
        };
        process::run(codesign.arg("--force").arg(path))?;
        process::run(Command::new("codesign").args(["--verify", "--strict"]).arg(path))
    }

    /// Has Apple check all that is in `package`, and staples its ticket to the `bundles` there.
    pub fn notarise<'a>(&self, package: &Path, bundles: impl Iterator<Item = &'a str>) -> Result<()> {
        let Self::DeveloperId(folder) = self else { return Ok(()) };
        let Some(key) = secrets::file("MACOS_NOTARY_KEY", &folder.path().join("key.p8"))? else {
            return Ok(());
        };
        let archive = folder.path().join("package.zip");
        process::run(Command::new("ditto").args(["-c", "-k", "--keepParent"]).arg(package).arg(&archive))?;
        let mut submit = Command::new("xcrun");
        submit.args(["notarytool", "submit", "--wait", "--output-format", "json", "--key"]).arg(key);
        submit.args(["--key-id", &secrets::text("MACOS_NOTARY_KEY_ID")?]);
        submit.args(["--issuer", &secrets::text("MACOS_NOTARY_ISSUER")?]).arg(archive);
        // It exits with 0 after a refusal too.
        let answer: serde_json::Value =
            serde_json::from_slice(&secrets::run(&mut submit)?).context("cannot read notarytool's answer")?;
        ensure!(answer["status"] == "Accepted", "Apple did not notarise the package: {answer}");
        for bundle in bundles {
            process::run(Command::new("xcrun").args(["stapler", "staple"]).arg(package.join(bundle)))?;
        }
        Ok(())
    }
}
