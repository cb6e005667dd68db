//! More templates for each language, which go to the edges of what native code does by itself.

use super::templates::Templates;

pub const TYPESTY: Templates = Templates {
    program: "int a = 3; int b = -2; int c = 7; double x = 0.5; string s = \"k\"; int[] v = {1, 2, 3}; list<int> l = new list<int>;\n\
              int big = 9223372036854775000; double huge = 10.0 ^ 308; boolean[] on = new boolean[3]; double[] w = {0.5, -1.5};\n\
              list<string> kept = new list<string>; list<boolean> seen = new list<boolean>;\n\
              int f(int n) { a = a % 50 + 1; return n % 7; } double half(double y, int n) { if (n < 0) { return -y; } return y / 2; }\n\
              int down(int n, string t) { if (n <= 0) { return length(new int[900]) + length(t); } return down(n - 1, t + n % 2) - f(n); }\n\
              int ping(int n) { if (n <= 0) { return b; } return pong(n - 1, 0.5); } int pong(int n, double y) { return ping(n - 1); }\n\
              void g(int b, double x) { int c = 2; for (int I = 0; I < 3; I++) {} {} print(b, c, x); }\n\
              for (int I = 0; I < 6; I++) { {} g(N, F); s = \"k\" + length(s); } {} print(a, b, c, x, s, v, l, kept, seen);",
    statements: &[
        "big = big + N % 300;",
        "v[N % 30 == 0 ? 3 : 1] = N;",
        "on[length(l) % 3] = B;",
        "w[1] = F;",
        "kept.add(S);",
        "seen.add(B);",
        "s = s + 'a' + \"bc\" + N % 200;",
        "s = s + (char) (N % 60 + 120);",
        "for (int I = big - 2; I <= big && I < big + 2; I++) { c++; }",
        "for (int I = 0; I < 40; I++) { kept.add(\"\" + length(new double[700])); }",
    ],
    integers: &[
        "down(N % 9, S)",
        "down(70, s)",
        "ping(N % 90)",
        "(big - N % 3) % 1000",
        "(int) (N % (c * c + 1))",
        "round(N / (N % 40 + 0.5))",
        "(2 * N) / 2",
        "length(tochararray(S))",
        "(int) (x % 5)",
        "(B + 1)",
        "(int) (char) (N % 9 + 97)",
        "(int) (big % 9007199254740999 * (N % 3))",
    ],
    floats: &[
        "(huge * F)",
        "(huge * 9 - huge * 9)",
        "half(F, N)",
        "w[1]",
        "(F ^ 0.5)",
        "(F ^ 2)",
        "(N % 2.5)",
        "(F % (N % 50 + 50))",
    ],
    strings: &["s", "\"ñu\"", "toupper(S)", "(S + 'c')"],
    conditions: &["on[1]", "(F == F)", "(F != x)", "(F > 1)", "(F < N)"],
};

pub const TOKKE: Templates = Templates {
    program: "int a = 3; int b = -2; int c = 7; float x = 0.5f; char[] s = \"ñ\"; int[] v = [1, 2, 3]; int[][] m = [v, [4, 5]]; boolean[] on = [true, false]\n\
              int big = 9223372036854775000; double y = 1.5; byte[] raw = [1b, 2b]; char[] t = \"abc\"; double[][] grid = [[0.5, 2.0], [4.0]]\n\
              def int f(int n) { a = a % 50 + 1; s = s + a; return n % 7 }\n\
              def int down(int n, int[] u) { if (n <= 0) { return size(int[900]) } int[] own = [n, u[0]]; return down(n - 1, own) + own[1] % 2 }\n\
              def double mix(double p, int n, double q) { for (int I = 0; I < n % 3; I++) { p = p * 0.5 + q } return p }\n\
              def void g(int b, float x) { int c = 2; for (int I = 0; I < 3; I++) {} {} println(\"\" + b + c + x) }\n\
              def void main() { for (int I = 0; I < 6; I++) { {} g(N, F); s = \"k\" } {} println(s + a + b + c + x + y + v + t + raw) }",
    statements: &[
        "big += N % 300;",
        "raw[(N && 1)] = (N && 255) + (N && 1);",
        "t[(N && 1)] = 'z'; t = t + N;",
        "t[2] = '\\0'; t = t + \"xyz\";",
        "on[0] = B;",
        "y = mix(y, N, F);",
        "grid[0][1] = grid[1][0] * F - y;",
        "m[1] = [N, N];",
        "for (int I = 0; I < 2; I++) { m[1][I] = m[0][I] + N; m[0] = m[1]; c = m[0][0] % 9; m[1] = [c, 1] }",
        "t = t + t[0] + N + \"é\" + F + B + t[2];",
        "for (int I = 0; I < 40; I++) { m[1] = int[700] }",
    ],
    integers: &[
        "down(N % 9, v)",
        "down(70, v)",
        "(N << (N && 3))",
        "(N >> (N && 63) + 1)",
        "(N / (N % 40 + 3))",
        "(N % (N % 40 - 1))",
        "(big / (N || 1))",
        "(N || N)",
        "raw[1]",
        "size(splice(t, 0, 1))",
        "v[N % 3 * (N && 1) * (N && 1) * (N && 1)]",
    ],
    floats: &["y", "(F * F)", "(x - 2.5f)", "(x / 3.0f)", "(F % 2)", "grid[0][(N && 1)]"],
    strings: &["t", "(S + t[0])"],
    conditions: &["(t == \"zbc\")", "(F == F)", "(N % 3 == 0)"],
};

pub const EULANG: Templates = Templates {
    program: "struct box { let int n = 1; let int[2] pair; } let box k; let box ~ p = new box;\n\
              struct node { let int key; let node ~ next; } union either { let int n; let float y; } let either u; u.n = 1;\n\
              let int a = 3; let int b = -2; let int c = 7; let float x = 0.5; let str s = \"ñ\"; let int[3] v = [1, 2, 3]; let list[int] l = [4, 5];\n\
              let int big = 2147483000; let float huge = 10.0 ** 38; let node ~ head; let bool[2] on; let str t = \"abc\"; let int[2][2] m;\n\
              func f(int n)::int { a = a % 50 + 1; v[0] = a; return n % 7; }\n\
              func peek(int[3] w, box q, int n)::int { return w[0] + q.pair[1] + n % 2; }\n\
              func poke(int[3] w, box q)::int { v[0] = v[0] % 9 + 1; k.n++; return w[0] + q.n; }\n\
              func own(int[3] w)::int { w[0] = 5; return w[0]; } func relay(int[3] w)::int { return f(1) + w[0]; }\n\
              proc set(int ^ place, int n) { place = n % 100; } proc flip(bool ^ flag) { flag = !flag; } proc mark(char ^ d) { d = 'x'; }\n\
              proc shrink(int ^ place, int n) { push(l, n); if (n % 16 == 1) pop(l, -1); place++; }\n\
              proc link(node ~ ^ at, int n) { if (n <= 0) { let int[900] junk; at = new node; } else { if (at == null) at = new node; link(&at.next, n - 1); &at.key++; } }\n\
              func sum(node ~ at, int total)::int { if (at == null) return total; return sum(&at.next, total + &at.key); }\n\
              func many(int n, int d = 1, int e = 2, int h = 3, int i = 4, int j = 5, int o = 6, int q = 7, int r = 8, int z = 9)::int { return n % 9 + d + z; }\n\
              func last(int n)::int { return many(n); }\n\
              proc g(int b, float x) { let int c = 2; for (I in [2...0]) {} for (I in [0...2]) {} {} print(b + c + x); }\n\
              for (I in [1...6]) { {} g(N, F); s = \"k\"; } {} print(s + t + itostr(a + b + c + k.n + sum(head, 0)) + atostr(v) + ltostr(l));",
    statements: &[
        "big = big + N % 300;",
        "link(head, N % 9);",
        "link(head, 70);",
        "if (N % 32 == 1) vengeance p;",
        "if (B) u.n = N; else if (N % 8 == 1) u.y = F;",
        "flip(on[N % 2]);",
        "on[-1] = B;",
        "mark(t[N % 3]);",
        "t = t + t[N % 3] + \"d\";",
        "shrink(l[0], N);",
        "push(l, N); push(l, 1); a = pop(l, N % 2) % 9; b = pop(l, lenl(l) - 1) % 9; push(l, 2);",
        "m[N % 2][N % 2] = N;",
        "for (I in [0...1]) { m[-1][I] = m[c % 3 - c % 3 % 2][I] + 1; m[0] = m[1]; }",
        "for (I in [1...40]) { let str[200] junk; junk[0] = s + t; }",
    ],
    integers: &[
        "sum(head, 0)",
        "u.n",
        "l[N % 2]",
        "v[N % 3 + N % 2 * (N % 2) * (N % 2)]",
        "m[-1][c % 2]",
        "ctoint(t[N % 3])",
        "ctoint(itochar(N % 300 + 55296 - 299))",
        "many(N, N)",
        "last(N)",
        "(big / (N % 40 + 3)) % 100",
        "floor(x / 1000)",
        "ceil(N / 2.5)",
        "(-(N))",
    ],
    floats: &[
        "(huge * F)",
        "(huge * 9 - huge * 9)",
        "(F - F)",
        "(F ** 0.5)",
        "(F / 3.7 + 0.1)",
        "(F % 0.3)",
        "(F * 16777217)",
    ],
    strings: &["t", "(S + 'c')"],
    conditions: &["on[N % 2]", "(F == F)", "(F < x)", "(head == null)"],
};

pub const BETA: Templates = Templates {
    program: "#start num a: 3 num b: -2 num c: 7 str s: \"ñ\" num big: 9223372036854775000\n\
              func f (num n: 4): num { a: a % 50 + 1 return n % 7 }\n\
              func down (num n, str t): num { if (n <= 0) { return t * 900 } return down(n - 1, n % 2) + f(n) }\n\
              func g (num b) { num c: 2 loop (I in range(3)) {} {} console(b, c) }\n\
              loop (I in range(6, 1)) { {} g(N) s: 'k' } {} console(a, b, c, s) #end",
    statements: &[
        "big: big + N % 300\n",
        "loop (I in range(40)) { c: \"x\" * 9000 }",
        "loop (I in range(big, big + 2)) { c: I % 9 }",
    ],
    integers: &["down(N % 9, 'x')", "down(70, 'x')", "(N / (N % 40 + 3))", "(N % (N % 40 - 1))", "(big * (N % 2)) % 9"],
    floats: &[],
    strings: &["s"],
    conditions: &["(N == N)", "(N >= N)"],
};
