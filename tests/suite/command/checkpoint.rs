//! Runs that are stopped, killed and resumed.

use super::*;

/// It has 41² roots, which the search finds one by one.
const GRID: &str = "variables x in [-64, 64]; y in [-64, 64]; constraints sin(x) = 0; sin(y) = sin(x)/2; end";
const RESUME: &str = "solve model.bch --checkpoint saved --resume";

/// Starts the command again and again, and kills it at varied moments after its first save.
fn kill_repeatedly(folder: &Folder, arguments: &str) {
    let saved = || std::fs::read(folder.path("saved")).ok();
    let mut unfinished = 0;
    for round in 0..12 {
        let before = saved();
        let arguments = format!("{RESUME} --checkpoint-every 0.001 {arguments}");
        let mut child = folder.command(&arguments).stdout(Stdio::null()).spawn().unwrap();
        while saved() == before && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_micros(200));
        }
        std::thread::sleep(std::time::Duration::from_micros(300 * round));
        child.kill().unwrap();
        unfinished += usize::from(!child.wait().unwrap().success());
    }
    assert!(unfinished > 0, "every run ended before it was killed");
}

#[test]
fn a_killed_search_resumes_to_the_roots_of_an_unbroken_one() {
    let folder = Folder::with_model(&GRID.replace("64", "200"));
    let unbroken = folder.run("solve model.bch --format json").exits(0).answer();
    kill_repeatedly(&folder, "");
    let resumed = folder.run(&format!("{RESUME} --format json")).exits(0).answer();
    assert_eq!((count(&resumed, Kind::Unique), resumed.boxes.len()), (127 * 127, unbroken.boxes.len()));
    for (ours, theirs) in resumed.boxes.iter().zip(&unbroken.boxes) {
        assert!(ours.bounds.iter().zip(&theirs.bounds).all(|(a, &b)| !a.intersection(b).is_empty()));
    }
}

#[test]
fn a_killed_paving_loses_no_box_and_repeats_none() {
    let folder = Folder::with_model(DISC);
    kill_repeatedly(&folder, "--eps 0.0001");
    let answer = folder.run(&format!("{RESUME} --eps 0.0001 --format json")).exits(0).answer();
    let area = |kind| -> f64 {
        let boxes = answer.boxes.iter().filter(|region| region.kind == kind);
        boxes.map(|region| region.bounds[0].width() * region.bounds[1].width()).sum()
    };
    let (inner, border) = (area(Kind::Inner), area(Kind::Unknown));
    assert!((inner..inner + border).contains(&std::f64::consts::PI) && border < 0.002, "{inner} {border}");
    // Each half of the circle is covered with no gap.
    let mut border: Vec<_> = answer.boxes.iter().filter(|region| region.kind == Kind::Unknown).collect();
    border.sort_by(|a, b| a.bounds[0].lo().total_cmp(&b.bounds[0].lo()));
    for is_upper in [false, true] {
        let half = border.iter().filter(|region| (region.bounds[1].mid() > 0.0) == is_upper);
        let extend = |reach: f64, x: boxwood::Interval| if x.lo() <= reach { reach.max(x.hi()) } else { reach };
        assert!(half.map(|region| region.bounds[0]).fold(-0.999, extend) > 0.999);
    }
    let distinct: std::collections::HashSet<_> = answer.boxes.iter().map(|r| format!("{:?}", r.bounds)).collect();
    assert_eq!(distinct.len(), answer.boxes.len());
}

#[cfg(unix)]
#[test]
fn sigterm_saves_the_search() {
    let folder = Folder::with_model(ENDLESS);
    let child = folder.command(&format!("{RESUME} --max-boxes 1e9 --threads 1 --format json")).spawn().unwrap();
    wait_until(|| folder.path("saved").exists());
    std::thread::sleep(std::time::Duration::from_millis(20));
    send_signal(&child, "TERM");
    let stopped = Run::wait(child).exits(3).says("--resume").answer();
    let resumed = folder.run(&format!("{RESUME} --timeout 0 --format json")).exits(3).answer();
    assert_eq!((resumed.stats.nodes, resumed.boxes), (stopped.stats.nodes, stopped.boxes));
}

#[test]
fn the_limit_on_boxes_holds_across_saves() {
    let folder = Folder::with_model(ENDLESS);
    folder.run(&format!("{RESUME} --checkpoint-every 0 --max-boxes 5000")).exits(3).says("limit on boxes");
}

#[test]
fn a_checkpoint_is_tied_to_its_problem_but_not_to_the_layout() {
    let folder = Folder::with_model(GRID);
    folder.run(&format!("{RESUME} --max-boxes 10")).exits(3).says("starts from the beginning");
    folder.run("solve model.bch --checkpoint saved").exits(2).says("add --resume");
    folder.run(&format!("{RESUME} --eps 1e-6")).exits(2).says("made with eps 1e-8, and this run has eps 1e-6");
    folder.run(&format!("{RESUME} --var x=0:1")).exits(2).says("other domains");
    folder.write("model.bch", GRID.replace("/2", "/3"));
    folder.run(RESUME).exits(2).says("another model");
    folder.write("model.bch", format!("// a comment\n{}", GRID.replace("; ", ";\n")));
    folder.run(&format!("{RESUME} --eps 1e-8")).exits(0).prints("exactly 1681 solutions");
}

#[test]
fn the_stored_checkpoint_resumes_and_damage_to_it_is_refused() {
    let (folder, resume) = (Folder::with_model(DISC), format!("{RESUME} --eps 0.1 --format json"));
    let (state, journal) = (fixture("disc-1.checkpoint"), fixture("disc-1.checkpoint.boxes"));
    let flipped = |bytes: &[u8], at: usize| [&bytes[..at], &[!bytes[at]], &bytes[at + 1..]].concat();
    let damages = [
        (flipped(&state, 0), journal.clone(), "does not begin as a checkpoint"),
        (flipped(&state, 19), journal.clone(), "has version 254"),
        (flipped(&state, state.len() / 2), journal.clone(), "it is damaged"),
        (state[..25].to_vec(), journal.clone(), "it is damaged"),
        (state.clone(), flipped(&journal, 9), "saved.boxes is damaged"),
        (state.clone(), journal[1..].to_vec(), "saved.boxes is damaged"),
    ];
    for (state, journal, cause) in damages {
        folder.write("saved", state);
        folder.write("saved.boxes", journal);
        folder.run(&resume).exits(2).says(cause);
    }
    folder.write("saved", state);
    folder.write("saved.boxes", [journal, b"a torn write".to_vec()].concat());
    let answer = folder.run(&resume).exits(0).answer();
    assert!((0..100).map(f64::from).all(|turn| covers(&answer, &[0.01 * turn * turn.cos(), 0.01 * turn * turn.sin()])));
    assert!(!covers(&answer, &[0.9, 0.9]));
}

#[cfg(unix)]
#[test]
fn a_second_run_on_a_checkpoint_is_refused() {
    let folder = Folder::with_model(ENDLESS);
    let mut command = folder.command(&format!("{RESUME} --checkpoint-every 0 --max-boxes 1e9 --threads 1 -q"));
    let child = command.spawn().unwrap();
    wait_until(|| folder.path("saved").exists());
    let others: Vec<_> = (0..5).map(|_| folder.run(&format!("{RESUME} --max-boxes 1"))).collect();
    send_signal(&child, "HUP");
    Run::wait(child).exits(3).says("the search is saved");
    for other in others {
        other.exits(2).says("another run is using it");
    }
    folder.run(&format!("{RESUME} --max-boxes 1")).exits(3);
}

#[cfg(unix)]
#[test]
fn a_save_that_fails_costs_neither_the_search_nor_its_result() {
    for (model, flags) in [(GRID, ""), (DISC, "--eps 0.001")] {
        let folder = Folder::with_model(model);
        let unbroken = folder.run(&format!("solve model.bch {flags} --format json")).exits(0).answer();
        // The first save fits in the limit on a file's size, and the boxes do not.
        let script =
            format!("trap '' XFSZ; ulimit -f 4; exec \"$0\" {RESUME} {flags} --checkpoint-every 0 --format json");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_boxwood")]).current_dir(folder.path("."));
        let run = Run::of(shell.stdout(Stdio::piped()).stderr(Stdio::piped()));
        let answer = run.exits(1).says("warning: cannot save").says("error: cannot save").answer();
        assert_eq!(answer.status, boxwood::Status::Complete);
        let volume = |answer: &Answer| answer.boxes.iter().collect::<boxwood::Extent>().volume();
        assert!((volume(&answer).lo() - volume(&unbroken).lo()).abs() < 1e-3);
        assert_eq!(count(&answer, Kind::Unique), count(&unbroken, Kind::Unique));
        folder.run(&format!("{RESUME} {flags} -q")).exits(0);
    }
}
