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

impl Program {
    /// What some statements do themselves, and the functions that they call.
    fn own_talk(&self, block: &[Statement]) -> (Talk, Vec<usize>) {
        let (mut talk, mut callees) = (Talk::default(), Vec::new());
        let mut statements: Vec<&Statement> = block.iter().collect();
        while let Some(statement) = statements.pop() {
            match &statement.kind {
                StatementKind::Print(_) => talk.prints = true,
                StatementKind::Block(body) => statements.extend(body),
                StatementKind::Loop(repeat) => statements.extend(&repeat.body),
                StatementKind::Count(count) => statements.extend(&count.body),
                StatementKind::If { arms, otherwise }
                | StatementKind::Switch { cases: arms, default: otherwise, .. } => {
                    statements.extend(arms.iter().flat_map(|arm| &arm.body).chain(otherwise));
                }
                _ => {}
            }
        }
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

    /// The statements of a top level that set its globals up: the declarations, and whatever neither prints nor reads.
    /// What follows a question may depend on its answer, so from there on only declarations that cannot are kept.
    pub fn preparation(&self, top_level: &[Statement]) -> Block {
        let (functions, mut has_asked) = (self.talk_of_functions(), false);
        let prepares = |statement: &&Statement| {
            let block = std::slice::from_ref(*statement);
            let (own, callees) = self.own_talk(block);
            let talk = callees.iter().fold(own, |talk, &callee| talk.and(functions[callee]));
            has_asked |= talk.reads;
            let is_declaration = matches!(statement.kind, StatementKind::Declare(..));
            if !has_asked {
                return is_declaration || !talk.prints;
            }
            let mut stands_alone = is_declaration && !talk.reads && callees.is_empty();
            self.walk(block, &[], |visit| stands_alone &= !matches!(visit, Visit::Expression(ExprKind::Variable(_))));
            stands_alone
        };
        top_level.iter().filter(prepares).cloned().collect()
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
