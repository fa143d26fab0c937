//! From a box's model to the short f32 polynomial that rays are cast at.

use super::fit::{Fit, ROUNDING};
use crate::grid::Cell;
use crate::kernel::TERMS;
use crate::kernel::picture::{Column, Paint};
use crate::model::Model;

/// Row k has the monomial coefficients of Tₖ.
const MONOMIALS: [[f64; TERMS]; TERMS] = {
    let mut rows = [[0.0; TERMS]; TERMS];
    (rows[0][0], rows[1][1]) = (1.0, 1.0);
    let mut index = 2 * TERMS;
    while index < TERMS * TERMS {
        let (k, power) = (index / TERMS, index % TERMS);
        rows[k][power] =
            if power > 0 { 2.0 * rows[k - 1][power - 1] } else { 0.0 } - rows[k - 2][power];
        index += 1;
    }
    rows
};

/// The cube has the model's sides if `sign` is 1, and the opposite ones if it is −1.
pub fn add_cube(
    column: &mut Column,
    cell: Cell<3>,
    model: &Model<3>,
    fit: &Fit,
    sign: f64,
    paint: Paint,
) {
    let degree = fit.degree();
    let monomials = in_monomials(model, degree);
    let norm: f64 = monomials.as_flattened().as_flattened().iter().map(|c| c.abs()).sum();
    let error = ROUNDING * norm + fit.allowance(degree) * model.norm_upper();
    let scaled =
        monomials.map(|plane| plane.map(|series| series.map(|c| (sign * c / error) as f32)));
    column.add(cell.corner, cell.level, degree, &scaled, paint);
}

/// The model's terms up to a total `degree`. `[i][j][k]` multiplies uⁱ·vʲ·wᵏ.
fn in_monomials(model: &Model<3>, degree: usize) -> [[[f64; TERMS]; TERMS]; TERMS] {
    let add_multiple = |sum: &mut [f64; TERMS], factor: f64, term: &[f64; TERMS]| {
        sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
    };
    let ([in_x, in_y, in_z], mut monomials) = (model.shape(), [[[0.0; TERMS]; TERMS]; TERMS]);
    for i in 0..in_x.min(degree + 1) {
        for j in 0..in_y.min(degree + 1 - i) {
            let series = &model.coefficients()[(i * in_y + j) * in_z..][..in_z];
            let mut along_w = [0.0; TERMS];
            for (&c, row) in series.iter().zip(&MONOMIALS[..=degree - i - j]) {
                add_multiple(&mut along_w, c, row);
            }
            // Tₖ has only the powers of k's parity.
            for p in (i % 2..=i).step_by(2) {
                for q in (j % 2..=j).step_by(2) {
                    add_multiple(&mut monomials[p][q], MONOMIALS[i][p] * MONOMIALS[j][q], &along_w);
                }
            }
        }
    }
    monomials
}
