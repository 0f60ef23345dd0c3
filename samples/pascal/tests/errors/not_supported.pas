program Shapes;
type
  Shape = class(TObject)
    private size: integer;
  end;
begin
end.
