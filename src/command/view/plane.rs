//! Pictures of the plane: tiles for the page, and figures to download.

use std::io::Write;

use serde_json::{Value, json};

use super::api::Api;
use super::formula::MOST_ROWS;
use super::message::{Answer, Reply, list, size, text};
use super::slots::time_allowed;
use crate::{Control, Figure, Style, Summary, View};

/// 256 pixels, and a border on each side so that lines meet those of the next tile.
const USUAL_TILE_SIDE: u32 = 272;
const MOST_TILE_SIDE: u32 = 2048;
const MOST_FIGURE_SIDE: u32 = 4096;

const USUAL_LINE_WIDTH: f64 = 2.5;
const MOST_LINE_WIDTH: f64 = 16.0;

fn style(request: &Value) -> Style {
    let width = request["line_width"].as_f64().unwrap_or(USUAL_LINE_WIDTH);
    Style::new().line_width(width.min(MOST_LINE_WIDTH))
}

fn facts(summaries: &[Summary]) -> Value {
    json!({
        "stopped": summaries.iter().any(|summary| summary.report.stopped().is_some()),
        "undecided": summaries.iter().map(|summary| summary.counts.undecided).sum::<u64>(),
    })
}

/// With a `color`, a figure on no background; without, the proof.
pub fn tile(api: &Api, request: &Value, control: &Control) -> Answer {
    let relation = api.requested(request, control)?;
    let [width, height] = match request["size"] {
        Value::Null => [USUAL_TILE_SIDE; 2],
        _ => size(request, MOST_TILE_SIDE)?,
    };
    let view = View::new(&text(request, "window")?.parse()?, width, height)?;
    let mut body = Vec::new();
    let facts = if let Some(color) = request["color"].as_str() {
        let mut figure = Figure::new(&view, style(request).transparent(true))?;
        let summary = figure.relation(&relation, color.parse()?, &api.renderer, control)?;
        figure.write_png(&mut body)?;
        facts(&[summary])
    } else {
        let drawing = api.renderer.draw_with(&relation, &view, control)?;
        drawing.write_png(&mut body)?;
        let stopped = drawing.report().stopped().is_some();
        json!({ "stopped": stopped, "undecided": drawing.counts().undecided })
    };
    Ok(Reply::new("image/png", body).with_facts(facts))
}

/// All `layers` in one figure with axes.
pub fn figure(api: &Api, request: &Value, control: &Control) -> Answer {
    let layers = list(request, "layers", MOST_ROWS)?;
    let [width, height] = size(request, MOST_FIGURE_SIDE)?;
    let view = View::new(&text(request, "window")?.parse()?, width, height)?;
    let format = text(request, "format")?;
    if !matches!(format, "png" | "svg" | "pdf") {
        return Err(String::from("a figure's `format` is png, svg or pdf").into());
    }
    let mut figure = Figure::new(&view, style(request).axes(true).grid(true))?;
    let mut summaries = Vec::new();
    for layer in layers {
        // Each has its share of the time, so that a hard one leaves the others theirs.
        let share = &control.clone().stop_after(time_allowed(request) / layers.len() as u32);
        let (relation, color) = (api.requested(layer, share)?, text(layer, "color")?.parse()?);
        summaries.push(figure.relation(&relation, color, &api.renderer, share)?);
        if layers.len() > 1 {
            figure.label_with_formula(&relation, color);
        }
    }
    let mut body = Vec::new();
    let kind = match format {
        "png" => figure.write_png(&mut body).map(|()| "image/png"),
        "pdf" => figure.write_pdf(&mut body).map(|()| "application/pdf"),
        _ => body.write_all(figure.to_svg().as_bytes()).map(|()| "image/svg+xml"),
    }?;
    Ok(Reply::new(kind, body).with_facts(facts(&summaries)))
}
