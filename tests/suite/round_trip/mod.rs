//! Random formulas, printed as each system would, are read back as the same function or refused.

mod formula;
mod printer;

use fastrand::Rng;
use zeroset::{Format, Reader};

use self::formula::Formula;
use self::printer::Printer;
use crate::multiplier::multiplied;
use crate::support::{RENDERERS, view};

/// Whether `text` has `value` at `point`, or like NaN has none. `None` if it is refused.
fn has_value(reader: &Reader, text: &str, point: [f64; 2], value: f64) -> Option<bool> {
    let [x, y] = point;
    let speck = view(&format!("{x},{x}+1e-30,{y},{y}+1e-30"), 1, 1);
    let counts = |comparison: String| {
        let relation = reader.parse(&format!("{text} {comparison}")).ok()?;
        Some(RENDERERS[0].draw(&relation, &speck).unwrap().counts())
    };
    if value.is_nan() {
        return Some(counts("> 1".into())?.black + counts("< 2".into())?.black == 0);
    }
    let margin = 1e-6 * (1.0 + value.abs());
    let above = counts(format!("> {:.9}", value - margin))?;
    let below = counts(format!("< {:.9}", value + margin))?;
    Some(above.black == 1 && below.black == 1)
}

fn round_trips(system: Format, seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let (formulas, mut tried, mut read) = (multiplied(1500), 0, [0, 0]);
    while tried < formulas {
        let formula = Formula::random(random, 1 + tried as u32 % 4);
        let point = [(); 2].map(|()| f64::from(random.i32(-1000..1000) * 2 + 1) / 1024.0);
        // Text that shows no sign of its system has real odd roots, so those are tried only when it is named.
        let values = [system != Format::Latex, false].map(|roots| formula.value(point, roots));
        if values[0].is_none() {
            continue;
        }
        tried += 1;
        let text = Printer(system).print(&formula);
        for (k, format) in [system, Format::Auto].into_iter().enumerate() {
            let Some(value) = values[k] else { continue };
            let agrees = has_value(&Reader::new().format(format), &text, point, value);
            assert_ne!(agrees, Some(false), "as {format:?}, {text} is not {value} at {point:?}");
            read[k] += usize::from(agrees.is_some());
        }
    }
    // Refusing everything would pass the check above.
    assert!(read[0] > formulas * 9 / 10 && read[1] > formulas * 7 / 10, "{read:?} were read");
}

#[test]
fn sympy() {
    round_trips(Format::Sympy, 1);
}

#[test]
fn latex() {
    round_trips(Format::Latex, 2);
}

#[test]
fn mathematica() {
    round_trips(Format::Mathematica, 3);
}

#[test]
fn maple() {
    round_trips(Format::Maple, 4);
}

#[test]
fn octave() {
    round_trips(Format::Matlab, 5);
}
