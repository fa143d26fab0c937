//! The programs that a device can run, and the files that each is made of.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shader {
    /// Pixels, as runs.
    Runs,
    /// Voxels, as cubes of bits.
    Cubes,
    /// Pixels, which stay on the device.
    Sheet,
    /// From a sheet to a texture's colours.
    Texture,
    /// A shaded picture of a surface.
    Picture,
}

macro_rules! files {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl"))),*)
    };
}

/// What all dimensions and all outputs share.
const DESCENT: &str = files!(
    "wide",
    "layout",
    "halve",
    "prepare",
    "basis",
    "evaluate",
    "subdivide",
    "record",
    "refine",
    "close"
);
const DESCENT_STAGES: &[&str] =
    &["start", "advance", "halve", "prepare", "kernel", "refine", "close"];

impl Shader {
    pub const ALL: [Self; 5] = [Self::Runs, Self::Cubes, Self::Sheet, Self::Texture, Self::Picture];

    pub(super) fn source(self) -> String {
        match self {
            Self::Runs => [DESCENT, files!("tile", "rows", "runs")].concat(),
            Self::Cubes => [DESCENT, files!("brick", "cubes")].concat(),
            Self::Sheet => [DESCENT, files!("tile", "rows", "sheet")].concat(),
            Self::Texture => files!("texture").into(),
            Self::Picture => files!(
                "picture/layout",
                "picture/hit",
                "picture/march",
                "picture/cast",
                "picture/beads",
                "picture/shade"
            )
            .into(),
        }
    }

    pub(super) fn stages(self) -> Vec<&'static str> {
        match self {
            Self::Runs => {
                [DESCENT_STAGES, &["compact", "count_runs", "place_runs", "write_runs"]].concat()
            }
            Self::Cubes => DESCENT_STAGES.to_vec(),
            Self::Sheet => [DESCENT_STAGES, &["compact", "paint"]].concat(),
            Self::Texture => vec!["stamp", "colour"],
            Self::Picture => {
                vec!["cast_rays", "sift_specks", "raise_beads", "face_beads", "shade_pixels"]
            }
        }
    }
}
