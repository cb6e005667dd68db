//! Which parts of a program talk to its user, and leaving those out.

use super::{Block, ExprKind, Intrinsic, Program, Statement, StatementKind, Type, Visit};
use crate::source::Span;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Talk {
    prints: bool,
    reads: bool,
}

impl Talk {
    fn and(self, other: Talk) -> Talk {
        Talk { prints: self.prints | other.prints, reads: self.reads | other.reads }
    }
}

/// Those that hold no others, at any depth and in no order.
fn simple_statements(block: &[Statement]) -> Vec<&Statement> {
    let (mut pending, mut simple): (Vec<&Statement>, _) = (block.iter().collect(), Vec::new());
    while let Some(statement) = pending.pop() {
        match &statement.kind {
            StatementKind::Block(body) => pending.extend(body),
            StatementKind::Loop(repeat) => pending.extend(&repeat.body),
            StatementKind::Count(count) => pending.extend(&count.body),
            StatementKind::If { arms, otherwise } | StatementKind::Switch { cases: arms, default: otherwise, .. } => {
                pending.extend(arms.iter().flat_map(|arm| &arm.body).chain(otherwise));
            }
            _ => simple.push(statement),
        }
    }
    simple
}

impl Program {
    /// What some statements do themselves, and the functions that they call.
    fn own_talk(&self, block: &[Statement]) -> (Talk, Vec<usize>) {
        let (mut talk, mut callees) = (Talk::default(), Vec::new());
        talk.prints =
            simple_statements(block).iter().any(|statement| matches!(statement.kind, StatementKind::Print(_)));
        self.walk(block, &[], |visit| match visit {
            Visit::Expression(ExprKind::Intrinsic(Intrinsic::ReadLine, _)) => talk.reads = true,
            Visit::Expression(ExprKind::Call(function, _)) | Visit::TailCall(function) => {
                callees.push(function.0 as usize)
            }
            Visit::Expression(_) => {}
        });
        (talk, callees)
    }

    /// For each function, with all that it calls.
    fn talk_of_functions(&self) -> Vec<Talk> {
        let (mut talks, mut callers) = (Vec::new(), vec![Vec::new(); self.functions.len()]);
        for (caller, function) in self.functions.iter().enumerate() {
            let (talk, callees) = self.own_talk(&function.body);
            talks.push(talk);
            for callee in callees {
                callers[callee].push(caller);
            }
        }
        let mut pending: Vec<usize> = (0..talks.len()).collect();
        while let Some(callee) = pending.pop() {
            for &caller in &callers[callee] {
                let both = talks[caller].and(talks[callee]);
                if std::mem::replace(&mut talks[caller], both) != both {
                    pending.push(caller);
                }
            }
        }
        talks
    }

    /// As [`Program::own_talk`], but with the talk of the functions that they call.
    fn whole_talk(&self, block: &[Statement], functions: &[Talk]) -> (Talk, Vec<usize>) {
        let (own, callees) = self.own_talk(block);
        (callees.iter().fold(own, |talk, &callee| talk.and(functions[callee])), callees)
    }

    /// The statements of a top level that set its globals up: the declarations, and whatever does more than print.
    /// What follows a question may depend on its answer, so from there on only declarations that cannot are kept.
    pub fn preparation(&self, top_level: &[Statement]) -> Block {
        let (functions, mut has_asked) = (self.talk_of_functions(), false);
        let talk_of = |statement: &Statement| self.whole_talk(std::slice::from_ref(statement), &functions);
        let works_quietly =
            |part: &&Statement| matches!(part.kind, StatementKind::Evaluate(_)) && !talk_of(part).0.prints;
        let prepares = |statement: &&Statement| {
            let (block, (talk, callees)) = (std::slice::from_ref(*statement), talk_of(statement));
            has_asked |= talk.reads;
            let is_declaration = matches!(statement.kind, StatementKind::Declare(..));
            if !has_asked {
                // A loop that prints as it adds up is needed by the average that is declared after it.
                return is_declaration || !talk.prints || simple_statements(block).iter().any(works_quietly);
            }
            let mut stands_alone = is_declaration && !talk.reads && callees.is_empty();
            self.walk(block, &[], |visit| stands_alone &= !matches!(visit, Visit::Expression(ExprKind::Variable(_))));
            stands_alone
        };
        top_level.iter().filter(prepares).cloned().collect()
    }

    /// Whether some statements may ask for input, themselves or through the functions that they call.
    pub fn asks_in(&self, block: &[Statement]) -> bool {
        self.whole_talk(block, &self.talk_of_functions()).0.reads
    }

    /// A statement that prints a text.
    pub fn printing(&mut self, text: &str) -> Statement {
        let text = self.new_text(text);
        Statement { kind: StatementKind::Print(self.expressions.list(&[text])), mark: None }
    }

    /// Makes every question show an empty prompt. Its own is still evaluated.
    pub fn silence_prompts(&mut self) {
        let nothing = self.new_text("");
        self.expressions.replace_prompts(nothing);
    }

    fn new_text(&mut self, text: &str) -> super::ExprId {
        self.texts.push(text.to_owned());
        self.expressions.add(ExprKind::Text(self.texts.len() as u32 - 1), Type::TEXT, Span::default())
    }
}
