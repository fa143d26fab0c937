//! The exact topology of several curves inside a convex polygon.
//!
//! If need be, a shear makes sure that no curve is vertical. *Columns* stand at the corners, and
//! wherever a curve turns back, is singular, or meets another curve or a side. In the *slab* between
//! two columns the curves are disjoint graphs over x, so one sample gives their order.

mod column;
mod frame;
mod inside;
mod map;

pub use inside::Inside;
pub use map::{Map, Part};

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::{Bivariate, Bounds, Line, RealRoot, distinct_roots};
use crate::control::{Control, Stoppable};
use crate::number::simplest_between;
use column::{Column, Root};
use frame::Frame;

/// Sweeps polygons. Resultants are computed when one is first needed, and serve all the polygons.
pub struct Sweeper {
    curves: Vec<Bivariate>,
    bounds: Bounds,
    frame: Option<Frame>,
}

/// A side of the polygon that is not vertical, after the shear.
#[derive(Clone, Debug)]
struct Wall {
    /// The corner at which it starts.
    corner: usize,
    line: Line,
    /// Its least and greatest abscissa.
    range: [Rational; 2],
    is_floor: bool,
}

/// The indices of the floor and the ceiling above `x`.
fn walls_at(walls: &[Wall], x: &Rational) -> [usize; 2] {
    [true, false].map(|is_floor| {
        let spans = |wall: &Wall| wall.range[0] <= *x && *x <= wall.range[1];
        walls.iter().position(|wall| wall.is_floor == is_floor && spans(wall)).unwrap_or(0)
    })
}

fn sheared([x, y]: &[Rational; 2], shear: i64) -> [Rational; 2] {
    [x - Rational::from(y * shear), y.clone()]
}

/// What one sweep finds, from left to right.
struct Sweep {
    walls: Vec<Wall>,
    abscissas: Vec<RealRoot>,
    columns: Vec<Column>,
    /// The branches inside the polygon, from the bottom. Slab k follows column k.
    slabs: Vec<Vec<Root>>,
}

impl Sweeper {
    /// The curves are square-free, coprime and not constant. Every polygon will be within `bounds`.
    pub fn new(curves: Vec<Bivariate>, bounds: Bounds) -> Self {
        Self { curves, bounds, frame: None }
    }

    /// How the `curves` with these indices divide a polygon. Its corners go anticlockwise, and no
    /// side is part of one of those curves.
    pub fn sweep(
        &mut self,
        corners: &[[Rational; 2]],
        curves: &[usize],
        control: &Control,
    ) -> Stoppable<Inside> {
        let frame = match &mut self.frame {
            Some(frame) => frame,
            none => none.insert(Frame::new(&self.curves, &self.bounds, control)?),
        };
        let sweep = Sweep::new(frame, walls(corners, frame.shear), curves, control)?;
        Inside::new(sweep, frame, curves, control)
    }
}

fn walls(corners: &[[Rational; 2]], shear: i64) -> Vec<Wall> {
    let wall = |corner: usize| {
        let [from, to] = [corner, corner + 1].map(|k| sheared(&corners[k % corners.len()], shear));
        let mut range = [from[0].clone(), to[0].clone()];
        range.sort();
        let (line, is_floor) = (Line::through(&from, &to), from[0] < to[0]);
        (from[0] != to[0]).then_some(Wall { corner, line, range, is_floor })
    };
    (0..corners.len()).filter_map(wall).collect()
}

impl Sweep {
    fn new(
        frame: &mut Frame,
        walls: Vec<Wall>,
        curves: &[usize],
        control: &Control,
    ) -> Stoppable<Self> {
        let first_wall = frame.set_sides(walls.iter().map(|wall| &wall.line));
        let abscissas = abscissas(frame, &walls, first_wall, curves, control)?;
        let samples = Vec::from_iter(abscissas.windows(2).map(|pair| {
            let third = Rational::from(pair[1].low() - pair[0].high()) / 3;
            simplest_between(&Rational::from(pair[0].high() + &third), &(pair[1].low() - third))
        }));
        let mut columns = Vec::new();
        for (index, x) in abscissas.iter().enumerate() {
            let neighbours = [
                index.checked_sub(1).map(|before| abscissas[before].high()),
                abscissas.get(index + 1).map(RealRoot::low),
            ];
            let beside = &samples[index.min(samples.len() - 1)];
            let ends = walls_at(&walls, beside).map(|wall| first_wall + wall);
            columns.push(Column::new(frame, x.clone(), neighbours, ends, curves, control)?);
        }
        let slabs = samples.iter().map(|x| branches(frame, &walls, x, curves, control));
        let slabs = slabs.collect::<Stoppable<_>>()?;
        Ok(Self { walls, abscissas, columns, slabs })
    }
}

/// Where the columns stand: in order, and in disjoint intervals.
fn abscissas(
    frame: &mut Frame,
    walls: &[Wall],
    first_wall: usize,
    curves: &[usize],
    control: &Control,
) -> Stoppable<Vec<RealRoot>> {
    let mut corners = Vec::from_iter(walls.iter().flat_map(|wall| &wall.range));
    corners.sort();
    corners.dedup();
    let whole = [corners[0], corners[corners.len() - 1]];
    // Of equal numbers the first is kept, so those of low degree go first.
    let mut all = Vec::from_iter(corners.iter().map(|&x| RealRoot::rational(x.clone())));
    for (index, wall) in walls.iter().enumerate() {
        for &curve in curves {
            all.extend(frame.events(
                [first_wall + index, curve],
                wall.range.each_ref(),
                control,
            )?);
        }
    }
    for (index, &curve) in curves.iter().enumerate() {
        for &other in &curves[index..] {
            all.extend(frame.events([curve, other], whole, control)?);
        }
    }
    let mut sorted = Vec::new();
    for x in all {
        insert_in_order(&mut sorted, (x, ()), control)?;
    }
    Ok(sorted.into_iter().map(|(x, ())| x).collect())
}

/// The branches between the floor and the ceiling above `x`, where no column stands.
fn branches(
    frame: &Frame,
    walls: &[Wall],
    x: &Rational,
    curves: &[usize],
    control: &Control,
) -> Stoppable<Vec<Root>> {
    let [[_, low], [_, high]] = walls_at(walls, x).map(|k| walls[k].line.point_at(0, x.clone()));
    let mut sorted = Vec::new();
    for &curve in curves {
        let fiber = frame.fibers[curve].curve().try_at_x(x, control)?;
        for (rank, (mut y, _)) in distinct_roots(&fiber, None, control)?.into_iter().enumerate() {
            if y.is_within(&low, &high, control)? {
                insert_in_order(&mut sorted, (y, Root { curve, rank }), control)?;
            }
        }
    }
    Ok(sorted.into_iter().map(|(_, branch)| branch).collect())
}

/// Unless the number is there already. The search compares it with both of its neighbours, which
/// leaves all the intervals disjoint.
fn insert_in_order<T>(
    sorted: &mut Vec<(RealRoot, T)>,
    mut new: (RealRoot, T),
    control: &Control,
) -> Stoppable<()> {
    let (mut low, mut high) = (0, sorted.len());
    while low < high {
        let middle = (low + high) / 2;
        match sorted[middle].0.compare(&mut new.0, control)? {
            Ordering::Less => low = middle + 1,
            Ordering::Greater => high = middle,
            Ordering::Equal => return Ok(()),
        }
    }
    sorted.insert(low, new);
    Ok(())
}
