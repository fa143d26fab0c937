//! What is marked on the picture. A request is about one curve or one pair, so a hard one holds up no other.

use serde_json::{Value, json};

use super::api::Api;
use super::message::{Answer, Reply, list, size, text};
use crate::command::analyze;
use crate::{
    Control, Error, Intersections, Point, Polygon, Polyline, Relation, SingularityKind, Vertex,
    VertexKind, View,
};

pub const MOST_LISTED: usize = 200;
const MOST_SIDE: u32 = 4096;

/// Beyond those that the view needs, so that the page can centre on a point and zoom far into it.
const SPARE_DIGITS: u32 = 60;
const MOST_DIGITS: u32 = 1000;

fn view(request: &Value) -> Answer<View> {
    let [width, height] = size(request, MOST_SIDE)?;
    let view = View::new(&text(request, "window")?.parse()?, width, height)?;
    match view.digits() {
        ..=MOST_DIGITS => Ok(view),
        _ => Err(format!("this window needs over {MOST_DIGITS} digits").into()),
    }
}

fn mark(name: &str, point: &Point, digits: u32) -> Value {
    json!({ "name": name, "at": point.centre().map(|coordinate| coordinate.to_decimal(digits)) })
}

/// Cuts each list to its bound, and says whether that left something out.
fn listed<const N: usize>(lists: [(&str, Vec<Value>); N]) -> Reply {
    let mut answer = json!({ "is_cut": lists.iter().any(|list| list.1.len() > MOST_LISTED) });
    for (name, mut list) in lists {
        list.truncate(MOST_LISTED);
        answer[name] = list.into();
    }
    Reply::json(&answer)
}

/// Where two `curves` meet, or where one meets the axes.
pub fn crossings(api: &Api, request: &Value, control: &Control) -> Answer {
    let view = view(request)?;
    let curves = list(request, "curves", 2)?.iter().map(|curve| api.requested(curve, control));
    let curves = curves.collect::<Answer<Vec<Relation>>>()?;
    let others = match curves.get(1) {
        Some(second) => vec![("intersection", second.clone())],
        None => vec![("on the x-axis", "y = 0".parse()?), ("on the y-axis", "x = 0".parse()?)],
    };
    let (region, digits) = (Polygon::from(&view.window()), view.digits() + SPARE_DIGITS);
    let (mut points, mut undecided) = (Vec::new(), Vec::new());
    for (name, other) in others {
        let mut found = match Intersections::with(&[curves[0].clone(), other], &region, control) {
            // A region, or a curve with a parameter.
            Err(Error::Invalid(_)) => return Ok(Reply::json(&json!({ "is_unsupported": true }))),
            found => found?,
        };
        // Some special functions cannot be evaluated to many digits.
        let refined = found.refine(digits, control).map(|()| digits);
        let digits =
            refined.or_else(|_| found.refine(view.digits(), control).map(|()| view.digits()))?;
        points.extend(found.points().iter().map(|found| match found.multiplicity {
            0 | 1 => mark(name, &found.point, digits),
            many => mark(&format!("{name}, multiplicity {many}"), &found.point, digits),
        }));
        undecided.extend(
            (found.undecided().iter())
                .map(|doubt| json!(doubt.sides.each_ref().map(|side| side.to_decimal(digits)))),
        );
    }
    Ok(listed([("points", points), ("undecided", undecided)]))
}

/// The vertices and the arcs of a polynomial curve, as far as they are in the view.
pub fn shape(api: &Api, request: &Value, control: &Control) -> Answer {
    let (view, curve) = (view(request)?, api.requested(request, control)?);
    let mut analysis = match api.renderer.analyze(&curve, control) {
        Err(Error::Invalid(_)) => return Ok(listed([])),
        analysis => analysis?,
    };
    let lines = analysis.trace(&view, control)?;
    let arcs =
        lines.iter().filter_map(|line| Some(json!({ "arc": line.arc()?, "path": path(line) })));
    let digits = view.digits() + SPARE_DIGITS;
    analysis.refine(digits, control)?;
    let [left, right, bottom, top] = view.window().sides();
    let in_view = analysis.vertices().iter().filter(|vertex| {
        let [x, y] = vertex.point.centre();
        left <= x && x <= right && bottom <= y && y <= top
    });
    let mut vertices = Vec::from_iter(in_view);
    vertices.sort_by_key(|vertex| !analyze::is_singular(vertex));
    let points = vertices.iter().map(|vertex| mark(name(vertex), &vertex.point, digits));
    Ok(listed([("points", points.collect()), ("arcs", arcs.collect())]))
}

fn name(vertex: &Vertex) -> &'static str {
    match (vertex.singularity.map(|singularity| singularity.kind), vertex.kind) {
        (_, VertexKind::Isolated) => "isolated point",
        (Some(SingularityKind::Node), _) => "node",
        (Some(SingularityKind::Cusp), _) => "cusp",
        (Some(SingularityKind::Tacnode), _) => "tacnode",
        (_, VertexKind::Singular) => "singular point",
        _ => "vertical tangent",
    }
}

/// In pixels of the view, without steps that are too short to see.
fn path(line: &Polyline) -> Vec<[f64; 2]> {
    let mut positions = line.positions().to_vec();
    positions.dedup_by(|next, kept| (next[0] - kept[0]).hypot(next[1] - kept[1]) < 2.0);
    positions.extend(line.positions().last());
    Vec::from_iter(positions.iter().map(|at| at.map(|pixels| (pixels * 10.0).round() / 10.0)))
}
