//! Relations that are no polynomials, against NumPy with marching squares, and against Fidget.

use std::process::Command;

use serde_json::Value;

use crate::harness::{Harness, Outcome, checked, text};

fn options(window: &str, size: &str) -> String {
    format!("plot --window={window} --size {size} --backend cpu -o out.png")
}

fn marching(harness: &Harness, name: &str, size: &str) -> Outcome<f64> {
    harness.python(&["baselines/marching.py", "relation", name, size])
}

fn kernel_share(answer: &Value) -> f64 {
    let [kernel, all] = [&answer["stages"]["kernel"], answer].map(|part| part["black"].as_f64());
    100.0 * kernel.unwrap_or(0.0) / all.unwrap_or(1.0)
}

pub fn dense(harness: &Harness) -> Outcome {
    for case in harness.cases("dense/cases")?.iter().filter(|case| case["equation"].is_string()) {
        let [name, source, window] = ["name", "equation", "window"].map(|field| text(&case[field]));
        for size in ["4096", "16384"] {
            let options = options(window, size);
            let (ours, theirs) =
                (harness.time(&options, &[source])?, marching(harness, name, size)?);
            println!(
                "{name} {size}: {:.4} s, {:.0} MB, kernel {:.2}% of black; marching {theirs:.2} s, {:.0}x",
                ours.seconds,
                harness.megabytes(&options, &[source])?,
                kernel_share(&ours.answer),
                theirs / ours.seconds
            );
        }
    }
    Ok(())
}

/// `FIDGET_PEER` names a build of the folder's `baselines/fidget_peer`.
pub fn prospero(harness: &Harness) -> Outcome {
    let source = format!("@{}/baselines/prospero.txt", harness.folder.display());
    let ours = harness.time(&options("-1,1,-1,1", "4096"), &[&source])?.seconds;
    let Some(peer) = std::env::var_os("FIDGET_PEER") else {
        println!("prospero 4096: {ours:.4} s; set FIDGET_PEER to compare");
        return Ok(());
    };
    let output =
        checked(Command::new(peer).arg(harness.folder.join("baselines/prospero.vm")).arg("4096"))?;
    let theirs: f64 = String::from_utf8(output.stdout)?.trim().parse()?;
    println!(
        "prospero 4096: {ours:.4} s; Fidget {theirs:.4} s, {:.1} times its time",
        ours / theirs
    );
    Ok(())
}

pub fn everyday(harness: &Harness) -> Outcome {
    let at_default_size = harness.time("plot -o out.png", &["y = sin(x)/x"])?.seconds;
    let mut times = Vec::new();
    for case in harness.cases("everyday/cases")? {
        let [tier, name, source, window, size] =
            ["tier", "name", "equation", "window", "size"].map(|field| text(&case[field]));
        if matches!(tier, "undefined" | "touching" | "steps") {
            times.push((harness.time(&options(window, size), &[source])?.seconds, name.to_owned()));
        }
    }
    times.sort_by(|a, b| b.0.total_cmp(&a.0));
    times.insert(0, (at_default_size, "sin(x)/x at 1024".into()));
    let marching = marching(harness, "waves", "4096")?;
    for (seconds, name) in times.iter().take(4) {
        println!("{name}: {seconds:.4} s, {:.3} of marching waves at 4096", seconds / marching);
    }
    Ok(())
}

pub fn graphest(harness: &Harness) -> Outcome {
    let mut times = Vec::new();
    for case in harness.cases("graphest/cases")? {
        let [name, source, window, size] =
            ["name", "equation", "window", "size"].map(|field| text(&case[field]));
        let further = case["options"].as_array().into_iter().flatten().map(text);
        let arguments = Vec::from_iter(further.chain([source]));
        times.push((harness.time(&options(window, size), &arguments)?.seconds, name.to_owned()));
    }
    times.sort_by(|a, b| b.0.total_cmp(&a.0));
    let all = (times.iter().map(|time| time.0).sum(), format!("all {}", times.len()));
    let marching = marching(harness, "waves", "4096")?;
    for (seconds, name) in [&all].into_iter().chain(times.iter().take(5)) {
        println!("{name}: {seconds:.3} s, {:.2} times marching waves at 4096", seconds / marching);
    }
    Ok(())
}
