//! The measurements as a bar chart, on a logarithmic scale.

use std::path::Path;

use super::case::Case;
use crate::command::failure::{Failure, Outcome};
use crate::{Color, Figure};

const LEFT: f64 = 400.0;
const BAR_ROOM: f64 = 420.0;
const ROW: f64 = 20.0;

pub fn check(path: &Path) -> Outcome {
    match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        true => Ok(Figure::check_save(path)?),
        false => Err(Failure::bad_input(format!("{}: the name must end in .svg", path.display()))),
    }
}

fn text(x: f64, y: f64, style: &str, words: &str) -> String {
    let escaped = words.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, " ");
    format!("<text x=\"{x:.1}\" y=\"{y}\" {style}>{escaped}</text>\n")
}

fn svg(cases: &[Case]) -> String {
    let decades = || {
        cases
            .iter()
            .flat_map(|case| &case.measurements)
            .flat_map(|found| &found.seconds)
            .map(|seconds| seconds.log10())
    };
    let (first, last) =
        (decades().fold(0.0, f64::min).floor(), decades().fold(-9.0, f64::max).floor() + 1.0);
    let place = |seconds: f64| LEFT + BAR_ROOM * (seconds.log10() - first) / (last - first);
    let (mut bars, mut y) = (String::new(), 2.0 * ROW);
    for case in cases {
        y += 1.5 * ROW;
        bars += &text(10.0, y, "font-weight=\"bold\"", &case.name());
        for (index, found) in case.measurements.iter().enumerate() {
            y += ROW;
            let [red, green, blue, _] = Color::nth(index).rgba();
            let [least, median, greatest] =
                [found.seconds[0], found.median(), found.seconds[found.seconds.len() - 1]]
                    .map(place);
            bars += &text(LEFT - 8.0, y, "text-anchor=\"end\"", &found.name);
            bars += &format!(
                "<path d=\"M{LEFT} {0}H{median:.1}\" stroke=\"rgb({red},{green},{blue})\" stroke-width=\"14\"/><path d=\"M{least:.1} {0}H{greatest:.1}\" stroke=\"black\"/>\n",
                y - 4.0
            );
            bars += &text(greatest + 6.0, y, "", &format!("{:.1} ms", 1e3 * found.median()));
        }
    }
    let tick = |decade: i32| {
        let (x, label) = (place(10f64.powi(decade)), format!("{} ms", 10f64.powi(decade + 3)));
        format!(
            "<path d=\"M{x:.1} {}V{y}\" stroke=\"#ddd\"/>{}",
            2.5 * ROW,
            text(x, 2.0 * ROW, "text-anchor=\"middle\"", &label)
        )
    };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"920\" height=\"{}\" font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}{}{bars}</svg>\n",
        y + ROW,
        text(10.0, ROW, "", "Median time to draw; the thin line is the range"),
        String::from_iter((first as i32..=last as i32).map(tick)),
    )
}

pub fn save(cases: &[Case], path: &Path) -> Outcome {
    Ok(crate::files::save(path, svg(cases).as_bytes())?)
}
