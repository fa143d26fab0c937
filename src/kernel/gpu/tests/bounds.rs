//! The device's arithmetic against exact rational evaluation.

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use super::healthy;
use crate::control::Control;
use crate::grid::{Cell, Region};
use crate::kernel::gpu::batch::lay_out;
use crate::kernel::gpu::block::{cell_from, reordered};
use crate::kernel::gpu::device::Device;
use crate::kernel::gpu::plan::{Head, Layout, PLAN_WORDS};
use crate::kernel::{Block, Brick, Shaded, Shader, TERMS, TILE_SIDE, Tile};
use crate::model::tests::chebyshev;
use crate::model::{Model, indices};
use crate::number::exp2;
use crate::testing::{Random, exact, multiplied};

fn value<const N: usize>(
    terms: impl Iterator<Item = ([usize; N], Rational)>,
    point: &[Rational; N],
) -> Rational {
    let basis = point.each_ref().map(|u| Vec::from_iter((0..12).map(|k| chebyshev(k, u))));
    terms.map(|(degrees, c)| (0..N).fold(c, |product, k| product * &basis[k][degrees[k]])).sum()
}

/// `position` counts in quarters of a cell from the box's corner.
fn value_in<const N: usize>(model: &Model<N>, level: [u8; N], position: [u32; N]) -> Rational {
    let point = std::array::from_fn(|k| Rational::from((position[k], 2u32 << level[k])) - 1);
    value(
        model.terms().filter(|term| term.1 != 0.0).map(|(degrees, c)| (degrees, exact(c))),
        &point,
    )
}

/// The words of `models` and of `work` after the passes of `layout`, with `probe` added to the shader.
fn after_running(shader: Shader, probe: &str, layout: &Layout) -> [Vec<u32>; 2] {
    let run = |device: &Device| {
        let stages =
            Vec::from_iter(BTreeSet::from_iter(layout.passes.iter().map(|pass| pass.stage)));
        let program = device.compile(&(shader.source() + probe), &stages)?;
        let input = device.filled(bytemuck::cast_slice(&layout.input))?;
        let sizes =
            [layout.model_words, layout.work_words, layout.output_words].map(|words| 4 * words);
        let [models, work, output] = sizes.map(|bytes| device.zeroed(bytes).unwrap());
        let (buffers, wanted) = ([&input, &models, &work, &output], [0, sizes[0], sizes[1], 0]);
        device.read(device.submit(&program, buffers, &layout.passes, wanted)?, |bytes| {
            let (models, work) = bytemuck::cast_slice(bytes).split_at(layout.model_words);
            Ok([models.to_vec(), work.to_vec()])
        })
    };
    run(healthy().device.as_ref().unwrap()).unwrap()
}

fn whole(&[high, low]: &[u32; 2]) -> Rational {
    ((Integer::from(high as i32) << 22u32) + low).into()
}

fn float(word: u32) -> Rational {
    exact(f32::from_bits(word).into())
}

/// One block, whose norm is just under 1 and nearly all in the term `largest`. So its scale is 2⁴¹, and nothing
/// can come nearer to overflowing.
fn extreme<const N: usize, K: Shaded<N>>(level: [u8; N], largest: usize) -> (Model<N>, Layout) {
    let (count, mut random) = (TERMS.pow(N as u32), Random::new(largest as u64));
    let mut coefficients = Vec::from_iter((0..count).map(|_| random.unit() * 0.005 / count as f64));
    coefficients[largest] = 0.99;
    let (model, cell) = (Model::new(coefficients, [TERMS; N], 0.0), Cell { corner: [0; N], level });
    let block = Block { cell, model: &model, passes: [false; 2] };
    let layout = lay_out::<N, K>(&[block], cell.region(), 64, None).unwrap();
    (model, layout)
}

/// What `body` stores from `place` on, for each `line` of a tile. The block's model is that of node 0.
fn probed<const N: usize, K: Shaded<N>>(mut layout: Layout, body: &str) -> Vec<[u32; 8]> {
    let first = layout.reserve(8 * 128);
    let probe = format!(
        "@compute @workgroup_size(64) fn probe(@builtin(global_invocation_id) id: vec3<u32>) {{
            let line = min(id.x, TILE_SIDE);
            let place = {first}u + 8u * id.x;
            {body}
        }}"
    );
    layout.passes.truncate(1);
    layout.run("probe", TILE_SIDE + 1);
    let [_, work] = after_running(K::shader(false), &probe, &layout);
    work[first as usize..].as_chunks().0[..=TILE_SIDE].to_vec()
}

fn on_line(line: usize) -> Rational {
    Rational::from((2 * line, TILE_SIDE)) - 1u32
}

#[test]
fn the_computed_basis_is_within_half_a_unit() {
    let body = "let at = basis(line);
        for (var k = 0u; k < 4u; k++) {
            store_float(place + k, at.low[k]);
            store_float(place + k + 4u, at.high[k]);
        }";
    for (line, series) in
        probed::<2, Tile>(extreme::<2, Tile>([6; 2], 1).1, body).into_iter().enumerate()
    {
        for (degree, word) in series.into_iter().enumerate() {
            assert!((float(word) - chebyshev(degree, &on_line(line))).abs() << 24u32 <= 1);
        }
    }
}

fn check_corner_values<const N: usize, K: Shaded<N>>() {
    let body = "let value = vec2<u32>(model_at(0u, vec3(line, line * 7u % 65u, 64u - line)));
        store(place, value.x);
        store(place + 1u, value.y);";
    let count = TERMS.pow(N as u32);
    for largest in [TERMS - 1, count - 1] {
        let layout = extreme::<N, K>([K::LEVEL; N], largest).1;
        let numbers =
            Vec::from_iter(layout.input[PLAN_WORDS + 8..].as_chunks().0[..count].iter().map(whole));
        for (line, words) in probed::<N, K>(layout, body).into_iter().enumerate() {
            let point = std::array::from_fn(|axis| on_line([line, line * 7 % 65, 64 - line][axis]));
            let truth = value(indices([TERMS; N]).zip(numbers.iter().cloned()), &point);
            assert!(((whole(&[words[0], words[1]]) >> N as u32) - truth).abs() <= 2 * count);
        }
    }
}

#[test]
fn corner_values_are_within_two_units_a_term() {
    check_corner_values::<2, Tile>();
    check_corner_values::<3, Brick>();
}

/// `terms` are a leaf's, in the device's order of axes and at the scale of its floats.
fn check_limits<const N: usize>(
    terms: &[([usize; N], Rational)],
    level: [u8; N],
    radius: &Rational,
    record: &[u32],
) {
    let kept = Vec::from_iter(record[12..][..terms.len()].iter().map(|&word| float(word)));
    let lost: Rational =
        terms.iter().zip(&kept).map(|((_, c), kept)| (c.clone() - kept).abs()).sum();
    let norm: Rational = kept.iter().map(|c| c.clone().abs()).sum();
    let units = kept.iter().filter(|c| **c != 0).count() + 2 * N - 1;
    let error = lost + radius + ((norm * units) >> 23u32);
    let sags: [Rational; N] = std::array::from_fn(|axis| {
        let bend = |(degrees, c): &([usize; N], Rational)| {
            c.clone().abs() * (degrees[axis].pow(4) - degrees[axis].pow(2))
        };
        (terms.iter().map(bend).sum::<Rational>() / 6u32) >> (2 * u32::from(level[axis]))
    });
    // The kernel's own product and sum may round down.
    let spare = |word: u32| float(word) * exact(1.0 - exp2(-20));
    assert!(float(record[6]) >= error && spare(record[8]) >= sags[N - 1]);
    assert!(spare(record[7]) >= sags[..N - 1].iter().sum::<Rational>() + error);
    assert!((0..N).all(|axis| float(record[9 + axis]) >= sags[axis]));
}

fn check_halving<const N: usize, K: Shaded<N>>(level: [u8; N]) {
    let count = TERMS.pow(N as u32);
    for largest in [1, 4, TERMS - 1, count - TERMS, count - 1] {
        let (model, layout) = extreme::<N, K>(level, largest);
        let [models, work] = after_running(K::shader(false), "", &layout);
        let head: &Head = bytemuck::from_bytes(&bytemuck::cast_slice(&work)[..size_of::<Head>()]);
        let radius = float(layout.input[PLAN_WORDS + 4]);
        assert!(head.leaf_count >= 4);
        for leaf in (0..head.leaf_count as usize).step_by(head.leaf_count as usize / 4) {
            let record = &work[layout.plan.leaves as usize + leaf * (12 + count)..];
            let node = record[0] as usize;
            let part = cell_from::<N>(&work[layout.plan.nodes as usize + 7 * node..]);
            let numbers =
                models[2 * count * node..].as_chunks().0.iter().map(|words| whole(words) >> 30u32);
            let terms = Vec::from_iter(indices([TERMS; N]).zip(numbers));
            check_limits(&terms, reordered(part.level), &radius, record);
            for side in 0..2 {
                let corner = std::array::from_fn(|_| Rational::from(2 * side as i32 - 1));
                let position =
                    std::array::from_fn(|k| 4 * (part.corner[k] + (side << part.level[k])));
                let truth = value_in(&model, level, position) << 11u32;
                assert!((value(terms.iter().cloned(), &corner) - truth).abs() <= radius);
            }
        }
    }
}

#[test]
fn halving_stays_within_the_radius_and_the_limits_are_upper_bounds() {
    check_halving::<2, Tile>([11, 10]);
    check_halving::<3, Brick>([7, 6, 7]);
}

/// A model that comes to within about its radius of zero, at a corner of the cell `at` or inside it.
fn grazing<const N: usize>(random: &mut Random, level: [u8; N], at: [u32; N]) -> Model<N> {
    let shape = [(); N].map(|()| [2, 3, 4, 8, 9][random.below(7 - N)]);
    let decay = random.between(3 * (N as i64 - 2), 7);
    let term =
        |degrees: [usize; N]| random.unit() * exp2(-decay * degrees.iter().sum::<usize>() as i64);
    let mut coefficients = Vec::from_iter(indices(shape).map(term));
    // Flat along one axis in the middle of the cell, so that the model dips there.
    let flat = random.chance(2).then(|| random.below(N));
    let position: [u32; N] = std::array::from_fn(|k| {
        4 * at[k] + if flat == Some(k) { 2 } else { 4 * random.below(2) as u32 }
    });
    let value_at = |coefficients: &[f64], position| {
        value_in(&Model::new(coefficients.to_vec(), shape, 0.0), level, position).to_f64()
    };
    if let Some(axis) = flat {
        let end = |side: u32| {
            std::array::from_fn(|k| if k == axis { 4 * (at[k] + side) } else { position[k] })
        };
        let rise = value_at(&coefficients, end(1)) - value_at(&coefficients, end(0));
        coefficients[shape[axis + 1..].iter().product::<usize>()] -=
            rise * exp2(i64::from(level[axis]) - 1);
    }
    let radius = if random.chance(2) { 0.0 } else { exp2(random.between(-34, -16)) };
    let miss = random.unit()
        * if random.chance(2) { 2.0 * radius } else { exp2(random.between(-44, -12)) };
    coefficients[0] += miss - value_at(&coefficients, position);
    Model::new(coefficients, shape, radius)
}

fn check_decisions<const N: usize, K: Shaded<N>>(count: u32, most_level: i64, seed: u64) {
    let (gpu, mut random, control) = (healthy(), Random::new(seed), Control::new());
    let case = |index: u32| {
        let level = [(); N].map(|()| random.between(N as i64 - 1, most_level) as u8);
        let at = level.map(|level| random.below(1 << level) as u32);
        let corner = std::array::from_fn(|axis| if axis == 0 { index << most_level } else { 0 });
        (Cell { corner, level }, at, grazing(&mut random, level, at))
    };
    let cases = Vec::from_iter((0..count).map(case));
    let blocks = Vec::from_iter(cases.iter().map(|(cell, _, model)| Block {
        cell: *cell,
        model,
        passes: [false; 2],
    }));
    let region = Region::of_size([count << most_level; N]);
    let batch = gpu.submit::<N, K>(&blocks, region, (8, None), &control).unwrap();
    let decided = gpu.collect::<N, K>(batch).unwrap();
    let mut checked = [0; 2];
    for (cell, at, model) in &cases {
        let place = std::array::from_fn(|k| cell.corner[k] + at[k]);
        if decided.returned.iter().any(|leaf| leaf.1.region().contains(place)) {
            continue;
        }
        let sample = |half: [usize; N]| {
            value_in(model, cell.level, std::array::from_fn(|k| 4 * at[k] + 2 * half[k] as u32))
        };
        let values = Vec::from_iter(indices([3; N]).map(sample));
        let (least, greatest) = (values.iter().min().unwrap(), values.iter().max().unwrap());
        let (is_black, radius) = (K::contains(&decided.black, place), model.radius());
        assert!(match is_black {
            true => *least < -radius && *greatest > radius,
            false => *least > radius || *greatest < -radius,
        });
        checked[usize::from(is_black)] += 1;
    }
    let refined = decided.report.stages()[3];
    assert!(checked.iter().all(|&kind| kind > count / 100), "{checked:?}");
    assert!(refined.black > 10 && refined.white > 10, "{refined:?}");
}

#[test]
fn cells_that_the_zero_set_grazes_are_decided_rightly_or_returned() {
    for seed in 71..71 + multiplied(1) {
        check_decisions::<2, Tile>(1500, 8, seed);
        check_decisions::<3, Brick>(400, 6, seed);
    }
}

#[test]
fn a_box_that_may_have_a_zero_at_one_corner_is_not_culled() {
    let by_its_radius = Model::new(vec![1.0, -0.5], [1, 2], 0.5);
    // Each small term is lost when it is added to the constant in f32.
    let (count, small) = (TERMS * TERMS, exp2(-25));
    let mut coefficients = vec![-small; count];
    (coefficients[0], coefficients[count - 1]) = (1.0, (count - 2) as f64 * small - 1.0);
    let by_small_terms = Model::new(coefficients, [TERMS; 2], 0.0);

    let (gpu, cell) = (healthy(), Cell { corner: [0; 2], level: [6; 2] });
    for model in [&by_its_radius, &by_small_terms] {
        assert_eq!(value_in(model, cell.level, [4 << 6; 2]), model.radius());
        let blocks = [Block { cell, model, passes: [false; 2] }];
        let batch = gpu.submit::<2, Tile>(&blocks, cell.region(), (1, None), &Control::new());
        assert_eq!(gpu.collect::<2, Tile>(batch.unwrap()).unwrap().returned, [(0, cell)]);
    }
}
