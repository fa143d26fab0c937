//! `zeroset analyze` and `zeroset intersect` against CGAL and FLINT.

use std::process::Command;
use std::time::Instant;

use crate::harness::{Harness, Outcome, checked, text};

/// Writes each polynomial as CGAL's program reads it, and prints 0.
const TO_TERMS: &str = "
import sys, math
sys.path.insert(0, 'conformance')
import oracle
for path, source in zip(sys.argv[1::2], sys.argv[2::2]):
    terms = list(oracle.parse(open(source[1:]).read() if source[0] == '@' else source).terms())
    scale = math.lcm(*(int(c.q) for _, c in terms))
    open(path, 'w').writelines(f'{i} {j} {c * scale}\\n' for (i, j), c in terms)
print(0)";

const FLINT_RESULTANT: &str = "
import sys, time
sys.path.insert(0, 'conformance')
import oracle
f, g = map(oracle.parse, sys.argv[1:])
start = time.perf_counter()
f.resultant(g, 'y')
print(time.perf_counter() - start)";

fn cgal_seconds(harness: &Harness, mode: &str, sources: &[&str]) -> Outcome<f64> {
    let program = harness.scratch.path().join("cgal_peer");
    if !program.exists() {
        let mut compile = Command::new("g++");
        compile
            .args(["-O2", "-DNDEBUG", "-std=c++17"])
            .arg(harness.folder.join("baselines/cgal_peer.cpp"));
        checked(compile.args(["-lgmp", "-lmpfr", "-o"]).arg(&program))?;
    }
    let files: Vec<String> =
        (0..sources.len()).map(|k| format!("{}.{k}", program.display())).collect();
    let pairs = files.iter().zip(sources).flat_map(|(file, source)| [file, *source]);
    harness.python(&Vec::from_iter(["-c", TO_TERMS].into_iter().chain(pairs)))?;
    let start = Instant::now();
    checked(Command::new(program).arg(mode).args(files))?;
    Ok(start.elapsed().as_secs_f64())
}

pub fn topology(harness: &Harness) -> Outcome {
    for case in
        harness.cases("topology")?.iter().filter(|case| case["cgal_seconds"].as_f64() > Some(0.5))
    {
        let (name, source) = (text(&case["name"]), harness.source(text(&case["name"]))?);
        let (ours, theirs) = (
            harness.time("analyze", &[&source])?.seconds,
            cgal_seconds(harness, "topology", &[&source])?,
        );
        println!("{name}: {ours:.3} s; CGAL {theirs:.1} s, {:.0}x", theirs / ours);
    }
    println!("kss_20: {:.3} s", harness.time("analyze", &[&harness.source("kss_20")?])?.seconds);
    Ok(())
}

pub fn intersections(harness: &Harness) -> Outcome {
    let cases = harness.cases("intersections")?;
    for name in ["random_8", "random_12", "random_20"] {
        let case = cases.iter().find(|case| case["name"] == name).ok_or(name)?;
        let [f, g] = [text(&case["f"]), text(&case["g"])];
        let ours = harness.time("intersect --window=-1,1,-1,1", &[f, g])?;
        let (peer, theirs) = match name {
            "random_20" => ("FLINT's resultant", harness.python(&["-c", FLINT_RESULTANT, f, g])?),
            _ => ("CGAL", cgal_seconds(harness, "intersect", &[f, g])?),
        };
        println!(
            "{name}: {:.4} s; {peer} {theirs:.1} s, {:.0}x",
            ours.seconds,
            theirs / ours.seconds
        );
        if name == "random_20" {
            let points = ours.answer["points"].as_array().ok_or("no points")?;
            let [x, y] = ["x", "y"].map(|axis| points[points.len() / 2][axis].to_string());
            for reach in ["0.5", "0.1", "0.001"] {
                let near = harness.time(
                    &format!("intersect --window={x}-{reach},{x}+{reach},{y}-{reach},{y}+{reach}"),
                    &[f, g],
                )?;
                let count = near.answer["points"].as_array().map_or(0, Vec::len);
                println!("  within {reach} of one point: {count} points, {:.4} s", near.seconds);
            }
        }
    }
    Ok(())
}

/// Chebfun's systems that are no polynomials, each in a process of its own.
pub fn systems(harness: &Harness) -> Outcome {
    let mut total = 0.0;
    for case in harness.cases("systems/intersections")? {
        let [name, f, g, window] = ["name", "f", "g", "window"].map(|field| text(&case[field]));
        let ours = harness.time(&format!("intersect --window={window}"), &[f, g])?;
        let [points, undecided] =
            ["points", "undecided"].map(|field| ours.answer[field].as_array().map_or(0, Vec::len));
        println!("{name}: {:.4} s, {points} points, {undecided} undecided", ours.seconds);
        total += ours.seconds;
    }
    let marching = harness.python(&["baselines/marching.py", "relation", "waves", "4096"])?;
    println!("all: {total:.4} s, {:.3} of marching waves at 4096", total / marching);
    Ok(())
}
