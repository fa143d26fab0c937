//! The part of the font that a PDF needs, with the characters that its glyphs stand for.

use std::hash::{Hash, Hasher};
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::compressed;
use crate::output::figure::font;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// Each character has a code of its own, so that it can be copied even if the font has no glyph for it.
#[derive(Default)]
pub struct EmbeddedFont {
    /// Those with the codes from 1 on.
    characters: Vec<char>,
}

impl EmbeddedFont {
    /// Two bytes for each character.
    pub fn encode(&mut self, text: &str) -> Vec<u8> {
        let code = |character: char| {
            let index = self.characters.iter().position(|&known| known == character);
            let index = index.unwrap_or_else(|| {
                self.characters.push(character);
                self.characters.len() - 1
            });
            u16::try_from(index + 1).unwrap_or(0).to_be_bytes()
        };
        text.chars().flat_map(code).collect()
    }

    /// `None` if there is no text. `next` is the first free reference.
    pub fn write(&self, pdf: &mut Pdf, next: &mut Ref) -> io::Result<Option<Ref>> {
        let Some(face) = font::face().filter(|_| !self.characters.is_empty()) else {
            return Ok(None);
        };
        let [font_id, glyphs_id, descriptor_id, file_id, glyph_map_id, unicode_id] =
            std::array::from_fn(|_| next.bump());
        let name = self.name();
        let name = Name(name.as_bytes());
        let thousandths = |units: f32| 1000.0 * units / f32::from(face.units_per_em());

        let (mut remapper, mut glyph_map, mut widths) = (GlyphRemapper::new(), vec![0, 0], vec![]);
        let mut unicode = UnicodeCmap::<u16>::new(Name(b"Custom"), IDENTITY);
        for (code, &character) in (1..=u16::MAX).zip(&self.characters) {
            let glyph = face.glyph_index(character).unwrap_or_default();
            glyph_map.extend(remapper.remap(glyph.0).to_be_bytes());
            widths.push(thousandths(face.glyph_hor_advance(glyph).unwrap_or(0).into()));
            unicode.pair(code, character);
        }
        let file = subsetter::subset(face.raw_face().data, 0, &remapper)
            .map_err(|cause| io::Error::other(format!("cannot embed the font: {cause}")))?;

        pdf.type0_font(font_id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs_id)
            .to_unicode(unicode_id);
        pdf.cid_font(glyphs_id)
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor_id)
            .cid_to_gid_map_stream(glyph_map_id)
            .widths()
            .consecutive(1, widths);
        let bounds = face.global_bounding_box();
        let [left, bottom, right, top] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max]
            .map(|side| thousandths(side.into()));
        let ascent = thousandths(face.ascender().into());
        pdf.font_descriptor(descriptor_id)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(0.0)
            .ascent(ascent)
            .descent(thousandths(face.descender().into()))
            .cap_height(ascent)
            .stem_v(90.0)
            .font_file2(file_id);
        pdf.stream(file_id, &compressed(&file)?)
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), file.len() as i32);
        pdf.stream(glyph_map_id, &glyph_map);
        pdf.cmap(unicode_id, &unicode.finish());
        Ok(Some(font_id))
    }

    /// It starts with six capitals that tell this subset from those of other figures in one document.
    fn name(&self) -> String {
        let mut hasher = rustc_hash::FxHasher::default();
        self.characters.hash(&mut hasher);
        let bytes = hasher.finish().to_le_bytes();
        let tag = String::from_iter(bytes[..6].iter().map(|byte| char::from(b'A' + byte % 26)));
        format!("{tag}+DejaVuSans")
    }
}
