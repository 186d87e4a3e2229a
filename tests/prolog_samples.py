"""Grammars in textbook styles, and goals for each built-in, to be compared with SWI-Prolog."""

# Each is a grammar, its start goal, and token lists written as Prolog.
GRAMMARS = {
    "phrase in braces keeps Prolog's order": (
        """s(L, T, All) --> [W], {atom_chars(W, Cs), once(phrase(ds(L), Cs, _)), (phrase(n(T), Cs, _) -> true ; T = none),
            findall(X-R, phrase(n(X), Cs, R), All)}.
        ds([C|T]) --> [C], ds(T).  ds([]) --> [].
        n(1) --> m.  n(2) --> [a].  n(X-Y) --> {member(X, [z, y])}, ds(Y).  m --> [a], ([b] ; []).""",
        "s(_, _, _)",
        ["[abc]", "[b]"],
    ),
    "a nonterminal called as a predicate": (
        "s(N, R) --> [W], {atom_chars(W, Cs), word(N, Cs, R)}.  word(0) --> [].  word(s(N)) --> [a], word(N).",
        "s(_, _)",
        ["[aab]"],
    ),
    "dif goes down": (
        r"""s(a(X, Y)) --> {dif(X, Y)}, w(X), w(Y).
        s(b(X)) --> {dif(X, 1)}, a(X).
        s(c(X)) --> {dif(X, a)}, \+ v(X), [_], {X = b}.
        s(d(X)) --> {dif(X, b)}, \+ v(X), [_], {X = c}.
        s(e(R)) --> {dif(X, a)}, t(X, R).
        s(f(X)) --> {dif(X, a)}, \+ u(X), [_], {X = b}.
        w(X) --> [x], {once(member(X, [a, b]))}.
        a(1) --> [x], !.  a(2) --> [x].
        v(a) --> [a].  u(X) --> [a], {once(member(X, [a, b]))}.
        t(X, R) --> [x], {findall(X, member(X, [a, b]), R)}.""",
        "s(_)",
        ["[x,x]", "[x]", "[a]"],
    ),
    "agreement": (
        """s(s(N, V)) --> np(N, Num), vp(V, Num).
        np(np(D, N), Num) --> [D, N], {det(D, Nums), noun(N, Num), member(Num, Nums)}.
        vp(vp(V), Num) --> [V], {verb(V, Num)}.
        det(the, [sg, pl]). det(a, [sg]). noun(sheep, sg). noun(sheep, pl). noun(dog, sg). verb(bleats, sg). verb(ran, _).""",
        "s(_)",
        ["[the,sheep,ran]", "[a,sheep,bleats]", "[the,dog,bleat]"],
    ),
    "gap threading": (
        """s(s(N, V), G0-G) --> np(N, G0-G1), vp(V, G1-G).
        np(trace, [gap|G]-G) --> [].
        np(np(N, R), G-G) --> [the, N], rel(R).
        rel(none) --> [].
        rel(that(S)) --> [that], s(S, [gap]-[]).
        vp(v(V), G-G) --> [V], {member(V, [sleeps])}.
        vp(v(V, O), G) --> [V], {member(V, [sees])}, np(O, G).""",
        "s(_, []-[])",
        [
            "[the,cat,that,the,dog,sees,sleeps]",
            "[the,cat,that,sees,the,dog,sleeps]",
            "[the,cat,that,the,dog,sleeps,sleeps]",
        ],
    ),
    "quantifier scope": (
        """:- op(600, xfy, &). :- op(650, xfy, ~>).
        s(S) --> np(VP^S), vp(VP).
        s(S) --> np((X^P)^Q), [V], {verb(V, X, Y, P)}, np((Y^Q)^S).
        np(Q) --> det(N^Q), n(N).
        det((X^P)^(X^Q)^all(X, P ~> Q)) --> [every].
        det((X^P)^(X^Q)^some(X, P & Q)) --> [a].
        n(X^man(X)) --> [man].  n(X^book(X)) --> [book].
        vp(X^S) --> [V], {verb(V, X, Y, P)}, np((Y^P)^S).
        verb(reads, X, Y, reads(X, Y)).""",
        "s(_)",
        ["[every,man,reads,a,book]", "[a,man,reads]"],
    ),
    "anbncn by counting": (
        """s(N) --> as(N), n_of(b, N), n_of(c, N).
        as(0) --> []. as(N) --> [a], as(M), {N is M + 1}.
        n_of(_, 0) --> []. n_of(X, N) --> {N > 0}, [X], {M is N - 1}, n_of(X, M).""",
        "s(_)",
        ["[]", "[a,a,b,b,c,c]", "[a,a,b,c,c]", "[a,b,c,c]"],
    ),
    "anbncn by terms": (
        "s --> x(a, N), x(b, N), x(c, N).  x(_, z) --> [].  x(L, s(N)) --> [L], x(L, N).",
        "s",
        ["[a,a,a,b,b,b,c,c,c]", "[a,b,b,c]"],
    ),
    "inherited from the start": (
        "n_of(0) --> [].  n_of(N) --> {N > 0}, [x], {M is N - 1}, n_of(M).",
        "n_of(3)",
        ["[x,x,x]", "[x,x]", "[x,x,x,x]"],
    ),
    "arithmetic with an accumulator": (
        """expr(V) --> term(T), more(T, V).
        more(A, V) --> [+], term(B), {C is A + B}, more(C, V).
        more(A, V) --> [-], term(B), {C is A - B}, more(C, V).
        more(V, V) --> [].
        term(V) --> factor(A), ( [*], term(B), {V is A * B} | [/], factor(B), {V is A / B} ; {V = A} ).
        factor(N) --> [N], {number(N)}.
        factor(V) --> ['('], expr(V), [')'].""",
        "expr(_)",
        ["[9,-,4,-,3]", "[2,*,'(',1.5,+,2,')']", "[7,/,2]", "[100000000000000000000,*,10]", "[1,+]"],
    ),
    "left recursion": (
        ":- table e//1.\ne(A+B) --> e(A), [+], e(B).  e(N) --> [N], {integer(N)}.",
        "e(_)",
        ["[1,+,2,+,3,+,4]"],
    ),
    "characters": (
        """:- set_prolog_flag(double_quotes, chars).
        number(N) --> sign(S), digits(Ds), {number_chars(M, Ds), N is S * M}.
        sign(-1) --> "-".  sign(1) --> "" | "+".
        digits([D|Ds]) --> [D], {char_type(D, digit(_))}, ( digits(Ds) ; {Ds = []} ).""",
        "number(_)",
        ["['-','4','2']", "['7']", "['+',x]"],
    ),
    "higher order": (
        """s(Xs, Y) --> many(item(n), Xs), call(item, v, Y), twice([end]).
        many(_, []) --> [].  many(G, [X|Xs]) --> call(G, X), many(G, Xs).
        twice(G) --> G, G.
        item(Kind, W) --> [W], {kind(W, Kind)}.
        kind(dog, n). kind(fish, n). kind(fish, v).""",
        "s(_, _)",
        ["[dog,fish,fish,end,end]", "[fish,end,end]", "[dog,end,end]"],
    ),
    "longest match": (
        """words([W|Ws]) --> letters(W), {W \\= []}, \\+ letter(_), ( [' '], words(Ws) ; {Ws = []} ).
        words([]) --> \\+ [_].
        letters([L|Ls]) --> letter(L), letters(Ls).  letters([]) --> [].
        letter(L) --> [L], {L \\== ' '}.""",
        "words(_)",
        ["[a,b,' ',c]", "[a,' ']", "[' ']"],
    ),
    "if-then-else": (
        """s(K, R) --> [N], ( {N > 9} -> {K = big} ; {N > 0} -> {K = small} ; {K = none} ), ( [!] -> {R = loud} ; rest(R) ).
        rest(R) --> [R].  rest(quiet) --> [].""",
        "s(_, _)",
        ["[10,!]", "[3]", "[0,x]"],
    ),
    "cuts after words": (
        """s(A, B) --> w(A), w(B).
        w(article) --> [the], !.
        w(N) --> [X], {member(X-N, [one-1, one-uno, two-2]), !}.
        w(other(X)) --> [X].""",
        "s(_, _)",
        ["[the,one]", "[two,three]"],
    ),
    "a cut is not reached when the head does not fit": (
        "s --> w(other(_)).  w(article) --> [the], !.  w(other(X)) --> [X].",
        "s",
        ["[the]"],
    ),
    "dif": (
        """s(X, Y) --> {dif(X, Y)}, w(X), w(Y), unlike(X).
        w(X) --> [X].  w(_) --> [anything].
        unlike(X) --> {dif(Z, X)}, w(Z).""",
        "s(a, _)",
        ["[a,b,c]", "[a,a,c]", "[a,b,a]"],
    ),
    "dif carried by a phrase": (
        "s(X) --> not_a(X), [X].  not_a(X) --> [k], {dif(X, a)}.",
        "s(_)",
        ["[k,a]", "[k,b]"],
    ),
    "palindromes": (
        "p --> []. p --> [_]. p --> [X], p, [X].",
        "p",
        ["[a,b,a]", "[a,b,b,a]", "[a,b]"],
    ),
    "sets and phrase": (
        """:- module(sample, [s//1]). :- use_module(library(lists)). :- dynamic unused/1. :- discontiguous all//1.
        s(Kinds) --> all(Ws), {setof(K, W^(member(W, Ws), phrase(kind(K), [W])), Kinds), \\+ unused(_)}.
        all([]) --> [].  all([W|Ws]) --> [W], all(Ws).
        kind(vowel) --> [a] ; [e].  kind(letter) --> [_].""",
        "s(_)",
        ["[b,a]", "[b]", "[]"],
    ),
    "type tests see the bindings from above": (
        "s(K) --> a(x, K).  s(K) --> a(_, K).  a(X, K) --> b(X, Y), {var(Y) -> K = free ; K = bound}.  b(Z, Z) --> [t].",
        "s(_)",
        ["[t]"],
    ),
}

CLAUSES = """
age(ann, 7). age(bob, 11). age(cy, 7). likes(ann, tea). likes(bob, jam). likes(ann, jam).
first(X, [X|_]) :- !.
first(none, _).
sign(X, S) :- ( X > 0 -> S = plus ; X < 0 -> S = minus ; S = zero ).
local(X) :- call((member(X, [1, 2]), !)).
local(3).
branch(X) :- ( member(X, [1, 2]), ! ; X = 3 ).
branch(4).
:- table path/2, fib/2, even/1, odd/1.
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(a, b). edge(b, c). edge(c, a). edge(d, d).
fib(0, 0). fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
even(0). even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.
by_length(O, A, B) :- atom_length(A, M), atom_length(B, N), compare(O, M, N).
"""

GOALS = r"""
first(X, [a, b])
sign(3, A), sign(-1, B), sign(0, C)
local(X)
branch(X)
(member(X, [1, 2]) *-> Y = X ; Y = none)
(fail *-> Y = 1 ; Y = 2)
(member(X, [1, 2]) -> true)
\+ member(c, [a, b]), not(fail)
G = member(X), call(G, [1, 2])
once(member(X, [a, b])), ignore(fail)
forall(age(_, N), N > 5)
forall(age(_, N), N > 7)
findall(P-N, age(P, N), L)
findall(X, member(X, [1]), L, [end])
bagof(P, age(P, N), L)
bagof(P, N^age(P, N), L)
bagof(X, fail, L)
setof(W, likes(P, W), L)
setof(N-Ps, setof(P, age(P, N), Ps), L)
aggregate_all(count, age(_, _), C), aggregate_all(max(N), age(_, N), M), aggregate_all(sum(K), age(_, K), S)
between(1, 3, X)
between(1, inf, 4), \+ between(2, 1, _)
member(X, [_, a, 1, 1.5, f(x), [], [a]]), member(T, [var, nonvar, atom, number, integer, float, atomic, compound, callable, is_list, ground]), call(T, X)
f(X, b) = f(a, Y)
a \= b, \+ f(_) \= f(a), f(X) == f(X), f(X) \== f(_), 1 \== 1.0
f(X, Y) =@= f(Y, X), f(X, X) \=@= f(X, Y)
msort([b, f(a), 2, 1.0, 1, g(a, b), a, z(z), [], 'B'], L)
a @< b, 1 @< a, f(b) @> f(a), a @=< a, b @>= a, compare(O, 1, 1.0)
sort([c, a, b, a], A), sort(0, @>=, [1, 3, 1], B), sort(1, @<, [f(2, a), f(1, b), f(2, c)], C), keysort([b-1, a-2, b-0], D)
predsort(by_length, [ccc, a, bb, dd], L)
f(a, b) =.. L, T =.. [g, 1], a =.. M
functor(f(a, b), N, A), functor(T, g, 2), functor(1, M, B)
arg(N, f(a, b), X)
arg(3, f(a, b), X)
copy_term(f(X, Y, X), T), term_variables(g(Y, X, Y), Vs)
dif(X, Y), member(X, [a, b]), member(Y, [a, b])
dif(f(X, Y), f(1, 2)), X = 1, member(Y, [2, 3])
dif(X, a), copy_term(X, Y), member(Y, [a, b]), X = c
dif(X, X)
A is 7 / 2, B is 6 / 2, C is -7 // 2, D is -7 mod 2, E is -7 rem 2, F is -7 div 2
A is 2 ** 100, B is 2 ** -1, C is 2 ^ 10, D is 2.0 ** 2, E is 7 - 2 - 1, F is - (3)
A is min(1, 1.0), B is max(1, 1.0), C is min(1.0, 1), D is max(1.0, 1)
A is min(1, 2.5), B is max(1, 2.5), C is abs(-3), D is sign(-2.0), E is gcd(12, 18), F is 1.0e10
A is round(2.5), B is round(-2.5), C is truncate(-1.7), D is floor(-1.5), E is ceiling(1.2), F is integer(0.5), G is float(2)
A is sqrt(16), B is exp(0), C is cos(0), D is pi, E is 5 >> 1, F is 1 << 4, G is 6 /\ 3, H is 6 \/ 3, I is 6 xor 3, J is \ 5
1 =:= 1.0, 1 =\= 2, 1 < 2, 2 > 1, 1 =< 1, 1 >= 1
succ(A, 4), succ(4, B), plus(1, C, 3)
A = 0'a, B = 0x1F, C = 0b11, D = 'it''s\n', E = '\x41\', F = [1, 2|T], G = {a, b}, H = - 1, I = 1 - -1
A = (a :- b, c ; d -> e), B = -(-(a)), C = 1 - (2 - 3), D = (a = b), E = f(+, (:-)), F = (\+ a), G = -(1), H = a:b:c
atom_chars(abc, A), atom_chars(B, [a, b]), atom_codes(ab, C), atom_codes(D, [0'x]), char_code(E, 97), char_code(b, F)
number_chars(A, ['4', '2']), number_codes(B, [0'1, 0'., 0'5]), number_chars(12, C), name(D, [0'7]), name(ab, E)
atom_number('12', A), atom_number('-1.5', B), \+ atom_number(abc, _), atom_length(hello, N), atom_length(123, M)
atom_concat(A, B, abc)
atom_concat(a, 1, A), atom_concat(B, s, dogs), atom_concat(do, C, dogs)
sub_atom(abc, B, L, A, S)
sub_atom(banana, B, _, _, an)
sub_atom(walked, _, 2, 0, S)
atomic_list_concat([a, 1, b], A), atomic_list_concat([a, b], '-', B), atomic_list_concat(C, ',', 'x,y,')
upcase_atom('aB', A), downcase_atom('aB', B)
member(C, [a, 'A', '1', ' ', '_', '.']), member(T, [alpha, alnum, digit, space, upper, lower, punct, csym, csymf, graph, white]), char_type(C, T)
char_type('7', digit(W)), char_type('A', upper(L)), char_type(a, lower(U)), code_type(0'5, digit(V))
append(A, B, [1, 2])
member(C, [a, 'A', '1']), char_type(C, to_lower(L)), char_type(C, to_upper(U))
dif(A, a), findall(A, true, [X]), member(X, [a, b])
nth0(I, [a, b], X, R), nth1(J, [a, b], Y, S)
nth1(2, L, x, [a, b]), nth0(0, M, x, [a]), \+ nth1(2, [a], _, _)
aggregate_all(max(N, W), member(N-W, [1-a, 3-b, 3-c]), A), aggregate_all(min(N, W), member(N-W, [2-a, 1-b, 1-c]), B)
append([[a], [], [b, c]], L)
member(X, [a, b]), memberchk(Y, [c, d])
length([a, b], N), length(L, 2), length([a|T], 3)
length(L, N), N >= 2, !
reverse([1, 2, 3], A), reverse(B, [1, 2]), last([1, 2], C)
nth0(I, [a, b], X)
nth1(2, [a, b], X), nth0(0, [a], Y), \+ nth1(0, [a], _), \+ nth1(3, [a], _)
select(X, [1, 2, 3], R)
selectchk(b, [a, b, b], A), select(a, [a, b], z, B), nextto(X, Y, [1, 2, 3])
permutation([1, 2, 3], P)
delete([a, b, a], a, A), subtract([a, b, c], [b], B), intersection([a, b], [b, c], C), union([a, b], [b, c], D), subset([a], [b, a])
list_to_set([b, a, b], A), is_set([a, b]), \+ is_set([a, a]), flatten([a, [b, [c]], []], B), same_length([1], C)
numlist(1, 4, L), sum_list(L, S), sumlist(L, T), max_list(L, A), min_list(L, B), max_member(C, [a, c]), min_member(D, [a, c])
pairs_keys_values([a-1, b-2], K, V), pairs_keys([a-1], A), pairs_values([a-1], B)
maplist(atom, [a]), maplist(succ, [1, 2], A), maplist(plus, [1], [2], B), foldl(plus, [1, 2], 0, C)
include(atom, [a, 1], A), exclude(atom, [a, 1], B), partition(atom, [a, 1], C, D)
setof(Y, path(a, Y), L)
setof(X-Y, path(X, Y), L), \+ path(a, d)
fib(90, F)
setof(N, even(N), L)
phrase(([a], ([b] ; [c])), [a, c, d], Rest)
""".strip().split("\n")
