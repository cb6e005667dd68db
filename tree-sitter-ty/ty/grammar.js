// Typesty and TypeWise.

const { SPACE, LINE_COMMENT, BLOCK_COMMENT, DOUBLE_QUOTED, SINGLE_QUOTED, commaSeparated, binary } = require('../common/rules');

const anyCase = (word) => new RegExp([...word].map((letter) => `[${letter}${letter.toUpperCase()}]`).join(''));
const keyword = (word) => alias(anyCase(word), word);

module.exports = grammar({
  name: 'ty',
  extras: ($) => [SPACE, $.comment],
  word: ($) => $.identifier,

  rules: {
    program: ($) => repeat($._statement),

    _statement: ($) =>
      choice(
        $.function_definition,
        $.entry_point,
        $.block,
        $.if_statement,
        $.switch_statement,
        $.while_statement,
        $.do_statement,
        $.for_statement,
        $.return_statement,
        $.break_statement,
        $.continue_statement,
        seq($._clause, ';'),
        ';',
      ),
    _clause: ($) => choice($.declaration, $.assignment, $._operand),

    function_definition: ($) => seq(field('result', $._type), field('name', $.identifier), $.parameters, field('body', $.block)),
    parameters: ($) => seq('(', commaSeparated($.parameter), ')'),
    parameter: ($) => seq(field('type', $._type), field('name', $.identifier)),
    // `exec` and `main` are ordinary names everywhere else, so the query picks them out here.
    entry_point: ($) => seq(field('keyword', $.identifier), $.call, ';'),
    declaration: ($) => seq(field('type', $._type), field('name', $.identifier), optional(seq('=', field('value', $._value)))),
    assignment: ($) => seq(field('target', $._operand), '=', field('value', $._value)),

    block: ($) => seq('{', repeat($._statement), '}'),
    _condition: ($) => seq('(', field('condition', $._value), ')'),
    if_statement: ($) => seq(keyword('if'), $._condition, $.block, repeat($.else_if_clause), optional($.else_clause)),
    else_if_clause: ($) => seq(keyword('else'), keyword('if'), $._condition, $.block),
    else_clause: ($) => seq(keyword('else'), $.block),
    switch_statement: ($) => seq(keyword('switch'), $._condition, '{', repeat(choice($.case_clause, $.default_clause)), '}'),
    case_clause: ($) => seq(keyword('case'), $._value, ':', repeat($._statement)),
    default_clause: ($) => seq(keyword('default'), ':', repeat($._statement)),
    while_statement: ($) => seq(keyword('while'), $._condition, $.block),
    do_statement: ($) => seq(keyword('do'), $.block, keyword('while'), $._condition, ';'),
    for_statement: ($) =>
      seq(keyword('for'), '(', optional($._clause), ';', optional($._value), ';', optional($._clause), ')', $.block),
    return_statement: ($) => seq(keyword('return'), optional($._value), ';'),
    break_statement: (_) => seq(keyword('break'), ';'),
    continue_statement: (_) => seq(keyword('continue'), ';'),

    _type: ($) => choice($.primitive_type, $.vector_type, $.list_type),
    primitive_type: (_) => choice(...['int', 'double', 'boolean', 'char', 'string', 'void'].map(anyCase)),
    vector_type: ($) => seq($.primitive_type, '[', ']'),
    list_type: ($) => seq(keyword('list'), '<', $.primitive_type, '>'),

    _value: ($) => choice($._operand, $.vector, $.new, $.unary, $.cast, $.binary, $.conditional),
    _operand: ($) =>
      choice($.identifier, $.number, $.string, $.character, $.boolean, $.group, $.call, $.method_call, $.index, $.list_index, $.increment),
    group: ($) => seq('(', $._value, ')'),
    call: ($) => seq(field('function', $.identifier), $.arguments),
    method_call: ($) => seq($._operand, '.', field('function', $.identifier), $.arguments),
    arguments: ($) => seq('(', commaSeparated($._value), ')'),
    index: ($) => seq($._operand, '[', $._value, ']'),
    list_index: ($) => seq($._operand, '[', '[', $._value, ']', ']'),
    increment: ($) => seq($._operand, field('operator', choice('++', '--'))),
    vector: ($) => seq('{', commaSeparated($._value), '}'),
    new: ($) => seq(keyword('new'), choice(seq($.primitive_type, '[', $._value, ']'), $.list_type)),
    unary: ($) => choice(prec(9, seq(field('operator', '-'), $._value)), prec(4, seq(field('operator', '!'), $._value))),
    cast: ($) => prec(9, seq('(', $._type, ')', $._value)),
    binary: ($) =>
      binary($._value, [
        [prec.left, 2, '||'],
        [prec.left, 3, '&&'],
        [prec.left, 5, '==', '!=', '<', '<=', '>', '>='],
        [prec.left, 6, '+', '-'],
        [prec.left, 7, '*', '/', '%'],
        [prec.right, 8, '^'],
      ]),
    conditional: ($) => prec.right(1, seq($._value, '?', $._value, ':', $._value)),

    number: (_) => /[0-9]+(\.[0-9]+)?/,
    string: (_) => token(choice(...DOUBLE_QUOTED)),
    character: (_) => token(choice(...SINGLE_QUOTED)),
    boolean: (_) => choice(anyCase('true'), anyCase('false')),
    comment: (_) => token(choice(LINE_COMMENT, BLOCK_COMMENT)),
    // Last, because between two patterns that match the same text the earlier one wins.
    identifier: (_) => /[\p{Alphabetic}_$][\p{Alphabetic}\u0300-\u036f0-9_$]*/,
  },
});
