//! Counts, and how a drawing was made.

use serde::{Serialize, Serializer};

use crate::{Counts, StageReport};

/// `black`, `white` and `undecided`, and then the fields of a [`Report`].
#[derive(Clone, Debug, Serialize)]
pub struct Proof {
    black: u64,
    white: u64,
    undecided: u64,
    #[serde(flatten)]
    report: Report,
}

impl Proof {
    /// Takes the counts and the report of a drawing, or of voxels.
    pub fn new(counts: Counts, report: &crate::Report) -> Self {
        let Counts { black, white, undecided } = counts;
        Self { black, white, undecided, report: Report::new(report) }
    }
}

/// Where the work ran, and what each stage did: `backend`, `adapter`, `timed_out`, `warnings` and `stages`.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    backend: &'static str,
    adapter: Option<String>,
    timed_out: bool,
    warnings: Vec<String>,
    #[serde(serialize_with = "by_name")]
    stages: Vec<StageReport>,
}

impl Report {
    /// `timed_out` is true of any work that was stopped, even if it was cancelled.
    pub fn new(report: &crate::Report) -> Self {
        Self {
            backend: if report.adapter().is_some() { "gpu" } else { "cpu" },
            adapter: report.adapter().map(String::from),
            timed_out: report.stopped().is_some(),
            warnings: report.warnings().to_vec(),
            stages: report.stages().to_vec(),
        }
    }
}

#[derive(Serialize)]
struct Stage {
    black: u64,
    white: u64,
    seconds: f64,
}

fn by_name<S: Serializer>(stages: &[StageReport], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(stages.iter().map(|&StageReport { name, black, white, time }| {
        (name, Stage { black, white, seconds: time.as_secs_f64() })
    }))
}

/// The size of a mesh: `vertices`, `triangles` and `omitted_voxels`.
#[derive(Clone, Debug, Serialize)]
pub struct MeshCounts {
    vertices: u64,
    triangles: u64,
    omitted_voxels: u64,
}

impl MeshCounts {
    /// Takes the counts as they are.
    pub fn new(counts: crate::MeshCounts) -> Self {
        let crate::MeshCounts { vertices, triangles, omitted_voxels } = counts;
        Self { vertices, triangles, omitted_voxels }
    }
}
