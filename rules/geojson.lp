% GeoJSON geometries, as a grammar over JSON: the kind of each, and how many positions it has.
%     logicparse parse geojson '{"type": "Point", "coordinates": [4.9, 52.4]}' --answers
%
% A dict has the value "{}". A list has the value "[...]" and the labels first and rest; an empty one is "[]".

geometry(point, 1) ::= "{}"{type: "Point", coordinates: position(_)}.
geometry(line, N) ::= "{}"{type: "LineString", coordinates: path(N, _, _)}, {N >= 2}.
geometry(polygon, N) ::= "{}"{type: "Polygon", coordinates: rings(N)}.

position(X-Y) ::= "[...]"{0: X, 1: Y}, {number(X), number(Y), abs(X) =< 180, abs(Y) =< 90}.

path(1, P, P) ::= "[...]"{first: position(P), rest: "[]"}.
path(N, First, Last) ::= "[...]"{first: position(First), rest: path(M, _, Last)}, {N is M + 1}.

% A ring ends where it began.
ring(N) ::= path(N, P, P), {N >= 4}.

rings(N) ::= "[...]"{first: ring(N), rest: "[]"}.
rings(N) ::= "[...]"{first: ring(A), rest: rings(B)}, {N is A + B}.
