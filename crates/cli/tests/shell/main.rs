//! The command in a shell: the manual's examples, caps on the process, pipes and signals.

#![cfg(unix)]

mod checkpoint;
mod output;

use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// A folder with `examples` in it, in which `zpx` is on the path.
struct Shell(TempDir);

impl Shell {
    fn new() -> Shell {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(format!("{ROOT}/examples"), folder.path().join("examples"))
            .unwrap();
        Shell(folder)
    }

    fn command(&self, script: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_zpx")).parent().unwrap().display();
        let mut command = Command::new("bash");
        command
            .args(["-o", "pipefail", "-c", &format!("exec 2>&1; {script}")])
            .current_dir(&self.0);
        command.env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()));
        command.env_remove("RAYON_NUM_THREADS").env_remove("OMP_NUM_THREADS");
        // The tests may have inherited ignored signals, as under nohup or in the background.
        let reset = || {
            // SAFETY: these calls are allowed between fork and exec, and the set is plain data.
            unsafe {
                (1..32).for_each(|signal| _ = libc::signal(signal, libc::SIG_DFL));
                libc::sigprocmask(libc::SIG_SETMASK, &std::mem::zeroed(), std::ptr::null_mut());
            }
            Ok(())
        };
        // SAFETY: `reset` neither allocates nor locks.
        unsafe { command.pre_exec(reset) };
        command
    }

    /// The exit status, and what went to either output.
    fn run(&self, script: &str) -> (Option<i32>, String) {
        let output = self.command(script).output().unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap())
    }

    fn ok(&self, script: &str) -> String {
        let (status, output) = self.run(script);
        assert_eq!(status, Some(0), "{script}: {output}");
        output
    }
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    for page in [
        "README.md",
        "docs/getting-started.md",
        "docs/command.md",
        "docs/input.md",
        "docs/files.md",
        "docs/rational.md",
    ] {
        let (text, shell) =
            (std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap(), Shell::new());
        let blocks: String = text
            .split("```console")
            .skip(1)
            .map(|rest| rest.split("\n```").next().unwrap())
            .collect();
        assert!(blocks.starts_with("\n$ "), "{page}");
        for step in blocks.split("\n$ ").skip(1) {
            let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
            assert_eq!(shell.run(line).1.trim_end(), expected, "{page}: {line}");
        }
    }
}

#[test]
fn each_command_has_an_example_that_runs() {
    let shell = Shell::new();
    shell.ok(
        "for name in a b f m n d; do echo 'modulus: 97 [[x + 1, 2], [3, x]]' > $name.txt; done",
    );
    let mut commands = vec!["zpx".to_owned()];
    while let Some(command) = commands.pop() {
        let help = shell.ok(&format!("{command} --help"));
        let listed = help
            .split("Commands:\n")
            .skip(1)
            .flat_map(|rest| rest.lines().take_while(|line| !line.is_empty()));
        commands.extend(
            listed
                .filter_map(|line| line.split_whitespace().next())
                .filter(|&name| name != "help")
                .map(|name| format!("{command} {name}")),
        );
        let example =
            help.split_once("Example: ").unwrap_or_else(|| panic!("{command} has no example")).1;
        assert!(example.contains(&command), "{command}: {example}");
        shell.ok(example);
    }
}

#[test]
fn bash_completes_commands() {
    let script = "source <(zpx completions bash); COMP_WORDS=(zpx herm); COMP_CWORD=1; _zpx zpx herm zpx; echo ${COMPREPLY[@]}";
    assert_eq!(Shell::new().ok(script), "hermite\n");
}

#[cfg(target_os = "linux")]
#[test]
fn oversized_jobs_are_refused_under_a_cap_of_one_gigabyte() {
    let shell = Shell::new();
    for (script, cause) in [
        ("echo '[[x^99999999999]]' | zpx det - --modulus 7", "limit"),
        ("echo '[[x^250000000]]' | zpx det - --modulus 7", "memory"),
        ("echo '[[x^50000000]]' | zpx mul - - --modulus 7", "memory"),
        (r#"echo '{"rows": 1000000000, "entries": []}' | zpx det - --modulus 7"#, "limit"),
        ("echo '[] 0 x 2000000' | zpx kernel - --columns --modulus 7", "memory"),
        ("zpx random --rows 1000000000 --cols 0 --degree 1 --modulus 7", "limit"),
        ("zpx approximant examples/a.txt --order 1000000000000", "memory"),
        ("zpx generator examples/a.txt --terms 1000000000000", "memory"),
        ("echo '[[1 + x]]' | zpx inverse-series - --order 1000000000000 --modulus 7", "memory"),
        ("(echo '[['; head -c 1000000 /dev/zero | tr '\\0' '(') | zpx det - --modulus 7", "nested"),
        ("zpx det /dev/zero", "memory"),
    ] {
        let (status, message) = shell.run(&format!("ulimit -v 1000000; {script}"));
        assert!(status == Some(1) && message.contains(cause), "{script}: {status:?}, {message}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn threads_stay_within_a_cap() {
    assert!(Shell::new().ok("ulimit -v 1000000; zpx info --threads 256").contains("threads: 4\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_environment_may_set_the_number_of_threads() {
    let shell = Shell::new();
    let threads = |command: &str| {
        shell.ok(&format!("{command} | sed -n 's/^threads: //p'")).trim().to_owned()
    };
    assert_eq!(threads("OMP_NUM_THREADS=5,2 zpx info"), "5");
    assert_eq!(threads("RAYON_NUM_THREADS=3 OMP_NUM_THREADS=5 zpx info"), "3");
    assert_eq!(threads("RAYON_NUM_THREADS=0 OMP_NUM_THREADS=5 zpx info"), "5");
    assert_eq!(threads("RAYON_NUM_THREADS=3 zpx info --threads 7"), "7");
    assert_eq!(threads("OMP_NUM_THREADS=many zpx info"), threads("zpx info"));
}

#[test]
fn a_list_of_numbers_is_not_silently_one_term_of_a_sequence() {
    let (shell, generator) = (Shell::new(), "zpx generator - --terms 5 --popov --modulus 97");
    let (status, message) = shell.run(&format!("echo '[0, 1, 1, 2, 3]' | {generator}"));
    assert!(status == Some(1) && message.contains("[[[1, 1, 2, 3]]]"), "{message}");
    assert!(shell.ok(&format!("echo '[[0, 1, 1, 2, 3]]' | {generator}")).contains("one 1x5 term"));
    let answer = shell.ok(&format!("echo '[[[0, 1, 1, 2, 3]]]' | {generator}"));
    assert_eq!(answer, "modulus: 97\n[[x^2 + 96*x + 96]]\n");
}

#[test]
fn show_draws_a_picture_beside_its_summary() {
    let shell = Shell::new();
    assert!(shell.ok("zpx show examples/a.txt --svg a.svg").starts_with("2 x 2 matrix"));
    assert_eq!(shell.ok("grep -c 'class=.pivot' a.svg"), "2\n");
}
