//! The options of `zeroset surface` that shape a mesh, and what it says of one.

use std::path::Path;

use clap::Args;

use crate::command::console;
use crate::command::failure::{Failure, Outcome};
use crate::{Clip, Exact, MeshCounts, MeshOptions};

/// The names of the files that hold a mesh end in these.
const EXTENSIONS: [&str; 5] = ["ply", "stl", "obj", "glb", "3mf"];

pub fn is_mesh(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

#[derive(Args)]
#[command(next_help_heading = "Meshes")]
pub struct Meshing {
    /// Make a closed shell of this thickness, which keeps lines, points and all other thin parts
    #[arg(long, value_name = "T", value_parser = length)]
    thickness: Option<f64>,
    /// Merge triangles, while the mesh moves by at most this distance
    #[arg(long, value_name = "D", value_parser = length)]
    tolerance: Option<f64>,
}

fn length(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .map(|number: Exact| number.to_f64())
        .map_err(|_| "expected a number, such as 0.1 or 1/20")
}

impl Meshing {
    pub fn options(&self, clip: Clip) -> Outcome<MeshOptions> {
        let options = MeshOptions::new().clip(clip);
        let options = self.thickness.into_iter().try_fold(options, MeshOptions::thickness)?;
        Ok(self.tolerance.into_iter().try_fold(options, MeshOptions::tolerance)?)
    }

    /// For an output that is no mesh. A thickness asks for another shape, so it is not just passed over.
    pub fn check_unused(&self) -> Outcome {
        if self.thickness.is_some() {
            return Err(Failure::bad_input(format!(
                "--thickness is only for a mesh: .{}",
                EXTENSIONS.join(", .")
            )));
        }
        console::warn_unused(&[("--tolerance", self.tolerance.is_some())], "except on a mesh");
        Ok(())
    }
}

pub fn warn_of_omissions(counts: MeshCounts) {
    if counts.omitted_voxels > 0 {
        let voxels = console::counted(counts.omitted_voxels as usize, "voxel");
        console::note(format_args!(
            "warning: the mesh lacks parts that are too thin for it, or have no change of sign ({voxels}); --thickness keeps them"
        ));
    }
}
