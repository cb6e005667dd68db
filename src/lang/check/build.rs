//! Making IR expressions.

use super::Checker;
use crate::ir::{Comparison, Expr, ExprId, ExprKind, Intrinsic, Operator, Statement, StatementKind, Type};
use crate::lang::token::Tok;
use crate::source::Span;

pub fn arithmetic_operator(token: Tok) -> Option<Operator> {
    Some(match token {
        Tok::Plus => Operator::Add,
        Tok::Minus => Operator::Subtract,
        Tok::Star => Operator::Multiply,
        Tok::Slash => Operator::Divide,
        Tok::Percent => Operator::Remainder,
        Tok::Power => Operator::Power,
        _ => return None,
    })
}

pub fn comparison_operator(token: Tok) -> Option<Comparison> {
    Some(match token {
        Tok::Equal => Comparison::Equal,
        Tok::NotEqual => Comparison::NotEqual,
        Tok::Less => Comparison::Less,
        Tok::LessEqual => Comparison::LessEqual,
        Tok::Greater => Comparison::Greater,
        Tok::GreaterEqual => Comparison::GreaterEqual,
        _ => return None,
    })
}

impl Checker<'_> {
    pub fn expr(&self, id: ExprId) -> Expr {
        self.program.expressions[id]
    }

    pub fn ty(&self, id: ExprId) -> Type {
        self.program.expressions[id].ty
    }

    pub fn is_valid(&self, id: ExprId) -> bool {
        !self.program.expressions[id].traits.invalid
    }

    pub fn add(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        self.program.expressions.add(kind, ty, span)
    }

    /// Stands in for an expression with an error. Its type may still be known.
    pub fn invalid(&mut self, ty: Type, span: Span) -> ExprId {
        self.add(ExprKind::Invalid, ty, span)
    }

    /// A whole value of any scalar type but text.
    pub fn constant(&mut self, value: i64, ty: Type, span: Span) -> ExprId {
        self.add(if ty.is_float() { ExprKind::Float(value as f64) } else { ExprKind::Integer(value) }, ty, span)
    }

    pub fn text(&mut self, text: &str, span: Span) -> ExprId {
        let index = self.texts.get(text).copied().unwrap_or_else(|| {
            let index = self.program.texts.len() as u32;
            self.program.texts.push(text.to_owned());
            self.texts.insert(text.to_owned(), index);
            index
        });
        self.add(ExprKind::Text(index), Type::TEXT, span)
    }

    pub fn zero(&mut self, ty: Type, span: Span) -> ExprId {
        match ty {
            Type::TEXT => self.text("", span),
            _ if self.program.types.is_container(ty) => self.intrinsic(Intrinsic::Zero, &[], ty, span),
            _ => self.constant(0, ty, span),
        }
    }

    pub fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[ExprId], ty: Type, span: Span) -> ExprId {
        let arguments = self.program.expressions.list(arguments);
        self.add(ExprKind::Intrinsic(intrinsic, arguments), ty, span)
    }

    pub fn construct(&mut self, parts: &[ExprId], ty: Type, span: Span) -> ExprId {
        let parts = self.program.expressions.list(parts);
        self.add(ExprKind::Construct(parts), ty, span)
    }

    /// The first operand of an expression that is this intrinsic.
    pub fn operand_of(&self, id: ExprId, wanted: Intrinsic) -> Option<ExprId> {
        match self.expr(id).kind {
            ExprKind::Intrinsic(intrinsic, arguments) if intrinsic == wanted => {
                Some(self.program.expressions[arguments][0])
            }
            _ => None,
        }
    }

    /// An explicit conversion, dropping any fraction. Literals are converted on the spot.
    pub fn convert(&mut self, value: ExprId, ty: Type) -> ExprId {
        let Expr { kind, span, ty: from, .. } = self.expr(value);
        let (min, max) = ty.limits();
        let kind = match kind {
            _ if from == ty => return value,
            ExprKind::Integer(whole) if ty == Type::F32 => ExprKind::Float(f64::from(whole as f32)),
            ExprKind::Integer(whole) if ty == Type::F64 => ExprKind::Float(whole as f64),
            ExprKind::Integer(whole) if ty.is_integer() && (min..=max).contains(&whole) => kind,
            ExprKind::Float(_) if ty == Type::F64 => kind,
            _ => ExprKind::Convert { value, exact: false },
        };
        self.add(kind, ty, span)
    }

    /// Converts both operands to `ty` first.
    pub fn arithmetic(&mut self, operator: Operator, (left, right): (ExprId, ExprId), ty: Type, span: Span) -> ExprId {
        let kind = ExprKind::Arithmetic(operator, self.convert(left, ty), self.convert(right, ty));
        self.add(kind, ty, span)
    }

    /// Converts both operands to `ty` first.
    pub fn compare(&mut self, comparison: Comparison, (left, right): (ExprId, ExprId), ty: Type, span: Span) -> ExprId {
        let kind = ExprKind::Compare(comparison, self.convert(left, ty), self.convert(right, ty));
        self.add(kind, Type::BOOL, span)
    }

    /// `&&` or `||` on two truth values.
    pub fn logical(&mut self, operator: Tok, left: ExprId, right: ExprId, span: Span) -> Option<ExprId> {
        let kind = match (operator, self.ty(left), self.ty(right)) {
            (Tok::And, Type::BOOL, Type::BOOL) => ExprKind::And(left, right),
            (Tok::Or, Type::BOOL, Type::BOOL) => ExprKind::Or(left, right),
            _ => return None,
        };
        Some(self.add(kind, Type::BOOL, span))
    }

    /// `-` on a number and `!` on a truth value.
    pub fn common_unary(&mut self, operator: Tok, value: ExprId, span: Span) -> Option<ExprId> {
        let Expr { kind, ty, .. } = self.expr(value);
        let kind = match (operator, kind) {
            (Tok::Not, _) if ty == Type::BOOL => ExprKind::Not(value),
            (Tok::Minus, _) if !ty.is_number() => return None,
            (Tok::Minus, ExprKind::Integer(whole)) if whole > ty.limits().0 => ExprKind::Integer(-whole),
            (Tok::Minus, ExprKind::Float(number)) => ExprKind::Float(-number),
            (Tok::Minus, _) => ExprKind::Negate(value),
            _ => return None,
        };
        Some(self.add(kind, ty, span))
    }

    /// A statement that evaluates an expression, unless that has an error.
    pub fn evaluate(&self, value: ExprId, mark: Span) -> Option<Statement> {
        self.is_valid(value).then_some(Statement { kind: StatementKind::Evaluate(value), mark: Some(mark) })
    }
}
