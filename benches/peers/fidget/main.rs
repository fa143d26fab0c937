//! `fidget-peer SIDE < TAPE` fills the region where a value is negative on [-1,1]², with Fidget's JIT on all cores.
//!
//! Prints the seconds of the drawing alone, and the number of filled pixels.

use std::error::Error;
use std::time::Instant;

use fidget::context::Context;
use fidget::jit::JitShape;
use fidget::raster::pixel::RenderConfig;

const RUNS: usize = 9;

fn main() -> Result<(), Box<dyn Error>> {
    let side: u32 = std::env::args().nth(1).ok_or("usage: fidget-peer SIDE < TAPE")?.parse()?;
    let (context, value) = Context::from_text(std::io::stdin())?;
    let shape = JitShape::new(&context, value)?;
    let settings = RenderConfig::from_size(side.into());

    let (mut seconds, mut filled) = ([0.0; RUNS], 0);
    for run in &mut seconds {
        let bound = shape.clone().try_into().map_err(|_| "the tape has a free variable")?;
        let clock = Instant::now();
        let picture = settings.run(bound);
        *run = clock.elapsed().as_secs_f64();
        filled = picture.iter().filter(|pixel| pixel.inside()).count();
    }
    seconds.sort_by(f64::total_cmp);
    println!("{} {filled}", seconds[RUNS / 2]);
    Ok(())
}
