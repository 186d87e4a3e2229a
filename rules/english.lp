% A small English grammar that builds a meaning. Try:
%     the dog sees a cat in the park
%     who chases the mice that Mary likes
% It also runs backwards, from a start goal such as  sentence(fact(the(dog), sleep)).
%
% A verb's form is singular, plural or base. Gap is gap in a phrase that lacks a noun phrase,
% for which the atom it then stands in the meaning; otherwise Gap is full.

sentence(M) --> statement(M).
sentence(whether(M)) --> inverted(M, full).
sentence(ask(Who, fact(it, P))) --> question_word(Who), verb_phrase(P, singular, full).
sentence(ask(Who, M)) --> question_word(Who), inverted(M, gap).

statement(M) --> clause(M, full).
statement(and(M, N)) --> statement(M), [and], clause(N, full).

clause(fact(S, P), Gap) --> noun_phrase(S, Number), verb_phrase(P, Number, Gap).
inverted(fact(S, P), Gap) --> auxiliary(Number), noun_phrase(S, Number), verb_phrase(P, base, Gap).

noun_phrase(M, Number) --> simple_phrase(M, Number).
noun_phrase(and(M, N), plural) --> noun_phrase(M, _), [and], simple_phrase(N, _).

simple_phrase(Name, singular) --> name(Name).
simple_phrase(some(N), plural) --> nominal(N, plural).
simple_phrase(the(N), Number) --> [the], nominal(N, Number).
simple_phrase(a(N), singular) --> [a], nominal(N, singular).
simple_phrase(every(N), singular) --> [every], nominal(N, singular).
simple_phrase(all(N), plural) --> [all], nominal(N, plural).
simple_phrase(this(N), Number) --> demonstrative(Number), nominal(N, Number).

nominal(N, Number) --> described(N, Number).
nominal(modified(N, P), Number) --> nominal(N, Number), prepositional_phrase(P).
nominal(that(N, M), Number) --> nominal(N, Number), relative_clause(M, Number).

described(N, Number) --> noun(N, Number).
described(modified(N, A), Number) --> adjective(A), described(N, Number).

relative_clause(fact(it, P), Number) --> relative_word, verb_phrase(P, Number, full).
relative_clause(M, _) --> relative_word, clause(M, gap).

prepositional_phrase(pp(P, M)) --> preposition(P), noun_phrase(M, _).

verb_phrase(P, Form, Gap) --> predicate(P, Form, Gap).
verb_phrase(and(P, Q), Form, Gap) --> verb_phrase(P, Form, Gap), [and], predicate(Q, Form, Gap).

predicate(V, Form, full) --> intransitive(V, Form).
predicate(act(V, O), Form, full) --> transitive(V, Form), noun_phrase(O, _).
predicate(act(V, it), Form, gap) --> transitive(V, Form).
predicate(modified(P, M), Form, Gap) --> predicate(P, Form, Gap), prepositional_phrase(M).

question_word(who) --> [who].
question_word(what) --> [what].
relative_word --> [that] ; [who] ; [which].
auxiliary(singular) --> [does].
auxiliary(plural) --> [do].
demonstrative(singular) --> [this].
demonstrative(plural) --> [these].

name(john) --> [john].
name(mary) --> [mary].
name(new_york) --> ['new-york'].

noun(dog, singular) --> [dog].                noun(dogs, plural) --> [dogs].
noun(cat, singular) --> [cat].                noun(cats, plural) --> [cats].
noun(mouse, singular) --> [mouse].            noun(mice, plural) --> [mice].
noun(bird, singular) --> [bird].              noun(birds, plural) --> [birds].
noun(man, singular) --> [man].                noun(men, plural) --> [men].
noun(woman, singular) --> [woman].            noun(women, plural) --> [women].
noun(child, singular) --> [child].            noun(children, plural) --> [children].
noun(park, singular) --> [park].              noun(parks, plural) --> [parks].
noun(garden, singular) --> [garden].          noun(gardens, plural) --> [gardens].
noun(hill, singular) --> [hill].              noun(hills, plural) --> [hills].
noun(book, singular) --> [book].              noun(books, plural) --> [books].
noun(telescope, singular) --> [telescope].    noun(telescopes, plural) --> [telescopes].

intransitive(sleep, singular) --> [sleeps].   intransitive(sleep, plural) --> [sleep].  intransitive(sleep, base) --> [sleep].
intransitive(bark, singular) --> [barks].     intransitive(bark, plural) --> [bark].    intransitive(bark, base) --> [bark].
intransitive(run, singular) --> [runs].       intransitive(run, plural) --> [run].      intransitive(run, base) --> [run].
intransitive(sing, singular) --> [sings].     intransitive(sing, plural) --> [sing].    intransitive(sing, base) --> [sing].
transitive(see, singular) --> [sees].         transitive(see, plural) --> [see].        transitive(see, base) --> [see].
transitive(like, singular) --> [likes].       transitive(like, plural) --> [like].      transitive(like, base) --> [like].
transitive(chase, singular) --> [chases].     transitive(chase, plural) --> [chase].    transitive(chase, base) --> [chase].
transitive(read, singular) --> [reads].       transitive(read, plural) --> [read].      transitive(read, base) --> [read].
transitive(reach, singular) --> [reaches].    transitive(reach, plural) --> [reach].    transitive(reach, base) --> [reach].

adjective(big) --> [big].
adjective(small) --> [small].
adjective(old) --> [old].
adjective(tall) --> [tall].
adjective(happy) --> [happy].

preposition(in) --> [in].
preposition(on) --> [on].
preposition(with) --> [with].
preposition(near) --> [near].
