/* The rules that every grammar can use.

   Their productions are those that Menhir's manual describes, so that a grammar has the same
   conflicts with both tools. Their actions call no method on an argument, so rustc can check them
   before it knows any type.

   The lists recurse to the right, so their last element is known first. A rule marked
   [@backwards] builds its Vec in that order, and the generator turns it round, once, when it
   passes to another rule. */

%%

%public %inline endrule(X): x = X { x }
%public midrule(X): x = X { x }

/* Older names of the two above. */
%public %inline anonymous(X): x = X { x }
%public embedded(X): x = X { x }

%public option(X):
  | { ::core::option::Option::None }
  | x = X { ::core::option::Option::Some(x) }

%public %inline ioption(X):
  | { ::core::option::Option::None }
  | x = X { ::core::option::Option::Some(x) }

%public boption(X):
  | { false }
  | X { true }

%public loption(X):
  | { __rt::Vec::new() }
  | xs = X { xs }

%public %inline pair(X, Y): x = X y = Y { (x, y) }
%public %inline separated_pair(X, separator, Y): x = X separator y = Y { (x, y) }
%public %inline preceded(opening, X): opening x = X { x }
%public %inline terminated(X, closing): x = X closing { x }
%public %inline delimited(opening, X, closing): opening x = X closing { x }

%public list [@backwards] (X):
  | { __rt::Vec::new() }
  | x = X xs = list(X) { __rt::pushed(xs, x) }

%public nonempty_list [@backwards] (X):
  | x = X { __rt::pushed(__rt::Vec::new(), x) }
  | x = X xs = nonempty_list(X) { __rt::pushed(xs, x) }

%public %inline separated_list(separator, X):
  | xs = loption(separated_nonempty_list(separator, X)) { xs }

%public separated_nonempty_list [@backwards] (separator, X):
  | x = X { __rt::pushed(__rt::Vec::new(), x) }
  | x = X separator xs = separated_nonempty_list(separator, X) { __rt::pushed(xs, x) }

%public %inline rev(XS): xs = XS { __rt::reversed(xs) }
%public %inline flatten(XSS): xss = XSS { __rt::flattened(xss) }
%public %inline append(XS, YS): xs = XS ys = YS { __rt::appended(xs, ys) }
