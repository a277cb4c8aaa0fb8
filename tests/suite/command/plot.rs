//! Pictures. `tests/page/test_page.py` tries the page in a browser.

use super::*;

/// The share of a PNG file's pixels that have a colour.
fn share(folder: &Folder, name: &str, colour: [u8; 3]) -> f64 {
    let file = std::io::Cursor::new(std::fs::read(folder.path(name)).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    3.0 * pixels.chunks(3).filter(|pixel| *pixel == colour).count() as f64 / pixels.len() as f64
}

#[test]
fn a_disc_fills_its_share_of_the_picture() {
    let folder = Folder::with_model(DISC);
    for eps in [0.01, 0.00002] {
        folder.run(&format!("solve model.bch --eps {eps} --plot disc.png")).exits(0);
        let inner = share(&folder, "disc.png", [0x56, 0xb4, 0xe9]);
        assert!((0.3..0.4).contains(&inner), "{inner}");
        assert!((0.001..0.01).contains(&share(&folder, "disc.png", [0xe6, 0x9f, 0x00])));
    }
}

#[test]
fn axes_are_chosen_by_name() {
    let folder = Folder::with_model("variables A[2][2] in [0, 9]; constraints A = ((1, 2); (3, 4)); end");
    folder.run("solve model.bch -o roots.json --plot roots.svg --axes A(2,1),A(1,2)").exits(0);
    let svg = folder.read("roots.svg");
    assert!(svg.contains("middle'>A(2,1)<") && svg.contains("start'>A(1,2)<") && svg.contains(" (1)<"), "{svg}");
    assert!(!folder.run("plot roots.json --axes A(2,2) -o -").exits(0).prints(">A(2,2)<").out.contains("A(1"));
    folder.run("plot roots.json").exits(0).prints("Wrote roots.html");
    folder.run("plot roots.json --axes z").exits(2).says("no variable \"z\"");
    folder.run("solve model.bch --plot roots.gif").exits(2).says(".svg, .png or .html");
}

#[test]
fn names_stay_text() {
    let folder = Folder::with_model("");
    let result = String::from_utf8(fixture("result-1.json")).unwrap();
    folder.write("a&b.json", result.replace("\"x\"", "\"</script><b>\\u0000\""));
    for picture in ["out.svg", "out.html"] {
        folder.run(&format!("plot a&b.json -o {picture}")).exits(0);
        let text = folder.read(picture);
        assert!(!text.contains("<b>") && !text.contains('\0') && text.contains("<title>a&#38;b.json</title>"));
    }
}

#[test]
fn any_bounds_can_be_drawn() {
    let folder = Folder::with_model("");
    let extremes =
        ["\"-inf\", \"inf\"", "0, 0", "5e-324, 1e-323", "-1.7e308, 1.7e308", "9e299, \"inf\"", "-9e299, 9e299"];
    let boxes = extremes.map(|ends| format!("{{\"kind\": \"unknown\", \"bounds\": [[{ends}], [{ends}]]}}"));
    for boxes in boxes.iter().cloned().chain([boxes.join(","), String::new()]) {
        let rest = r#""format": 1, "status": "complete", "variables": ["x", "y"], "stats": {"nodes": 1, "seconds": 0}"#;
        folder.write("result.json", format!("{{{rest}, \"boxes\": [{boxes}]}}"));
        folder.run("plot result.json -o out.png").exits(0);
        let svg = folder.run("plot result.json -o -").exits(0).out;
        assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.matches("<text").count() > 8, "{svg}");
    }
}
