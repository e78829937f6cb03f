//! The Windows build, and its tests under Wine.

use crate::screen::{self, Picture, Screen};
use crate::workspace::Workspace;
use crate::{cross, files, process, python, source_list, system_packages};
use anyhow::{Context, Result, ensure};
use cargo_metadata::Message;
use std::ffi::OsStr;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// Wine's DirectWrite looks for Chinese, Japanese and Korean letters in Noto alone.
const PACKAGES: &[&str] =
    &["wine", "wine64", "gcc-mingw-w64-x86-64", "xdotool", "fonts-noto-cjk", "fonts-symbola"];
/// Starts Wine's desktop, and keeps it until its own input ends.
const HOLD_DESKTOP: &str =
    "import ctypes, sys; ctypes.windll.user32.GetDesktopWindow(); print(flush=True); sys.stdin.read()";
/// Rust's standard library takes its random numbers from this library, which Wine 8 lacks.
const BCRYPT_PRIMITIVES: &str = "#include <windows.h>
BOOLEAN WINAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return SystemFunction036(bytes, count); }
";
/// NumPy 2 needs functions that Wine 8 lacks.
const WHEELS: &[&str] =
    &["numpy==1.26.4", "pedalboard==0.9.26", "pytest==9.2.0", "python-osc==1.10.2", "colorama"];
/// 150 % and 200 %.
const LARGER_DPI: [u32; 2] = [144, 192];

/// A new Wine prefix on a virtual screen of its own. Both end when it is dropped.
pub struct Wine {
    prefix: tempfile::TempDir,
    pub screen: Screen,
    /// Of this system, for pip.
    own_python: PathBuf,
}

impl Wine {
    pub fn start(workspace: &Workspace) -> Result<Self> {
        system_packages::ensure_debian(&[PACKAGES, screen::PACKAGES].concat())?;
        let (prefix, own_python) = (tempfile::tempdir()?, python::interpreter(workspace)?);
        let wine = Self { prefix, screen: Screen::start("2560x1600")?, own_python };
        // A sound card that plays nothing.
        fs::write(wine.prefix.path().join("alsa.conf"), "pcm.default { type null }")?;
        process::run(wine.command("wineboot").arg("--init"))?;
        let (source, system) = (wine.drive_c().join("prng.c"), wine.drive_c().join("windows/system32"));
        fs::write(&source, BCRYPT_PRIMITIVES)?;
        let mut compile = Command::new("x86_64-w64-mingw32-gcc");
        process::run(
            compile
                .arg("-shared")
                .arg(source)
                .args(["-ladvapi32", "-o"])
                .arg(system.join("bcryptprimitives.dll")),
        )?;
        // Symbola stands in for the emoji font of Windows.
        wine.set_registry(r"HKCU\Software\Wine\Fonts\Replacements", "Segoe UI Emoji", "REG_SZ", "Symbola")?;
        Ok(wine)
    }

    pub fn in_prefix(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .env("WINEPREFIX", self.prefix.path())
            .env("WINEDEBUG", "-all")
            .env("DISPLAY", &self.screen.display);
        command.env("ALSA_CONFIG_PATH", self.prefix.path().join("alsa.conf"));
        // No offers to install .NET or a browser, no entries in the user's menus, and no debugger that waits.
        command
            .env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=")
            .env("LC_ALL", "C.UTF-8");
        command
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = self.in_prefix("wine");
        command.arg(program);
        command
    }

    pub fn drive_c(&self) -> PathBuf {
        self.prefix.path().join("drive_c")
    }

    /// An absolute path of this system, as Windows programs name it.
    pub fn path(path: &Path) -> String {
        format!("Z:{}", path.display()).replace('/', "\\")
    }

    /// Python for Windows, with the plugin host pedalboard.
    pub fn python(&self) -> Result<PathBuf> {
        let prefix = cross::conda("windows-python", Some("win-64"), &["python=3.11".into()])?;
        let (marker, wanted) = (prefix.join("wheels.txt"), WHEELS.join("\n"));
        if !fs::read_to_string(&marker).is_ok_and(|found| found == wanted) {
            let mut pip = Command::new(&self.own_python);
            pip.args(["-m", "pip", "install", "--quiet", "--upgrade", "--only-binary=:all:"]);
            pip.args(["--platform=win_amd64", "--python-version=3.11", "--target"]);
            process::run(pip.arg(prefix.join("Lib/site-packages")).args(WHEELS))?;
            fs::write(marker, wanted)?;
        }
        Ok(prefix.join("python.exe"))
    }

    /// The desktop's process keeps the error stream of whichever program starts it. If that were a test's child, the test
    /// would wait for the stream's end for ever.
    fn with_desktop<T>(&self, python: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let mut command = self.command(python);
        command.args(["-c", HOLD_DESKTOP]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut holder = command.stderr(Stdio::piped()).spawn()?;
        let said = holder.stdout.as_mut().context("Python has no output")?;
        said.read_exact(&mut [0]).context("Wine's desktop did not start")?;
        let result = work();
        // Waiting closes its input, which ends it.
        holder.wait()?;
        result
    }

    /// Runs `command`, and answers its tests' requests for a picture of the screen. A request is a file with a name and a
    /// size, and the answer a file of pixels. Each picture is also kept in `folder`.
    fn output_with_pictures(&self, command: &mut Command, folder: &Path) -> Result<std::process::Output> {
        let (exchange, has_ended) = (tempfile::tempdir()?, AtomicBool::new(false));
        let [request, draft, answer] = ["request", "draft", "answer"].map(|name| exchange.path().join(name));
        let serve = || -> Result<()> {
            while !has_ended.load(Relaxed) {
                let text = fs::read_to_string(&request).unwrap_or_default();
                if let [width, height, name, ""] = text.split('\n').collect::<Vec<_>>()[..] {
                    let picture = Picture::take(&self.screen.display, [width.parse()?, height.parse()?])?;
                    picture.save(&folder.join(format!("{name}.png")))?;
                    fs::write(&draft, picture.pixels)?;
                    fs::remove_file(&request)?;
                    fs::rename(&draft, &answer)?;
                }
                std::thread::sleep(Duration::from_millis(50));
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let server = scope.spawn(serve);
            let output = command.env("WIDTHPOT_PICTURES", Self::path(exchange.path())).output();
            has_ended.store(true, Relaxed);
            server.join().ok().context("the pictures' thread panicked")??;
            Ok(output?)
        })
    }

    fn set_registry(&self, key: &str, name: &str, kind: &str, value: &str) -> Result<()> {
        process::run(self.command("reg").args(["add", key, "/v", name, "/t", kind, "/f", "/d", value]))
    }

    /// Programs that start after this see it.
    fn set_dpi(&self, dpi: u32) -> Result<()> {
        let key = r"HKCU\Control Panel\Desktop";
        self.set_registry(key, "LogPixels", "REG_DWORD", &dpi.to_string())?;
        // Or Wine makes every process DPI-aware, and the editor's tests cannot choose.
        self.set_registry(key, "DpiScalingVer", "REG_DWORD", "4096")?;
        process::run(self.in_prefix("wineserver").arg("--wait"))
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        process::probe(self.in_prefix("wineserver").arg("--kill"));
        process::probe(self.in_prefix("wineserver").arg("--wait"));
    }
}

/// Lays `library` out in `folder` as the two plugins.
pub fn bundle(library: &Path, folder: &Path) -> Result<()> {
    for name in ["Widthpot.clap", "Widthpot.vst3/Contents/x86_64-win/Widthpot.vst3"] {
        files::copy(library, &folder.join(name))
            .with_context(|| format!("cannot copy {}", library.display()))?;
    }
    Ok(())
}

/// Builds the plugins, the program, and the tests of these and of the libraries. Gives each test program and its name.
fn build(workspace: &Workspace, only: Option<&str>) -> Result<Vec<(String, PathBuf)>> {
    let mut cargo = cross::cargo(workspace, "build", cross::WINDOWS)?;
    cargo
        .args(["--release", "--lib", "--bins"])
        .args(only.map_or(vec!["--tests"], |name| vec!["--test", name]));
    let output = cargo.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "the build for Windows failed");
    let test = |message| match message {
        Message::CompilerArtifact(built) if built.profile.test => {
            Some((built.target.name, built.executable?.into()))
        }
        _ => None,
    };
    Ok(Message::parse_stream(&output.stdout[..]).flatten().filter_map(test).collect())
}

/// With `only`, it runs the test program of that name alone.
pub fn run(workspace: &Workspace, only: Option<&str>) -> Result<()> {
    let tests = build(workspace, only)?;
    let folder = cross::folder(workspace, cross::WINDOWS, "release");
    let bundles = folder.join("bundled");
    bundle(&folder.join("widthpot.dll"), &bundles)?;
    source_list::write(&workspace.root, &folder, &bundles)?;
    let wine = Wine::start(workspace)?;
    let python = wine.python()?;
    let mut failed = Vec::new();
    let mut test = |name: &str, program: &Path, args: &[&str], variables: &[(&str, &str)]| -> Result<()> {
        let mut command = wine.command(program);
        command
            .args(args)
            .envs(variables.iter().copied())
            .env("WIDTHPOT_BUNDLES", Wine::path(&bundles))
            .env("WIDTHPOT_PYTHON", Wine::path(&python));
        // Python cannot start on a standard stream that is a file of this system.
        command.stdin(Stdio::piped());
        let pictures = workspace.target.join("wine").join(name);
        let output = wine.with_desktop(&python, || wine.output_with_pictures(&mut command, &pictures))?;
        eprintln!("{}{}", String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        if !output.status.success() {
            failed.push(name.to_owned());
        }
        Ok(())
    };
    let optional = crate::test::optional_tests();
    for (name, program) in &tests {
        test(name, program, &["--quiet"], &[])?;
        test(&format!("{name} with Python or the corpus"), program, &optional, &[])?;
    }
    test(
        "VST3",
        &python,
        &["-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/python/test_vst3.py"],
        &[],
    )?;
    for (_, hosts) in tests.iter().filter(|(name, _)| name == "hosts") {
        // Remote Desktop and virtual machines offer 1.1. Mesa then does the same.
        test(
            "the editor with OpenGL 1",
            hosts,
            &["--quiet", "editor"],
            &[("MESA_GL_VERSION_OVERRIDE", "1.1")],
        )?;
        for dpi in LARGER_DPI {
            wine.set_dpi(dpi)?;
            test(&format!("the editor at {dpi} dpi"), hosts, &["--quiet", "editor"], &[])?;
        }
    }
    ensure!(failed.is_empty(), "these tests failed under Wine: {}", failed.join(", "));
    Ok(())
}
