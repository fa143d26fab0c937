//! Three-valued voxels.

use super::{Counts, Pixel, Region, Report, Volume, VoxelSet};

/// A three-valued drawing of a surface or a solid: a black voxel meets it, and a white one does not. Two are
/// equal when they have the same voxels.
#[derive(Clone, Debug)]
pub struct Voxels {
    pub(crate) volume: Volume,
    pub(crate) black: VoxelSet,
    pub(crate) undecided: VoxelSet,
    /// Disjoint boxes that a stop left unexamined, or that were given up whole.
    /// Whatever in them is not black is undecided.
    pub(crate) unreached: Vec<Region<3>>,
    pub(crate) report: Report,
}

impl Voxels {
    pub(crate) fn empty(volume: &Volume) -> Self {
        let (black, undecided) = Default::default();
        Self {
            volume: volume.clone(),
            black,
            undecided,
            unreached: Vec::new(),
            report: Report::default(),
        }
    }

    /// Black wins over undecided, since the drawing is of a union.
    pub(crate) fn finished(mut self) -> Self {
        self.undecided.subtract(&self.black);
        self
    }

    /// The volume that was drawn.
    pub fn volume(&self) -> &Volume {
        &self.volume
    }

    /// `None` outside the volume.
    pub fn voxel(&self, at: [u32; 3]) -> Option<Pixel> {
        let holds = |region: &Region<3>| region.contains(at);
        holds(&self.volume.region()).then(|| match self.black.contains(at) {
            true => Pixel::Black,
            false if self.undecided.contains(at) || self.unreached.iter().any(holds) => {
                Pixel::Undecided
            }
            false => Pixel::White,
        })
    }

    /// How many voxels have each value.
    pub fn counts(&self) -> Counts {
        let whole = self.volume.region();
        let unreached = |&region: &Region<3>| {
            region.area() - self.black.count_in(region) - self.undecided.count_in(region)
        };
        let (black, undecided) = (
            self.black.count(),
            self.undecided.count() + self.unreached.iter().map(unreached).sum::<u64>(),
        );
        Counts { black, white: whole.area() - black - undecided, undecided }
    }

    /// How the voxels were found.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

impl PartialEq for Voxels {
    fn eq(&self, other: &Self) -> bool {
        let parts = |voxels: &Self| (voxels.volume.size(), voxels.unreached.clone());
        parts(self) == parts(other)
            && self.black == other.black
            && self.undecided == other.undecided
    }
}

impl Eq for Voxels {}
