use super::types::unchanged_by;
use crate::diagnostic::{Fix, diagnostic};
use crate::ir::{ExprId, ExprKind, Intrinsic, Type};
use crate::lang::check::{Builtin, Call, Checker, Lowering};
use crate::locale::Msg;

pub static BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "print(value)",
        description: Msg::AboutPrintLine,
        arguments: 1..=1,
        lowering: Lowering::Print("\n"),
    },
    // With its type, a call of `input` is not read as a call.
    Builtin {
        signature: "input(str prompt)::type",
        description: Msg::AboutInput,
        arguments: 0..=1,
        lowering: Lowering::Function(|c, call| {
            Some(c.fail(diagnostic!(InputNeedsType, call.span).with_fix(Fix::insert_after(call.span, "::str"))))
        }),
    },
    Builtin::new("ctoint(char)::int", Msg::AboutCharacterCode, 1, |c, call| convert(c, call, Type::CHAR, Type::I32)),
    Builtin::new("itochar(int)::char", Msg::AboutCharacterOfCode, 1, |c, call| convert(c, call, Type::I32, Type::CHAR)),
    Builtin::new("itostr(int)::str", Msg::AboutToText, 1, |c, call| convert(c, call, Type::I32, Type::TEXT)),
    Builtin::new("ftostr(float)::str", Msg::AboutToText, 1, |c, call| convert(c, call, Type::F32, Type::TEXT)),
    Builtin::new("stoint(str)::int", Msg::AboutParse, 1, |c, call| {
        call.intrinsic(c, Intrinsic::ParseDigits, &[Type::TEXT], Type::I32)
    }),
    Builtin::new("stofloat(str)::float", Msg::AboutParse, 1, |c, call| {
        call.intrinsic(c, Intrinsic::ParseDigits, &[Type::TEXT], Type::F32)
    }),
    Builtin::new("floor(float)::int", Msg::AboutFloor, 1, |c, call| round(c, call, Intrinsic::Floor)),
    Builtin::new("ceil(float)::int", Msg::AboutCeiling, 1, |c, call| round(c, call, Intrinsic::Ceiling)),
    Builtin::new("round(float)::int", Msg::AboutRound, 1, |c, call| round(c, call, Intrinsic::RoundHalfUp)),
    Builtin::new("decimal(float)::float", Msg::AboutFraction, 1, |c, call| {
        call.intrinsic(c, Intrinsic::Fraction, &[Type::F32], Type::F32)
    }),
    Builtin::new("lens(str)::int", Msg::AboutLength, 1, |c, call| {
        call.intrinsic(c, Intrinsic::Length, &[Type::TEXT], Type::I32)
    }),
    Builtin::new("lena(array)::int", Msg::AboutLength, 1, length),
    Builtin::new("lenl(list)::int", Msg::AboutLength, 1, length),
    Builtin::new("atostr(array)::str", Msg::AboutToText, 1, sequence_to_text),
    Builtin::new("ltostr(list)::str", Msg::AboutToText, 1, sequence_to_text),
    Builtin::new("split(str text, str separator)::str[]", Msg::AboutSplit, 2, |c, call| {
        let arguments = [call.argument(c, 0, Type::TEXT), call.argument(c, 1, Type::TEXT)];
        let pieces = c.array_of(Type::TEXT, None);
        Some(c.intrinsic(Intrinsic::Split, &arguments, pieces, call.span))
    }),
    Builtin::new("push(list, value)", Msg::AboutPush, 2, |c, call| {
        let (list, element) = list(c, call)?;
        call.intrinsic(c, Intrinsic::Push, &[list, element], Type::VOID)
    }),
    Builtin::new("pop(list, int position)::value", Msg::AboutPop, 2, |c, call| {
        let (list, element) = list(c, call)?;
        call.intrinsic(c, Intrinsic::Pop, &[list, Type::I32], element)
    }),
    Builtin::new("insert(list, int position, value)", Msg::AboutInsert, 3, |c, call| {
        let (list, element) = list(c, call)?;
        call.intrinsic(c, Intrinsic::Insert, &[list, Type::I32, element], Type::VOID)
    }),
    Builtin::new("remove(list, value)", Msg::AboutRemove, 2, |c, call| {
        let (list, element) = list(c, call)?;
        call.intrinsic(c, Intrinsic::RemoveAll, &[list, element], Type::VOID)
    }),
    Builtin::new("find(list, value)::int", Msg::AboutFind, 2, |c, call| {
        let list = call.require(c, 0, Msg::WantedPrintableSequence, |c, ty| {
            c.program.types.element(ty).is_some_and(Type::is_scalar)
        })?;
        let sought = call.argument(c, 1, c.program.types.element(c.ty(list))?);
        let list = unchanged_by(c, list, &[sought]);
        Some(c.intrinsic(Intrinsic::Find, &[list, sought], Type::I32, call.span))
    }),
    Builtin::new("reversed(list)::list", Msg::AboutReversed, 1, |c, call| {
        let ty = sequence(c, call)?;
        call.intrinsic(c, Intrinsic::Reverse, &[ty], ty)
    }),
];

fn convert(c: &mut Checker, call: &Call, from: Type, to: Type) -> Option<ExprId> {
    let value = call.argument(c, 0, from);
    Some(c.add(ExprKind::Convert { value, exact: false }, to, call.span))
}

fn round(c: &mut Checker, call: &Call, rounding: Intrinsic) -> Option<ExprId> {
    // A `float` would lose the last digits of a large `int`.
    if c.ty(call.arguments[0]) == Type::I32 {
        return convert(c, call, Type::I32, Type::I32);
    }
    call.intrinsic(c, rounding, &[Type::F32], Type::F32).map(|rounded| c.convert(rounded, Type::I32))
}

/// Arrays and lists convert to each other, so what only reads one takes both.
fn sequence(c: &mut Checker, call: &Call) -> Option<Type> {
    call.require(c, 0, Msg::WantedSequence, |c, ty| c.program.types.element(ty).is_some())
        .map(|sequence| c.ty(sequence))
}

/// The types of the list that a call changes, and of its elements.
fn list(c: &mut Checker, call: &Call) -> Option<(Type, Type)> {
    let list = call.require(c, 0, Msg::WantedList, |c, ty| c.program.types.is_growable(ty))?;
    Some((c.ty(list), c.program.types.element(c.ty(list))?))
}

fn length(c: &mut Checker, call: &Call) -> Option<ExprId> {
    let ty = sequence(c, call)?;
    call.intrinsic(c, Intrinsic::Length, &[ty], Type::I32)
}

fn sequence_to_text(c: &mut Checker, call: &Call) -> Option<ExprId> {
    let holds_scalars = |c: &Checker, ty: Type| {
        std::iter::successors(c.program.types.element(ty), |&inner| c.program.types.element(inner))
            .last()
            .is_some_and(Type::is_scalar)
    };
    call.require(c, 0, Msg::WantedPrintableSequence, holds_scalars).map(|sequence| c.convert(sequence, Type::TEXT))
}
