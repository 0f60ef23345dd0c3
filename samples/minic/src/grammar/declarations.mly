/* The parser reads no token before it needs one. So the action of a rule that ends with `;` or `}`
   runs before the lexer sees the next name, and can change what that name is. */

%start <Vec<Item<'input>>> program

%%

program: items = flatten(item*) EOF { items }

item [@name "a declaration"]:
  | variables = declaration(name) { variables.into_iter().map(Item::Global).collect::<Vec<_>>() }
  | heading = heading body = body
    { names.borrow_mut().scopes.close(); vec![Item::Function(heading, body)] }

body:
  | ";"                           { None }
  | "{" body = block_item* "}"    { Some(body) }

heading:
  base = specifier function = hiding(name) "(" open_scope parameters = separated_list(",", parameter) ")"
  { Heading::new(function.of(base), parameters) }

parameter:
  | base = specifier parameter = hiding(name) { parameter.of(base) }
  | ty = type                                 { Declared { name: "", ty, span: $loc } }

%public open_scope: { names.borrow_mut().scopes.open() }

/* Gives the variables that it declares. Later passes never hear of a typedef. */
%public declaration(N):
  | base = specifier variables = separated_list(",", pair(hiding(N), preceded("=", value)?)) ";"
    { variables.into_iter().map(|(name, value)| (name.of(base), value)).collect::<Vec<_>>() }
  | "typedef" types = declared ";"
    { for Declared { name, ty, .. } in types {
        names.borrow_mut().scopes.declare(name, Some(ty));
      }
      Vec::new() }

declared: base = specifier list = separated_nonempty_list(",", declarator(name))
  { list.into_iter().map(|declarator| declarator.of(base)).collect::<Vec<_>>() }

declarator(N): pointers = stars name = N { Declarator { pointers, name, span: $loc(name) } }

/* A variable or a function hides a typedef of the same name. */
hiding(N): declarator = declarator(N)
  { names.borrow_mut().scopes.declare(declarator.name, None); declarator }

%public type: base = specifier pointers = stars { base.pointer(pointers) }

stars: stars = "*"* { stars.len() }

specifier [@name "a type"]:
  | "int"               { Type::INT }
  | "void"              { Type::VOID }
  | pair = TYPE_NAME    { pair.1 }
  | "struct" tag = name { Base::Struct(names.borrow_mut().structs.find(Some(tag))).into() }
  | "struct" tag = ioption(name) "{" fields = flatten(terminated(declared, ";")*) "}"
    { Base::Struct(names.borrow_mut().structs.define(tag, $loc(tag), fields)?).into() }
