//! Finding and installing missing Linux packages. macOS and Windows need none.

use crate::process;
use anyhow::{Context, Result, ensure};
use std::process::Command;

/// One package under its Debian, Fedora and Arch names.
pub struct Package(&'static str, &'static str, &'static str);

/// ALSA is the only library that is linked at build time.
pub const BUILD: &[Package] = &[
    Package("pkg-config", "pkgconf-pkg-config", "pkgconf"),
    Package("libasound2-dev", "alsa-lib-devel", "alsa-lib"),
];

/// Loaded when the editor opens. File dialogs reach the desktop's own portal through D-Bus.
pub const WINDOW: &[Package] = &[
    Package("libx11-6", "libX11", "libx11"),
    Package("libx11-xcb1", "libX11-xcb", "libx11"),
    Package("libgl1", "libglvnd-glx", "libglvnd"),
    Package("libegl1", "libglvnd-egl", "libglvnd"),
    Package("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    Package("libdbus-1-3", "dbus-libs", "dbus"),
    Package("xdg-utils", "xdg-utils", "xdg-utils"),
];

/// The wheels of the Python plugin hosts expect libatomic from the system.
pub const PYTHON: &[Package] =
    &[Package("python3-venv", "python3", "python"), Package("libatomic1", "libatomic", "gcc-libs")];

/// Runs WebAssembly.
pub const NODE: &[Package] = &[Package("nodejs", "nodejs", "nodejs")];

pub const NPM: &[Package] = &[Package("npm", "npm", "npm")];

/// What audio files are checked against.
pub const AUDIO_TOOLS: &[Package] =
    &[Package("ffmpeg", "ffmpeg-free", "ffmpeg"), Package("sox", "sox", "sox")];

/// For names in Chinese, Japanese and Korean, and for emoji.
pub const FONTS: &[Package] = &[
    Package("fontconfig", "fontconfig", "fontconfig"),
    Package("fonts-wqy-microhei", "wqy-microhei-fonts", "wqy-microhei"),
    Package("fonts-noto-color-emoji", "google-noto-color-emoji-fonts", "noto-fonts-emoji"),
];

/// A screen, a keyboard and an accessibility bus, for the round that is played without sight.
pub const SCREEN_READER: &[Package] = &[
    Package("xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb"),
    Package("libgl1-mesa-dri", "mesa-dri-drivers", "mesa"),
    Package("xdotool", "xdotool", "xdotool"),
    Package("dbus-daemon", "dbus-daemon", "dbus"),
    Package("at-spi2-core", "at-spi2-core", "at-spi2-core"),
];

/// Installs whichever packages of these groups are missing.
pub fn ensure(groups: &[&[Package]]) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let names = |manager: Manager| -> Vec<&str> {
        groups.iter().copied().flatten().map(|package| manager.name_of(package)).collect()
    };
    match [Manager::Apt, Manager::Dnf, Manager::Pacman].into_iter().find(|manager| manager.is_present()) {
        Some(manager) => manager.ensure(&names(manager)),
        None => {
            let needed = names(Manager::Apt).join(" ");
            eprintln!(
                "No apt-get, dnf or pacman here. If the next step fails, install your system's form of: {needed}"
            );
            Ok(())
        }
    }
}

/// For tasks that depend on Debian's own packages, and so cannot run elsewhere.
pub fn ensure_debian(names: &[&str]) -> Result<()> {
    ensure!(Manager::Apt.is_present(), "this task needs Debian or a derivative, for: {}", names.join(" "));
    Manager::Apt.ensure(names)
}

#[derive(Clone, Copy, PartialEq)]
enum Manager {
    Apt,
    Dnf,
    Pacman,
}

impl Manager {
    fn install_command(self) -> &'static [&'static str] {
        match self {
            Self::Apt => &["apt-get", "install", "--yes", "--no-install-recommends"],
            Self::Dnf => &["dnf", "install", "--assumeyes"],
            Self::Pacman => &["pacman", "--sync", "--needed", "--noconfirm"],
        }
    }

    fn name_of(self, &Package(debian, fedora, arch): &Package) -> &'static str {
        match self {
            Self::Apt => debian,
            Self::Dnf => fedora,
            Self::Pacman => arch,
        }
    }

    fn is_present(self) -> bool {
        process::probe(Command::new(self.install_command()[0]).arg("--version")).is_some()
    }

    fn has(self, name: &str) -> bool {
        let query = |program, args: &[&str]| process::probe(Command::new(program).args(args).arg(name));
        match self {
            // dpkg also lists packages that were removed, so the status has to be read.
            Self::Apt => query("dpkg-query", &["--show", "--showformat=${db:Status-Status}\n"])
                .is_some_and(|states| states.lines().any(|state| state == "installed")),
            Self::Dnf => query("rpm", &["--query", "--whatprovides"]).is_some(),
            Self::Pacman => query("pacman", &["--deptest"]).is_some(),
        }
    }

    fn ensure(self, names: &[&str]) -> Result<()> {
        let missing: Vec<&str> = names.iter().copied().filter(|name| !self.has(name)).collect();
        if missing.is_empty() {
            return Ok(());
        }
        // One dead third-party source fails the update, though the install may still work.
        if self == Self::Apt
            && let Err(error) = process::run(&mut as_root(&["apt-get", "update"]))
        {
            eprintln!("{error:#}; trying the package lists as they are.");
        }
        let install = [self.install_command(), &missing].concat();
        process::run(&mut as_root(&install))
            .with_context(|| format!("system packages are missing; run this as root: {}", install.join(" ")))
    }
}

fn as_root(words: &[&str]) -> Command {
    let is_root = process::probe(Command::new("id").arg("-u")).is_some_and(|id| id.trim() == "0");
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    if !is_root {
        command.arg("env");
    }
    command.arg("DEBIAN_FRONTEND=noninteractive").args(words);
    command
}
