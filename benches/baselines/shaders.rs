//! The shaders on a software adapter against their CPU twin.
//!
//! Both run on one core. So nothing overlaps, and all that the adapter adds to a drawing's time can be
//! charged to its kernel stage: the shaders, the transfers, the checks and the driver.

use serde_json::Value;

use crate::harness::{Harness, Outcome};
use crate::surfaces::BARTH;

fn number(value: &Value, pointer: &str) -> Outcome<f64> {
    Ok(value.pointer(pointer).and_then(Value::as_f64).ok_or(pointer)?)
}

/// The machine's speed drifts, and the stage's time is a difference. So each figure is the median of
/// this many short rounds.
const ROUNDS: usize = 9;

/// `round` gives the seconds of the CPU's drawing, of its kernel stage, and of the adapter's drawing.
fn compare(name: &str, round: impl Fn() -> Outcome<[f64; 3]>) -> Outcome {
    let rounds: Vec<[f64; 3]> = (0..ROUNDS).map(|_| round()).collect::<Outcome<_>>()?;
    let median = |ratio: fn(&[f64; 3]) -> f64| {
        let mut ratios = Vec::from_iter(rounds.iter().map(ratio));
        ratios.sort_by(f64::total_cmp);
        ratios[ROUNDS / 2]
    };
    println!(
        "{name}: the drawing takes {:.1} times the CPU's time, and the kernel stage {:.1} times",
        median(|[on_cpu, _, on_adapter]| on_adapter / on_cpu),
        median(|[on_cpu, twin, on_adapter]| (on_adapter - on_cpu + twin) / twin)
    );
    Ok(())
}

pub fn shaders(harness: &Harness) -> Outcome {
    for (family, degree) in [("kac", 40), ("kac", 100), ("kss", 40), ("kss", 100)] {
        let options = format!(
            "bench --families {family} --degrees {degree} --sizes 32768 --runs 7 --no-methods"
        );
        compare(&format!("{family} {degree}"), || {
            // On one core the first result is the CPU's, and the second the best adapter's.
            let answer = harness.on_one_core(&options, &[])?;
            let seconds = |field: &str| number(&answer["results"], field);
            Ok([seconds("/0/median")?, seconds("/0/parts/kernel")?, seconds("/1/median")?])
        })?;
    }
    let barth = |backend: &str, size: u32| {
        let options = format!(
            "surface --set p=(1+sqrt(5))/2 --size {size} --backend {backend} -o out.voxels"
        );
        harness.on_one_core(&options, &[BARTH])
    };
    let drawing = |answer: &Value| number(answer, "/seconds/draw");
    compare("Barth at 1024", || {
        // The surfaces' shader is loaded by the first drawing, so a tiny one measures that start-up.
        let start_up = drawing(&barth("gpu", 1)?)? - drawing(&barth("cpu", 1)?)?;
        let (cpu, adapter) = (barth("cpu", 1024)?, barth("gpu", 1024)?);
        Ok([drawing(&cpu)?, number(&cpu, "/stages/kernel/seconds")?, drawing(&adapter)? - start_up])
    })
}
