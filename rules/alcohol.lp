% Example 1 of Fang and Cheng, "Labelled Tree Grammar and a Parser for Its Syntax": an unbranched
% alcohol of N carbons, drawn on a grid. This is ethanol:
%      HH
%     HCCOH
%      HH

alcohol(N) ::= "H"{right: chain(N){right: "O"{right: "H"}}}.

chain(1) ::= "C"{up: "H", down: "H", right: ...}.
chain(N) ::= "C"{up: "H", down: "H", right: chain(M){right: ...}}, {N is M + 1}.
