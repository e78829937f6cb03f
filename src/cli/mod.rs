//! The `widthpot` program.

mod analyze;
mod app;
mod bands;
mod console;
mod doctor;
mod folder;
mod identify;
mod inputs;
mod interrupt;
mod levels;
mod link;
mod output;
mod pass;
mod render;
mod renderer;
mod report;
mod sound;
mod split;
mod track;
mod widths;

use clap::{Parser, Subcommand};
use std::ffi::OsString;
use std::process::ExitCode;

/// A width panner and ear trainer. With no command, it opens the trainer.
#[derive(Parser)]
#[command(name = "widthpot", version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Open the trainer
    App(app::Arguments),
    /// Narrow or widen a stereo file as Widthpot Stereo does, and keep its length, depth, format and tags
    Widen(render::WidenArguments),
    /// Pass audio files through the Width Pot, to five loudspeakers, a surround layout or headphones
    Render(render::Arguments),
    /// Split a stereo song into five sources by where things are panned
    Split(split::Arguments),
    /// Predict width and loudness at the ears for each place of the pot, match a reference song, or measure a folder
    Analyze(analyze::Arguments),
    /// Report progress from the logs of training
    Report(report::Arguments),
    /// Print the link that opens an exercise in the web trainer, for a class
    Link(link::Arguments),
    /// Render all 60 widths to numbered files, for headphones
    Widths(widths::Arguments),
    /// Write a test noise that plays from each loudspeaker of a layout in turn, and print their names
    Identify(identify::Arguments),
    /// Render the string quintet through a sweep of the pot, for headphones
    Demo(render::DemoArguments),
    /// Follow your head with a camera, and send its pose to the plugin
    Track(track::Arguments),
    /// Print what a bug report needs. The editor opens for a moment, to test the graphics
    Doctor(doctor::Arguments),
}

/// Runs the command line with this process's arguments.
///
/// The exit code is 0, 1 for a failure, 2 for wrong usage, or 3 with no display or sound card.
pub fn run() -> ExitCode {
    // Finder may pass a process serial number to an app that it opens for the first time.
    let is_from_finder =
        |arg: &OsString| cfg!(target_os = "macos") && arg.as_encoded_bytes().starts_with(b"-psn_");
    let command = Arguments::parse_from(std::env::args_os().filter(|arg| !is_from_finder(arg))).command;
    let is_bare = command.is_none();
    if is_bare {
        console::close_own();
    }
    let result = match command.unwrap_or_else(|| Command::App(Default::default())) {
        Command::App(arguments) => app::run(arguments),
        Command::Widen(arguments) => render::widen(arguments),
        Command::Render(arguments) => render::run(arguments),
        Command::Split(arguments) => split::run(arguments),
        Command::Analyze(arguments) => analyze::run(arguments),
        Command::Report(arguments) => report::run(arguments),
        Command::Link(arguments) => link::run(arguments),
        Command::Widths(arguments) => widths::run(arguments),
        Command::Identify(arguments) => identify::run(arguments),
        Command::Demo(arguments) => render::demo(arguments),
        Command::Track(arguments) => track::run(arguments),
        Command::Doctor(arguments) => doctor::run(arguments),
    };
    result.map_or_else(
        |error| {
            console::report(&error);
            if is_bare {
                console::show_if_unseen(&format!("{error:#}"));
            }
            ExitCode::from(if error.is::<crate::standalone::Unavailable>() { 3 } else { 1 })
        },
        |()| ExitCode::SUCCESS,
    )
}
