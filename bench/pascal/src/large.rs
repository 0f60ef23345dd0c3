//! Programs of about a given number of lines.

/// Eight lines that use the variables `a`, `b` and `c`, and the array `table`.
fn statements([a, b, c]: [&str; 3], n: usize) -> String {
    format!(
        "{a} := {b} * {n} + {c} div 7;
         if ({a} > {c}) and odd({b}) then {c} := {a} - {b}
         else {b} := table[abs({c} mod 100)];
         for i := 1 to 3 do
           table[i] := table[i - 1] + {a};
         while {b} > {n} do {b} := {b} div 2;
         case {c} mod 4 of 0: {a} := 1; 1, 2: {a} := {c} end;
         writeln({a}, ' ', {b});\n"
    )
}

const TABLE: &str = "var table: array [0..99] of integer;\n";

pub fn many_routines(lines: usize) -> String {
    let mut text = format!("{TABLE}procedure p0(a: integer; var b: integer); begin end;\n");
    let count = lines / 20;
    for n in 1..=count {
        let body = statements(["a", "b", "c"], n) + &statements(["c", "a", "b"], n);
        text += &format!("procedure p{n}(a: integer; var b: integer);\nvar c, i: integer;\n");
        text += &format!("begin\n{body}p{}(c, b) end;\n", n - 1);
    }
    text + &format!("begin p{count}(1, table[0]) end.")
}

/// The hard case for a register allocator: one loop, with a variable for every 25 lines.
pub fn one_block(lines: usize) -> String {
    let names: Vec<String> = (0..lines / 25).map(|n| format!("v{n}")).collect();
    let mut text = format!("{TABLE}i, {}: integer;\nbegin repeat\n", names.join(", "));
    for n in 0..lines / 8 {
        text += &statements([n, 7 * n + 1, n % 20].map(|at| &*names[at % names.len()]), n);
    }
    text + "until eof end."
}
