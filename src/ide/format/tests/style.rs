//! The style, language by language, and the edits that give it.

use super::assert_formats;
use crate::ide::format;
use crate::lang::{Analysis, LANGUAGES, Language};
use crate::locale::Locale;
use crate::source::{Source, decode};
use crate::testing::exercise::check_formatting;
use crate::testing::{analyse, examples};

#[test]
fn examples_and_starter_programs_are_in_the_style() {
    let starters = |language: &Language| Locale::ALL.map(|locale| analyse(language.id, language.starter.get(locale)));
    for analysis in examples().into_iter().chain(LANGUAGES.iter().flat_map(starters)) {
        assert_eq!(check_formatting(&analysis), analysis.source.text);
    }
}

#[test]
fn typesty() {
    let rows = [
        ("if(a)\n{b++;}\nelse\nif(c){}else{d=1;}", "if (a) {\n    b++;\n} else if (c) {\n} else {\n    d = 1;\n}\n"),
        ("do{i --;}\nwhile(i>0)\n;", "do {\n    i--;\n} while (i > 0);\n"),
        ("list < list<int [ ]> >l=new list < int >;", "list<list<int[]>> l = new list<int>;\n"),
        ("int [] v={ 1,- 2 };v=new int [ 2 ];", "int[] v = {1, -2};\nv = new int[2];\n"),
        ("x=a?- -b:( int )c^2- -1;", "x = a ? - -b : (int) c ^ 2 - -1;\n"),
        ("l . add (a [ b [0] ]+l[ [ 1 ] ]);", "l.add(a[b[0]] + l[[1]]);\n"),
        ("for(;;){;}for(i=0;! b;i++){};", "for (;;) {\n    ;\n}\nfor (i = 0; !b; i++) {\n};\n"),
        (
            "switch(n){case 1 :case -2:f();break;default:{g();}}",
            "switch (n) {\n    case 1:\n    case -2:\n        f();\n        break;\n    default: {\n        g();\n    }\n}\n",
        ),
    ];
    assert_formats("ty", true, &rows);
}

#[test]
fn typewise() {
    let text = "VOID f (int a,char [ ]b){RETURN ;}main f (1,c);";
    assert_formats("tw", true, &[(text, "VOID f(int a, char[] b) {\n    RETURN;\n}\nmain f(1, c);\n")]);
}

#[test]
fn tokke() {
    let rows = [
        ("def int [] f ()\n{return[ 1,2 ]}", "def int[] f() {\n    return [1, 2]\n}\n"),
        ("a=b\n++ c\nd+=- --e;f=int [2] [3]", "a = b\n++c\nd += - --e;\nf = int[2][3]\n"),
        ("for x in[1]{return\nf(x<<1^^2)}", "for x in [1] {\n    return\n    f(x << 1 ^^ 2)\n}\n"),
        ("a=1+\n2\nb=(3\n-4)", "a = 1 +\n    2\nb = (3\n    - 4)\n"),
        ("a=1/*\n*/b=2", "a = 1 /*\n*/\nb = 2\n"),
    ];
    assert_formats("tokke", true, &rows);
}

#[test]
fn eulang() {
    let rows = [
        ("* func int :: f (node~^top,int n=1);", "*func int::f(node ~ ^ top, int n = 1);\n"),
        ("if(a)while(b){}else{}", "if (a)\n    while (b) {\n    }\nelse {\n}\n"),
        ("union u{let list [ int [2] ]a;}", "union u {\n    let list[int[2]] a;\n}\n"),
        ("x=input ( ) :: int+& &p . a+&& q**2;", "x = input()::int + & &p.a + &&q ** 2;\n"),
        ("for(i in[ 1 ... n ])f(v [ 0 ... - 1 ]);", "for (i in [1...n])\n    f(v[0...-1]);\n"),
        (
            "if(a)if(b)f();else g();elif(c){h();}else i();",
            "if (a)\n    if (b)\n        f();\n    else\n        g();\nelif (c) {\n    h();\n} else\n    i();\n",
        ),
    ];
    assert_formats("eulang", true, &rows);
}

#[test]
fn beta() {
    let rows = [
        ("#start num a :1 a:a- 1 #end", "#start\nnum a: 1\na: a - 1\n#end\n"),
        ("#start\nfunc f(num n:2) :num{n\n- n}\n#end", "#start\nfunc f (num n: 2): num {\n    n\n    -n\n}\n#end\n"),
        ("  # a\n#start# b\nf(1~c~)\n  # d\n#end", "# a\n#start # b\nf(1 ~c~)\n# d\n#end\n"),
    ];
    assert_formats("beta", true, &rows);
}

#[test]
fn line_breaks_inside_a_statement_are_the_authors() {
    let rows = [
        ("x=a\n+b\n+c;", "x = a\n    + b\n    + c;\n"),
        ("f(g(\n1,\nh(2,\n3)\n));", "f(g(\n    1,\n    h(2,\n        3)\n));\n"),
        (
            "{int[] v={\n1,// a\n2\n// b\n};}",
            "{\n    int[] v = {\n        1, // a\n        2\n        // b\n    };\n}\n",
        ),
        ("if(a&&\nb){f();}", "if (a &&\n    b) {\n    f();\n}\n"),
    ];
    assert_formats("ty", true, &rows);
}

#[test]
fn comments_stay_where_they_are() {
    let rows = [
        (
            "if(a)// b  \n{f();/* c */g();\n// d\n}// e\nelse{}",
            "if (a) // b\n{\n    f(); /* c */\n    g();\n    // d\n} // e\nelse {\n}\n",
        ),
        ("{\n/* a */f( /* b */1/* c */ );\n/* d */}", "{\n    /* a */ f(/* b */ 1 /* c */);\n    /* d */\n}\n"),
        ("{\n/* a\n *  b\n\n */\n}", "{\n    /* a\n     *  b\n\n     */\n}\n"),
        ("  /* a\nb\n   c */", "/* a\nb\n   c */\n"),
    ];
    assert_formats("ty", true, &rows);
}

#[test]
fn blank_lines_and_line_ends() {
    let rows = [
        ("", ""),
        (" \n\n", ""),
        ("\n\nf(); \n \n\t\n\ng();\n\n", "f();\n\ng();\n"),
        ("{f();\r\n\r\n\r\ng();}", "{\r\n    f();\r\n\r\n    g();\r\n}\r\n"),
        ("f();\r\ng();\nh();i();\r\n", "f();\r\ng();\nh();\r\ni();\r\n"),
        ("/*\n*/\r\n\r\n", "/*\n*/\r\n"),
        ("{// a\rf();}", "{ // a\r    f();\r}\r"),
        ("\u{A0}f(\u{A0}\"\u{A0}\"); //\u{A0}", "f(\"\u{A0}\"); //\u{A0}\n"),
    ];
    assert_formats("ty", true, &rows);
}

#[test]
fn edits_hold_only_what_differs() {
    let edits = |text: &str| -> Vec<_> {
        format(&analyse("ty", text), "\t").edits.into_iter().map(|edit| (edit.span.range(), edit.text)).collect()
    };
    assert_eq!(edits("{ \n\tf();\ng();\n}\n"), [(1..2, String::new()), (9..9, "\t".to_owned())]);
    assert_eq!(edits("f();\r\n\ng();\r\n"), [(6..7, "\r\n".to_owned())]);
}

#[test]
fn a_stray_byte_that_reads_as_a_space_is_kept() {
    let source: Source = decode(b"f(\"\xC3\xB1\xC3\xB1\",\xA0\xA01,2);\n".to_vec()).unwrap().into_source("");
    assert!(source.stray.is_some());
    assert_eq!(check_formatting(&Analysis::new(source, Language::default())), "f(\"ññ\",\u{A0}\u{A0}1, 2);\n");
}

#[test]
fn the_longest_chain_and_the_deepest_blocks() {
    let chain = format(&analyse("ty", &format!("int x = 1{};\n", "+1".repeat(99_990))), "\t");
    assert_eq!((chain.is_whole, chain.edits.len()), (true, 2 * 99_990));
    let nested = check_formatting(&analyse("ty", &format!("{}f();{}", "{".repeat(256), "}".repeat(256))));
    assert_eq!(nested.lines().nth(256), Some(&*format!("{}f();", "    ".repeat(256))));
}
