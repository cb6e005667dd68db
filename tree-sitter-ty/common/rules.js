// What the four grammars share.

const SPACE = /[\s\x1a\u00a0\u2000-\u200d\u2028\u2029\u202f\u2060\u3000\ufeff]/;
const NAME = /[\p{Alphabetic}_][\p{Alphabetic}\u0300-\u036f0-9_]*/;
const LINE_COMMENT = seq('//', /[^\r\n]*/);
const BLOCK_COMMENT = seq('/*', /[^*]*\*+([^/*][^*]*\*+)*/, '/');

/** Text between straight quotes, or between the curly ones that a PDF gives. */
function quoted(straight, curly) {
  const inside = (quotes) => repeat(choice(new RegExp(`[^${quotes}\\\\\\r\\n]`), /\\[^\r\n]/));
  const anyCurly = new RegExp(`[${curly}]`);
  return [
    seq(straight, inside(straight), straight),
    seq(anyCurly, inside(curly), anyCurly),
    seq(anyCurly, inside(curly + straight), straight),
  ];
}

const DOUBLE_QUOTED = quoted('"', '“”');
const SINGLE_QUOTED = quoted("'", '‘’');

/** Any number of items with commas between them. */
const commaSeparated = (item) => optional(seq(item, repeat(seq(',', item))));

const oneOf = (rules) => (rules.length === 1 ? rules[0] : choice(...rules));

/** Binary operators, from rows of [prec.left or prec.right, level, ...operators]. */
const binary = (operand, rows) =>
  choice(
    ...rows.map(([grouping, level, ...operators]) =>
      grouping(level, seq(field('left', operand), field('operator', oneOf(operators)), field('right', operand))),
    ),
  );

module.exports = { SPACE, NAME, LINE_COMMENT, BLOCK_COMMENT, DOUBLE_QUOTED, SINGLE_QUOTED, commaSeparated, binary };
