//! Calls of the program's functions and of the built-in ones.

use std::ops::RangeInclusive;

use super::function::Parameter;
use super::{Builtin, Call, Checker, Lowering};
use crate::diagnostic::{Advice, diagnostic};
use crate::ir::{ExprId, ExprKind, FunctionId, Type};
use crate::lang::tree::{NodeId, parts};
use crate::locale::{Msg, phrase};
use crate::source::Span;

impl Checker<'_> {
    /// Reports a call with too few or too many arguments.
    pub fn has_argument_count(&mut self, call: NodeId, wanted: RangeInclusive<usize>, declared: Option<Span>) -> bool {
        let parts::Call { name, arguments } = self.tree.call(call);
        let found = arguments.len();
        if wanted.contains(&found) {
            return true;
        }
        let (least, most) = wanted.into_inner();
        let wanted = if least == most {
            phrase!(ArgumentCount, count = most)
        } else if least == 0 {
            phrase!(ArgumentLimit, count = most)
        } else {
            phrase!(ArgumentRange, least = least, most = most)
        };
        let mut error =
            diagnostic!(WrongArgumentCount, self.span(call), name = self.word(name), wanted = wanted, found = found);
        error.label = declared.map(|span| (span, Msg::LabelDeclaredHere));
        error.hint = self.called_builtin(call).map(|builtin| phrase!(HintSignature, signature = builtin.signature));
        self.report(error);
        false
    }

    pub(super) fn call(&mut self, node: NodeId) -> ExprId {
        let parts::Call { name, arguments: nodes } = self.tree.call(node);
        let span = self.span(node);
        if let Some(function) = self.find_function(name) {
            return self.call_function(function, node);
        }
        let builtin = self.builtin(self.word(name));
        // Expecting the error type keeps an empty `{}` from being reported too.
        let expected = builtin.is_none().then_some(Type::ERROR);
        let arguments: Vec<ExprId> = nodes.iter().map(|&argument| self.value_expecting(argument, expected)).collect();
        let lowered = match builtin {
            Some(Builtin { lowering: Lowering::Print(_), .. }) => Some(self.invalid(Type::VOID, span)),
            Some(builtin @ Builtin { lowering: Lowering::Function(lower), .. }) => {
                let is_sound = self.has_argument_count(node, builtin.arguments.clone(), None)
                    && arguments.iter().all(|&argument| self.ty(argument) != Type::ERROR);
                let call = Call { name: builtin.name(), arguments: &arguments, span, nodes };
                if is_sound { lower(self, &call) } else { None }
            }
            None => {
                self.report_unknown_function(name);
                None
            }
        };
        lowered.unwrap_or_else(|| self.invalid(Type::ERROR, span))
    }

    fn report_unknown_function(&mut self, node: NodeId) {
        let name = self.word(node);
        let id = self.names.id(name);
        let advice = match self.borrowed_name(name) {
            _ if self.names.is_accounted_for(id, super::Sort::Function) => return,
            Some(own) => {
                // The others take different arguments, or have several counterparts.
                let is_same =
                    matches!(own, "print" | "console" | "length" | "size") && !name.eq_ignore_ascii_case("printf");
                Some(Advice::called_here(self.span(node), own, self.language.name).only_reading_if(is_same))
            }
            None if self.is_variable(node) => Some(phrase!(HintIsVariable, name = name).into()),
            None => {
                let own = self.functions.visible_names().map(|span| self.source(span));
                self.did_you_mean(node, self.conventions.builtins.iter().map(|builtin| builtin.name()).chain(own))
            }
        };
        self.report(diagnostic!(UnknownFunction, self.span(node), name = name).with_advice(advice));
    }

    fn call_function(&mut self, function: FunctionId, node: NodeId) -> ExprId {
        let parts::Call { name, arguments: nodes } = self.tree.call(node);
        let span = self.span(node);
        let signature = self.signature(function);
        let (declared, symbol, result, damaged) =
            (signature.name, signature.symbol, signature.result, signature.damaged);
        let (total, optional) = (signature.parameters.len(), signature.optional);
        if let Some(symbol) = symbol {
            self.refer(self.span(name), symbol);
        }
        if damaged || !self.has_argument_count(node, total - optional..=total, Some(declared)) {
            // The arguments may have errors of their own.
            for &argument in nodes {
                self.value_expecting(argument, Some(Type::ERROR));
            }
            return self.invalid(result, span);
        }
        // With too few arguments, the last parameters that have defaults take them.
        let mut optional_given = nodes.len() - (total - optional);
        let mut given = nodes.iter();
        let (mut arguments, mut index) = (Vec::with_capacity(nodes.len()), 0);
        while index < total {
            let parameter = self.signature(function).parameters[index];
            let default = parameter.default.filter(|_| optional_given == 0);
            if let Some(run) = parameter.run.filter(|_| default.is_some()) {
                arguments.push(self.rest_of_run(run, index, span));
                index = run.end;
                continue;
            }
            index += 1;
            optional_given -= usize::from(parameter.default.is_some() && default.is_none());
            arguments.extend(match default {
                Some(default) => Some(self.call_with(default, &[], span)),
                None => given.next().map(|&argument| self.argument(argument, parameter, name)),
            });
        }
        self.call_with(function, &arguments, span)
    }

    pub fn call_with(&mut self, function: FunctionId, arguments: &[ExprId], span: Span) -> ExprId {
        let arguments = self.program.expressions.list(arguments);
        self.add(ExprKind::Call(function, arguments), self.signature(function).result, span)
    }

    fn argument(&mut self, node: NodeId, parameter: Parameter, callee: NodeId) -> ExprId {
        if !parameter.by_reference {
            return self.value_as(node, parameter.ty);
        }
        let (place, span) = (self.value_expecting(node, Some(parameter.ty)), self.span(node));
        if !self.is_valid(place) || parameter.ty == Type::ERROR {
            return self.invalid(parameter.ty, span);
        }
        let Some(reference) = self.rules.reference(self, place) else {
            return self.fail(diagnostic!(NotAReference, span, name = self.word(callee)));
        };
        // A reference is to the very same thing, so only an array's stated length may differ.
        let (types, found) = (&self.program.types, self.ty(place));
        let is_container = types.is_container(found);
        if found != parameter.ty && (!is_container || types.is_growable(found) || types.is_growable(parameter.ty)) {
            let error =
                diagnostic!(TypeMismatch, span, wanted = self.type_name(parameter.ty), found = self.type_name(found));
            return self.fail(error.with_hint(Msg::HintReferenceType));
        }
        self.coerce(reference, parameter.ty, span)
    }
}
