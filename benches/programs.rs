//! Times whole processes: each program in `programs/` beside its twins in Lua and C, then start-up, printing, growth,
//! the REPL, checking and grading.
//!
//! `cargo bench --bench programs`. A peer that is not installed is left out: `lua5.4`, `luajit` or `cc`.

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

/// What a program's time is divided by.
const PEERS: [&str; 4] = ["VM", "Lua", "LuaJIT", "C"];

fn peer_command(peer: &str, program: &Path, scratch: &Path) -> Option<Command> {
    let (lua, c, binary) = (program.with_extension("lua"), program.with_extension("c"), scratch.join("twin"));
    let succeeds = |mut command: Command| command.output().is_ok_and(|output| output.status.success());
    match peer {
        "VM" => Some(command(TYPESTY, &[&"run", &"--engine=vm", &program])),
        "C" => succeeds(command("cc", &[&"-O2", &c, &"-o", &binary])).then(|| Command::new(binary)),
        _ => {
            let lua_binary = if peer == "Lua" { "lua5.4" } else { "luajit" };
            (lua.exists() && succeeds(command(lua_binary, &[&"-v"]))).then(|| command(lua_binary, &[&lua]))
        }
    }
}

/// Gives the ratio to each peer's time.
fn beside_peers(program: &Path, rounds: usize, scratch: &Path) -> Vec<(&'static str, f64)> {
    let (peers, mut commands): (Vec<&str>, Vec<Command>) =
        PEERS.into_iter().filter_map(|peer| Some((peer, peer_command(peer, program, scratch)?))).unzip();
    commands.push(command(TYPESTY, &[&"run", &program]));
    let results = race(commands, rounds);
    let (time, output) = &results[peers.len()];
    print!("{:20}{time:>10.2?}", program.file_name().unwrap_or_default().to_string_lossy());
    let mut ratios = Vec::new();
    for (peer, (peer_time, peer_output)) in peers.into_iter().zip(&results) {
        assert!(output == peer_output, "{} prints something else than {peer}", program.display());
        print!("   {:.2} of {peer}", time.div_duration_f64(*peer_time));
        ratios.push((peer, time.div_duration_f64(*peer_time)));
    }
    println!();
    ratios
}

fn print_means(ratios: &[(&str, f64)]) {
    for peer in PEERS {
        let own: Vec<f64> = ratios.iter().filter(|ratio| ratio.0 == peer).map(|ratio| ratio.1).collect();
        if !own.is_empty() {
            println!("geometric mean: {:.2} of {peer}", own.iter().product::<f64>().powf(1.0 / own.len() as f64));
        }
    }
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
    programs.retain(|path| path.extension().is_some_and(|extension| extension != "lua" && extension != "c"));
    programs.sort();
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let folder = scratch.path();
    print_means(&programs.iter().flat_map(|program| beside_peers(program, 7, folder)).collect::<Vec<_>>());
    beside_another_build(&programs);

    write(folder, "one-line.lua", "print(1)");
    beside_peers(&write(folder, "one-line.ty", "print(1);"), 301, folder);
    write(folder, "million-lines.lua", "for i = 1, 1000000 do io.write('line ', i, '\\n') end");
    let printing = "for (int i = 1; i <= 1000000; i++) { print(\"line\", i); }";
    beside_peers(&write(folder, "million-lines.ty", printing), 5, folder);
    let once: String = (0..50_000)
        .map(|n| format!("int f{n}(int a) {{\n    return a + {n};\n}}\nprint(\"n\" + f{n}(1));\n"))
        .collect();
    beside_peers(&write(folder, "200000-lines.ty", &once), 7, folder);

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
