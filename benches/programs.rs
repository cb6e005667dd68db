//! Times whole processes: each program in `programs/` beside its Lua twin, then start-up, printing, growth, the REPL,
//! checking and grading.
//!
//! `cargo bench --bench programs`. Lua's times are left out if `lua5.4` is not installed.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const TYPESTY: &str = env!("CARGO_BIN_EXE_typesty");

fn command(program: &str, arguments: &[&dyn AsRef<OsStr>]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// The median time and the output of each command that can be started. The runs are interleaved, so noise hits all alike.
fn race(mut commands: Vec<Command>, rounds: usize) -> Vec<(Duration, Vec<u8>)> {
    let mut runs: Vec<Vec<(Duration, Vec<u8>)>> = commands.iter().map(|_| Vec::new()).collect();
    for _ in 0..rounds {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            let started = Instant::now();
            runs.extend(command.output().ok().map(|output| (started.elapsed(), output.stdout)));
        }
    }
    let median = |mut runs: Vec<(Duration, Vec<u8>)>| {
        runs.sort_by_key(|&(time, _)| time);
        runs.into_iter().nth(rounds / 2)
    };
    runs.into_iter().filter_map(median).collect()
}

/// Gives the ratio to Lua's time.
fn beside_lua(program: &Path, rounds: usize) -> Option<f64> {
    let results =
        race(vec![command(TYPESTY, &[&"run", &program]), command("lua5.4", &[&program.with_extension("lua")])], rounds);
    let (time, output) = &results[0];
    print!("{:18}{time:>10.2?}", program.file_name().unwrap_or_default().to_string_lossy());
    let ratio = results.get(1).map(|(lua_time, lua_output)| {
        assert!(output == lua_output, "{} and its twin print different things", program.display());
        print!("   Lua {lua_time:>10.2?}   ratio {:.2}", time.div_duration_f64(*lua_time));
        time.div_duration_f64(*lua_time)
    });
    println!();
    ratio
}

/// What a change costs a plain run, if `TYPESTY_BEFORE` names a binary from before it.
fn beside_another_build(programs: &[PathBuf]) {
    let Ok(before) = std::env::var("TYPESTY_BEFORE") else { return };
    let ratio = |program: &PathBuf| {
        let times = race(vec![command(TYPESTY, &[&"run", program]), command(&before, &[&"run", program])], 9);
        times[0].0.div_duration_f64(times.get(1).expect("a binary at TYPESTY_BEFORE").0)
    };
    let mean = programs.iter().map(ratio).product::<f64>().powf(1.0 / programs.len() as f64);
    println!("geometric mean: {mean:.3} of the other build's time\n");
}

fn write(folder: &Path, name: &str, text: &str) -> PathBuf {
    fs::write(folder.join(name), text).expect("a writable scratch folder");
    folder.join(name)
}

fn check(folder: &Path, title: &str, function: fn(usize) -> String) {
    for functions in [12_500, 50_000] {
        let text: String = (0..functions).map(function).collect();
        let (lines, file) = (text.lines().count(), write(folder, "check.ty", &text));
        let time = race(vec![command(TYPESTY, &[&"check", &file])], 5)[0].0;
        println!(
            "check, {title}: {lines} lines in {time:.0?}, {:.0} lines a second",
            lines as f64 / time.as_secs_f64()
        );
    }
}

/// A program that repeats, `n` times, an operation that would be quadratic if it copied.
type Repeating = fn(usize) -> String;

const REPEATING: [(&str, usize, Repeating); 5] = [
    ("characters.eula", 1_000_000, |n| {
        format!("let str s; for (i in [1...{n}]) s = s + 'a'; for (i in [1...{n}]) s[-i] = 'ñ'; print(s[0]);")
    }),
    ("queue.eula", 1_000_000, |n| {
        format!("let list[int] l; for (i in [1...{n}]) insert(l, 0, i); for (i in [1...{n}]) push(l, pop(l, 0));")
    }),
    ("joining.eula", 1_000_000, |n| {
        format!("let list[int] l; func f()::int {{ return lenl(l); }} for (i in [1...{n}]) l = l + [f()];")
    }),
    ("global.tokke", 1_000_000, |n| {
        let start = "char[] s = \"\"\ndef int f() { return size(s) % 10 }";
        format!("{start}\ndef void main() {{ while (size(s) < {n}) {{ s = s + f() }} }}")
    }),
    // The calls are checked and compiled, but not run.
    ("defaults.eula", 20_000, |n| {
        let parameters: Vec<String> = (0..n).map(|index| format!("int p{index} = {index}")).collect();
        format!("proc f({}) {{ }} proc g() {{ {} }}", parameters.join(", "), "f(); ".repeat(n))
    }),
];

/// Four times the work should take about four times as long.
fn growth(folder: &Path) {
    for (name, size, program) in REPEATING {
        let files = [size, size * 4].map(|n| write(folder, &format!("{n}-{name}"), &program(n)));
        let times = race(files.iter().map(|file| command(TYPESTY, &[&"run", file])).collect(), 5);
        println!("{name:18}{size} in {:.0?}, four times as many in {:.0?}", times[0].0, times[1].0);
    }
}

/// The time from sending an entry to reading its value, early and late in a conversation that only ever defines more.
fn repl() {
    let mut repl = command(TYPESTY, &[&"repl"]);
    let mut child = repl.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("the binary");
    let mut entries = child.stdin.take().expect("a pipe");
    let mut values = BufReader::new(child.stdout.take().expect("a pipe")).lines();
    let time_entry = |n: usize| {
        let entry = format!("int v{n} = {n}; int f{n}(int a) {{ return a + v{n}; }} f{n}(1)\n");
        let started = Instant::now();
        entries.write_all(entry.as_bytes()).expect("an open pipe");
        assert_eq!(values.next().and_then(Result::ok), Some((n + 1).to_string()));
        started.elapsed()
    };
    let mut times: Vec<Duration> = (0..1010).map(time_entry).collect();
    let [early, late] = [0, 989].map(|first| *times[first..first + 21].select_nth_unstable(10).1);
    println!("repl: an entry takes {early:.2?} at first, and {late:.2?} around the 1,000th");
    drop(entries);
    child.wait().expect("its end");
}

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut programs: Vec<PathBuf> =
        folder.read_dir().expect("the programs").flatten().map(|entry| entry.path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension != "lua"));
    programs.sort();
    let ratios: Vec<f64> = programs.iter().filter_map(|program| beside_lua(program, 5)).collect();
    if !ratios.is_empty() {
        println!(
            "geometric mean: {:.2} of Lua's time\n",
            ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
        );
    }
    beside_another_build(&programs);

    let scratch = tempfile::tempdir().expect("a scratch folder");
    let folder = scratch.path();
    write(folder, "one-line.lua", "print(1)");
    beside_lua(&write(folder, "one-line.ty", "print(1);"), 301);
    write(folder, "million-lines.lua", "for i = 1, 1000000 do io.write('line ', i, '\\n') end");
    beside_lua(&write(folder, "million-lines.ty", "for (int i = 1; i <= 1000000; i++) { print(\"line\", i); }"), 5);

    growth(folder);
    repl();

    check(folder, "valid", |n| {
        format!(
            "int f{n}(int a, int b) {{\n    int total = a * {n} + b;\n    if (total > 10) {{\n        print(\"big \" + total);\n    }}\n    return total % 7;\n}}\nprint(f{n}(1, 2));\n"
        )
    });
    check(folder, "all errors", |n| {
        format!(
            "int f{n}(int a, b) {{\n    int total = a * # {n};\n    if (totl = 10) {{\n        print(\"big \" total);\n    }}\n    return \"x\"\n}}\nprint(g{n}(1, 2);\n"
        )
    });

    let class = folder.join("class");
    fs::create_dir(&class).expect("a writable scratch folder");
    for n in 0..1000 {
        write(
            &class,
            &format!("{n}.ty"),
            &format!("int sum = 0;\nfor (int i = 1; i <= 100; i++) {{ sum = sum + i; }}\nprint(sum + {n});\n"),
        );
        write(&class, &format!("{n}.out"), &format!("{}\n", 5050 + n));
    }
    let (time, output) = &race(vec![command(TYPESTY, &[&"test", &class, &"--locale", &"en"])], 5)[0];
    assert!(output.ends_with(b"1000 passed, 0 failed, 0 skipped\n"));
    println!("test: 1000 programs in {time:.0?}");
    grade(folder);
}

/// Twenty calls a student, for a class and for one ten times as large.
fn grade(folder: &Path) {
    let case = |n: usize| format!("[[case]]\ncall = \"sum({})\"\nexpect = \"{}\"\n", n * 100, n * 50 * (n * 100 + 1));
    let assignment = write(folder, "sums.toml", &(1..=20).map(case).collect::<String>());
    for students in [300, 3000] {
        let class = folder.join(format!("class-{students}"));
        fs::create_dir(&class).expect("a writable scratch folder");
        for n in 0..students {
            let program =
                "int sum(int n) {\n    int s = 0;\n    for (int i = 1; i <= n; i++) { s = s + i; }\n    return s;\n}\n";
            write(&class, &format!("{n}.ty"), program);
        }
        let (time, output) = &race(vec![command(TYPESTY, &[&"grade", &assignment, &class, &"--locale", &"en"])], 3)[0];
        assert!(output.ends_with(format!("{students} with full marks, mean 20/20\n").as_bytes()));
        println!("grade: {students} students by 20 cases in {time:.0?}");
    }
}
