//! Lines, points and needles, which almost every ray passes by. The certified voxels find them.

use crate::descent::{Descent, Findings, Node, Subject, VoxelMarks};
use crate::grid::{Cell, Mask};
use crate::kernel::{Brick, Kernel};
use crate::model::Model;

/// The voxels of a leaf that the kernel leaves open, and that have no plain sign change within two voxels.
pub fn unexplained(model: &Model<3>, leaf: Cell<3>) -> Mask<3> {
    let signs = Brick::new(model, leaf.level).on_cpu();
    let [width, depth, height] = leaf.level.map(|level| 1usize << level);
    let open_in_tube = |[x, y, _]: [u32; 3]| {
        let (x, y) = (x as usize, y as usize);
        let open = !(signs[x][y][0] | signs[x][y][1]) & u32::MAX >> (32 - height);
        if open == 0 {
            return 0;
        }
        let around = signs[x.saturating_sub(2)..width.min(x + 3)]
            .iter()
            .flat_map(|plane| &plane[y.saturating_sub(2)..depth.min(y + 3)]);
        let crossed = around.fold(0, |all, [positive, negative]| all | positive & negative);
        u64::from(open & !(0..=2).fold(0, |near, shift| near | crossed << shift | crossed >> shift))
    };
    Mask::from_line_fn(leaf.level, open_in_tube)
}

/// Those of the `suspects` that cannot be proved empty. `last_look` gives a hard voxel's place, unless it is empty.
pub fn specks<S: Subject<3>>(
    descent: &Descent<'_, 3, S>,
    leaf: &Node<3, S::State>,
    suspects: Mask<3>,
    last_look: impl Fn(&S::Hard) -> Option<[u32; 3]>,
) -> Vec<[u32; 3]> {
    let open = suspects & &Mask::of(leaf.cell, descent.region);
    if open.is_empty() {
        return Vec::new();
    }
    let mut work = descent.refinement(Findings::<3, VoxelMarks>::default());
    work.refine(leaf, &open);
    let region = leaf.cell.region();
    let black = (region.start[0]..region.end[0]).flat_map(|x| {
        work.findings.sink.black.runs(x).flat_map(move |(y, zs)| zs.map(move |z| [x, y, z]))
    });
    work.hard.iter().filter_map(last_look).chain(black).collect()
}
