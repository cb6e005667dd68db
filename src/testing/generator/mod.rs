//! Well-typed programs that always end, in any of the languages, from a seed.

mod hazards;
mod templates;

use templates::Templates;

struct Generator<'a> {
    program: &'static str,
    sets: Vec<&'static Templates>,
    /// The first choices, so that a fuzzer can steer them.
    given: &'a [u8],
    state: u64,
    counters: usize,
    text: String,
}

fn templates_of(language: &str) -> [&'static Templates; 2] {
    match language {
        "tokke" => [&templates::TOKKE, &hazards::TOKKE],
        "eulang" => [&templates::EULANG, &hazards::EULANG],
        "beta" => [&templates::BETA, &hazards::BETA],
        _ => [&templates::TYPESTY, &hazards::TYPESTY],
    }
}

#[cfg(test)]
pub fn program(language: &str, seed: u64) -> String {
    let [usual, _] = templates_of(language);
    Generator::new(usual.program, vec![usual], &[], seed).finish()
}

/// One that repeats its work, recurses, makes garbage, and may overflow, index badly or meet NaN on the way.
pub fn hazardous_program(language: &str, choices: &[u8], seed: u64) -> String {
    let [usual, hazards] = templates_of(language);
    Generator::new(hazards.program, vec![usual, hazards], choices, seed).finish()
}

impl<'a> Generator<'a> {
    fn new(program: &'static str, sets: Vec<&'static Templates>, given: &'a [u8], seed: u64) -> Generator<'a> {
        Generator { program, sets, given, state: seed | 1, counters: 0, text: String::new() }
    }

    fn finish(mut self) -> String {
        self.expand(self.program, 3, 3);
        self.text
    }

    fn pick(&mut self, kind: fn(&Templates) -> &[&'static str], is_allowed: impl Fn(&str) -> bool) -> &'static str {
        let choices = self.sets.iter().flat_map(|set| kind(set)).copied();
        let allowed: Vec<&str> = choices.filter(|choice| is_allowed(choice)).collect();
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let choice = self.given.split_off_first().map_or((self.state >> 33) as usize, |&byte| byte.into());
        allowed[choice % allowed.len()]
    }

    fn expand(&mut self, template: &str, blocks: usize, depth: usize) {
        self.counters += 1;
        // Letters only, for Beta.
        let counter = format!(
            "i{}",
            self.counters.to_string().bytes().map(|digit| char::from(digit - b'0' + b'o')).collect::<String>()
        );
        for c in template.replace("{}", "¶").chars() {
            let kind: fn(&Templates) -> &[&'static str] = match c {
                'N' => |set| set.integers,
                'F' => |set| set.floats,
                'S' => |set| set.strings,
                'B' => |set| set.conditions,
                'V' => |_| &["a", "b", "c"],
                'I' => {
                    self.text += &counter;
                    continue;
                }
                '¶' => {
                    self.block(blocks);
                    continue;
                }
                _ => {
                    self.text.push(c);
                    continue;
                }
            };
            let choice = self.pick(kind, |choice| depth > 0 || !choice.contains(['N', 'F', 'S', 'B']));
            self.expand(choice, 0, depth.saturating_sub(1));
        }
    }

    fn block(&mut self, blocks: usize) {
        self.text.push_str("{\n");
        for _ in 0..2 {
            let statement = self.pick(|set| set.statements, |statement| blocks > 1 || !statement.contains("{}"));
            self.expand(statement, blocks.saturating_sub(1), 3);
        }
        self.text.push_str("}\n");
    }
}
