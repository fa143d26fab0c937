//! The measurements as text.

use super::advice::advice;
use super::case::{Case, Measurement};
use super::machine::{Machine, Runner};
use crate::Adapter;
use crate::command::{console, devices};

const COLUMNS: usize = 100;

const HEADINGS: [&str; 9] =
    ["job", "size", "run by", "median ms", "spread", "speed-up", "host", "undecided", "agrees"];

const LEGEND: &str = "Speed-up is against the whole CPU. Host is the share of the CPU's work that an adapter leaves to it.";

pub fn table(machine: &Machine, cases: &[Case]) -> String {
    let mut names = vec![format!("CPU: {}", machine.cpu_name)];
    names.extend(machine.adapters.iter().enumerate().map(|each| adapter_line(machine, each)));
    let names = Vec::from_iter(names.into_iter().map(shortened));
    let mut rows = vec![HEADINGS.map(String::from)];
    for case in cases {
        rows.extend(case.measurements.iter().map(|found| row(case, found)));
    }
    let closing = format!("{LEGEND}\n{}", advice(cases));
    [names.join("\n"), console::aligned(&rows).join("\n"), closing].join("\n\n")
}

fn adapter_line(machine: &Machine, (index, adapter): (usize, &Adapter)) -> String {
    let runner = Runner::Adapter { index, is_software: adapter.software };
    let state = match machine.contenders.iter().find(|contender| contender.runner == runner) {
        Some(contender) => format!("starts in {:.0} ms", 1e3 * contender.start_up),
        None if adapter.fault.is_some() => "failed the self-test".into(),
        None => "not timed".into(),
    };
    format!("{}: {}, {state}", runner.label(), devices::title(adapter))
}

/// A driver may give a very long name. The end of its line says more than the middle.
fn shortened(line: String) -> String {
    let letters = Vec::from_iter(line.chars());
    if letters.len() <= COLUMNS {
        return line;
    }
    let (head, tail) = (&letters[..COLUMNS / 2], &letters[letters.len() + 3 - COLUMNS / 2..]);
    format!("{}...{}", String::from_iter(head), String::from_iter(tail))
}

fn row(case: &Case, found: &Measurement) -> [String; 9] {
    let percent = |share: f64| format!("{:.0}%", 100.0 * share);
    let range = found.seconds[found.seconds.len() - 1] - found.seconds[0];
    let spread = (found.seconds.len() > 1).then(|| percent(range / found.median()));
    let agreement = match (found.agrees, found.fell_back) {
        (false, _) => "NO",
        (true, true) => "fault",
        (true, false) => "yes",
    };
    [
        Some(case.job_name()),
        Some(case.size.to_string()),
        Some(found.runner.label()),
        Some(format!("{:.1}", 1e3 * found.median())),
        spread,
        case.speed_up(found).map(|gain| format!("{gain:.2}")),
        case.host_share(found).map(percent),
        found.undecided.map(|count| count.to_string()),
        Some(agreement.into()),
    ]
    .map(|cell| cell.unwrap_or_else(|| "-".into()))
}
