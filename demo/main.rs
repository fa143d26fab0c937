//! Draws a random curve of degree 100, at a size for the screen and at a gigapixel.

use std::time::Instant;

use zeroset::{Basis, Control, Expr, Relation, Renderer, View};

const DEGREE: usize = 100;

/// Weighted by the roots of the multinomial coefficients, which spreads the curve over the plane.
fn random_curve() -> zeroset::Result<Relation> {
    let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
    let mut random = fastrand::Rng::with_seed(7);
    let mut rows = vec![[0.0; DEGREE + 1]; DEGREE + 1];
    for (i, row) in rows.iter_mut().enumerate() {
        for (j, coefficient) in row[..=DEGREE - i].iter_mut().enumerate() {
            let weight =
                factorial(DEGREE) / factorial(i) / factorial(j) / factorial(DEGREE - i - j);
            *coefficient = (f64::from(random.i32(-100..=100)) * weight.sqrt()).round_ties_even();
        }
    }
    Expr::polynomial(Basis::Monomial, &[DEGREE + 1; 2], rows.concat())?.try_into()
}

fn main() -> zeroset::Result<()> {
    let curve = random_curve()?;
    let renderer = Renderer::new();
    for (path, width, height) in [("demo.png", 880, 440), ("demo-gigapixel.png", 46_400, 23_200)] {
        let start = Instant::now();
        let view = View::new(&"-2,2,-1,1".parse()?, width, height)?;
        let drawing = renderer.draw_with(&curve, &view, &Control::new())?;
        drawing.save(path)?;
        let (counts, seconds) = (drawing.counts(), start.elapsed().as_secs_f64());
        println!(
            "{path}: {width}x{height}, {} black, {} undecided, {seconds:.2} s",
            counts.black, counts.undecided
        );
    }
    Ok(())
}
