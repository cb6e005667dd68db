use super::operators::as_integer;
use crate::ir::{ExprId, ExprKind, Intrinsic, Shape, Type};
use crate::lang::check::{Builtin, Call, Checker, Lowering};
use crate::locale::Msg;

pub static BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "print(…)",
        description: Msg::AboutPrintLine,
        arguments: 0..=usize::MAX,
        lowering: Lowering::Print("\n"),
    },
    Builtin::new("toLower(string): string", Msg::AboutLower, 1, |c, call| change_case(c, call, Intrinsic::Lowercase)),
    Builtin::new("toUpper(string): string", Msg::AboutUpper, 1, |c, call| change_case(c, call, Intrinsic::Uppercase)),
    Builtin::new("length(string | vector | list): int", Msg::AboutLength, 1, |c, call| {
        let value =
            call.require(c, 0, Msg::WantedSized, |c, ty| ty == Type::TEXT || c.program.types.is_container(ty))?;
        Some(c.intrinsic(Intrinsic::Length, &[value], Type::I64, call.span))
    }),
    Builtin::new("truncate(double): int", Msg::AboutTruncate, 1, |c, call| to_integer(c, call, None)),
    Builtin::new("round(double): int", Msg::AboutRound, 1, |c, call| to_integer(c, call, Some(Intrinsic::RoundHalfUp))),
    Builtin::new("typeof(…): string", Msg::AboutTypeof, 1, type_of),
    Builtin::new("toString(…): string", Msg::AboutToText, 1, |c, call| {
        Some(c.convert(call.arguments[0], Type::TEXT))
    }),
    Builtin::new("toCharArray(string): list<char>", Msg::AboutCharacters, 1, |c, call| {
        let list = c.program.types.sequence(Type::CHAR, Shape::Growable);
        call.intrinsic(c, Intrinsic::Characters, &[Type::TEXT], list)
    }),
];

fn change_case(c: &mut Checker, call: &Call, intrinsic: Intrinsic) -> Option<ExprId> {
    let value = call.require(c, 0, Msg::WantedTextOrCharacter, |_, ty| matches!(ty, Type::TEXT | Type::CHAR))?;
    let text = c.convert(value, Type::TEXT);
    Some(c.intrinsic(intrinsic, &[text], Type::TEXT, call.span))
}

fn to_integer(c: &mut Checker, call: &Call, rounding: Option<Intrinsic>) -> Option<ExprId> {
    let number = call.require(c, 0, Msg::WantedNumber, |_, ty| ty.is_number())?;
    Some(as_integer(c, number).unwrap_or_else(|| {
        let value = rounding.map_or(number, |rounding| c.intrinsic(rounding, &[number], Type::F64, call.span));
        c.add(ExprKind::Convert { value, exact: false }, Type::I64, call.span)
    }))
}

fn type_of(c: &mut Checker, call: &Call) -> Option<ExprId> {
    let value = call.arguments[0];
    let name = c.text(&super::type_names::name_of(c, c.ty(value)), call.span);
    Some(c.add(ExprKind::Then(value, name), Type::TEXT, call.span))
}
