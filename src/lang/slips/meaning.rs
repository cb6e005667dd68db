//! What the words of Spanish, PSeInt and other programming languages mean.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::source::without_accents;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Integer,
    Real,
    Text,
    Character,
    Boolean,
    Void,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    If,
    Then,
    Else,
    Elif,
    While,
    Do,
    Repeat,
    Until,
    For,
    In,
    Switch,
    Case,
    Default,
    Break,
    Continue,
    Return,
    Function,
    Program,
    Begin,
    End,
    EndProgram,
    Define,
    Dimension,
    Variable,
    Modifier,
    Class,
    Import,
    Type(Scalar),
    List,
    New,
    True,
    False,
    And,
    Or,
    Not,
    Modulo,
    PrintLine,
    Printf,
    /// What comes before the dot in `console.log`.
    Console,
    Cout,
    Cin,
    Read,
    Scanner,
    Length,
}

use Meaning::*;

/// Each meaning, with its Spanish words and its others, as [`fold`] leaves them.
const WORDS: &[(Meaning, &str, &str)] = &[
    (If, "si", "if"),
    (Then, "entonces", "then"),
    (Else, "sino", "else"),
    (Elif, "sinosi", "elif elseif elsif"),
    (While, "mientras", "while"),
    (Do, "hacer haz haga", "do"),
    (Repeat, "repetir repite", "repeat"),
    (Until, "hasta hastaque", "until to"),
    (For, "para", "for foreach loop"),
    (In, "en", "in of"),
    (Switch, "segun elegir", "switch"),
    (Case, "caso", "case"),
    (Default, "defecto pordefecto predeterminado deotromodo otro", "default"),
    (Break, "romper salir interrumpir", "break"),
    (Continue, "continuar", "continue"),
    (Return, "retornar retorna retorno devolver devuelve regresar regresa", "return"),
    (Function, "funcion procedimiento subproceso subalgoritmo metodo", "def function func fn fun proc procedure"),
    (Program, "algoritmo proceso programa", ""),
    (Begin, "inicio", ""),
    (End, "fin finsi finmientras finpara finsegun", "end endif endwhile endfor"),
    (End, "finfuncion finprocedimiento finsubproceso finsubalgoritmo", ""),
    (EndProgram, "finalgoritmo finproceso finprograma", ""),
    (Define, "definir declarar", ""),
    (Dimension, "dimension dimensionar", ""),
    (Variable, "variable sea constante", "var let const auto"),
    (Modifier, "publico privado estatico", "public private protected static final unsigned"),
    (Class, "clase", "class"),
    (Import, "importar", "import from using package"),
    (Type(Scalar::Integer), "entero entera enteros numero", "int integer long short num number"),
    (Type(Scalar::Real), "real reales decimal flotante doble numerico", "double float"),
    (Type(Scalar::Text), "cadena texto", "string str"),
    (Type(Scalar::Character), "caracter", "char character"),
    (Type(Scalar::Boolean), "booleano booleana logico logica", "bool boolean"),
    (Type(Scalar::Void), "vacio", "void"),
    (List, "lista", "arraylist"),
    (New, "nuevo nueva", ""),
    (True, "verdadero cierto", "true"),
    (False, "falso", "false"),
    (And, "y", "and"),
    (Or, "o", "or"),
    (Not, "no", "not"),
    (Modulo, "modulo", "mod"),
    (
        PrintLine,
        "imprimir imprime imprima escribir escribe escriba mostrar muestra",
        "print println writeln writeline puts",
    ),
    (Printf, "", "printf"),
    (Console, "consola", "console system fmt std"),
    (Cout, "", "cout"),
    (Cin, "", "cin"),
    (Read, "leer lee lea ingresar", "input rawinput scanf read readln readline prompt gets getline"),
    (Scanner, "", "scanner"),
    (Length, "longitud largo tamano", "len length size strlen lena lenl lens"),
];

#[derive(Clone, Copy)]
pub struct Word {
    pub meaning: Meaning,
    pub is_spanish: bool,
}

static BY_SPELLING: LazyLock<FxHashMap<&str, Word>> = LazyLock::new(|| {
    let mut words = FxHashMap::default();
    for &(meaning, spanish, others) in WORDS {
        words.extend(spanish.split_ascii_whitespace().map(|word| (word, Word { meaning, is_spanish: true })));
        words.extend(others.split_ascii_whitespace().map(|word| (word, Word { meaning, is_spanish: false })));
    }
    words
});

pub fn look_up(word: &str) -> Option<Word> {
    match word.bytes().find(|byte| !byte.is_ascii_lowercase()) {
        None => BY_SPELLING.get(word).copied(),
        Some(b'0'..=b'9') => None,
        Some(_) => BY_SPELLING.get(&*fold(word)).copied(),
    }
}

/// In small letters, with no accents or underscores.
pub fn fold(word: &str) -> String {
    let mut plain = without_accents(word);
    plain.make_ascii_lowercase();
    if plain.contains('_') { plain.replace('_', "") } else { plain }
}
