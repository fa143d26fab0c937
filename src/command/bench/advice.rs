//! The one line on which backend to use.

use super::case::Case;
use super::machine::Runner;

/// A smaller speed-up may be noise.
const CLEAR_GAIN: f64 = 1.1;

/// The speed-up of `runner` on each case, unless it was wrong or faulty on any.
fn speed_ups(cases: &[Case], runner: Runner) -> Option<Vec<f64>> {
    let on_case = |case: &Case| {
        case.speed_up(case.measurement_of(runner).filter(|found| found.agrees && !found.fell_back)?)
    };
    cases.iter().map(on_case).collect()
}

pub fn advice(cases: &[Case]) -> String {
    let runners = || cases.iter().take(1).flat_map(|case| &case.measurements).map(|one| one.runner);
    let gpus = Vec::from_iter(runners().filter_map(|runner| match runner {
        Runner::Adapter { index, is_software: false } => Some((index, speed_ups(cases, runner))),
        _ => None,
    }));
    // The gain from using a GPU just where it is faster.
    let merit = |gains: &[f64]| gains.iter().map(|gain| gain.max(1.0).ln()).sum::<f64>();
    let best = (gpus.iter().filter_map(|(index, gains)| Some((index, gains.as_deref()?))))
        .max_by(|a, b| merit(a.1).total_cmp(&merit(b.1)));
    let Some((index, gains)) = best else {
        let reason = if !gpus.is_empty() {
            "no GPU did every job without a fault"
        } else if runners().any(Runner::is_software) {
            "a software adapter runs on the CPU, and tells nothing of a GPU's speed"
        } else {
            "no working GPU was found"
        };
        return format!("Use --backend cpu: {reason}.");
    };
    let (least, jobs) = (gains.iter().copied().fold(f64::INFINITY, f64::min), gains.len());
    match gains.iter().filter(|&&gain| gain >= CLEAR_GAIN).count() {
        0 => "Use --backend cpu: no GPU was clearly faster.".into(),
        wins if wins < jobs => format!(
            "Use --backend gpu --adapter {index} where it is faster ({wins} of {jobs} jobs), and else --backend cpu."
        ),
        _ => format!(
            "Use --backend gpu --adapter {index} for large jobs: it is at least {least:.1} times as fast as the CPU."
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOFTWARE: Runner = Runner::Adapter { index: 2, is_software: true };

    fn gpu(index: usize) -> Runner {
        Runner::Adapter { index, is_software: false }
    }

    #[test]
    fn the_fastest_gpu_is_advised_where_it_clearly_wins() {
        for (seconds, expected) in [
            ([0.25, 0.5], "--adapter 1 for large jobs: it is at least 2.0 times"),
            ([0.25, 3.0], "--adapter 1 where it is faster (1 of 2 jobs)"),
            ([0.95, 3.0], "--backend cpu: no GPU was clearly faster"),
        ] {
            let case = |own| Case::timed_at(&[(gpu(0), 0.99), (gpu(1), own), (SOFTWARE, 0.01)]);
            let line = advice(&seconds.map(case));
            assert!(line.contains(expected) && line.len() <= 100, "{line}");
        }
    }

    #[test]
    fn a_software_or_faulty_adapter_is_never_advised() {
        let line = advice(&[Case::timed_at(&[(SOFTWARE, 0.01)])]);
        assert!(line.starts_with("Use --backend cpu") && line.contains("tells nothing of a GPU"));
        for (agrees, fell_back) in [(false, false), (true, true)] {
            let mut case = Case::timed_at(&[(gpu(0), 0.01)]);
            (case.measurements[1].agrees, case.measurements[1].fell_back) = (agrees, fell_back);
            assert!(advice(&[case]).starts_with("Use --backend cpu"));
        }
    }
}
