//! Rewriting keeps the solutions, judged by what the text means as written.

mod bounds;
mod jumps;
mod passes;

use fastrand::Rng;

use super::Aim;
use crate::control::Control;
use crate::expression::testing::written::{Writer, round_points};
use crate::expression::testing::{assert_means, condition_tape};
use crate::testing::multiplied;

#[test]
fn rewriting_keeps_the_solutions_and_the_domain() {
    let (control, mut compared) = (Control::new(), 0);
    for seed in 0..multiplied(600) {
        let random = &mut Rng::with_seed(seed);
        let points = round_points(random, 12);
        let written = Writer::new(random, &points).relation();
        let smooth = condition_tape(&written.text).rewritten(Aim::Smooth, &control);
        for tape in [Aim::Whole, Aim::Cleared]
            .map(|aim| smooth.rewritten(aim, &control))
            .into_iter()
            .chain([smooth])
        {
            compared += assert_means(&tape, &points, &written.at_points, &written.text);
        }
    }
    assert!(compared > multiplied(15_000), "{compared}");
}
