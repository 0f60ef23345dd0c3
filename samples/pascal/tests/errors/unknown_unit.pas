program Drawing;
uses crt, graph;
begin
  initgraph
end.
