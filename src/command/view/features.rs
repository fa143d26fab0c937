//! Special points of several polynomial curves in one list. The page asks `points` instead, a curve at a time.

use serde_json::{Value, json};

use super::api::Api;
use super::formula::Formula;
use super::message::{Answer, Reply, text};
use super::points::MOST_LISTED;
use crate::command::analyze;
use crate::{Analysis, Control, Intersections, Point, Polygon, Relation, View, Window};

const MOST_CURVES: usize = 8;
const DIGITS: u32 = 120;

/// Places to jump to: each curve's vertices and arcs, and the intersections in the window.
pub fn features(api: &Api, request: &Value, control: &Control) -> Answer {
    let sources = request["sources"].as_array().filter(|sources| sources.len() <= MOST_CURVES);
    let sources = sources
        .ok_or_else(|| format!("the request needs a list of up to {MOST_CURVES} `sources`"))?;
    let window: Window = text(request, "window")?.parse()?;
    let parsed = sources.iter().map(|source| {
        api.relation(&Formula::new(source.as_str()?), control)
            .ok()
            .filter(Relation::is_algebraic_curve)
    });
    let (numbers, curves): (Vec<usize>, Vec<Relation>) =
        (1..).zip(parsed).filter_map(|(number, curve)| Some((number, curve?))).unzip();
    let group = |title: String, places: crate::Result<Vec<Value>>| match places {
        Ok(places) => {
            json!({ "title": title, "places": places[..places.len().min(MOST_LISTED)] })
        }
        Err(error) => json!({ "title": format!("{title}: {error}"), "places": [] }),
    };

    let met = (curves.len() > 1)
        .then(|| group("Intersections in view".into(), intersections(&curves, &window, control)));
    let of_curves = numbers
        .iter()
        .zip(&curves)
        .map(|(number, curve)| group(format!("Curve {number}"), arcs_and_vertices(curve, control)));
    let groups = Vec::from_iter(met.into_iter().chain(of_curves));
    Ok(Reply::json(&json!({ "groups": groups })))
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
