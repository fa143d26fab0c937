//! Shaded pictures, by casting rays.
//!
//! The relation is turned, exactly, to face the camera. The tree's tubes along z are then the rays,
//! and its models keep every degree and zoom well conditioned, even at singular points. A `survey` turns
//! them into a scene of short polynomials, from which the kernel's ray caster draws the picture. `zeros` says
//! what it does with a box of a polynomial equation, and `general` with any other.

mod camera;
mod cover;
mod cube;
mod fit;
mod general;
mod survey;
mod thin;
mod zeros;

use std::sync::Arc;
use std::time::Instant;

pub use camera::{Camera, Clip};

use super::{Surface, rational_stand_in};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::grid::{Cuboid, Report, Stage};
use crate::kernel::Accelerator;
use crate::kernel::picture::{Paint, SAMPLES, Scene, sides_of};
use crate::model::Function;
use camera::Frame;

/// A dense picture.
#[derive(Clone, Debug)]
pub struct Picture {
    size: [u32; 2],
    rgba: Vec<u8>,
    report: Report,
    pub(crate) equation: Arc<str>,
    pub(crate) window: Cuboid,
}

impl Picture {
    /// The width and the height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Red, green, blue and alpha for each pixel, row by row from the top.
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }

    /// What drew it, and how long each stage took. A picture proves nothing, so no stage counts any pixels.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// A surface with its sRGB colour. Without one, its sides are orange and blue.
pub type Coloured<'a> = (&'a Surface, Option<[u8; 3]>);

pub fn render(
    surfaces: &[Coloured<'_>],
    camera: &Camera,
    accelerator: &Accelerator,
    control: &Control,
) -> Result<Picture> {
    let (mut report, mut clock) = (Report::default(), Instant::now());
    let processor = accelerator.processor();
    let frame = &Frame::new(camera, SAMPLES);
    let mut scene = Scene::empty([frame.size[0], frame.size[1]], frame.bounds());
    let paints = mix_paints(surfaces, &mut scene)?;
    let mut is_complete = true;
    for (&(surface, _), paint) in surfaces.iter().zip(paints) {
        for function in surface.factors.iter() {
            let turned = frame.turned(&rational_stand_in(function, &camera.window), control)?;
            zeros::add_zeros(&mut scene, &Function::new(turned), frame, paint, control)?;
        }
        if let Some(rest) = &surface.rest {
            is_complete &= general::add_rest(&mut scene, rest, frame, paint, control)?;
        }
    }
    report.lap(Stage::Model, &mut clock);
    let rgba = scene.draw(processor, &mut report, control)?.into_flattened();
    if !is_complete {
        let warning =
            "the picture may lack parts, where the relation is too fine or too near zero to follow";
        report.warnings.push(warning.into());
    }
    let equation = match surfaces {
        [(surface, _)] => surface.equation.clone(),
        _ => {
            Vec::from_iter(surfaces.iter().map(|(surface, _)| &*surface.equation)).join("\n").into()
        }
    };
    Ok(Picture { size: camera.size, rgba, report, equation, window: camera.window.clone() })
}

/// Fills the scene's palette, and gives each surface's paint.
fn mix_paints(surfaces: &[Coloured<'_>], scene: &mut Scene) -> Result<Vec<Paint>> {
    let mut colours = Vec::from_iter(surfaces.iter().map(|&(_, colour)| colour));
    colours.sort_unstable();
    colours.dedup();
    if colours.len() > Paint::MOST {
        return Err(Error::invalid(format!("a picture has at most {} colours", Paint::MOST)));
    }
    for (sides, colour) in scene.palette.iter_mut().zip(colours.iter().cycle()) {
        *sides = colour.map_or(*sides, sides_of);
    }
    let paint = |(_, colour): &Coloured<'_>| match colours.len() {
        1 => Paint::ONLY,
        _ => Paint::nth(colours.partition_point(|other| other < colour)),
    };
    Ok(surfaces.iter().map(paint).collect())
}
