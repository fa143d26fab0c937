//! Takes a picture through the stages, one band at a time and in short dispatches.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::Halt;
use super::job::{Header, Job};
use crate::control::{Control, Phase};
use crate::kernel::gpu::device::{Buffer, Device, Pass, Program, Submission};
use crate::kernel::picture::beads::{self, SHEET_REACH};
use crate::kernel::picture::shade::{Rgba, Surroundings};
use crate::kernel::picture::{COLUMN_SIDE, SAMPLES, Scene, Speck};

/// The work of one dispatch. Each is about a million small steps, or a few million, which is far from any
/// watchdog's limit, and lets even a software driver stop soon.
const BUNDLES_AND_CUBES_AT_ONCE: usize = 1 << 10;
const DABS_AT_ONCE: usize = 1 << 19;
const PIXELS_AT_ONCE: usize = 1 << 16;

/// What `sift_specks` answers for a speck that is on no sheet.
const ALONE: u32 = 2;

pub struct Painter<'a> {
    device: &'a Device,
    program: &'a Program,
    scene: &'a Scene,
    control: &'a Control,
    surroundings: Surroundings,
    /// The time spent waiting for the device.
    pub waited: Duration,
}

/// The hits of some rows of rays, on the device.
struct Band {
    held: Range<u32>,
    header: Header,
    depths: Buffer,
    facings: Buffer,
}

impl<'a> Painter<'a> {
    pub fn new(
        device: &'a Device,
        program: &'a Program,
        scene: &'a Scene,
        control: &'a Control,
    ) -> Self {
        let surroundings = Surroundings::new(scene.size);
        Self { device, program, scene, control, surroundings, waited: Duration::ZERO }
    }

    /// A band holds at most `most_rays`, unless that leaves it no rows of its own.
    pub fn paint(&mut self, most_rays: u32) -> Result<Vec<Rgba>, Halt> {
        let [width, height] = self.scene.size;
        // A pixel depends on the beads around it, and they on the hits around them.
        let reach = self.surroundings.reach + beads::radius(self.scene.size) + SHEET_REACH as f32;
        let margin = (reach.ceil() as u32).next_multiple_of(COLUMN_SIDE);
        let most_rows = (most_rays / width / COLUMN_SIDE * COLUMN_SIDE).max(3 * margin);
        let mut pixels = Vec::with_capacity(self.scene.pixels().iter().product());
        let mut first = 0;
        while first < height {
            let top = u32::saturating_sub(first, margin);
            let band = self.band(top..height.min(top + most_rows))?;
            let end = if band.held.end == height { height } else { band.held.end - margin };
            self.cast(&band)?;
            self.add_beads(&band)?;
            self.shade(&band, first / SAMPLES..end / SAMPLES, &mut pixels)?;
            first = end;
        }
        Ok(pixels)
    }

    fn band(&self, held: Range<u32>) -> Result<Band, String> {
        let words = || self.device.zeroed(4 * held.len() * self.scene.size[0] as usize);
        let header = Header::new(self.scene, &held);
        Ok(Band { header, depths: words()?, facings: words()?, held })
    }

    fn cast(&mut self, band: &Band) -> Result<(), Halt> {
        let scene = self.scene;
        let [first, end] = [band.held.start, band.held.end]
            .map(|row| row.div_ceil(COLUMN_SIDE) as usize * scene.columns_across());
        let (mut batches, mut start, mut work) = (Vec::new(), first, 0);
        for index in first..end {
            work += scene.columns[index].bundles.iter().map(|cubes| 1 + cubes.len()).sum::<usize>();
            if work >= BUNDLES_AND_CUBES_AT_ONCE || index + 1 == end {
                batches.push(start..index + 1);
                (start, work) = (index + 1, 0);
            }
        }
        let jobs = batches.into_iter().map(|columns| band.header.casting(scene, columns));
        self.run(band, "rays", jobs, |_| {})
    }

    fn add_beads(&mut self, band: &Band) -> Result<(), Halt> {
        let (dabs, mut specks) = (beads::dabs(self.scene.size), self.scene.specks.clone());
        specks.retain(|speck| band.held.contains(&speck.at[1]));
        let at_once = DABS_AT_ONCE / dabs.len().max((2 * SHEET_REACH as usize + 1).pow(2));
        let mut run_stage = |stage: &'static str, specks: &[Speck]| {
            let jobs = specks.chunks(at_once).map(|some| band.header.on_specks(stage, &dabs, some));
            let mut answers = Vec::new();
            self.run(band, "beads", jobs, |words| answers.extend_from_slice(words))
                .map(|()| answers)
        };
        let mut answers = run_stage("sift_specks", &specks)?.into_iter();
        specks.retain(|_| answers.next() == Some(ALONE));
        run_stage("raise_beads", &specks)?;
        run_stage("face_beads", &specks).map(drop)
    }

    fn shade(&mut self, band: &Band, rows: Range<u32>, pixels: &mut Vec<Rgba>) -> Result<(), Halt> {
        let [width, _] = self.scene.pixels();
        let at_once = PIXELS_AT_ONCE.div_ceil(width);
        let job = |first: u32| {
            let count = at_once.min((rows.end - first) as usize);
            band.header.shading(&self.surroundings, &self.scene.palette, first, count * width)
        };
        let jobs = Vec::from_iter(rows.clone().step_by(at_once).map(job)).into_iter();
        self.run(band, "shading", jobs, |words| {
            pixels.extend_from_slice(bytemuck::cast_slice(words))
        })
    }

    /// Gives each job's results to `take`, in order. The device has the next job meanwhile.
    fn run(
        &mut self,
        band: &Band,
        phase: &'static str,
        jobs: impl ExactSizeIterator<Item = Job>,
        mut take: impl FnMut(&[u32]),
    ) -> Result<(), Halt> {
        let (phase, mut running) = (self.control.phase(phase, jobs.len()), None);
        for job in jobs {
            if let Some(earlier) = running.replace(self.submit(band, &job)?) {
                self.collect(earlier, &phase, &mut take)?;
            }
        }
        running.map_or(Ok(()), |last| self.collect(last, &phase, &mut take))
    }

    fn submit(&mut self, band: &Band, job: &Job) -> Result<(Submission, usize), Halt> {
        // A binding cannot be empty.
        let (device, bytes) = (self.device, 4 * job.results.max(1));
        let (input, results) = (device.filled(&job.bytes)?, device.zeroed(bytes)?);
        let start = Instant::now();
        let _entrance = device.wait_for_room(self.control)?;
        self.control.check()?;
        let submission = device.submit(
            self.program,
            [&input, &band.depths, &band.facings, &results],
            &[Pass { stage: job.stage, invocations: job.invocations }],
            [0, 0, 0, bytes],
        )?;
        // A driver may do the work before it returns.
        self.waited += start.elapsed();
        Ok((submission, job.results))
    }

    fn collect(
        &mut self,
        (submission, results): (Submission, usize),
        phase: &Phase<'_>,
        take: &mut impl FnMut(&[u32]),
    ) -> Result<(), Halt> {
        let start = Instant::now();
        self.device.wait(&submission, self.control)?;
        self.waited += start.elapsed();
        self.control.check()?;
        self.device.read(submission, |bytes| {
            let words = &bytemuck::cast_slice(bytes)[..results];
            if words.contains(&0) {
                return Err("some of a picture's work was not done".into());
            }
            take(words);
            Ok(())
        })?;
        phase.advance(1);
        Ok(())
    }
}
