(comment) @comment
[(string) (character)] @string
(number) @number
(boolean) @constant
[(primitive_type) (type_name) "list"] @type

[
  "let" "func" "proc" "struct" "union" "if" "elif" "else" "while" "for" "in"
  "break" "continue" "return" "new" "vengeance"
] @keyword

(header name: (identifier) @function)
(call function: (identifier) @function)
(field name: (identifier) @property)

[
  "=" "+" "-" "*" "/" "%" "**" "++" "--" "==" "!=" "<" "<=" ">" ">="
  "&&" "||" "!" "&" "@" "^" "~" "..." "::"
] @operator
