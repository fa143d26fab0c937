//! Hands a drawing to the `image` crate.

use image::RgbaImage;
use zeroset::{Control, Relation, Renderer, View};

fn main() -> zeroset::Result<()> {
    let region = Relation::parse("1 < x^2 + y^2 < 3")?;
    let view = View::new(&Default::default(), 512, 512)?;
    let drawing = Renderer::new().draw_with(&region, &view, &Control::new())?;
    let picture = RgbaImage::try_from(&drawing)?;
    let thumbnail = image::imageops::thumbnail(&picture, 64, 64);
    println!("the ring has the colour {:?} in the thumbnail", thumbnail[(32, 10)]);
    Ok(())
}
