//! Random Java, with about the mix of constructs that people write.

use fastrand::Rng;

/// Each line has a letter, then its forms with their weights. `$` and a letter stands for a form.
const FORMS: &str = r#"
C 1 public class $Y extends $Y {~$M$M$M$M$M$M$M$M}~
M 2 private $T $n = $e;~ # 1 private final $T $n;~ # 4 public $T $n($P) {~$S$S$S}~ # 1 /** Does $n with $n. */~@Override protected void $n($P) throws $Y {~$S$S}~
P 2  # 3 $T $n # 2 $T $n, $T $n
T 3 int # 1 boolean # 5 $Y # 1 $Y[]
S 6 $c;~ # 4 $T $n = $e;~ # 4 $v = $e;~ # 2 return $e;~ # 1 $n += $e;~ # 2 if ($b) {~$S$S}~ # 1 if ($b) {~$S} else {~$S}~ # 1 for (int i = 0; i < $v; i++) {~$S$S}~ # 1 // $n the $n~$S
b 3 $a == $a # 2 $a < $a # 1 !$c # 1 $v != null && $b
e 12 $a # 2 $a + $e # 1 $a * ($a - $a) # 1 new $Y($A) # 1 ($Y) $a
a 8 $v # 3 $c # 2 0 # 1 1024 # 2 "some text"
v 8 $n # 1 this.$n # 2 $n.$n # 1 $n[$n]
c 2 $n($A) # 4 $n.$n($A) # 1 $n.$n($A).$n($A)
A 3  # 4 $e # 2 $e, $e
n 1 i # 1 name # 1 value # 1 count # 1 result # 1 buffer # 1 getSize # 1 index # 1 toString # 1 listener
Y 1 String # 1 Object # 1 Node # 1 IOException # 1 Builder
L 1 class $Y { $T $n = $a; }~"#;

fn text(rng: &mut Rng, start: char, is_done: impl Fn(&str, usize) -> bool) -> String {
    let mut forms = vec![Vec::new(); 128];
    for line in FORMS.lines().skip(1) {
        for form in line[2..].split(" # ") {
            let (weight, form) = form.split_once(' ').unwrap();
            let copies = std::iter::repeat_n(form, weight.parse().unwrap());
            forms[usize::from(line.as_bytes()[0])].extend(copies);
        }
    }
    fn expand(forms: &[Vec<&str>], rng: &mut Rng, letter: char, text: &mut String) {
        let mut characters = rng.choice(&forms[letter as usize]).unwrap().chars();
        while let Some(character) = characters.next() {
            match character {
                '$' => expand(forms, rng, characters.next().unwrap(), text),
                '~' => text.push('\n'),
                _ => text.push(character),
            }
        }
    }
    let (mut text, mut count) = (String::new(), 0);
    while !is_done(&text, count) {
        expand(&forms, rng, start, &mut text);
        count += 1;
    }
    text
}

pub fn classes(rng: &mut Rng, bytes: usize) -> String {
    text(rng, 'C', |text, _| text.len() >= bytes)
}

/// A million lines, whatever the size that is asked for.
pub fn one_liners(rng: &mut Rng, _: usize) -> String {
    text(rng, 'L', |_, count| count == 1_000_000)
}
