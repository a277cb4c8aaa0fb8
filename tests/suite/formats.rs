//! Results written and read by the library.

use boxwood::format::{self, Format, Header};
use boxwood::{Answer, Interval, Kind, Reason, Region, Stats, Status};
use proptest::prelude::*;

const JSON: &str = include_str!("../fixtures/result-1.json");

fn written(format: Format, variables: &[&str], equations: usize, boxes: &[Region]) -> Vec<u8> {
    let mut header = Header::default();
    (header.variables, header.equations) = (variables.iter().map(|&name| name.into()).collect(), equations);
    let mut writer = format::Writer::new(Vec::new(), format, header).unwrap();
    boxes.iter().for_each(|region| writer.add(region).unwrap());
    writer.finish(Status::Timeout, &Stats::default()).unwrap()
}

fn square(kind: Kind) -> Region {
    let mut region = Region::new(kind, vec![Interval::new(0.1, 0.2), Interval::new(f64::NEG_INFINITY, 3.0)]);
    region.proof = (kind == Kind::Unique).then(|| vec![Interval::ENTIRE; 2]);
    region.free.extend((kind == Kind::Manifold).then_some(1));
    region
}

fn kinds(answer: &Answer) -> Vec<&'static str> {
    answer.boxes.iter().map(|region| region.kind.name()).collect()
}

proptest! {
    #[test]
    fn every_double_reads_back(bits: u64) {
        let boxes = [Region::new(Kind::Unknown, vec![Interval::point(f64::from_bits(bits))])];
        prop_assume!(!boxes[0].bounds[0].is_empty());
        for format in [Format::Json, Format::Cov] {
            prop_assert_eq!(&format::read(&written(format, &["x"], 1, &boxes)).unwrap().boxes, &boxes);
        }
    }
}

#[test]
fn json_keeps_every_kind_and_any_name() {
    let (names, boxes) = (["a\"\\\n", "</b>π"], Kind::ALL.iter().copied().map(square).collect::<Vec<_>>());
    let answer = format::read(&written(Format::Json, &names, 2, &boxes)).unwrap();
    assert_eq!((answer.variables, answer.boxes), (names.map(String::from).to_vec(), boxes));
}

#[test]
fn csv_keeps_names_as_text() {
    let csv = written(Format::Csv, &["=a\"b", "A(1,2)"], 1, &[square(Kind::Manifold)]);
    let expected = "kind,\"'=a\"\"b_lo\",\"'=a\"\"b_hi\",\"A(1,2)_lo\",\"A(1,2)_hi\",free\n\
                    manifold,0.1,0.2,-inf,3.0,\"A(1,2)\"\n";
    assert_eq!(String::from_utf8(csv).unwrap(), expected);
}

#[test]
fn cov_claims_only_what_it_can_say_truly() {
    let boxes: Vec<_> = Kind::ALL.iter().copied().map(square).collect();
    let through_cov = |equations| format::read(&written(Format::Cov, &["x", "y"], equations, &boxes)).unwrap();
    assert_eq!(kinds(&through_cov(0)), ["unknown", "unknown", "inner", "unknown", "unknown", "pending"]);
    assert_eq!(kinds(&through_cov(1)), ["unknown", "unknown", "unknown", "manifold", "unknown", "pending"]);
    assert_eq!(kinds(&through_cov(2)), ["unique", "boundary", "unknown", "unknown", "unknown", "pending"]);
    assert_eq!(kinds(&through_cov(3)), ["unknown", "unknown", "unknown", "unknown", "unknown", "pending"]);
    assert_eq!((&through_cov(1).boxes[3], &through_cov(2).boxes[0]), (&boxes[3], &boxes[0]));
}

#[test]
fn a_short_big_endian_cov_file_is_read() {
    let mut file = b"IBEX COVERING FILE \0".to_vec();
    file.extend([1u32, 0, 0, 1, 1, 1, 1].into_iter().flat_map(u32::to_be_bytes));
    file.extend([1.5f64, 2.5].into_iter().flat_map(f64::to_be_bytes));
    let answer = format::read(&file).unwrap();
    assert_eq!(answer.variables, ["#1"]);
    assert_eq!(answer.boxes, [Region::new(Kind::Unknown, vec![Interval::new(1.5, 2.5)])]);
}

#[test]
fn a_cut_cov_file_is_refused_and_no_damage_causes_a_panic() {
    let file = written(Format::Cov, &["x", "y"], 1, &Kind::ALL.iter().copied().map(square).collect::<Vec<_>>());
    for at in 0..file.len() {
        assert!(format::read(&file[..at]).is_err());
        let mut damaged = file.clone();
        damaged[at] ^= 0xff;
        let whole = |answer: Answer| answer.boxes.len() == Kind::ALL.len();
        assert!(format::read(&damaged).ok().is_none_or(whole));
    }
}

#[test]
fn the_stored_results_are_read() {
    for file in [JSON.as_bytes(), include_bytes!("../fixtures/result-1.cov")] {
        let answer = format::read(file).unwrap();
        assert_eq!((answer.status, kinds(&answer)), (Status::Complete, vec!["unique"; 2]));
        let root = answer.boxes[1].bounds[0];
        assert!(root.contains(std::f64::consts::FRAC_1_SQRT_2) && root.width() < 1e-8);
    }
}

#[test]
fn a_result_that_another_tool_saved_again_is_the_same() {
    let resaved = JSON.replace("\"format\": 1", "\"note\": [], \"format\": 1.0").replace('\n', "\r\n");
    let utf16: Vec<_> = format!("\u{feff}{resaved}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(format::read(&utf16).unwrap(), format::read(JSON.as_bytes()).unwrap());
}

#[test]
fn a_wrong_json_result_is_refused_with_the_cause() {
    let faults = [
        ("\"format\": 1", "\"format\": 2", "has format 2"),
        ("\"format\": 1,", "", "missing field `format`"),
        ("\"unique\"", "\"certain\"", "box 1 has the unknown kind \"certain\""),
        ("\"unique\"", "\"pending\"", "box 1 is pending, but"),
        ("\"complete\"", "\"done\"", "status \"done\" is unknown"),
        ("\"y\"", "\"x\"", "\"x\" is listed twice"),
        ("\"bounds\": [", "\"bounds\": [[0, 1], ", "box 1 has 3 intervals for 2 variables"),
        ("\"bounds\": [[-", "\"bounds\": [[", "box 1 has an interval that holds no number"),
        ("\"bounds\": [", "\"bounds\": [[\"nan\", 1], ", "at line 7"),
        ("\"bounds\"", "\"free\": [\"z\"], \"bounds\"", "lists \"z\" as free"),
    ];
    for (good, bad, cause) in faults {
        let error = format::read(JSON.replacen(good, bad, 1).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn text_claims_nothing_of_points_outside_the_box() {
    let mut piece = Region::new(Kind::Manifold, vec![Interval::new(0.1, 0.3); 2]);
    piece.free = vec![0];
    let point = Region::new(Kind::Inner, vec![Interval::point(0.1), Interval::point(2.0)]);
    let text = String::from_utf8(written(Format::Text, &["x", "y"], 1, &[piece, point])).unwrap();
    assert!(text.contains("for each x\n  x in [0.10001, 0.29999]\n  y in [0.1, 0.3]\n"), "{text}");
    assert!(text.contains("x =  0.1000000000000000055511151231257827021181583404541015625\n  y =  2\n"), "{text}");
}

#[test]
fn brief_text_is_bounded_and_keeps_the_verdict() {
    let roots = vec![Region::new(Kind::Unique, vec![Interval::new(1.0, 2.0); 100]); 1000];
    let text = String::from_utf8(written(Format::Brief, &["x"; 100], 100, &roots)).unwrap();
    assert!(text.lines().count() < 300 && text.contains("and 80 more variables"), "{text}");
    assert!(text.ends_with("exactly 1000 solutions.\n"), "{text}");
}

#[test]
fn a_cov_file_that_outgrows_memory_keeps_its_order() {
    let names = ["x"; 1000];
    let boxes: Vec<_> = (0..2500).map(|k| Region::new(Kind::Inner, vec![Interval::point(k.into()); 1000])).collect();
    assert!(format::read(&written(Format::Cov, &names, 0, &boxes)).unwrap().boxes == boxes);
}

fn undecided(lo: f64, hi: f64, reason: Reason, exists: bool) -> Region {
    let mut region = Region::new(Kind::Unknown, vec![Interval::new(lo, hi)]);
    (region.reason, region.constraint, region.exists) = (Some(reason), Some("line 5: 1/x = \"y\"".into()), exists);
    region
}

fn text_of(boxes: &[Region]) -> String {
    String::from_utf8(written(Format::Text, &["x"], 1, boxes)).unwrap()
}

#[test]
fn json_keeps_each_reason_and_skips_one_from_a_later_release() {
    let boxes: Vec<_> = Reason::ALL.iter().map(|&why| undecided(0.0, 1.0, why, why == Reason::Singular)).collect();
    let json = String::from_utf8(written(Format::Json, &["x"], 1, &boxes)).unwrap();
    assert_eq!(format::read(json.as_bytes()).unwrap().boxes, boxes);
    assert_eq!(format::read(json.replace(Reason::ALL[0].name(), "new").as_bytes()).unwrap().boxes[0].reason, None);
}

#[test]
fn text_gives_the_cause_the_constraint_and_the_remedy_in_one_line() {
    let pole = undecided(0.0, 1.0, Reason::Undefined, false);
    let text = text_of(std::slice::from_ref(&pole));
    assert!(
        text.starts_with("Undecided box 1: possibly undefined here, line 5: 1/x = \"y\"; keep the domain"),
        "{text}"
    );
    let many = [vec![undecided(2.0, 3.0, Reason::Overflow, false)], vec![pole; 20]].concat();
    assert!(text_of(&many).contains("\n\n20 of them: possibly undefined here, line 5: "), "{}", text_of(&many));
}

#[test]
fn a_box_that_holds_a_solution_counts_unless_it_may_share_it() {
    let root = Region::new(Kind::Unique, vec![Interval::new(0.0, 1.0)]);
    let holds = |lo, hi| undecided(lo, hi, Reason::Singular, true);
    let cases = [
        (vec![holds(2.0, 3.0)], "at least 1 solution,"),
        (vec![root.clone(), holds(2.0, 3.0), holds(4.0, 5.0)], "at least 3 solutions"),
        (vec![root.clone(), holds(2.0, 3.0), holds(3.0, 5.0)], "at least 2 solutions"),
        (vec![root.clone(), holds(1.0, 3.0)], "at least 1 solution,"),
        (vec![root, undecided(2.0, 3.0, Reason::Singular, false)], "at least 1 solution,"),
    ];
    for (boxes, verdict) in cases {
        assert!(text_of(&boxes).contains(verdict), "{}", text_of(&boxes));
    }
}
