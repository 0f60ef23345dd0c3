use super::*;

/// Entries that each end with `;`, for as long as one starts with a name.
macro_rules! section {
    ($parser:ident, $entry:expr) => {{
        let mut entries = Vec::new();
        while let NAME(_) = $parser.token {
            entries.push($entry);
            expect!($parser, SEMICOLON);
        }
        entries
    }};
}

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Result<Block> {
        let mut declarations = Vec::new();
        while !matches!(self.token, BEGIN) {
            declarations.push(self.declaration()?);
        }
        Ok(Block { declarations, body: self.compound()? })
    }

    fn declaration(&mut self) -> Result<Declaration> {
        if eat!(self, VAR) {
            Ok(Declaration::Variables(section!(self, (self.typed_names()?, self.value()?))))
        } else if eat!(self, CONST) {
            Ok(Declaration::Constants(section!(self, {
                let (name, ty) = (self.name()?, self.annotation()?);
                expect!(self, EQUAL);
                Constant { name, ty, value: self.expression()? }
            })))
        } else if eat!(self, TYPE) {
            Ok(Declaration::Types(section!(self, {
                let name = self.name()?;
                expect!(self, EQUAL);
                (name, self.ty()?)
            })))
        } else if eat!(self, LABEL) {
            let labels = separated!(self, COMMA, self.label()?);
            expect!(self, SEMICOLON);
            Ok(Declaration::Labels(labels))
        } else {
            let heading = self.heading()?;
            expect!(self, SEMICOLON);
            let body = match self.token {
                NAME(_) => Body::Directive(self.name()?),
                _ => Body::Block(self.block()?),
            };
            expect!(self, SEMICOLON);
            Ok(Declaration::Routine(Box::new(Routine { heading, body })))
        }
    }

    fn value(&mut self) -> Result<Option<Expr>> {
        Ok(if eat!(self, EQUAL) { Some(self.expression()?) } else { None })
    }

    fn annotation(&mut self) -> Result<Option<Type>> {
        Ok(if eat!(self, COLON) { Some(self.ty()?) } else { None })
    }

    fn typed_names(&mut self) -> Result<TypedNames> {
        let names = self.names()?;
        expect!(self, COLON);
        Ok(TypedNames { names, ty: self.ty()? })
    }

    fn routine_kind(&mut self) -> Result<RoutineKind> {
        if eat!(self, PROCEDURE) {
            return Ok(RoutineKind::Procedure);
        }
        expect!(self, FUNCTION);
        Ok(RoutineKind::Function)
    }

    fn heading(&mut self) -> Result<Heading> {
        let kind = self.routine_kind()?;
        Ok(Heading { name: self.name()?, signature: self.signature(kind)? })
    }

    fn signature(&mut self, kind: RoutineKind) -> Result<Signature> {
        let mut parameters = None;
        if eat!(self, LPAREN) {
            parameters = Some(match self.token {
                RPAREN => Vec::new(),
                _ => separated!(self, SEMICOLON, self.parameter()?),
            });
            expect!(self, RPAREN);
        }
        Ok(Signature { kind, parameters, result: self.annotation()? })
    }

    fn parameter(&mut self) -> Result<Parameter> {
        let mode = match self.token {
            PROCEDURE | FUNCTION => return Ok(Parameter::Routine(Box::new(self.heading()?))),
            VAR => Mode::Var,
            CONST => Mode::Const,
            _ => Mode::Value,
        };
        if mode != Mode::Value {
            self.advance()?;
        }
        let (names, ty, default) = (self.names()?, self.annotation()?, self.value()?);
        Ok(Parameter::Data(Box::new(Parameters { mode, names, ty, default })))
    }

    fn ty(&mut self) -> Result<Type> {
        let (start, packed) = (self.start(), eat!(self, PACKED));
        let kind = match self.token {
            NAME(_) => self.named_type()?,
            PROCEDURE | FUNCTION => {
                let kind = self.routine_kind()?;
                TypeKind::Routine(Box::new(self.signature(kind)?))
            }
            ARRAY | RECORD | SET | FILE | CARET | AT | LPAREN => self.compound_type()?,
            _ => {
                let low = self.simple(0)?;
                self.subrange(low)?
            }
        };
        Ok(Type { kind, packed, span: self.since(start) })
    }

    fn named_type(&mut self) -> Result<TypeKind> {
        let name = self.name()?;
        if eat!(self, LBRACKET) {
            let length = self.expression()?;
            expect!(self, RBRACKET);
            return Ok(TypeKind::Sized(name, Box::new(length)));
        }
        if !matches!(self.token, DOT_DOT | LPAREN | PLUS | MINUS | STAR | DIV) {
            return Ok(TypeKind::Named(name));
        }
        let (start, first) = (name.span.start, self.selectors(name)?);
        let low = self.operations(start, first, 0)?;
        self.subrange(low)
    }

    fn subrange(&mut self, low: Expr) -> Result<TypeKind> {
        expect!(self, DOT_DOT);
        Ok(TypeKind::Subrange(Box::new((low, self.simple(0)?))))
    }

    fn element(&mut self) -> Result<Box<Type>> {
        expect!(self, OF);
        Ok(Box::new(self.ty()?))
    }

    fn compound_type(&mut self) -> Result<TypeKind> {
        let keyword = std::mem::replace(&mut self.token, EOF);
        self.advance()?;
        Ok(match keyword {
            ARRAY if eat!(self, LBRACKET) => self.array()?,
            ARRAY => TypeKind::Dynamic(self.element()?),
            SET => TypeKind::Set(self.element()?),
            FILE if matches!(self.token, OF) => TypeKind::File(Some(self.element()?)),
            FILE => TypeKind::File(None),
            RECORD => {
                let fields = self.fields()?;
                expect!(self, END);
                TypeKind::Record(Box::new(fields))
            }
            LPAREN => {
                let members = separated!(self, COMMA, (self.name()?, self.value()?));
                expect!(self, RPAREN);
                TypeKind::Enumeration(members)
            }
            _ => TypeKind::Pointer(self.name()?),
        })
    }

    fn array(&mut self) -> Result<TypeKind> {
        let mut indices = separated!(self, COMMA, self.ty()?);
        if eat!(self, RBRACKET) {
            return Ok(TypeKind::Array(indices, self.element()?));
        }
        let bounds = separated!(self, SEMICOLON, {
            let bounds = indices.pop().map_or_else(|| self.ty(), Ok)?;
            expect!(self, COLON);
            (bounds, self.name()?)
        });
        expect!(self, RBRACKET);
        Ok(TypeKind::Conformant(bounds, self.element()?))
    }

    fn fields(&mut self) -> Result<Fields> {
        let mut fixed = Vec::new();
        while let NAME(_) = self.token {
            fixed.push(self.typed_names()?);
            if !eat!(self, SEMICOLON) {
                break;
            }
        }
        if !eat!(self, CASE) {
            return Ok(Fields { fixed, variants: None });
        }
        let (tag, ty) = match (self.ty()?, self.annotation()?) {
            (Type { kind: TypeKind::Named(tag), .. }, Some(ty)) => (Some(tag), ty),
            (ty, _) => (None, ty),
        };
        expect!(self, OF);
        let mut variants = Vec::new();
        while !matches!(self.token, END | RPAREN) {
            let labels = self.ranges()?;
            expect!(self, COLON);
            expect!(self, LPAREN);
            variants.push((labels, self.fields()?));
            expect!(self, RPAREN);
            if !eat!(self, SEMICOLON) {
                break;
            }
        }
        Ok(Fields { fixed, variants: Some(VariantPart { tag, ty, variants }) })
    }
}
