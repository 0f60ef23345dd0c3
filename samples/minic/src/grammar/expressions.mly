%{
use backend::ir::{BinaryOp::*, Comparison::*};
use {ExprKind::*, Operator::{Arithmetic, Compare}};
%}

%right "=" UPDATE
%right "?" ":"
%left "||"
%left "&&"
%left "|"
%left "^"
%left "&"
%left "==" "!="
%left "<" "<=" ">" ">="
%left "<<" ">>"
%left "+" "-"
%left "*" "/" "%"

%%

%public expression:
  | e = value
  | e = node(a = expression "," b = value { Comma(a, b) }) { e }

%public value [@name "an expression"]:
  | e = cast
  | e = node(
      | a = value op = operator b = value         { Binary(a, op, b) }
      | a = value "?" b = expression ":" c = value { Conditional(a, b, c) }
      | a = value "=" b = value                   { Assign(a, None, b) }
      | a = value op = UPDATE b = value           { Assign(a, Some(op), b) }
    ) { e }

%inline operator:
  | "+" { Arithmetic(Add) } | "-" { Arithmetic(Sub) } | "*" { Arithmetic(Mul) }
  | "/" { Arithmetic(Div) } | "%" { Arithmetic(Rem) }
  | "&" { Arithmetic(And) } | "|" { Arithmetic(Or) }  | "^" { Arithmetic(Xor) }
  | "<<" { Arithmetic(ShiftLeft) } | ">>" { Arithmetic(ShiftRight) }
  | "==" { Compare(Equal) }  | "!=" { Compare(NotEqual) }
  | "<" { Compare(Less) }    | "<=" { Compare(LessEqual) }
  | ">" { Compare(Greater) } | ">=" { Compare(GreaterEqual) }
  | "&&" { Operator::And }   | "||" { Operator::Or }

cast:
  | e = unary
  | e = node("(" ty = type ")" e = cast { Cast(ty, e) }) { e }

/* Most are short for something else. */
unary:
  | e = postfix
  | e = node(
      | "+" e = cast               { Binary(e, Arithmetic(Mul), constant(1, $loc)) }
      | "-" e = cast               { Binary(e, Arithmetic(Mul), constant(-1, $loc)) }
      | "~" e = cast               { Binary(e, Arithmetic(Xor), constant(-1, $loc)) }
      | "!" e = cast               { Binary(e, Compare(Equal), constant(0, $loc)) }
      | "*" e = cast               { Dereference(e) }
      | "&" e = cast               { names.borrow_mut().note_address(&e); Address(e) }
      | step = step e = unary      { Assign(e, Some(Add), constant(step, $loc)) }
      | "sizeof" e = unary         { SizeOfValue(e) }
      | "sizeof" "(" ty = type ")" { SizeOfType(ty) }
    ) { e }

step: "++" { 1 } | "--" { -1 }

postfix:
  | "(" e = expression ")" { e.span = $loc; e }
  | e = node(
      | n = CONSTANT                                     { Constant(n) }
      | x = NAME                                         { Variable(x) }
      | f = NAME "(" values = separated_list(",", value) ")" { Call(f, values) }
      | e = postfix "." field = name                     { Field(e, field) }
      | e = postfix "->" field = name
        { Field(Node::new(Dereference(e), $loc(e))?, field) }
      | e = postfix "[" index = expression "]"
        { Dereference(Node::new(Binary(e, Arithmetic(Add), index), $loc)?) }
      | e = postfix step = step
        { let update = Node::new(Assign(e, Some(Add), constant(step, $loc)), $loc)?;
          Binary(update, Arithmetic(Sub), constant(step, $loc)) }
    ) { e }
