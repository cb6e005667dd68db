// Beta. Line ends are white space here: where one decides between two readings, both have the same colours.

const { SPACE, DOUBLE_QUOTED, SINGLE_QUOTED, commaSeparated, binary } = require('../common/rules');

module.exports = grammar({
  name: 'beta',
  extras: ($) => [SPACE, $.comment],
  word: ($) => $.identifier,

  rules: {
    program: ($) => seq($.start, repeat($._statement), $.end),
    // These win over the comment that they would otherwise begin.
    start: (_) => token(prec(1, '#start')),
    end: (_) => token(prec(1, '#end')),

    _statement: ($) =>
      choice($.function_definition, $.declaration, $.assignment, $.block, $.if_statement, $.loop_statement, $.return_statement, prec(-1, $._value)),

    function_definition: ($) =>
      seq('func', field('name', $.identifier), $.parameters, optional(seq(':', field('result', $.type))), field('body', $.block)),
    parameters: ($) => seq('(', commaSeparated($.parameter), ')'),
    parameter: ($) => seq($.type, field('name', $.identifier), optional(seq(':', field('default', $._value)))),
    declaration: ($) => prec.right(-1, seq($.type, field('name', $.identifier), ':', field('value', $._value))),
    assignment: ($) => prec.right(-1, seq(field('target', $.identifier), ':', field('value', $._value))),

    block: ($) => seq('{', repeat($._statement), '}'),
    _condition: ($) => seq('(', field('condition', $._value), ')'),
    if_statement: ($) => seq('if', $._condition, $.block, repeat($.else_if_clause), optional($.else_clause)),
    else_if_clause: ($) => seq('else', 'if', $._condition, $.block),
    else_clause: ($) => seq('else', $.block),
    loop_statement: ($) => seq('loop', '(', field('name', $.identifier), 'in', $._value, ')', $.block),
    return_statement: ($) => prec.right(-1, seq('return', optional($._value))),

    type: (_) => choice('num', 'number', 'bool', 'boolean', 'str'),

    _value: ($) => choice($.identifier, $.integer, $.string, $.truth, $.group, $.call, $.unary, $.binary),
    group: ($) => seq('(', $._value, ')'),
    call: ($) => prec(7, seq(field('function', $.identifier), $.arguments)),
    arguments: ($) => seq('(', commaSeparated($._value), ')'),
    unary: ($) => prec(6, seq(field('operator', choice('-', '!')), $._value)),
    binary: ($) =>
      binary($._value, [
        [prec.left, 1, '|'],
        [prec.left, 2, '&'],
        [prec.left, 3, '==', '!=', '<', '<=', '>', '>='],
        [prec.left, 4, '+', '-'],
        [prec.left, 5, '*', '/', '%'],
      ]),

    integer: (_) => /[0-9]+/,
    string: (_) => token(choice(...DOUBLE_QUOTED, ...SINGLE_QUOTED)),
    truth: (_) => choice('true', 'false'),
    comment: (_) => token(choice(/#[^\r\n]*/, /~[^~]*~/, prec(2, /#(start|end)[A-Za-z0-9_][^\r\n]*/))),
    identifier: (_) => /[\p{Alphabetic}][\p{Alphabetic}\u0300-\u036f]*/,
  },
});
