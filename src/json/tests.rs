//! The command's tests read every field. These cover what only a program can see.

use super::*;
use crate::{Control, Relation};

fn intersections(curves: [&str; 2]) -> String {
    let curves = curves.map(|text| Relation::parse(text).unwrap());
    let found = crate::Intersections::everywhere(&curves, &Control::new()).unwrap();
    serde_json::to_string(&Versioned::new(Intersections::new(&found, None))).unwrap()
}

#[test]
fn the_fields_keep_their_order() {
    assert_eq!(
        intersections(["y = x^2 + 1/2", "y = 1/2"]),
        concat!(
            r#"{"version":1,"points":[{"x":0.0,"y":0.5,"box":["0","0","1/2","1/2"],"#,
            r#""multiplicity":2,"curves":[0,1]}],"shared_components":[],"undecided":[]}"#
        )
    );
}

#[test]
fn a_coordinate_beyond_the_doubles_is_null() {
    assert!(intersections(["x = 10^400", "y = 1"]).contains(r#"{"x":null,"y":1.0,"box":["#));
}
