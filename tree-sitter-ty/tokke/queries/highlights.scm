(comment) @comment
[(string) (character)] @string
(number) @number
[(boolean) (null)] @constant
(primitive_type) @type

["def" "if" "else" "while" "for" "in" "return" "new" "free" (break_statement) (continue_statement)] @keyword

(function_definition name: (identifier) @function)
(call function: (identifier) @function)

[
  "=" "+=" "-=" "*=" "/=" "%=" "+" "-" "*" "/" "%" "^" "++" "--"
  "==" "!=" "<" "<=" ">" ">=" "&&" "||" "^^" "!" "<<" ">>"
] @operator
