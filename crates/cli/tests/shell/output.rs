//! Where the answer goes, and what a failure or a signal leaves behind.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Child;
use std::time::Duration;

use libc::{SIGHUP, SIGINT, SIGTERM};

use crate::Shell;

const SMALL: &str = "echo '[[x]]' | zpx convert - --modulus 7";
const ANSWER: &str = "modulus: 7\n[[x]]\n";
const LARGE: &str = "zpx random --rows 20 --cols 20 --degree 500 --modulus 65521";
/// Writing this takes seconds.
const HUGE: &str = "zpx random --rows 100 --cols 100 --degree 4000 --modulus 7";
const NOBODY: u32 = 65534;

impl Shell {
    fn is_root(&self) -> bool {
        self.0.path().metadata().unwrap().uid() == 0
    }

    /// As `ok`, for a user whom permissions bind.
    fn ok_unprivileged(&self, script: &str) -> String {
        self.ok("cp \"$(command -v zpx)\" . && chmod a+rwx . zpx");
        let mut command = self.command(&format!("PATH=$PWD:$PATH; {script}"));
        if self.is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        String::from_utf8(command.output().unwrap().stdout).unwrap()
    }

    /// Starts a script in a group of its own, and returns once it is writing.
    fn start_writing(&self, script: &str) -> Child {
        let mut command = self.command(script);
        let mut child = command.process_group(0).spawn().unwrap();
        while !self.has_temporary_file() {
            assert!(child.try_wait().unwrap().is_none(), "{script} ended too soon");
            std::thread::sleep(Duration::from_millis(2));
        }
        child
    }

    fn has_temporary_file(&self) -> bool {
        let mut files = fs::read_dir(&self.0).unwrap();
        files.any(|file| file.unwrap().file_name().as_encoded_bytes().starts_with(b".tmp"))
    }
}

/// As a terminal does, to the whole group.
fn send(child: &Child, signal: i32) {
    // SAFETY: the group is that of a child that has not been waited for.
    assert_eq!(unsafe { libc::kill(-(child.id() as i32), signal) }, 0);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for option in ["", "--output /dev/stdout"] {
        assert_eq!(Shell::new().ok(&format!("{LARGE} {option} | head -c 7")), "modulus");
    }
}

#[test]
fn an_inherited_descriptor_goes_on_where_it_stands() {
    for script in [
        format!("echo old > log; {SMALL} --output /dev/stdout >> log; echo end >> log"),
        format!("{{ echo old; {SMALL} --output /dev/stdout; echo end; }} > log"),
        format!("{{ echo old >&3; {SMALL} --output /dev/fd/3; echo end >&3; }} 3> log"),
        format!(
            "echo old > log; ln -s /dev/stderr to; {SMALL} --output to 2>> log; echo end >> log"
        ),
    ] {
        assert_eq!(Shell::new().ok(&format!("{script}; cat log")), format!("old\n{ANSWER}end\n"));
    }
}

#[test]
fn links_and_pipes_stay_what_they_are() {
    for script in [
        "mkdir a; ln -s ../new a/link; ln -s a/link out; OUT; test -L out -a -L a/link && cat new",
        "echo old > file; ln -s file out; OUT; test -L out && cat file",
        "seq 1000 > out; ln out twin; OUT; test out -ef twin && cat twin",
        "echo > out; ln out twin; OUT; test out -ef twin && cat twin",
        "{ OUT; } >> out; exec 3< out; OUT; cat <&3",
        "seq 99 > file; ln -s /dev/fd/3 out; OUT 3<> file; cat file",
        "exec 3> file; ln -s /proc/$$/fd/3 out; OUT 3>&-; test file -ef /dev/fd/3 && cat file",
        "mkfifo out; cat out & OUT; wait; test -p out",
    ] {
        let script = script.replace("OUT", &format!("{SMALL} --output out"));
        assert_eq!(Shell::new().ok(&script), ANSWER, "{script}");
    }
}

#[test]
fn a_file_keeps_its_owner_mode_and_attributes() {
    let shell = Shell::new();
    let path = shell.0.path().join("out");
    shell.ok("echo old > out; chmod 604 out");
    if shell.is_root() {
        std::os::unix::fs::chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
    }
    let facts = || {
        let file = path.metadata().unwrap();
        (file.uid(), file.gid(), file.mode(), xattr::get(&path, "user.note").ok().flatten())
    };
    for _ in 0..2 {
        let before = facts();
        assert_eq!(shell.ok(&format!("{SMALL} --output out; cat out")), ANSWER);
        assert_eq!(facts(), before);
        // Not every file system has these.
        let _ = xattr::set(&path, "user.note", b"kept");
    }
    shell.ok(&format!("rm out; umask 027; {SMALL} --output out"));
    assert_eq!(facts().2 & 0o777, 0o640);
}

#[test]
fn permissions_are_those_of_the_file() {
    let shell = Shell::new();
    let refused = format!("echo old > out; chmod a-w out; {SMALL} --output out; cat out");
    let output = shell.ok_unprivileged(&refused);
    assert!(output.contains("Permission denied") && output.ends_with("\nold\n"), "{output}");
    for temporary in ["", "export TMPDIR=/nowhere;"] {
        let script = format!(
            "{temporary} mkdir -p a; echo old > a/out; chmod a-w a; {SMALL} --output a/out; chmod u+w a; cat a/out"
        );
        assert_eq!(shell.ok_unprivileged(&script), ANSWER);
    }
    shell.ok("echo old > theirs; chmod a+w theirs");
    assert_eq!(shell.ok_unprivileged(&format!("{SMALL} --output theirs; cat theirs")), ANSWER);
    shell.ok("test -O theirs");
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    for (setting, target, files) in [
        ("", "out", "out"),
        ("", "new", "out"),
        ("", "new/", "out"),
        ("ln out twin;", "out", "out\ntwin"),
        ("", "/dev/fd/3 3>> out", "out"),
        // The draft then lies in memory, and the file itself runs out of room.
        ("export TMPDIR=/nowhere;", "/dev/fd/3 3>> out", "out"),
    ] {
        let shell = Shell::new();
        let (status, message) = shell
            .run(&format!("echo old > out; {setting} ulimit -f 16; {LARGE} --output {target}"));
        assert!(status == Some(1) && message.contains("cannot write"), "{target}: {message}");
        assert_eq!(shell.ok("head -c 99 out; ls -A"), format!("old\nexamples\n{files}\n"));
    }
}

#[test]
fn a_signal_during_a_write_kills_and_leaves_the_old_file() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        let shell = Shell::new();
        let script = format!("echo old > out; exec {HUGE} --output out");
        let mut child = shell.start_writing(&script);
        send(&child, signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(shell.ok("head -c 99 out; ls -A"), "old\nexamples\nout\n");
    }
}

#[test]
fn ctrl_c_stops_a_shell_loop() {
    let shell = Shell::new();
    let script = format!("for round in 1 2; do {HUGE} --output out; touch went-on; done");
    let mut child = shell.start_writing(&script);
    send(&child, SIGINT);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
    assert_eq!(shell.ok("ls -A"), "examples\n");
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let shell = Shell::new();
    let script = format!("trap '' HUP; exec {HUGE} --output out");
    let mut child = shell.start_writing(&script);
    send(&child, SIGHUP);
    std::thread::sleep(Duration::from_millis(50));
    send(&child, SIGTERM);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGTERM));
}
