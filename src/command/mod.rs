//! The `zeroset` command: arguments and messages, and no mathematics. It is in the library so that the
//! Python package can install it too.

mod analyze;
mod arguments;
mod bench;
mod cells;
mod chebyshev;
mod completions;
mod console;
mod devices;
mod failure;
mod headless;
mod intersect;
mod layers;
mod mesh;
mod plot;
mod points;
mod polylines;
mod preview;
mod processor;
mod reading;
mod styling;
mod summary;
mod surface;
mod trace;
#[cfg(feature = "view")]
mod view;
mod watch;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

/// Draws implicit curves and surfaces with proof: a black pixel contains a solution, a white pixel none.
#[derive(Parser)]
#[command(name = "zeroset", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Plot(plot::Plot),
    Analyze(analyze::Analyze),
    Intersect(intersect::Intersect),
    Trace(trace::Trace),
    Surface(surface::Surface),
    #[cfg(feature = "view")]
    View(view::Viewer),
    Bench(bench::Bench),
    Devices(devices::Devices),
    Completions(completions::Completions),
}

/// Runs the command and gives its exit code. The first of the `arguments` is the program's name. It takes over
/// the handling of Ctrl-C, and may end the process.
pub fn run(arguments: impl Iterator<Item = OsString>) -> u8 {
    let outcome = match Cli::parse_from(arguments::with_signs_protected(arguments)).command {
        Command::Plot(plot) => plot.run(),
        Command::Analyze(analyze) => analyze.run(),
        Command::Intersect(intersect) => intersect.run(),
        Command::Trace(trace) => trace.run(),
        Command::Surface(surface) => surface.run(),
        #[cfg(feature = "view")]
        Command::View(viewer) => viewer.run(),
        Command::Bench(bench) => bench.run(),
        Command::Devices(devices) => devices.run(),
        Command::Completions(completions) => completions.run(Cli::command()),
    };
    outcome.map_or_else(console::report, |()| 0)
}
