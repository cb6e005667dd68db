//! `typesty grade`, and "Check my work".

use std::io::{Cursor, Write};

use serde_json::Value;
use zip::write::SimpleFileOptions;

use crate::support::{Home, project_path};

const TASK: &str = "version = 1\nname = \"T <1>\"\ntimeout = 0.2\nmax_memory = 16\n\
    [[case]]\nname = \"dos\"\ncall = \"cuadrado(2)\"\nexpect = \"4\"\n\
    [[case]]\nname = \"tres\"\ncall = \"cuadrado(-3)\"\nexpect = \"9\"\npoints = 2.5\nhidden = true\n";
const RIGHT: &str = "int cuadrado(int n) {\n    return n * n; // año\n}\n";
const HALF: &str = "int cuadrado(int n) {\n    return n + n;\n}\n";

fn zip<Name: AsRef<str>>(entries: &[(Name, Vec<u8>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        writer.start_file(name.as_ref(), SimpleFileOptions::default()).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(start) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[start..start + new.len()].copy_from_slice(new);
    }
    bytes
}

fn class() -> Vec<(String, Vec<u8>)> {
    let body = |body: &str| format!("int cuadrado(int n) {{ {body} return 0; }}").into_bytes();
    let packed = zip(&[("t.ty", RIGHT.into())]);
    let mut encrypted = packed.clone();
    let listing = encrypted.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    (encrypted[6], encrypted[listing + 8]) = (1, 1);
    let deep = (0..4).fold(packed.clone(), |inner, _| zip(&[("z.zip", inner)]));
    let bomb: Vec<(String, Vec<u8>)> = (0..10).map(|n| (format!("{n}.ty"), vec![b' '; 1 << 20])).collect();
    let handed_in: Vec<(&str, &str, Vec<u8>)> = vec![
        ("Álvarez", "_/Tarea (1).TY", format!("\u{feff}{RIGHT}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Best", "/a.ty", HALF.into()),
        ("Best", "/b.ty.txt", RIGHT.into()),
        ("Bomb", "_/t.zip", zip(&bomb)),
        ("Cheat", "_/t.ty", "print(4);".into()),
        ("Cut", "_/t.zip", packed[..40].into()),
        ("Deep", "_/t.zip", deep),
        ("Empty", "_/t.ty", Vec::new()),
        ("Encrypted", "_/t.zip", encrypted),
        ("Endless", "_/t.ty", body("while (true) { }")),
        ("Errors", "_/t.ty", "int cuadrado(int n) { si (n) }".into()),
        ("Fails", "_/t.ty", body("n = 1 / (n - n);")),
        ("Greedy", "_/t.ty", body("int[] v = new int[100000000];")),
        ("Huge", "_/t.ty", vec![b' '; 2 << 20]),
        ("Litter", "_/.DS_Store", vec![0]),
        (
            "Note",
            "_/leeme.txt",
            "Profe, no pude hacer que print(x); funcione en mi casa, lo siento mucho de verdad.".into(),
        ),
        ("Pdf", "_/t.pdf", "%PDF-1.4".into()),
        ("Prefix", "_t.ty", HALF.into()),
        ("Rar", "_/t.rar", "Rar!".into()),
        ("Word", "_/t.docx", zip(&[("word/document.xml", Vec::new())])),
        ("Zipped", "_/t.zip", zip(&[("__MACOSX/._t.ty", vec![0]), ("src/t.ty", RIGHT.into())])),
        ("=1+<b>\x1b[2J", "_/t.ty", body("print(\"<script>\");")),
    ];
    let mut names: Vec<&str> = handed_in.iter().map(|&(name, ..)| name).collect();
    names.dedup();
    let id = |name: &str| names.iter().position(|known| *known == name).unwrap() + 1;
    handed_in
        .iter()
        .map(|(name, file, bytes)| (format!("all/{name}_{}_assignsubmission_file{file}", id(name)), bytes.clone()))
        .collect()
}

fn home() -> Home {
    let home = Home::with(&[("t.toml", TASK)]);
    home.write("class.zip", zip(&class()));
    home
}

#[test]
fn every_kind_of_bad_submission_has_a_row_from_a_zip_or_a_folder() {
    let home = home();
    let from_zip = home.run("grade t.toml class.zip");
    assert_eq!((from_zip.status, from_zip.err.as_str()), (1, ""));
    insta::assert_snapshot!(from_zip.out);
    // Windows does not allow one of those names.
    if cfg!(unix) {
        for (name, bytes) in class() {
            home.write(&name, bytes);
        }
        assert_eq!(home.run("grade t.toml all").out, from_zip.out);
    }
}

#[test]
fn names_and_output_stay_text_in_every_format() {
    let home = home();
    let [json, csv, html, junit] = ["json", "csv", "html", "junit"]
        .map(|format| home.run(&format!("grade t.toml class.zip --format {format}")).out);
    let rows: Vec<Value> = serde_json::from_str(&json).unwrap();
    let best = rows.iter().find(|row| row["student"] == "Best").unwrap();
    assert_eq!(
        (rows.len(), &best["id"], &best["file"], &best["score"]),
        (21, &"2".into(), &"b.ty.txt".into(), &3.5.into())
    );
    assert!(
        csv.starts_with("\u{feff}Student,ID,Program,Score,Maximum,dos,tres,Remarks\n'=1+<b>")
            && csv.contains("\nÁlvarez,1,")
    );
    for markup in [&html, &junit] {
        assert!(markup.contains("=1+&lt;b&gt;") && markup.contains("&lt;script&gt;") && !markup.contains("<script>"));
    }
    assert!([&json, &csv, &html, &junit].iter().all(|text| !text.contains('\x1b')));
    assert!(html.contains("3 of 21") && junit.contains("tests=\"42\""));
}

#[test]
fn names_in_code_page_437_are_read_and_a_damaged_class_is_refused() {
    let home = home();
    home.write("old.zip", replaced(zip(&[("Mu#oz.ty", RIGHT.into())]), b"Mu#", b"Mu\xa4"));
    let old = home.run("grade t.toml old.zip");
    assert!(old.status == 0 && old.out.contains("Muñoz "), "{}", old.out);
    home.write("cut.zip", &zip(&class())[..500]);
    let cut = home.run("grade t.toml cut.zip");
    assert!(cut.status == 2 && cut.err.contains("damaged"), "{}", cut.err);
    assert_eq!(home.run("grade t.toml class.zip -o t.toml").status, 2);
}

#[test]
fn one_program_shows_its_cases_and_hides_the_details_of_hidden_ones() {
    let home = Home::with(&[("t.toml", TASK), ("a.ty", "int cuadrado(int n) { return 77; }")]);
    insta::assert_snapshot!(home.run("grade t.toml a.ty").out);
    let results: Value = serde_json::from_str(&home.run("grade t.toml . --format gradescope").out).unwrap();
    let output = |index: usize| results["tests"][index]["output"].as_str().unwrap();
    assert_eq!(
        (output(0).contains("77"), output(1), &results["tests"][1]["max_score"]),
        (true, "wrong output", &2.5.into())
    );
    let example = project_path("examples/tarea");
    assert!(
        home.command("grade")
            .args([example.join("tarea.toml"), example.join("tarea.ty")])
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn a_worksheet_is_filled_the_same_however_excel_saved_it() {
    let home = home();
    let rows = [
        [
            "Identificador",
            "Nombre",
            "Calificación",
            "Calificación Máxima",
            "Última modificación (calificación)",
            "Comentarios de retroalimentación",
        ],
        ["Participante 1", "Álvarez", "", "10,00", "-", ""],
        ["Participante 17", "Prefix", "", "10,00", "lunes, 1; 9:00", ""],
        ["Participante 99", "=Ausente", "5,00", "10,00", "-", "antes"],
    ];
    let joined =
        |separator: &str| rows.map(|row| row.map(|cell| format!("\"{cell}\"")).join(separator) + "\r\n").concat();
    let saved: [Vec<u8>; 3] = [
        format!("\u{feff}{}", joined(",")).into(),
        joined(";").chars().map(|character| character as u8).collect(),
        format!("\u{feff}{}", joined("\t")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let filled = saved.map(|bytes| {
        home.write("sheet.csv", bytes);
        let graded = home.run("grade t.toml class.zip --worksheet sheet.csv");
        assert!(
            graded.err.contains("Cheat is not in the worksheet") && graded.err.contains("1 participant"),
            "{}",
            graded.err
        );
        graded.out
    });
    assert!(filled.iter().all(|text| *text == filled[0]));
    insta::assert_snapshot!(filled[0].strip_prefix('\u{feff}').unwrap());
    home.write("sheet.csv", "Identifier,Grade,Maximum grade\nParticipant 1,,100.00\n");
    assert!(home.run("grade t.toml class.zip --worksheet sheet.csv").out.ends_with("Participant 1,100.00,100.00\n"));
    home.write("sheet.csv", "Identifier,Grade\n");
    assert!(home.run("grade t.toml class.zip --worksheet sheet.csv").err.contains("Maximum grade"));
}

#[test]
fn moodles_entries_are_students_under_a_groups_folder_and_in_a_zip_beside_the_assignment() {
    let home = Home::with(&[("t.toml", TASK), ("groups/A/Ana_1_assignsubmission_file/t.ty", RIGHT)]);
    home.write("groups/B/Ana_2_assignsubmission_file/t.ty", HALF);
    home.write("groups/B/Eva_3_assignsubmission_onlinetext/onlinetext.html", "<p>int</p>");
    let table = home.run("grade t.toml groups").out;
    for row in ["Ana (1)  3.5/3.5", "Ana (2)  1/3.5", "typed into Moodle", "3 students"] {
        assert!(table.contains(row), "{row}: {table}");
    }
    let names = ["Ana_1", "Eva_2"].map(|student| (format!("{student}_assignsubmission_file/t.ty"), RIGHT.into()));
    home.write("course/class.zip", zip(&names));
    assert!(home.run("grade t.toml course").out.contains("2 students"));
}

#[test]
fn results_take_no_name_that_misleads_or_destroys_and_a_replaced_grade_is_told() {
    let sheet = "Identifier,Grade,Maximum grade\nParticipant 1,9.00,10.00\nParticipant 2,10,10.00\n";
    let home = Home::with(&[("t.toml", TASK), ("s.csv", sheet), ("c/Ana_1_assignsubmission_file_t.ty", RIGHT)]);
    home.write("c/Eva_2_assignsubmission_file_t.ty", RIGHT);
    for refused in ["-o n.xlsx", "-o n.pdf", "--worksheet s.csv -o n.html", "--worksheet s.csv -o s.csv"] {
        assert_eq!(home.run(&format!("grade t.toml c {refused}")).status, 2, "{refused}");
    }
    assert!(home.read("s.csv") == sheet && !home.path("n.xlsx").exists());
    let filled = home.run("grade t.toml c --worksheet s.csv -o n.csv");
    assert_eq!((filled.status, filled.err.as_str()), (0, "Ana had 9.00 in the worksheet, which is now 10.00.\n"));
}

#[test]
fn test_warns_of_what_it_leaves_out() {
    let home = Home::with(&[("a.ty", "void main() { print(1); }"), ("one", "1"), ("b.docx", ""), ("c.zip", "")]);
    home.write("note.txt", "Dear teacher, I could not get print(x); to work at home, and I am very sorry.");
    let skipped = home.run("test .");
    assert!(skipped.status == 0 && skipped.out.contains("0 failed, 1 skipped"));
    for said in ["Every program was skipped", "b.docx", "note.txt", "typesty grade"] {
        assert!(skipped.err.contains(said), "{said}: {}", skipped.err);
    }
    let twice = home.run("test a.ty --expect b.docx --expect one");
    assert!(twice.err.contains("more than once") && twice.out.contains("exec main()"), "{}{}", twice.err, twice.out);
}

#[cfg(unix)]
#[test]
fn a_student_checks_their_work_and_debugs_a_case() {
    let task = TASK.replace("cuadrado(2)\"\nexpect = \"4", "cuadrado(5)\"\nexpect = \"25");
    let home = Home::with(&[("t.toml", &task), ("a.ty", HALF)]);
    let mut editor = home.edit("a.ty");
    editor.press("A-j").sees("0 of 2 cases").sees("+ 10");
    insta::assert_snapshot!(editor.snapshot());
    editor.press("Down").sees("This case is hidden").no_longer_sees("cuadrado(-3)");
    editor.press("Up Enter").sees("▶ cuadrado(n = 5)").sees(" 2 ▶").press("A-w").write("n * n\n").sees("n * n = 25");
    editor.press("F5").sees(" 10\n").sees("Finished");
    editor.press("End Left Left Left Backspace").write("*").press("A-j").sees("2 of 2 cases, 3.5 of 3.5 points");
}

#[cfg(unix)]
#[test]
fn a_case_with_variables_and_input_of_its_own_is_debugged_and_watched() {
    let task = "[[case]]\ncode = 'let int a = 1; let int b = 2; let int c = 3; let int d = 4; let int e; print(f(a + d));'\n\
                input = '7'\nexpect = '0'\n";
    let program = "let int g = 100;\nfunc f(int n)::int {\n    let int m = input(\"? \")::int;\n    return n * m;\n}\n";
    let home = Home::with(&[("t.toml", task), ("a.eula", program)]);
    let mut editor = home.edit("a.eula");
    editor.press("A-j").sees("0 of 1 case").press("Enter").sees("▶ f(n = 5)").press("A-w").write("g + n\n");
    editor.sees("g + n = 105").press("F8").sees("int m = 7").press("F5").sees("35").sees("Finished");
}

#[test]
fn junit_names_stay_distinct() {
    let home = Home::with(&[("t.toml", TASK)]);
    home.write("twins.zip", zip(&[1, 2].map(|id| (format!("Eva_{id}_assignsubmission_file_t.ty"), RIGHT.into()))));
    let class = home.run("grade t.toml twins.zip --format junit").out;
    assert!(class.contains("<testsuite name=\"Eva\"") && class.contains("<testsuite name=\"Eva (2)\""), "{class}");
}

#[cfg(unix)]
#[test]
fn junit_names_with_control_characters_stay_distinct() {
    let home = Home::new();
    // A control character is shown as its picture, which the other name has as it is.
    home.write("a\x01.ty", "print(1);");
    home.write("a\u{2401}.ty", "print(1);");
    let programs = home.run("test . --format junit").out;
    assert!(programs.contains("a\u{2401}.ty\"") && programs.contains("a\u{2401}.ty (2)\""), "{programs}");
}

#[cfg(unix)]
#[test]
fn grading_shows_its_progress_on_a_terminal() {
    let home = home();
    let mut terminal = home.terminal(&format!("'{}' grade t.toml class.zip", env!("CARGO_BIN_EXE_typesty")));
    terminal.sees("21 students");
    assert!(terminal.raw().contains("0/21"));
}
