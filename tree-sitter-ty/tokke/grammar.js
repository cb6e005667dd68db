// Tokke. Line ends are white space here: where one decides between two readings, both have the same colours.

const { SPACE, LINE_COMMENT, BLOCK_COMMENT, DOUBLE_QUOTED, SINGLE_QUOTED, NAME, commaSeparated, binary } = require('../common/rules');

module.exports = grammar({
  name: 'tokke',
  extras: ($) => [SPACE, $.comment],
  word: ($) => $.identifier,

  rules: {
    program: ($) => repeat($._statement),

    _statement: ($) =>
      choice(
        $.function_definition,
        $.block,
        $.if_statement,
        $.while_statement,
        $.for_statement,
        $.for_in_statement,
        $.return_statement,
        $.free_statement,
        $.break_statement,
        $.continue_statement,
        $._clause,
        ';',
      ),
    _clause: ($) => choice($.declaration, $.assignment, prec(-1, $._value)),

    function_definition: ($) => seq('def', field('result', $._type), field('name', $.identifier), $.parameters, field('body', $.block)),
    parameters: ($) => seq('(', commaSeparated($.parameter), ')'),
    parameter: ($) => seq(field('type', $._type), field('name', $.identifier)),
    declaration: ($) => prec.right(-1, seq(field('type', $._type), field('name', $.identifier), optional(seq('=', field('value', $._value))))),
    assignment: ($) => prec.right(seq(field('target', $._value), choice('=', '+=', '-=', '*=', '/=', '%='), field('value', $._value))),

    block: ($) => seq('{', repeat($._statement), '}'),
    _condition: ($) => seq('(', field('condition', $._value), ')'),
    if_statement: ($) => seq('if', $._condition, $.block, repeat($.else_if_clause), optional($.else_clause)),
    else_if_clause: ($) => seq('else', 'if', $._condition, $.block),
    else_clause: ($) => seq('else', $.block),
    while_statement: ($) => seq('while', $._condition, $.block),
    for_statement: ($) => seq('for', '(', optional($._clause), ';', optional($._value), ';', optional($._clause), ')', $.block),
    for_in_statement: ($) => seq('for', choice($._iteration, seq('(', $._iteration, ')')), $.block),
    _iteration: ($) => seq(field('name', $.identifier), 'in', $._value),
    return_statement: ($) => prec.right(-1, seq('return', optional($._value))),
    free_statement: ($) => prec.right(-1, seq('free', $._value)),
    break_statement: (_) => 'break',
    continue_statement: (_) => 'continue',

    _type: ($) => choice($.primitive_type, $.array_type),
    primitive_type: (_) => choice('byte', 'int', 'float', 'double', 'char', 'boolean', 'void'),
    array_type: ($) => seq($.primitive_type, repeat1(seq('[', ']'))),

    _value: ($) =>
      choice($.identifier, $.number, $.string, $.character, $.boolean, $.null, $.group, $.call, $.index, $.array, $.new, $.prefix, $.postfix, $.binary),
    group: ($) => seq('(', $._value, ')'),
    call: ($) => prec(12, seq(field('function', $.identifier), $.arguments)),
    arguments: ($) => seq('(', commaSeparated($._value), ')'),
    index: ($) => prec(12, seq($._value, '[', $._value, ']')),
    array: ($) => seq('[', commaSeparated($._value), ']'),
    new: ($) => prec.right(seq(optional('new'), $.primitive_type, repeat1(seq('[', $._value, ']')))),
    prefix: ($) => prec(9, seq(field('operator', choice('-', '!', '++', '--')), $._value)),
    postfix: ($) => prec(12, seq($._value, field('operator', choice('++', '--')))),
    binary: ($) =>
      binary($._value, [
        [prec.left, 1, '||'],
        [prec.left, 2, '^^'],
        [prec.left, 3, '&&'],
        [prec.left, 4, '==', '!='],
        [prec.left, 5, '<', '<=', '>', '>='],
        [prec.left, 6, '<<', '>>'],
        [prec.left, 7, '+', '-'],
        [prec.left, 8, '*', '/', '%'],
        [prec.left, 10, '^'],
      ]),

    number: (_) => /[0-9]+(b|(\.[0-9]+)?f?)/,
    string: (_) => token(choice(...DOUBLE_QUOTED)),
    character: (_) => token(choice(...SINGLE_QUOTED)),
    boolean: (_) => choice('true', 'false'),
    null: (_) => 'null',
    comment: (_) => token(choice(LINE_COMMENT, BLOCK_COMMENT)),
    identifier: (_) => NAME,
  },
});
