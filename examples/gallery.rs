//! Draws every picture of the manual, into the folder that is named.

use std::path::{Path, PathBuf};

use zeroset::{Camera, Color, Control, Figure, Polygon, Reader, Relation, Renderer, Style, View};

const SIDE: u32 = 440;

/// Each file's name, its relations, and its window.
const FIGURES: [(&str, &[&str], &str); 9] = [
    ("double-circle", &["(x^2 + y^2 - 1)^2 = 0"], "-2,2,-2,2"),
    ("isolated-points", &["x^4 - 4x^2 + y^4 - 6y^2 + 13 = 0"], "-2,2,-2,2"),
    ("tiny-oval", &["y^2 = x^3 - x^2 - 384x - 2772"], "-20,50,-300,300"),
    ("poles", &["y = tan(x)", "y = floor(x)"], "-5,5,-5,5"),
    (
        "deep-zoom",
        &["(y - x)^2 (y + 2x - 1) = 1e-153"],
        "1/3 - 1e-50, 1/3 + 1e-50, 1/3 - 1e-50, 1/3 + 1e-50",
    ),
    ("regions", &["sin(3x) cos(2y) > 0.4", "x^2 + y^2 < 4"], "-3,3,-3,3"),
    ("stability", &["z = x + i y; abs(1 + z + z^2/2 + z^3/6 + z^4/24) <= 1"], "-5,2,-3.5,3.5"),
    (
        "butterfly",
        &["r = exp(sin theta) - 2 cos 4theta + sin((2theta - pi)/24)^5"],
        "-4,4,-3.3,4.7",
    ),
    ("bessel", &["besselj(0, x y) = sin(x)/4"], "-6,6,-6,6"),
];

fn figures(folder: &Path, renderer: &Renderer, control: &Control) -> zeroset::Result<()> {
    for (name, sources, window) in FIGURES {
        let style = Style::new().axes(true).grid(true).title(if sources.len() == 1 {
            sources[0]
        } else {
            " "
        });
        let mut figure = Figure::new(&View::new(&window.parse()?, SIDE, SIDE)?, style)?;
        for (index, source) in sources.iter().enumerate() {
            let relation = source.parse()?;
            figure.relation(&relation, Color::nth(index), renderer, control)?;
            if sources.len() > 1 {
                figure.label_with_formula(&relation, Color::nth(index));
            }
        }
        figure.save(folder.join(name).with_extension("png"))?;
    }
    Ok(())
}

fn levels(folder: &Path, renderer: &Renderer, control: &Control) -> zeroset::Result<()> {
    let view = View::new(&Default::default(), SIDE, SIDE)?;
    let mut figure = Figure::new(&view, Style::new().axes(true))?;
    let levels = "-2, -1, -2/sqrt(27), 0, 2/sqrt(27), 1, 2";
    figure.levels(&"y^2 - x^3 + x".parse()?, levels, renderer, control)?;
    figure.save(folder.join("levels.png"))
}

fn logarithmic(folder: &Path, renderer: &Renderer, control: &Control) -> zeroset::Result<()> {
    let view = View::new(&"0.01,100,0.001,10".parse()?, SIDE, SIDE * 3 / 4)?;
    let mut figure = Figure::new(&view, Style::new().axes(true).grid(true).log(true, true))?;
    for (index, source) in ["y = 1/sqrt(1 + x^2)", "y = x/(1 + x^2)"].into_iter().enumerate() {
        let relation = source.parse()?;
        figure.relation(&relation, Color::nth(index), renderer, control)?;
        figure.label_with_formula(&relation, Color::nth(index));
    }
    figure.save(folder.join("logarithmic.png"))
}

/// The Erdős lemniscate |z⁸ − 1| = 1, with a colour for each arc.
fn arcs(folder: &Path, renderer: &Renderer, control: &Control) -> zeroset::Result<()> {
    let analysis = renderer.analyze(
        &"(x^2 + y^2)^8 = 2(x^8 - 28x^6 y^2 + 70x^4 y^4 - 28x^2 y^6 + y^8)".parse()?,
        control,
    )?;
    let view = View::new(&renderer.fit_window(&analysis, SIDE, SIDE, control)?, SIDE, SIDE)?;
    let mut figure = Figure::new(&view, Style::new())?;
    for line in renderer.trace_arcs(&analysis, &view, control)? {
        figure.polyline(&line, Color::nth(line.arc().unwrap_or(0)));
    }
    analysis.vertices().iter().for_each(|vertex| figure.mark(&vertex.point.centre(), Color::WHITE));
    figure.save(folder.join("erdos.png"))
}

fn encasement(folder: &Path, renderer: &Renderer, control: &Control) -> zeroset::Result<()> {
    let curves: [Relation; 2] =
        ["x^4 - 2x^2 + y^4 - 1.7y^2 + 0.6 x y = -0.8".parse()?, "y = 2x^3 - 2.4x + 0.2".parse()?];
    let region: Polygon = "-1.9,-1.6 1.2,-1.9 1.9,0.3 1.5,1.8 -1.4,1.9".parse()?;
    let found = renderer.intersect(&curves, &region, control)?;
    let mut figure = Figure::new(&View::new(&Default::default(), SIDE, SIDE)?, Style::new())?;
    renderer
        .arrangement(&found, control)?
        .cells()
        .iter()
        .for_each(|cell| figure.outline(&cell.corners, Color::new(150, 150, 150, 255)));
    for (index, curve) in curves.iter().enumerate() {
        figure.relation(curve, Color::nth(index), renderer, control)?;
    }
    found.points().iter().for_each(|found| figure.mark(&found.point.centre(), Color::BLACK));
    figure.save(folder.join("encasement.png"))
}

fn surface(folder: &Path, renderer: &Renderer, control: &Control) -> zeroset::Result<()> {
    let reader = Reader::new().parameter("p", "(1 + sqrt(5))/2")?;
    let barth = "4(p^2 x^2 - y^2)(p^2 y^2 - z^2)(p^2 z^2 - x^2) = (1 + 2p)(x^2 + y^2 + z^2 - 1)^2";
    let camera = Camera::new(&"-2.1,2.1,-2.1,2.1,-2.1,2.1".parse()?, SIDE, SIDE)?;
    renderer
        .picture(&renderer.surface(&reader.parse(barth)?, control)?, &camera, control)?
        .save(folder.join("barth.png"))
}

fn general_surfaces(folder: &Path, renderer: &Renderer, control: &Control) -> zeroset::Result<()> {
    let surface = |source: &str| renderer.surface(&source.parse()?, control);
    let camera = |window: &str| Camera::new(&window.parse()?, SIDE, SIDE);
    let gyroid = surface("sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x) = 0")?;
    let picture = renderer.picture(&gyroid, &camera("-8,8,-8,8,-8,8")?, control)?;
    picture.save(folder.join("gyroid.png"))?;
    let drilled =
        surface("x^2 + y^2 + z^2 <= 3.5 and min(x^2 + y^2, y^2 + z^2, z^2 + x^2) >= 0.6")?;
    let picture = renderer.picture(&drilled, &camera("-2,2,-2,2,-2,2")?, control)?;
    picture.save(folder.join("drilled.png"))?;
    let both = [
        (surface("z = sin(x y)/2")?, Color::nth(0)),
        (surface("max(|x|, |y|, |z|) <= 1.3")?, Color::nth(1)),
    ];
    let picture = renderer.picture_in_colors(&both, &camera("-3,3,-3,3,-3,3")?, control)?;
    picture.save(folder.join("two-surfaces.png"))
}

fn main() -> zeroset::Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    let (renderer, control) = (Renderer::new(), Control::new());
    figures(&folder, &renderer, &control)?;
    levels(&folder, &renderer, &control)?;
    logarithmic(&folder, &renderer, &control)?;
    arcs(&folder, &renderer, &control)?;
    encasement(&folder, &renderer, &control)?;
    surface(&folder, &renderer, &control)?;
    general_surfaces(&folder, &renderer, &control)
}
