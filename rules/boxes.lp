% Boxes in an ASCII diagram, with their width and height in cells. A side may pass through a +,
% where another box or a line joins it.
%     logicparse parse boxes --input diagram.txt --find
%
% The walk goes round the box, so its sides meet just if opposite sides are equally long.

box(Width, Height) ::=
    "+"{right: top(W){right: "+"{down: right_side(H){down: "+"{left: bottom(W){left: "+"{up: left_side(H){up: "+"}}}}}}}},
    {Width is W + 2, Height is H + 2}.

top(1) ::= Mark{right: ...}, {across(Mark)}.
top(N) ::= top(M){right: Mark{right: ...}}, {across(Mark), N is M + 1}.

right_side(1) ::= Mark{down: ...}, {upright(Mark)}.
right_side(N) ::= right_side(M){down: Mark{down: ...}}, {upright(Mark), N is M + 1}.

bottom(1) ::= Mark{left: ...}, {across(Mark)}.
bottom(N) ::= bottom(M){left: Mark{left: ...}}, {across(Mark), N is M + 1}.

left_side(1) ::= Mark{up: ...}, {upright(Mark)}.
left_side(N) ::= left_side(M){up: Mark{up: ...}}, {upright(Mark), N is M + 1}.

across('-').
across('+').
upright('|').
upright('+').
