rmenhir_macros::grammar! {
    %token A
    %start <usize> length
    %%
    length: all = items { all.len() }
    items: A { Default::default() }
}

fn main() {}
