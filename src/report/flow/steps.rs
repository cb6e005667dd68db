//! From the syntax tree to what a flowchart tells apart.

use rustc_hash::FxHashSet;

use super::shape::{Kind, Shape};
use crate::ir::deeper;
use crate::lang::Analysis;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::{Locale, Msg, phrase};

pub struct Routine {
    /// The top-level code has no name.
    pub function: Option<String>,
    pub title: String,
    pub start: Shape,
    pub steps: Vec<Step>,
}

pub enum Step {
    Do(Shape),
    /// A `return`, or the end.
    Finish(Shape),
    Break,
    Continue,
    /// With `falls`, an arm's body goes on into the next one's.
    Choice {
        arms: Vec<Arm>,
        otherwise: Vec<Step>,
        falls: bool,
    },
    /// What a `break` leaves and a `continue` passes through.
    Switch(Vec<Step>),
    Loop(Loop),
}

pub struct Arm {
    pub test: Shape,
    pub body: Vec<Step>,
}

pub struct Loop {
    pub test: Shape,
    pub body_first: bool,
    pub body: Vec<Step>,
    pub step: Vec<Step>,
}

/// Which jumps have somewhere to go.
#[derive(Clone, Copy, Default)]
struct Inside {
    a_loop: bool,
    a_switch: bool,
}

struct Reader<'a> {
    analysis: &'a Analysis,
    locale: Locale,
    /// Where the program's own functions are named.
    function_names: FxHashSet<u32>,
    /// Where input is read, in order.
    inputs: Vec<u32>,
}

pub fn read(analysis: &Analysis, locale: Locale) -> Vec<Routine> {
    let tree = &analysis.tree;
    let of_kind = |kind: NodeKind| tree.outline().map(|(node, _)| node).filter(move |&node| tree[node].kind == kind);
    let named = analysis.references.iter().filter(|name| analysis.symbol(name.symbol).kind.is_callable());
    let reader = Reader {
        analysis,
        locale,
        function_names: named.map(|name| name.span.start).collect(),
        inputs: of_kind(NodeKind::Input).map(|node| tree[node].span.start).collect(),
    };
    let mut routines: Vec<Routine> = of_kind(NodeKind::Function).map(|node| reader.function(node)).collect();

    let mut steps = reader.steps(tree.root(), Inside::default());
    // An entry point runs last, wherever it stands.
    if let Some(entry) = of_kind(NodeKind::Entry).next() {
        steps.push(Step::Do(reader.action(tree.operand(entry))));
    } else if let Some(name) = analysis.program(true).and_then(|program| program.implicit_entry)
        && !steps.is_empty()
    {
        steps.push(Step::Do(Shape::new(Kind::Call, &format!("{}()", analysis.source.slice(name)))));
    }
    if !steps.is_empty() || routines.is_empty() {
        routines.insert(0, reader.routine(None, Msg::FlowStart.get(locale), steps));
    }
    routines
}

impl Reader<'_> {
    fn routine(&self, function: Option<String>, start: &str, mut steps: Vec<Step>) -> Routine {
        steps.push(Step::Finish(Shape::new(Kind::Terminal, Msg::FlowEnd.get(self.locale))));
        let title = match &function {
            Some(name) => phrase!(FlowFunction, name = name).render(self.locale),
            None => Msg::FlowTopLevel.get(self.locale).to_owned(),
        };
        let title = crate::source::visible::shorten(&title, 80).into_owned();
        Routine { function, title, start: Shape::new(Kind::Terminal, start), steps }
    }

    fn function(&self, node: NodeId) -> Routine {
        let tree = &self.analysis.tree;
        let parts::Function { name, parameters, body, .. } = tree.function(node);
        let parameters: Vec<String> = tree.children(parameters).iter().map(|&one| self.text(one)).collect();
        let start = format!("{}({})", self.text(name), parameters.join(", "));
        self.routine(Some(self.text(name)), &start, self.steps(body, Inside::default()))
    }

    /// The code as written, on one line, without comments or a last semicolon.
    fn text(&self, node: NodeId) -> String {
        let (span, all) = (self.analysis.tree[node].span, &self.analysis.tokens);
        let from_start = &all[all.partition_point(|token| token.span.start < span.start)..];
        let mut tokens = &from_start[..from_start.partition_point(|token| token.span.start < span.end)];
        if let [before @ .., last] = tokens
            && last.kind == Tok::Semicolon
        {
            tokens = before;
        }
        let (mut text, mut end) = (String::new(), span.start);
        for token in tokens {
            if token.span.start > end {
                text.push(' ');
            }
            text.push_str(self.analysis.source.slice(token.span));
            end = token.span.end;
        }
        text.trim().to_owned()
    }

    fn decision(&self, condition: NodeId) -> Shape {
        Shape::new(Kind::Decision, &self.text(self.analysis.tree.ungrouped(condition)))
    }

    fn action(&self, node: NodeId) -> Shape {
        let tree = &self.analysis.tree;
        let span = tree[node].span;
        let next_input = self.inputs.get(self.inputs.partition_point(|&start| start < span.start));
        let called = (tree[node].kind == NodeKind::Call).then(|| tree.call(node).name);
        let kind = match called {
            Some(name) if self.function_names.contains(&tree[name].span.start) => Kind::Call,
            Some(name) if self.analysis.language.prints_with(&self.text(name)) => Kind::InputOutput,
            _ if next_input.is_some_and(|&start| start < span.end) => Kind::InputOutput,
            _ => Kind::Process,
        };
        Shape::new(kind, &self.text(node))
    }

    fn steps(&self, node: NodeId, inside: Inside) -> Vec<Step> {
        let mut steps = Vec::new();
        self.add(node, inside, &mut steps);
        steps
    }

    fn add(&self, node: NodeId, inside: Inside, steps: &mut Vec<Step>) {
        use NodeKind::*;
        let tree = &self.analysis.tree;
        let in_loop = Inside { a_loop: true, ..inside };
        deeper(|| match tree[node].kind {
            Function | Prototype | Struct | Union | Entry | Absent => {}
            Program | Block => {
                for &child in tree.children(node) {
                    self.add(child, inside, steps);
                }
            }
            If => steps.push(self.if_chain(node, inside)),
            Switch => steps.push(self.switch(node, Inside { a_switch: true, ..inside })),
            While | DoWhile | For => {
                let parts::Loop { start, condition, step, body } = tree.loop_parts(node);
                steps.extend(start.map(|start| Step::Do(self.action(start))));
                let test = tree.present(condition).map(|condition| self.decision(condition));
                steps.push(Step::Loop(Loop {
                    test: test.unwrap_or_else(|| Shape::new(Kind::Connector, "")),
                    body_first: tree[node].kind == DoWhile,
                    body: self.steps(body, in_loop),
                    step: step.map(|step| Step::Do(self.action(step))).into_iter().collect(),
                }));
            }
            ForEach => {
                let parts::ForEach { name, collection, body } = tree.for_each(node);
                let question = phrase!(FlowNext, name = self.text(name), collection = self.text(collection));
                let test = Shape::new(Kind::Iteration, &question.render(self.locale));
                let body = self.steps(body, in_loop);
                steps.push(Step::Loop(Loop { test, body_first: false, body, step: Vec::new() }));
            }
            Break if inside.a_loop || inside.a_switch => steps.push(Step::Break),
            Continue if inside.a_loop => steps.push(Step::Continue),
            Return => steps.push(Step::Finish(Shape::new(Kind::Terminal, &self.text(node)))),
            _ => steps.push(Step::Do(self.action(node))),
        });
    }

    fn if_chain(&self, node: NodeId, inside: Inside) -> Step {
        let tree = &self.analysis.tree;
        let (mut arms, mut otherwise) = (Vec::new(), Vec::new());
        for parts::Branch { test, body } in tree.if_chain(node).filter_map(|part| tree.branch(part)) {
            match test {
                Some(test) => arms.push(Arm { test: self.decision(test), body: self.steps(body, inside) }),
                None => otherwise = self.steps(body, inside),
            }
        }
        Step::Choice { arms, otherwise, falls: false }
    }

    fn switch(&self, node: NodeId, inside: Inside) -> Step {
        let tree = &self.analysis.tree;
        let parts::Switch { subject, clauses } = tree.switch(node);
        let operand = |node: NodeId| {
            let node = tree.ungrouped(node);
            let is_compound = matches!(tree[node].kind, NodeKind::Binary | NodeKind::Conditional);
            let text = crate::source::visible::shorten(&self.text(node), 200).into_owned();
            if is_compound { format!("({text})") } else { text }
        };
        let (subject, mut arms, mut otherwise) = (operand(subject), Vec::new(), Vec::new());
        for parts::Branch { test, body } in clauses.iter().filter_map(|&clause| tree.branch(clause)) {
            let body = self.steps(body, inside);
            match test.map(|value| format!("{subject} == {}", operand(value))) {
                Some(test) => arms.push(Arm { test: Shape::new(Kind::Decision, &test), body }),
                None => otherwise = body,
            }
        }
        if !self.analysis.language.retests_cases() {
            return Step::Switch(vec![Step::Choice { arms, otherwise, falls: true }]);
        }
        let tests = arms.into_iter().map(|arm| Step::Choice { arms: vec![arm], otherwise: Vec::new(), falls: false });
        Step::Switch(tests.chain(otherwise).collect())
    }
}
