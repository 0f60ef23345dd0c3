/* The rules that every grammar can use.

   Their productions are those that Menhir's manual describes, so that a grammar has the same
   conflicts with both tools. Their actions call no method on an argument, so rustc can check them
   before it knows any type.

   The lists recurse to the right, so their last element is known first. A rule marked
   [@backwards] builds its Vec in that order, and the generator turns it round, once, when it
   passes to another rule. */

%%

/// `X`, inlined. With an anonymous rule, it groups symbols.
%public %inline endrule(X): x = X { x }
/// `X`, not inlined, so the action of an anonymous rule runs as soon as it has matched.
%public midrule(X): x = X { x }

/// An older name of `endrule`.
%public %inline anonymous(X): x = X { x }
/// An older name of `midrule`.
%public embedded(X): x = X { x }

/// Nothing, or `X`, as an `Option`. It is also written `X?`.
%public option(X):
  | { ::core::option::Option::None }
  | x = X { ::core::option::Option::Some(x) }

/// Like `option`, but inlined, so that the parser need not decide early.
%public %inline ioption(X):
  | { ::core::option::Option::None }
  | x = X { ::core::option::Option::Some(x) }

/// Nothing, or `X`, as a `bool`.
%public boption(X):
  | { false }
  | X { true }

/// Nothing, or the list `X`, as a `Vec`.
%public loption(X):
  | { __rt::Vec::new() }
  | xs = X { xs }

/// `X` and then `Y`, as a pair.
%public %inline pair(X, Y): x = X y = Y { (x, y) }
/// `X`, a separator and `Y`, as a pair.
%public %inline separated_pair(X, separator, Y): x = X separator y = Y { (x, y) }
/// `X` after an opening, whose value is dropped.
%public %inline preceded(opening, X): opening x = X { x }
/// `X` before a closing, whose value is dropped.
%public %inline terminated(X, closing): x = X closing { x }
/// `X` between an opening and a closing, whose values are dropped.
%public %inline delimited(opening, X, closing): opening x = X closing { x }

/// Any number of `X`, as a `Vec`. It is also written `X*`.
%public list [@backwards] (X):
  | { __rt::Vec::new() }
  | x = X xs = list(X) { __rt::pushed(xs, x) }

/// At least one `X`, as a `Vec`. It is also written `X+`.
%public nonempty_list [@backwards] (X):
  | x = X { __rt::pushed(__rt::Vec::new(), x) }
  | x = X xs = nonempty_list(X) { __rt::pushed(xs, x) }

/// Any number of `X` with separators between them, as a `Vec`.
%public %inline separated_list(separator, X):
  | xs = loption(separated_nonempty_list(separator, X)) { xs }

/// At least one `X`, with separators between them, as a `Vec`.
%public separated_nonempty_list [@backwards] (separator, X):
  | x = X { __rt::pushed(__rt::Vec::new(), x) }
  | x = X separator xs = separated_nonempty_list(separator, X) { __rt::pushed(xs, x) }

/* Menhir lacks these two, so a grammar may have its own. That one wins, since they are not %public. */
/// Like `separated_list`, with an optional separator after the last `X`.
%inline separated_list_trailing(separator, X):
  | xs = loption(separated_nonempty_list_trailing(separator, X)) { xs }

/// Like `separated_nonempty_list`, with an optional separator after the last `X`.
separated_nonempty_list_trailing [@backwards] (separator, X):
  | x = X { __rt::pushed(__rt::Vec::new(), x) }
  | x = X separator { __rt::pushed(__rt::Vec::new(), x) }
  | x = X separator xs = separated_nonempty_list_trailing(separator, X) { __rt::pushed(xs, x) }

/// The list `XS`, reversed.
%public %inline rev(XS): xs = XS { __rt::reversed(xs) }
/// The lists in `XSS`, joined into one.
%public %inline flatten(XSS): xss = XSS { __rt::flattened(xss) }
/// The list `XS` and then the list `YS`, joined into one.
%public %inline append(XS, YS): xs = XS ys = YS { __rt::appended(xs, ys) }
