use crate::ir::{ExprId, Intrinsic, Type};
use crate::lang::check::{Builtin, Call, Checker, Lowering};
use crate::locale::Msg;

pub static BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "print(value)",
        description: Msg::AboutPrint,
        arguments: 1..=1,
        lowering: Lowering::Print(""),
    },
    Builtin {
        signature: "println(value)",
        description: Msg::AboutPrintLine,
        arguments: 0..=1,
        lowering: Lowering::Print("\n"),
    },
    Builtin::new("size(array): int", Msg::AboutLength, 1, |c, call| {
        let ty = array(c, call)?;
        call.intrinsic(c, Intrinsic::Length, &[ty], Type::I64)
    }),
    Builtin::new("splice(array, int first, int last): array", Msg::AboutSplice, 3, splice),
];

fn array(c: &mut Checker, call: &Call) -> Option<Type> {
    call.require(c, 0, Msg::WantedArray, |c, ty| c.program.types.is_container(ty)).map(|array| c.ty(array))
}

fn splice(c: &mut Checker, call: &Call) -> Option<ExprId> {
    let ty = array(c, call)?;
    call.intrinsic(c, Intrinsic::SliceInclusive, &[ty, Type::I64, Type::I64], ty)
}
