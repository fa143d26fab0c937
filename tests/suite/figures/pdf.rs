//! Figures as PDF.

use miniz_oxide::inflate::decompress_to_vec_zlib;

use crate::command::Shell;

/// The page's operators, which are the first stream.
fn content(pdf: &[u8]) -> String {
    let start = pdf.windows(7).position(|bytes| bytes == b"stream\n").unwrap() + 7;
    String::from_utf8_lossy(&decompress_to_vec_zlib(&pdf[start..]).unwrap()).into_owned()
}

#[test]
fn a_pdf_has_vectors_dashes_transparency_and_text() {
    let shell = Shell::new();
    let plot = "plot x^2+y^2<1 --title )Tj\\é漢 --size 200x100 -o a.pdf";
    shell.json(plot);
    let pdf = shell.read("a.pdf");
    let (whole, content) = (String::from_utf8_lossy(&pdf), content(&pdf));
    for part in ["%PDF-", "/MediaBox [0 0 150 75]", "/ca 0.27", "+DejaVuSans", "<00E9>", "<6F22>"] {
        assert!(whole.contains(part), "{part}");
    }
    assert!(!whole.contains("/Image") && pdf.len() < 20_000);
    assert!(
        content.contains(" gs\n") && content.contains(" l\nS\n") && content.contains("] 0 d\n")
    );
    let count = |operator: &str| content.lines().filter(|line| line.ends_with(operator)).count();
    assert!(count("BT") > 5 && count("BT") == count(" Tj"));
    shell.json(plot);
    assert!(shell.read("a.pdf") == pdf);
}

#[test]
fn every_command_with_a_figure_writes_one() {
    for command in ["trace y=x", "analyze x*y=0", "intersect y=x y=-x"] {
        let shell = Shell::new();
        shell.json(&format!("{command} --size 50 -o a.PDF"));
        assert!(content(&shell.read("a.PDF")).contains(" l\nS\n"), "{command}");
    }
}
