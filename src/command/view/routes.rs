//! What the page can ask.

use serde_json::Value;

use super::api::Api;
use super::message::Answer;
use super::{features, plane, points, rows, space};
use crate::Control;

pub fn find(path: &str) -> Option<fn(&Api, &Value, &Control) -> Answer> {
    Some(match path {
        "/api/start" => Api::start,
        "/api/check" => Api::check,
        "/api/read" => rows::read,
        "/api/tile" => plane::tile,
        "/api/figure" => plane::figure,
        "/api/crossings" => points::crossings,
        "/api/shape" => points::shape,
        "/api/features" => features::features,
        "/api/picture" => space::picture,
        "/api/mesh" => space::mesh,
        _ => return None,
    })
}
