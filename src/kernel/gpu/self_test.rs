//! Catches a device that miscompiles a stage, or computes with less than f32.

use super::batch::{Batch, Decided, WRONG_CELLS, lay_out};
use super::device::{Device, Program};
use super::{Block, Shaded, Shader, Sheet, picture, texture};
use crate::grid::{Cell, Mask, Region};
use crate::kernel::layout::{STRIP, TERMS};
use crate::kernel::{Brick, Signs, Tile};
use crate::model::{Model, indices};
use crate::number::exp2;

struct Case<const N: usize> {
    cell: Cell<N>,
    model: Model<N>,
    passes: [bool; 2],
    /// Whether some of its leaves cannot be decided.
    is_degenerate: bool,
}

/// No value is so near a threshold that a conforming device may return a leaf of a case that is not degenerate.
fn cases<const N: usize, K: Shaded<N>>() -> Vec<Case<N>> {
    // Every term counts, and the slope along each axis keeps its sign.
    let dense = |degrees: [usize; N]| {
        let index = degrees.iter().fold(0, |index, degree| index * TERMS + degree);
        let squares = degrees.iter().map(|degree| degree * degree).sum::<usize>();
        let ripple = [0.01, 0.0005][N - 2] * ((index * index % 13) as f64 - 6.3)
            / (1.0 + squares as f64).powf(1.5);
        if squares == 1 { 0.9 + ripple } else { ripple }
    };
    // Each term is an axis, a degree and a coefficient.
    let sparse = |terms: &[(usize, usize, f64)]| {
        model(|degrees: [usize; N]| {
            let is_term = |&&(axis, degree, _): &&(usize, usize, f64)| {
                axis < N && degrees == std::array::from_fn(|k| if k == axis { degree } else { 0 })
            };
            terms.iter().filter(is_term).map(|term| term.2).sum()
        })
    };
    // Through the middle corner, or too near it for the kernel.
    let plane =
        |miss: f64| sparse(&[(0, 0, miss), (0, 1, 0.5), (1, 1, -0.314_17), (2, 1, 0.171_828_3)]);
    // (w − middle)² − cell²/2 is negative only around the middle of one strip.
    let (cell, along) = (exp2(1 - i64::from(K::LEVEL)), Mask::<N>::ALONG);
    let middle = cell * (STRIP / 2) as f64;
    let constant = 0.5 + middle * middle - cell * cell / 2.0;
    let dip = sparse(&[(0, 0, constant), (along, 1, -2.0 * middle), (along, 2, 0.5)]);
    // This dips between two grid lines.
    let hidden =
        |axis| sparse(&[(0, 0, 0.5 + cell * cell / 8.0), (axis, 1, -cell), (axis, 2, 0.5)]);

    let small = [3; N];
    // In three dimensions a box that is halved along every axis would take long to check.
    let large = std::array::from_fn(|axis| [[8, 7, 0], [6, 4, 6]][N - 2][axis]);
    let thin = |long: usize| std::array::from_fn(|axis| if axis == long { K::LEVEL } else { 1 });
    let all = [
        (model(dense), large, [false; 2], false),
        (plane(0.4), large, [false, true], false),
        (plane(exp2(-24)), small, [false; 2], false),
        (plane(-exp2(-24)), small, [true, false], false),
        (dip, thin(along), [false; 2], false),
        (plane(0.0), small, [false; 2], true),
    ];
    let all =
        all.into_iter().chain((0..N).map(|axis| (hidden(axis), thin(axis), [false; 2], true)));
    let placed = |(index, (model, level, passes, is_degenerate)): (u32, _)| {
        let corner = std::array::from_fn(|axis| if axis == 0 { index << 8 } else { 0 });
        Case { cell: Cell { corner, level }, model, passes, is_degenerate }
    };
    (0..).zip(all).map(placed).collect()
}

fn model<const N: usize>(coefficient: impl Fn([usize; N]) -> f64) -> Model<N> {
    Model::new(indices([TERMS; N]).map(coefficient).collect(), [TERMS; N], 0.0)
}

fn region<const N: usize>() -> Region<N> {
    Region::of_size(std::array::from_fn(|axis| if axis == 0 { 2400 } else { 120 }))
}

impl Shader {
    pub(super) fn self_test(self, device: &Device, program: &Program) -> Result<(), String> {
        match self {
            Self::Runs => of_descent::<2, Tile>(device, program),
            Self::Cubes => of_descent::<3, Brick>(device, program),
            Self::Sheet => of_sheet(device, program),
            Self::Texture => texture::self_test(device, program),
            Self::Picture => picture::self_test(device, program),
        }
    }
}

fn of_descent<const N: usize, K: Shaded<N>>(
    device: &Device,
    program: &Program,
) -> Result<(), String> {
    let cases = cases::<N, K>();
    let decided = run::<N, K>(device, program, &cases, None)?;
    check::<N, K>(&cases, &decided.returned, &|at| K::contains(&decided.black, at))
}

fn of_sheet(device: &Device, program: &Program) -> Result<(), String> {
    let (cases, size) = (cases::<2, Tile>(), region::<2>().end);
    let (sheet, row_words) = (Sheet::new(device, size)?, size[0].div_ceil(32));
    let decided = run::<2, Tile>(device, program, &cases, Some(&sheet))?;
    let words = texture::contents(device, program, sheet.buffer(), (row_words * size[1]) as usize)?;
    let is_black = |[x, y]: [u32; 2]| words[(y * row_words + x / 32) as usize] >> (x % 32) & 1 == 1;
    check::<2, Tile>(&cases, &decided.returned, &is_black)
}

fn run<const N: usize, K: Shaded<N>>(
    device: &Device,
    program: &Program,
    cases: &[Case<N>],
    sheet: Option<&Sheet>,
) -> Result<Decided<N, K::Black>, String> {
    let blocks = Vec::from_iter(cases.iter().map(|case| Block {
        cell: case.cell,
        model: &case.model,
        passes: case.passes,
    }));
    let layout = lay_out::<N, K>(&blocks, region(), 4, sheet).ok_or(WRONG_CELLS)?;
    let batch = Batch::submit(device, program, layout, &blocks, region(), sheet)?;
    let decided =
        batch.collect::<K>(device).map_err(|cause| format!("in the self-test, {cause}"))?;
    decided.ok_or_else(|| WRONG_CELLS.into())
}

fn check<const N: usize, K: Shaded<N>>(
    cases: &[Case<N>],
    returned: &[(usize, Cell<N>)],
    is_black: &dyn Fn([u32; N]) -> bool,
) -> Result<(), String> {
    let mut is_right = returned.iter().all(|(index, _)| cases[*index].is_degenerate);
    for case in cases {
        let mut pending = vec![(case.cell, case.model.clone())];
        while let Some((cell, model)) = pending.pop() {
            if cell.top_level() > K::LEVEL {
                let mut keep = |sides: [usize; N], part| pending.push((cell.child(&sides), part));
                model.split(cell.longest_axes(), &|_| true, &mut keep);
            } else if returned.iter().all(|leaf| leaf.1 != cell) {
                is_right &= agrees::<N, K>(cell, &model, case.passes, is_black);
            }
        }
    }
    if is_right { Ok(()) } else { Err(WRONG_CELLS.into()) }
}

/// Whether the CPU decides every cell of the leaf too, and alike.
fn agrees<const N: usize, K: Shaded<N>>(
    leaf: Cell<N>,
    model: &Model<N>,
    passes: [bool; 2],
    is_black: &dyn Fn([u32; N]) -> bool,
) -> bool {
    let Signs { positive, negative } = K::masks(&K::new(model, leaf.level).on_cpu(), leaf.level);
    let (corners, mut agrees) = (model.corner_test(leaf.level), true);
    Mask::of(leaf, region()).for_each_cell(|at| {
        let signs = match [&positive, &negative].map(|mask| mask.contains(at)) {
            [false, false] => corners.signs_of_parts(at, 0),
            signs => signs,
        };
        let expected = match signs {
            [false, false] => None,
            [true, true] => Some(true),
            [is_positive, _] => Some(passes[usize::from(is_positive)]),
        };
        agrees &= expected == Some(is_black(std::array::from_fn(|k| leaf.corner[k] + at[k])));
    });
    agrees
}
