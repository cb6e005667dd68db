use super::*;
use crate::locale::Locale;

fn read(bytes: impl AsRef<[u8]>) -> Result<Assignment, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.toml"), bytes).unwrap();
    std::fs::write(folder.path().join("año.out"), b"a\xf1o\r\n").unwrap();
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    Assignment::read(&folder.path().join("a.toml")).map_err(|error| error.render(Locale::English).replace(&prefix, ""))
}

const WHOLE: &str = "version = 1\nname = \"Números\"\nlanguage = \"tw\"\ntimeout = 0.5\nmax_memory = 8\n\n[[case]]\n\
    name = \"año\"\ncall = \"f(\\\"ñ\\\")\"\nexpect_file = \"año.out\"\npoints = 0.1\nhidden = true\n\n[[case]]\n\
    input = \"\"\"\n1\n2\n\"\"\"\nexpect = \"3 €\"\ncompare = \"numbers\"\ntolerance = 0.5\nprompts = false\npoints = 0.2\n";

#[test]
fn every_key_is_read() {
    let assignment = read(WHOLE).unwrap();
    assert_eq!(
        (assignment.name.as_str(), assignment.language.unwrap().id, assignment.max_score()),
        ("Números", "tw", 0.3)
    );
    assert_eq!((assignment.budget.time.unwrap().as_millis(), assignment.budget.limits.memory_bytes), (500, 8 << 20));
    let [first, second] = &assignment.cases[..] else { panic!() };
    assert_eq!(
        (&first.action, first.expected.as_str(), first.hidden),
        (&Action::Call("f(\"ñ\")".into()), "año\n", true)
    );
    assert_eq!((second.name.as_str(), second.input.as_str(), second.prompts), ("#2", "1\n2\n", false));
    assert!(
        matches!(second.comparison, Comparison::Numbers { tolerance: 0.5 }) && second.action == Action::WholeProgram
    );
}

#[test]
fn it_reads_the_same_however_an_editor_saved_it() {
    use unicode_normalization::UnicodeNormalization;
    let wanted = format!("{:?}", read(WHOLE).unwrap().cases);
    for ending in ["\n", "\r\n", "\r"] {
        let text = WHOLE.replace('\n', ending);
        let marked = format!("\u{feff}{text}");
        let saved: [Vec<u8>; 6] = [
            marked.clone().into(),
            text.nfd().collect::<String>().into(),
            encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ];
        for bytes in saved {
            assert_eq!(format!("{:?}", read(bytes).unwrap().cases), wanted);
        }
    }
}

#[test]
fn each_mistake_is_named_with_its_line() {
    let case = |lines: &str| format!("version = 1\n[[case]]\nname = \"a\"\n{lines}\n");
    let texts = [
        String::new(),
        "version = 2\nnew = 1".to_owned(),
        "timeout = 0".to_owned(),
        "\nlanguage = \"java\"".to_owned(),
        "points = 1".to_owned(),
        "[case]\nexpect = \"1\"".to_owned(),
        case("expected = \"1\""),
        case("color = 1"),
        case("timeout = 1"),
        case("expect = 120"),
        case("expect = “120”"),
        case("expect = \"\\d+\""),
        case("expect = \"1\"\nexpect = \"2\""),
        case("call = \"f()\""),
        case("call = \"f()\"\ncode = \"g();\""),
        case("call = \" \""),
        case("expect_file = \"no.out\""),
        case("expect = \"1\"\npoints = -1"),
        case("expect = \"1\"\npoints = nan"),
        case("expect = \"1\"\nhidden = \"si\""),
        case("expect = \"1\"\ncompare = \"like\""),
        case("expect = \"1\"\ntolerance = 1"),
        case("expect = \"(\"\ncompare = \"regex\""),
        case("expect = \"none\"\ncompare = \"numbers\""),
        case("expect = \"\"\ncompare = \"contains\""),
        case("call = \"f(5\"\nexpect = \"1\""),
        case("points = 1,5"),
        case("hidden = verdadero"),
        case("call = \"f(\"a\")\""),
        case("expect = \"1\n2\""),
        case("expect = \"1\"\n[[case]]\nname = \"a\"\nexpect = \"1\""),
    ];
    insta::assert_snapshot!(texts.map(|text| read(text).unwrap_err()).join("\n"));
}

#[test]
fn a_program_has_the_assignment_of_its_name_or_the_only_one() {
    let folder = tempfile::tempdir().unwrap();
    let add = |name: &str| std::fs::write(folder.path().join(name), "").unwrap();
    let beside = |program: &str| {
        let found = assignment_beside(folder.path(), Some(std::path::Path::new(program)));
        found.map(|path| path.file_name().unwrap().to_str().unwrap().to_owned())
    };
    assert_eq!(beside("uno.ty"), Err(0));
    ["Dos.toml", "._Dos.toml"].into_iter().for_each(add);
    assert_eq!(beside("uno.ty").unwrap(), "Dos.toml");
    add("uno.toml.txt");
    assert_eq!(
        [beside("uno.ty.txt"), beside("dos.TY"), beside("unos.ty")],
        [Ok("uno.toml.txt".into()), Ok("Dos.toml".into()), Err(2)]
    );
}
