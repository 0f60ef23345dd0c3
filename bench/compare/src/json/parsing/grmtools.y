%start Value
%%
Value -> u64: 'STRING' { 1 } | 'SCALAR' { 1 } | '[' ']' { 1 } | '{' '}' { 1 }
  | '[' Items ']' { $2 + 1 } | '{' Members '}' { $2 + 1 } ;
Items -> u64: Value { $1 } | Items ',' Value { $1 + $3 } ;
Members -> u64: 'STRING' ':' Value { $3 } | Members ',' 'STRING' ':' Value { $1 + $5 } ;
