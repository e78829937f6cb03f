//! Where the user's data lives.

use std::path::PathBuf;

/// The user's data folder. It need not exist.
#[derive(Clone, Debug)]
pub struct Home(pub PathBuf);

impl Home {
    pub const VARIABLE: &str = "WIDTHPOT_HOME";
    pub const HEADPHONES: &str = "headphones.json";

    /// What [`Self::VARIABLE`] names, or else the system's own place for application data.
    pub fn of_user() -> Self {
        let chosen = std::env::var_os(Self::VARIABLE).filter(|path| !path.is_empty()).map(PathBuf::from);
        let usual = || directories::ProjectDirs::from("", "", "Widthpot").map(|dirs| dirs.data_dir().into());
        Self(chosen.or_else(usual).unwrap_or_else(|| "Widthpot".into()))
    }

    pub fn preferences(&self) -> PathBuf {
        self.0.join("settings.json")
    }

    /// The correction for the user's headphones.
    pub fn headphones(&self) -> PathBuf {
        self.0.join(Self::HEADPHONES)
    }

    /// Where the trainer was last started from. The plugin runs it for the camera.
    pub fn program(&self) -> PathBuf {
        self.0.join("program.json")
    }

    pub fn presets(&self) -> PathBuf {
        self.0.join("presets")
    }

    pub fn exercises(&self) -> PathBuf {
        self.0.join("exercises")
    }

    /// Trainees' own heads, in the form in which a project keeps one.
    pub fn heads(&self) -> PathBuf {
        self.0.join("heads")
    }

    pub fn bookmarks(&self) -> PathBuf {
        self.0.join("unfinished")
    }

    /// What a project would keep, for the standalone.
    pub fn standalone(&self) -> PathBuf {
        self.0.join("standalone.json")
    }

    pub fn gradebooks(&self) -> PathBuf {
        self.0.join("gradebooks")
    }

    /// For `widthpot doctor` to show.
    pub fn last_error(&self) -> PathBuf {
        self.0.join("last-error.txt")
    }

    pub fn captures(&self) -> PathBuf {
        self.0.join("captures")
    }

    pub fn results(&self) -> PathBuf {
        self.0.join("results")
    }
}
