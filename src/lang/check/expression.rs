//! The expressions that mean the same in every language.

use super::{Checker, Method};
use crate::diagnostic::{Advice, diagnostic};
use crate::ir::{ExprId, ExprKind, Type, deeper};
use crate::lang::lex::unquote;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::Msg;
use crate::source::Span;
use crate::source::visible::shorten;

impl Checker<'_> {
    /// An expression that may give nothing. `expected` only guides literals that have no type of their own.
    pub fn expression(&mut self, node: NodeId, expected: Option<Type>) -> ExprId {
        let value = deeper(|| self.rules.expression(self, node, expected));
        self.node_types[node.0 as usize] = self.ty(value);
        value
    }

    pub fn value(&mut self, node: NodeId) -> ExprId {
        self.value_expecting(node, None)
    }

    pub fn value_expecting(&mut self, node: NodeId, expected: Option<Type>) -> ExprId {
        let value = self.expression(node, expected);
        if self.ty(value) == Type::VOID {
            return self.fail(diagnostic!(NoValue, self.span(node), name = self.callee_name(node)));
        }
        value
    }

    /// What an expression calls. A method is named as its language spells it.
    fn callee_name(&self, node: NodeId) -> &str {
        let node = self.tree.ungrouped(node);
        if self.tree[node].kind == NodeKind::MethodCall {
            let written = self.word(self.tree.member(node).name);
            let mut methods = self.conventions.methods.iter().map(Method::name);
            return methods.find(|name| self.language.vocabulary.is_same(written, name)).unwrap_or(written);
        }
        let name = self.tree.children(node).iter().find(|&&part| self.tree[part].kind == NodeKind::Name);
        name.map_or("", |&name| self.word(name))
    }

    /// A value converted to the type wanted, ready to be stored.
    pub fn value_as(&mut self, node: NodeId, wanted: Type) -> ExprId {
        let value = self.value_expecting(node, Some(wanted));
        let value = self.coerce(value, wanted, self.span(node));
        self.rules.for_storing(self, value)
    }

    /// Converts implicitly, or reports the mismatch at `span`.
    pub fn coerce(&mut self, value: ExprId, wanted: Type, span: Span) -> ExprId {
        let found = self.ty(value);
        if found == wanted {
            return value;
        }
        if found != Type::ERROR && wanted != Type::ERROR {
            if let Some(converted) = self.rules.coerce(self, value, wanted) {
                return converted;
            }
            let error = diagnostic!(TypeMismatch, span, wanted = self.type_name(wanted), found = self.type_name(found));
            let hint = self.rules.mismatch_hint(self, found, wanted);
            let fix = self.fix_if_wanted(|| self.conversion(span, hint.as_ref()?));
            self.report(error.with_optional_hint(hint).with_optional_fix(fix));
        }
        self.invalid(wanted, span)
    }

    pub fn condition(&mut self, node: NodeId) -> ExprId {
        let value = self.value(node);
        match self.ty(value) {
            Type::BOOL | Type::ERROR => value,
            found => self.rules.coerce(self, value, Type::BOOL).unwrap_or_else(|| {
                let fix = self.fix_if_wanted(|| found.is_number().then(|| self.wrapping(self.span(node), "… != 0")));
                self.fail(
                    diagnostic!(NotACondition, self.span(node), found = self.type_name(found)).with_optional_fix(fix),
                )
            }),
        }
    }

    pub fn common_expression(&mut self, node: NodeId, expected: Option<Type>) -> ExprId {
        let (tree, span) = (self.tree, self.span(node));
        match tree[node].kind {
            NodeKind::Name => self.variable(node),
            NodeKind::Integer => self.integer(self.word(node), false, self.conventions.integer, span),
            NodeKind::Decimal => self.decimal(self.word(node), self.conventions.decimal, span),
            NodeKind::Text => self.text(&unquote(self.word(node)), span),
            NodeKind::Character => {
                let character = unquote(self.word(node)).chars().next().unwrap_or_default();
                self.constant(u32::from(character).into(), Type::CHAR, span)
            }
            NodeKind::Boolean => self.constant(self.word(node).eq_ignore_ascii_case("true").into(), Type::BOOL, span),
            NodeKind::Null => self.constant(0, Type::NULL, span),
            NodeKind::Group => self.expression(tree.operand(node), expected),
            NodeKind::Binary => self.binary(node),
            NodeKind::Prefix | NodeKind::Postfix if matches!(tree[node].token, Tok::Increment | Tok::Decrement) => {
                self.increment(node, tree[node].kind == NodeKind::Postfix)
            }
            NodeKind::Prefix => self.prefix(node),
            NodeKind::Assignment => self.assignment(node),
            NodeKind::Call => self.call(node),
            NodeKind::Index => {
                let parts::Indexing { collection, index } = tree.indexing(node);
                let sequence = self.value(collection);
                self.element(sequence, index, span)
            }
            _ => self.invalid(Type::ERROR, span),
        }
    }

    pub fn integer(&mut self, digits: &str, negative: bool, ty: Type, span: Span) -> ExprId {
        let (min, max) = ty.limits();
        let value = digits.parse::<i128>().ok().map(|value| if negative { -value } else { value });
        match value.and_then(|value| i64::try_from(value).ok()).filter(|value| (min..=max).contains(value)) {
            Some(value) => self.constant(value, ty, span),
            None => self.literal_out_of_range(ty, span),
        }
    }

    pub fn decimal(&mut self, digits: &str, ty: Type, span: Span) -> ExprId {
        let value = if ty == Type::F32 { digits.parse::<f32>().map(f64::from) } else { digits.parse::<f64>() };
        match value.ok().filter(|value| value.is_finite()) {
            Some(value) => self.add(ExprKind::Float(value), ty, span),
            None => self.literal_out_of_range(ty, span),
        }
    }

    pub fn literal_out_of_range(&mut self, ty: Type, span: Span) -> ExprId {
        let ((min, max), value) = (ty.limits(), shorten(self.source(span), 40));
        let error =
            diagnostic!(LiteralOutOfRange, span, value = &*value, ty = self.type_name(ty), min = min, max = max);
        self.fail(error.with_optional_hint(ty.is_float().then(|| Msg::HintSmallerNumber.into())))
    }

    fn prefix(&mut self, node: NodeId) -> ExprId {
        let (operand, span, operator) = (self.tree.operand(node), self.span(node), self.tree[node].token);
        // The smallest integer has no positive twin, so its sign is read with its digits.
        let digits = self.word(operand);
        if operator == Tok::Minus
            && self.tree[operand].kind == NodeKind::Integer
            && digits.bytes().all(|b| b.is_ascii_digit())
        {
            return self.integer(digits, true, self.conventions.integer, span);
        }
        let value = self.value(operand);
        if self.ty(value) == Type::ERROR {
            return value;
        }
        self.rules.unary(self, operator, value, span).unwrap_or_else(|| self.bad_operand(node, value))
    }

    pub fn bad_operand(&mut self, node: NodeId, value: ExprId) -> ExprId {
        let (span, ty) = (self.span(node), self.ty(value));
        if ty == Type::ERROR {
            return value;
        }
        self.fail(diagnostic!(BadOperand, span, operator = self.word(node), ty = self.type_name(ty)))
    }

    fn binary(&mut self, node: NodeId) -> ExprId {
        let parts::Binary { left, right } = self.tree.binary(node);
        let (left, right) = (self.value(left), self.value(right));
        self.operate(node, self.tree[node].token, left, right)
    }

    /// Applies a binary operator, reporting at `node` if it does not take these types.
    pub fn operate(&mut self, node: NodeId, operator: Tok, left: ExprId, right: ExprId) -> ExprId {
        let (span, types) = (self.span(node), [left, right].map(|side| self.ty(side)));
        if types.contains(&Type::ERROR) {
            return self.invalid(Type::ERROR, span);
        }
        self.rules.binary(self, operator, left, right, span).unwrap_or_else(|| {
            let advice = self.precedence_advice(node, types[0]).or_else(|| {
                let is_whole = types.iter().all(|&ty| self.program.types.is_container(ty));
                let hint = self.rules.operator_hint(self, operator, types[0], types[1]);
                let hint = hint.or_else(|| is_whole.then(|| Msg::HintPartByPart.into()))?;
                let fix = [right, left]
                    .into_iter()
                    .find_map(|side| self.fix_if_wanted(|| self.conversion(self.expr(side).span, &hint)));
                Some(Advice { hint, fix })
            });
            let [left, right] = types.map(|ty| self.type_name(ty));
            let error = diagnostic!(
                BadOperands,
                self.tree[node].token_span,
                operator = self.word(node),
                left = left,
                right = right
            );
            self.fail(error.with_advice(advice))
        })
    }

    pub fn array_of(&mut self, element: Type, length: Option<u32>) -> Type {
        self.program.types.sequence(element, crate::ir::Shape::Fixed(length))
    }

    pub fn element(&mut self, sequence: ExprId, index: NodeId, span: Span) -> ExprId {
        let index = self.value_as(index, self.conventions.integer);
        match (self.ty(sequence), self.program.types.element(self.ty(sequence))) {
            (_, Some(element)) => {
                self.add(ExprKind::Element { sequence, index, wraps: self.conventions.negative_indexes }, element, span)
            }
            (Type::ERROR, _) => sequence,
            (ty, _) => {
                let hint = (ty == Type::TEXT).then(|| Msg::HintIndexString.into());
                self.fail(diagnostic!(NotIndexable, span, ty = self.type_name(ty)).with_optional_hint(hint))
            }
        }
    }

    /// The elements of a literal, and their type: the one expected, or else the one they all fit.
    pub fn elements(&mut self, node: NodeId, expected: Option<Type>) -> (Vec<ExprId>, Type) {
        let nodes = self.tree.children(node);
        if let Some(element) =
            expected.and_then(|ty| if ty == Type::ERROR { Some(ty) } else { self.program.types.element(ty) })
        {
            return (nodes.iter().map(|&item| self.value_as(item, element)).collect(), element);
        }
        let values: Vec<ExprId> = nodes.iter().map(|&item| self.value(item)).collect();
        // Number types are ordered by width, and one element with an error makes the whole literal quiet.
        let wider = |a: Type, b: Type| match self.program.types.shape(a) {
            _ if a == Type::NULL || b == Type::ERROR => b,
            None if a.is_number() && b.is_number() => a.max(b),
            _ => a,
        };
        let Some(element) = values.iter().map(|&value| self.ty(value)).reduce(wider).filter(|&ty| ty != Type::NULL)
        else {
            self.report(diagnostic!(UntypedCollection, self.span(node)));
            return (values, Type::ERROR);
        };
        let convert = |(value, &item): (ExprId, &NodeId)| {
            let value = self.coerce(value, element, self.span(item));
            self.rules.for_storing(self, value)
        };
        (values.into_iter().zip(nodes).map(convert).collect(), element)
    }
}
