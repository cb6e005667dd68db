//! Forms from other languages that are read as they were meant, with the fix that writes them as this one does.

use super::{Parser, Precedence};
use crate::diagnostic::{Fix, diagnostic};
use crate::lang::is_word_character;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind};
use crate::locale::Msg;
use crate::source::Span;
use crate::source::visible::shorten;

impl Parser<'_> {
    /// Reports `x += 1` or `x++` in a language without it. `assigns` is how that language writes assignment after a name.
    pub fn refuse_update(&mut self, target: NodeId, assigns: &str) -> NodeId {
        let (update, name, report) = (self.token(), self.text_of(self.tree[target].span), self.next_report());
        let (found, is_step) = (self.text_of(update.span), update.kind == Tok::Increment);
        let (sign, short) = (&found[..1], shorten(name, 30));
        let written = format!("{short}{assigns} {short} {sign} {}", if is_step { "1" } else { "…" });
        self.slip(diagnostic!(NoCompoundAssignment, update.span, found = found, written = written));
        let node = if is_step { self.postfix(target) } else { self.assignment(target) };
        self.add_fix(report, |this| {
            let operand =
                if is_step { "1".to_owned() } else { this.as_operand(this.tree.assignment(node).value, sign) };
            // The target comes to stand twice, so a call or a step in it would run twice.
            let mut before_parentheses = name.split('(').rev().skip(1);
            let calls = before_parentheses.any(|before| before.trim_end().ends_with(is_word_character));
            let fix = Fix::replace(this.tree[node].span, &format!("{name}{assigns} {name} {sign} {operand}"));
            fix.only_reading_if(!calls && !name.contains("++") && !name.contains("--"))
        });
        node
    }

    /// A value's text, in parentheses if it would come apart after this operator.
    fn as_operand(&self, value: NodeId, sign: &str) -> String {
        let level =
            |operator: Tok| (self.grammar.infix)(operator).map(|(Precedence::Left(own) | Precedence::Right(own))| own);
        let outer = level(if matches!(sign, "+" | "-") { Tok::Plus } else { Tok::Star });
        let (node, text) = (self.tree[value], self.text_of(self.tree[value].span));
        let is_loose = matches!(node.kind, NodeKind::Binary | NodeKind::Conditional) && level(node.token) <= outer;
        if is_loose { format!("({text})") } else { text.to_owned() }
    }

    /// Reports `int v[]` and `int v[3]`, and reads them as what they mean.
    pub fn refuse_brackets_after_name(&mut self, written: NodeId) -> NodeId {
        if self.peek_continuing() != Tok::OpenBracket {
            return written;
        }
        // After a type that has its brackets, these are more likely values that lack their `=`.
        if self.tree[written].kind == NodeKind::ArrayType && self.ahead(1).kind != Tok::CloseBracket {
            return written;
        }
        let (name, report) = (self.previous().span, self.next_report());
        self.slip(diagnostic!(BracketsAfterName, self.token().span));
        let (mut ty, mut sizes) = (written, Vec::new());
        while self.peek_continuing() == Tok::OpenBracket {
            self.check_nesting(sizes.len());
            let open = self.token();
            let size = self.in_square_brackets(|this| (!this.at(Tok::CloseBracket)).then(|| this.expression()));
            sizes.push(format!("[{}]", size.map_or("", |size| self.text_of(self.tree[size].span))));
            let size = self.absent();
            ty = self.node_around(NodeKind::ArrayType, open, &[ty, size]);
        }
        self.add_fix(report, |this| this.brackets_moved(this.tree[written].span, name, sizes));
        ty
    }

    fn brackets_moved(&self, ty: Span, name: Span, mut sizes: Vec<String>) -> Fix {
        let (element, rest) = (self.text_of(ty), self.text_of(Span { start: ty.end, end: name.end }));
        let (bare, span) = ("[]".repeat(sizes.len()), ty.to(self.previous().span));
        if self.grammar.has_sized_types {
            // Sizes in a type read outward.
            sizes.reverse();
            return Fix::replace(span, &format!("{element}{}{rest}", sizes.concat())).only_reading();
        }
        let is_created = self.brackets == 0 && !self.at(Tok::Assign) && sizes.iter().all(|size| size != "[]");
        let value = if is_created { format!(" = new {element}{}", sizes.concat()) } else { String::new() };
        Fix::replace(span, &format!("{element}{bare}{rest}{value}"))
            .only_reading_if(is_created || sizes.concat() == bare)
    }

    /// Reports `++i`, which means the same as `i++` only where its value is not used.
    pub fn refuse_prefix_step(&mut self, level: u8) -> NodeId {
        if self.ahead(1).kind > Tok::Character && !matches!(self.ahead(1).kind, Tok::OpenParen | Tok::Minus) {
            return self.missing(Msg::WantedName);
        }
        let (step, report) = (self.token().span, self.next_report());
        let is_first = self.at == self.statement.first_token || self.previous().kind == Tok::Semicolon;
        self.slip(diagnostic!(PrefixIncrement, step, operator = self.text_of(step)));
        let node = self.prefix(level);
        let value = self.tree[self.tree.operand(node)];
        if matches!(value.kind, NodeKind::Name | NodeKind::Index | NodeKind::ListIndex) {
            let is_alone = is_first && (self.at_boundary() || matches!(self.peek(), Tok::Semicolon | Tok::CloseParen));
            self.add_fix(report, |this| {
                let meant = [value.span, step].map(|part| this.text_of(part)).concat();
                Fix::replace(this.tree[node].span, &meant).only_reading_if(is_alone)
            });
        }
        node
    }
}
