//! A line as stretches that each have one role.

use crate::curve::continuation::segment::{Position, length};

/// In pixels. Readings disagree right at a crossing, so a stretch this short is no part of a line.
const NEGLIGIBLE: f64 = 1.0 / 16.0;

/// A stretch this short, between two that are alike, is at most a point.
const SHORT: f64 = 1.0;

/// What a line is to a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It and both its sides are in the set.
    Inside,
    /// None of them is.
    Outside,
    /// A boundary that belongs to the set.
    Included,
    /// A boundary that does not.
    Excluded,
}

impl Role {
    /// From whether the line is in the set, and each of its sides.
    pub fn new(is_member: bool, sides: [bool; 2]) -> Self {
        match (is_member, sides) {
            (true, [true, true]) => Self::Inside,
            (false, [false, false]) => Self::Outside,
            (true, _) => Self::Included,
            (false, _) => Self::Excluded,
        }
    }

    pub fn is_member(self) -> bool {
        matches!(self, Self::Inside | Self::Included)
    }

    /// Of a point of such a line that is in the set just if the line is not.
    pub fn of_opposite_point(self) -> Self {
        if self.is_member() { Self::Excluded } else { Self::Included }
    }
}

pub struct Stretch {
    pub role: Role,
    pub positions: Vec<Position>,
}

/// Each starts where the one before ends.
pub struct Stretches {
    end: Position,
    all: Vec<Stretch>,
}

impl Stretches {
    pub fn starting_at(start: Position) -> Self {
        Self { end: start, all: Vec::new() }
    }

    /// Adds a segment that has this role.
    pub fn go_to(&mut self, position: Position, role: Role) {
        match self.all.last_mut() {
            Some(last) if last.role == role => last.positions.push(position),
            _ => self.all.push(Stretch { role, positions: vec![self.end, position] }),
        }
        self.end = position;
    }

    /// The stretches that are lines, and the points that differ from the line on both sides of them.
    pub fn lines_and_points(self) -> (Vec<Stretch>, Vec<(Role, Position)>) {
        let lengths = Vec::from_iter(self.all.iter().map(|stretch| length(&stretch.positions)));
        let role_if_long =
            |index: usize| (lengths[index] > NEGLIGIBLE).then(|| self.all[index].role);
        let (mut lines, mut points) = (Self::starting_at(self.end), Vec::new());
        lines.end = self.all.first().map_or(self.end, |first| first.positions[0]);
        for (index, Stretch { role, positions }) in self.all.iter().enumerate() {
            let mut kept = *role;
            if lengths[index] < SHORT {
                let before = (0..index).rev().find_map(role_if_long);
                let after = (index + 1..self.all.len()).find_map(role_if_long);
                let differs = |other: Option<Role>| {
                    other.filter(|other| other.is_member() != role.is_member())
                };
                if let (Some(other), Some(_)) = (differs(before), differs(after)) {
                    points.push((other.of_opposite_point(), positions[positions.len() / 2]));
                }
                if before == after || lengths[index] <= NEGLIGIBLE {
                    kept = before.or(after).unwrap_or(kept);
                }
            }
            positions[1..].iter().for_each(|&position| lines.go_to(position, kept));
        }
        (lines.all, points)
    }
}
