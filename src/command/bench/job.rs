//! The kinds of work that are timed, and what each gives.

use std::path::Path;
use std::time::Instant;

use crate::command::failure::{Failure, Outcome};
use crate::{
    Camera, Control, Cuboid, Drawing, Picture, Relation, Renderer, Report, Surface, View, Volume,
    Voxels, Window,
};

/// Pictures are not certified. Two agree if at most this share of their pixels differ visibly.
const SHARE_THAT_MAY_DIFFER: f64 = 0.01;
const VISIBLE_DIFFERENCE: u8 = 32;

pub enum Job {
    /// Encoded as a PNG, which goes nowhere.
    Png(Relation, Window),
    Runs(Relation, Window),
    Voxels(Surface, Cuboid),
    Picture(Surface, Cuboid),
}

pub enum Product {
    Drawing(Drawing),
    Voxels(Voxels),
    Picture(Picture),
}

impl Job {
    /// Does the job at `size` pixels or voxels a side. Also gives the seconds that its output took.
    pub fn run(&self, size: u32, renderer: &Renderer) -> Outcome<(Product, f64)> {
        let control = Control::new();
        let product = match self {
            Self::Png(relation, window) | Self::Runs(relation, window) => {
                Product::Drawing(renderer.draw(relation, &View::new(window, size, size)?)?)
            }
            Self::Voxels(surface, window) => Product::Voxels(renderer.voxels(
                surface,
                &Volume::new(window, [size; 3])?,
                &control,
            )),
            Self::Picture(surface, window) => {
                let camera = Camera::new(window, size, size)?;
                Product::Picture(renderer.picture(surface, &camera, &control)?)
            }
        };
        let output_seconds = renderer.install(|| match &product {
            Product::Drawing(drawing) if matches!(self, Self::Png(..)) => time_encoding(drawing),
            Product::Drawing(drawing) => time_saving("runs", |path| drawing.save(path)),
            Product::Voxels(voxels) => time_saving("voxels", |path| voxels.save(path)),
            Product::Picture(picture) => time_saving("png", |path| picture.save(path)),
        })?;
        Ok((product, output_seconds))
    }
}

fn time_encoding(drawing: &Drawing) -> Outcome<f64> {
    let clock = Instant::now();
    drawing.write_png(std::io::sink()).map_err(|cause| Failure::other(cause.to_string()))?;
    Ok(clock.elapsed().as_secs_f64())
}

/// Each file is a new one, since replacing one would wait for the disk.
fn time_saving(extension: &str, save: impl Fn(&Path) -> crate::Result<()>) -> Outcome<f64> {
    let name = format!("zeroset-bench-{:x}.{extension}", fastrand::u64(..));
    let (path, clock) = (std::env::temp_dir().join(name), Instant::now());
    save(&path)?;
    let seconds = clock.elapsed().as_secs_f64();
    std::fs::remove_file(&path)
        .map_err(|cause| Failure::other(format!("cannot remove {}: {cause}", path.display())))?;
    Ok(seconds)
}

impl Product {
    pub fn report(&self) -> &Report {
        match self {
            Self::Drawing(drawing) => drawing.report(),
            Self::Voxels(voxels) => voxels.report(),
            Self::Picture(picture) => picture.report(),
        }
    }

    pub fn undecided(&self) -> Option<u64> {
        match self {
            Self::Drawing(drawing) => Some(drawing.counts().undecided),
            Self::Voxels(voxels) => Some(voxels.counts().undecided),
            Self::Picture(_) => None,
        }
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Drawing(own), Self::Drawing(other)) => own == other,
            (Self::Voxels(own), Self::Voxels(other)) => own == other,
            (Self::Picture(own), Self::Picture(other)) => look_alike(own.rgba(), other.rgba()),
            _ => false,
        }
    }
}

fn look_alike(first: &[u8], second: &[u8]) -> bool {
    let differs = |(first, second): &(&[u8], &[u8])| {
        first.iter().zip(*second).any(|(a, b)| a.abs_diff(*b) >= VISIBLE_DIFFERENCE)
    };
    let differing = first.chunks(4).zip(second.chunks(4)).filter(differs).count();
    differing as f64 <= SHARE_THAT_MAY_DIFFER * (first.len() / 4) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pictures_may_differ_slightly_everywhere_or_much_in_a_few_pixels() {
        let grey = [100; 4000];
        let spotted = |pixels: usize| [vec![0; 4 * pixels], grey[4 * pixels..].to_vec()].concat();
        assert!(look_alike(&grey, &[103; 4000]) && look_alike(&grey, &spotted(9)));
        assert!(!look_alike(&grey, &spotted(11)));
    }
}
