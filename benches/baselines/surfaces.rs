//! `zeroset surface` against sampling and marching cubes.

use crate::harness::{Harness, Outcome};

const BARTH: &str =
    "4(p^2 x^2 - y^2)(p^2 y^2 - z^2)(p^2 z^2 - x^2) = (1 + 2p)(x^2 + y^2 + z^2 - 1)^2";

const GYROID: &str = "sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x) = 0";

fn random_surface(degree: u32) -> String {
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::from("0"));
    for (i, j) in (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))) {
        (0..=degree - i - j)
            .for_each(|k| text += &format!("{:+} x^{i} y^{j} z^{k}", random.i32(-100..=100)));
    }
    text
}

fn gyroid(harness: &Harness) -> Outcome {
    let options = "surface --window=-10,10,-10,10,-10,10 --size 512 --backend cpu -o out.ply";
    let ours = harness.time(options, &[GYROID])?;
    let theirs = harness.python(&["baselines/marching.py", "gyroid", "512"])?;
    println!(
        "gyroid mesh at 512: {:.2} s, {} triangles, {:.0} MB; marching cubes {theirs:.1} s, {:.1}x",
        ours.seconds,
        ours.answer["triangles"],
        harness.megabytes(options, &[GYROID])?,
        theirs / ours.seconds
    );
    Ok(())
}

pub fn surfaces(harness: &Harness) -> Outcome {
    gyroid(harness)?;
    let mesh = |size: u32| {
        harness.time(
            &format!("surface --set p=(1+sqrt(5))/2 --size {size} --backend cpu -o out.ply"),
            &[BARTH],
        )
    };
    let ([small, medium, large], theirs) = (
        [mesh(256)?, mesh(512)?, mesh(1024)?],
        harness.python(&["baselines/marching.py", "surface", "512"])?,
    );
    println!(
        "Barth mesh at 512: {:.2} s; marching cubes {theirs:.1} s, {:.1}x",
        medium.seconds,
        theirs / medium.seconds
    );
    println!(
        "doubling the side: {:.1} and {:.1} times the time",
        medium.seconds / small.seconds,
        large.seconds / medium.seconds
    );
    let (random, options) = (random_surface(20), |size: u32| {
        format!("surface --window=-1,1,-1,1,-1,1 --size {size} --backend cpu -o out.voxels")
    });
    for (name, timed) in
        [("Barth", medium), ("random degree 20", harness.time(&options(512), &[&random])?)]
    {
        println!(
            "{name} at 512: {} undecided, {} black",
            timed.answer["undecided"], timed.answer["black"]
        );
    }
    println!("random degree 20 at 2048: {:.0} MB", harness.megabytes(&options(2048), &[&random])?);
    Ok(())
}
