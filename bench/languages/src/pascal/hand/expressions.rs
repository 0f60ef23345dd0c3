use super::*;

/// The level of a sign or of `not`, among those of [`Parser::operations`].
const UNARY: u8 = 3;

impl Parser<'_> {
    pub(super) fn expressions(&mut self) -> Result<Vec<Expr>> {
        Ok(separated!(self, COMMA, self.expression()?))
    }

    pub(super) fn ranges(&mut self) -> Result<Vec<Range>> {
        Ok(separated!(self, COMMA, {
            let low = self.expression()?;
            Range { low, high: if eat!(self, DOT_DOT) { Some(self.expression()?) } else { None } }
        }))
    }

    pub(super) fn expression(&mut self) -> Result<Expr> {
        let (start, mut left) = (self.start(), self.simple(0)?);
        loop {
            let op = match self.token {
                EQUAL => Binary::Compare(Relation::Equal),
                NOT_EQUAL => Binary::Compare(Relation::NotEqual),
                LESS => Binary::Compare(Relation::Less),
                LESS_EQUAL => Binary::Compare(Relation::LessEqual),
                GREATER => Binary::Compare(Relation::Greater),
                GREATER_EQUAL => Binary::Compare(Relation::GreaterEqual),
                IN => Binary::In,
                _ => return Ok(left),
            };
            left = self.binary(start, op, left, 0)?;
        }
    }

    fn binary(&mut self, start: usize, op: Binary, left: Expr, level: u8) -> Result<Expr> {
        self.advance()?;
        let right = self.simple(level)?;
        Expr::new(ExprKind::Binary(op, Box::new(left), Box::new(right)), self.since(start))
    }

    /// An expression whose operators are all above the level `floor`.
    pub(super) fn simple(&mut self, floor: u8) -> Result<Expr> {
        let (start, first) = (self.start(), self.operand()?);
        self.operations(start, first, floor)
    }

    #[inline]
    pub(super) fn operations(&mut self, start: usize, mut left: Expr, floor: u8) -> Result<Expr> {
        loop {
            let (op, level) = match self.token {
                PLUS => (Binary::Add, 1),
                MINUS => (Binary::Subtract, 1),
                OR => (Binary::Or, 1),
                XOR => (Binary::Xor, 1),
                STAR => (Binary::Multiply, 2),
                SLASH => (Binary::Slash, 2),
                DIV => (Binary::Div, 2),
                MOD => (Binary::Mod, 2),
                AND => (Binary::And, 2),
                SHL => (Binary::ShiftLeft, 2),
                SHR => (Binary::ShiftRight, 2),
                DIFFERENCE => (Binary::SymmetricDifference, 2),
                POWER => (Binary::Power, UNARY + 1),
                _ => return Ok(left),
            };
            if level <= floor {
                return Ok(left);
            }
            left = self.binary(start, op, left, level)?;
        }
    }

    fn operand(&mut self) -> Result<Expr> {
        if let NAME(_) = self.token {
            let name = self.name()?;
            return self.selectors(name);
        }
        let (start, token) = (self.start(), std::mem::replace(&mut self.token, EOF));
        self.advance()?;
        let kind = match token {
            INTEGER(value) => ExprKind::Integer(value),
            REAL(value) => ExprKind::Real(value),
            STRING(bytes) => ExprKind::String(bytes),
            NIL => ExprKind::Nil,
            PLUS => ExprKind::Unary(Unary::Plus, Box::new(self.simple(UNARY)?)),
            MINUS => ExprKind::Unary(Unary::Minus, Box::new(self.simple(UNARY)?)),
            NOT => ExprKind::Unary(Unary::Not, Box::new(self.simple(UNARY)?)),
            AT => ExprKind::Address(Box::new(self.operand()?)),
            LBRACKET => {
                let is_empty = matches!(self.token, RBRACKET);
                let members = if is_empty { Vec::new() } else { self.ranges()? };
                expect!(self, RBRACKET);
                ExprKind::Set(members)
            }
            LPAREN => {
                let first = self.expression()?;
                if eat!(self, RPAREN) {
                    return Ok(first.parenthesised());
                }
                self.aggregate(first)?
            }
            _ => return Err(self.unexpected()),
        };
        Expr::new(kind, self.since(start))
    }

    /// The rest of the value of an array or of a record.
    fn aggregate(&mut self, first: Expr) -> Result<ExprKind> {
        if eat!(self, COMMA) {
            let mut elements = self.expressions()?;
            elements.insert(0, first);
            expect!(self, RPAREN);
            return Ok(ExprKind::Elements(elements));
        }
        let ExprKind::Name(mut name) = first.kind else { return Err(self.unexpected()) };
        let mut fields = Vec::new();
        loop {
            expect!(self, COLON);
            fields.push((name, self.expression()?));
            if !eat!(self, SEMICOLON) || matches!(self.token, RPAREN) {
                expect!(self, RPAREN);
                return Ok(ExprKind::Fields(fields));
            }
            name = self.name()?;
        }
    }

    pub(super) fn selectors(&mut self, name: Name) -> Result<Expr> {
        let span = name.span;
        let mut left = Expr::new(ExprKind::Name(name), span)?;
        while let LPAREN | LBRACKET | DOT | CARET = self.token {
            let opener = std::mem::replace(&mut self.token, EOF);
            self.advance()?;
            let kind = match opener {
                LPAREN => ExprKind::Call(Box::new(left), self.arguments()?),
                DOT => ExprKind::Field(Box::new(left), self.name()?),
                CARET => ExprKind::Deref(Box::new(left)),
                _ => {
                    let indices = self.expressions()?;
                    expect!(self, RBRACKET);
                    left = left.indexed(indices, self.since(span.start))?;
                    continue;
                }
            };
            left = Expr::new(kind, self.since(span.start))?;
        }
        Ok(left)
    }

    fn arguments(&mut self) -> Result<Vec<Argument>> {
        if eat!(self, RPAREN) {
            return Ok(Vec::new());
        }
        let arguments = separated!(self, COMMA, {
            let (value, mut format) = (self.expression()?, Vec::new());
            while format.len() < 2 && eat!(self, COLON) {
                format.push(self.expression()?);
            }
            Argument { value, format }
        });
        expect!(self, RPAREN);
        Ok(arguments)
    }
}
