//! The whole `zeroset` process against other programs, as ratios measured in one run.
//!
//! `cargo bench --bench baselines -- FOLDER [SECTION...]`, where FOLDER holds the reference curves
//! in `conformance/` and the other programs in `baselines/`. `docs/performance.md` lists its needs.

mod algebra;
mod curves;
mod harness;
mod python;
mod relations;
mod shaders;
mod surfaces;

use harness::{Harness, Outcome};

type Section = fn(&Harness) -> Outcome;

const SECTIONS: &[(&str, Section)] = &[
    ("smooth", curves::smooth),
    ("singular", curves::singular),
    ("scaling", curves::scaling),
    ("shaders", shaders::shaders),
    ("tracing", curves::tracing),
    ("python", python::calls),
    ("relations", relations::dense),
    ("prospero", relations::prospero),
    ("everyday", relations::everyday),
    ("graphest", relations::graphest),
    ("topology", algebra::topology),
    ("intersections", algebra::intersections),
    ("systems", algebra::systems),
    ("surfaces", surfaces::surfaces),
];

fn main() -> Outcome {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let Some(folder) = arguments.next() else {
        println!("Give the folder of references: cargo bench --bench baselines -- FOLDER");
        return Ok(());
    };
    let (harness, wanted) = (Harness::new(&folder)?, Vec::from_iter(arguments));
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n# {name}");
            section(&harness)?;
        }
    }
    Ok(())
}
