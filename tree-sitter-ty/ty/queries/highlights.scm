(comment) @comment
[(string) (character)] @string
(number) @number
(boolean) @constant
[(primitive_type) "list"] @type

["if" "else" "switch" "case" "default" "while" "do" "for" "break" "continue" "return" "new"] @keyword
(entry_point keyword: (identifier) @keyword)

(function_definition name: (identifier) @function)
(call function: (identifier) @function)
(method_call function: (identifier) @function)

["=" "+" "-" "*" "/" "%" "^" "++" "--" "==" "!=" "<" "<=" ">" ">=" "&&" "||" "!" "?"] @operator
