//! Figures, previews, metadata and embedding.

mod layout;
mod levels;
mod logarithms;
mod pdf;

use image::RgbaImage;
use zeroset::{Color, Control, Error, Figure, Renderer, Style};

use crate::command::Shell;
use crate::support::{draw, view};

const BLUE: Color = Color::new(0, 0, 255, 255);

fn figure(source: &str, style: Style) -> RgbaImage {
    let mut figure = Figure::new(&view("-2,2,-2,2", 200, 200), style).unwrap();
    figure.relation(&source.parse().unwrap(), BLUE, &Renderer::new(), &Control::new()).unwrap();
    RgbaImage::from(&figure)
}

#[test]
fn lines_have_one_width_in_every_direction() {
    for (source, length) in [
        ("y = 0.3", 200.0),
        ("x = y", 200.0 * 2f64.sqrt()),
        ("x^2 + y^2 = 1", 100.0 * std::f64::consts::PI),
    ] {
        let picture = figure(source, Style::new().line_width(3.0).transparent(true));
        let ink: f64 = picture.pixels().map(|pixel| f64::from(pixel[3]) / 255.0).sum();
        assert!((ink / length - 3.0).abs() < 0.1, "{source}: {}", ink / length);
        assert!(picture.pixels().any(|pixel| (1..255).contains(&pixel[3])));
    }
}

#[test]
fn points_ovals_regions_and_doubts_all_show() {
    assert_eq!(figure("(x^2 - 2)^2 + y^2", Style::new())[(170, 100)].0, BLUE.rgba());
    assert_eq!(
        figure("(x - 0.31)^2 + (y - 0.31)^2 = 1e-40", Style::new())[(115, 84)].0,
        BLUE.rgba()
    );
    assert_eq!(figure("floor(x) = 0", Style::new())[(125, 100)].0, BLUE.rgba());
    let disc = figure("x^2 + y^2 < 1", Style::new());
    assert!((150..220).contains(&disc[(100, 100)][0]) && disc[(10, 10)].0 == [255; 4]);
    let doubt = figure("x^2 - 2 ln(4) x + ln(4)^2 + (y - ln(2))^2", Style::new());
    assert!(doubt[(169, 65)][0] > 200 && doubt[(169, 65)][2] < 60);
}

#[test]
fn users_text_stays_text() {
    let shell = Shell::new();
    shell.json("plot x<y x>y^2 --title <script>&\"\u{1}</text> --label a<b --y-label <i> -o a.svg");
    let svg = String::from_utf8(shell.read("a.svg")).unwrap();
    assert!(
        svg.contains(">&lt;script&gt;&amp;\"&lt;/text&gt;<")
            && svg.contains(">a&lt;b<")
            && svg.contains(">&lt;i&gt;<")
    );
    assert!(!svg.contains("<script") && !svg.contains("<image"));
}

#[test]
fn a_png_records_its_equation_and_window() {
    let shell = Shell::new();
    for options in ["--size 30", "--size 300 --figure"] {
        shell.json(&format!("plot x²=a*y --set a=2 --window=0,1/3,0,1 {options} -o a.png"));
        let reader =
            png::Decoder::new(std::io::Cursor::new(shell.read("a.png"))).read_info().unwrap();
        let entry = |keyword: &str| {
            reader
                .info()
                .utf8_text
                .iter()
                .find(|entry| entry.keyword == keyword)
                .unwrap()
                .get_text()
                .unwrap()
        };
        assert_eq!([entry("Equation"), entry("Window")], ["x²=a*y, with a = 2", "0,1/3,0,1"]);
    }
}

#[test]
fn without_a_file_there_is_a_preview() {
    let output = Shell::new().run("plot x=0.1 --size 8");
    let expected = "┌────┐\n│  ⡇ │\n│  ⡇ │\n└────┘\nx from -2 to 2, y from -2 to 2\n";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
    let output = Shell::new().run("plot u=v --vars u,v --window 1,1+1e-9,0,1e-40 --size 8");
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.ends_with("┘\nu from 1 to 1.000000001, v from 0 to 1e-40\n"), "{text}");
}

#[test]
fn bands_and_images_hold_the_same_pixels() {
    let (source, view) = ("y^2 < x^3 - x", view("-2,2,-2,2", 90, 100));
    let (whole, mut streamed) = (RgbaImage::try_from(&draw(source, &view)).unwrap(), Vec::new());
    let take = |top: u32, band: zeroset::Drawing| {
        assert_eq!(top as usize * 90 * 4, streamed.len());
        streamed.extend(RgbaImage::try_from(&band)?.into_raw());
        Ok::<(), Error>(())
    };
    let summary = Renderer::new()
        .draw_bands(&source.parse().unwrap(), &view, 33, &Control::new(), take)
        .unwrap();
    assert!(
        streamed == *whole
            && summary.counts.black == whole.pixels().filter(|pixel| pixel[0] == 0).count() as u64
    );
}
