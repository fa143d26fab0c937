//! 3MF, the format of slicers: a zip archive around a model in XML. One unit is a millimetre.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use super::{Buffers, Spooled};
use crate::control::Control;
use crate::surface::MeshPart;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;

const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;

const MODEL_START: &str = r#"<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">zeroset</metadata>
<resources>"#;

pub fn encode(part: &MeshPart, [vertices, faces]: &mut Buffers) -> io::Result<()> {
    for [x, y, z] in part.new_vertices().map(|vertex| vertex.position) {
        writeln!(vertices, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
    }
    for [a, b, c] in part.numbered_triangles() {
        writeln!(faces, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#)?;
    }
    Ok(())
}

pub fn write(
    file: impl Write,
    objects: &[Spooled],
    spools: &mut [File; 2],
    control: &Control,
) -> io::Result<()> {
    let mut archive = ZipArchiveWriter::new(file);
    add_xml(&mut archive, "[Content_Types].xml", |out| writeln!(out, "{CONTENT_TYPES}"))?;
    add_xml(&mut archive, "_rels/.rels", |out| writeln!(out, "{RELATIONSHIPS}"))?;
    add_xml(&mut archive, "3D/3dmodel.model", |out| model(out, objects, spools, control))?;
    archive.finish().map(drop).map_err(io::Error::other)
}

fn add_xml(
    archive: &mut ZipArchiveWriter<impl Write>,
    name: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let new_file = archive.new_file(name).compression_method(CompressionMethod::DEFLATE);
    let (mut entry, config) = new_file.start().map_err(io::Error::other)?;
    let mut out = BufWriter::new(config.wrap(DeflateEncoder::new(&mut entry, Compression::fast())));
    writeln!(out, "{DECLARATION}")?;
    fill(&mut out)?;
    let checked = out.into_inner().map_err(|error| error.into_error())?;
    let (encoder, descriptor) = checked.finish().map_err(io::Error::other)?;
    encoder.finish()?;
    entry.finish(descriptor).map(drop).map_err(io::Error::other)
}

/// The materials are resource 1, and the objects follow. Several are the parts of one more, so that a slicer
/// keeps them in their places.
fn model(
    mut out: &mut dyn Write,
    objects: &[Spooled],
    spools: &mut [File; 2],
    control: &Control,
) -> io::Result<()> {
    writeln!(out, "{MODEL_START}")?;
    let colors = Vec::from_iter(objects.iter().filter_map(|object| object.color));
    if !colors.is_empty() {
        writeln!(out, r#"<basematerials id="1">"#)?;
        for (number, color) in (1..).zip(colors) {
            let rgba = u32::from_be_bytes(color.rgba());
            writeln!(out, r##"<base name="surface{number}" displaycolor="#{rgba:08X}"/>"##)?;
        }
        writeln!(out, "</basematerials>")?;
    }
    for (index, object) in objects.iter().enumerate() {
        let material =
            object.color.map_or(String::new(), |_| format!(r#" pid="1" pindex="{index}""#));
        let (id, number) = (index + 2, index + 1);
        writeln!(
            out,
            r#"<object id="{id}" name="surface{number}" type="model"{material}><mesh><vertices>"#
        )?;
        object.copy(spools, 0, &mut out, control)?;
        writeln!(out, "</vertices><triangles>")?;
        object.copy(spools, 1, &mut out, control)?;
        writeln!(out, "</triangles></mesh></object>")?;
    }
    let mut last = objects.len() + 1;
    if objects.len() > 1 {
        let parts =
            String::from_iter((2..=last).map(|id| format!(r#"<component objectid="{id}"/>"#)));
        last += 1;
        writeln!(
            out,
            r#"<object id="{last}" type="model"><components>{parts}</components></object>"#
        )?;
    }
    let item =
        if objects.is_empty() { String::new() } else { format!(r#"<item objectid="{last}"/>"#) };
    writeln!(out, "</resources>\n<build>{item}</build>\n</model>")
}
