//! Voxels as a dense NumPy array, or as sparse runs.

use std::io::{self, Read, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::container::{Container, Source, whole_numbers};
use super::{atomic, format_of};
use crate::error::{Error, Result};
use crate::grid::{Region, Volume, VoxelSet, Voxels};

const SPARSE: Container = Container { format: "zeroset-voxels", version: 1 };

const MAX_DENSE_SIDE: u32 = 2048;

const BLACK: u8 = 1;
const UNDECIDED: u8 = 2;

fn is_dense(path: &Path, volume: &Volume) -> Result<bool> {
    let is_dense = format_of(path, &[("npy", true), ("voxels", false)])?;
    if is_dense && volume.size().iter().any(|&side| side > MAX_DENSE_SIDE) {
        return Err(Error::invalid(format!(
            "a dense .npy is at most {MAX_DENSE_SIDE} voxels a side; write the sparse .voxels format"
        )));
    }
    Ok(is_dense)
}

/// For each plane of a slab, its records.
type Planes = [Vec<[u8; 10]>; VoxelSet::SLAB as usize];

fn add_records(planes: &mut Planes, set: &VoxelSet, left: u32, value: u8) {
    set.for_each_run_in_slab(left, |x, y, zs| {
        let fields = [x, y, zs.start, zs.end - zs.start, value.into()];
        let record = bytemuck::cast(fields.map(|field| (field as u16).to_le()));
        planes[(x % VoxelSet::SLAB) as usize].push(record);
    });
}

impl Voxels {
    /// Finds out before the work what would make [`Self::save`] fail.
    pub fn check_save(path: impl AsRef<Path>, volume: &Volume) -> Result<()> {
        is_dense(path.as_ref(), volume)?;
        atomic::check_writable(path.as_ref())
    }

    /// Writes a dense `.npy` or a sparse `.voxels` file. It appears whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let write = if is_dense(path.as_ref(), self.volume())? {
            Self::write_dense
        } else {
            Self::write_sparse
        };
        atomic::write(path.as_ref(), |file| write(self, file))
    }

    /// Streams what a `.voxels` file holds: the volume and the voxels, but not the report.
    pub fn write_runs(&self, mut writer: impl Write) -> io::Result<()> {
        self.write_sparse(&mut writer)
    }

    fn write_dense(&self, file: &mut dyn Write) -> io::Result<()> {
        let [width, depth, height] = self.volume().size();
        let header = format!(
            "{{'descr': '|u1', 'fortran_order': False, 'shape': ({width}, {depth}, {height}), }}"
        );
        // The magic, version 1.0, and a length that ends the header at byte 128.
        file.write_all(b"\x93NUMPY\x01\x00\x76\x00")?;
        writeln!(file, "{header:117}")?;
        let mut plane = vec![0; (depth * height) as usize];
        for x in 0..width {
            self.copy_plane(x, &mut plane);
            file.write_all(&plane)?;
        }
        Ok(())
    }

    fn write_sparse(&self, file: &mut dyn Write) -> io::Result<()> {
        let unreached: Vec<_> =
            self.unreached.iter().map(|region| [region.start, region.end]).collect();
        let (size, window) = (self.volume().size(), self.volume().window().to_string());
        let mut records =
            SPARSE.create(json!({ "size": size, "window": window, "unreached": unreached }), file);
        let mut planes = Planes::default();
        for left in (0..size[0]).step_by(VoxelSet::SLAB as usize) {
            add_records(&mut planes, &self.black, left, BLACK);
            add_records(&mut planes, &self.undecided, left, UNDECIDED);
            for plane in &mut planes {
                records.append(plane.len(), |room| room.copy_from_slice(plane))?;
                plane.clear();
            }
        }
        records.finish()
    }

    /// Reads a `.voxels` file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        SPARSE.open(path.as_ref(), read_sparse)
    }

    /// Reads what [`Self::write_runs`] wrote, which must be all that is left of `reader`.
    pub fn read(mut reader: impl Read) -> Result<Self> {
        SPARSE.read(&mut reader, read_sparse)
    }
}

fn read_sparse(header: &Value, source: &mut Source<'_>) -> Option<Voxels> {
    let size = whole_numbers(&header["size"])?;
    let mut voxels =
        Voxels::empty(&Volume::new(&header["window"].as_str()?.parse().ok()?, size).ok()?);
    let inside = |start: [u32; 3], end: [u32; 3]| {
        let fits = |axis: usize| start[axis] < end[axis] && end[axis] <= size[axis];
        (0..3).all(fits).then_some(Region { start, end })
    };
    for corners in header["unreached"].as_array()? {
        let region = inside(whole_numbers(&corners[0])?, whole_numbers(&corners[1])?)?;
        if voxels.unreached.iter().any(|other| other.intersection(region).area() > 0) {
            return None;
        }
        voxels.unreached.push(region);
    }
    loop {
        let [x, y, z, length, value] = source.record::<5, 2>()?;
        let set = match u8::try_from(value).ok()? {
            0 if length == 0 => return Some(voxels.finished()),
            BLACK => &mut voxels.black,
            UNDECIDED => &mut voxels.undecided,
            _ => return None,
        };
        set.add_region(inside([x, y, z], [x + 1, y + 1, z + length])?);
    }
}
