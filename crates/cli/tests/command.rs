//! The command, as a user runs it.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

/// The output, or else the exit status and the message.
fn zpx<'a>(
    arguments: impl IntoIterator<Item = &'a str>,
    input: &str,
) -> Result<String, (i32, String)> {
    let mut child = Command::new(env!("CARGO_BIN_EXE_zpx"))
        .args(arguments)
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early closes its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() {
        Ok(text(output.stdout))
    } else {
        Err((output.status.code().unwrap(), text(output.stderr)))
    }
}

fn run(line: &str, input: &str) -> Result<String, (i32, String)> {
    zpx(line.split(' '), input)
}

/// The expected answers were computed by SageMath.
#[test]
fn answers_match_sagemath() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        include_str!("data/sagemath.jsonl"),
        include_str!("data/extension.jsonl"),
        include_str!("data/rational.jsonl"),
        include_str!("data/similarity.jsonl"),
    ];
    for line in files.into_iter().flat_map(str::lines) {
        let case: Value = serde_json::from_str(line).unwrap();
        let mut arguments: Vec<String> = serde_json::from_value(case["args"].clone()).unwrap();
        for (index, input) in case["inputs"].as_array().unwrap().iter().enumerate() {
            let path = folder.path().join(index.to_string());
            std::fs::write(&path, input.to_string()).unwrap();
            arguments.push(path.display().to_string());
        }
        let answer =
            zpx(arguments.iter().map(String::as_str).chain(["--format", "json", "--verify"]), "");
        if let Some(word) = case["expect"]["error"].as_str() {
            assert!(
                answer.is_err_and(|(status, message)| status == 1 && message.contains(word)),
                "{}",
                case["id"]
            );
            continue;
        }
        let answer: Value = serde_json::from_str(&answer.unwrap()).unwrap();
        for (key, expected) in case["expect"].as_object().unwrap() {
            assert_eq!(&answer[key], expected, "{}", case["id"]);
        }
    }
}

#[test]
fn the_examples_print_readable_answers() {
    assert_eq!(
        run("mul examples/a.txt examples/b.json", "").unwrap(),
        "modulus: 97\n[[2*x^3 + 3*x^2 + 2*x + 6, 3*x, x^5 + x^3 + x^2 + 95],\n [x, x^2, 96*x]]\n"
    );
    let basis = run("approximant examples/fibonacci.txt --order 8 --popov", "").unwrap();
    assert!(basis.starts_with("modulus: 97\n[[x^2 + x + 96, 96*x],\n"), "{basis}");
}

#[test]
fn answers_can_be_piped_in_either_format() {
    let square = |format: &str| {
        let a = run(
            &format!("random --rows 3 --cols 3 --degree 4 --modulus 5 --seed 1 --format {format}"),
            "",
        )
        .unwrap();
        run("mul - - --threads 2 --isa scalar --algorithm ntt", &a).unwrap()
    };
    assert_eq!(square("text"), square("json"));
    assert!(square("text").contains("x^8"));
}

#[test]
fn the_division_free_determinant_takes_the_modulus_two_to_the_64() {
    let answer = run("det - --division-free --verify", "modulus: 2^64 [[x, 1], [1, 2]]");
    assert_eq!(answer.unwrap(), "modulus: 18446744073709551616\n2*x + 18446744073709551615\n");
}

#[test]
fn info_shows_the_settings_and_a_damaged_table_is_refused() {
    let info =
        run("info --isa scalar --threads 3 --tuning tests/data/tuning-format-1.json", "").unwrap();
    assert!(
        info.contains("isa: scalar\nthreads: 3\ntuning_file: tests/data/tuning-format-1.json\n"),
        "{info}"
    );
    let (status, message) =
        run("mul examples/a.txt examples/a.txt --tuning examples/b.json", "").unwrap_err();
    assert!(status == 1 && message.contains("examples/b.json: invalid tuning table"), "{message}");
}

#[test]
fn a_seed_fixes_the_random_matrix() {
    let random = |seed| {
        run(&format!("random --rows 1 --cols 2 --degree 2 --modulus 97 --seed {seed}"), "").unwrap()
    };
    assert_eq!(random(1), "modulus: 97\n[[9*x^2 + 72*x + 78, 57*x^2 + 17*x + 72]]\n");
    assert_ne!(random(1), random(2));
}

#[test]
fn lsp_prints_its_factors() {
    let expected = "modulus: 7\n[[1, 0],\n [0, 0]]\nlower:\n[[1, 0],\n [2, 1]]\npermutation:\n[[0, 1],\n [1, 0]]\nrank: 1\nrow_rank_profile: [0]\n";
    assert_eq!(run("lsp - --modulus 7", "[[0, 1], [0, 2]]").unwrap(), expected);
}

#[test]
fn each_command_answers_a_small_question() {
    for (line, input, expected) in [
        ("add - examples/a.txt", "[[-1, 0], [1, -x]]", "[[x^2, 3],\n [1, 0]]"),
        ("sub - examples/a.txt", "[[1, 3], [0, 0]]", "[[96*x^2, 0],\n [0, 96*x]]"),
        ("transpose -", "[[1, x]]", "[[1],\n [x]]"),
        ("mul - - --order 2 --start 1", "[[1 + x]]", "[[x + 2]]"),
        ("mul-poly examples/a.txt -", "[[2x]]", "[[2*x^3 + 2*x, 6*x],\n [0, 2*x^2]]"),
        ("derivative -", "[[x^97 + x^3, 5]]", "[[3*x^2, 0]]"),
        ("evaluate - --point -2", "[[x^2 + 1, x]]", "[[5, 95]]"),
        ("evaluate-many - --points 2,3,2", "[[x^2 + 1]]", "[[5*x^2 + 10*x + 5]]"),
        ("interpolate - --points 0,1,2", "[[[1, 2, 5], [0]]]", "[[x^2 + 1, 0]]"),
        ("taylor-shift - --point 1", "[[x^2, x^97]]", "[[x^2 + 2*x + 1, x^97 + 1]]"),
        ("reduce -", "[[x, 1], [x^2, x + 1]]", "[[x, 0],\n [0, 1]]"),
        ("weak-popov - --by-degree", "[[x^2, 0], [1, 1]]", "[[1, 1],\n [x^2, 0]]"),
        ("popov - --transform", "[[2], [x]]", "[[1]]\ntransform:\n[[49, 0],\n [x, 95]]"),
        ("decompose -", "[[2x, 4]]", "[[x, 2]]\nfactor:\n[[2]]"),
        ("hermite - --lower --algorithm krylov", "[[x, 1], [1, x]]", "[[x^2 + 96, 0],\n [x, 1]]"),
        ("gcd - - --cofactors", "[[2x]]", "[[x]]\ncofactor_a:\n[[2]]\ncofactor_b:\n[[2]]"),
        ("reduce-modulo - examples/a.txt", "[[0, x + 1]]", "[[0, 1]]\nquotient:\n[[0, 1]]"),
        ("divide - examples/a.txt", "[[x^2, 3]]", "[[1, 0]]\nremainder:\n[[96, 0]]"),
        (
            "rank - --profiles",
            "[[0, 0, 0], [0, x, 1]]",
            "1\nrow_rank_profile: [1]\ncolumn_rank_profile: [1]",
        ),
        ("row-basis -", "[[x], [x + 1]]", "[[1]]"),
        ("complete -", "[[x, 1]]", "[[96, 0]]"),
        ("solve-series - - --order 2 --start 100", "[[1 + x]]", "[[0]]"),
        ("relations - examples/a.txt --popov", "[[0, 1]]", "[[x]]"),
        ("interpolant - --points -1,2 --popov", "[[x + 1]]", "[[x + 95]]"),
        ("generator - --terms 5 --popov", "[[x + x^2 + 2x^3 + 3x^4]]", "[[x^2 + 96*x + 96]]"),
        ("fraction - -", "[[x + 5]]", "[[1]]\ndenominator:\n[[1]]"),
        ("realize - -", "[[x + 5]]", "[] 0 x 0\nb:\n[] 0 x 1\nc:\n[[]]\npolynomial_part:\n[[1]]"),
        (
            "realize-markov - --terms 3",
            "[[3 + 6x + 12x^2]]",
            "[[2]]\nb:\n[[3]]\nc:\n[[1]]\npolynomial_part:\n[[0]]",
        ),
        ("det - --krylov", "[[1, 2], [3, 4]]", "95"),
        ("adjugate - --krylov", "[[1, 2], [3, 4]]", "[[4, 95],\n [94, 1]]"),
        ("inverse - --krylov", "[[2]]", "[[49]]\ndenominator: 1"),
        ("inverse - --diagonal", "[[2x]]", "[[1]]\ndiagonal: [2*x]"),
        (
            "solve - examples/a.txt --left",
            "[[1, 0], [0, x]]",
            "[[x^3 + x, 3],\n [0, x]]\ndenominator: x",
        ),
        ("smith - --transform", "[[2x]]", "[x]\nleft_transform:\n[[49]]\nright_transform:\n[[1]]"),
        ("is popov examples/a.txt", "", "true"),
        ("is hermite examples/a.txt --lower", "", "false"),
        ("is unimodular -", "[[1, x], [0, 2]]", "true"),
        (
            "verify kernel - examples/fibonacci.txt",
            "[[1, x + x^2 + 2x^3 + 3x^4 + 5x^5 + 8x^6 + 13x^7]]",
            "true",
        ),
    ] {
        let verify =
            if line.starts_with("is") || line.starts_with("verify") { "" } else { " --verify" };
        let answer = run(&format!("{line} --modulus 97{verify}"), input).unwrap();
        assert_eq!(answer.trim_start_matches("modulus: 97\n").trim_end(), expected, "{line}");
    }
}

#[test]
fn failures_name_their_cause_and_set_the_status() {
    for (line, input, status, cause) in [
        ("mul - -", "[[1]]", 1, "--modulus"),
        ("mul - - --modulus 91", "[[1]]", 1, "91 is not prime"),
        ("mul - - --modulus 5", "[[1, 2]]", 1, "shapes 1x2 and 1x2"),
        ("mul - examples/a.txt", "modulus: 5 [[1, 2]]", 1, "different moduli"),
        ("mul missing.txt -", "", 1, "cannot read missing.txt"),
        ("inverse-series examples/a.txt --order 3", "", 1, "singular"),
        ("verify row-space - examples/a.txt --modulus 97", "[[1, 0]]", 1, "differ"),
        ("solve - examples/a.txt --modulus 97", "[[1], [0]]", 1, "inconsistent"),
        ("det - --division-free --modulus 1", "[[1]]", 1, "from 2 to 2^64"),
        ("mul-poly examples/a.txt examples/a.txt", "", 1, "2x2 and 2x2"),
        ("interpolate examples/a.txt --points 1,2", "", 1, "values has length 3"),
        ("interpolate examples/a.txt --points 1,2,98", "", 1, "point 1 occurs more"),
        ("show examples/a.txt --svg missing/a.svg", "", 1, "missing/a.svg"),
        ("lsp examples/a.txt", "", 1, "constant matrix"),
        ("approximant examples/a.txt --order 1,2,3", "", 1, "orders has length 3"),
        ("approximant examples/a.txt --order 4 --shift -1", "", 1, "shift has length 1"),
        ("approximant examples/a.txt --order 1000000000000000000", "", 1, "memory"),
        (
            "random --rows 9 --cols 9 --degree 99999 --modulus 5 --max-memory 10MB",
            "",
            1,
            "--max-memory",
        ),
        (
            "det - --modulus 5 --max-memory 4MB",
            "[[x^100000, 1, 1, 1], [1, x^100000, 1, 1], [1, 1, x^100000, 1], [1, 1, 1, x^100000]]",
            1,
            "memory",
        ),
        ("det examples/a.txt --max-memory lots", "", 2, "--max-memory"),
        ("det examples/a.txt --modulus p", "", 2, "2^61-1"),
        (
            "det - --modulus 2^61-1",
            "[[x,\n y]]",
            1,
            "standard input: line 2, column 2: there are two variables",
        ),
        ("show examples/a.txt --verify", "", 1, "does not apply"),
        ("approximant examples/a.txt --order -1", "", 2, "--order"),
        ("approximant examples/a.txt", "", 2, "--order"),
        ("mul - - --algorithm quick", "", 2, "schoolbook"),
        ("random --rows 1 --cols 1 --degree 1", "", 2, "--modulus"),
    ] {
        let (found, message) = run(line, input).unwrap_err();
        assert!(found == status && message.contains(cause), "{line}: {found}, {message}");
    }
}

#[test]
fn commands_work_over_an_extension_field() {
    const GF4: &str = "field: GF(2^2) = GF(2)[a]/(a^2 + a + 1)\n";
    for (line, input, expected) in [
        ("det - --field 4 --verify", "[[a*x, 1], [1, a]]", "(a + 1)*x + 1"),
        ("det - --field GF(2^2) --division-free --verify", "[[a*x, 1], [1, a]]", "(a + 1)*x + 1"),
        (
            "adjugate - --division-free --verify",
            "over F_4\n[[a*x, 1], [0, a]]",
            "[[a, 1],\n [0, a*x]]",
        ),
        ("det - --field 2^2 --krylov --verify", "2,1\n1,2", "a"),
        ("smith - --field GF(2,2) --verify", "[[a*x + 1]]", "[x + a + 1]"),
        ("interpolant - --field 4 --points a,3 --popov --verify", "[[1]]", "[[x^2 + x + 1]]"),
    ] {
        assert_eq!(run(line, input).unwrap(), format!("{GF4}{expected}\n"), "{line}");
    }
    let shown = run("show - --field 9", "[[a*x]]").unwrap();
    assert!(shown.starts_with("1 x 1 matrix over GF(3^2) = GF(3)[a]/(a^2 + 2*a + 2), degree 1\n"));
    assert_eq!(run("convert - --field 7", "[[9]]").unwrap(), "modulus: 7\n[[2]]\n");
    assert_eq!(run("det - --division-free --modulus 256", "[[258]]").unwrap(), "modulus: 256\n2\n");

    let aes = "--field 256 --field-polynomial a^8+a^4+a^3+a+1";
    let product = run(&format!("det - {aes} --format json"), "83 0\n0 202").unwrap();
    assert_eq!(product, "{\"result\":[1]}\n");
    let square = |format: &str| {
        let a = run(&format!("random --rows 2 --cols 2 --degree 2 {aes} --format {format}"), "");
        run("mul - -", &a.unwrap()).unwrap()
    };
    assert_eq!(square("text"), square("json"));
}

#[test]
fn doubts_about_the_field_are_refused() {
    for (line, input, status, cause) in [
        ("det - --field 12", "[[1]]", 1, "prime power"),
        ("det - --field 2^65", "[[1]]", 1, "up to 2^64"),
        ("det - --field many", "[[1]]", 2, "GF(2^8)"),
        ("det - --field 4294967291^2", "[[1]]", 1, "--field-polynomial"),
        ("det - --field-polynomial a^2+a+1", "[[1]]", 2, "needs --field"),
        ("det - --field 4 --field-polynomial a^2+1", "[[1]]", 1, "reducible"),
        ("det - --field 8 --field-polynomial a^2+a+1", "[[1]]", 1, "degree 3, not 2"),
        ("det - --field 4 --modulus 3", "[[1]]", 1, "disagree"),
        ("det - --modulus 256", "[[1]]", 1, "256 is not prime"),
        ("det - --field 4", "modulus: 2 [[1]]", 1, "states GF(2), but GF(2^2)"),
        ("det - --modulus 2", "field: GF(4) [[1]]", 1, "but the modulus 2 was given"),
        ("det - --field 2^8", "a = ffgen(2^8, 'a);\n[a]", 1, "--field-polynomial"),
        ("interpolant - --field 4 --points 4", "[[1]]", 1, "from 0 to 3"),
        ("interpolant - --field 4 --points x", "[[1]]", 1, "polynomial in a"),
        ("interpolant - --field 5 --points a", "[[1]]", 2, "integers"),
        ("generator - --field 4 --cado 1x1", "", 1, "modulo 2"),
    ] {
        let (found, message) = run(line, input).unwrap_err();
        assert!(found == status && message.contains(cause), "{line}: {found}, {message}");
    }
}

#[test]
fn output_replaces_its_file_only_on_success() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    let square =
        |input| zpx(["mul", "-", "-", "--modulus", "5", "--output", path.to_str().unwrap()], input);
    assert_eq!(square("[[x]]").unwrap(), "");
    assert!(square("[[x").is_err());
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "modulus: 5\n[[x^2]]\n");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_generator_of_a_cado_file() {
    // One row of two columns: the Fibonacci numbers modulo 2, and their successors.
    let terms: String =
        [2, 3, 1].repeat(3).iter().flat_map(|&row| u64::to_le_bytes(row)).map(char::from).collect();
    let generator = |options: &str| run(&format!("generator - {options}"), &terms);
    assert_eq!(generator("--cado 1x2 --popov --verify").unwrap(), "modulus: 2\n[[x^2 + x + 1]]\n");
    for (options, status, cause) in [
        ("--cado 1x2 --terms 10", 1, "only 9 terms"),
        ("--cado 2x2", 1, "the last term, in bytes, has length 8, but needs length 16"),
        ("--cado 1x1", 1, "the shape or the bit order is wrong"),
        ("--cado 1x2 --modulus 3", 1, "modulo 2"),
        ("--cado 1x0", 2, "64x128"),
        ("--popov", 2, "--terms"),
    ] {
        let (code, message) = generator(options).unwrap_err();
        assert!(code == status && message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn input_over_q_needs_no_option() {
    let sage = "R.<x> = ZZ[]\nmatrix(R, [[2*x, 1], [3, x]])";
    assert_eq!(run("det -", sage).unwrap(), "field: QQ\n2*x^2 - 3\n");
    assert_eq!(run("det - --modulus 7", sage).unwrap(), "modulus: 7\n2*x^2 + 4\n");
    let popov = run("popov - --transform --verify --format json", sage).unwrap();
    assert_eq!(
        run("mul - -", &popov).unwrap(),
        "field: QQ\n[[x^2 + 3/2, x],\n [6*x, x^2 + 3/2]]\n"
    );
    assert_eq!(
        run("invariants - --field QQ --transform --verify", "[[1/2]]")
            .unwrap()
            .lines()
            .take(4)
            .collect::<Vec<_>>(),
        ["field: QQ", "[x - 1/2]", "form:", "[[1/2]]"]
    );
    let random = run("random --field QQ --rows 1 --cols 1 --degree 1 --bits 70", "").unwrap();
    assert_eq!(random, "field: QQ\n[[-389942468313257148988*x - 238410004452877214668]]\n");
    for (line, cause) in [
        ("lsp -", "needs a finite field"),
        ("charpoly -", "must be constant"),
        ("det - --field QQ --modulus 7", "disagree"),
    ] {
        assert!(
            run(line, sage).is_err_and(|(status, message)| status == 1 && message.contains(cause)),
            "{line}"
        );
    }
}

#[test]
fn commands_answer_small_questions_over_q() {
    for (line, input, expected) in [
        ("sub - -", "[[x/2]]", "[[0]]"),
        ("mul - - --order 1 --start 1", "[[1/3 + x]]", "[[2/3]]"),
        ("mul-poly - -", "[[x/2]]", "[[1/4*x^2]]"),
        ("derivative -", "[[x^2/6, 1/2]]", "[[1/3*x, 0]]"),
        ("evaluate - --point -1/2", "[[x^2 + 1]]", "[[5/4]]"),
        ("divide - -", "[[2x + 1]]", "[[1]]\nremainder:\n[[0]]"),
        ("solve-series - - --order 3", "[[2 + x]]", "[[1]]"),
        ("interpolant - --points 1/2,1/2,-1", "[[x + 1]]", "[[x^2 - x + 1/4]]"),
        ("complete -", "[[x, 2]]", "[[-1/2, 0]]"),
    ] {
        let answer = run(&format!("{line} --field QQ --verify"), input).unwrap();
        assert_eq!(answer.trim_start_matches("field: QQ\n").trim_end(), expected, "{line}");
    }
    assert_eq!(run("is popov - --field QQ", "[[2x]]").unwrap(), "false\n");
}
