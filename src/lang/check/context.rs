//! Where the checker is, and which errors are worth reporting from there.

use super::Checker;
use super::control::Exit;
use crate::diagnostic::{Advice, Code, Diagnostic};
use crate::ir::{self, ExprId, Type};
use crate::lang::suggest::{MAX_SUGGESTIONS, nearest};
use crate::lang::tree::NodeId;
use crate::source::Span;

/// Where in the program the checker is.
#[derive(Clone, Default)]
pub struct Context {
    pub function: Option<ir::FunctionId>,
    /// The enclosing loops and switches, innermost last.
    pub exits: Vec<Exit>,
    /// Control cannot reach the next statement.
    pub unreachable: bool,
    /// The statement is damaged, so anything said about it would be an echo.
    pub muted: bool,
    /// The statement uses a name that was declared twice, and may mean the type that the name did not get.
    pub contested: bool,
    /// The same as `muted`, for everything inside a block that lost its header.
    pub orphaned: bool,
    /// A `return` of this function has an error, so running on without it may reach the function's end.
    pub skips_return: bool,
    pub statement: Span,
}

/// Whether another type for a variable or a function could make this diagnostic go away.
fn depends_on_types(code: Code) -> bool {
    use Code::*;
    let of_values = matches!(code, TypeMismatch | BadOperand | BadOperands | BadCast | CaseMismatch | NotACondition);
    let of_parts = matches!(code, NotIndexable | NotIterable | NoSuchMethod | UnknownField | NotAPointer | NotFreeable);
    let of_calls = matches!(code, BadArgument | WrongArgumentCount | NoValue | NotAReference | NotPrintable);
    let of_habits =
        matches!(code, FractionAsInteger | FractionDropped | ListWithSingleBrackets | VectorWithDoubleBrackets);
    of_values || of_parts || of_calls || of_habits || matches!(code, LiteralOutOfRange | PrototypeMismatch)
}

impl Checker<'_> {
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let is_echo = self.context.muted || (self.context.contested && depends_on_types(diagnostic.code));
        if !is_echo {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error, and gives the expression that stands in for the wrong one.
    pub fn fail(&mut self, diagnostic: Diagnostic) -> ExprId {
        let span = diagnostic.span;
        self.report(diagnostic);
        self.invalid(Type::ERROR, span)
    }

    /// Checks part of the program quietly if its statement is damaged.
    pub fn in_statement<T>(&mut self, statement: NodeId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.context.muted, std::mem::take(&mut self.context.contested), self.context.statement);
        self.context.muted = self.tree[statement].damaged || self.context.orphaned;
        self.context.statement = self.span(statement);
        let result = work(self);
        (self.context.muted, self.context.contested, self.context.statement) = outer;
        result
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the lexer or the parser found an error in this stretch.
    pub fn is_garbled(&self, span: Span) -> bool {
        let first = self.earlier_errors.partition_point(|error| error.start < span.start);
        self.earlier_errors.get(first).is_some_and(|error| error.start <= span.end)
    }

    /// Names the candidate nearest to a misspelt word.
    pub fn did_you_mean<'b>(&self, word: NodeId, candidates: impl IntoIterator<Item = &'b str>) -> Option<Advice> {
        if self.context.muted || self.diagnostics.len() > MAX_SUGGESTIONS {
            return None;
        }
        let meant = nearest(self.word(word), candidates)?;
        Some(Advice::did_you_mean(self.tree[word].token_span, meant))
    }
}
