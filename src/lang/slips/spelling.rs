//! How each language writes what a slip meant.

use super::meaning::Scalar;

/// The languages that share a syntax.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// With the word before its entry point.
    Ty(&'static str),
    Tokke,
    Eulang,
    Beta,
}

use Family::*;

impl Family {
    pub(super) fn is_ty(self) -> bool {
        matches!(self, Ty(_))
    }

    pub(super) fn type_name(self, scalar: Scalar) -> &'static str {
        let [ty, tokke, eulang, beta] = match scalar {
            Scalar::Integer => ["int", "int", "int", "num"],
            Scalar::Real => ["double", "double", "float", "num"],
            Scalar::Text => ["string", "char[]", "str", "str"],
            Scalar::Character => ["char", "char", "char", "str"],
            Scalar::Boolean => ["boolean", "boolean", "bool", "bool"],
            Scalar::Void => ["void"; 4],
        };
        match self {
            Ty(_) => ty,
            Tokke => tokke,
            Eulang => eulang,
            Beta => beta,
        }
    }

    pub(super) fn terminator(self) -> &'static str {
        if matches!(self, Tokke | Beta) { "" } else { ";" }
    }

    pub(super) fn print_line(self) -> &'static str {
        match self {
            Tokke => "println",
            Beta => "console",
            _ => "print",
        }
    }

    /// What comes before the type in a declaration.
    pub(super) fn declarer(self) -> &'static str {
        if self == Eulang { "let " } else { "" }
    }

    /// With the spaces around it.
    pub(super) fn assignment(self) -> &'static str {
        if self == Beta { ": " } else { " = " }
    }

    /// A variable with no value of its own. Beta always wants one.
    pub(super) fn declaration(self, ty: &str, name: &str) -> String {
        let value = match (self, ty) {
            (Beta, "str") => ": \"\"",
            (Beta, "bool") => ": false",
            (Beta, _) => ": 0",
            _ => "",
        };
        format!("{}{ty} {name}{value}{}", self.declarer(), self.terminator())
    }

    pub(super) fn function(self, name: &str, parameters: &str, result: &str) -> String {
        match (self, result) {
            (Ty(_), _) => format!("{result} {name}({parameters})"),
            (Tokke, _) => format!("def {result} {name}({parameters})"),
            (Eulang, "void") => format!("proc {name}({parameters})"),
            (Eulang, _) => format!("func {name}({parameters})::{result}"),
            (Beta, "void") => format!("func {name}({parameters})"),
            (Beta, _) => format!("func {name}({parameters}): {result}"),
        }
    }

    /// What makes `main` run, where that takes anything.
    pub(super) fn call_of_main(self) -> Option<String> {
        match self {
            Ty(entry) => Some(format!("{entry} main();")),
            Tokke => None,
            Eulang | Beta => Some(format!("main(){}", self.terminator())),
        }
    }
}
