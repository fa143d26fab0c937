//! The certified voxels of a torus, its mesh, and a picture.

use zeroset::{Camera, Control, Cuboid, Renderer, Volume};

fn main() -> zeroset::Result<()> {
    let (renderer, window, control) = (Renderer::new(), Cuboid::default(), Control::new());
    let torus = renderer.surface(&"(x^2 + y^2 + z^2 + 5/4)^2 = 6(x^2 + y^2)".parse()?, &control)?;
    let voxels = renderer.voxels(&torus, &Volume::new(&window, [128; 3])?, &control);
    let mesh = renderer.save_mesh(&torus, &voxels, "torus.ply", &control)?;
    println!(
        "{} voxels meet the torus; its mesh has {} triangles",
        voxels.counts().black,
        mesh.triangles
    );
    renderer.picture(&torus, &Camera::new(&window, 600, 600)?, &control)?.save("torus.png")
}
