//! What the page can ask. Text from a request is only ever parsed: `@file` means nothing here.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use serde_json::{Value, json};

use crate::command::analyze;
use crate::{
    Analysis, Color, Control, Error, Figure, Intersections, Point, Polygon, Reader, Relation,
    Renderer, Style, View, Window,
};

/// A tile's side. A figure has a border around it as well, so that its lines meet those of the next.
const TILE_SIDE: u32 = 256;
const BORDER: u32 = 8;

const MOST_CURVES: usize = 8;
const MOST_LISTED: usize = 200;
const DIGITS: u32 = 120;

pub struct Reply {
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn json(value: &Value) -> Self {
        Self { kind: "application/json", body: value.to_string().into() }
    }
}

type Answer<T = Reply> = Result<T, String>;

pub struct Api {
    reader: Reader,
    renderer: Renderer,
    first: Vec<String>,
    /// The options that the `plot` command needs to read the same text.
    arguments: Vec<String>,
    /// The latest, since every tile sends its text again.
    parsed: Mutex<VecDeque<(String, Relation)>>,
}

fn message(error: impl ToString) -> String {
    error.to_string()
}

fn text<'a>(request: &'a Value, field: &str) -> Answer<&'a str> {
    request[field].as_str().ok_or_else(|| format!("the request needs the text `{field}`"))
}

impl Api {
    pub fn new(
        reader: Reader,
        renderer: Renderer,
        first: Vec<String>,
        arguments: Vec<String>,
    ) -> Self {
        Self { reader, renderer, first, arguments, parsed: Mutex::default() }
    }

    pub fn route(path: &str) -> Option<fn(&Self, &Value, &Control) -> Answer> {
        Some(match path {
            "/api/start" => |api, _, _| {
                Ok(Reply::json(&json!({ "sources": api.first, "arguments": api.arguments })))
            },
            "/api/check" => Self::check,
            "/api/tile" => Self::tile,
            "/api/features" => Self::features,
            _ => return None,
        })
    }

    fn relation(&self, source: &str, control: &Control) -> crate::Result<Relation> {
        let parsed = || self.parsed.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = parsed().iter().find(|known| known.0 == source) {
            return Ok(known.clone());
        }
        let relation = self.reader.clone().control(control).parse(source)?;
        let mut parsed = parsed();
        parsed.truncate(MOST_CURVES - 1);
        parsed.push_front((source.into(), relation.clone()));
        Ok(relation)
    }

    fn check(&self, request: &Value, control: &Control) -> Answer {
        let pixel = View::new(&Window::default(), 1, 1).map_err(message)?;
        let stopped = Control::new();
        stopped.cancel();
        // A drawing that is stopped at once still refuses what cannot be drawn.
        let checked = self
            .relation(text(request, "source")?, control)
            .and_then(|relation| self.renderer.draw_with(&relation, &pixel, &stopped));
        Ok(Reply::json(&match checked {
            Ok(_) => json!({}),
            Err(Error::Parse(fault)) => {
                json!({ "fault": fault.message(), "column": fault.column() })
            }
            Err(other) => json!({ "fault": other.to_string() }),
        }))
    }

    /// With a `color`, a figure on no background; without, the proof. The window includes the border.
    fn tile(&self, request: &Value, control: &Control) -> Answer {
        let relation = self.relation(text(request, "source")?, control).map_err(message)?;
        let side = TILE_SIDE + 2 * BORDER;
        let view = text(request, "window")?
            .parse()
            .and_then(|window| View::new(&window, side, side))
            .map_err(message)?;
        let mut body = Vec::new();
        if let Some(color) = request["color"].as_str() {
            let mut figure = Figure::new(&view, Style::new().transparent(true).line_width(2.5))
                .map_err(message)?;
            figure
                .relation(
                    &relation,
                    color.parse::<Color>().map_err(message)?,
                    &self.renderer,
                    control,
                )
                .map_err(message)?;
            figure.write_png(&mut body)
        } else {
            self.renderer
                .draw_with(&relation, &view, control)
                .map_err(message)?
                .write_png(&mut body)
        }
        .map_err(message)?;
        Ok(Reply { kind: "image/png", body })
    }

    /// Places to jump to: each curve's vertices and arcs, and the intersections in the window.
    fn features(&self, request: &Value, control: &Control) -> Answer {
        let sources = request["sources"].as_array().filter(|sources| sources.len() <= MOST_CURVES);
        let sources = sources
            .ok_or_else(|| format!("the request needs a list of up to {MOST_CURVES} `sources`"))?;
        let window: Window = text(request, "window")?.parse().map_err(message)?;
        let parsed = sources.iter().map(|source| {
            self.relation(source.as_str()?, control).ok().filter(Relation::is_algebraic_curve)
        });
        let (numbers, curves): (Vec<usize>, Vec<Relation>) =
            (1..).zip(parsed).filter_map(|(number, curve)| Some((number, curve?))).unzip();
        let group = |title: String, places: crate::Result<Vec<Value>>| match places {
            Ok(places) => {
                json!({ "title": title, "places": places[..places.len().min(MOST_LISTED)] })
            }
            Err(error) => json!({ "title": format!("{title}: {error}"), "places": [] }),
        };
        let groups = self.renderer.install(|| {
            let met = (curves.len() > 1).then(|| {
                group("Intersections in view".into(), intersections(&curves, &window, control))
            });
            let of_curves = numbers.iter().zip(&curves).map(|(number, curve)| {
                group(format!("Curve {number}"), arcs_and_vertices(curve, control))
            });
            Vec::from_iter(met.into_iter().chain(of_curves))
        });
        Ok(Reply::json(&json!({ "groups": groups })))
    }
}

fn place(name: String, point: &Point) -> Value {
    let [x, y] = point.centre();
    json!({ "name": format!("{name} ({}, {})", x.to_decimal(5), y.to_decimal(5)), "x": x.to_decimal(DIGITS), "y": y.to_decimal(DIGITS) })
}

fn intersections(
    curves: &[Relation],
    window: &Window,
    control: &Control,
) -> crate::Result<Vec<Value>> {
    let mut found = Intersections::with(curves, &Polygon::from(window), control)?;
    found.refine(DIGITS, control)?;
    let name = |multiplicity: usize| match multiplicity {
        0 => "meeting".into(),
        1 => "crossing".into(),
        _ => format!("multiplicity {multiplicity}"),
    };
    let points = found.points().iter().map(|found| place(name(found.multiplicity), &found.point));
    let undecided = found.undecided().iter().map(|undecided| {
        let [x, _, y, _] = &undecided.sides;
        let name = format!("undecided near ({}, {})", x.to_decimal(5), y.to_decimal(5));
        json!({ "name": name, "x": x.to_decimal(DIGITS), "y": y.to_decimal(DIGITS) })
    });
    Ok(points.chain(undecided).collect())
}

fn arcs_and_vertices(curve: &Relation, control: &Control) -> crate::Result<Vec<Value>> {
    let mut analysis = Analysis::with(curve, control)?;
    analysis.refine(DIGITS, control)?;
    let mut vertices = analysis.vertices().to_vec();
    vertices.sort_by_key(|vertex| !analyze::is_singular(vertex));
    let mut places: Vec<Value> = vertices
        .iter()
        .map(|vertex| place(analyze::kind(vertex).replace('_', " "), &vertex.point))
        .collect();
    let mut lines =
        analysis.trace(&View::new(&analysis.fit_window(1, 1, control)?, 512, 512)?, control)?;
    lines.dedup_by_key(|line| line.arc());
    for (arc, line) in lines.iter().filter_map(|line| Some((line.arc()?, line))) {
        let middle = line.points().nth(line.positions().len() / 2).unwrap_or_default();
        places.push(json!({ "name": format!("arc {arc}"), "x": format!("{:e}", middle[0]), "y": format!("{:e}", middle[1]) }));
    }
    Ok(places)
}
