//! Recursive descent. It keeps no positions, reports no errors, and nests on the call stack.

use crate::calc::Token::{self, *};
use crate::calc::hand::token;

struct Parser<'a> {
    text: &'a str,
    at: usize,
    next: Token,
}

pub fn parse(text: &str) -> Option<i64> {
    let (mut parser, mut total) = (Parser { text, at: 0, next: EOF }, 0_i64);
    parser.advance()?;
    while parser.next != EOF {
        total = total.wrapping_add(parser.sum(SEMI)?);
    }
    Some(total)
}

impl Parser<'_> {
    #[inline(always)]
    fn advance(&mut self) -> Option<()> {
        self.next = token(self.text, &mut self.at)?;
        Some(())
    }

    fn sum(&mut self, end: Token) -> Option<i64> {
        let mut value = self.product()?;
        loop {
            value = match self.next {
                PLUS => value.wrapping_add(self.advance().and_then(|()| self.product())?),
                MINUS => value.wrapping_sub(self.advance().and_then(|()| self.product())?),
                next if next == end => return self.advance().map(|()| value),
                _ => return None,
            };
        }
    }

    #[inline]
    fn product(&mut self) -> Option<i64> {
        let mut value = self.atom()?;
        while self.next == TIMES {
            self.advance()?;
            value = value.wrapping_mul(self.atom()?);
        }
        Some(value)
    }

    #[inline]
    fn atom(&mut self) -> Option<i64> {
        match self.next {
            INT(value) => self.advance().map(|()| value),
            LPAR => self.advance().and_then(|()| self.sum(RPAR)),
            MINUS => self.advance().and_then(|()| self.atom()).map(i64::wrapping_neg),
            _ => None,
        }
    }
}
