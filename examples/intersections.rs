//! Finds where two curves meet in a triangle, and which face holds a point.

use zeroset::{Control, Polygon, Renderer};

fn main() -> zeroset::Result<()> {
    let (renderer, control) = (Renderer::new(), Control::new());
    let curves = ["x^2 + 4y^2 = 1".parse()?, "y = x^2 - 0.3".parse()?];
    let triangle: Polygon = "-2,-1 2,-1 0,2".parse()?;
    let mut found = renderer.intersect(&curves, &triangle, &control)?;
    renderer.refine_intersections(&mut found, 40, &control)?;
    for intersection in found.points() {
        let [x, y] = intersection.point.centre().map(|coordinate| coordinate.to_decimal(40));
        println!("({x}, {y}), multiplicity {}", intersection.multiplicity);
    }
    let arrangement = renderer.arrangement(&found, &control)?;
    let origin = arrangement.locate(&[0.into(), 0.into()]);
    println!("{} faces; the origin is in {origin:?}", arrangement.faces());
    Ok(())
}
