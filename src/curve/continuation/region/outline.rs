//! Putting a region's lines and points together, so that each shows once and agrees with the certified drawing.

use super::stretches::{Role, Stretch};
use crate::control::{Control, Stoppable};
use crate::curve::continuation::atlas::Atlas;
use crate::curve::continuation::fence::Fence;
use crate::curve::continuation::segment::{Position, centre_of, distance, length, pixel_of};
use crate::curve::continuation::{DOT_DISTANCE, join};
use crate::grid::{Drawing, Pixel, Polyline};

/// All lengths are in pixels. Lines that run this near each other are one.
const SAME_LINE: f64 = 0.25;

/// Lines that are that near for less than this only cross.
const CROSSING: f64 = 3.0;

/// The two sides of a cusp may be that near for this long.
const CUSP: f64 = 32.0;

/// A line is compared with its own points from this far back, in case it turns round and retraces them.
const LAG: f64 = 4.0;

/// A shorter line is what is left of a corner.
const SHORTEST_LINE: f64 = 1.0;

/// A line or a point accounts for the black pixels this near.
const REACH: f64 = 2.0;

pub struct Outline<'a> {
    drawing: &'a Drawing,
    /// The roles were found without some parts of the set, so a boundary needs a white pixel near it.
    needs_white: bool,
    included: Atlas,
    excluded: Atlas,
    control: &'a Control,
}

impl<'a> Outline<'a> {
    pub fn new(drawing: &'a Drawing, needs_white: bool, control: &'a Control) -> Self {
        let (included, excluded) = Default::default();
        Self { drawing, needs_white, included, excluded, control }
    }

    pub fn add_boundaries(&mut self, stretches: &[Stretch]) -> Stoppable<()> {
        for role in [Role::Included, Role::Excluded] {
            // A curve of the set closes an excluded boundary that it runs along.
            let is_wanted = |position: Position| {
                self.may_bound(position) && !self.included.is_within(position, SAME_LINE)
            };
            let lines = self.lines(stretches, role, is_wanted)?;
            lines.iter().for_each(|line| self.atlas(role).add_positions(line));
        }
        Ok(())
    }

    /// A point on a line of its own kind adds nothing.
    pub fn add_points(&mut self, points: &[(Role, Position)]) {
        for &(role, position) in points {
            let is_possible = match role {
                Role::Included => self.has_near(position, 1, Pixel::Black),
                Role::Excluded => true,
                Role::Inside | Role::Outside => false,
            };
            if is_possible
                && self.may_bound(position)
                && !self.atlas(role).is_within(position, REACH)
            {
                self.atlas(role).add_positions(&[position]);
            }
        }
    }

    /// A part that is too thin to be found beside its boundary is still in black pixels, and counts as a curve.
    pub fn add_slivers(&mut self, stretches: &[Stretch]) -> Stoppable<()> {
        let is_wanted = |position: Position| {
            !self.is_near_any(position, REACH)
                && self.has_near(position, 1, Pixel::Black)
                && self.has_near(position, 2, Pixel::White)
        };
        let lines = self.lines(stretches, Role::Outside, is_wanted)?;
        let lines = lines.iter().filter(|line| length(line) >= CROSSING);
        lines.for_each(|line| self.included.add_positions(line));
        Ok(())
    }

    /// A dot for each black pixel that neither an area nor a line accounts for.
    pub fn add_thin_pixels(&mut self) -> Stoppable<()> {
        let mut dots = Atlas::default();
        for row in 0..self.drawing.height() {
            self.control.check()?;
            for column in self.drawing.thin_runs(row).into_iter().flatten() {
                let centre = centre_of([column, row]);
                if !self.is_near_any(centre, REACH + 1.0)
                    && !dots.is_within(centre, DOT_DISTANCE + 0.25)
                {
                    dots.add_positions(&[centre]);
                }
            }
        }
        dots.lines().iter().for_each(|dot| self.included.add_positions(dot));
        Ok(())
    }

    /// Points come last, so that they are drawn over the lines.
    pub fn into_polylines(self) -> Vec<Polyline> {
        let mut polylines = Vec::new();
        for (atlas, is_excluded) in [(&self.excluded, true), (&self.included, false)] {
            let polyline = |line: &Vec<Position>| {
                Polyline::new(self.drawing.view(), line.clone()).excluded(is_excluded)
            };
            polylines.extend(atlas.lines().iter().map(polyline));
        }
        polylines.sort_by_key(|polyline| polyline.positions().len() == 1);
        polylines
    }

    /// The wanted parts of the stretches that have a role, each once, and joined at their corners.
    fn lines(
        &self,
        stretches: &[Stretch],
        role: Role,
        is_wanted: impl Fn(Position) -> bool,
    ) -> Stoppable<Vec<Vec<Position>>> {
        let mut own = Vec::from_iter(stretches.iter().filter(|stretch| stretch.role == role));
        // Of two tracings of one curve, the more complete one is kept.
        own.sort_by_key(|stretch| std::cmp::Reverse(stretch.positions.len()));
        // Two dashed lines that run together would look solid.
        let touching = if role == Role::Excluded { CROSSING } else { CUSP };
        let crossing = if role == Role::Outside { 0.0 } else { CROSSING };
        let (mut seen, mut pieces) = (Atlas::default(), Vec::new());
        for Stretch { positions, .. } in own {
            self.control.check()?;
            let wanted = Vec::from_iter(positions.iter().map(|&position| is_wanted(position)));
            for part in kept_parts(positions, wanted, crossing) {
                let new = kept_parts(part, new_points(part, &mut seen), touching);
                pieces.extend(new.into_iter().map(Vec::from));
            }
        }
        let mut fence = Fence::new([self.drawing; 2]);
        let mut lines = join::joined(&pieces, |from, to| fence.may_pass(from, to));
        lines.retain(|line| length(line) >= SHORTEST_LINE);
        Ok(lines)
    }

    fn atlas(&mut self, role: Role) -> &mut Atlas {
        if role.is_member() { &mut self.included } else { &mut self.excluded }
    }

    fn is_near_any(&self, position: Position, reach: f64) -> bool {
        [&self.included, &self.excluded].iter().any(|atlas| atlas.is_within(position, reach))
    }

    fn may_bound(&self, position: Position) -> bool {
        !self.needs_white || self.has_near(position, 2, Pixel::White)
    }

    /// Whether a pixel of this value is at most `reach` columns and rows away.
    fn has_near(&self, position: Position, reach: u32, value: Pixel) -> bool {
        let [columns, mut rows] =
            pixel_of(position).map(|index| index.saturating_sub(reach)..=index + reach);
        rows.any(|row| columns.clone().any(|column| self.drawing.pixel(column, row) == Some(value)))
    }
}

/// Whether each point of a line is away from all that was `seen` before it. Adds the line to that.
fn new_points(line: &[Position], seen: &mut Atlas) -> Vec<bool> {
    // The points up to `filed` are in the atlas, and those up to `next` go in after `travelled` reaches the lag.
    let (mut filed, mut next, mut travelled) = (0, 0, 0.0);
    let mut is_new = Vec::with_capacity(line.len());
    for (index, &position) in line.iter().enumerate() {
        travelled += distance(line[index.saturating_sub(1)], position);
        if travelled >= LAG {
            seen.add_positions(&line[filed..=next]);
            (filed, next, travelled) = (next, index, 0.0);
        }
        is_new.push(!seen.is_within(position, SAME_LINE));
    }
    seen.add_positions(&line[filed..]);
    is_new
}

/// The parts of a line whose points are `kept`, with the gaps beside them that are shorter than `bridged`.
fn kept_parts(line: &[Position], mut kept: Vec<bool>, bridged: f64) -> Vec<&[Position]> {
    if kept.contains(&true) {
        let mut rest = line;
        for alike in kept.chunk_by_mut(|a, b| a == b) {
            let part = rest.split_off(..alike.len()).unwrap_or_default();
            if length(part) < bridged {
                alike.fill(true);
            }
        }
    }
    let (mut rest, mut parts) = (line, Vec::new());
    for alike in kept.chunk_by(|a, b| a == b) {
        parts.extend(rest.split_off(..alike.len()).filter(|part| alike[0] && part.len() > 1));
    }
    parts
}
