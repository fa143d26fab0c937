//! Merging the boxes that stay undecided into a few small ones.

use rug::Rational;

use crate::algebra::Bounds;
use crate::control::{Control, Stoppable};
use crate::intersect::Polygon;
use crate::intersect::boxes::overlap;

/// Merging makes no side longer than the region's over this number. So an overlap becomes a chain of boxes.
const PARTS_OF_A_SIDE: u32 = 16;

struct Cluster {
    hull: Bounds,
    members: Vec<Bounds>,
}

/// Undecided boxes, grouped with their neighbours.
pub struct Clusters {
    clusters: Vec<Cluster>,
    window: Bounds,
}

impl Clusters {
    pub fn new(boxes: Vec<Bounds>, region: &Polygon, control: &Control) -> Stoppable<Self> {
        let window = region.bounds();
        let longest = widths(&window).map(|width| width / PARTS_OF_A_SIDE);
        let single = |bounds: &Bounds| {
            let hull = clipped(bounds, &window);
            Cluster { members: vec![hull.clone()], hull }
        };
        let mut clusters = Vec::from_iter(boxes.iter().filter(|b| overlap(b, &window)).map(single));
        loop {
            let count = clusters.len();
            clusters = merged(clusters, &longest, control)?;
            if clusters.len() == count {
                return Ok(Self { clusters, window });
            }
        }
    }

    /// Whether it overlaps one of the boxes as they were before merging.
    pub fn touches(&self, bounds: &Bounds) -> bool {
        let near = self.clusters.iter().filter(|cluster| overlap(&cluster.hull, bounds));
        near.flat_map(|cluster| &cluster.members).any(|member| overlap(member, bounds))
    }

    /// The merged boxes, grown to hold some `more` that touch them. They go from left to right.
    pub fn into_boxes<'a>(self, more: impl Iterator<Item = &'a Bounds>) -> Vec<Bounds> {
        let mut boxes = Vec::from_iter(self.clusters.into_iter().map(|cluster| cluster.hull));
        for bounds in more.map(|bounds| clipped(bounds, &self.window)) {
            match boxes.iter_mut().find(|known| overlap(known, &bounds)) {
                Some(known) => *known = hull(known, &bounds),
                None => boxes.push(bounds),
            }
        }
        boxes.sort();
        boxes
    }
}

/// One sweep from left to right, in which each cluster joins the first that it fits with.
fn merged(
    mut clusters: Vec<Cluster>,
    longest: &[Rational; 2],
    control: &Control,
) -> Stoppable<Vec<Cluster>> {
    clusters.sort_by(|a, b| a.hull.cmp(&b.hull));
    let (mut passed, mut open) = (Vec::new(), Vec::<Cluster>::new());
    for mut next in clusters {
        control.check()?;
        // Boxes around one point need not touch, so a gap as wide as the box is bridged.
        let (size, [low, high]) = (widths(&next.hull), &next.hull);
        let reach = [
            [0, 1].map(|axis| Rational::from(&low[axis] - &size[axis])),
            [0, 1].map(|axis| Rational::from(&high[axis] + &size[axis])),
        ];
        passed.extend(open.extract_if(.., |cluster| cluster.hull[1][0] < reach[0][0]));
        let fits = |cluster: &&mut Cluster| {
            overlap(&cluster.hull, &reach) && {
                let (own, together) =
                    (widths(&cluster.hull), widths(&hull(&cluster.hull, &next.hull)));
                (0..2).all(|k| together[k] <= *(&longest[k]).max(&own[k]).max(&size[k]))
            }
        };
        match open.iter_mut().find(fits) {
            Some(cluster) => {
                cluster.hull = hull(&cluster.hull, &next.hull);
                cluster.members.append(&mut next.members);
            }
            None => open.push(next),
        }
    }
    passed.append(&mut open);
    Ok(passed)
}

fn widths([low, high]: &Bounds) -> [Rational; 2] {
    [0, 1].map(|axis| Rational::from(&high[axis] - &low[axis]))
}

fn hull(a: &Bounds, b: &Bounds) -> Bounds {
    [
        [0, 1].map(|axis| (&a[0][axis]).min(&b[0][axis]).clone()),
        [0, 1].map(|axis| (&a[1][axis]).max(&b[1][axis]).clone()),
    ]
}

/// `bounds` overlaps the `window`.
fn clipped(bounds: &Bounds, [low, high]: &Bounds) -> Bounds {
    bounds
        .each_ref()
        .map(|corner| [0, 1].map(|k| Ord::clamp(&corner[k], &low[k], &high[k]).clone()))
}
