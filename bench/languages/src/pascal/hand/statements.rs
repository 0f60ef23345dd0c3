use super::*;

impl Parser<'_> {
    pub(super) fn compound(&mut self) -> Result<Vec<Stmt>> {
        expect!(self, BEGIN);
        let body = self.statements()?;
        expect!(self, END);
        Ok(body)
    }

    fn statements(&mut self) -> Result<Vec<Stmt>> {
        Ok(separated!(self, SEMICOLON, self.statement()?))
    }

    fn statement(&mut self) -> Result<Stmt> {
        let start = self.start();
        let kind = match self.token {
            NAME(_) | INTEGER(_) => {
                let name = self.label()?;
                if eat!(self, COLON) {
                    let kind = self.statement()?.kind;
                    return Ok(Stmt { label: Some(name), kind, span: self.since(start) });
                }
                self.simple_statement(name)?
            }
            BEGIN => StmtKind::Compound(self.compound()?),
            IF | CASE | WHILE | REPEAT | FOR | WITH | GOTO => self.structured()?,
            _ => {
                let span = self.since(self.last_end);
                return Ok(Stmt { label: None, kind: StmtKind::Empty, span });
            }
        };
        Ok(Stmt { label: None, kind, span: self.since(start) })
    }

    fn simple_statement(&mut self, name: Name) -> Result<StmtKind> {
        let target = self.selectors(name)?;
        let op = match self.token {
            ASSIGN => None,
            PLUS_ASSIGN => Some(Binary::Add),
            MINUS_ASSIGN => Some(Binary::Subtract),
            STAR_ASSIGN => Some(Binary::Multiply),
            SLASH_ASSIGN => Some(Binary::Slash),
            _ => return Ok(StmtKind::Call(target)),
        };
        self.advance()?;
        let value = self.expression()?;
        Ok(match op {
            Some(op) => StmtKind::Update(op, target, value),
            None => StmtKind::Assign(target, value),
        })
    }

    fn body(&mut self) -> Result<Stmt> {
        expect!(self, DO);
        self.statement()
    }

    fn structured(&mut self) -> Result<StmtKind> {
        let keyword = std::mem::replace(&mut self.token, EOF);
        self.advance()?;
        Ok(match keyword {
            IF => {
                let test = self.expression()?;
                expect!(self, THEN);
                let yes = Box::new(self.statement()?);
                let no = if eat!(self, ELSE) { Some(Box::new(self.statement()?)) } else { None };
                StmtKind::If(test, yes, no)
            }
            WHILE => StmtKind::While(self.expression()?, Box::new(self.body()?)),
            REPEAT => {
                let body = self.statements()?;
                expect!(self, UNTIL);
                StmtKind::Repeat(body, self.expression()?)
            }
            WITH => StmtKind::With(self.expressions()?, Box::new(self.body()?)),
            FOR => self.for_loop()?,
            CASE => self.case()?,
            _ => StmtKind::Goto(self.label()?),
        })
    }

    fn for_loop(&mut self) -> Result<StmtKind> {
        let variable = self.name()?;
        if eat!(self, IN) {
            return Ok(StmtKind::ForIn(variable, self.expression()?, Box::new(self.body()?)));
        }
        expect!(self, ASSIGN);
        let first = self.expression()?;
        let direction = if matches!(self.token, TO) { Direction::Up } else { Direction::Down };
        expect!(self, TO | DOWNTO);
        let (last, body) = (self.expression()?, self.body()?);
        Ok(StmtKind::For(Box::new(For { variable, first, direction, last, body })))
    }

    fn case(&mut self) -> Result<StmtKind> {
        let (selector, mut arms) = (self.expression()?, Vec::new());
        expect!(self, OF);
        while !matches!(self.token, END | ELSE | OTHERWISE) {
            let labels = self.ranges()?;
            expect!(self, COLON);
            arms.push((labels, self.statement()?));
            if !eat!(self, SEMICOLON) {
                break;
            }
        }
        let default = if eat!(self, ELSE | OTHERWISE) { Some(self.statements()?) } else { None };
        expect!(self, END);
        Ok(StmtKind::Case(selector, arms, default))
    }
}
