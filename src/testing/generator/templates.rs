//! Each language as a few templates. In them, `N`, `F`, `S` and `B` stand for an integer, a float, a string and a
//! condition, `V` for an integer variable, `I` for a loop's counter and `{}` for a block.

pub struct Templates {
    pub program: &'static str,
    pub statements: &'static [&'static str],
    pub integers: &'static [&'static str],
    pub floats: &'static [&'static str],
    pub strings: &'static [&'static str],
    pub conditions: &'static [&'static str],
}

pub const TYPESTY: Templates = Templates {
    program: "int a = 3; int b = -2; int c = 7; double x = 0.5; string s = \"ñ\"; int[] v = {1, 2, 3}; list<int> l = new list<int>;\n\
              print(0); int f(int n) { a = a % 50 + 1; s = s + a; return n % 7; }\n\
              void g(int b, double x) { int c = 2; {} {} print(b, c, x); }\n{} g(N, F); {} print(a, b, c, x, s, v, l);",
    statements: &[
        "V = N % 1000;",
        "V++;",
        "v[(N % 3 + 3) % 3] = N;",
        "x = F;",
        "s = s + S;",
        "l.add(N);",
        "print(S, N, B);",
        "if (B) {} else if (B) {} else {}",
        "for (int I = 0; I < 3; I++) { if (B) { continue; } {} }",
        "for (int I = -1; I <= 2; I = I + 2) { {} if (B) { break; } }",
        "for (int I = 0; I < length(l) % 4 + c % 2 && I < 5; I++) {}",
        "for (int I = 1; I < length(v) - 1 + b % 2; I++) { print(v[I - 1]); {} }",
        "switch (N % 3) { case 0: {} case 1: {} break; default: {} }",
        "{ int I = 0; do { I++; {} } while (I < 2 && B); }",
    ],
    integers: &[
        "V",
        "2",
        "-7",
        "3000000000",
        "(N + N)",
        "(N - N)",
        "(5 * N)",
        "-(N)",
        "f(N)",
        "v[1]",
        "(B ? N : N)",
        "truncate(N / 3)",
        "(int) (N % 5 - N)",
        "(int) (N % 7 * 2)",
        "(int) (N % 5)",
        "V++",
        "length(S)",
        "(int) (N % 9) ^ 2",
    ],
    floats: &[
        "x",
        "1.5",
        "(F + N)",
        "(F * F)",
        "(F * F + F)",
        "(F - x * F)",
        "(x * 2 - F)",
        "(F / 4)",
        "(F % 3)",
        "-(F)",
    ],
    strings: &["\"k\"", "tostring(N)", "(S + F)", "(N + S)", "(S + B)", "(S + v)"],
    conditions: &[
        "true",
        "(N < N)",
        "(N >= 2)",
        "(2 > N)",
        "(N != N)",
        "(N % 4 == 0)",
        "(N % 3 != 0)",
        "(F <= F)",
        "(!B)",
        "(B && B)",
        "(B || B)",
        "(S == S)",
    ],
};

pub const TOKKE: Templates = Templates {
    program: "int a = 3; int b = -2; int c = 7; float x = 0.5f; char[] s = \"ñ\"; int[] v = [1, 2, 3]; int[][] m = [v, [4, 5]]; boolean[] on = [true, false]\n\
              def int f(int n) { a = a % 50 + 1; s = s + a; return n % 7 }\n\
              def void g(int b, float x) { int c = 2; {} {} println(\"\" + b + c + x) }\n\
              def void main() { println(0); {} g(N, F); {} println(s + a + b + c + x + v) }",
    statements: &[
        "V = N % 1000;",
        "V += N % 9;",
        "v[(N % 3 + 3) % 3] -= N;",
        "x = F;",
        "s = s + S + N;",
        "println(S + B);",
        "if (B) {} else {}",
        "for (int I = 0; I < 3; I++) { if (B) { continue } {} }",
        "for I in v { print(I); {} }",
    ],
    integers: &[
        "V",
        "2",
        "-7",
        "200b",
        "(N + N)",
        "(N - N)",
        "(N * 5)",
        "(N / -3)",
        "(N / 4)",
        "(N % 8)",
        "f(N)",
        "v[1]",
        "V++",
        "--V",
        "(N && N)",
        "(N ^^ 5)",
        "(N >> 1)",
        "(!N)",
        "size(S)",
        "m[(N && 1)][1]",
    ],
    floats: &["x", "1.5f", "(F + N)", "(F * 0.1)", "(F / 4)", "-(F)"],
    strings: &["\"k\"", "(S + F)", "(N + S)", "(S + v)"],
    conditions: &[
        "true",
        "(N < N)",
        "(N <= 2)",
        "(F > N)",
        "(!B)",
        "(B && B)",
        "(B ^^ B)",
        "(S != S)",
        "(s == \"ñ\")",
        "on[(N && 1)]",
    ],
};

pub const EULANG: Templates = Templates {
    program: "struct box { let int n = 1; let int[2] pair; } let box k; let box ~ p = new box;\n\
              let int a = 3; let int b = -2; let int c = 7; let float x = 0.5; let str s = \"ñ\"; let int[3] v = [1, 2, 3]; let list[int] l = [4];\n\
              print(0); func f(int n)::int { a = a % 50 + 1; v[0] = a; return n % 7; }\n\
              func peek(int[3] w, box q, int n)::int { return w[0] + q.pair[1] + n % 2; }\n\
              func poke(int[3] w, box q)::int { v[0] = v[0] % 9 + 1; k.n++; return w[0] + q.n; }\n\
              func own(int[3] w)::int { w[0] = 5; return w[0]; } func relay(int[3] w)::int { return f(1) + w[0]; }\n\
              proc set(int ^ place, int n) { place = n % 100; }\n\
              proc g(int b, float x) { let int c = 2; {} {} print(b + c + x); }\n{} g(N, F); {} print(s + itostr(a + b + c + k.n + &p.n) + atostr(v) + ltostr(l));",
    statements: &[
        "V = N % 1000;",
        "set(V, N);",
        "set(v[N % 3], N);",
        "set(l[-1], N);",
        "k.pair[N % 2] = N % 99;",
        "&p = k;",
        "x = F;",
        "s = s + S;",
        "push(l, N);",
        "v = [N % 9, v[0], v[1]];",
        "print(S);",
        "if (B) {} elif (B) {} else {}",
        "for (I in [1...N % 4]) { if (B) continue; {} }",
        "for (I in v) { print(I); {} }",
    ],
    integers: &[
        "V",
        "2",
        "-7",
        "(N + N)",
        "(N - N)",
        "(N * 5)",
        "(N / -3)",
        "(N % 8)",
        "f(N)",
        "v[-1]",
        "V++",
        "&p.pair[0]",
        "peek(v, k, N)",
        "poke(v, k)",
        "own(v)",
        "relay(v)",
        "lens(S)",
        "(N % 9) ** 2",
    ],
    floats: &["x", "1.5", "(F + N)", "(F * 0.1)", "(F / 4)", "decimal(F)"],
    strings: &["\"k\"", "itostr(N)", "(S + ftostr(F))", "(s[-1] + S)", "atostr(v + [f(N)])"],
    conditions: &["true", "(N < N)", "(N == 2)", "(F >= N)", "(!B)", "(B || B)", "(S == S)"],
};

pub const BETA: Templates = Templates {
    program: "#start num a: 3 num b: -2 num c: 7 str s: \"ñ\" console(0)\n\
              func f (num n: 4): num { a: a % 50 + 1 return n % 7 }\nfunc g (num b) { num c: 2 {} {} console(b, c) }\n{} g(N) {} console(a, b, c, s) #end",
    statements: &[
        "V: N % 1000\n",
        "s: s + S\n",
        "console(S, N, B)\n",
        "if (N) {} else {}",
        "loop (I in range(N % 3, 1)) { console(I) {} }",
        "loop (I in range(N % 4)) {}",
    ],
    integers: &["V", "2", "-7", "(N + B)", "(S - N)", "(N * 5)", "(N / 3)", "f(N)", "f()"],
    floats: &[],
    strings: &["'k'", "\"12\"", "(S + N)", "(N % 3 * S)"],
    conditions: &["true", "(N < S)", "(S <= S)", "(!N)", "(B & S)", "(N | B)"],
};
