//! Which processor draws a scene.
//!
//! Shading looks far to each side, so two processors could share a picture only by casting many rays twice.
//! Instead a GPU that joins starts on the whole picture, and whoever finishes first stops the other.

use std::thread;
use std::time::{Duration, Instant};

use super::picture::Scene;
use super::picture::shade::Rgba;
use super::{Gpu, Processor, Shader};
use crate::control::{Control, Stoppable};
use crate::grid::{Report, Stage};

const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(10);

/// What a GPU came to: the pixels unless it failed or was stopped, and the times of its stages.
pub struct Attempt<'a> {
    gpu: &'a Gpu,
    pub pixels: Option<Vec<Rgba>>,
    times: Report,
}

impl Scene {
    /// The pixels, row by row.
    pub fn draw(
        &self,
        processor: Processor<'_>,
        report: &mut Report,
        control: &Control,
    ) -> Stoppable<Vec<Rgba>> {
        let mut clock = Instant::now();
        let (attempt, from_cpu) = match processor.gpu(Shader::Picture) {
            Some(gpu) if processor.prefers_gpu() => (Some(self.attempt(gpu, control)), None),
            _ if processor.may_be_joined() => {
                self.race(processor, control, |race| self.on_cpu(race))
            }
            _ => (None, None),
        };
        if let Some(Attempt { gpu, pixels, times }) = attempt {
            if let Some(pixels) = pixels {
                report.absorb(&times);
                report.note_gpu(gpu.name(), None);
                return Ok(pixels);
            } else if gpu.fault().is_some() {
                report.note_gpu(gpu.name(), gpu.fault());
            }
        }
        let pixels = from_cpu.map_or_else(|| self.on_cpu(control), Ok)?;
        report.lap(Stage::Kernel, &mut clock);
        Ok(pixels)
    }

    fn attempt<'a>(&self, gpu: &'a Gpu, control: &Control) -> Attempt<'a> {
        let mut times = Report::default();
        Attempt { gpu, pixels: gpu.picture(self, &mut times, control), times }
    }

    /// Also gives the pixels of `on_cpu`, if it got to the end.
    pub(super) fn race<'a>(
        &self,
        processor: Processor<'a>,
        control: &Control,
        on_cpu: impl FnOnce(&Control) -> Stoppable<Vec<Rgba>>,
    ) -> (Option<Attempt<'a>>, Option<Vec<Rgba>>) {
        let race = control.inner();
        // Progress is the CPU's alone, since two counts would make it jump.
        let unwatched = race.clone().on_progress(|_| {});
        let rival = || {
            while race.check().is_ok() && processor.may_be_joined() {
                if let Some(gpu) = processor.gpu(Shader::Picture) {
                    let attempt = self.attempt(gpu, &unwatched);
                    if attempt.pixels.is_some() {
                        race.cancel();
                    }
                    return Some(attempt);
                }
                thread::park_timeout(TIME_BETWEEN_LOOKS);
            }
            None
        };
        thread::scope(|scope| {
            let rival = thread::Builder::new().spawn_scoped(scope, rival).ok();
            let pixels = on_cpu(&race).ok();
            race.cancel();
            let attempt = rival.and_then(|rival| {
                rival.thread().unpark();
                rival.join().ok()?
            });
            (attempt, pixels)
        })
    }
}
