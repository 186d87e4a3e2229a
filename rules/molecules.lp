% Alkanes, alcohols and ethers, branched or not, with the number of carbons. The object is a graph
% of all the atoms, hydrogens included. Parse it whole, so that a salt or a mixture is refused:
%     logicparse parse molecules "CC(C)CO" --whole --answers

molecule(alkane, N) ::= "H"{single: alkyl(N)}.
molecule(alcohol, N) ::= "O"{single: "H", single: alkyl(N)}.
molecule(ether, N) ::= "O"{single: alkyl(A), single: alkyl(B)}, {A =< B, N is A + B}.

% A branch never goes back along the bond that it came by, so a carbon has three bonds left.
alkyl(1) ::= "C"{single: "H", single: "H", single: "H"}.
alkyl(N) ::= "C"{single: "H", single: "H", single: alkyl(A)}, {N is A + 1}.
alkyl(N) ::= "C"{single: "H", single: alkyl(A), single: alkyl(B)}, {A =< B, N is A + B + 1}.
alkyl(N) ::= "C"{single: alkyl(A), single: alkyl(B), single: alkyl(C)}, {A =< B, B =< C, N is A + B + C + 1}.
