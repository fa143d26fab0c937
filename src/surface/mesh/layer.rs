//! One sheet or solid, cut into blocks and marched brick by brick.

use super::field::{Approximation, Field, Formula, Presence, Series, Smooth};
use super::frame::Frame;
use super::geometry::{Extent, widened};
use super::march::{Brick, Marched, Meaning};
use super::patch::{Joiner, Patch};
use super::trim::trim;
use crate::descent::{Node, Polynomial, block_level};
use crate::grid::{Cell, Region, Tubes, VoxelSet, Voxels};
use crate::kernel::{self, BRICK_SIDE, Kernel, suits_kernel};
use crate::model::Local;

const BRICK_LEVEL: u8 = kernel::Brick::LEVEL;

/// A field on a box.
#[derive(Clone)]
pub enum Source<'a> {
    /// The zeros of a polynomial.
    Polynomial(&'a Polynomial<'a, 3>, Local<3>),
    /// The zeros of a value, from the condition that it is negative.
    Sheet(Formula<'a>),
    /// The boundary of where a condition holds.
    Solid(Formula<'a>, Meaning),
}

pub type Block<'a> = Node<3, Source<'a>>;

fn smooth_on(block: &Block<'_>) -> Option<Smooth> {
    match &block.state {
        Source::Polynomial(..) => None,
        Source::Sheet(formula) | Source::Solid(formula, _) => Smooth::new(formula, block.cell),
    }
}

pub struct Layer<'a> {
    /// The field on the whole grid.
    pub source: Source<'a>,
    /// What is kept of the surface, if not all.
    pub kept: Option<Formula<'a>>,
    pub voxels: &'a Voxels,
    pub frame: &'a Frame,
}

/// What a block yields.
#[derive(Default)]
pub struct Yield {
    pub joined: Joiner,
    /// The voxels that have triangles, or lie inside the solid.
    pub covered: VoxelSet,
}

fn extent(region: Region<3>) -> Extent {
    [region.start, region.end].map(|corner| corner.map(f64::from))
}

impl<'a> Layer<'a> {
    pub fn region(&self, cell: Cell<3>) -> Region<3> {
        cell.region().intersection(self.voxels.volume().region())
    }

    /// The units of parallel work, in the order of their corners.
    pub fn blocks(&self, covered: &mut VoxelSet) -> Vec<Block<'a>> {
        let whole = self.voxels.volume().region();
        let mut blocks = Vec::new();
        if let Source::Polynomial(subject, _) = self.source {
            let leaves = subject.over(whole).blocks(block_level(whole)).leaves;
            let block =
                |Node { cell, state }| Node { cell, state: Source::Polynomial(subject, state) };
            blocks.extend(leaves.into_iter().map(block));
        } else {
            let root = Node { cell: whole.root(), state: self.source.clone() };
            self.descend(root, block_level(whole), covered, &mut blocks);
        }
        blocks.sort_by_key(|block| block.cell.corner);
        blocks
    }

    /// The boxes of at most this `level` in `node` that the surface may pass through.
    fn descend(
        &self,
        node: Block<'a>,
        level: u8,
        covered: &mut VoxelSet,
        found: &mut Vec<Block<'a>>,
    ) {
        let (cell, region) = (node.cell, self.region(node.cell));
        let state = match node.state {
            _ if region.area() == 0 => return,
            Source::Polynomial(subject, state) => {
                let is_leaf = |node: &Node<3, Local<3>>| {
                    node.cell.top_level() <= level
                        && suits_kernel(&node.state.model, node.cell.level)
                };
                let whole = self.voxels.volume().region();
                let leaves = subject.over(whole).descend(Node { cell, state }, is_leaf).leaves;
                let leaf =
                    |Node { cell, state }| Node { cell, state: Source::Polynomial(subject, state) };
                return found.extend(leaves.into_iter().map(leaf));
            }
            Source::Sheet(formula) => match formula.on(extent(region)) {
                Presence::Unknown(shorter) => Source::Sheet(shorter),
                _ => return,
            },
            // The margin is for sharp vertices, which may lie a little outside their voxels.
            Source::Solid(formula, meaning) => match formula.on(widened(extent(region), 1.0)) {
                Presence::Unknown(shorter) => Source::Solid(shorter, meaning),
                Presence::Everywhere => return covered.add_region(region),
                Presence::Nowhere => return,
            },
        };
        if cell.top_level() <= level {
            return found.push(Node { cell, state });
        }
        for cell in children(cell) {
            self.descend(Node { cell, state: state.clone() }, level, covered, found);
        }
    }

    /// The triangles of `block`, in shape coordinates.
    pub fn march(&self, block: &Block<'a>) -> Yield {
        let (mut all, mut leaves) = (Yield::default(), Vec::new());
        self.descend(block.clone(), BRICK_LEVEL, &mut all.covered, &mut leaves);
        // Room for one sheet through each brick spares most of the copying as the lists grow.
        all.joined.patch.vertices.reserve(2 * BRICK_SIDE * BRICK_SIDE * leaves.len().min(64));
        all.joined.patch.triangles.reserve(4 * BRICK_SIDE * BRICK_SIDE * leaves.len().min(64));
        let of_block = if leaves.len() > 1 { smooth_on(block) } else { None };
        for leaf in leaves {
            let region = self.region(leaf.cell);
            let Some((mut patch, covered)) = self.march_leaf(&leaf, of_block.as_ref()) else {
                continue;
            };
            for vertex in &mut patch.vertices {
                vertex.position = self.frame.shape_of_grid(vertex.position);
            }
            all.joined.add(patch, |vertex| vertex.is_on_seam(region, self.frame.size));
            add_tubes(&mut all.covered, region, &covered);
        }
        all
    }

    /// Its triangles, and the voxels that they cover.
    fn march_leaf(&self, leaf: &Block<'a>, of_block: Option<&Smooth>) -> Option<(Patch, Tubes)> {
        let region = self.region(leaf.cell);
        let kept = match self.kept.as_ref().map(|kept| kept.on(extent(region))) {
            Some(Presence::Nowhere) => return None,
            Some(Presence::Unknown(shorter)) => Some(shorter),
            Some(Presence::Everywhere) | None => None,
        };
        let mut covered = Tubes::default();
        let (voxels, meaning) = match &leaf.state {
            Source::Polynomial(..) => (&self.enclosed(region)?, Meaning::Zeros),
            Source::Sheet(_) => (&self.enclosed(region)?, Meaning::ZerosAndBreaks),
            Source::Solid(solid, meaning) => {
                (&self.near_boundary(leaf.cell, solid, &mut covered), *meaning)
            }
        };
        let of_leaf = if of_block.is_none() { smooth_on(leaf) } else { None };
        let (field, approximation): (&dyn Field, _) = match &leaf.state {
            Source::Polynomial(subject, Local { model, .. }) => (
                &Series::new(subject, leaf.cell, model),
                Some(Approximation { model, cell: leaf.cell, margin: 0.0 }),
            ),
            Source::Sheet(formula) | Source::Solid(formula, _) => {
                (formula, of_block.or(of_leaf.as_ref()).map(Smooth::approximation))
            }
        };
        // Two bricks that trim must agree on where the vertices between them are.
        let (may_slide, frame) = (kept.is_none(), self.frame);
        let Marched { mut patch, crossed, negative } =
            Brick { region, voxels, field, approximation, meaning, may_slide, frame }.march();
        if matches!(leaf.state, Source::Solid(..)) {
            unite(&mut covered, &negative);
        }
        match kept {
            Some(condition) => {
                trim(&mut patch, &condition);
                unite(&mut covered, &holding_triangles(&patch, region));
            }
            None => unite(&mut covered, &crossed),
        }
        Some((patch, covered))
    }

    /// The voxels of `region` that are not white, if there are any.
    fn enclosed(&self, region: Region<3>) -> Option<Tubes> {
        let [width, depth, height] = [0, 1, 2].map(|k| (region.end[k] - region.start[k]) as usize);
        let mut enclosed = Tubes::default();
        for set in [&self.voxels.black, &self.voxels.undecided] {
            let Some((tubes, [left, front, bottom])) = set.cube(region.start) else { continue };
            for (x, plane) in enclosed[..width].iter_mut().enumerate() {
                for (own, tube) in plane[..depth].iter_mut().zip(&tubes[left + x][front..]) {
                    *own |= tube >> bottom & u32::MAX >> (BRICK_SIDE - height);
                }
            }
        }
        enclosed.as_flattened().iter().any(|&tube| tube != 0).then_some(enclosed)
    }

    /// The voxels of `leaf` that the boundary of a solid may pass through. The certified ones cannot tell,
    /// since they fill the solid. Those that are seen to be inside it are added to `inside`.
    fn near_boundary(&self, leaf: Cell<3>, solid: &Formula<'_>, inside: &mut Tubes) -> Tubes {
        let (mut near, mut open) = (Tubes::default(), vec![leaf]);
        while open.first().is_some_and(|cell| cell.top_level() > 1) {
            let parts =
                open.drain(..).flat_map(children).filter(|&part| self.region(part).area() > 0);
            let parts = Vec::from_iter(parts);
            let extents = Vec::from_iter(parts.iter().map(|&part| extent(self.region(part))));
            for (part, outcome) in parts.into_iter().zip(solid.holds_on(&extents)) {
                match outcome {
                    Some(true) => fill(inside, self.region(part), leaf.corner),
                    Some(false) => {}
                    None => open.push(part),
                }
            }
        }
        open.into_iter().for_each(|part| fill(&mut near, self.region(part), leaf.corner));
        near
    }
}

fn children(cell: Cell<3>) -> impl Iterator<Item = Cell<3>> {
    let is_cut = cell.longest_axes();
    let sides = (0..8).map(|k| [k / 4, k / 2 % 2, k % 2]);
    sides
        .filter(move |sides| (0..3).all(|k| is_cut[k] || sides[k] == 0))
        .map(move |sides| cell.child(&sides))
}

/// Adds `part` to `tubes`, which are counted from `corner`.
fn fill(tubes: &mut Tubes, part: Region<3>, corner: [u32; 3]) {
    let [xs, ys, zs] =
        [0, 1, 2].map(|k| (part.start[k] - corner[k]) as usize..(part.end[k] - corner[k]) as usize);
    let bits = u32::MAX >> (BRICK_SIDE - zs.len()) << zs.start;
    for plane in &mut tubes[xs] {
        plane[ys.clone()].iter_mut().for_each(|tube| *tube |= bits);
    }
}

fn unite(own: &mut Tubes, other: &Tubes) {
    own.as_flattened_mut().iter_mut().zip(other.as_flattened()).for_each(|(a, b)| *a |= b);
}

/// The voxels of `region` that hold the centre of a triangle.
fn holding_triangles(patch: &Patch, region: Region<3>) -> Tubes {
    let mut tubes = Tubes::default();
    for &triangle in &patch.triangles {
        let [a, b, c] = patch.points(triangle);
        let index = |k: usize| {
            (((a[k] + b[k] + c[k]) / 3.0) as u32).clamp(region.start[k], region.end[k] - 1)
        };
        let [x, y, z] = [0, 1, 2].map(|k| (index(k) - region.start[k]) as usize);
        tubes[x][y] |= 1 << z;
    }
    tubes
}

/// Adds `tubes`, which are counted from the start of `region`.
fn add_tubes(set: &mut VoxelSet, region: Region<3>, tubes: &Tubes) {
    let [left, front, bottom] = region.start.map(|index| index as usize % BRICK_SIDE);
    let mut shifted = Tubes::default();
    for (own, plane) in shifted[left..].iter_mut().zip(tubes) {
        own[front..].iter_mut().zip(plane).for_each(|(own, tube)| *own = tube << bottom);
    }
    set.add_cube(region.start.map(|index| index / VoxelSet::SLAB * VoxelSet::SLAB), &shifted);
}
