% Episodes in a story whose sentences are AMR graphs. A role is a case in lower case: :ARG0 is arg0.
%     logicparse parse episodes --input story.amr --find
%
% Who{} takes the concept of a speaker, whatever else is said of them.

episode(question_and_answer(Asker, Answerer)) -->
    [<asking(Asker)>], optional([_]), [<answering(Answerer)>], {Asker \== Answerer}.
episode(exchange(First, Second)) -->
    ['say-01'{arg0: First{}}], ['say-01'{arg0: Second{}}], {First \== Second}.
episode(insistence(Who)) -->
    ['say-01'{arg0: Who{}}], optional([_]), ['repeat-01'{arg0: Who{}}].

<asking(Who)> ==> 'ask-01'{arg0: Who{}} ; 'demand-01'{arg0: Who{}} ; 'inquire-01'{arg0: Who{}}.
<asking(Who)> ==> 'say-01'{arg0: Who{}, arg1: <question>}.

<question> ==> 'amr-unknown' ; _{arg0: 'amr-unknown'} ; _{arg1: 'amr-unknown'} ; _{arg2: 'amr-unknown'}.

<answering(Who)> ==> 'answer-01'{arg0: Who{}} ; 'reply-01'{arg0: Who{}} ; 'say-01'{arg0: Who{}}.
