//! Herath's methods against evaluation at 400 bits, on their own grids.

use std::collections::HashMap;

use fastrand::Rng;
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;
use zeroset::{ChebyshevDrawing, Control, Method, Pixel};

use crate::command::{Shell, message};
use crate::multiplier::repeated;

const METHODS: [Method; 3] =
    [Method::EdgesBySubdivision, Method::EdgesByTaylorModels, Method::Cells];

fn grid(sides: [u32; 3]) -> impl Iterator<Item = [u32; 3]> + Clone {
    (0..sides.iter().product())
        .map(move |k: u32| [k / sides[2] / sides[1], k / sides[2] % sides[1], k % sides[2]])
}

/// One method's cells. They are added up over many cases, since a single zero set may miss the window or graze it.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    crossed: usize,
    black: usize,
    listed: usize,
}

/// Each case is a degree and a number of nodes.
fn check_all(dimension: usize, cases: &[(u32, u32)]) {
    let mut tallies = [Tally::default(); METHODS.len()];
    for (&(degree, nodes), seed) in repeated(cases).zip(0..) {
        check(dimension, degree, nodes, seed, &mut tallies);
    }
    for (method, tally @ Tally { crossed, black, listed }) in METHODS.into_iter().zip(tallies) {
        assert!(10 * black >= 9 * crossed && listed < 12 * crossed, "{method:?}: {tally:?}");
    }
}

/// On −1 to 2 along each axis. Signs are taken at the nodes, and halfway between them.
fn check(dimension: usize, degree: u32, nodes: u32, seed: u64, tallies: &mut [Tally]) {
    let random = &mut Rng::with_seed(seed);
    let sides = |count: u32| [0, 1, 2].map(|axis| if axis < dimension { count } else { 1 });
    let terms: Vec<_> = grid(sides(degree + 1))
        .filter(|p| p.iter().sum::<u32>() <= degree)
        .map(|p| (p, random.i32(-50..=50)))
        .collect();
    let relation = Vec::from_iter(terms.iter().map(|([i, j, k], c)| {
        format!("({c}) x^{i} y^{j} {}", if *k > 0 { format!("z^{k}") } else { String::new() })
    }))
    .join("+")
    .parse()
    .unwrap();
    let node =
        |k: u32| 0.5 - (Float::with_val(400, Constant::Pi) * (2 * k + 1) / (2 * nodes)).cos() * 1.5;
    let places: Vec<Float> =
        (0..2 * nodes - 1).map(|k| (node(k / 2) + node(k.div_ceil(2))) / 2).collect();
    let term = |at: [u32; 3], (powers, c): &([u32; 3], i32)| {
        (0..3).fold(Float::with_val(400, *c), |term, k| {
            term * places[at[k] as usize].clone().pow(powers[k])
        })
    };
    let is_positive: HashMap<_, _> = grid(sides(2 * nodes - 1))
        .map(|at| (at, terms.iter().fold(Float::new(400), |sum, t| sum + term(at, t)) > 0))
        .collect();
    let changes = |from: [u32; 3], to: [u32; 3]| {
        let mut signs = grid([0, 1, 2].map(|k| 2 * (to[k] - from[k]) + 1))
            .map(|at| is_positive[&[0, 1, 2].map(|k| 2 * from[k] + at[k])]);
        signs.clone().any(|sign| sign) && signs.any(|sign| !sign)
    };
    for (method, tally) in METHODS.into_iter().zip(tallies) {
        let drawing = match dimension {
            2 => ChebyshevDrawing::of_curve(
                &relation,
                &"-1,2,-1,2".parse().unwrap(),
                nodes,
                method,
                &Control::new(),
            ),
            _ => ChebyshevDrawing::of_surface(
                &relation,
                &"-1,2,-1,2,-1,2".parse().unwrap(),
                nodes,
                method,
                &Control::new(),
            ),
        };
        let cells: HashMap<_, _> = drawing
            .unwrap()
            .cells()
            .iter()
            .map(|cell| ((cell.from, cell.to), cell.value))
            .collect();
        let steps = grid(sides(2)).filter(|step| {
            step.iter().sum::<u32>() == if method == Method::Cells { dimension as u32 } else { 1 }
        });
        let all = grid(sides(nodes)).flat_map(|from| {
            steps.clone().map(move |step| (from, [0, 1, 2].map(|k| from[k] + step[k])))
        });
        for (from, to) in all.filter(|(_, to)| to.iter().all(|&index| index < nodes)) {
            assert!(
                cells
                    .get(&(from, to))
                    .map_or(!changes(from, to), |&value| value == Pixel::Undecided
                        || changes(from, to)),
                "{method:?} at {from:?}"
            );
            tally.crossed += usize::from(changes(from, to));
        }
        tally.black += cells.values().filter(|&&value| value == Pixel::Black).count();
        tally.listed += cells.len();
    }
}

#[test]
fn curves() {
    check_all(2, &[(2, 16), (5, 37), (9, 64)]);
}

#[test]
fn surfaces() {
    check_all(3, &[(2, 9), (4, 16)]);
}

#[test]
fn only_the_cell_methods_find_an_oval_inside_a_cell_and_the_others_say_so() {
    let shell = Shell::new();
    let edges = shell.run("plot x^2+y^2=1e-9 --method es --size 16 -o a.png");
    assert!(message(&edges).contains(": 0 black") && message(&edges).contains("white is weaker"));
    assert!(
        shell.json("plot x^2+y^2=1e-9 --method ps --size 16 -o a.csv")["undecided"].as_u64()
            > Some(0)
    );
    assert!(shell.read("a.csv").starts_with(b"x0,x1,y0,y1,value\n"));
    let black =
        shell.json("surface x^2+y^2+z^2=2 --method vtts --size 16 -o a.json")["black"].clone();
    let file: serde_json::Value = serde_json::from_slice(&shell.read("a.json")).unwrap();
    assert_eq!(
        black,
        file["cells"].as_array().unwrap().iter().filter(|cell| cell["value"] == "black").count()
    );
}
