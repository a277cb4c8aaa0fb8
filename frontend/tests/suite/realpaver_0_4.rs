//! The language of RealPaver 0.4.

use boxwood_frontend::read;

use crate::support::{constraints, domains, realpaver, warnings};

const MODEL: &str = "% A stack of two springs, which doesn't end here
    Time = 1000;
    BRANCH precision = 1.0e-6, number = +oo;
    Consistency strong = 3B, none;
    constant turn = @2_pi, slack = [1..2];
    Domains int n in [1..4], real k[0..1] in [0.5 .. 2], $load in ]-oo, +oo[, gap in ]0, succ 1[; % newtons
    CONSTRAINT _hooke : load = k[0]*gap**2, $ k[1] + n >= @e, gap/-n*2 = turn*slack;";

#[test]
fn every_construct_is_read_with_or_without_an_extension() {
    for name in ["springs.rp", "springs"] {
        let parsed = read(name, MODEL.as_bytes(), None).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(
            domains(&parsed.model.variables),
            "n [1.0, 4.0]; k[0] [0.5, 2.0]; k[1] [0.5, 2.0]; load [-inf, inf]; gap [0.0, 1.0000000000000002]"
        );
        assert_eq!(
            constraints(&parsed.model),
            "saw(n) = 0; 0 - gap < 0; gap - 4503599627370497/4503599627370496 < 0; load - k[0]*gap^2 = 0; \
             exp(1) - (k[1] + n) <= 0; gap/(-n)*2 - 2*pi*slack = 0"
        );
        assert_eq!(
            warnings(&parsed),
            [
                "`Time` is ignored: Boxwood's own options take its place",
                "`BRANCH` is ignored: Boxwood's own options take its place",
                "`Consistency` is ignored: Boxwood's own options take its place",
                "this sign applies to one factor, but RealPaver 0.4 gives it the whole product after it; add brackets"
            ]
        );
    }
}

#[test]
fn it_is_told_from_minibex_that_lacks_its_end() {
    let read = |text: &str| read("m", text.as_bytes(), None).map(|parsed| parsed.model.constraints.len());
    assert_eq!(read("Variables x in [0, 1]; Constraints x = 1;"), Ok(1));
    assert_eq!(read("variables x in [0..@pi]; constraints x = 1;"), Ok(1));
    assert_eq!(read("variables x in [0, 1]; constraints x = 1, x >= 0;"), Ok(2));
    assert_eq!(read("Variables time; Constraints time = #0; time = 1; end"), Ok(2));
    for cut in ["Variables x; Constraints x = 1; x >= 0;", "variables x; constraints x = min(1, 2);"] {
        assert_eq!(read(cut).unwrap_err().message(), "expected `end`, found the end of the text");
    }
}

#[test]
fn its_words_are_still_names_in_the_later_version() {
    let text = "Constants pred = 2; Variables int in [pred - 1, 2] + 1, real real in [0, 1]; Constraints int == real;";
    assert_eq!(domains(&realpaver(text).unwrap().model.variables), "int [2.0, 3.0]; real [0.0, 1.0]");
}

#[test]
fn its_faults_are_named() {
    let cases = [
        ("Variables m[3..1] in [0, 1];", "an array has from 1 to 1000000 entries"),
        ("Variables m[1..9999999999] in [0, 1];", "an array has from 1 to 1000000 entries"),
        ("Variables m[1..2] in [0, 1]; Constraints m[1.5] = 0;", "expected an index, found `1.5`"),
        ("Variables x in [0, @tau];", "unknown predefined constant `@tau`"),
        ("Variables x; Branch parts = 2\nConstraints x = 1;", "expected `,` or `;`, found `Constraints`"),
    ];
    for (text, message) in cases {
        assert_eq!(realpaver(text).unwrap_err().message(), message);
    }
    let remainder = realpaver("Variables x, y; Constraints y == x % 2\n;").unwrap_err();
    assert!(remainder.message().starts_with("unexpected character `%`"), "{remainder}");
}
