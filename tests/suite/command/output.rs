//! Files, devices and pipes as destinations.

use boxwood::Status;

use super::*;

#[test]
fn the_extension_picks_the_format_and_the_text_goes_to_standard_output() {
    let folder = Folder::with_model(CIRCLE);
    folder.run("solve model.bch -o roots.CSV").exits(0).prints("exactly 2 solutions");
    assert!(folder.read("roots.CSV").starts_with("kind,x_lo,x_hi,y_lo,y_hi,free\nunique,-0.7071"));
    assert_eq!(folder.run("solve model.bch -q -o roots.CSV --format json").exits(0).out, "");
    assert!(folder.read("roots.CSV").starts_with('{'));
    assert_eq!(folder.files(), ["model.bch", "roots.CSV"]);
}

#[test]
fn a_path_that_cannot_take_the_output_is_refused() {
    let folder = Folder::with_model(CIRCLE);
    folder.run("solve model.bch -o missing/out.json").exits(2).says("cannot write missing/out.json");
    folder.run("solve model.bch -o .").exits(2).says("cannot write .");
    folder.run("solve model.bch -o ./model.bch").exits(2).says("both the model and the output");
    assert_eq!(folder.read("model.bch"), CIRCLE);
}

#[test]
fn a_closed_pipe_ends_the_search_quietly() {
    let folder = Folder::with_model(DISC);
    let mut child = folder.command("solve model.bch --format csv --eps 1e-12").spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Run::wait(child).exits(141).err, "");
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_of_its_target_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with_model(CIRCLE);
    symlink("target", folder.path("link.json")).unwrap();
    folder.run("solve model.bch -o link.json").exits(0);
    std::fs::set_permissions(folder.path("target"), PermissionsExt::from_mode(0o640)).unwrap();
    folder.run("solve model.bch -o link.json --format csv").exits(0);
    assert!(folder.path("link.json").is_symlink() && folder.read("target").starts_with("kind,"));
    assert_eq!(folder.path("target").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn an_open_descriptor_is_written_and_not_replaced() {
    let folder = Folder::with_model(CIRCLE);
    for name in ["/dev/stdout", "/dev/fd/1"] {
        folder.write("log", "earlier\n");
        let log = std::fs::File::options().append(true).open(folder.path("log")).unwrap();
        Run::of(folder.command(&format!("solve model.bch --format csv -o {name}")).stdout(log)).exits(0);
        assert!(folder.read("log").starts_with("earlier\nkind,") && folder.read("log").lines().count() == 4);
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let folder = Folder::with_model(DISC);
    folder.write("out.csv", "good");
    let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" solve model.bch --eps 0.001 -o out.csv";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_boxwood")]).current_dir(folder.path("."));
    Run::of(shell.stdout(Stdio::piped()).stderr(Stdio::piped())).exits(1).says("cannot write out.csv");
    assert_eq!(folder.read("out.csv"), "good");
    assert_eq!(folder.files(), ["model.bch", "out.csv"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    for arguments in ["solve model.bch", "dump model.bch", "--help"] {
        let (folder, full) = (Folder::with_model(CIRCLE), std::fs::File::options().write(true).open("/dev/full"));
        Run::of(folder.command(arguments).stdout(full.unwrap())).exits(1).says("No space left");
    }
}

#[test]
fn no_file_serves_two_purposes() {
    let folder = Folder::with_model(DISC);
    folder.write("saved.boxes", DISC);
    for arguments in [
        "solve model.bch -o ck.boxes --checkpoint ck",
        "solve model.bch -o ck --checkpoint ck",
        "solve saved.boxes --checkpoint saved",
        "solve model.bch -o a.svg --plot a.svg",
        "solve model.bch -i a.svg --plot a.svg",
        "inner model.bch -o a.svg --plot a.svg",
    ] {
        folder.run(arguments).exits(2).says("is both");
    }
    assert_eq!(folder.files(), ["model.bch", "saved.boxes"]);
}

#[test]
fn a_closed_pipe_costs_the_files_nothing() {
    let folder = Folder::with_model(DISC);
    for (problem, kind) in [("sin(x)=0 --var x=1:5000*pi+1", "unique"), ("model.bch --eps 0.002 --all", "inner")] {
        let mut child = folder.command(&format!("solve {problem} -o r.json --plot r.svg")).spawn().unwrap();
        drop(child.stdout.take());
        assert_eq!(Run::wait(child).exits(141).err, "");
        let answer = read(folder.read("r.json").as_bytes()).unwrap();
        let drawn = answer.boxes.iter().filter(|region| region.kind.name() == kind).count();
        assert_eq!(answer.status, Status::Complete);
        assert!(drawn > 1000 && folder.read("r.svg").contains(&format!("{kind} ({drawn})")));
    }
}

#[cfg(unix)]
#[test]
fn a_reader_that_never_reads_does_not_outlast_a_timeout_or_a_signal() {
    let folder = Folder::with_model(DISC);
    for (limit, status) in [("--timeout 0.5", Status::Timeout), ("", Status::Interrupted)] {
        let (_unread, mut pipe) = std::io::pipe().unwrap();
        let mut command = folder.command(&format!("solve model.bch --eps 1e-12 --all -o r.json {limit}"));
        // Standard error shares the pipe, and must not hold the run up either.
        let mut child = command.stdout(pipe.try_clone().unwrap()).stderr(pipe.try_clone().unwrap()).spawn().unwrap();
        std::thread::spawn(move || std::io::copy(&mut std::io::repeat(0), &mut pipe));
        if limit.is_empty() {
            wait_until(|| folder.files().iter().any(|name| name.starts_with(".boxwood-")));
            send_signal(&child, "TERM");
        }
        assert_eq!(child.wait().unwrap().code(), Some(1));
        let answer = read(folder.read("r.json").as_bytes()).unwrap();
        assert!(answer.status == status && covers(&answer, &[0.6, -0.7]));
    }
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_written_or_given_up() {
    let folder = Folder::with_model(CIRCLE);
    assert!(Command::new("mkfifo").arg(folder.path("fifo")).status().unwrap().success());
    folder.run("solve model.bch -o fifo --timeout 0.5").exits(2).says("nothing is reading");
    let child = folder.command("solve model.bch -o fifo").spawn().unwrap();
    assert!(folder.read("fifo").ends_with("exactly 2 solutions.\n"));
    Run::wait(child).exits(0);
}

#[cfg(unix)]
#[test]
fn the_draft_of_a_killed_run_is_removed_and_that_of_a_live_one_is_not() {
    let folder = Folder::with_model(ENDLESS);
    let mut child = folder.command("solve model.bch --max-boxes 1e9 --threads 1 -o long.json").spawn().unwrap();
    let has_draft = || folder.files().iter().any(|name| name.starts_with(".boxwood-"));
    wait_until(has_draft);
    folder.run("solve x=1 -o short.json").exits(0);
    wait_until(has_draft);
    child.kill().unwrap();
    child.wait().unwrap();
    folder.run("solve x=1 -o short.json").exits(0);
    assert_eq!(folder.files(), ["model.bch", "short.json"]);
}
