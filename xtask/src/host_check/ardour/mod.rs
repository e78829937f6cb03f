//! Ardour 7 with the VST3, on its own dummy back end. The places are those of a maximised window.

use super::desktop::{Desktop, Program};
use super::window::Window;
use super::{Daw, Product};
use crate::{files, process, system_packages};
use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use std::path::PathBuf;

const SESSION: &str = "check/check.ardour";
const WINDOW_MENU: [u32; 2] = [300, 11];
const SCRIPTING_ITEM: [u32; 2] = [322, 423];
const PLUGIN_IN_MIXER: [u32; 2] = [345, 208];
const PLUGIN_ON_MASTER: [u32; 2] = [1318, 198];
const RUN_SCRIPT: [u32; 2] = [18, 438];

pub struct Ardour<'a>(&'a Desktop);

impl<'a> Ardour<'a> {
    pub fn set_up(desktop: &'a Desktop, product: &Product) -> Result<Self> {
        system_packages::ensure_debian(&["ardour"])?;
        desktop.write(".config/ardour7/config", include_str!("config.xml"))?;
        // This marks the first-run questions as answered.
        desktop.write(".config/ardour7/.a7", "")?;
        // It has the id of the format that the export dialog starts on, and so takes its place.
        desktop.write(".config/ardour7/export/float.format", include_str!("float.format"))?;
        files::copy(&product.bundles.join("Widthpot.vst3"), &desktop.home.join(".vst3/Widthpot.vst3"))?;
        // Ardour distrusts a scan from the same second as the bundle.
        desktop.act("sleep 2")?;
        let mut scanner = desktop.command("/usr/lib/ardour7/ardour-vst3-scanner");
        scanner.env("LD_LIBRARY_PATH", "/usr/lib/ardour7").arg("--quiet");
        process::run(scanner.arg(desktop.home.join(".vst3/Widthpot.vst3")))?;
        Ok(Self(desktop))
    }

    fn main_window(&self) -> Result<Window<'a>> {
        self.0.window("check - Ardour")
    }

    /// Each point is a frame and a width.
    fn automate(&self, points: &str) -> Result<()> {
        self.run_script(&include_str!("automate.lua").replace("$POINTS", points))
    }

    fn create_with(&self, master_channels: usize, lua: &str) -> Result<Program> {
        let (folder, channels) = (self.0.home.join("check"), master_channels.to_string());
        if folder.exists() {
            std::fs::remove_dir_all(&folder)?;
        }
        self.0.output("ardour7-new_session", &["-s", "48000", "-m", &channels, &folder.to_string_lossy()])?;
        let running = self.reopen()?;
        self.run_script(lua)?;
        Ok(running)
    }

    /// A project that plays this file through a master bus of so many channels, with Widthpot Surround on that.
    pub fn create_bus(&self, bed: &str, channels: usize) -> Result<Program> {
        self.create_with(channels, &include_str!("surround.lua").replace("$BED", bed))
    }

    pub fn open_editor_of_bus(&self) -> Result<()> {
        self.double_click(PLUGIN_ON_MASTER)
    }

    fn double_click(&self, place: [u32; 2]) -> Result<()> {
        self.main_window()?.point(place)?;
        self.0.act("click --repeat 2 --delay 80 1").map(drop)
    }

    /// Sets parameters in the closed project, as Ardour's scripts cannot reach those that are not automatable.
    pub fn change(&self, parameters: &[(&str, Value)]) -> Result<()> {
        let session = self.0.home.join(SESSION);
        let mut xml = std::fs::read_to_string(&session)?;
        let chunk = xml
            .split("<chunk>")
            .nth(1)
            .and_then(|rest| rest.split('<').next())
            .context("it saved no state")?;
        let mut state = BASE64_STANDARD.decode(chunk.trim())?;
        for (id, value) in parameters {
            // The chunk holds lengths, so the new value is padded to that of the old.
            let key = format!("\"{id}\":");
            let found = state.windows(key.len() + 1).position(|bytes| bytes == format!("{key}{{").as_bytes());
            let old = &mut state[found.with_context(|| format!("it saved no {id}"))? + key.len()..];
            let len = 1 + old.iter().position(|&byte| byte == b'}').context("the state is cut off")?;
            let new = format!("{:len$}", value.to_string());
            ensure!(new.len() == len, "{value} does not fit in the saved {id}");
            old[..len].copy_from_slice(new.as_bytes());
        }
        xml = xml.replace(chunk, &BASE64_STANDARD.encode(state));
        // Ardour also keeps each automatable value itself, under nice-plug's hash of the id.
        for (id, value) in parameters {
            let hash = id.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
                & !(1 << 31);
            let (key, plain) =
                (format!("<Port id=\"{hash}\" value=\""), value.get("f32").unwrap_or(&value["i32"]));
            if let Some(start) = xml.find(&key).map(|at| at + key.len()) {
                let len = xml[start..].find('"').context("the project is cut off")?;
                xml.replace_range(start..start + len, &plain.to_string());
            }
        }
        Ok(std::fs::write(&session, xml)?)
    }

    fn run_script(&self, lua: &str) -> Result<()> {
        let main = self.main_window()?;
        main.click(WINDOW_MENU)?;
        main.click(SCRIPTING_ITEM)?;
        let scripting = self.0.window("Lua - Ardour")?;
        scripting.place([800, 600])?;
        scripting.click([300, 200])?;
        scripting.press(&["ctrl+a"])?;
        let lua = lua.replace("$HOME", &self.0.home.to_string_lossy()).replace('\n', "\r");
        self.0.output("xdotool", &["type", "--delay", "5", "--", &lua])?;
        // Each script ends by saving.
        self.0.rewrite(SESSION, || scripting.click(RUN_SCRIPT))?;
        self.0.act("sleep 3")?;
        scripting.close()
    }
}

impl Daw for Ardour<'_> {
    fn announces_bounces(&self) -> bool {
        true
    }

    fn follows_the_corner(&self) -> bool {
        true
    }

    /// 105 dB under the song's peak. Steady rounds differently after a different past.
    fn tolerance_db(&self) -> f32 {
        -115.0
    }

    fn create(&self) -> Result<Program> {
        self.create_with(2, include_str!("insert.lua"))
    }

    fn reopen(&self) -> Result<Program> {
        let session = self.0.home.join(SESSION);
        let running =
            self.0.spawn("ardour", &["--no-announcements", "--no-splash", &session.to_string_lossy()])?;
        self.main_window()?.maximize()?;
        self.0.act("sleep 4")?;
        Ok(running)
    }

    fn open_editor(&self) -> Result<()> {
        self.double_click(PLUGIN_IN_MIXER)
    }

    fn save(&self) -> Result<()> {
        self.0.rewrite(SESSION, || self.main_window()?.press(&["ctrl+s"]))
    }

    fn quit(&self, running: Program) -> Result<()> {
        self.main_window()?.press(&["ctrl+q"])?;
        running.expect_clean_exit()
    }

    fn reopen_with_automation(&self) -> Result<Program> {
        let running = self.reopen()?;
        self.automate("{ 0, 1 }, { 480000, 1 }, { 484800, 60 }, { 1056000, 60 }")?;
        Ok(running)
    }

    fn sweep_the_pot(&self) -> Result<bool> {
        self.automate("{ 0, 1 }, { 1056000, 60 }").map(|()| true)
    }

    fn export_in_mode(&self, index: u8) -> Result<Option<PathBuf>> {
        self.change(&[("mode", json!({ "i32": index }))])?;
        let [folder, export] = ["check", "mode.wav"].map(|name| self.0.home.join(name));
        let paths = [&export, &folder].map(|path| path.to_string_lossy().into_owned());
        self.0
            .output("ardour7-export", &["-b", "float", "-s", "48000", "-o", &paths[0], &paths[1], "check"])?;
        Ok(Some(export))
    }

    fn export(&self) -> Result<PathBuf> {
        let export = self.0.home.join("check/export/session.wav");
        if export.exists() {
            std::fs::remove_file(&export)?;
        }
        self.main_window()?.press(&["alt+e"])?;
        let dialog = self.0.window("Export")?;
        let [width, height] = dialog.size()?;
        dialog.click([width - 62, height - 30])?;
        self.0.window("Export Report")?.close()?;
        self.0.window("Support Ardour")?.close()?;
        self.0.wait_until_gone("Support Ardour")?;
        Ok(export)
    }
}
