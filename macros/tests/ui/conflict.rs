rmenhir_macros::grammar! {
    %token INT PLUS "+" EOF
    %start <()> sum
    %%
    sum: expr EOF {}
    expr:
      | INT {}
      | expr "+" expr {}
}

fn main() {}
