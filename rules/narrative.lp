% From simple English sentences to the case frames that fables.lp reads. Try:
%     The hunters caught the lion in a net.

event(Frame) --> thing(Agent), [Word], {verb(Word, Verb, Kind)}, rest(Kind, Verb, Agent, Frame).

rest(alone, Verb, Agent, Verb{agent: Agent}) --> [].
rest(suffering, Verb, Patient, Verb{patient: Patient}) --> [].
rest(about, Verb, Agent, Verb{agent: Agent, theme: Theme}) --> thing(Theme).
rest(upon, Verb, Agent, Verb{agent: Agent, patient: Patient}) --> thing(Patient).
rest(upon, Verb, Agent, Verb{agent: Agent, patient: Patient, instrument: Means}) -->
    thing(Patient), ([in] ; [with]), thing(Means).

thing(Noun) --> optional(([the] ; [a])), [Noun], {noun(Noun)}.

verb(slept, sleep, alone).       verb(sang, sing, alone).         verb(worked, work, alone).
verb(persisted, persist, alone). verb(won, win, alone).           verb(lied, lie, alone).
verb(failed, fail, alone).       verb(roared, roar, alone).       verb(starved, starve, suffering).
verb(had, have, about).          verb(wanted, want, about).       verb(dropped, drop, about).
verb(took, take, about).         verb(scorned, scorn, about).     verb(gnawed, gnaw, about).
verb(woke, wake, upon).          verb(spared, spare, upon).       verb(caught, catch, upon).
verb(rescued, rescue, upon).     verb(freed, rescue, upon).       verb(mocked, mock, upon).
verb(praised, praise, upon).     verb(bit, bite, upon).           verb(threatened, threaten, upon).
verb(ignored, ignore, upon).     verb(killed, kill, upon).        verb(cheated, cheat, upon).

noun(lion).  noun(mouse).  noun(hunters).  noun(net).  noun(pit).  noun(fox).  noun(crow).  noun(cheese).
noun(hare).  noun(tortoise).  noun(grapes).  noun(ant).  noun(grasshopper).  noun(dog).  noun(meat).
noun(more).  noun(farmer).  noun(snake).  noun(boy).  noun(wolf).  noun(villagers).
