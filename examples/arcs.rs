//! Analyses a curve once, and traces its arcs in a fitted window and at a deep zoom.

use zeroset::{Color, Control, Figure, Renderer, Style, View};

fn main() -> zeroset::Result<()> {
    let (renderer, control) = (Renderer::new(), Control::new());
    let analysis = renderer.analyze(&"(x^2 + y^2)^2 = x^3 - 3x y^2".parse()?, &control)?;
    println!("{} faces, {} arcs", analysis.faces(), analysis.arcs().len());
    let whole = renderer.fit_window(&analysis, 600, 600, &control)?;
    for (path, window) in
        [("arcs.svg", whole), ("arcs-zoom.svg", "-1e-40,1e-40,-1e-40,1e-40".parse()?)]
    {
        let view = View::new(&window, 600, 600)?;
        let mut figure = Figure::new(&view, Style::new())?;
        for polyline in renderer.trace_arcs(&analysis, &view, &control)? {
            figure.polyline(&polyline, Color::nth(polyline.arc().unwrap_or(0)));
        }
        figure.save(path)?;
    }
    Ok(())
}
