//! `--checkpoint` under SIGKILL and on a full disk, and binary files.

use std::time::{Duration, Instant};

use super::Shell;

const BINARY: &str = "--format binary --output";

/// Kills a job at random moments, of up to a third of its time, until it ends. Only saved work can get it there.
fn survives_being_killed(input: &str, job: &str) {
    let shell = Shell::new();
    shell.ok(&format!("zpx random {input} {BINARY} in"));
    let start = Instant::now();
    shell.ok(&format!("zpx {job} in --threads 1 {BINARY} expected"));
    let (mut longest, mut kills, mut seed) = (start.elapsed() / 3, 0, 1u32);
    loop {
        let script = format!("exec zpx {job} in --checkpoint saved --threads 1 {BINARY} found");
        let mut child = shell.command(&script).spawn().unwrap();
        seed = seed.wrapping_mul(1664525).wrapping_add(1013904223);
        std::thread::sleep(longest.mul_f64(f64::from(seed) / f64::from(u32::MAX)));
        child.kill().unwrap();
        match child.wait().unwrap().code() {
            Some(status) => break assert_eq!(status, 0),
            None => kills += 1,
        }
        // The last step, or a machine that has become busy, may need longer.
        longest += longest / 16 + Duration::from_millis(1);
    }
    assert!(kills > 0);
    shell.ok("cmp expected found && ls saved/*.step");
}

#[test]
fn an_approximant_basis_survives_being_killed() {
    let input = "--rows 32 --cols 16 --degree 20000 --modulus 2^31-1";
    survives_being_killed(input, "approximant --order 20000 --popov");
}

#[test]
fn a_generator_survives_being_killed() {
    survives_being_killed(
        "--rows 64 --cols 64 --degree 9000 --modulus 2",
        "generator --terms 9000",
    );
}

#[test]
fn a_job_over_q_survives_being_killed() {
    survives_being_killed("--rows 32 --cols 32 --degree 60 --field QQ --bits 128", "det");
}

#[test]
fn a_job_resumes_once_the_disk_has_room() {
    let shell = Shell::new();
    shell.ok(&format!("zpx random --rows 32 --cols 16 --degree 9999 --modulus 2^61-1 {BINARY} f"));
    let job = |output| format!("zpx approximant f --order 8000 {BINARY} {output}");
    let saving = format!("{} --checkpoint saved", job("found"));
    for blocks in [0, 100] {
        let (status, message) = shell.run(&format!("ulimit -f {blocks}; {saving}"));
        assert!(status == Some(1) && message.contains("cannot write") && message.contains("saved"));
    }
    assert_eq!(shell.ok("ls saved"), "job\n");
    shell.ok(&format!("{saving} && {} && cmp found expected", job("expected")));
}

#[test]
fn a_checkpoint_is_refused_where_it_would_not_serve() {
    let shell = Shell::new();
    shell.ok("zpx approximant examples/a.txt --order 5 --checkpoint saved --verify");
    shell.ok(
        "zpx approximant examples/a.txt --order 5 --checkpoint saved --threads 1 --format json",
    );
    shell.ok("echo '[[x, 1], [2, x]]' | zpx convert - --field QQ | zpx hermite - --checkpoint q --verify");
    for (arguments, expected, cause) in [
        ("approximant examples/a.txt --order 6", 1, "in saved is of another job"),
        ("approximant examples/b.json --order 5", 1, "in saved is of another job"),
        ("det examples/a.txt", 2, "--checkpoint needs"),
        ("random --rows 1 --cols 1 --degree 1 --modulus 7", 2, "--checkpoint needs"),
    ] {
        let (status, message) = shell.run(&format!("zpx {arguments} --checkpoint saved"));
        assert!(status == Some(expected) && message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn a_binary_file_is_read_wherever_text_is() {
    let shell = Shell::new();
    for field in ["--modulus 2", "--field 3^5", "--field QQ"] {
        shell.ok(&format!("zpx random --rows 3 --cols 3 --degree 4 {field} > a.txt"));
        shell.ok(&format!("zpx convert a.txt {BINARY} a"));
        let expected = shell.ok("zpx mul a.txt a.txt");
        for script in
            ["zpx mul a a", "zpx mul - - < a", "zpx mul <(cat a) a.txt", "zpx mul a.txt a"]
        {
            assert_eq!(shell.ok(script), expected, "{script}");
        }
        let transform = shell.ok("zpx hermite a --transform --format binary | zpx convert - --value transform | zpx mul - a");
        assert_eq!(transform, shell.ok("zpx hermite a"));
    }
    let adjugate = "echo '[[x, 5], [2, 3]]' | zpx adjugate - --division-free --modulus 12";
    let determinant = shell.ok(&format!("{adjugate} {BINARY} m; zpx det m --division-free"));
    assert_eq!(determinant, "modulus: 12\n3*x + 2\n");
    for (script, cause) in [
        ("head -c 99 a > cut; zpx det cut", "zpx: cut: the binary file is truncated"),
        ("tr -d '\\r' < a > mangled; zpx det mangled", "zpx: mangled: the binary file is corrupt"),
        ("zpx det a --modulus 7", "states the field QQ, but the modulus 7 was given"),
        ("zpx convert a.txt --value transform", "needs a binary file"),
        ("zpx show a --format binary", "holds no text"),
    ] {
        let (status, message) = shell.run(script);
        assert!(status == Some(1) && message.contains(cause), "{script}: {message}");
    }
}
