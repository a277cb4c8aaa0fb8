//! Models in, results and exit statuses out.

use std::f64::consts::FRAC_1_SQRT_2;
use std::fs::File;
use std::io::Write;

use boxwood::Status;

use super::*;

#[test]
fn text_names_the_variables_and_ends_with_what_was_proved() {
    let run = Folder::with_model(CIRCLE).run("solve model.bch").exits(0);
    assert!(run.out.starts_with("Solution 1\n  x in [-0.7071067"), "{}", run.out);
    assert!(run.out.ends_with("\nProved: the domain holds exactly 2 solutions.\n"), "{}", run.out);
    assert_eq!(run.err, "");
}

#[test]
fn json_holds_each_root_in_a_narrow_box() {
    let run = Folder::with_model(CIRCLE).run("solve model.bch --format json").exits(0);
    let answer = run.prints("\"model\": \"model.bch\"").prints("\"backend\"").answer();
    assert_eq!(answer.variables, ["x", "y"]);
    assert_eq!((answer.status, answer.boxes.len()), (Status::Complete, 2));
    for (region, root) in answer.boxes.iter().zip([-FRAC_1_SQRT_2, FRAC_1_SQRT_2]) {
        assert!(region.kind == Kind::Unique && region.proof.is_some());
        assert!(region.bounds.iter().all(|interval| interval.contains(root) && interval.width() < 1e-8));
    }
}

#[test]
fn no_solution_is_a_success() {
    let run = Folder::with_model(CIRCLE).run("solve model.bch --var x=0.9:2");
    run.exits(0).prints("Proved: the domain holds no solution.");
}

#[test]
fn a_model_comes_inline_or_from_standard_input() {
    let folder = Folder::with_model(CIRCLE);
    folder.run("solve x^2=2 --var x=0:pi").exits(0).prints("x in [1.4142135").prints("exactly 1 solution.");
    folder.write("bare", "x^2 = 4; y = x");
    folder.write("other", "Variables x in [-3, 3]; Constraints x^2 == 4;");
    for name in ["model.bch", "bare", "other"] {
        let input = File::open(folder.path(name)).unwrap();
        Run::of(folder.command("solve -").stdin(input)).exits(0).prints("exactly 2 solutions");
    }
}

#[test]
fn bad_input_is_named_and_exits_with_2() {
    let folder = Folder::with_model("variables x in [0, 1];\nconstraints\n  x + z = 1;\nend");
    assert_eq!(folder.run("solve model.bch").exits(2).says("model.bch:3:7: error").out, "");
    folder.run("dump a=1.bch").exits(2).says("a=1.bch: error: cannot read");
    folder.write("model.bch", CIRCLE);
    folder.run("solve model.bch --var z=0:1").exits(2).says("no variable or parameter \"z\"");
    for flag in ["--eps -1", "--eps nan", "--timeout inf", "--threads 0", "--max-boxes 1.5", "--var x=2:1"] {
        folder.run(&format!("solve model.bch {flag}")).exits(2).says(flag.split(' ').next().unwrap());
    }
}

#[test]
fn warnings_and_an_ignored_objective_go_to_standard_error() {
    let folder = Folder::with_model("variables x in [0, 2]; minimize x; constraints X = 2*x; x = 1; end");
    let run = folder.run("solve model.bch --format json").exits(0).says("warning").says("objective is ignored");
    assert_eq!(count(&run.answer(), Kind::Unique), 1);
}

#[test]
fn an_early_stop_exits_with_3_and_loses_nothing() {
    let folder = Folder::with_model(ENDLESS);
    let limited = folder.run("solve model.bch --format json --max-boxes 50").says("--max-boxes");
    let late = folder.run("solve model.bch --format json --timeout 0.01 --max-boxes 1e9");
    for (run, status) in [(limited, Status::Limit), (late, Status::Timeout)] {
        let answer = run.exits(3).answer();
        assert_eq!(answer.status, status);
        assert!(count(&answer, Kind::Pending) > 0);
        assert!([[0.0, 0.0], [0.3, 0.9], [1.0, 1.0]].iter().all(|point| covers(&answer, point)));
    }
}

#[cfg(unix)]
#[test]
fn a_signal_stops_the_search_and_keeps_the_result() {
    for signal in ["INT", "TERM", "HUP"] {
        let folder = Folder::with_model(ENDLESS);
        let child = folder.command("solve model.bch --max-boxes 1e9 --threads 1 -o out.json").spawn().unwrap();
        wait_until(|| folder.files().len() > 1);
        send_signal(&child, signal);
        Run::wait(child).exits(3).prints("pending box").prints("Interrupted");
        let answer = read(folder.read("out.json").as_bytes()).unwrap();
        assert!(answer.status == Status::Interrupted && covers(&answer, &[0.5, 0.25]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_under_nohup_outlives_its_terminal() {
    let folder = Folder::with_model(ENDLESS);
    let mut nohup = Command::new("nohup");
    nohup.arg(env!("CARGO_BIN_EXE_boxwood")).args("solve model.bch -q -t 0.5 --max-boxes 1e9 -o out.json".split(' '));
    let child = nohup.current_dir(folder.path(".")).stdin(Stdio::null()).stdout(Stdio::null()).spawn().unwrap();
    wait_until(|| folder.files().len() > 1);
    send_signal(&child, "HUP");
    Run::wait(child).exits(3);
    assert_eq!(read(folder.read("out.json").as_bytes()).unwrap().status, Status::Timeout);
}

#[test]
fn the_timeout_covers_a_model_that_never_arrives() {
    let folder = Folder::with_model("");
    let mut child = folder.command("solve - --timeout 0.01").stdin(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    Run::wait(child).exits(3).says("the time ran out before the input was read");
}

#[test]
fn the_time_shown_is_that_of_the_whole_run() {
    let folder = Folder::with_model("");
    let mut child = folder.command("solve - --format json").stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so the run has begun when the write returns.
    input.write_all(&vec![b' '; 2 << 20]).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(100));
    input.write_all(CIRCLE.as_bytes()).unwrap();
    drop(input);
    assert!(Run::wait(child).exits(0).answer().stats.seconds >= 0.1);
}

#[test]
fn text_sums_up_a_set_unless_every_box_is_asked_for() {
    let folder = Folder::with_model(DISC);
    let summary = folder.run("solve model.bch --eps 0.01").exits(0).prints("inner boxes lie within");
    assert!(summary.out.lines().count() < 20, "{}", summary.out);
    folder.run("solve model.bch --eps 0.01 --all").exits(0).prints("Inner box 50\n");
}

#[test]
fn each_shell_gets_its_completions() {
    for shell in ["bash", "zsh", "fish"] {
        Folder::with_model("").run(&format!("completions {shell}")).exits(0).prints("checkpoint-every");
    }
}

#[test]
fn dump_checks_a_file_of_bytecode() {
    let folder = Folder::with_model(CIRCLE);
    let code = folder.run("dump model.bch").out;
    folder.write("code.txt", format!("; a comment\n{code}"));
    assert_eq!(folder.run("dump code.txt").exits(0).out, code);
    folder.write("code.txt", code.replace("require r", "require r9"));
    folder.run("dump code.txt").exits(2).says("code.txt: error: line ");
}

#[test]
fn dump_prints_bytecode_that_reads_back() {
    let run = Folder::with_model(CIRCLE).run("dump model.bch").exits(0).prints("line 1: x^2 + y^2 = 1");
    assert_eq!(run.out.parse::<boxwood::isa::Program>().unwrap().constraints().len(), 2);
}

#[test]
fn tiny_roots_are_sorted_and_printed_with_their_digits() {
    let problem = "solve sin(1e20*x)=0 --var x=1e-20:3e-19 --eps 1e-30";
    let folder = Folder::with_model("");
    folder
        .run(problem)
        .exits(0)
        .prints("Solution 1\n  x in [3.14159265")
        .prints("e-20]\n\nSolution 2\n  x in [6.28318530");
    let answer = folder.run(&format!("{problem} --format json")).exits(0).answer();
    assert!(answer.boxes.len() == 9 && answer.boxes.is_sorted_by_key(|region| region.bounds[0].lo()));
}

#[test]
fn the_ends_of_a_period_are_one_point() {
    let folder =
        Folder::with_model("variables a in [-pi, pi]; b in [0, 2*pi]; constraints sin(a) = 0; sin(b) = 0; end");
    for (flags, boxes) in [("", 9), ("--periodic a", 6), ("--periodic a,b", 4), ("--periodic b --periodic a", 4)] {
        assert_eq!(folder.run(&format!("solve model.bch --format json {flags}")).exits(0).answer().boxes.len(), boxes);
    }
    for flags in ["--periodic c", "--periodic a --var a=0:5"] {
        assert_eq!(
            folder.run(&format!("solve model.bch --format json --checkpoint ck {flags}")).exits(2).says("period").out,
            ""
        );
    }
    assert_eq!(folder.files(), ["model.bch"]);
    folder.run("solve model.bch --checkpoint ck --periodic a,b --first").exits(3);
    folder.run("solve model.bch --checkpoint ck --resume --periodic a").exits(2).says("other periodic variables");
    let resumed = folder.run("solve model.bch --checkpoint ck --resume --periodic b,a --format json");
    assert_eq!(resumed.exits(0).answer().boxes.len(), 4);
}

#[test]
fn a_pole_is_named_with_its_line_also_from_a_checkpoint() {
    let folder = Folder::with_model("variables x in [1, 2];\nconstraints\n  1/cos(x) - tan(x) = 7;\nend");
    for flags in ["", "--checkpoint ck", "--checkpoint ck --resume"] {
        folder
            .run(&format!("solve model.bch {flags}"))
            .exits(0)
            .prints("undefined here, line 3: 1/cos(x) - tan(x) = 7; ");
    }
}
