//! Inequalities, logic, irrational coefficients and general functions.

use fastrand::Rng;
use zeroset::Pixel;

use crate::multiplier::multiplied;
use crate::oracle::{Grid, Polynomial};
use crate::support::{ascii, draw, finished_picture, grid, merged, polynomial, view};

fn picture(source: &str) -> Vec<String> {
    ascii(&draw(source, &view("-2,2,-2,2", 4, 4)))
}

#[test]
fn strict_and_weak_inequalities_differ_on_the_boundary() {
    assert_eq!(picture("x >= 0"), [".###"; 4]);
    assert_eq!(picture("x > 0"), ["..##"; 4]);
    assert_eq!(picture("not x^3 <= 0"), ["..##"; 4]);
    assert_eq!(picture("-x^2 (1 - x) >= 0"), [".###"; 4]);
    assert_eq!(picture("(x - y)(x - y) < 0 or x^2 + y^2 < 0"), ["...."; 4]);
    assert_eq!(picture("x^2 + y^2 <= 0"), ["....", ".##.", ".##.", "...."]);
    assert_eq!(picture("x y != 0"), ["####"; 4]);
    assert_eq!(picture("x^2 + y^2 < 1"), ["....", ".##.", ".##.", "...."]);
    assert_eq!(picture("(x^2 - 2)^2 + (y^2 - 2)^2 < 0"), ["...."; 4]);
    assert_eq!(picture("(x^2 - 2)^2 + (y^2 - 2)^2 < 1e-9000"), ["#..#", "....", "....", "#..#"]);
}

#[test]
fn random_inequalities_agree_with_the_oracle_and_across_sizes() {
    for seed in 0..multiplied(30) {
        let random = &mut Rng::with_seed(seed);
        let f = polynomial(random, 1 + seed as u32 % 4)
            * [Polynomial::x().pow(2), Polynomial::x() - Polynomial::y(), Polynomial::y()]
                [seed as usize % 3]
                .clone();
        let coarse = grid(random, 90);
        let (touched, lines) = (coarse.touched_by(&f), [coarse.lines(0), coarse.lines(1)]);
        let expected = coarse.picture(|c, r| {
            touched[r][c] || f.sign_at(&[lines[0][c].clone(), lines[1][r].clone()]).is_lt()
        });
        assert!(finished_picture(format!("{f} <= 0"), &coarse) == expected, "{f}");
        let (strict, fine) =
            (format!("{f} > 0"), Grid { size: coarse.size.map(|side| 2 * side), ..coarse.clone() });
        assert!(
            finished_picture(&strict, &coarse) == merged(&finished_picture(&strict, &fine)),
            "{f}"
        );
    }
}

/// The first is drawn by another route than the second, which ends with no red.
fn agrees(general: &str, exact: &str, window: &str, most_undecided: u64) {
    let view = view(window, 150, 131);
    let (drawn, truth) = (draw(general, &view), draw(exact, &view));
    assert!(truth.counts().undecided == 0 && truth.counts().black > 0);
    let pairs =
        ascii(&drawn).concat().into_bytes().into_iter().zip(ascii(&truth).concat().into_bytes());
    assert!(pairs.into_iter().all(|(got, want)| got == want || got == b'?'), "{general}");
    assert!(drawn.counts().undecided <= most_undecided, "{general}: {:?}", drawn.counts());
}

const WINDOW: &str = "-2.03,2.11,-1.97,2.07";

#[test]
fn general_functions_match_their_polynomial_twins() {
    agrees("exp(x^2 + y^2) = e", "x^2 + y^2 = 1", WINDOW, 0);
    agrees("y = 1/x", "x y = 1", WINDOW, 0);
    agrees("y = sqrt(1 - x^2) or -y = sqrt(1 - x^2)", "x^2 + y^2 = 1", "-1.5,1.5,-1.3,1.32", 0);
    agrees("y = cbrt(x)", "y^3 = x", WINDOW, 0);
    agrees("ln(x^2) + 2ln(abs(y)) < 0", "x^2 y^2 < 1", WINDOW, 0);
    agrees("tan(atan(x) + atan(y)) = 1", "x + y = 1 - x y", WINDOW, 0);
    agrees("max(abs(x), abs(y)) <= 1", "-1 <= x <= 1 and -1 <= y <= 1", WINDOW, 0);
    agrees("1 < x^2 + y^2 < 3", "(x^2 + y^2 - 1)(x^2 + y^2 - 3) < 0", WINDOW, 0);
    agrees("y = sqrt(x)", "y^2 = x and y >= 0", WINDOW, 0);
    agrees(
        "asin(x) = asin(y^2)",
        "x = y^2",
        "0.25 - 1e-70, 0.25 + 1.1e-70, 0.5 - 1.3e-70, 0.5 + 1e-70",
        0,
    );
}

#[test]
fn structure_finds_zeros_without_a_sign_change() {
    agrees("abs(x - y) = 0", "x = y", "-1,1,-1,1", 0);
    agrees("sqrt(x^2 + y^2 - 1) = 0", "x^2 + y^2 = 1", WINDOW, 0);
    agrees("(exp(x) - exp(y^2))^2 (x + 1) = 0", "(x - y^2)(x + 1)", WINDOW, 0);
    agrees("sqrt(x) (y - x^3) = 0", "x = 0 or y = x^3 and x >= 0", WINDOW, 1);
}

#[test]
fn poles_jumps_and_undefined_points_are_no_solutions() {
    for source in [
        "1/x = 0",
        "floor(x) = 1/2",
        "sign(x - 0.3) = 0.5",
        "not sqrt(x - 5) > 0",
        "ln(-x^2) != 0",
        "x = sqrt(-1)",
    ] {
        assert_eq!(picture(source), ["...."; 4], "{source}");
    }
    assert_eq!(picture("floor(x) = 0"), [".##."; 4]);
    assert_eq!(picture("(-1)^floor(x) > 0"), ["####"; 4]);
}

#[test]
fn what_cannot_be_proved_stays_red() {
    // Only at x = 0 are both sides known exactly.
    assert_eq!(picture("sin(2x) = 2 sin(x) cos(x)"), ["?##?"; 4]);
}

#[test]
fn irrational_coefficients_keep_the_tile_path() {
    agrees("sqrt(2) x^2 + y^2/sqrt(2) = sqrt(8)", "2x^2 + y^2 = 4", WINDOW, 0);
    agrees("(pi x - pi y)^3 < -pi^3", "x - y < -1", WINDOW, 0);
    let deep = "1.41421356237309504880168872420969807856967187537694807317667973799, 1.414213562373095048801688724209698078569671875376948073176679737991, 0, 1";
    agrees("x = sqrt(2)", "x^2 = 2", deep, 0);
    let drawing = draw("sqrt(5) x^4 + y^4 = pi x y + 1", &view(WINDOW, 9000, 9000));
    assert!(drawing.report().stages()[1].black * 100 > drawing.counts().black * 99);
    assert_eq!((drawing.counts().undecided, drawing.pixel(0, 0)), (0, Some(Pixel::White)));
}

#[test]
fn an_odd_root_of_any_index_is_defined_for_a_negative_base() {
    let window = view("-2.1,1.9,-1.6,1.7", 5, 5);
    let rows = |source: &str| {
        let drawing = draw(source, &window);
        Vec::from_iter((0..5).map(|row| drawing.runs(row).to_vec()))
    };
    for (large, small) in
        [("1/1025", "1/1023"), ("2/3125", "2/1023"), ("-1/1025", "-1/1023"), ("1/1026", "1/1024")]
    {
        assert_eq!(
            rows(&format!("y = x^({large}) and abs(x) > 0.4")),
            rows(&format!("y = x^({small}) and abs(x) > 0.4")),
            "{large}"
        );
    }
    let steep = draw("y = x^(4294967297/3)", &view("-1.1,-0.5,-1.1,-0.9", 1, 1));
    assert_ne!(steep.pixel(0, 0), Some(Pixel::White));
}

#[test]
fn floor_division_and_remainders_are_not_taken_for_comments() {
    for operator in ["%", "//"] {
        for operand in ["2", "k", "pi", "(1 + y) # wraps", "-.5", "sin(2xy) % wraps"] {
            crate::input::refused(
                &format!("y = |x| {operator} {operand}"),
                9,
                "may start a comment",
            );
        }
        crate::input::refused(&format!("y = x{operator}radius"), 6, "may start a comment");
        let with_comment = format!("y = x {operator} radius");
        assert_eq!(picture(&with_comment), picture("y = x"));
        let reader = zeroset::Reader::new().parameter("radius", "2").unwrap();
        assert!(reader.parse(&with_comment).is_err());
        assert_eq!(
            picture(&format!("y = x {operator} x is across\n + 1 {operator} ---")),
            picture("y = x + 1")
        );
    }
    assert_eq!(picture("// 2 lines\nx y = 1; % 3 terms"), picture("x y = 1"));
}
