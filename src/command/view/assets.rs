//! The page's files, which are built into the program.

use super::message::Reply;

macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "index.html",
    "style.css",
    "rows.css",
    "stage.css",
    "address.js",
    "app.js",
    "camera.js",
    "decimal.js",
    "dom.js",
    "downloads.js",
    "examples.js",
    "gestures.js",
    "grid.js",
    "history.js",
    "layer.js",
    "marks.js",
    "mathml.js",
    "patches.js",
    "pixels.js",
    "plane.js",
    "points.js",
    "requests.js",
    "row.js",
    "sheet.js",
    "slider.js",
    "space.js",
    "theme.js",
];

pub fn find(path: &str) -> Option<Reply> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let (_, text) = FILES.iter().find(|file| file.0 == name)?;
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        _ => "text/javascript",
    };
    Some(Reply::new(kind, text.as_bytes().into()))
}
