fn start(_offset: usize) -> i64 {
    0
}

rmenhir_macros::grammar! {
    %token <i64> INT
    %token <String> NAME
    %start <i64> value
    %%
    value:
      | n = INT     { n.size }
      | name = NAME { name }
      | error       { start($loc) }
}

rmenhir_macros::lexer! {
    rule token = parse
      | ['0'-'9']+ as text { Token::INT(text) }
      | eof                { true }
}

fn main() {}
