rmenhir_macros::grammar! {
    %token <i64> INT
    %start <i64> sum
    %%
    sum: e = exrp { e }
    expr: n = INT { n }
}

rmenhir_macros::lexer! {
    let digit = ['0'-'9']
    rule token -> u8 = parse
      | digti+ { 1 }
}

rmenhir_macros::lexer! {
    rule twice -> u8 = parse 'a' { 1 }
    and twice -> u8 = parse 'b' { 2 }
}

rmenhir_macros::grammar! {
    %token A
    %%
    unfinished: A
}

fn main() {}
