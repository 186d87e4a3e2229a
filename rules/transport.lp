% The six methods of the Transport domain (IPC 2020, by the PANDA group), as a grammar over actions.
% An answer says what a plan amounts to. Preconditions are not checked.

:- start(plan(_)).

plan([]) --> [].
plan([deliver(Package, Place)|Rest]) --> deliver(Package, Place), plan(Rest).

deliver(Package, Place) -->
    get_to(Vehicle, Source), load(Vehicle, Source, Package),
    get_to(Vehicle, Place), unload(Vehicle, Place, Package).

load(Vehicle, Place, Package) --> [pick_up{agent: Vehicle, place: Place, object: Package}].
unload(Vehicle, Place, Package) --> [drop{agent: Vehicle, place: Place, object: Package}].

get_to(Vehicle, Place) --> [drive{agent: Vehicle, goal: Place}].
get_to(Vehicle, Place) --> get_to(Vehicle, Via), [drive{agent: Vehicle, source: Via, goal: Place}].
get_to(Vehicle, Place) --> [noop{agent: Vehicle, place: Place}].
