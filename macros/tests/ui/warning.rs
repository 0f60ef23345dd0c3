#![deny(warnings)]

rmenhir_macros::grammar! {
    %token USED SPARE
    %start <()> one
    %%
    one: USED {}
}

fn main() {}
