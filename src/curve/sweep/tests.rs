use super::pixels::PixelSet;
use super::spot::Spot;
use crate::grid::Region;
use crate::number::Interval;
use crate::testing::{Random, multiplied};

#[test]
fn a_spot_reaches_and_proves_just_the_closed_pixels_that_it_should() {
    let quarters = || (-6..=18).map(|k| f64::from(k) / 4.0);
    for (low, high) in quarters().flat_map(|a| quarters().map(move |b| (a, b))) {
        let spot = Spot([Interval { low, high }, Interval::point(0.5)]);
        for column in (0..4).filter(|_| low <= high) {
            let [left, right] = [column, column + 1].map(f64::from);
            let is_in_view = column < 3;
            let (meets, holds) = (low <= right && high >= left, low >= left && high <= right);
            assert_eq!(spot.reach([3, 1]).contains([column, 0]), is_in_view && meets);
            assert_eq!(spot.proved([3, 1]).contains([column, 0]), is_in_view && holds);
        }
    }
    assert_eq!(Spot::ANYWHERE.reach([3, 2]), Region::of_size([3, 2]));
    assert_eq!(Spot::ANYWHERE.proved([3, 2]).area(), 0);
}

#[test]
fn a_pixel_set_is_the_union_of_its_regions() {
    let mut random = Random::new(16);
    let mut region = || {
        let start = [(); 2].map(|()| random.between(0, 24) as u32);
        Region { start, end: start.map(|start| start + random.between(0, 12) as u32) }
    };
    let pixels = || (0..40).flat_map(|row| (0..40).map(move |column| [column, row]));
    for _ in 0..multiplied(50) {
        let (mut set, regions) = (PixelSet::default(), [(); 12].map(|()| region()));
        regions.iter().for_each(|&region| set.insert(region));
        let has = |at: [u32; 2]| regions.iter().any(|region| region.contains(at));
        assert_eq!(set.count(), pixels().filter(|&at| has(at)).count());
        for asked in [(); 20].map(|()| region()) {
            match set.first_missing(asked) {
                Some(at) => assert!(asked.contains(at) && !has(at)),
                None => assert!(pixels().all(|at| has(at) || !asked.contains(at))),
            }
        }
    }
}

#[test]
fn a_bigfloat_beside_a_grid_line_stays_beside_it() {
    let tiny = || rug::Float::with_val(300, 1e-60);
    for (position, columns) in [(tiny() + 2, 2..3), (2 - tiny(), 1..2), (tiny().floor() + 2, 1..3)]
    {
        let spot = Spot::around::<rug::Float>(&[position, tiny() + 0.5].map(Interval::point));
        let expected = Region { start: [columns.start, 0], end: [columns.end, 1] };
        assert_eq!([spot.reach([9, 1]), spot.proved([9, 1])], [expected; 2]);
    }
}
