//! The real shaders, on whatever adapter there is. With none, these tests fail.

use super::*;
use crate::kernel::gpu::tests::{edited, healthy};
use crate::kernel::picture::{Bounds, COLUMN_SIDE, Paint, Speck};
use crate::kernel::{Accelerator, TERMS};
use crate::testing::Random;
use crate::{Backend, Camera, Cuboid, Error, Picture, Renderer, Surface};

/// Whitney's umbrella, whose handle needs beads.
fn umbrella(renderer: &Renderer, control: &Control) -> crate::Result<Picture> {
    let surface = Surface::new(&"x^2 = y^2 z".parse()?)?;
    renderer.picture(&surface, &Camera::new(&Cuboid::default(), 70, 40)?, control)
}

fn umbrella_on_cpu() -> Picture {
    umbrella(&Renderer::builder().backend(Backend::Cpu).build().unwrap(), &Control::new()).unwrap()
}

/// Balls and specks at random places.
fn tall_scene() -> Scene {
    let bounds = Bounds { slabs: [[0.0, 0.0, 0.0, 1e3]; 3], outline: [[0.0; 4]; 3] };
    let (mut scene, mut random) = (Scene::empty([COLUMN_SIDE, 900], bounds), Random::new(15));
    let mut ball = [[[0.0; TERMS]; TERMS]; TERMS];
    (ball[2][0][0], ball[0][2][0], ball[0][0][2], ball[0][0][0]) = (1e6, 1e6, 1e6, -9e5);
    for _ in 0..300 {
        let level = 3 + random.below(3);
        let corner = [128, 896, 64].map(|side| (random.below(side) >> level << level) as u32);
        scene.columns[(corner[1] / COLUMN_SIDE) as usize].add(
            corner,
            [level as u8; 3],
            2,
            &ball,
            Paint::ONLY,
        );
        scene
            .specks
            .push(Speck::new([128, 900, 64].map(|side| random.below(side) as u32), Paint::ONLY));
    }
    scene
}

#[test]
fn bands_leave_no_seam() {
    let (gpu, scene, control) = (healthy(), tall_scene(), Control::new());
    let program = gpu.program(Shader::Picture).unwrap();
    let [whole, banded] = [RAYS_IN_A_BAND, 1].map(|most_rays| {
        let paint = |device: &_| {
            Halt::only_faults(Painter::new(device, program, &scene, &control).paint(most_rays))
        };
        gpu.attempt(paint).flatten().unwrap()
    });
    assert!(whole == banded && whole.len() == 64 * 450);
}

fn assert_recovers(gpu: Gpu, cause: &str, expected: &Picture) {
    let picture = umbrella(&Renderer::with(Accelerator::with(gpu)), &Control::new()).unwrap();
    let warnings = picture.report().warnings();
    assert!(warnings.len() == 1 && warnings[0].contains(cause), "{cause}: {warnings:?}");
    assert!(picture.rgba() == expected.rgba() && picture.report().adapter().is_none());
}

#[test]
fn lost_work_in_any_stage_is_noticed_and_redone() {
    // Each text, and what is added to it. The self-test's picture is 160 rays wide, and is spared.
    let cut_loops = [
        ("while left > 0u", "left > 1u"),
        ("; count <= cube.degree + 1u", "count < 3u"),
        ("; steps < MOST_STEPS", "steps < 2u"),
        ("; looked < SIDE * SIDE", "looked < 40u"),
        ("; raised < job.dabs", "raised < 3u"),
        ("; faced < job.dabs", "faced < 3u"),
        ("; tapped < TAPS", "tapped < 23u"),
        ("; shaded < SAMPLES * SAMPLES", "shaded < 3u"),
    ]
    .map(|(text, limit)| (text, format!("{text} && (job.size.x == 160u || {limit})")));
    let lost_writes = [
        ("atomicStore(&depths[index_of(ray)], hit.x);", "id.x != 77u"),
        ("atomicStore(&facings[index_of(ray)], hit.y);", "hit.x == MISS"),
        (
            "atomicMin(&depths[index_of(speck.xy + dab.xy)], depth_word(f32(speck.z)) - dab.z);",
            "false",
        ),
        ("results[invocation] = result;", "invocation != 2000u"),
    ]
    .map(|(text, kept)| (text, format!("if job.size.x == 160u || {kept} {{ {text} }}")));
    let expected = umbrella_on_cpu();
    for (from, to) in cut_loops.into_iter().chain(lost_writes) {
        let gpu = edited(from, &to);
        assert!(gpu.program(Shader::Picture).is_some(), "{to}: {:?}", gpu.fault());
        assert_recovers(gpu, "not done", &expected);
    }
    let lost = healthy();
    lost.prepare(Shader::Picture);
    lost.device.as_ref().unwrap().destroy();
    assert_recovers(lost, "lost", &expected);
}

#[test]
fn the_self_test_catches_a_wrong_step_in_any_stage() {
    let expected = umbrella_on_cpu();
    for (from, to) in [
        ("sum.low * factor + term.low", "round((sum.low * factor + term.low) / 1024.0) * 1024.0"),
        ("vec3(5.0, 6.0, 7.0)", "vec3(5.0, 6.0, 0.0)"),
        ("1.0 - dot(outward, outward)", "1.0"),
        ("select(ALONE, ON_SHEET,", "select(ALONE, ALONE,"),
        ("atomicMax(&facings", "atomicMin(&facings"),
        ("bundle.z != 0u", "false"),
        ("paint_in(facing) +", "0u +"),
        ("shadow += above", "shadow -= above"),
    ] {
        let gpu = edited(from, to);
        assert!(gpu.program(Shader::Picture).is_none(), "{to}");
        assert_recovers(gpu, "self-test", &expected);
    }
}

#[test]
fn a_stop_in_any_stage_is_no_fault() {
    let renderer = Renderer::with(Accelerator::with(healthy()));
    for phase in ["rays", "beads", "shading"] {
        let control = Control::new();
        let watched = control.clone().on_progress(move |progress| {
            if progress.phase == phase {
                control.cancel();
            }
        });
        assert!(matches!(umbrella(&renderer, &watched), Err(Error::Stopped(_))), "{phase}");
    }
    assert!(umbrella(&renderer, &Control::new()).unwrap().report().adapter().is_some());
}

#[test]
fn a_gpu_that_joins_wins_if_the_cpu_is_held_up_and_costs_nothing_if_it_fails() {
    let (scene, accelerator) = (tall_scene(), Accelerator::joined_by(Some(healthy())));
    // The CPU is held at its first row until the GPU has finished.
    let (attempt, from_cpu) = scene.race(accelerator.processor(), &Control::new(), |race| {
        while race.check().is_ok() {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        scene.on_cpu(race)
    });
    assert!(attempt.is_some_and(|attempt| attempt.pixels.is_some()) && from_cpu.is_none());

    let faulty = edited("fn cast_ray(", "fn broken(");
    faulty.prepare(Shader::Picture);
    let renderer = Renderer::with(Accelerator::joined_by(Some(faulty)));
    let picture = umbrella(&renderer, &Control::new()).unwrap();
    assert!(picture.rgba() == umbrella_on_cpu().rgba() && picture.report().adapter().is_none());
}
