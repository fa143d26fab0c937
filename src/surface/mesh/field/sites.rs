//! A union of many balls, in a tree of boxes. Lengths are in shape coordinates.

use crate::surface::mesh::geometry::{Extent, Point, extent_of, halves, squared_distance};

#[derive(Clone, Copy)]
pub struct Site {
    pub centre: [f32; 3],
    pub radius: f32,
}

impl Site {
    fn centre(&self) -> Point {
        self.centre.map(f64::from)
    }
}

const MOST_IN_LEAF: usize = 24;

pub struct Sites {
    /// Holds the centres.
    extent: Extent,
    greatest_radius: f64,
    contents: Contents,
}

enum Contents {
    Sites(Box<[Site]>),
    Halves(Box<[Sites; 2]>),
}

impl Sites {
    pub fn new(sites: &mut [Site]) -> Self {
        let extent = extent_of(sites.iter().map(Site::centre));
        let greatest_radius = sites.iter().map(|site| f64::from(site.radius)).fold(0.0, f64::max);
        let contents = if sites.len() <= MOST_IN_LEAF {
            Contents::Sites((*sites).into())
        } else {
            let [first, second] = halves(sites, extent, Site::centre);
            Contents::Halves(Box::new(
                rayon::join(|| Self::new(first), || Self::new(second)).into(),
            ))
        };
        Self { extent, greatest_radius, contents }
    }

    /// The least distance to a centre, minus that ball's radius.
    pub fn distance(&self, point: Point) -> f64 {
        let mut least = f64::INFINITY;
        self.search(point, &mut least);
        least
    }

    fn squared_gap(&self, point: Point) -> f64 {
        let [low, high] = self.extent;
        let gap = |k: usize| (low[k] - point[k]).max(point[k] - high[k]).max(0.0);
        gap(0) * gap(0) + gap(1) * gap(1) + gap(2) * gap(2)
    }

    fn search(&self, point: Point, least: &mut f64) {
        let may_be_nearer = |squared: f64, reach: f64| reach > 0.0 && squared < reach * reach;
        match &self.contents {
            Contents::Sites(sites) => {
                for site in sites {
                    let (squared, radius) =
                        (squared_distance(point, site.centre()), f64::from(site.radius));
                    if may_be_nearer(squared, *least + radius) {
                        *least = squared.sqrt() - radius;
                    }
                }
            }
            Contents::Halves(halves) => {
                let gaps = [halves[0].squared_gap(point), halves[1].squared_gap(point)];
                for k in if gaps[0] <= gaps[1] { [0, 1] } else { [1, 0] } {
                    if may_be_nearer(gaps[k], *least + halves[k].greatest_radius) {
                        halves[k].search(point, least);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::multiplied;

    #[test]
    fn the_tree_finds_what_a_full_search_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut site =
            || Site { centre: [(); 3].map(|()| 20.0 * random.f32()), radius: 3.0 * random.f32() };
        let mut sites = Vec::from_iter((0..500).map(|_| site()));
        let tree = Sites::new(&mut sites);
        for point in (0..multiplied(200)).map(|_| site().centre()) {
            let distance = |site: &Site| {
                squared_distance(point, site.centre()).sqrt() - f64::from(site.radius)
            };
            assert_eq!(
                tree.distance(point),
                sites.iter().map(distance).fold(f64::INFINITY, f64::min)
            );
        }
    }
}
