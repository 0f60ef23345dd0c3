/* Arrow functions, whose parameters look like an expression until the `=>`. */
%glr
%%
%public expr: "(" p = parameters ")" "=>" e = expr { node(11, p, e) }
parameters: p = parameter { p } | a = parameters "," b = parameter { node(12, a, b) }
parameter: x = NAME { x } | x = NAME "=" e = expr { node(13, x, e) }
