//! Files as people save them, and files that are written.

use crate::run::{Folder, HOG, ROOT, run};

/// The ways in which editors save a text, whose only non-ASCII character is `é` in a comment.
/// Each `~` is a place for any kind of space.
fn variants(template: &str) -> Vec<Vec<u8>> {
    let text = template.replace('~', " ");
    let marked = format!("\u{feff}{text}");
    vec![
        text.clone().into(),
        marked.clone().into(),
        marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        template.replace('~', "\t").into(),
        template.replace('~', "\u{a0}").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_kind_of_file_reads_alike_however_it_was_saved() {
    let tlsf = std::fs::read_to_string(format!("{ROOT}/examples/arbiter.tlsf")).unwrap();
    let files: [(&[&str], String); 4] = [
        (&["-F"], "# café\nG(a~->\n~F b)\nF~a\n".into()),
        (&["-F"], format!("/* café */\n{}", run(&["a U b", "G a"]).ok().replace("] ", "]~"))),
        (&["-F"], format!("// café\n{}", tlsf.replace("  ", "~"))),
        (&["G(a -> F b)", "--part"], "# café\n.inputs~a\n.outputs~b\n".into()),
    ];
    let folder = Folder::new();
    for (args, text) in files {
        let result =
            |bytes: &[u8]| folder.write("file", bytes).run(&[args, &["file"]].concat()).ok();
        let variants = variants(&text);
        let clean = result(&variants[0]);
        for variant in &variants[1..] {
            assert_eq!(result(variant), clean, "{}", String::from_utf8_lossy(variant));
        }
    }
}

#[test]
fn files_that_hold_no_input_are_refused() {
    let folder = Folder::new();
    folder.write("empty.ltl", "# nothing\n").write("packed.hoa", b"\x1f\x8b\x08\n\x01");
    folder.run(&["empty.ltl"]).fails(2, "empty.ltl holds no formula");
    folder.run(&["packed.hoa"]).fails(2, "compressed");
    folder.run(&["missing.tlsf"]).fails(2, "cannot read missing.tlsf");
    folder.run(&["-F", "."]).fails(2, "cannot read .");
}

#[test]
fn the_ending_of_the_output_picks_its_format() {
    let folder = Folder::new();
    for (file, start) in [
        ("a.hoa", "HOA:"),
        ("a", "HOA:"),
        ("a.DOT", "digraph"),
        ("a.csv", "input,"),
        ("a.pg", "parity "),
    ] {
        assert_eq!(folder.run(&["a", "--outs", "a", "-o", file]).ok(), "");
        assert!(folder.read(file).starts_with(start), "{file}");
    }
    folder.run(&["a", "-o", "a.csv", "--format", "hoa"]).ok();
    assert!(folder.read("a.csv").starts_with("HOA:"));
}

#[test]
fn a_file_is_replaced_only_by_a_whole_result() {
    let folder = Folder::new();
    folder.write("out.hoa", "old");
    folder.run(&["a &", "-o", "out.hoa"]).fails(2, "operand");
    folder.run(&[HOG, "--max-states", "99", "-o", "out.hoa"]).fails(3, "state limit");
    assert_eq!((folder.read("out.hoa"), folder.files()), ("old".into(), 1));
    folder.run(&["a", "a &", "-o", "out.hoa"]).fails(2, "out.hoa.partial");
    assert_eq!(
        (folder.read("out.hoa"), folder.read("out.hoa.partial")),
        ("old".into(), run(&["a"]).ok())
    );
    folder.run(&["b", "-o", "out.hoa"]).ok();
    assert_eq!((folder.read("out.hoa"), folder.files()), (run(&["b"]).ok(), 2));
}

#[test]
fn an_output_that_cannot_or_should_not_be_written_is_refused_before_any_work() {
    let folder = Folder::new();
    folder.write("spec.ltl", HOG).run(&["spec.ltl", "-o", "./spec.ltl"]).fails(2, "is an input");
    folder.run(&[HOG, "-o", "missing/out.hoa"]).fails(2, "cannot write missing/out.hoa");
    folder.run(&[HOG, "-o", "."]).fails(2, "cannot write .");
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let file = folder.write("real", "old").path().join("real");
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real", folder.path().join("link")).unwrap();
    folder.run(&["a", "-o", "link"]).ok();
    assert!(folder.read("real").starts_with("HOA:"));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_leaves_the_old_file() {
    let folder = Folder::new();
    let shell = |script: String| {
        let mut shell = std::process::Command::new("sh");
        crate::run::finish(
            shell.args(["-c", &script, crate::run::PROGRAM]).current_dir(folder.path()),
            "",
        )
    };
    shell("\"$0\" a > /dev/full".into()).fails(2, "cannot write standard output: No space left");
    folder.write("out.hoa", "old");
    shell("trap '' XFSZ; ulimit -f 8; \"$0\" 'G(r -> X[12] g)' -o out.hoa".into())
        .fails(2, "cannot write out.hoa");
    shell("\"$0\" 'G(a <-> b)' --outs b --synthesize -o out.aag > /dev/full".into())
        .fails(2, "cannot write standard output");
    assert_eq!((folder.read("out.hoa"), folder.files()), ("old".into(), 1));
}
