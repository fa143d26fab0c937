//! Tests through the public interface, in one program so that it is linked once.

mod arrangements;
#[cfg(feature = "view")]
mod browser;
mod built;
mod command;
mod engine;
mod everyday;
mod figures;
mod files;
mod hard_curves;
mod in_memory;
mod input;
mod intersections;
mod language;
mod large;
mod layout;
mod library;
mod manual;
mod meshes;
mod messages;
mod methods;
mod misreads;
mod multiplier;
mod oracle;
mod parameters;
mod pasted;
mod pictures;
mod random_curves;
mod regions;
mod relations;
mod round_trip;
mod solids;
mod special;
mod stopping;
mod support;
mod surfaces;
mod systems;
#[cfg(feature = "gpu")]
mod textures;
mod topology;
mod tracing;
#[cfg(feature = "view")]
mod viewer;
mod written;
