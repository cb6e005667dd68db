//! An expression to evaluate in a program that is already running.

use super::{Program, VariableId};

#[derive(Debug)]
pub struct Query {
    /// It has the running program's types, texts, variables and functions under the same numbers, and more after them.
    /// Its `main` only evaluates the expression, and expects every global to have been given its value.
    pub program: Program,
    /// Each local that the expression can name, and the global that stands for it.
    pub locals: Vec<(VariableId, VariableId)>,
    /// The globals that stand for the texts that the running program does not have.
    pub texts: Vec<(VariableId, String)>,
    /// The global that takes the value, if there is one.
    pub result: Option<VariableId>,
    /// It assigns, or changes a container.
    pub writes: bool,
    /// It calls a function, which might do either.
    pub calls: bool,
    /// It may make a text or a container.
    pub allocates: bool,
}
