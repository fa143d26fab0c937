//! Meshes as files. A header counts what follows it, so the vertices and the faces wait in nameless files.
//! Only a PLY file's vertices go straight to their place, since its header has a known length.

mod glb;
mod plain;
mod three_mf;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::atomic::{self, Draft};
use super::{Color, format_of};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::grid::Voxels;
use crate::surface::{MeshCounts, MeshOptions, MeshPart, Surface};

/// One of the things in a mesh's file.
#[derive(Clone, Copy, Debug)]
pub struct MeshObject<'a> {
    surface: &'a Surface,
    voxels: &'a Voxels,
    color: Option<Color>,
}

impl<'a> MeshObject<'a> {
    /// `voxels` are this surface's own.
    pub fn new(surface: &'a Surface, voxels: &'a Voxels) -> Self {
        Self { surface, voxels, color: None }
    }

    /// Every format but STL keeps it. By default a lone object has no colour, and one of several has
    /// [`Color::nth`].
    #[must_use]
    pub fn color(self, color: Color) -> Self {
        Self { color: Some(color), ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Ply,
    Stl,
    Obj,
    Glb,
    ThreeMf,
}

const FORMATS: [(&str, Format); 5] = [
    ("ply", Format::Ply),
    ("stl", Format::Stl),
    ("obj", Format::Obj),
    ("glb", Format::Glb),
    ("3mf", Format::ThreeMf),
];

/// The bytes for the vertices, and for the faces.
type Buffers = [Vec<u8>; 2];

/// What has been spooled of one object.
struct Spooled {
    color: Option<Color>,
    /// How many vertices the objects before it have.
    first_vertex: u32,
    counts: MeshCounts,
    /// Its bytes in each spool.
    lengths: [u64; 2],
    /// The least and the greatest of each coordinate, for the formats that state them.
    extent: [[f32; 3]; 2],
}

pub fn save_meshes(
    objects: &[MeshObject<'_>],
    options: &MeshOptions,
    path: &Path,
    control: &Control,
) -> Result<MeshCounts> {
    let format = format_of(path, &FORMATS)?;
    let has_colors = objects.len() > 1 || objects.iter().any(|object| object.color.is_some());
    let started = match format {
        Format::Ply => start_ply(path, has_colors).map_err(atomic::blame(path))?,
        _ => None,
    };
    let (draft, vertices) = started.unzip();
    let mut spools = [vertices.map_or_else(|| atomic::spool(path), Ok)?, atomic::spool(path)?];
    let (mut spooled, mut total, mut buffers) =
        (Vec::new(), MeshCounts::default(), Buffers::default());
    for (index, object) in objects.iter().enumerate() {
        let mut this = Spooled {
            color: object.color.or((objects.len() > 1).then(|| Color::nth(index))),
            first_vertex: total.vertices as u32,
            counts: MeshCounts::default(),
            lengths: [0; 2],
            extent: [[f32::INFINITY; 3], [f32::NEG_INFINITY; 3]],
        };
        if format == Format::Obj && objects.len() > 1 {
            writeln!(spools[1], "o surface{}", index + 1).map_err(atomic::blame(path))?;
        }
        let control = &control.for_part(index, objects.len());
        this.counts = object.surface.mesh(object.voxels, options, control, &mut |part| {
            this.add(format, part, &mut buffers, &mut spools).map_err(atomic::blame(path))
        })?;
        total.add(this.counts)?;
        spooled.push(this);
    }
    if format == Format::Stl && total.triangles > u64::from(u32::MAX) {
        return Err(Error::invalid("an STL file holds under 2^32 triangles; use a smaller size"));
    }
    // GLB and 3MF allow no object without triangles.
    spooled.retain(|object| object.counts.triangles > 0);
    let header = match format {
        Format::Ply => plain::ply_header(total, has_colors),
        Format::Stl => plain::stl_header(total),
        Format::Obj => b"# zeroset\n".into(),
        Format::Glb => glb::header(&spooled)?,
        Format::ThreeMf => Vec::new(),
    };
    if let Some(draft) = draft {
        let _writing = atomic::writing_to(path);
        return finish_ply(draft, spools, &header).map(|()| total).map_err(atomic::blame(path));
    }
    let written = atomic::write(path, |file| {
        spools.iter_mut().try_for_each(Seek::rewind)?;
        if format == Format::ThreeMf {
            return three_mf::write(file, &spooled, &mut spools, control);
        }
        file.write_all(&header)?;
        spools.iter_mut().try_for_each(|spool| io::copy(spool, file).map(drop))
    });
    written.map(|()| total).map_err(|error| control.check().err().map_or(error, Error::from))
}

/// The file, and a handle to it that stands after the header. `None` for a stream.
fn start_ply(path: &Path, has_colors: bool) -> io::Result<Option<(Draft, File)>> {
    let Some(draft) = Draft::seekable(path)? else { return Ok(None) };
    let mut vertices = draft.writer.get_ref().try_clone()?;
    let header = plain::ply_header(MeshCounts::default(), has_colors);
    vertices.seek(SeekFrom::Start(header.len() as u64))?;
    Ok(Some((draft, vertices)))
}

fn finish_ply(draft: Draft, [mut file, mut faces]: [File; 2], header: &[u8]) -> io::Result<()> {
    faces.rewind()?;
    io::copy(&mut faces, &mut file)?;
    file.rewind()?;
    file.write_all(header)?;
    drop(file);
    draft.finish()
}

pub fn check_save_mesh(path: &Path) -> Result<()> {
    format_of(path, &FORMATS)?;
    atomic::check_writable(path)
}

impl Spooled {
    fn add(
        &mut self,
        format: Format,
        part: &MeshPart,
        buffers: &mut Buffers,
        spools: &mut [File; 2],
    ) -> io::Result<()> {
        buffers.iter_mut().for_each(Vec::clear);
        match format {
            Format::Ply => plain::ply(part, self, buffers),
            Format::Stl => plain::stl(part, &mut buffers[1]),
            Format::Obj => plain::obj(part, self, buffers)?,
            Format::Glb => glb::encode(part, &mut self.extent, buffers),
            Format::ThreeMf => three_mf::encode(part, buffers)?,
        }
        for (k, spool) in spools.iter_mut().enumerate() {
            spool.write_all(&buffers[k])?;
            self.lengths[k] += buffers[k].len() as u64;
        }
        Ok(())
    }

    /// Copies its bytes from where each spool stands. It is slow if `out` compresses, so it can be stopped.
    fn copy(
        &self,
        spools: &mut [File; 2],
        which: usize,
        out: &mut impl Write,
        control: &Control,
    ) -> io::Result<()> {
        let mut own = (&mut spools[which]).take(self.lengths[which]);
        while io::copy(&mut (&mut own).take(1 << 20), out)? > 0 {
            control.check().map_err(|reason| io::Error::other(reason.to_string()))?;
        }
        Ok(())
    }
}

#[inline]
fn put_vector(bytes: &mut Vec<u8>, vector: [f32; 3]) {
    bytes.extend_from_slice(vector.map(f32::to_le_bytes).as_flattened());
}
