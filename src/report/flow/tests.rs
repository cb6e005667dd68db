use super::*;
use crate::testing::{analyse, examples, programs_in};

/// Each line as `from -answer> to`, sorted.
fn edges(language: &str, text: &str) -> Vec<String> {
    let analysis = analyse(language, text);
    let flowcharts = Flowcharts::new(&analysis, Locale::English);
    let chart = &flowcharts.charts()[0];
    let label = |index: usize| chart.shapes[index].shape.lines.join(" ");
    let describe = |line: &layout::Line| {
        let answer = line.answer.map_or("", |is_yes| svg::answer(is_yes, Locale::English));
        format!("{} -{answer}> {}", label(line.from), label(chart.target(line).unwrap()))
    };
    chart.lines.iter().map(describe).collect()
}

#[track_caller]
fn assert_edges(language: &str, text: &str, wanted: &[&str]) {
    let found = edges(language, text);
    assert!(wanted.iter().all(|edge| found.iter().any(|other| other == edge)), "{found:#?}");
}

#[test]
fn jumps_lead_where_the_program_goes() {
    let text = "for (int i = 0; i < 9; i++) { if (a) { continue; } if (b) { break; } f(); } g();";
    let wanted = ["int i = 0 -> i < 9", "a -Yes> i++", "b -Yes> g()", "f() -> i++", "i++ -> i < 9", "i < 9 -No> g()"];
    assert_edges("ty", text, &wanted);
    let text = "do { f(); if (a) { continue; } g(); } while (b);";
    assert_edges("ty", text, &["Start -> f()", "a -Yes> b", "b -Yes> f()", "b -No> End"]);
    let text = "if (a) { f(); } else if (b) { g(); } else { h(); }";
    assert_edges("ty", text, &["a -No> b", "b -Yes> g()", "b -No> h()", "f() -> End", "g() -> End", "h() -> End"]);
    assert_edges("ty", "exec f(); void f() { } int /* a note */ a;", &["Start -> int a", "int a -> f()"]);
    assert_edges("tokke", "int a = 1;\ndef int main() { return 0; }", &["int a = 1 -> main()"]);
    let text = "#start\nloop (i in range(1, 3)) {\nconsole(i)\n}\n#end\n";
    assert_edges("beta", text, &["console(i) -> Another i in range(1, 3)?", "Another i in range(1, 3)? -No> End"]);
}

#[test]
fn a_case_falls_through_as_its_language_says() {
    let text = "switch (n) { case 1: f(); case 2: g(); break; case 3: h(); default: d(); }";
    assert_edges("ty", text, &["f() -> g()", "g() -> End", "h() -> End", "n == 3 -No> d()"]);
    assert_edges("tw", text, &["f() -> n == 2", "g() -> End", "h() -> d()", "n == 3 -No> d()"]);
}

fn assert_tidy(analysis: &Analysis) {
    type Area = (layout::Point, layout::Point);
    let meet = |a: Area, b: Area| a.0.0 < b.1.0 && b.0.0 < a.1.0 && a.0.1 < b.1.1 && b.0.1 < a.1.1;
    let text = &analysis.source.text;
    assert!(analysis.program(true).is_some(), "a syntax error in {text}");
    for chart in Flowcharts::new(analysis, Locale::Spanish).charts() {
        let is_inside = |area: Area| area.0.0 > 0 && area.0.1 > 0 && area.1.0 < chart.width && area.1.1 < chart.height;
        let mut areas: Vec<Area> = Vec::new();
        for &layout::Placed { shape, centre: (x, y) } in &chart.shapes {
            let area = ((x - shape.half_width, y - shape.half_height), (x + shape.half_width, y + shape.half_height));
            assert!(is_inside(area) && !areas.iter().any(|&other| meet(area, other)), "{shape:?} in {text}");
            areas.push(area);
        }
        let mut segments: Vec<Area> = Vec::new();
        for line in &chart.lines {
            assert!(chart.target(line).is_some() && line.points.len() > 1, "{text}");
            for pair in line.points.windows(2) {
                let (a, b) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
                assert!(is_inside((a, b)) && (a.0 == b.0 || a.1 == b.1), "{pair:?} in {text}");
                assert!(!areas.iter().any(|&area| meet((a, b), area)), "{pair:?} crosses a shape in {text}");
                let runs_along = |&(c, d): &Area| {
                    let is_in_line = [b, c, d].iter().all(|p| p.0 == a.0) || [b, c, d].iter().all(|p| p.1 == a.1);
                    is_in_line && a < d && c < b
                };
                assert!(!segments.iter().any(runs_along), "{pair:?} hides a line in {text}");
                segments.push((a, b));
            }
        }
    }
}

/// Statements of every kind, with labels of many widths.
fn generated(seed: &mut u64, depth: u32) -> String {
    let mut pick = |choices: u64| {
        *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (*seed >> 33) % choices
    };
    let choices: Vec<_> = (0..pick(4)).map(|_| (pick(if depth == 0 { 6 } else { 14 }), pick(8).pow(2))).collect();
    let mut text = String::new();
    for (choice, length) in choices {
        let name = "n".repeat(length as usize + 1);
        let mut body = || generated(seed, depth - 1);
        text += &match choice {
            0 | 1 => format!("{name} = 1;"),
            2 => format!("print({name});"),
            3 => "break;".into(),
            4 => "continue;".into(),
            5 => "return;".into(),
            6 => format!("if ({name}) {{ {} }}", body()),
            7 | 8 => format!("if ({name}) {{ {} }} else {{ {} }}", body(), body()),
            9 => format!("if ({name}) {{ {} }} else if (b) {{ {} }} else {{ {} }}", body(), body(), body()),
            10 => format!("switch ({name}) {{ case 1: {} case 2: {} default: {} }}", body(), body(), body()),
            11 => format!("while ({name}) {{ {} }}", body()),
            12 => format!("do {{ {} }} while ({name});", body()),
            _ => format!("for (i = 0; i < 3; {name}++) {{ {} }}", body()),
        };
    }
    text
}

#[test]
fn no_shapes_overlap_and_no_line_crosses_a_shape_or_hides_another() {
    for analysis in examples().iter().chain(&programs_in("tests/programs")) {
        assert_tidy(analysis);
    }
    assert_tidy(&analyse("tokke", "def int main() { for (;;) { } }"));
    for mut seed in 0..400 {
        let language = if seed % 2 == 0 { "ty" } else { "tw" };
        assert_tidy(&analyse(language, &format!("void f() {{ while (a) {{ {} }} }}", generated(&mut seed, 4))));
    }
}

#[test]
fn deep_and_long_programs_are_drawn() {
    let deep = format!("{}print(7);{}", "while (true) { if (true) {".repeat(60), "} }".repeat(60));
    let long = format!("if (true) {{ }} {} else {{ print(7); }}", "else if (true) { print(1); }".repeat(3000));
    for text in [deep, long] {
        let analysis = analyse("ty", &text);
        for format in Flowcharts::FORMATS {
            assert!(Flowcharts::new(&analysis, Locale::English).render(format).contains("print(7)"));
        }
    }
}

#[test]
fn text_stays_text() {
    let analysis = analyse("ty", "print(\"</svg><b>&\\\"\x1b\");");
    let flowcharts = Flowcharts::new(&analysis, Locale::English);
    for format in [Format::Svg, Format::Html] {
        assert!(flowcharts.render(format).contains(">print(&quot;&lt;/svg&gt;&lt;b&gt;&amp;\\&quot;␛&quot;)<"));
    }
    assert!(flowcharts.render(Format::Dot).contains(r#""print(\"</svg><b>&amp;\\\"␛\")", shape=parallelogram"#));
}
