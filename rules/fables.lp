% Themes of Aesop's fables, over case frames. The themes, and the frames of the fables in
% fables.jsonl, are model-labelled. A priority ranks a fuller theme above one that it contains.

fable(Theme) --> gap, theme(Theme), gap.

priority(2) :: theme(kindness_repaid(Giver, Friend)) -->
    kindness(Giver, Friend), gap, in_danger(Giver), gap, [rescue{agent: Friend, patient: Giver}].
priority(2) :: theme(ingratitude(Giver, Ingrate)) -->
    kindness(Giver, Ingrate), gap, [<harm(Ingrate, Giver)>].
priority(1) :: theme(good_deed(Giver, Friend)) --> kindness(Giver, Friend).

priority(2) :: theme(pride_falls(Boaster, Plodder)) -->
    [mock{agent: Boaster, patient: Plodder}], gap,
    unordered([<idling(Boaster)>], [persist{agent: Plodder}]), gap,
    [win{agent: Plodder}].
priority(2) :: theme(flattery_pays(Flatterer, Victim, Prize)) -->
    [have{agent: Victim, theme: Prize}], gap, [praise{agent: Flatterer, patient: Victim}], gap,
    [drop{agent: Victim, theme: Prize}], gap, [take{agent: Flatterer, theme: Prize}].
priority(2) :: theme(greed_loses_all(Owner, Treasure)) -->
    [have{agent: Owner, theme: Treasure}], gap, [want{agent: Owner, theme: more}], gap, [<losing(Owner, Treasure)>].
priority(2) :: theme(liar_disbelieved(Liar)) -->
    [lie{agent: Liar}], gap, in_danger(Liar), gap, [ignore{patient: Liar}].
priority(2) :: theme(sour_grapes(Loser, Prize)) -->
    [want{agent: Loser, theme: Prize}], gap, [fail{agent: Loser}], gap, [scorn{agent: Loser, theme: Prize}].
priority(2) :: theme(work_before_play(Worker, Idler)) -->
    unordered([work{agent: Worker}], [<idling(Idler)>]), gap, [starve{patient: Idler}], {Worker \== Idler}.

kindness(Giver, Friend) --> [spare{agent: Giver, patient: Friend}].
kindness(Giver, Friend) --> [rescue{agent: Giver, patient: Friend}].

in_danger(Victim) --> [catch{patient: Victim, instrument: <snare>}].
in_danger(Victim) --> [threaten{patient: Victim}].

<snare> ==> net{material: <cord>} ; pit ; trap.
<cord> ==> rope ; twine ; [].
<harm(Who, Whom)> ==> bite{agent: Who, patient: Whom} ; cheat{agent: Who, patient: Whom}.
<idling(Who)> ==> sleep{agent: Who} ; sing{agent: Who}.
<losing(Who, What)> ==> drop{agent: Who, theme: What} ; kill{agent: Who, patient: What}.

moral(kindness_repaid(_, _), 'No kindness is wasted, however small the friend.').
moral(ingratitude(_, _), 'Expect no thanks from the wicked.').
moral(good_deed(_, _), 'It is good to help.').
moral(pride_falls(_, _), 'Steady work beats idle talent.').
moral(flattery_pays(_, _, _), 'A flatterer lives on those who listen.').
moral(greed_loses_all(_, _), 'Grasp at more and lose what you have.').
moral(liar_disbelieved(_), 'A liar is not believed even when telling the truth.').
moral(sour_grapes(_, _), 'It is easy to despise what you cannot get.').
moral(work_before_play(_, _), 'Prepare today for what tomorrow needs.').
