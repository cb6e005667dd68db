//! Placing shapes and lines.
//!
//! Steps go down an axis, and a branch has an axis of its own to the right. A loop returns by a lane on its left, and
//! jumps leave by a lane on its right. Two branches stand side by side only if no jump leaves the left one, so the way
//! from a jump to its lane is always clear of shapes.

use super::shape::{Kind, Shape};
use super::steps::{Arm, Loop, Routine, Step};
use crate::ir::deeper;

const GAP: i64 = 24;
const LANE: i64 = 24;
/// The room for a yes or a no, beside a decision and under it.
const ANSWER_WIDTH: i64 = 36;
const ANSWER_HEIGHT: i64 = 6;
const MARGIN: i64 = 16;

pub type Point = (i64, i64);

pub struct Placed<'a> {
    pub shape: &'a Shape,
    pub centre: Point,
}

#[derive(Clone, Copy)]
enum End {
    Shape(usize),
    Line(usize),
}

pub struct Line {
    pub from: usize,
    pub answer: Option<bool>,
    pub points: Vec<Point>,
    end: Option<End>,
}

pub struct Chart<'a> {
    pub title: &'a str,
    pub shapes: Vec<Placed<'a>>,
    pub lines: Vec<Line>,
    pub width: i64,
    pub height: i64,
    /// The lines that wait for their loop or switch to be finished, from the top down.
    breaks: Vec<usize>,
    continues: Vec<usize>,
}

/// How far an axis has come.
struct Pen {
    x: i64,
    y: i64,
    /// The line that is coming down it, unless control cannot get here.
    line: Option<usize>,
    /// The right edge of what was drawn.
    right: i64,
}

/// How far some steps reach to the left of their axis.
fn reach(steps: &[Step]) -> i64 {
    let of_step = |step: &Step| match step {
        Step::Do(shape) | Step::Finish(shape) => shape.half_width,
        Step::Break | Step::Continue => 0,
        Step::Choice { arms, otherwise, .. } => widest_test(arms).max(reach(otherwise)),
        Step::Switch(steps) => reach(steps),
        Step::Loop(repeat) => loop_reach(repeat),
    };
    deeper(|| steps.iter().map(of_step).max().unwrap_or(0))
}

fn widest_test(arms: &[Arm]) -> i64 {
    arms.iter().map(|arm| arm.test.half_width).max().unwrap_or(0)
}

fn loop_reach(repeat: &Loop) -> i64 {
    let answer = if repeat.body_first { ANSWER_WIDTH - LANE } else { 0 };
    (repeat.test.half_width + answer).max(reach(&repeat.body)).max(reach(&repeat.step)) + LANE
}

/// Whether a jump leaves these steps.
fn jumps_out(steps: &[Step], counting_breaks: bool) -> bool {
    let leaves = |step: &Step| match step {
        Step::Break => counting_breaks,
        Step::Continue => true,
        Step::Choice { arms, otherwise, .. } => {
            arms.iter().map(|arm| &arm.body).chain([otherwise]).any(|body| jumps_out(body, counting_breaks))
        }
        Step::Switch(steps) => jumps_out(steps, false),
        Step::Do(_) | Step::Finish(_) | Step::Loop(_) => false,
    };
    deeper(|| steps.iter().any(leaves))
}

impl<'a> Chart<'a> {
    pub fn new(routine: &'a Routine) -> Self {
        let (shapes, lines, breaks, continues) = Default::default();
        let mut chart = Chart { title: &routine.title, shapes, lines, width: 0, height: 0, breaks, continues };
        let x = MARGIN + reach(&routine.steps).max(routine.start.half_width);
        let mut pen = Pen { x, y: MARGIN - GAP, line: None, right: x };
        chart.pass_through(&routine.start, None, &mut pen);
        chart.steps(&routine.steps, &mut pen);
        (chart.width, chart.height) = (pen.right + MARGIN, pen.y + MARGIN);
        chart
    }

    /// The shape that a line leads to, through the lines that it joins.
    pub fn target(&self, line: &Line) -> Option<usize> {
        let mut end = line.end?;
        loop {
            match end {
                End::Shape(shape) => return Some(shape),
                End::Line(joined) => end = self.lines[joined].end?,
            }
        }
    }

    fn extend(&mut self, line: usize, points: &[Point]) {
        self.lines[line].points.extend(points);
        self.lines[line].points.dedup();
    }

    fn finish(&mut self, line: usize, points: &[Point], end: End) {
        self.extend(line, points);
        self.lines[line].end = Some(end);
    }

    fn height_of(&self, line: usize) -> i64 {
        self.lines[line].points.last().map_or(0, |point| point.1)
    }

    /// Starts a line at a side of a shape, given as a direction from its centre.
    fn leave(&mut self, from: usize, (across, down): Point, answer: Option<bool>) -> usize {
        let Placed { shape, centre: (x, y) } = self.shapes[from];
        let points = vec![(x + across * shape.half_width, y + down * shape.half_height)];
        self.lines.push(Line { from, answer, points, end: None });
        self.lines.len() - 1
    }

    fn place(&mut self, shape: &'a Shape, pen: &mut Pen) -> usize {
        let (index, top) = (self.shapes.len(), pen.y + GAP);
        if let Some(line) = pen.line.take() {
            self.finish(line, &[(pen.x, top)], End::Shape(index));
        }
        self.shapes.push(Placed { shape, centre: (pen.x, top + shape.half_height) });
        (pen.y, pen.right) = (top + 2 * shape.half_height, pen.right.max(pen.x + shape.half_width));
        index
    }

    fn pass_through(&mut self, shape: &'a Shape, answer: Option<bool>, pen: &mut Pen) -> usize {
        let index = self.place(shape, pen);
        pen.line = Some(self.leave(index, (0, 1), answer));
        if answer.is_some() {
            pen.y += ANSWER_HEIGHT;
            pen.right = pen.right.max(pen.x + shape.half_width + ANSWER_WIDTH - LANE);
        }
        index
    }

    /// Brings a line that is level with the pen onto its axis.
    fn merge(&mut self, line: usize, pen: &mut Pen) {
        self.extend(line, &[(pen.x, pen.y)]);
        match pen.line {
            Some(main) => self.lines[line].end = Some(End::Line(main)),
            None => pen.line = Some(line),
        }
    }

    /// Takes the pen's line a little further down, to leave the axis there.
    fn turn_off(&mut self, pen: &mut Pen) -> Option<usize> {
        let line = pen.line.take()?;
        pen.y += GAP * 2 / 3;
        self.extend(line, &[(pen.x, pen.y)]);
        Some(line)
    }

    /// Leads lines down one lane, right of all that the pen drew, and back to its axis.
    fn gather(&mut self, lines: &[usize], pen: &mut Pen) {
        let Some((&first, others)) = lines.split_first() else { return };
        (pen.right, pen.y) = (pen.right + LANE, pen.y + GAP);
        self.extend(first, &[(pen.right, self.height_of(first)), (pen.right, pen.y)]);
        for &line in others {
            self.finish(line, &[(pen.right, self.height_of(line))], End::Line(first));
        }
        self.merge(first, pen);
    }

    fn steps(&mut self, steps: &'a [Step], pen: &mut Pen) {
        for step in steps {
            if pen.line.is_none() {
                return;
            }
            // A step's lanes need to clear only that step.
            let right = std::mem::replace(&mut pen.right, pen.x);
            deeper(|| self.step(step, pen));
            pen.right = pen.right.max(right);
        }
    }

    fn step(&mut self, step: &'a Step, pen: &mut Pen) {
        match step {
            Step::Do(shape) => _ = self.pass_through(shape, None, pen),
            Step::Finish(shape) => _ = self.place(shape, pen),
            Step::Break | Step::Continue => {
                let line = self.turn_off(pen);
                self.waiting_for(step).extend(line);
            }
            Step::Choice { arms, otherwise, falls } => match arms.as_slice() {
                [arm] if !jumps_out(otherwise, true) => self.fork(arm, otherwise, pen),
                _ => self.ladder(arms, otherwise, *falls, pen),
            },
            Step::Switch(steps) => {
                let outer = self.breaks.len();
                self.steps(steps, pen);
                let breaks = self.breaks.split_off(outer);
                self.gather(&breaks, pen);
            }
            Step::Loop(repeat) => self.repeat(repeat, pen),
        }
    }

    fn waiting_for(&mut self, jump: &Step) -> &mut Vec<usize> {
        if matches!(jump, Step::Break) { &mut self.breaks } else { &mut self.continues }
    }

    /// The yes of a decision, as the start of an axis at `x`.
    fn branch(&mut self, decision: usize, x: i64) -> Pen {
        let (line, y) = (self.leave(decision, (1, 0), Some(true)), self.shapes[decision].centre.1);
        self.extend(line, &[(x, y)]);
        Pen { x, y, line: Some(line), right: x }
    }

    /// One decision, with its two ways side by side.
    fn fork(&mut self, arm: &'a Arm, otherwise: &'a [Step], pen: &mut Pen) {
        let decision = self.pass_through(&arm.test, Some(false), pen);
        let (corner, below) = (pen.x + arm.test.half_width, pen.y);
        if let ([jump @ (Step::Break | Step::Continue), ..], []) = (arm.body.as_slice(), otherwise) {
            let line = self.leave(decision, (1, 0), Some(true));
            return self.waiting_for(jump).push(line);
        }
        pen.right = pen.x;
        self.steps(otherwise, pen);
        let mut side = self.branch(decision, (pen.right + LANE + reach(&arm.body)).max(corner + ANSWER_WIDTH));
        side.y = below;
        self.steps(&arm.body, &mut side);
        (pen.y, pen.right) = (pen.y.max(side.y), side.right);
        if let Some(line) = side.line {
            pen.y += GAP;
            self.extend(line, &[(side.x, pen.y)]);
            self.merge(line, pen);
        }
    }

    /// Decisions under each other, with their bodies in a column to the right.
    fn ladder(&mut self, arms: &'a [Arm], otherwise: &'a [Step], falls: bool, pen: &mut Pen) {
        let x = pen.x + widest_test(arms) + ANSWER_WIDTH + arms.iter().map(|arm| reach(&arm.body)).max().unwrap_or(0);
        let (mut exits, mut falling, mut bottom) = (Vec::new(), None, pen.y);
        for (position, arm) in arms.iter().enumerate() {
            pen.y = pen.y.max(bottom - arm.test.half_height);
            let decision = self.pass_through(&arm.test, Some(false), pen);
            let mut side = self.branch(decision, x);
            if let Some(line) = falling.take() {
                self.merge(line, &mut side);
            }
            self.steps(&arm.body, &mut side);
            if falls && position + 1 < arms.len() {
                falling = side.line;
            } else {
                exits.extend(self.turn_off(&mut side));
            }
            (bottom, pen.right) = (side.y, pen.right.max(side.right));
        }
        pen.y = pen.y.max(bottom);
        self.steps(otherwise, pen);
        self.gather(&exits, pen);
    }

    fn repeat(&mut self, repeat: &'a Loop, pen: &mut Pen) {
        let Some(entry) = pen.line else { return };
        let (outer_breaks, outer_continues) = (self.breaks.len(), self.continues.len());
        pen.y += GAP;
        let (top, lane) = (pen.y, pen.x - loop_reach(repeat));
        if repeat.test.kind == Kind::Connector {
            self.pass_through(&repeat.test, None, pen);
        } else if !repeat.body_first {
            let test = self.pass_through(&repeat.test, Some(true), pen);
            let exit = self.leave(test, (1, 0), Some(false));
            self.breaks.push(exit);
        }
        self.steps(&repeat.body, pen);
        let continues = self.continues.split_off(outer_continues);
        self.gather(&continues, pen);
        self.steps(&repeat.step, pen);
        let back = if repeat.body_first && pen.line.is_some() {
            let test = self.pass_through(&repeat.test, Some(false), pen);
            Some(self.leave(test, (-1, 0), Some(true)))
        } else {
            self.turn_off(pen)
        };
        if let Some(line) = back {
            self.finish(line, &[(lane, self.height_of(line)), (lane, top), (pen.x, top)], End::Line(entry));
        }
        let breaks = self.breaks.split_off(outer_breaks);
        self.gather(&breaks, pen);
    }
}
