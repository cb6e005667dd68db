//! `report flow`, and its export from the editor.

use crate::support::Home;

const PROGRAM: &str = "void greet(int n) {\n  if (n < 2) { print(n); }\n}\ngreet(1);\n";

#[test]
fn the_command_draws_every_function_or_the_named_one() {
    let home = Home::with(&[("a.ty", PROGRAM)]);
    let all = home.run("report flow a.ty --locale es");
    assert!(all.status == 0 && all.out.starts_with("<svg"));
    assert!([">Inicio<", ">Sí<", ">n &lt; 2<", ">greet(1)<"].iter().all(|text| all.out.contains(text)));
    assert_eq!(home.run("report flow a.ty --function greet -o a.dot").status, 0);
    assert!(home.read("a.dot").contains("shape=diamond") && !home.read("a.dot").contains("greet(1)"));
    for (arguments, said) in [
        ("flow a.ty --function gret", "It has: greet"),
        ("flow a.ty --format json", "svg, html or dot"),
        ("flow a.ty -o a.ty", "a.ty"),
        ("ast a.ty --function greet", "only for"),
    ] {
        let refused = home.run(&format!("report {arguments}"));
        assert!(refused.status == 2 && refused.err.contains(said), "{}", refused.err);
    }
    assert_eq!(home.read("a.ty"), PROGRAM);
}

#[cfg(unix)]
#[test]
fn the_editor_exports_the_flowchart_beside_the_program() {
    let home = Home::with(&[("a.ty", PROGRAM)]);
    let mut editor = home.edit("a.ty");
    editor.command("Export the flowchart").sees("Picture (SVG)").press("Enter").sees("a-flowchart.html");
    assert!(home.read("a-flowchart.html").contains(">n &lt; 2<"));
}
