/* An `else` goes with the nearest `if`. */
%nonassoc no_else
%nonassoc "else"

%%

%public block_item [@name "a statement"]:
  | s = statement              { s }
  | s = node(variables(name))  { s }

variables(N): variables = declaration(N) { StmtKind::Declare(variables) }

statement: s = node(statement_kind) { s }

%inline statement_kind:
  | s = simple { s }
  | "{" open_scope items = block_item* "}"
    { names.borrow_mut().scopes.close(); StmtKind::Block(items) }
  | "if" test = test yes = statement %prec no_else      { StmtKind::If(test, yes, None) }
  | "if" test = test yes = statement "else" no = statement { StmtKind::If(test, yes, Some(no)) }
  | "while" test = test body = statement                { StmtKind::While(Some(test), body, None) }
  | "do" body = statement "while" test = test ";"       { StmtKind::DoWhile(body, test) }
  | "for" "(" first = node(for_start) test = expression? ";" step = expression? ")" body = statement
    { StmtKind::Block(vec![first, Node::new(StmtKind::While(test, body, step), $loc)?]) }
  | "break" ";"                      { StmtKind::Break }
  | "continue" ";"                   { StmtKind::Continue }
  | "return" value = expression? ";" { StmtKind::Return(value) }

simple: e = expression? ";" { e.map_or(StmtKind::Block(Vec::new()), StmtKind::Expr) }

/* Only the next token tells where a `for` ends, which is too late to bring back a hidden typedef.
   So its variables hide none. */
%inline for_start: s = simple | s = variables(NAME) { s }

%inline test: "(" e = expression ")" { e }
