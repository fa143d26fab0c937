//! Which rays of a column have surely hit the surface, found without casting them.

use std::cmp::Ordering;
use std::ops::Range;

use crate::grid::Region;
use crate::kernel::picture::COLUMN_SIDE;
use crate::model::Model;

/// A ray on which the function has had both signs has met a zero, and what lies behind is hidden.
/// So boxes must come from front to back.
pub struct Cover {
    /// For the negative sign and the positive, a bit for each ray.
    seen: [[u128; COLUMN_SIDE as usize]; 2],
}

impl Cover {
    pub fn new() -> Self {
        Self { seen: [[0; _]; 2] }
    }

    /// The function has this sign somewhere on each ray through `region`.
    pub fn note(&mut self, region: Region<3>, sign: Ordering) {
        let (rows, bits) = rays(region);
        self.seen[usize::from(sign.is_gt())][rows].iter_mut().for_each(|row| *row |= bits);
    }

    /// Every ray through `region` has hit something.
    pub fn hide(&mut self, region: Region<3>) {
        self.note(region, Ordering::Less);
        self.note(region, Ordering::Greater);
    }

    /// The signs that are noted from here on, on the rays through `region`, are those of another function.
    pub fn forget_signs(&mut self, region: Region<3>) {
        let (rows, bits) = rays(region);
        for row in rows {
            let kept = self.seen[0][row] & self.seen[1][row] | !bits;
            self.seen.iter_mut().for_each(|seen| seen[row] &= kept);
        }
    }

    pub fn hides(&self, region: Region<3>) -> bool {
        let (mut rows, bits) = rays(region);
        rows.all(|row| self.seen[0][row] & self.seen[1][row] & bits == bits)
    }
}

fn rays(Region { start, end }: Region<3>) -> (Range<usize>, u128) {
    let top = start[1] % COLUMN_SIDE;
    let bits = u128::MAX >> (COLUMN_SIDE - (end[0] - start[0])) << (start[0] % COLUMN_SIDE);
    (top as usize..(top + end[1] - start[1]) as usize, bits)
}

/// The model's sign on the front of its box and on the back, where it has one. There Tₖ(w) is (∓1)ᵏ.
pub fn face_signs(model: &Model<3>) -> [Option<Ordering>; 2] {
    [-1.0, 1.0].map(|w: f64| {
        let on_face = |series: &[f64]| series.iter().rfold(0.0, |sum, c| sum * w + c);
        let mut terms = model.coefficients().chunks(model.shape()[2]).map(on_face);
        let constant = terms.next()?;
        let rest = terms.map(f64::abs).sum::<f64>() + model.radius();
        constant.partial_cmp(&0.0).filter(|_| constant.abs() > rest)
    })
}
