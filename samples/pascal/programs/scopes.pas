(* Static links, shadowing, and (* nested *) comments. Case does not matter. *)
PROGRAM Scopes(Output);
CONST Limit = 3;
VAR x, Total: Integer;  // `x` is shadowed below

PROCEDURE Outer(n: INTEGER);
VAR x: integer;
  PROCEDURE Report; BEGIN Write('(', n:1, ' ', x:1, ')') END;
  PROCEDURE Middle(m: integer);
  VAR y: ARRAY (.1..Limit.) OF integer;
    FUNCTION Inner(k: integer): integer;
      PROCEDURE Deepest;
      BEGIN
        x := X + n * 100 + m * 10 + k;
        y(.k.) := x;
        Report
      END;
    BEGIN
      Deepest;
      IF k < Limit THEN Inner := Inner(k + 1) ELSE Inner := y[1] + y[Limit]
    END;
  BEGIN
    y[2] := Inner(1);
    total := TOTAL + y[2];
    WriteLn;
    IF m > 1 THEN Middle(m - 1) ELSE IF n > 1 THEN Outer(n - 1)
  END;
BEGIN
  x := 0;
  Middle(2);
  Report
END;

PROCEDURE Redefine;
CONST True = 7;
TYPE Integer = Char;
VAR Abs: Integer;
BEGIN
  Abs := 'z';
  WriteLn(Abs, True)
END;

BEGIN
  x := -1; Total := 0;
  Outer(2);
  WriteLn(x:3, Total:6);
  Redefine
END.
Text after the final dot isn't read.
