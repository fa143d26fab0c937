//! Calls from Python, with the import aside, against sampling and marching squares.

use crate::harness::{Harness, Outcome};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baselines/python.py");

pub fn calls(harness: &Harness) -> Outcome {
    let marching = harness.marching("kac_100", 4096)?;
    println!("marching kac_100 4096: {marching:.3} s");
    for form in ["text", "integers", "floats"] {
        let seconds = harness.python(&[SCRIPT, "curve", "conformance/curves/kac_100.txt", form])?;
        println!("trace kac_100 4096 from {form}: {seconds:.4} s, {:.1}x", marching / seconds);
    }
    for call in ["draw", "array", "trace", "intersect", "analyze"] {
        for form in ["text", "function", "array"] {
            let seconds = harness.python(&[SCRIPT, "circle", call, form])?;
            let (time, share) = (1e3 * seconds, marching / seconds);
            println!("{call} of a circle from {form}: {time:.2} ms, 1/{share:.0} of marching");
        }
    }
    Ok(())
}
