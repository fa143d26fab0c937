//! The shaders on a software adapter against their CPU twin.
//!
//! Both run on one core. So nothing overlaps, and all that the adapter adds to a drawing's time can be
//! charged to its kernel stage: the shaders, the transfers, the checks and the driver.

use serde_json::Value;

use crate::harness::{Harness, Outcome, text};
use crate::surfaces::BARTH;

fn number(value: &Value, pointer: &str) -> Outcome<f64> {
    Ok(value.pointer(pointer).and_then(Value::as_f64).ok_or(pointer)?)
}

fn print(name: &str, on_cpu: f64, twin: f64, on_adapter: f64) {
    println!(
        "{name}: the drawing takes {:.1} times the CPU's time, and the kernel stage {:.1} times",
        on_adapter / on_cpu,
        (on_adapter - on_cpu + twin) / twin
    );
}

pub fn shaders(harness: &Harness) -> Outcome {
    let options = "bench --families kac,kss --degrees 40,100 --sizes 32768 --runs 31 --no-methods";
    let answer = harness.on_one_core(options, &[])?;
    let results = answer["results"].as_array().ok_or("no results")?;
    for case in results.chunk_by(|a, b| a["family"] == b["family"] && a["degree"] == b["degree"]) {
        let [cpu, adapter, ..] = case else { return Err("no adapter".into()) };
        print(
            &format!("{} {} on {}", text(&cpu["family"]), cpu["degree"], text(&adapter["name"])),
            number(cpu, "/median")?,
            number(cpu, "/parts/kernel")?,
            number(adapter, "/median")?,
        );
    }
    // Loading the surfaces' shader is part of the drawing's time here, which counts against it.
    let barth = |backend: &str| {
        let options =
            format!("surface --set p=(1+sqrt(5))/2 --size 1024 --backend {backend} -o out.voxels");
        harness.on_one_core(&options, &[BARTH])
    };
    let mut rounds = Vec::new();
    for _ in 0..7 {
        let (cpu, adapter) = (barth("cpu")?, barth("gpu")?);
        let (twin, on_adapter) =
            (number(&cpu, "/stages/kernel/seconds")?, number(&adapter, "/seconds/draw")?);
        rounds.push((number(&cpu, "/seconds/draw")?, twin, on_adapter));
    }
    rounds.sort_by(|a, b| (a.2 / a.0).total_cmp(&(b.2 / b.0)));
    let (on_cpu, twin, on_adapter) = rounds[rounds.len() / 2];
    print("Barth at 1024", on_cpu, twin, on_adapter);
    Ok(())
}
