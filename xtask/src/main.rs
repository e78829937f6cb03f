//! The project's chores, run as `cargo xtask <task>`.

mod assets;
mod bench;
mod bundle;
mod cross;
mod dist;
mod face_models;
mod figures;
mod files;
mod heads;
mod host_check;
mod install;
mod manual;
mod process;
mod python;
mod release;
mod run;
mod screen;
mod soak;
mod source_list;
mod system_packages;
mod test;
mod tools;
mod wasm;
mod web;
mod wine;
mod workspace;

use anyhow::{Result, bail};
use workspace::Workspace;

const HELP: &str = "\
Usage: cargo xtask <task>

Tasks:
  run [ARGS]    Build the release bundles and open the trainer, or run `widthpot ARGS`
  test          Run every test: Rust first, then the built plugin in Python hosts
  web [build]   Build the web trainer into target/web/site, and without `build` serve it on this computer
  web test [PLAYWRIGHT OPTIONS]
                Lint the web trainer, and test it in Chromium (needs Debian, or WIDTHPOT_CHROMIUM)
  install       Copy the release bundles and the program to your own VST3 and CLAP folders
  dist [linux] [windows] [macos] [--no-build]
                Write the packages to target/dist: on Linux for all three systems, and on a Mac for macOS
  package-check [VALIDATORS]
                Unpack this system's package, render with it, and see that its editor keeps drawing
  installer-check
                Install, use, upgrade and uninstall the Windows installer under Wine (needs Debian or a derivative)
  gather [TAG]  Copy every package to target/release-files, with checksums
  bundle widthpot [--release] [CARGO BUILD OPTIONS]
                Write Widthpot.vst3 and Widthpot.clap to target/bundled
  bundle-universal widthpot [--release]
                The same for both Mac architectures (macOS only)
  host-check [ardour|surround|qtractor [UNPACKED-ARCHIVE]]
                Work the plugin in real DAWs on a virtual screen (needs Debian 12)
  lint-cross    Run clippy for Windows and macOS
  link-macos    Link for Apple silicon without optimising, and check the binaries (needs Debian or a derivative)
  wasm          Build the engine and training as WebAssembly, and run them under Node.js
  wine [NAME]   Build for Windows and run the tests, or one test program, under Wine (needs Debian and micromamba)
  soak [SECONDS [SEED]]
                Play an hour of audio while everything changes at random
  figures       Draw the figures in docs/maths.md again
  bench [NAME]  Run the benchmarks beside their peers (needs Debian or a derivative)
  assets        Make the fonts, music and heads again (needs Debian or a derivative)
  heads         Make only the built-in heads again
  face-models   Make the camera's models again, and compare them with MediaPipe
  help          Show this text

On Linux each task installs the system packages it lacks, through sudo unless you are root.";

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let words: Vec<&str> = args.iter().map(String::as_str).collect();
    match words[..] {
        // rustc starts it so, as its linker.
        ["-flavor", "darwin", ..] => dist::macos::linker::run(&words[2..]),
        ["link-macos"] => dist::macos::link(&Workspace::enter()?),
        ["run", ..] => run::run(&Workspace::enter()?, &args[1..]),
        [] | ["help" | "--help" | "-h"] | [_, "--help" | "-h"] => {
            println!("{HELP}");
            Ok(())
        }
        ["bench", ..] => bench::run(&Workspace::enter()?, &args[1..]),
        ["host-check", ..] => host_check::run(&words[1..]),
        ["soak", ..] => Workspace::enter().and_then(|_| soak::run(&words[1..])),
        ["figures"] => figures::run(&Workspace::enter()?),
        ["lint-cross"] => cross::lint(&Workspace::enter()?),
        ["wasm"] => wasm::run(&Workspace::enter()?),
        ["web", ..] => web::run(&Workspace::enter()?, &words[1..]),
        ["wine"] | ["wine", _] => wine::run(&Workspace::enter()?, words.get(1).copied()),
        ["gather"] | ["gather", _] => release::gather(&Workspace::enter()?, words.get(1).copied()),
        ["package-check"] | ["package-check", _] => {
            let validators = args.get(1).map(std::path::absolute).transpose()?;
            release::check(&Workspace::enter()?, validators.as_deref())
        }
        ["test"] => test::run(&Workspace::enter()?),
        ["install"] => install::run(&Workspace::enter()?),
        ["dist", ..] => dist::run(&Workspace::enter()?, &words[1..]),
        ["installer-check"] => dist::windows::check::run(&Workspace::enter()?),
        ["bundle" | "bundle-universal", ..] => bundle::run(&Workspace::enter()?, &args),
        ["assets"] => Workspace::enter()
            .and_then(|workspace| assets::run(&workspace).and_then(|()| heads::run(&workspace))),
        ["face-models"] => face_models::run(&Workspace::enter()?),
        ["heads"] => heads::run(&Workspace::enter()?),
        [
            task @ ("test" | "install" | "installer-check" | "figures" | "assets" | "heads" | "lint-cross"
            | "wasm" | "link-macos" | "face-models"),
            extra,
            ..,
        ] => {
            bail!("`{task}` takes no arguments, but got `{extra}`")
        }
        [task, ..] => bail!("there is no task `{task}`\n\n{HELP}"),
    }
}
