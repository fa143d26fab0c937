//! Draws the pictures of `docs/walkthrough.md`, into the folder that is named.

use std::path::{Path, PathBuf};

use zeroset::{Color, Control, Drawing, Expr, Figure, Relation, Renderer, Style, View, Window};

const VALUE: &str = "(y - 1/7)^2 - (x - 1/3)(x + 2/3)^2";
const GREY: Color = Color::new(190, 190, 190, 255);

struct Painter {
    curve: Relation,
    renderer: Renderer,
    control: Control,
}

impl Painter {
    /// The curve, over the large pixels of `view`. Those that hold a solution are shaded.
    fn over_pixels(&self, view: &View, title: &str) -> zeroset::Result<Figure> {
        let Self { curve, renderer, control } = self;
        let style = Style::new().axes(true).title(title);
        let mut figure = Figure::new(&View::new(&view.window(), 440, 440)?, style)?;
        for pixel in pixels_of(view) {
            let [left, right, bottom, top] = pixel?.sides();
            let corners = [[&left, &bottom], [&right, &bottom], [&right, &top], [&left, &top]];
            figure.outline(&corners.map(|corner| corner.map(Clone::clone)), GREY);
        }
        let shaded = union_of_runs(&renderer.draw_with(curve, view, control)?)?;
        figure.relation(&shaded, Color::nth(1), renderer, control)?;
        figure.relation(curve, Color::nth(0), renderer, control)?;
        Ok(figure)
    }

    /// The same, with a black dot at each corner where the value is positive, and a white one elsewhere.
    fn with_signs(&self, view: &View, title: &str) -> zeroset::Result<Figure> {
        let mut figure = self.over_pixels(view, title)?;
        for pixel in pixels_of(view) {
            let [left, right, bottom, top] = pixel?.sides();
            for corner in [[&left, &bottom], [&right, &bottom], [&right, &top], [&left, &top]] {
                let [x, y] = corner.map(|coordinate| coordinate.to_f64());
                let value = (y - 1.0 / 7.0).powi(2) - (x - 1.0 / 3.0) * (x + 2.0 / 3.0).powi(2);
                figure.mark(
                    &corner.map(Clone::clone),
                    if value > 0.0 { Color::BLACK } else { Color::WHITE },
                );
            }
        }
        Ok(figure)
    }
}

fn pixels_of(view: &View) -> impl Iterator<Item = zeroset::Result<Window>> {
    let places =
        (0..view.height()).flat_map(|row| (0..view.width()).map(move |column| (column, row)));
    places.map(|(column, row)| Ok(view.crop(column, row, 1, 1)?.window()))
}

/// The part of the plane that the drawing does not leave white.
fn union_of_runs(drawing: &Drawing) -> zeroset::Result<Relation> {
    let (x, y, mut union) = (Expr::x(), Expr::y(), Expr::from(0).ne(0));
    for (row, run) in drawing.all_runs() {
        let columns = run.columns();
        let pixels = drawing.view().crop(columns.start, row, columns.end - columns.start, 1)?;
        let [left, right, bottom, top] = pixels.window().sides();
        union = union | x.ge(left) & x.le(right) & y.ge(bottom) & y.le(top);
    }
    union.try_into()
}

fn draw_all(folder: &Path) -> zeroset::Result<()> {
    let painter =
        Painter { curve: VALUE.parse()?, renderer: Renderer::new(), control: Control::new() };
    let (tiles, view) =
        (View::new(&Window::default(), 8, 8)?, View::new(&Window::default(), 512, 512)?);
    painter.over_pixels(&tiles, "64 tiles")?.save(folder.join("stage-tiles.png"))?;
    let (branch, point) = (view.crop(318, 171, 7, 7)?, view.crop(167, 234, 7, 7)?);
    painter.with_signs(&branch, "Pixels on the branch")?.save(folder.join("stage-signs.png"))?;
    painter.with_signs(&point, "Pixels around the point")?.save(folder.join("stage-point.png"))?;
    painter
        .renderer
        .draw_with(&painter.curve, &view, &painter.control)?
        .save(folder.join("stage-proof.png"))
}

fn main() -> zeroset::Result<()> {
    draw_all(&PathBuf::from(std::env::args_os().nth(1).unwrap_or_else(|| ".".into())))
}
