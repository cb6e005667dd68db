// Eulang.

const { SPACE, LINE_COMMENT, BLOCK_COMMENT, DOUBLE_QUOTED, SINGLE_QUOTED, NAME, commaSeparated, binary } = require('../common/rules');

module.exports = grammar({
  name: 'eulang',
  extras: ($) => [SPACE, $.comment],
  word: ($) => $.identifier,

  rules: {
    program: ($) => repeat($._statement),

    _statement: ($) =>
      choice(
        $.function_definition,
        $.forward_declaration,
        $.record_definition,
        $.declaration,
        $.block,
        $.if_statement,
        $.while_statement,
        $.for_statement,
        $.return_statement,
        $.vengeance_statement,
        $.break_statement,
        $.continue_statement,
        seq(choice($.assignment, $._value), ';'),
        ';',
      ),

    function_definition: ($) => seq($.header, field('body', $.block)),
    forward_declaration: ($) => seq('*', $.header, ';'),
    header: ($) =>
      choice(
        seq('proc', field('name', $.identifier), $.parameters),
        seq('func', field('name', $.identifier), $.parameters, '::', field('result', $._type)),
        seq('func', field('result', $._type), '::', field('name', $.identifier), $.parameters),
      ),
    parameters: ($) => seq('(', commaSeparated($.parameter), ')'),
    parameter: ($) => seq(field('type', $._type), optional('^'), field('name', $.identifier), optional(seq('=', field('default', $._value)))),
    record_definition: ($) => seq(choice('struct', 'union'), field('name', $._type_name), '{', repeat($.declaration), '}'),
    declaration: ($) => seq('let', field('type', $._type), field('name', $.identifier), optional(seq('=', field('value', $._value))), ';'),
    assignment: ($) => seq(field('target', $._value), '=', field('value', $._value)),

    block: ($) => seq('{', repeat($._statement), '}'),
    _condition: ($) => seq('(', field('condition', $._value), ')'),
    if_statement: ($) => prec.right(seq('if', $._condition, $._statement, repeat($.elif_clause), optional($.else_clause))),
    elif_clause: ($) => seq('elif', $._condition, $._statement),
    else_clause: ($) => seq('else', $._statement),
    while_statement: ($) => seq('while', $._condition, $._statement),
    for_statement: ($) => seq('for', '(', field('name', $.identifier), 'in', $._value, ')', $._statement),
    return_statement: ($) => seq('return', optional($._value), ';'),
    vengeance_statement: ($) => seq('vengeance', $._value, ';'),
    break_statement: (_) => seq('break', ';'),
    continue_statement: (_) => seq('continue', ';'),

    _type: ($) => choice($.primitive_type, $._type_name, $.list_type, $.array_type, $.pointer_type),
    primitive_type: (_) => choice('int', 'float', 'bool', 'char', 'str'),
    _type_name: ($) => alias($.identifier, $.type_name),
    list_type: ($) => seq('list', '[', $._type, ']'),
    array_type: ($) => prec(1, seq($._type, '[', optional($._value), ']')),
    pointer_type: ($) => seq($._type, '~'),

    _value: ($) => choice($._primary, $.array, $.range, $.index, $.slice, $.field, $.input, $.new, $.prefix, $.postfix, $.binary),
    _primary: ($) => choice($.identifier, $.number, $.string, $.character, $.boolean, $.group, $.call, $.dereference),
    group: ($) => seq('(', $._value, ')'),
    call: ($) => seq(field('function', $.identifier), $.arguments),
    arguments: ($) => seq('(', commaSeparated($._value), ')'),
    dereference: ($) => seq(field('operator', choice('&', '@', '&&')), $._primary),
    array: ($) => seq('[', commaSeparated($._value), ']'),
    range: ($) => seq('[', $._value, '...', $._value, ']'),
    index: ($) => prec(10, seq($._value, '[', $._value, ']')),
    slice: ($) => prec(10, seq($._value, '[', $._value, '...', $._value, ']')),
    field: ($) => prec(10, seq($._value, '.', field('name', $.identifier))),
    input: ($) => seq($.call, '::', $.primitive_type),
    new: ($) => seq('new', $._type),
    prefix: ($) => prec(7, seq(field('operator', choice('-', '!', '++', '--')), $._value)),
    postfix: ($) => prec(10, seq($._value, field('operator', choice('++', '--')))),
    binary: ($) =>
      binary($._value, [
        [prec.left, 1, '||'],
        [prec.left, 2, '&&'],
        [prec.left, 3, '==', '!='],
        [prec.left, 4, '<', '<=', '>', '>='],
        [prec.left, 5, '+', '-'],
        [prec.left, 6, '*', '/', '%'],
        [prec.right, 8, '**'],
      ]),

    number: (_) => /[0-9]+(\.[0-9]+)?/,
    string: (_) => token(choice(...DOUBLE_QUOTED)),
    character: (_) => token(choice(...SINGLE_QUOTED)),
    boolean: (_) => choice('true', 'false'),
    comment: (_) => token(choice(LINE_COMMENT, BLOCK_COMMENT)),
    identifier: (_) => NAME,
  },
});
