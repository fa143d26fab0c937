//! Windows, pixel grids and the three-valued drawing.

mod black_band;
mod bulk;
mod canvas;
mod coordinates;
mod cube;
mod drawing;
mod lattice;
mod mask;
mod polyline;
mod report;
mod shard;
mod view;
mod volume;
mod voxel_set;
mod voxels;
mod window;

pub use black_band::BlackBand;
pub use canvas::{Canvas, Stroke, Strokes};
pub use coordinates::Coordinates;
pub use drawing::{BAND_ROWS, Counts, Drawing, Pixel, Run, common_columns};
pub use lattice::{Cell, Lattice, Region, Span};
pub use mask::{Mask, bit_runs};
pub use polyline::Polyline;
pub use report::{Report, Stage, StageReport};
pub use shard::Shard;
pub use view::View;
pub use volume::{Cuboid, Volume};
pub use voxel_set::{Tubes, VoxelSet};
pub use voxels::Voxels;
pub use window::Window;
