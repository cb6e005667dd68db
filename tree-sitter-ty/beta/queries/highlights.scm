(comment) @comment
(string) @string
(integer) @number
(truth) @constant
(type) @type

[(start) (end) "func" "if" "else" "loop" "in" "return"] @keyword

(function_definition name: (identifier) @function)
(call function: (identifier) @function)

[":" "+" "-" "*" "/" "%" "==" "!=" "<" "<=" ">" ">=" "&" "|" "!"] @operator
