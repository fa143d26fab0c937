//! Reads a drawing's runs, and prints it as text.

use zeroset::{Control, Relation, Renderer, View};

fn main() -> zeroset::Result<()> {
    // The isolated point at the origin is on no sign change, so sampling would miss it.
    let curve = Relation::parse("y^2 = x^3 - x^2")?;
    let view = View::new(&"-1,3,-2,2".parse()?, 61, 25)?;
    let drawing = Renderer::new().draw_with(&curve, &view, &Control::new())?;
    for row in 0..drawing.height() {
        let mut line = vec!['.'; drawing.width() as usize];
        for column in drawing.runs(row).iter().flat_map(|run| run.columns()) {
            line[column as usize] = '#';
        }
        println!("{}", String::from_iter(line));
    }
    Ok(())
}
