//! Where the picture is seen from, and what is cut away.

use rug::Rational;

use crate::algebra::Sparse;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::expression::{Graph, Id, Test};
use crate::grid::{Cell, Cuboid, Lattice, Region};
use crate::kernel::picture::Bounds;
use crate::number::{exp2, midpoint};
use crate::surface::Surface;

/// Caps lie this share inside the clip, so that rounding does not cut them away.
const CAP_MARGIN: f64 = exp2(-13);

/// The part of the window that a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clip {
    /// The largest ball or ellipsoid inside it.
    #[default]
    Sphere,
    /// All of it.
    Box,
}

/// A parallel projection of a window, with z upwards.
#[derive(Clone, Debug)]
#[must_use]
pub struct Camera {
    pub(super) window: Cuboid,
    pub(super) size: [u32; 2],
    direction: [f64; 3],
    clip: Clip,
}

impl Camera {
    /// The most pixels a side.
    pub const MAX_SIDE: u32 = 4096;

    /// For a picture of `width` by `height` pixels.
    pub fn new(window: &Cuboid, width: u32, height: u32) -> Result<Self> {
        if ![width, height].iter().all(|side| (1..=Self::MAX_SIDE).contains(side)) {
            return Err(Error::invalid(format!(
                "a picture is 1 to {} pixels a side; got {width}x{height}",
                Self::MAX_SIDE
            )));
        }
        Ok(Self {
            window: window.clone(),
            size: [width, height],
            direction: [5.0, 3.0, 2.5],
            clip: Clip::Sphere,
        })
    }

    /// The direction from the window's centre to the eye. The default is (5, 3, 2.5).
    pub fn direction(self, direction: [f64; 3]) -> Result<Self> {
        match normalised(direction).iter().all(|c| c.is_finite()) {
            true => Ok(Self { direction, ..self }),
            false => Err(Error::invalid("a view direction must be finite and not zero")),
        }
    }

    /// The default is [`Clip::Sphere`].
    pub fn clip(self, clip: Clip) -> Self {
        Self { clip, ..self }
    }
}

fn normalised(vector: [f64; 3]) -> [f64; 3] {
    vector.map(|c| c / vector[0].hypot(vector[1]).hypot(vector[2]))
}

fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}

/// The sum of the variables times these `factors`.
fn linear(graph: &mut Graph, factors: &[Rational; 3]) -> Id {
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let variable = graph.variable(axis);
        graph.times_number(variable, &factors[axis])
    });
    let across = graph.plus(x, y);
    graph.plus(across, z)
}

/// The camera's own coordinates: right, down and away, counted in rays from the window's centre.
pub struct Frame {
    pub size: [u32; 3],
    pub lattice: Lattice<3>,
    centre: [Rational; 3],
    /// `[k][i]`: how far one ray along the camera's axis i goes along the world's axis k.
    axes: [[Rational; 3]; 3],
    /// The same, in half widths of the window.
    relative: [[f64; 3]; 3],
    clip: Clip,
}

impl Frame {
    pub fn new(camera: &Camera, samples: u32) -> Self {
        let [low, high] = &camera.window.corners;
        let centre = [0, 1, 2].map(|k| midpoint(&low[k], &high[k]));
        let half = [0, 1, 2].map(|k| Rational::from(&high[k] - &centre[k]));
        let longest = half.iter().max().cloned().unwrap_or_default();
        let shares = half.clone().map(|half| (half / &longest).to_f64());
        let away = normalised(camera.direction).map(|c| -c);
        let right = normalised(cross(
            away,
            if away[2].abs() > 0.9999 { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] },
        ));
        let turn = [right, cross(away, right), away];
        let extent = turn.map(|axis| {
            let parts = (0..3).map(|k| (axis[k] * shares[k]).abs());
            1.04 * if camera.clip == Clip::Box { parts.sum() } else { parts.fold(0.0, f64::hypot) }
        });
        let [width, height] = camera.size.map(|side| side * samples);
        let ray = (2.0 * extent[0] / f64::from(width)).max(2.0 * extent[1] / f64::from(height));
        let size = [width, height, ((2.0 * extent[2] / ray).ceil() as u32).clamp(1, 1 << 20)];
        // Short numbers, since they are raised to the degree. Any invertible map would be sound.
        let short =
            |value: f64| Rational::from_f64((value * 4096.0).round() / 4096.0).unwrap_or_default();
        let unit = longest * Rational::from_f32(ray as f32).unwrap_or_default();
        let axes = [0, 1, 2].map(|k| turn.map(|axis| short(axis[k]) * &unit));
        let relative = [0, 1, 2].map(|k| axes[k].clone().map(|entry| (entry / &half[k]).to_f64()));
        let lattice =
            Lattice::new(size.map(|side| -Rational::from((side, 2))), [1; 3].map(Rational::from));
        Self { size, lattice, centre, axes, relative, clip: camera.clip }
    }

    /// The polynomial in the camera's coordinates.
    pub fn turned(&self, f: &Sparse<3>, control: &Control) -> Result<Sparse<3>> {
        if f.total_degree().is_some_and(|degree| degree > Surface::MAX_DEGREE) {
            return Err(Error::invalid(format!(
                "a picture's total degree is at most {}",
                Surface::MAX_DEGREE
            )));
        }
        Ok(f.composed(&[0, 1, 2].map(|k| (self.axes[k].clone(), self.centre[k].clone())), control)?)
    }

    /// A value or a condition of the `graph`, in the camera's coordinates.
    pub fn turned_step(&self, graph: &mut Graph, step: Id) -> Id {
        let pairs = [0, 1, 2].map(|k| {
            let (offset, centre) = (linear(graph, &self.axes[k]), graph.number(&self.centre[k]));
            (graph.variable(k), graph.plus(offset, centre))
        });
        graph.substituted(step, &pairs)
    }

    /// The condition, in the camera's coordinates, that a point is behind the caps of solids.
    pub fn within_caps(&self, graph: &mut Graph) -> Id {
        let exact = |number: f64| Rational::from_f64(number).unwrap_or_default();
        let place = self.relative.map(|row| linear(graph, &row.map(exact)));
        let reaches = if self.clip == Clip::Box {
            [place, place.map(|along| graph.negated(along))].concat()
        } else {
            let [x, y, z] = place.map(|along| graph.times(along, along));
            let across = graph.plus(x, y);
            vec![graph.plus(across, z)]
        };
        let tests = Vec::from_iter(reaches.into_iter().map(|reach| {
            let excess = graph.minus_number(reach, exact(1.0 - CAP_MARGIN));
            graph.test(Test::NonPositive, excess)
        }));
        graph.all(tests)
    }

    /// The camera's coordinates of a point that is counted in rays from the grid's corner.
    pub fn coordinates(&self, point: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|i| point[i] - f64::from(self.size[i]) / 2.0)
    }

    fn in_window(&self, at: [f64; 3]) -> [f64; 3] {
        self.relative
            .map(|row| (0..3).map(|i| row[i] * (at[i] - f64::from(self.size[i]) / 2.0)).sum())
    }

    /// The clip, as the ray caster reads it. What would cancel in f32 is worked out here.
    pub fn bounds(&self) -> Bounds {
        let [right, down, away] = [0, 1, 2].map(|i| self.relative.map(|row| row[i]));
        let middle = f64::from(self.size[2]) / 2.0;
        let narrowed = |row: [f64; 4]| row.map(|c| c.clamp(-1e15, 1e15) as f32);
        if self.clip == Clip::Box {
            let slab = |k: usize| {
                // Rays along a face are taken to meet it very far away.
                let least = 1e-9 * right[k].hypot(down[k]);
                let step = away[k].abs().max(least).copysign(away[k]);
                narrowed([-right[k] / step, -down[k] / step, middle, 1.0 / step.abs()])
            };
            return Bounds { slabs: [0, 1, 2].map(slab), outline: [[0.0; 4]; 3] };
        }
        let dot = |a: [f64; 3], b: [f64; 3]| (0..3).map(|k| a[k] * b[k]).sum::<f64>();
        // A ray is nearest to the centre in the middle of its chord, and there it is at `outline`.
        let [a, b] = [right, down].map(|axis| -dot(axis, away) / dot(away, away));
        let outline = |k: usize| [right[k] + a * away[k], down[k] + b * away[k], 0.0, 0.0];
        Bounds {
            slabs: [narrowed([a, b, middle, 1.0 / dot(away, away).sqrt()]); 3],
            outline: [0, 1, 2].map(outline).map(narrowed),
        }
    }

    fn is_near_clip(&self, at: [f64; 3], reach: f64) -> bool {
        let place = self.in_window(at);
        let gaps = [0, 1, 2].map(|k| {
            (place[k].abs() - reach * self.relative[k].iter().map(|c| c.abs()).sum::<f64>())
                .max(0.0)
        });
        gaps.into_iter().fold(0.0, if self.clip == Clip::Box { f64::max } else { f64::hypot })
            <= 1.0
    }

    pub fn may_show(&self, cell: Cell<3>) -> bool {
        let half = cell.level.map(|level| f64::from(1u32 << level) / 2.0);
        self.is_near_clip(
            [0, 1, 2].map(|k| f64::from(cell.corner[k]) + half[k]),
            half.into_iter().fold(0.0, f64::max),
        )
    }

    pub fn shows(&self, voxel: [u32; 3]) -> bool {
        self.shows_point(voxel.map(|index| f64::from(index) + 0.5))
    }

    pub fn shows_point(&self, point: [f64; 3]) -> bool {
        self.is_near_clip(point, 0.0)
    }

    /// Whether every ray through `region` is inside the clip at this depth. The clip is convex.
    pub fn shows_section(&self, Region { start, end }: Region<3>, depth: u32) -> bool {
        let corners = [[start, start], [start, end], [end, start], [end, end]];
        corners.iter().all(|[x, y]| self.is_near_clip([x[0], y[1], depth].map(f64::from), 0.0))
    }
}
